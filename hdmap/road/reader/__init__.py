"""Reading a log: bytes, a table of text, a time and a class for each row, checks, a Log."""

import os
import warnings
from datetime import tzinfo
from typing import IO, Any

import numpy as np
import pandas as pd

from hdmap.core import checks
from hdmap.road.log import Log
from hdmap.road.reader import classes, files, review, times, zones
from hdmap.road.reader.table import Doubt, Notes


def read_log(
    path: str | os.PathLike[str] | IO[Any] | pd.DataFrame,
    types: classes.Choices,
    slot: float = 60,
    *,
    where: classes.Choices | None = None,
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
        path: A path, an open file or a DataFrame. A file is text (with commas, semicolons, tabs,
            bars or spaces), xlsx, or Parquet if pandas can read it, and may be a .gz or .zip of up
            to 2 GB once unpacked. Up to 500 lines may stand above the header.
        types: The classes of each type, such as ``{"L": [2], "H": [3, "van"]}``. Letter case does
            not matter, and 2, "2", "02" and "2.0" are one class. Other classes are left out.
        slot: The length of a slot, in seconds. A log may span up to 2,000,000 slots, with no
            gap of over 300 days.
        where: The values to keep in some columns, such as ``{"site": "A", "lane": [1, 2]}``.
        time_column: The column of times, if it has no usual name such as "time" or "timestamp".
        date_column: The column of dates, if they stand apart and it is not named "date".
        class_column: The column of classes, if it has no usual name such as "class" or "type".
        dayfirst: Whether 01/02/2024 is in February. By default the log must show which it is, by
            a day past the 12th or by traffic that runs on through midnight.
        time_format: A ``strptime`` format for the time, or for the date and the time joined by a
            space. For plain numbers: "seconds" or "milliseconds" (since 1970, or since midnight
            beside a date), or "excel".
        timezone: The road's zone, such as "America/New_York" or "-05:00". Times with no offset
            are taken to be in it, and hours of the day follow it. By default they follow the clock
            as it is written, and UTC for epoch times.
        sheet: The sheet to read, if several hold a log.
        encoding: The text encoding, if it is not UTF-8, UTF-16 or Windows-1252.
        skip_unreadable: Pass over rows with an unreadable time or too many cells.
        per_vehicle: Each row is one vehicle, although the log looks like counts or repeats an ID.

    Raises:
        ValueError: If the log is unreadable or ambiguous. The message names the cause, the line
            and the argument that settles it.

    Warns:
        UserWarning: If the log is readable but suspect. It may pool sites or lanes, repeat a
            vehicle, lose over three rows, disagree with its times, run backward, or fall silent.
    """
    owners, zone = classes.type_of_class(types), zones.zone_of(timezone)
    slot = checks.number("slot, in seconds,", slot, 0.001, 1e7)
    named = {"time": time_column, "date": date_column, "class": class_column}
    words = {"time_format": time_format, "sheet": sheet, "encoding": encoding}
    for name, word in (words | {f"{role}_column": named[role] for role in named}).items():
        checks.instance(name, "" if word is None else word, str)
    if (form := time_format or "") and "%" not in form:
        checks.one_of("a time_format with no %", form, tuple(times.UNITS))
    checks.instance("dayfirst", dayfirst is not None and dayfirst, bool)
    chosen = classes.keys_of("where", {} if where is None else where)

    notes: Notes = []
    table = classes.select(files.load(path, named, encoding, sheet, notes), chosen, notes)
    wall, offsets = times.read_times(table, dayfirst, form, notes)
    kept = review.vehicles(table, ~np.isnan(wall), owners, skip_unreadable, notes)
    table, wall, offsets = table.take(kept), wall[kept], offsets[kept]
    notes += review.written_back(table, wall, offsets, form)
    notes += review.whole_times(table, wall)
    elapsed = zones.elapsed(table, wall, offsets, zone, notes)
    if not per_vehicle:
        review.no_counts(table, elapsed)
    kinds, labels = classes.classify(table, owners, notes)
    order = np.argsort(elapsed, kind="stable")
    table, wall, offsets, elapsed = table.take(order), wall[order], offsets[order], elapsed[order]
    notes += review.one_each(table, elapsed, chosen, ids=not per_vehicle)
    notes += review.spacing(table, elapsed, wall, step := round(slot * times.SECOND))
    clock, arrived = zones.slots(elapsed, offsets, zone, step, notes)
    for note in notes:
        if isinstance(note, Doubt):
            warnings.warn(str(note), stacklevel=2)
    return Log(slot, clock, tuple(map(str, notes)), tuple(types), labels, arrived, kinds[order])
