"""One clock reading for each row, and its offset from UTC, from every column that bears on it."""

import re
import unicodedata
from datetime import datetime
from functools import partial

import numpy as np
import pandas as pd

from hdmap.road.reader.classes import key
from hdmap.road.reader.dates import DAY, HOUR, SECOND, Micros, date_words, micros, parse, with_dates
from hdmap.road.reader.table import Mask, Notes, Table, Texts, each

YEAR = 365 * DAY
# The names that time_format may take for a plain number: its unit, and the time that 0 stands for.
UNITS = {"seconds": (SECOND, 0.0), "milliseconds": (1e3, 0.0), "excel": (DAY, -25569 * DAY)}
NUMBER = re.compile(r"\d+([.,]\d+)?|\d\.\d{9,}e\+?\d+")  # a shorter 1.7e+09 has lost its seconds
_NO_DATE = "1700-01-01"  # too early to count as readable, unless another column replaces it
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
        if np.isnan(wall).all():  # the format may be for the time alone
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
    if dates is not None and np.median([len(date_words(key(date))) for date in dates[:9]]) <= 3:
        split = {"year", "month", "day"} <= columns.keys()  # or else it is a weekday or day number
        dates, dayfirst = _joined(table, " ", "day", "month", "year") if split else None, True
    if dates is not None:
        size, origin = UNITS.get(form, (0, 0))  # a date may be an epoch time, and a number run on
        epoch = each(lambda d: d if re.fullmatch(r"\d{9,13}(\.\d+)?", d) else 0, dates, float)
        wall = wall + epoch * size * undated(table, wall)
        counted = (wall >= origin) & (wall < origin + YEAR)
        bare = counted | undated(table, wall)
        clock = np.select([counted, bare], [wall - origin, wall % DAY], np.nan)
        wall = np.where(bare, with_dates(table, dates, clock, dayfirst, notes), wall)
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
    return with_dates(table, dates, clock.astype(float), dayfirst, notes), offsets.astype(float)


def _joined(table: Table, mark: str, *roles: str) -> Texts:
    parts = [each(key, table.text(role)) for role in roles if role in table.columns]
    texts = map(mark.join, zip(*parts, strict=True))
    return np.array([re.sub(r"(?<=:)\d\b", r"0\g<0>", text) for text in texts], object)


def _on_sight(cell: str, unit: str | None = None) -> tuple[str, float, float]:
    """A cell's date as text, its time since that midnight, and its offset from UTC."""
    text = unicodedata.normalize("NFKC", cell).lower()
    if NUMBER.fullmatch(text):
        value = float(text.replace(",", "."))
        if unit:
            size, origin = UNITS[unit]
            return "1970-01-01", round(value * size + origin, -3), np.nan if origin else 0
        for time in (value * 1e6, value * 1e3, value, value / 1e3):  # seconds to nanoseconds
            if 6.3e14 <= time <= 4.2e15:  # 1990 to 2100
                return "1970-01-01", round(time), 0
    if ":" not in text:
        text = _NO_COLONS.sub(lambda digits: " " + ":".join(filter(None, digits.groups())), text)
    if not (clock := _CLOCK.search(text)):
        return "", np.nan, np.nan
    hour, minute, second = (float(part.replace(",", ".")) for part in clock.groups("0")[:3])
    if clock[4] and hour <= 12:
        hour = hour % 12 + 12 * (clock[4] == "p")
    time = round((3600 * hour + 60 * minute + second) * SECOND)
    date = (text[: clock.start()] + text[clock.end() :]).removeprefix("0 days").strip()
    possible = time < 12 * HOUR if clock[4] == "a" else time <= DAY
    return date or _NO_DATE, time if possible else np.nan, _offset(clock[5]) if clock[5] else np.nan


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
        times = parse(texts, formats)
    except (ValueError, re.error) as error:
        raise ValueError(f"time_format={form!r} is no strptime format: {error}") from None
    if "%z" not in form.lower():
        return times, times * np.nan
    # pandas has turned them all to UTC, and the hours of the day need the local clock.
    ends = np.array([text[-6:] for text in texts], object) if form.endswith("%z") else texts
    zone = re.compile(r"[-+]\d\d:?\d\d\b(?!.*[-+:]\d)|$")
    offsets = each(lambda text: _offset(zone.findall(text)[0]), ends, float)
    return times + offsets, offsets
