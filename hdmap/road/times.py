"""From the text of a time to a reading of a clock, and its offset from UTC where it has one.

pandas is given explicit formats only. Left to guess, it would swap day and month without a word.
"""

import re
from sys import intern

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from hdmap.road.records import Records

# Microseconds: since 1970 for a time, and from UTC for an offset. A float holds them exactly
# until the year 2255, and NaN stands for a time that is unreadable or an offset that is not given.
Micros = NDArray[np.float64]
SECOND = 1e6
HOUR = 3600 * SECOND
DAY = 24 * HOUR

_CLOCK = re.compile(
    r"(?<!\d)(\d\d?):(\d\d)(?::(\d\d(?:[.,]\d+)?))?(?:\s*([ap])\.?\s?m\b\.?)?"
    r"(?:\s*((?:utc|gmt)?[-+−]\d\d?(?::?\d\d)?|z|utc|gmt)(?!\S))?"
)
# 20231106T105945, and 10.59.45 after a date.
_NO_COLONS = re.compile(
    r"(?<=^\d{8})[t _]?(\d\d)(\d\d)(\d\d)(?!\d)|(?<=\d)[ t](\d\d?)\.(\d\d)\.(\d\d)(?!\d)"
)
_NUMBER = re.compile(r"\d+([.,]\d+)?|\d\.\d{9,}e\+?\d+")  # a shorter 1.7e+09 has lost its seconds
# What a spreadsheet or pandas puts before a time of day that has no date.
_NO_DATE = re.compile(r"(1899-12-3[01]|1900-01-01|0 days)?")
_NOT_DATE = re.compile(
    r"\b(mon|tue|wed|thu|fri|sat|sun)[a-z]*|(?<=\d)(st|nd|rd|th|t)\b|\b(at|of)\b|(?<=sep)t\b"
)
_PLAIN = (
    *("%Y %m %d", "%Y%m%d", "%Y %b %d"),
    *(f"{start} {year}" for start in ("%d %b", "%d %B", "%b %d", "%B %d") for year in ("%Y", "%y")),
)
_ORDERS = {
    "month first": ("%m %d %Y", "%m %d %y"),
    "day first": ("%d %m %Y", "%d %m %y"),
    "year first": ("%y %m %d",),
}
# The names that time_format may take for a plain number: its unit, and the time that 0 stands for.
_UNITS = {"seconds": (SECOND, 0.0), "milliseconds": (1e3, 0.0), "excel": (DAY, -25569 * DAY)}


def micros(stamps: pd.DatetimeIndex) -> Micros:
    """What a clock in the stamps' own zone reads."""
    wall = stamps.tz_localize(None).to_numpy().astype("datetime64[us]")
    return np.where(np.isnat(wall), np.nan, wall.astype(np.int64))


def stamps_of(times: Micros) -> pd.DatetimeIndex:
    """The reverse of `micros`, for times that are all readable."""
    return pd.DatetimeIndex(times.astype(np.int64).astype("datetime64[us]"))


def written(records: Records, index: int) -> str:
    """A row's date and time as the log has them."""
    columns = records.columns
    parts = (records.cells[i][index] for i in (columns.date, columns.time) if i is not None)
    return " ".join(parts).strip()


def read_times(
    records: Records, dayfirst: bool | None, time_format: str | None
) -> tuple[Micros, Micros]:
    """Each row's clock reading and offset."""
    if records.stamps is not None:
        return _with_offsets(records.stamps)
    if time_format is not None:
        return _by_format(records, time_format)
    columns, rows = records.columns, len(records.lines)
    dates = None if columns.date is None else records.cells[columns.date]
    meridiems = None if columns.meridiem is None else records.cells[columns.meridiem]
    clocks, epochs, offsets = (np.full(rows, np.nan) for _ in range(3))
    days = [""] * rows
    for index, cell in enumerate(records.cells[columns.time]):
        text = (f"{cell} {meridiems[index]}" if meridiems else cell).lower()
        if dates and (":" not in text or not _CLOCK.search(text)):
            text = f"{dates[index].lower().removesuffix(' 00:00:00')} {text}"
        match = _CLOCK.search(text) or _CLOCK.search(text := _NO_COLONS.sub(_colons, text))
        if _NUMBER.fullmatch(cell) and not np.isnan(epoch := _epoch(cell)):
            epochs[index], offsets[index] = epoch, 0.0
        elif match and cell:
            day = (text[: match.start()] + text[match.end() :]).strip()
            if dates and _NO_DATE.fullmatch(day):
                day = dates[index].lower()
            days[index], clocks[index] = intern(day), _time_of_day(match)
            if match[5]:
                offsets[index] = _offset(match[5])
    return np.where(np.isnan(epochs), _add_dates(records, days, clocks, dayfirst), epochs), offsets


def _colons(match: re.Match[str]) -> str:
    return " " + ":".join(filter(None, match.groups()))


def _epoch(cell: str) -> float:
    """Epoch seconds, or their thousandths, millionths or billionths: whichever gives 1990–2100."""
    value = float(cell.replace(",", "."))
    per_second = next((k for k in (1, 1e3, 1e6, 1e9) if 6.3e8 <= value / k <= 4.2e9), None)
    return float(round(value * (SECOND / per_second))) if per_second else np.nan


def _time_of_day(match: re.Match[str]) -> float:
    hour, minute, second = int(match[1]), int(match[2]), float((match[3] or "0").replace(",", "."))
    if match[4]:
        if hour > 12:
            return np.nan
        hour = hour % 12 + 12 * (match[4] == "p")
    total = 3600 * hour + 60 * minute + second
    return round(total * SECOND) if minute < 60 and second < 61 and total <= 86400 else np.nan


def _offset(zone: str) -> float:
    digits = re.sub(r"\D", "", zone) or "0"
    hours, minutes = divmod(int(digits), 100) if len(digits) > 2 else (int(digits), 0)
    return (-1 if "-" in zone or "−" in zone else 1) * (60 * hours + minutes) * 60 * SECOND


def _parse(dates: list[str], formats: tuple[str, ...]) -> Micros:
    result = np.full(len(dates), np.nan)
    for each in formats:
        # pandas lets %Y%m%d take fewer than eight digits, which would be a guess.
        tried = [date if each != "%Y%m%d" or len(date) == 8 else "" for date in dates]
        parsed = pd.to_datetime(pd.Index(tried, dtype=object), format=each, errors="coerce")
        result = np.where(np.isnan(result), micros(parsed), result)
    return result


def _add_dates(records: Records, days: list[str], clocks: Micros, dayfirst: bool | None) -> Micros:
    """The times, under the one order of day, month and year that the log bears out."""
    codes, distinct = pd.factorize(np.array(days, dtype=object))
    words = (re.findall(r"[^\W\d_]+|\d+", _NOT_DATE.sub(" ", _CLOCK.sub("", d))) for d in distinct)
    dates = [" ".join(each) for each in words]
    plain = _parse(dates, _PLAIN)
    orders = _ORDERS if dayfirst is None else ["day first" if dayfirst else "month first"]
    readings = {
        order: np.where(np.isnan(plain), _parse(dates, _ORDERS[order]), plain)[codes] + clocks
        for order in orders
    }
    support = {order: _support(times) for order, times in readings.items()}
    best, *rivals = sorted(readings, key=support.__getitem__, reverse=True)
    times = readings[best]
    for rival in rivals:
        differ = np.flatnonzero(np.abs(times - readings[rival]) > 0)
        if len(differ) and support[rival] == support[best]:
            row = differ[0]
            one, other = stamps_of(np.array([times[row], readings[rival][row]]))
            raise ValueError(
                f"day and month cannot be told apart: {written(records, row)!r} on "
                f"{records.where(row)} may be {one.day} {one:%B %Y} or {other.day} {other:%B %Y}. "
                "Pass dayfirst=True or dayfirst=False, or time_format= if the year comes first"
            )
        if len(differ) and support[rival][1] >= support[best][1]:
            records.notes.append(
                f"Dates were read {best}, as only then does the traffic run on through midnight; "
                "dayfirst= changes that."
            )
            break
    return times


def _support(times: Micros) -> tuple[int, int]:
    """How many midnights the traffic runs on through, and how many rows are readable.

    Read in the wrong order, 11/6 and 11/7 lie a month apart, though the first ends at 23:58 and
    the second starts at 00:03.
    """
    known = np.sort(times[~np.isnan(times)])
    return int(np.sum((np.diff(known // DAY) == 1) & (np.diff(known) < 12 * HOUR))), len(known)


def _with_offsets(stamps: pd.DatetimeIndex) -> tuple[Micros, Micros]:
    wall = micros(stamps)
    if stamps.tz is None:
        return wall, np.full(len(wall), np.nan)
    return wall, wall - micros(stamps.tz_convert("UTC"))


def _by_format(records: Records, time_format: str) -> tuple[Micros, Micros]:
    texts = [written(records, index) for index in range(len(records.lines))]
    if time_format in _UNITS:
        unit, origin = _UNITS[time_format]
        numbers = np.array([_total(text) for text in texts])
        times = np.round(np.where(numbers * unit < 1e17, numbers * unit, np.nan) + origin, -3)
        return times, np.full(len(texts), np.nan if time_format == "excel" else 0.0)
    try:
        if "%" not in time_format:
            raise ValueError(f"{time_format!r} is neither")
        zoned = "%z" in time_format.lower()
        stamps = pd.to_datetime(pd.Index(texts), format=time_format, errors="coerce", utc=zoned)
    except (ValueError, re.error) as error:
        raise ValueError(
            "time_format must be a format such as '%d.%m.%Y %H:%M:%S', or one of "
            f"{', '.join(map(repr, _UNITS))}: {error}"
        ) from None
    times, offsets = _with_offsets(stamps)
    if zoned:  # pandas has turned them all to UTC, and the hours of the day need the local clock
        zones = (re.search(r"[-+]\d\d:?\d\d\b(?!.*[-+:]\d)", text) for text in texts)
        offsets = np.array([_offset(zone[0]) if zone else 0.0 for zone in zones])
        times = times + offsets
    back = np.flatnonzero(np.diff(times) < -12 * HOUR)
    if len(back) and not re.search("%[djcxF]", time_format):
        raise ValueError(
            f"the times have no date, and pass midnight at {records.where(back[0] + 1)}: "
            "add a column of dates, and name it with date_column="
        )
    return times, offsets


def _total(text: str) -> float:
    """A number, or the sum of a spreadsheet's day and its fraction of a day."""
    parts = text.replace(",", ".").split()
    return sum(map(float, parts)) if parts and all(map(_NUMBER.fullmatch, parts)) else np.nan


def unreadable(records: Records, rows: NDArray[np.intp]) -> str:
    """Why these rows have no time, and what would settle it."""
    text = written(records, rows[0])
    place, skip = records.some(rows.tolist()), "leave such rows out with skip_unreadable=True"
    if not text:
        return f"there is no time on {place}: {skip}"
    if _CLOCK.fullmatch(text.lower()):
        return (
            f"the time {text!r} on {place} has no date. Name a column of dates with date_column=, "
            f"or pass a format such as time_format='%H:%M:%S' for a log within one day, or {skip}"
        )
    if _NUMBER.fullmatch(text):
        return (
            f"the time {text!r} on {place} is a number, but no epoch time from 1990 to 2100. "
            f"Pass time_format='seconds', 'milliseconds' or 'excel' (days), or {skip}"
        )
    return (
        f"unreadable time {text[:60]!r} on {place}: it needs a date and a time of day. Give its "
        f"format, as in time_format='%d.%m.%Y %H:%M:%S', check dayfirst= and time_column=, "
        f"or {skip}"
    )
