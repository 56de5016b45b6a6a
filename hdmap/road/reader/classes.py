"""Which type each vehicle belongs to, by its class, and which rows `where=` keeps."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from numbers import Real

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from hdmap.core import checks
from hdmap.core.model import MAX_TYPES
from hdmap.road.reader.columns import called, listing
from hdmap.road.reader.table import Doubt, Notes, Table, each

Choices = Mapping[str, str | float | Iterable[str | float]]
Owners = dict[str, str]  # from each class's key to its type's name


def key(value: object) -> str:
    """One spelling for each value: "Car. " is "car", and "02" and 2.0 are "2"."""
    text = " ".join(unicodedata.normalize("NFKC", str(value)).replace("\u200b", "").split())
    whole = re.fullmatch(r"\+?0*(\d+)([.,]00?|\.0+)?", text)
    return whole[1] if whole else text.casefold().rstrip(".") or text


def keys_of(argument: str, given: object) -> dict[str, list[str]]:
    """`types=` or `where=`, checked, with a list of keys under each name."""
    if not isinstance(given, Mapping):
        raise TypeError(f"{argument} must be a dict from names to values, such as [2, 'van']")
    result = {}
    for name, some in given.items():
        several = isinstance(some, Iterable) and not isinstance(some, str | bytes)
        if not (values := list(some) if several else [some]):
            raise ValueError(f"{argument}[{name!r}] must list at least one value")
        if not all(isinstance(value, str | Real) for value in values):
            raise TypeError(f"{argument}[{name!r}] must hold words or numbers, not {some!r}")
        result[checks.instance(f"each name in {argument}", name, str)] = [*map(key, values)]
    return result


def type_of_class(types: Choices) -> Owners:
    """`types`, checked and turned round."""
    owners: Owners = {}
    for name, keys in keys_of("types", types).items():
        for one in keys:
            if owners.setdefault(one, name) != name:
                raise ValueError(f"types lists {one!r} under both {owners[one]!r} and {name!r}")
    checks.whole("the number of types", len(types), 1, MAX_TYPES)
    return owners


def select(table: Table, where: dict[str, list[str]], notes: Notes) -> Table:
    """The rows that `where=` keeps, and any whose cells may have moved."""
    for name, wanted in where.items():
        if len(positions := called(name, table.header)) != 1:
            raise ValueError(f"where= must name one of {listing(table.header, 40)}, not {name!r}")
        keys = pd.Index(each(key, table.text(positions[0])), dtype=object)
        if (absent := [one for one in wanted if one not in keys]) == wanted:
            raise ValueError(f"where[{name!r}] must be among {listing([*keys.unique()])}")
        if absent:
            notes.append(Doubt(f"No row has {listing(absent)} in {name!r}, which where= lists."))
        table = table.take(keys.isin(wanted) | table.cells.index.isin(table.long))
    return table


def classify(
    table: Table, owners: Owners, notes: Notes
) -> tuple[NDArray[np.intp], tuple[tuple[str, str | None], ...]]:
    """Each row's index into the log's classes, which are (label, type or None) pairs."""
    codes, spellings = pd.factorize(table.text("class"))
    labels = {key(c): key(c) if key(c).isdecimal() else c for c in spellings[::-1]}
    ordered = sorted(labels, key=lambda k: (0, len(k), k) if k.isdecimal() else (1, 0, k))
    if absent := [one for one in owners if one not in labels]:
        lacking = [one for one in absent if owners[one] not in map(owners.get, labels)]
        name, held = table.header[table.columns["class"]], listing([*map(labels.get, ordered)])
        advice = f"{name!r} holds {held}. Correct types=, or choose a column with class_column="
        if lacking:
            raise ValueError(f"no row has the class {listing(lacking)}: {advice}")
        notes.append(Doubt(f"No row has the class {listing(absent)}: {advice}."))
    kinds = pd.Index(ordered).get_indexer(pd.Index([*map(key, spellings)]))[codes]
    return kinds, tuple((labels[one], owners.get(one)) for one in ordered)
