"""Which columns of a header hold the time and the class."""

import re
import unicodedata
from collections.abc import Sequence
from dataclasses import dataclass

# The usual names, without case, accents, spaces, punctuation or units. An earlier pattern wins.
_USUAL = {
    "time": (
        "(local|utc|gmt|unix|epoch|iso|event|arrival|passage|detection|record)?"
        "(timestamp|date(and)?time|time|ts|epoch)(local|utc|gmt|unix|epoch|iso)?(s|ms|seconds)?"
        "|timeofday|zeit|uhrzeit|zeitstempel|heure|horodatage|hora|tijd",
        "(recorded|detected|observed|created|seen)at|unix|when|t",
    ),
    "date": ("(local|count)?date(local|utc)?|datum|fecha", "day"),
    "class": (
        "(veh|vehicle|fhwa|axle)?(class|classification|cls)(id|no|code|name)?"
        "|(fahrzeug)?klasse|classe|clase",
        "(veh|vehicle)(type|category)|fahrzeugtyp",
        "type|category|typ|tipo|kategorie|categorie",
        "kind|label|vehicle",
    ),
}
_COUNT = re.compile(
    "(total|veh|vehicle|traffic)?(counts?|volume|vol|flow|total|qty|quantity)"
    "|(n|num|no|number)(of)?vehicles|vehicles|n|anzahl"
)
_PER_CLASS = re.compile(
    r"(class|cls|c|type|channel|lane)?\d+|cars?|trucks?|bus(es)?|vans?|(motor|bi)cycles?|[lh]gvs?"
)
_INTERVAL = re.compile("(interval|period|start|end|hour).*")

COUNTS_ADVICE = (
    "Counts do not say in which slots the vehicles came: export one row per vehicle from the "
    "counter."
)


class NotAHeaderError(ValueError):
    """A row lacks a column. `found` says how near it came, so that the nearest can be reported."""

    def __init__(self, message: str, found: int) -> None:
        super().__init__(message)
        self.found = found


@dataclass(frozen=True)
class Columns:
    """Positions in a header. `utc` is set if the time's own name says that it is in UTC."""

    time: int
    kind: int
    date: int | None
    meridiem: int | None
    count: int | None
    utc: bool


def listing(values: Sequence[object], most: int = 12) -> str:
    """The first few values, quoted, for a message."""
    shown = ", ".join(repr(str(value)[:40]) for value in values[:most])
    return shown + (f" and {len(values) - most:,} more" if len(values) > most else "")


def plain(name: str) -> str:
    """A column's name without case, accents, punctuation or a unit in brackets."""
    bare = re.sub(r"(?<=\w)\s*[(\[].*", "", unicodedata.normalize("NFKD", name))
    return "".join(filter(str.isalnum, bare.casefold()))


def find_columns(header: Sequence[str], named: dict[str, str | None], where: str) -> Columns:
    """The columns by the names in `named`, or else by their usual names."""
    names = [plain(cell) for cell in header]
    found = {role: _matches(role, named[role], header, names) for role in _USUAL}
    if not found["time"] and not named["time"]:  # a "Date" column may hold the time as well
        found["time"], found["date"] = found["date"], found["date"] if named["date"] else []
    counts = [i for i, name in enumerate(names) if _COUNT.fullmatch(name)]
    missing = [role for role in _USUAL if not found[role] and (role != "date" or named[role])]
    if missing:
        present = listing([cell.strip() for cell in header if cell.strip()])
        timed = found["time"] or any(map(_INTERVAL.fullmatch, names))
        tallied = counts or sum(bool(_PER_CLASS.fullmatch(name)) for name in names) > 1
        role = missing[0]
        if timed and tallied and not named[role]:
            raise NotAHeaderError(
                f"{where} has the columns {present}, which look like interval counts in place of "
                f"vehicles. {COUNTS_ADVICE} If each row is one vehicle, name its {role} column "
                f"with {role}_column=",
                2,
            )
        wanted = f"column named {named[role]!r}" if named[role] else f"{role} column"
        raise NotAHeaderError(
            f"no {wanted} was found: {where} has {present}. Name it with {role}_column=",
            bool(found["time"]) + bool(found["class"]),
        )
    if len(found["time"]) > 1 and found["date"]:  # a date goes with a plain "Time"
        found["time"] = [i for i in found["time"] if names[i] == "time"] or found["time"]
    for role, positions in found.items():
        if len(positions) > 1:
            raise ValueError(
                f"{where} has several {role} columns, {listing([header[i] for i in positions])}: "
                f"choose one by a name of its own with {role}_column="
            )
    (time,), (kind,) = found["time"], found["class"]
    return Columns(
        time,
        kind,
        date=next((i for i in found["date"] if i != time), None),
        meridiem=names.index("ampm") if "ampm" in names else None,
        count=next((i for i in counts if i not in (time, kind)), None),
        utc=bool(re.search(r"(utc|gmt)(?!\s*[-+−]\s*\d)", header[time], re.I)),
    )


def _matches(role: str, name: str | None, header: Sequence[str], names: list[str]) -> list[int]:
    if name is not None:
        exact = [i for i, cell in enumerate(header) if cell.strip() == name.strip()]
        return exact or [i for i, each in enumerate(names) if each and each == plain(name)]
    for pattern in _USUAL[role]:
        if positions := [i for i, each in enumerate(names) if re.fullmatch(pattern, each)]:
            return positions
    return []
