"""Which type each vehicle belongs to, by its class."""

import re
import unicodedata
from collections.abc import Iterable, Mapping
from numbers import Real

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from hdmap.core import checks
from hdmap.core.model import MAX_TYPES
from hdmap.road.columns import listing
from hdmap.road.records import Records

ClassValue = str | float
Types = Mapping[str, ClassValue | Iterable[ClassValue]]


def class_key(value: object) -> str:
    """One spelling for each class: "Car " is "car", and "02" and 2.0 are "2"."""
    text = " ".join(unicodedata.normalize("NFKC", str(value)).replace("\u200b", "").split())
    whole = re.fullmatch(r"\+?0*(\d+)([.,]00?|\.0+)?", text)
    return whole[1] if whole else text.casefold()


def type_of_class(types: Types) -> dict[str, str]:
    """`types`, checked and turned round: from each class's key to its type's name."""
    example = "such as {'L': [2], 'H': [3, 5]}"
    if not isinstance(types, Mapping):
        raise TypeError(f"types must be a dict from each type's name to its classes, {example}")
    if not 1 <= len(types) <= MAX_TYPES:
        raise ValueError(f"types must name from 1 to {MAX_TYPES:,} types, {example}")
    owners: dict[str, str] = {}
    for name, given in types.items():
        checks.instance("each type's name in types", name, str)
        several = isinstance(given, Iterable) and not isinstance(given, str | bytes)
        values: list[object] = list(given) if several else [given]  # type: ignore[arg-type]
        if not values:
            raise ValueError(f"types[{name!r}] must list at least one class")
        for value in values:
            if not isinstance(value, str | Real):
                raise TypeError(f"a class in types[{name!r}] is a word or a number, not {value!r}")
            if (owner := owners.setdefault(class_key(value), name)) != name:
                raise ValueError(
                    f"types lists the class {value!r} under both {owner!r} and {name!r}, "
                    "but a vehicle has one type"
                )
    return owners


def classify(
    records: Records, rows: NDArray[np.intp], owners: dict[str, str]
) -> tuple[NDArray[np.intp], tuple[tuple[str, str | None], ...]]:
    """For these rows, an index into the log's classes, which are (label, type or None) pairs."""
    cells = np.array(records.cells[records.columns.kind], dtype=object)[rows]
    codes, spellings = pd.factorize(cells)
    keys = [class_key(spelling) for spelling in spellings]
    labels: dict[str, str] = {}
    for key, spelling in zip(keys, spellings, strict=True):
        labels.setdefault(key, key if key.isdecimal() or not key else spelling)
    ordered = sorted(labels, key=lambda key: (0, len(key), key) if key.isdecimal() else (1, 0, key))
    if absent := [key for key in owners if key not in labels]:
        present = {owners[key] for key in labels if key in owners}
        lacking = [key for key in absent if owners[key] not in present]
        message = (
            f"row has the class {listing(lacking or absent)}: the column "
            f"{records.header[records.columns.kind].strip()!r} holds "
            f"{listing([labels[key] for key in ordered], 20)}. Correct types=, or choose another "
            "column with class_column="
        )
        if lacking:
            raise ValueError(f"no {message}")
        records.doubts.append(f"No {message}.")
    position = {key: index for index, key in enumerate(ordered)}
    classes = tuple((labels[key], owners.get(key)) for key in ordered)
    return np.array([position[key] for key in keys], dtype=np.intp)[codes], classes
