"""One clock reading for each row, and its offset from UTC, from every column that bears on it.

Cells that differ only in their digits have one shape, and a log has few shapes. So each shape is
matched once, and the digits of all its cells are read together. pandas is given explicit formats
only: left to guess, it would swap day and month without a word.
"""

import re
from collections.abc import Sequence
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from hdmap.core import checks
from hdmap.road.reader.classes import key
from hdmap.road.reader.columns import plain
from hdmap.road.reader.rows import Doubt, Mask, Rows, Texts, each

# Microseconds: since 1970 for a time, and from UTC for an offset. A float holds them exactly
# until the year 2255, and NaN stands for a time that is unreadable or an offset that is not given.
Micros = NDArray[np.float64]
SECOND = 1e6
HOUR = 3600 * SECOND
DAY = 24 * HOUR
YEAR = 365 * DAY
# The names that time_format may take for a plain number: its unit, and the time that 0 stands for.
_UNITS = {"seconds": (SECOND, 0.0), "milliseconds": (1e3, 0.0), "excel": (DAY, -25569 * DAY)}
NUMBER = re.compile(r"\d+([.,]\d+)?|\d\.\d{9,}e\+?\d+", re.A)  # 1.7e+09 has lost its seconds
_IN_UTC = r"(?is)(?!.*(local|[bdi]st\b)).*(utc|gmt)(?!\s*[-+−]\s*\d)"  # a column's name
_CLOCKS = (
    r"(?<!0)(00?):(00)(?::(00)|(?![.,]0))",
    r"(?:(?<=^0{8})[t _]?|^)(00)(00)(00)",  # 20231106T105945
    r"(?:(?<=0)[ t]|^)(00?)\.(00)\.(00)(?![ t]?0)",
)
_REST = r"(?:[.,](0{1,9})0*)?(?!0)(?:\s*([ap])\.?\s?m\b\.?)?"
_ZONE = r"(?:\s*((?:utc|gmt)?[-+−]00?(?::?00)?|z|utc|gmt)(?!\S))?"
_NOT_DATE = re.compile(
    r"\b(mon|tue|wed|thu|fri|sat|sun)[a-z]*|(?<=\d)(st|nd|rd|th)\b|\b(at|of)\b|(?<=sep)t\b"
    r"|(?<=\d)t(?![a-z])|(?<=\d{5})\.\d+$|\d\d?:\d\d[\d:.]*( ?[ap]m)?( ?([-+][\d:]+|z|utc|gmt))?"
)
_PLAIN = ("%Y %m %d", "%Y %b %d", "%d %b %Y", "%b %d %Y")
_ORDERS = {"month first": "%m %d %Y", "day first": "%d %m %Y", "year first": "%y %m %d"}
_SPELLINGS = (("%b", "%B"), (" %Y", " %y"))  # a month may be in full, and a last year short


def micros(stamps: pd.DatetimeIndex) -> Micros:
    """What a clock in the stamps' own zone reads. A year such as 1 or 9999 stands for no time."""
    wall = stamps.tz_localize(None).to_numpy().astype("datetime64[us]").astype(np.int64)
    return np.where(np.abs(wall / DAY) < 84_000, wall, np.nan)


def stamps_of(times: Micros) -> pd.DatetimeIndex:
    """The reverse of `micros`, for times that are all readable."""
    return pd.DatetimeIndex(times.astype(np.int64).astype("datetime64[us]"))


def undated(rows: Rows, wall: Micros) -> Mask:
    """Which times have what stands in for a date: 1900, 1970 or, if pandas parsed them, today."""
    other_day = np.abs(np.floor(wall / DAY) - (pd.Timestamp.now() - pd.Timestamp(0)).days) > 0
    parsed = pd.api.types.is_datetime64_dtype(rows.cells[rows.columns["time"]])
    return (wall < -25566 * DAY) | ((wall >= 0) & (wall < YEAR)) | (parsed and not other_day.any())


def read_times(
    rows: Rows, dayfirst: bool | None, form: str | None, dates_named: bool, notes: list[str]
) -> tuple[Micros, Micros]:
    """Each row's clock reading and offset: from its time, then from the columns beside that."""
    dates = rows.text("date") if "date" in rows.columns else None
    if (series := rows.cells[rows.columns["time"]]).dtype.kind == "M":
        wall = micros(stamps := pd.DatetimeIndex(series))
        offsets = wall - (micros(stamps.tz_convert(None)) if stamps.tz else np.nan)
    elif form and "%" in form:
        wall, offsets, dates = _by_format(rows.text("time"), dates, form)
    else:
        form = form and checks.one_of("a time_format with no %", form, tuple(_UNITS))
        own, time, offsets = _take_apart(rows.text("time"), form, dates is not None)
        wall = _with_dates(rows, own, time, dayfirst, notes)
    wall, dates = _with_parts(rows, wall, dates)
    wall = np.where(np.isnan(offsets), _with_meridiem_column(rows, wall), wall)
    if dates is not None:
        if form in _UNITS:  # a date may be an epoch time
            epoch = each(lambda d: d if re.fullmatch(r"\d{9,13}(\.\d+)?", d) else 0, dates, float)
            wall = wall + epoch * _UNITS[form][0] * undated(rows, wall)
        bare = _lacks_date(rows, dates, wall, not np.isnan(offsets).all(), dates_named, notes)
        time = np.select([~bare, (wall >= 0) & (wall < YEAR)], [np.nan, wall], wall % DAY)
        wall = np.where(bare, _with_dates(rows, dates, time, dayfirst, notes), wall)
        offsets = np.where(bare & (form in _UNITS), np.nan, offsets)
    in_utc = re.match(_IN_UTC, rows.header[rows.columns["time"]])
    return wall, np.nan_to_num(offsets) if in_utc else offsets


def _with_parts(rows: Rows, wall: Micros, dates: Texts | None) -> tuple[Micros, Texts | None]:
    """The times and dates, with whatever they lack from columns of years, months and so on."""
    columns, split = rows.columns, rows.columns["time"] == rows.columns.get("day")
    if {"year", "month", "day"} <= {*columns} and columns.get("date") in (None, columns["day"]):
        year, month, day = (each(key, rows.text(role)) for role in ("year", "month", "day"))
        joined = each(lambda y: "20" * (len(y) == 2) + y, year) + " " + month + " " + day
        dates = np.where(each(len, day, int) <= 2, joined, day)  # or else it is a whole date
    if {"hour", "minute"} <= {*columns} and (split or not np.any(wall % DAY > 0)):
        dates = dates if split else rows.text("time")
        hour, minute = (each(lambda c: key(c).zfill(2), rows.text(r)) for r in ("hour", "minute"))
        wall = _take_apart(hour + ":" + minute, None, True)[1]
    if "second" in columns and not np.any(wall % (60 * SECOND) > 0):
        second = _take_apart(rows.text("second"), "seconds", True)[1]
        wall = wall + np.where(second < 60 * SECOND, second, 0)
    return wall, dates


def _with_meridiem_column(rows: Rows, wall: Micros) -> Micros:
    """The times, with the AM or PM of a column so named, or of any beside a 12-hour clock."""
    first = rows.take(np.flatnonzero(~np.isnan(wall))[:1])
    for position, name in enumerate(map(plain, rows.header)):
        if name == "ampm" or plain("".join(first.text(position))) in ("am", "pm"):
            pm = each(lambda cell: {"a": 0, "p": 1}.get(key(cell)[:1]), rows.text(position), float)
            if name == "ampm" or not np.any((pm >= 0) & (wall % DAY >= 13 * HOUR)):
                return np.where(pm >= 0, wall // DAY * DAY + _with_meridiem(wall % DAY, pm), wall)
    return wall


def _lacks_date(
    rows: Rows, dates: Texts, wall: Micros, zoned: bool, named: bool, notes: list[str]
) -> Any:
    """Which times take their date from `dates`. A sample shows whether the others agree."""
    bare, some = undated(rows, wall), np.flatnonzero(~np.isnan(wall))[:: len(wall) // 200 + 1]
    words, days = each(_words, dates[some]), np.floor(wall[some] / DAY)
    readings = [_parse(words, [*_PLAIN, form], _SPELLINGS) / DAY for form in _ORDERS.values()]
    apart = np.fmin.reduce(np.abs(readings - days))  # under the order that fits best
    if bare.any() and (np.any(wall < YEAR) or np.any(apart > 0)):  # today may be the true date
        return bare
    if disagree := np.any(apart > 1) or len({*words}) > len({*days}) + zoned:
        column = rows.header[rows.columns.get("date", rows.columns["time"])]
        doubt = f"The column {column!r} disagrees with the times' dates, and was not used"
        notes += [] if named else [Doubt(f"{doubt}: date_column={column!r} uses it.")]
    return ~np.isnan(wall) & (disagree and named)


def _words(text: str) -> str:
    """A date's words and numbers, with a spreadsheet's 45426 and 20240514 spelled out."""
    words = " ".join(re.findall(r"[^\W\d_]+|\d+", _NOT_DATE.sub(" ", text.lower())))
    if re.fullmatch(r"[3-6]\d{4}", words):
        return str(np.datetime64("1899-12-30") + int(words)).replace("-", " ")
    return re.sub(r"^(\d{4})(\d\d)(\d\d)$", r"\1 \2 \3", words)


def _with_dates(
    rows: Rows, dates: Texts, time: Micros, dayfirst: bool | None, notes: list[str]
) -> Micros:
    """The times, under the one order of day, month and year that the log bears out."""
    codes, distinct = pd.factorize(np.where(np.isnan(time), "", dates))
    words = np.array([_words(text) for text in distinct], object)
    settled = dayfirst is not None or not np.isnan(_parse(words, _PLAIN, _SPELLINGS)).any()
    orders = ["day first" if dayfirst else "month first"] if settled else [*_ORDERS]
    readings = {o: _parse(words, [*_PLAIN, _ORDERS[o]], _SPELLINGS)[codes] + time for o in orders}
    support = {order: _support(times) for order, times in readings.items()}
    best, *rivals = sorted(readings, key=support.__getitem__, reverse=True)
    for rival in rivals:
        differ = np.flatnonzero(np.abs(readings[best] - readings[rival]) > 0)
        if len(differ) and support[rival] == support[best]:
            one, other = stamps_of(np.array([readings[o][differ[0]] for o in (best, rival)]))
            raise ValueError(
                f"day and month cannot be told apart: {dates[differ[0]].strip()!r} on "
                f"{rows.place(differ[0])} may be {one:%d %B %Y} or {other:%d %B %Y}. "
                "Pass dayfirst=True or dayfirst=False, or time_format= if the year comes first"
            )
        if len(differ) and support[rival][1] >= support[best][1]:
            note = f"Dates were read {best}, as only then does the traffic run on through midnight"
            notes.append(f"{note}; dayfirst= changes that.")
            break
    return readings[best]


def _support(times: Micros) -> tuple[int, int]:
    """How many midnights the traffic runs on through, and how many rows are readable."""
    known = np.sort(times[~np.isnan(times)])
    days = np.floor(known / DAY)
    return int(np.sum((np.diff(days) == 1) & (np.diff(known) < 12 * HOUR))), len(known)


def _with_meridiem(time: Micros, pm: bool | Micros) -> Micros:
    # 14:00 PM is plain enough, but 14:00 AM is not.
    return np.where((time < 13 * HOUR) | (pm == 1), time % (12 * HOUR) + 12 * HOUR * pm, np.nan)


def _take_apart(cells: Texts, unit: str | None, dated: bool) -> tuple[Texts, Micros, Micros]:
    """Each cell's date as text, time since that midnight, and offset. If `dated`, it needs none."""
    cells = cells if "".join(cells).isascii() else pd.Series(cells).str.normalize("NFKC").to_numpy()
    dates, (times, offsets) = cells.copy(), np.full((2, len(cells)), np.nan)
    shapes = "\0".join(cells).translate(str.maketrans("123456789", "0" * 9)).split("\0")
    if len(shapes) > max(1, len(cells)):
        raise ValueError("a time in the DataFrame holds a NUL character: remove it")
    groups = pd.Series(times).groupby(np.fromiter(shapes, object, len(cells)))
    for shape, rows in groups.indices.items():
        found = (re.search(form + _REST + _ZONE, str(shape), re.I) for form in _CLOCKS)
        clock = next(filter(None, found), None)
        if NUMBER.fullmatch(str(shape)) and (unit or not clock):
            dates[rows], times[rows] = "1970-01-01", _number(cells[rows], unit, dated)
            offsets[rows] = np.nan if unit == "excel" else 0 * times[rows]
        elif clock:
            dates[rows], times[rows], offsets[rows] = _clock(cells[rows], clock, dated)
    return dates, times, offsets


def _number(cells: Texts, unit: str | None, dated: bool) -> Any:
    values = np.array([float(cell.replace(",", ".")) for cell in cells])
    if unit:
        times = values * _UNITS[unit][0]
        times = np.round(times + _UNITS[unit][1] * ((times >= YEAR) | (not dated)), -3)
        return np.where(times < 84_000 * DAY, times, np.nan)
    # Epoch seconds, or their thousandths, millionths or billionths: whichever gives 1990–2100.
    fits = [(6.3e8 * k <= values) & (values <= 4.2e9 * k) for k in (1, 1e3, 1e6, 1e9)]
    return np.select(fits, [np.round(values * k) for k in (1e6, 1e3, 1, 1e-3)], np.nan)


def _clock(cells: Texts, clock: re.Match[str], dated: bool) -> tuple[Texts, Micros, Micros]:
    text = np.frombuffer("".join(cells).encode("ascii", "replace"), "u1").reshape(len(cells), -1)

    def number(*spans: tuple[int, int]) -> Any:
        places = [i for span in spans for i in range(*span) if clock.string[i] == "0"]
        return (text[:, places] - ord("0")) @ 10.0 ** np.arange(len(places))[::-1]

    start, end = clock.span()
    _, first, day = np.unique(number((0, start), (end, len(cells[0]))), True, True)
    dates = np.array([(cell[:start] + cell[end:]).strip() for cell in cells[first]], object)
    dates[np.isin(dates, ["", "0 days"]) & dated] = "1970-01-01"
    hour, minute, second, fraction, _, size = (number(clock.span(i)) for i in range(1, 7))
    second += fraction / 10 ** len(clock[4] or "")
    time = np.round((hour * 3600 + minute * 60 + second) * SECOND)
    time[(minute >= 60) | (second >= 61) | (time > DAY)] = np.nan
    time = _with_meridiem(time, clock[5] in "pP") if clock[5] else time
    zone = clock[6] or ""
    minutes = size // 100 * 60 + size % 100 if zone.count("0") > 2 else size * 60
    sign = -1 if re.search("[-−]", zone) else 1 if zone else np.nan
    return dates[day], time, sign * minutes * 60 * SECOND


def _parse(texts: Texts, formats: Sequence[str], spellings: Sequence[tuple[str, str]]) -> Micros:
    """Each text by the first format that fits, as it is given or else with parts respelled."""
    for one, other in spellings:
        formats = [*formats, *(re.sub(one, other, form) for form in formats)]
    result, wanted = np.full(len(texts), np.nan), ~pd.Index(texts).isin(("", "now", "today"))
    for form in dict.fromkeys(formats):
        if (left := np.isnan(result) & wanted).any():
            stamps = pd.to_datetime(texts[left], format=form, errors="coerce", utc=True)
            result[left] = micros(stamps)
    return result


def _by_format(cells: Texts, dates: Texts | None, form: str) -> tuple[Micros, Micros, Texts | None]:
    """Clock readings and offsets by a ``strptime`` format, and the dates unless it took them in."""
    texts = cells if dates is None else dates + " " + cells
    # A spreadsheet turns 0115 into 115, which "%H%M" would take for 11:05.
    if re.search("%[YymdHIMS]%", form) and "%S%f" not in form:
        digits = re.sub("%[ymdHIMS]", "00", form.replace("%j", "000").replace("%Y", "1111"))
        widths = [len(run) * (run[:1] == "0") for run in re.split(r"(\d+)", digits)]
        runs = (re.split(r"(\d+)", text) for text in texts)
        texts = np.array(["".join(map(str.zfill, r, widths + [0] * len(r))) for r in runs], object)
    # strptime ignores %p beside %H, and takes 12:30 for the night if %I has no %p.
    hours = [form.replace("%H", "%I")] * ("%p" in form) + [form.replace("%I", "%H")]
    try:
        times = _parse(texts, hours, [("%S([.,]%f|(?!.*%f))", s) for s in ("%S", "%S.%f", "%S,%f")])
    except (ValueError, re.error) as error:
        raise ValueError(f"time_format={form!r} is no strptime format: {error}") from None
    if dates is not None and np.isnan(times).all():
        return *_by_format(cells, None, form)[:2], dates
    if "%z" not in form.lower():
        return times, times * np.nan, None
    # pandas has turned them all to UTC, and the hours of the day need the local clock.
    zones = (re.findall(r"[-+]\d\d:?\d\d\b(?!.*[-+:]\d)", text) or "z" for text in texts)
    offsets = _take_apart(np.array([f"0:00{zone[0]}" for zone in zones], object), None, True)[2]
    return times + offsets, offsets, None
