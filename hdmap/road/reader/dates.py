"""Dates. pandas gets explicit formats only: left to guess, it would swap day and month unseen."""

import re
from collections.abc import Iterable

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from hdmap.road.reader.table import Notes, Table, Texts

# Microseconds: since 1970 for a time, and from UTC for an offset. A float holds them exactly
# until the year 2255, and NaN stands for a time that is unreadable or an offset that is not given.
Micros = NDArray[np.float64]
SECOND = 1e6
HOUR = 3600 * SECOND
DAY = 24 * HOUR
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


def micros(stamps: pd.DatetimeIndex) -> Micros:
    """What a clock in the stamps' own zone reads."""
    wall = stamps.tz_localize(None).to_numpy().astype("datetime64[us]")
    return np.where(np.isnat(wall), np.nan, wall.astype(np.int64))


def stamps_of(times: Micros) -> pd.DatetimeIndex:
    """The reverse of `micros`, for times that are all readable."""
    return pd.DatetimeIndex(times.astype(np.int64).astype("datetime64[us]"))


def parse(texts: Texts, formats: Iterable[str]) -> Micros:
    """Each text by the first format that fits. One with an offset is turned to UTC."""
    times = np.full(len(texts), np.nan)
    for form in dict.fromkeys(formats):
        left = np.isnan(times)
        times[left] = micros(pd.to_datetime(texts[left], format=form, errors="coerce", utc=True))
    return times


def date_words(text: str) -> str:
    """A date's words and numbers, with a spreadsheet's 45426 and 20240514 spelled out."""
    words = " ".join(re.findall(r"[^\W\d_]+|\d+", _NOT_DATE.sub(" ", text.lower())))
    if re.fullmatch(r"[3-6]\d{4}", words):
        return str(np.datetime64("1899-12-30") + int(words)).replace("-", " ")
    return re.sub(r"^(\d{4})(\d\d)(\d\d)$", r"\1 \2 \3", words)


def with_dates(
    table: Table, dates: Texts, clock: Micros, dayfirst: bool | None, notes: Notes
) -> Micros:
    """Times since midnight plus their dates, in the one order of day and month that holds up."""
    codes, distinct = pd.factorize(np.where(np.isnan(clock), "", dates))
    words = np.array([date_words(text) for text in distinct], object)
    orders = _ORDERS if dayfirst is None else ["day first" if dayfirst else "month first"]
    readings = {order: parse(words, _PLAIN + _ORDERS[order])[codes] + clock for order in orders}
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
