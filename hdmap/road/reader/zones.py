"""Time zones. Slots run in elapsed time, and the hour of the day is read from the local clock."""

import re
from datetime import datetime, tzinfo
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from hdmap.road.reader.table import Doubt, Notes, Table
from hdmap.road.reader.times import DAY, HOUR, SECOND, Micros, micros, stamps_of


def zone_of(timezone: object) -> tzinfo | None:
    """The zone that `timezone=` names."""
    if timezone is None or isinstance(timezone, tzinfo):
        return timezone
    try:
        if re.fullmatch(r"[-+]\d\d:?\d\d", name := str(timezone)):
            return datetime.strptime(name, "%z").tzinfo
        return ZoneInfo("UTC" if name == "utc" else name)
    except (KeyError, OSError, ValueError):
        raise ValueError(f"timezone={timezone!r} is not like 'Europe/Rome' or '-05:00'") from None


def elapsed(
    table: Table, wall: Micros, offsets: Micros, zone: tzinfo | None, notes: Notes
) -> Micros:
    """Each row's time on a clock that never jumps."""
    bare = np.isnan(offsets)
    if zone is None and bare.any() and not bare.all():
        fault = f"{table.place(~bare)} has an offset from UTC, and {table.place(bare)} has none"
        raise ValueError(f"{fault}: give the zone of the latter with timezone=")
    if zone is None or not bare.any():
        return wall - np.nan_to_num(offsets)
    stamps, summer = stamps_of(wall), np.ones(len(wall), bool)
    passes = [stamps.tz_localize(zone, s, "NaT").tz_convert(None) for s in (summer, ~summer)]
    early, late = np.where(bare, np.sort([*map(micros, passes)], axis=0), wall - offsets)
    if (skipped := np.isnan(early)).any():
        raise ValueError(
            f"the time on {table.place(skipped)} does not exist in {zone}, where the clocks went "
            "forward. If the counter's did not, give its fixed offset, as in timezone='-05:00'"
        )
    # In the hour that comes twice, the order of the rows shows where the clock went back.
    twice = pd.Series(wall)[early < late][:: -1 if wall[0] - wall[-1] > HOUR else 1]
    back = (twice.groupby(twice // DAY).diff() < -120 * SECOND).groupby(twice // DAY)
    shown = back.transform("sum") == 1
    if not shown.all():
        doubt = "The clocks went back, and the order of the rows does not show in which pass of "
        doubt += f"the repeated hour {table.place(twice.index[~shown])} fell. The first was taken."
        notes.append(Doubt(doubt))
    second = np.isin(np.arange(len(wall)), twice.index[shown & back.cummax()])
    return np.asarray(np.where(second, late, early))


def slots(
    times: Micros, offsets: Micros, zone: tzinfo | None, step: int, notes: Notes
) -> tuple[pd.DatetimeIndex, NDArray[np.intp]]:
    """What the local clock reads as each slot starts, and the slot of each of `times`, in order."""
    offsets = offsets if zone else _local_offsets(times, offsets, notes)
    start = times[0] - _local_clock(times[:1], times, offsets, zone)[0] % DAY % step
    arrived = ((times - start) // step).astype(np.intp)
    starts = start + step * np.arange(arrived[-1] + 1)
    return stamps_of(_local_clock(starts, times, offsets, zone)), arrived


def _local_offsets(times: Micros, offsets: Micros, notes: Notes) -> Micros:
    """The local clock's offset at each of `times`, which are in order, for want of `timezone=`."""
    changes = times[1:][np.diff(offsets) != 0]
    if not np.any(offsets):
        notes.append("Hours of the day are in UTC; timezone= gives local ones.")
    elif np.isnan(offsets[0]):
        hours = stamps_of(np.arange(times[0] - times[0] % HOUR, times[-1], HOUR))
        us, eu = (hours.tz_localize(z, "NaT", "NaT") for z in ("America/New_York", "Europe/Berlin"))
        for day in hours[np.logical_or(us.isna(), eu.isna())].date[:1]:
            doubt = f"The times have no zone, and span {day}, when the clocks changed in America or"
            doubt += " Europe. If the counter's did, an hour is lost or doubled: name its zone with"
            notes.append(Doubt(f"{doubt} timezone=. If it did not, pass timezone='UTC'."))
    elif np.ptp(offsets) > HOUR or np.any(np.diff(changes) < 7 * DAY):  # not summer time
        offsets = np.full(len(times), pd.Series(offsets).mode()[0])
        doubt = f"The times mix offsets from UTC. Hours of the day follow {offsets[0] / HOUR:+g} h"
        notes.append(Doubt(f"{doubt}, the commonest; timezone= changes that."))
    return np.nan_to_num(offsets)


def _local_clock(moments: Micros, times: Micros, offsets: Micros, zone: tzinfo | None) -> Micros:
    """What the local clock reads at `moments`, given its `offsets` at `times` or its zone."""
    if zone is not None:
        return micros(stamps_of(moments).tz_localize("UTC").tz_convert(zone))
    # Summer time starts and ends on the hour: take the last one before the first row to show it.
    changes = np.flatnonzero(np.diff(offsets)) + 1
    starts = np.maximum(times[changes] - (times + offsets)[changes] % HOUR, times[changes - 1])
    return moments + offsets[[0, *changes]][np.searchsorted(starts, moments, side="right")]
