"""Reading a traffic log: the rows that are vehicles, their slots, and what looks wrong."""

import os
import warnings
from datetime import tzinfo
from pathlib import Path
from typing import IO, Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from hdmap.core import checks
from hdmap.road import zones
from hdmap.road.classes import Types, class_key, classify, type_of_class
from hdmap.road.columns import COUNTS_ADVICE
from hdmap.road.files import layouts
from hdmap.road.log import Log
from hdmap.road.records import Records, from_file, from_frame
from hdmap.road.times import DAY, HOUR, SECOND, Micros, read_times, stamps_of, unreadable

MAX_SLOTS = 2_000_000
MAX_GAP_DAYS = 300
GAP_HOURS = 6


def read_log(
    path: str | os.PathLike[str] | IO[Any] | pd.DataFrame,
    types: Types,
    slot: float = 60,
    *,
    time_column: str | None = None,
    date_column: str | None = None,
    class_column: str | None = None,
    dayfirst: bool | None = None,
    time_format: str | None = None,
    timezone: str | tzinfo | None = None,
    sheet: str | None = None,
    encoding: str | None = None,
    skip_unreadable: bool = False,
    per_vehicle: bool = False,
) -> Log:
    """Read a log with one row per vehicle, each with a time and a class.

    Slots are aligned to the local clock, and run from the first vehicle's to the last's, whatever
    their class. The keyword arguments are needed only when a message asks for one. Whatever was
    assumed or passed over is listed in the result's ``notes``.

    Args:
        path: A text file (comma, semicolon, tab or bar), an xlsx workbook, an open file or a
            DataFrame. Up to 500 lines may stand above the header.
        types: The classes of each type, such as ``{"L": [2], "H": [3, "van"]}``. Letter case does
            not matter, and 2, "2", "02" and "2.0" are one class. Other classes are left out.
        slot: The length of a slot, in seconds. A log may span up to 2,000,000 slots, with no
            gap of over 300 days.
        time_column: The column of times, if it has no usual name such as "time" or "timestamp".
        date_column: The column of dates, if they stand apart and it is not named "date".
        class_column: The column of classes, if it has no usual name such as "class" or "type".
        dayfirst: Whether 01/02/2024 is in February. By default the log must show which it is, by
            a day past the 12th or by traffic that runs on through midnight.
        time_format: A ``strptime`` format for the date and the time, joined by a space. For plain
            numbers: "seconds" or "milliseconds" (since 1970, or from the start), or "excel".
        timezone: The road's zone, such as "America/New_York" or "-05:00". Times with no offset
            are taken to be in it, and hours of the day follow it. By default they follow the clock
            as it is written, and UTC for epoch times.
        sheet: The sheet to read, if several hold a log.
        encoding: The text encoding, if it is not UTF-8, UTF-16 or Windows-1252.
        skip_unreadable: Pass over rows with an unreadable time or too many cells.
        per_vehicle: Each row is one vehicle, although a column is named like a count.

    Raises:
        ValueError: If the log is unreadable or ambiguous. The message names the cause, the line
            and the argument that settles it.

    Warns:
        UserWarning: If the log is readable but suspect, as with six hours or more of no vehicles.
    """
    owners, zone = type_of_class(types), zones.zone_of(timezone)
    slot = checks.number("slot, in seconds,", slot, 0.001, 1e7)
    named = {"time": time_column, "date": date_column, "class": class_column}
    words = {f"{role}_column": name for role, name in named.items()}
    words |= {"time_format": time_format, "sheet": sheet, "encoding": encoding}
    for name, word in words.items():
        if word is not None:
            checks.instance(name, word, str)
    if dayfirst is not None:
        checks.instance("dayfirst", dayfirst, bool)

    records = _records(path, named, encoding, sheet)
    wall, offsets = read_times(records, dayfirst, time_format)
    if records.columns.utc:
        offsets = np.nan_to_num(offsets)
    times = zones.elapsed(records, wall, offsets, zone)
    rows = _vehicles(records, times, owners, skip_unreadable)
    if not per_vehicle:
        _refuse_counts(records, rows)
    if len(rows) > 1 and not np.any(wall[rows] % DAY):
        raise ValueError(
            f"the column {records.header[records.columns.time].strip()!r} has dates but no times "
            "of day: name the column of times with time_column="
        )
    kinds, classes = classify(records, rows, owners)

    order = np.argsort(times[rows], kind="stable")
    rows, kinds = rows[order], kinds[order]
    times, offsets, step = times[rows], offsets[rows], round(slot * SECOND)
    start = times[0] - zones.local_clock(records, times[:1], times, offsets, zone)[0] % DAY % step
    slots = int((times[-1] - start) // step) + 1
    _refuse_span(records, rows, times, wall, slots)
    clock = zones.local_clock(records, start + step * np.arange(slots), times, offsets, zone)
    if zone is None:
        zones.review_zone(records, times, offsets)
    _review_spacing(records, rows, times, wall, step)
    for doubt in records.doubts:
        warnings.warn(doubt, stacklevel=2)
    arrived = ((times - start) // step).astype(np.intp)
    notes = (*records.notes, *records.doubts)
    return Log(slot, stamps_of(clock), notes, tuple(types), classes, arrived, kinds)


def _records(
    path: object, named: dict[str, str | None], encoding: str | None, sheet: str | None
) -> Records:
    notes: list[str] = []
    if isinstance(path, pd.DataFrame):
        records = from_frame(path, named)
    elif isinstance(path, str | os.PathLike):
        data = Path(path).expanduser().read_bytes()
        records = from_file(layouts(data, encoding, sheet, notes), named)
    elif hasattr(path, "read"):
        records = from_file(layouts(path.read(), encoding, sheet, notes), named)
    else:
        raise TypeError(f"path must be a file or a DataFrame, not {type(path).__name__}")
    if not records.lines:
        raise ValueError("the log has a header but no vehicles")
    records.notes[:0] = notes
    return records


def _vehicles(
    records: Records, times: Micros, owners: dict[str, str], skip_unreadable: bool
) -> NDArray[np.intp]:
    """The rows that are vehicles. Every other row is noted, or refused."""
    kinds, timeless = records.cells[records.columns.kind], np.isnan(times)
    # A total may equal a class by chance, but a footer has no time of day.
    remarks = [
        row
        for row in records.remarks
        if timeless[row]
        and not (
            class_key(kinds[row]) in owners and ":" in records.cells[records.columns.time][row]
        )
    ]
    bad = timeless.copy()
    bad[records.overlong] = True
    bad[remarks] = False
    rows, faulty = np.flatnonzero(~timeless & ~bad), np.flatnonzero(bad)
    if len(faulty) and not (skip_unreadable and len(rows)):
        if faulty[0] in records.overlong:
            raise ValueError(
                f"there are more cells than the header has names on {records.where(faulty[0])}, so "
                "its columns cannot be trusted. Quote any cell that holds the separator, or leave "
                "such rows out with skip_unreadable=True"
            )
        raise ValueError(unreadable(records, np.flatnonzero(bad & timeless)))
    if not len(rows):
        raise ValueError("the log has a header but no vehicles")
    if remarks:
        records.notes.append(f"Passed over as a title, total or blank: {records.some(remarks)}.")
    if len(faulty):
        records.notes.append(f"Passed over as unreadable: {records.some(faulty.tolist())}.")
    return rows


def _refuse_counts(records: Records, rows: NDArray[np.intp]) -> None:
    column = records.columns.count
    if column is None:
        return
    cells = pd.Series(records.cells[column]).iloc[rows]
    counts = np.asarray(pd.to_numeric(cells, errors="coerce"), dtype=float)
    several = np.flatnonzero(~np.isnan(counts) & (counts != 1))
    serial = len(counts) > 1 and np.all(np.diff(np.sort(counts)) == 1)  # it numbers the vehicles
    if len(several) and not serial:
        raise ValueError(
            f"the log looks like interval counts in place of vehicles: its column "
            f"{records.header[column].strip()!r} is {cells.iloc[several[0]]} on "
            f"{records.where(rows[several[0]])}. {COUNTS_ADVICE} If each row is one vehicle, pass "
            "per_vehicle=True"
        )


def _refuse_span(
    records: Records, rows: NDArray[np.intp], times: Micros, wall: Micros, slots: int
) -> None:
    """Refuse what a mistyped year leads to, before any slot is made."""

    def dates(*positions: int) -> str:
        ends = rows[list(positions)]
        pairs = zip(stamps_of(wall[ends]), ends, strict=True)
        return " to ".join(f"{stamp.date()} ({records.where(row)})" for stamp, row in pairs)

    if slots > MAX_SLOTS:
        raise ValueError(
            f"the log spans {slots:,} slots, and the limit is {MAX_SLOTS:,}: it runs from "
            f"{dates(0, -1)}. Correct a mistyped date, or choose a longer slot="
        )
    if len(holes := np.flatnonzero(np.diff(times) > MAX_GAP_DAYS * DAY)):
        raise ValueError(
            f"no vehicle passes from {dates(holes[0], holes[0] + 1)}, and the limit is "
            f"{MAX_GAP_DAYS} days. Correct a mistyped year, or read the two parts as separate logs"
        )


def _review_spacing(
    records: Records, rows: NDArray[np.intp], times: Micros, wall: Micros, step: int
) -> None:
    """Doubt a long silence, and times that are too coarse for the slots."""
    gaps = np.diff(times)
    if long := int(np.sum(gaps >= GAP_HOURS * HOUR)):
        before, after = rows[gaps.argmax()], rows[gaps.argmax() + 1]
        since, until = stamps_of(wall[[before, after]]).floor("s")
        others = f", the longest of {long:,} gaps of {GAP_HOURS} hours or more" if long > 1 else ""
        records.doubts.append(
            f"No vehicle passes for {gaps.max() / HOUR:,.1f} hours, from {since} "
            f"({records.where(before)}) to {until} ({records.where(after)}){others}. A dead "
            "counter or a mistyped date would count as an empty road: log.between(start, end) "
            "keeps a part of the log."
        )
    grain, distinct = np.gcd.reduce(gaps.astype(np.int64)), np.count_nonzero(gaps) + 1
    if grain > step and distinct >= 4 and len(times) >= 1.2 * distinct:
        records.doubts.append(
            f"Every time falls on a step of {grain / SECOND:g} s, which is longer than a slot, so "
            "the slots between look empty. The times may be rounded, or the rows may be interval "
            f"counts: slot={grain / SECOND:g} is the shortest that they support."
        )
