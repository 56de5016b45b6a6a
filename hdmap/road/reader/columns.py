"""Which columns of a header hold the time and the class."""

import re
import unicodedata
from collections.abc import Mapping, Sequence

# The usual names, without case, accents, spaces, punctuation or units. An earlier pattern wins.
_USUAL = {
    "time": (
        "(local|utc|gmt|unix|epoch|iso|event|arrival|passage|detection|record)?"
        "(timestamp|date(and)?time|time|ts|epoch)(local|utc|gmt|unix|epoch|iso)?(s|ms|seconds)?"
        "|timeofday|zeit|uhrzeit|zeitstempel|heure|horodatage|hora|tijd",
        "(recorded|detected|observed|created|seen)at|unix|when|t",
        "(yyyymmdd)?hhmmss|yyyymmddhhmm",
    ),
    "date": ("(local|count)?date(local|utc)?|datum|fecha", "day", "dd|yyyymmdd"),
    "class": (
        "(veh|vehicle|fhwa|axle)?(class|classification|cls)(id|no|code|name)?"
        "|(fahrzeug)?klasse|classe|clase",
        "(veh|vehicle)(type|category)|fahrzeugtyp",
        "type|category|typ|tipo|kategorie|categorie",
        "kind|label|vehicle",
    ),
}
_PARTS = {"year": "year|yr|yy|yyyy", "month": "month|mon|mo", "day": "day|dd"}
_PARTS |= {"hour": "hours?|hr|hh", "minute": "minutes?|min|mi", "second": "seconds?|sec|ss"}
_PARTS |= {"ampm": "ampm|meridi(em|an)"}
COUNT = "(total|veh|vehicle|traffic)?(counts?|vol(ume)?|flow|qty|quantity)|(n.*)?vehicles|n|anzahl"
PERHAPS_COUNT = ".*(counts?|volume|flow|total|qty|quantity)"  # or a fare
_PER_CLASS = r"(class|cls|c|type|channel|lane)?\d+|(car|truck|van|bus|\w*cycle|[lh]gv)(e?s)?"
_VALUE = r"[^(\[]*\d:\d\d(?<![-+]\d\d:\d\d).*|\d+[-./,]\d[-./,\d]*|\d{5,}"  # a time, and no name
COUNTS_ADVICE = (
    "Counts do not say in which slots vehicles came. 'If you have counts', in the chapter 'A real "
    "road', turns them into rates for hourly_cost and hourly_schedule. If each row is one vehicle,"
)
Named = Mapping[str, str | None]


def listing(values: Sequence[object], most: int = 20) -> str:
    """The first few values, quoted, for a message."""
    shown = ", ".join(repr(str(value)[:60]) for value in values[:most])
    return shown + (f" and {len(values) - most:,} more" if len(values) > most else "")


def plain(name: str) -> str:
    """A column's name without case, accents, punctuation or a unit in brackets."""
    bare = re.sub(r"(?<=\w)\s*[(\[].*", "", unicodedata.normalize("NFKD", name))
    return "".join(filter(str.isalnum, bare.casefold()))


def called(name: str, header: Sequence[str]) -> list[int]:
    """The columns that have this name exactly, or else but for case and punctuation."""
    exact = [i for i, cell in enumerate(header) if cell == name.strip()]
    return exact or [i for i, cell in enumerate(header) if plain(cell) == plain(name) != ""]


def find_columns(header: Sequence[str], named: Named, place: str) -> tuple[dict[str, int], str]:
    """Where the time, the class, the date and so on are, and why this is no header, if so."""
    names, has = [plain(cell) for cell in header], f"{place} has {listing([*filter(None, header)])}"

    def usual(*patterns: str) -> list[int]:
        matches = ([i for i, name in enumerate(names) if re.fullmatch(p, name)] for p in patterns)
        return next(filter(None, matches), [])

    found = {r: called(name, header) if name else usual(*_USUAL[r]) for r, name in named.items()}
    if not found["time"] and not named["time"]:  # a "Date" column may hold the time as well
        found["time"] = found["date"]
    if len(found["time"]) > 1 and found["date"]:  # a date goes with a plain "Time"
        found["time"] = [i for i in found["time"] if names[i] == "time"] or found["time"]
    if not named["class"] and ("dr" in names or not found["class"]):
        found["class"] = usual("cl") or found["class"]  # a counter's "Vehicle" sketches the axles
    parts = {part: usual(pattern) for part, pattern in _PARTS.items()}
    columns = {role: positions[0] for role, positions in (found | parts).items() if positions}
    suspects = [header[i] for i in found["time"]] if columns else header
    if any(re.fullmatch(_VALUE, cell) for cell in suspects):
        return {}, f"there is no header: {has}. Add a line of names, with 'time' and 'class' in it"
    for role, positions in found.items():
        if len(positions) > 1:
            return columns, f"there are several {role} columns: {has}. Name one with {role}_column="
        if not positions and (role != "date" or named[role]):
            wanted = f"column named {named[role]!r}" if named[role] else f"{role} column"
            counts = usual(COUNT, PERHAPS_COUNT) or usual(_PER_CLASS)[1:]
            advice = f"Are these interval counts? {COUNTS_ADVICE} name" if counts else "Name"
            return columns, f"no {wanted} was found: {has}. {advice} the column with {role}_column="
    if found["date"] == found["time"]:
        del columns["date"]
    return columns, ""
