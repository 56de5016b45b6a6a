"""Checks on the result, whichever way it was read. Each refuses the log, or yields its doubts."""

import re
from collections.abc import Iterable, Iterator

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from hdmap.road.reader.classes import key
from hdmap.road.reader.columns import COUNT, COUNTS_ADVICE, PERHAPS_COUNT, called, listing, plain
from hdmap.road.reader.rows import FEW_ROWS, Doubt, Rows
from hdmap.road.reader.times import DAY, HOUR, NUMBER, SECOND, Micros, stamps_of, undated

MAX_SLOTS = 2_000_000
MAX_GAP_DAYS = 300
GAP_HOURS = 6
# How a comment, a rule or a footer starts.
_REMARK = (
    r"(?i)$|[#©*=_]|--|//|\(?\d[\d,]* (rows|records|vehicles)|(grand total|(sub)?totals?|sum|count"
    r"|end|average|mean|generated|printed|exported|created|report|source|notes?|page|copyright)\b"
)
_PLACE = (
    "(ch|dir|dr|link|loop|road|street|spur|.*(site|station|location|gate|plaza|gantry|booth|lane"
    "|channel|direction|detector|sensor|camera|device|standort|richtung))"
    "(id|no|nr|num|number|name|code|oftravel)*|counter(id|name)"
)
_VEHICLE = "(veh|vehicle|car|track|object|tag)(id|no|number)|id|.*plate(no|number)?"


def vehicles(
    rows: Rows, wall: Micros, owners: dict[str, str], skip: bool, notes: list[str]
) -> NDArray[np.bool_]:
    """Which rows are vehicles. Every other row is noted, or refused."""
    # An extra or a missing cell can move ours only if some other column comes before them.
    movable = max(rows.columns.values()) >= len(set(rows.columns.values()))
    long, short = (rows.cells.index.isin(lines) & movable for lines in (rows.long, rows.short))
    kept = ~np.isnan(wall) & ~long
    faulty, lost = ~kept, 0
    known = {*map(key, {*rows.text("class")[kept]} if faulty.any() else ()), *owners} - {""}
    odd = rows.take(indices := np.flatnonzero(np.isnan(wall)))
    for index, *cells in zip(indices, *map(odd.text, range(len(rows.header))), strict=True):
        line, kind = " ".join(cells).strip(), key(cells[rows.columns["class"]])
        title = re.match(_REMARK, line) or line.split()[0] in rows.titles
        if title:  # a total may equal a class by chance, but has no time of day
            faulty[index] = kind in owners and ":" in cells[rows.columns["time"]]
        else:
            faulty[index] = kind in known or line[0].isdigit() or not kept.any()
        lost += not faulty[index] and (kind in owners or not title) and cells != rows.header
    if faulty.any() and not (skip and kept.any()):
        advice = ", or leave such rows out with skip_unreadable=True" if kept.any() else ""
        raise ValueError(_cause(rows.take(faulty), long[faulty.argmax()]) + advice)
    if not kept.any():
        raise ValueError("the log has a header but no vehicles")
    many = lost + faulty.sum() > FEW_ROWS or faulty.sum() > kept.sum()
    for why, which in (("a title, total or blank", ~kept & ~faulty), ("unreadable", faulty)):
        if which.any():
            notes.append((Doubt if many else str)(f"Passed over as {why}: {rows.place(which)}."))
    if (short & kept).any():
        doubt = f"There are fewer cells than names on {rows.place(short & kept)}"
        notes.append(Doubt(f"{doubt}. The last were taken to be the missing ones."))
    return kept


def _cause(rows: Rows, long: bool) -> str:
    """Why these rows cannot be read, and what would settle it."""
    positions = sorted({at for role, at in rows.columns.items() if role != "class"})
    text = " ".join(rows.text(position)[0] for position in positions)[:60]
    place = rows.place(range(len(rows.cells)))
    if long:
        return f"there are more cells than names on {place}. Quote any cell that has a separator"
    if re.fullmatch(r"(?i)\d\d?:[\d:.,]+ ?([ap]m)?", text):
        form = re.sub(r":[\d.,]+", ":%S", re.sub(r"\d+:\d+", "%H:%M", text))
        return (
            f"the time {text!r} on {place} has no date. Name a column of dates with date_column=, "
            f"or pass time_format={re.sub('(?i)[ap]m', '%p', form)!r} for a log within one day"
        )
    number = NUMBER.fullmatch(rows.text("time")[0])
    forms = "'seconds', 'milliseconds', 'excel' (days) or '%H%M'" if number else "'%d.%m.%Y %H:%M'"
    return (
        f"unreadable time {text!r} on {place}: it needs a date and a time of day. Correct it, "
        f"check dayfirst= and time_column=, or give a format such as time_format={forms}"
    )


def whole_times(rows: Rows, wall: Micros, formatted: bool) -> Iterator[str]:
    """Is there a time of day, is it in the past, and does a clock that may wrap run forward?"""
    time, steps = wall % DAY, np.diff(wall)
    if len(wall) > 1 and not time.any():
        raise ValueError("the log has dates but no times of day: name them with time_column=")
    if (latest := stamps_of(wall).max()) > pd.Timestamp.now() + pd.Timedelta(days=2):
        doubt = f"The time on {rows.place(wall.argmax())} was read as {latest}, in the future"
        yield Doubt(f"{doubt}. If that is wrong, give its format with time_format=.")
    back = steps if np.sign(steps).sum() < -1 else -steps  # the newest may come first
    if undated(wall).all() and np.any(back > 120 * SECOND):
        doubt = f"times have no date, and the clock goes back on {rows.place(back.argmax() + 1)}. "
        doubt += "If a day starts there, add a column of dates, and name it with date_column="
        if formatted and back.max() > 12 * HOUR:
            raise ValueError(f"the {doubt}")
        yield Doubt(f"The {doubt}.")
    elif time.max() < 13 * HOUR and np.any(noon := (back > 9 * HOUR) & (np.diff(time) == steps)):
        doubt = f"No time is past 12:59, and the clock goes back on {rows.place(noon.argmax() + 1)}"
        yield Doubt(f"{doubt}. A 12-hour clock needs AM and PM, in its cells or in a column.")


def no_counts(rows: Rows, times: Micros) -> None:
    """Refuse interval counts, by a column's name or by each class's coming once at every time."""
    gaps, even, every = np.diff(times)[np.diff(times) > 0], False, False
    if len(gaps) > 1 and not np.any(gaps % (5 * SECOND)) and gaps.min() == np.median(gaps):
        tally = pd.Series(times).groupby([times, rows.text("class")]).size()
        even, classes = tally.nunique() == 1, len(tally.index.unique(1))  # once, or once per lane
        every = even and classes > 1 and len(tally) == classes * (len(gaps) + 1)
    for position, name in enumerate(map(plain, rows.header)):
        sure = re.fullmatch(COUNT, name) or (every and not re.fullmatch(_PLACE, name))
        perhaps = even and re.fullmatch(PERHAPS_COUNT, name)
        if (sure or perhaps) and position not in rows.columns.values():
            counts = pd.to_numeric(rows.text(position), errors="coerce").astype(float)
            several, serial = np.abs(counts - 1) > 0, {*np.diff(np.sort(counts))} == {1}
            if several.any() and not serial and (sure or not np.any(counts % 1 > 0)):
                raise ValueError(
                    f"the log looks like interval counts: {rows.header[position]!r} is not 1 on "
                    f"{rows.place(several)}. {COUNTS_ADVICE} pass per_vehicle=True"
                )


def one_each(rows: Rows, times: Micros, chosen: Iterable[str], ids: bool) -> Iterator[str]:
    """Is each row one vehicle, at one place unless `where=` names its column?"""
    settled = [rows.columns["class"], *(called(name, rows.header)[0] for name in chosen)]
    for position, name in enumerate(rows.header):
        if re.fullmatch(_PLACE, plain(name)) and position not in settled:
            values = [*{key(v): v for v in pd.unique(rows.text(position)) if v}.values()]
            if len(values) > 1:
                doubt = f"The column {name!r} holds {listing(values)}, which were pooled. Keep one"
                yield Doubt(f"{doubt} with where={{{name!r}: {values[0]!r}}}, or list all to pool.")
        elif ids and re.fullmatch(_VEHICLE, plain(name)):
            names = rows.text(position)
            if not 1 < len({*names}) < len(names):
                continue
            since = pd.Series(times).groupby(names, sort=False).diff()
            if np.mean(again := (since < 10 * SECOND) & (names != "")) > 0.01:
                doubt = f"{name!r} repeats within seconds on {rows.place(again)}. Keep one row of"
                yield Doubt(f"{doubt} each vehicle with where=, or pass per_vehicle=True.")


def spacing(rows: Rows, times: Micros, wall: Micros, step: int) -> Iterator[str]:
    """Refuse what a mistyped year leads to, and doubt a long silence or times too coarse."""
    gaps = np.diff(times, append=times[-1])
    ends, slots = gaps.argmax() + np.arange(len(times[:2])), int(gaps.sum() // step) + 1
    gap = " to ".join(f"{stamps_of(wall[[i]])[0]:%Y-%m-%d} ({rows.place(i)})" for i in ends)
    if slots > MAX_SLOTS or gaps.max() > MAX_GAP_DAYS * DAY:
        raise ValueError(
            f"the limit is {MAX_SLOTS:,} slots and gaps of {MAX_GAP_DAYS} days, but there are "
            f"{slots:,} and a gap from {gap}. Correct a mistyped year, or read the parts apart. "
            f"If no gap is too long, slot={gaps.sum() // MAX_SLOTS // SECOND + 1:.0f} will do"
        )
    if long := np.sum(gaps >= GAP_HOURS * HOUR):
        yield Doubt(
            f"No vehicle passes for {gaps.max() / HOUR:,.1f} hours, from {gap}. Gaps of "
            f"{GAP_HOURS} hours or more: {long:,}. A dead counter or a mistyped date would count "
            "as an empty road: log.between(start, end) keeps a part of the log."
        )
    grain, distinct = np.gcd.reduce(gaps.astype(np.int64)), np.count_nonzero(gaps) + 1
    if grain > step and distinct >= 4 and len(times) >= 1.2 * distinct:
        yield Doubt(
            f"Every time falls on a step of {grain / SECOND:g} s, so the slots between look empty. "
            f"The times may be rounded, or the rows may be counts: try slot={grain / SECOND:g}."
        )
