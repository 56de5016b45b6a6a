"""One clock reading for each row, and its offset from UTC, from every column that bears on it."""

import re
import unicodedata
from datetime import datetime
from functools import partial

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from hdmap.road.reader.classes import key
from hdmap.road.reader.table import Mask, Notes, Table, Texts, each

# Microseconds: since 1970 for a time, and from UTC for an offset. A float holds them exactly
# until the year 2255, and NaN stands for a time that is unreadable or an offset that is not given.
Micros = NDArray[np.float64]
SECOND = 1e6
HOUR = 3600 * SECOND
DAY = 24 * HOUR
YEAR = 365 * DAY
_NOT_DATE = re.compile(
    r"\b(mon|tue|wed|thu|fri|sat|sun)[a-z]*|(?<=\d)(st|nd|rd|th)\b|\b(at|of)\b|(?<=sep)t\b"
    r"|(?<=\d)t(?![a-z])|(?<=\d{5})\.\d+$|\d\d?:\d\d[\d:.]*( ?[ap]m)?( ?([-+][\d:]+|z|utc|gmt))?"
)
_PLAIN = ["%Y %m %d", "%Y %b %d", "%Y %B %d"]
_PLAIN += [f"{day} {year}" for day in ("%d %b", "%d %B", "%b %d", "%B %d") for year in ("%Y", "%y")]
_ORDERS = {
    "month first": ["%m %d %Y", "%m %d %y"],
    "day first": ["%d %m %Y", "%d %m %y"],
    "year first": ["%y %m %d"],
}
# The names that time_format may take for a plain number: its unit, and the time that 0 stands for.
UNITS = {"seconds": (SECOND, 0.0), "milliseconds": (1e3, 0.0), "excel": (DAY, -25569 * DAY)}
_NUMBER = re.compile(r"\d{1,20}([.,]\d+)?|\d\.\d{9,}e\+?\d\d?")  # 1.7e+09 has lost its seconds
_NO_DATE = -260 * YEAR  # too early to count as readable, unless another column replaces it
_CLOCK = re.compile(
    r"(?<!\d)(\d\d?):([0-5]\d)(?::((?:[0-5]\d|60)(?:[.,]\d+)?))?(?![.,:]?\d)(?:\s*([ap])\.?\s?m\b\.?)?"
    r"(?:\s*((?:utc|gmt)?[-+−]\d\d?(?::?\d\d)?|z|utc|gmt)(?!\S))?"
)
_NO_COLONS = re.compile(  # 20231106T105945, and 10.59.45
    r"(?:(?<=^\d{8})[t _]?|^)(\d\d)(\d\d)(\d\d)(?!\d)"
    r"|(?:(?<=\d)[ t]|^)(\d\d?)\.(\d\d)\.(\d\d)(?![ t]?\d)"
)
_ISO = re.compile(r"\d{4}-\d\d-\d\d([ T])\d\d:\d\d:\d\d(\.\d+)?(Z|[-+]\d\d:?\d\d)?")
_IN_UTC = r"(?is)(?!.*(local|[bdi]st\b)).*(utc|gmt)(?!\s*[-+−]\s*\d)"  # a column's name


def read_times(
    table: Table, dayfirst: bool | None, form: str, notes: Notes
) -> tuple[Micros, Micros]:
    """The times in the time column, and then what they lack from the columns beside it."""
    columns = table.columns
    dates = table.text("date") if "date" in columns else None
    if (series := table.cells[columns["time"]]).dtype.kind == "M":
        wall = micros(stamps := pd.DatetimeIndex(series))
        offsets = wall - (micros(stamps.tz_convert(None)) if stamps.tz else np.nan)
    elif "%" in form:
        cells = table.text("time")
        wall, offsets = _by_format(cells if dates is None else dates + " " + cells, form)
        if dates is not None and np.isnan(wall).all():  # the format may be for the time alone
            wall, offsets = _by_format(cells, form)
        else:
            dates = None
    else:
        wall, offsets = _read(table, table.text("time"), form, dayfirst, notes)

    in_day = columns["time"] == columns.get("day")
    if {"hour", "minute"} <= columns.keys() and (in_day or not np.any(wall % DAY > 0)):
        dates = table.text("time") if dates is None else dates
        wall, offsets = _read(table, _joined(table, ":", "hour", "minute", "second"), "", None, [])
    if "ampm" in columns:
        pm = each(lambda c: {"a": 0, "p": 1, "": -1}.get(key(c)[:1]), table.text("ampm"), float)
        turned = wall // DAY * DAY + wall % (12 * HOUR) + 12 * HOUR * pm
        wall = np.where((pm != -1) & (wall % DAY < 13 * HOUR) & np.isnan(offsets), turned, wall)
    days = set() if dates is None else {*dates[~np.isnan(wall)]}
    if all(len(date_words(key(day))) <= 3 for day in days):  # day numbers or weekdays
        if days and {"year", "month", "day"} <= columns.keys():
            dates, dayfirst = _joined(table, " ", "day", "month", "year"), True
        elif len(days) < 2:  # several would fold into one, and are refused as unreadable
            dates = None
    if dates is not None:
        # A date may be an epoch time, and a time that counts from a midnight may pass the next.
        size, origin = UNITS.get(form, (0, _NO_DATE))
        epoch = each(lambda d: d if re.fullmatch(r"\d{9,13}(\.\d+)?", d) else 0, dates, float)
        wall = wall + epoch * size * undated(table, wall)
        counted = (wall >= origin) & (wall < origin + YEAR)
        bare = counted | undated(table, wall)
        clock = np.select([counted, bare], [wall - origin, wall % DAY], np.nan)
        wall = np.where(bare, _with_dates(table, dates, clock, dayfirst, notes), wall)
        offsets = np.where(bare & (form in UNITS), np.nan, offsets)
    if re.match(_IN_UTC, table.header[columns["time"]]):
        offsets = np.nan_to_num(offsets)
    return np.where(np.abs(wall) < 230 * YEAR, wall, np.nan), offsets  # 9999 stands for no time


def undated(table: Table, wall: Micros) -> Mask:
    """Which times have what stands in for a date: 1900, 1970 or, if pandas parsed them, today."""
    other_day = np.abs(wall // DAY - (pd.Timestamp.now() - pd.Timestamp(0)).days) > 0
    parsed = pd.api.types.is_datetime64_dtype(table.cells[table.columns["time"]])
    return (wall < -25566 * DAY) | ((wall >= 0) & (wall < YEAR)) | (parsed and not other_day.any())


def _read(
    table: Table, cells: Texts, unit: str, dayfirst: bool | None, notes: Notes
) -> tuple[Micros, Micros]:
    if iso := _ISO.fullmatch("".join(cells[len(cells) // 2 :][:1])):  # pandas is far quicker
        form = f"%Y-%m-%d{iso[1]}%H:%M:%S" + ".%f" * bool(iso[2]) + "%z" * bool(iso[3])
        wall, offsets = _by_format(cells, form)
        if not any(_on_sight(cell)[0] for cell in cells[np.isnan(wall)]):
            return wall, offsets
    dates, clock, offsets = each(partial(_on_sight, unit=unit), cells).reshape(-1, 3).T
    return _with_dates(table, dates, clock.astype(float), dayfirst, notes), offsets.astype(float)


def _joined(table: Table, mark: str, *roles: str) -> Texts:
    parts = [each(key, table.text(role)) for role in roles if role in table.columns]
    texts = map(mark.join, zip(*parts, strict=True))
    return np.array([re.sub(r"(?<=:)\d\b", r"0\g<0>", text) for text in texts], object)


def _on_sight(cell: str, unit: str | None = None) -> tuple[str, float, float]:
    """A cell's date as text, its time since that midnight, and its offset from UTC."""
    text = unicodedata.normalize("NFKC", cell).lower()
    if _NUMBER.fullmatch(text):
        value = float(text.replace(",", "."))
        if unit:
            size, origin = UNITS[unit]
            return "1970-01-01", round(value * size + origin, -3), np.nan if origin else 0
        for epoch in (value * 1e6, value * 1e3, value, value / 1e3):  # seconds to nanoseconds
            if 6.3e14 <= epoch <= 4.2e15:  # 1990 to 2100
                return "1970-01-01", round(epoch), 0
    if ":" not in text:
        text = _NO_COLONS.sub(lambda digits: " " + ":".join(filter(None, digits.groups())), text)
    if not (clock := _CLOCK.search(text)):
        return "", np.nan, np.nan
    hour, minute, second = (float(part.replace(",", ".")) for part in clock.groups("0")[:3])
    if clock[4] and hour <= 12:
        hour = hour % 12 + 12 * (clock[4] == "p")
    time: float = round((3600 * hour + 60 * minute + second) * SECOND)
    date = (text[: clock.start()] + text[clock.end() :]).removeprefix("0 days").strip()
    possible = time < 12 * HOUR if clock[4] == "a" else time <= DAY
    time = time + _NO_DATE * (not date) if possible else np.nan
    return date or "1970-01-01", time, _offset(clock[5]) if clock[5] else np.nan


def _offset(zone: str) -> float:
    digits = re.sub(r"\D", "", zone) or "0"
    hours, minutes = divmod(int(digits), 100) if len(digits) > 2 else (int(digits), 0)
    return (-1 if "-" in zone or "−" in zone else 1) * (60 * hours + minutes) * 60 * SECOND


def _by_format(texts: Texts, form: str) -> tuple[Micros, Micros]:
    """Clock readings and offsets by a ``strptime`` format. Seconds may have a fraction or not."""
    # A spreadsheet turns 0115 into 115, which "%H%M" would take for 11:05.
    if re.search("%[YymdHIM]%[YymdHIMS]", form) and "%S%f" not in form:
        runs, model = re.compile(r"(\d+)").split, datetime(2001, 1, 1, 1, 1, 1, 999_999)
        widths = [len(run) * run.startswith("0") for run in runs(model.strftime(form))]
        texts = each(lambda t: "".join(map(str.zfill, runs(t), widths + [0] * len(t))), texts)
    # strptime ignores %p beside %H, and takes 12:30 for the night if %I has no %p.
    hours = [form.replace("%H", "%I")] * ("%p" in form) + [form.replace("%I", "%H")]
    seconds = (r"\g<0>", "%S", "%S.%f", "%S,%f")
    formats = [re.sub("%S([.,]%f|(?!.*%f))", second, hour) for second in seconds for hour in hours]
    try:
        times = _parse(texts, formats)
    except (ValueError, re.error) as error:
        raise ValueError(f"time_format={form!r} is no strptime format: {error}") from None
    if "%z" not in form.lower():
        return times, times * np.nan
    # pandas has turned them all to UTC, and the hours of the day need the local clock.
    ends = np.array([text[-6:] for text in texts], object) if form.endswith("%z") else texts
    zone = re.compile(r"[-+]\d\d:?\d\d\b(?!.*[-+:]\d)|$")
    offsets = each(lambda text: _offset(zone.findall(text)[0]), ends, float)
    return times + offsets, offsets


def micros(stamps: pd.DatetimeIndex) -> Micros:
    """What a clock in the stamps' own zone reads."""
    wall = stamps.tz_localize(None).to_numpy().astype("datetime64[us]")
    return np.where(np.isnat(wall), np.nan, wall.astype(np.int64))


def stamps_of(times: Micros) -> pd.DatetimeIndex:
    """The reverse of `micros`, for times that are all readable."""
    return pd.DatetimeIndex(times.astype(np.int64).astype("datetime64[us]"))


def _parse(texts: Texts, formats: list[str]) -> Micros:
    """Each text by the first format that fits, as pandas would swap day and month in a guess."""
    times, wanted = np.full(len(texts), np.nan), (texts != "now") & (texts != "today")
    for form in dict.fromkeys(formats):
        if (left := np.isnan(times) & wanted).any():
            stamps = pd.to_datetime(texts[left], format=form, errors="coerce", utc=True)
            times[left] = micros(stamps)
    return times


def date_words(text: str) -> str:
    """A date's words and numbers, with a spreadsheet's 45426 and 20240514 spelled out."""
    words = " ".join(re.findall(r"[^\W\d_]+|\d+", _NOT_DATE.sub(" ", text.lower())))
    if re.fullmatch(r"[3-6]\d{4}", words):
        return str(np.datetime64("1899-12-30") + int(words)).replace("-", " ")
    return re.sub(r"^(\d{4})([01]\d)([0-3]\d)$", r"\1 \2 \3", words)


def _with_dates(
    table: Table, dates: Texts, clock: Micros, dayfirst: bool | None, notes: Notes
) -> Micros:
    """Times since midnight plus their dates, in the one order of day and month that holds up."""
    codes, distinct = pd.factorize(np.where(np.isnan(clock), "", dates))
    words = np.array([date_words(text) for text in distinct], object)
    orders = _ORDERS if dayfirst is None else ["day first" if dayfirst else "month first"]
    readings = {order: _parse(words, _PLAIN + _ORDERS[order])[codes] + clock for order in orders}
    support = {order: _support(times) for order, times in readings.items()}
    best, *others = sorted(readings, key=support.__getitem__, reverse=True)
    for rival in others:
        differ = np.flatnonzero(np.abs(readings[best] - readings[rival]) > 0)
        if len(differ) and support[rival] == support[best]:
            one, other = stamps_of(np.array([readings[o][differ[0]] for o in (best, rival)]))
            raise ValueError(
                f"day and month cannot be told apart: {dates[differ[0]].strip()!r} on "
                f"{table.place(differ[0])} may be {one:%d %B %Y} or {other:%d %B %Y}. "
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
    return int(np.sum((np.diff(known // DAY) == 1) & (np.diff(known) < 12 * HOUR))), len(known)
