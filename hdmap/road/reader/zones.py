"""Time zones. Slots run in elapsed time, and the hour of the day is read from the local clock."""

import re
from datetime import datetime, tzinfo
from zoneinfo import ZoneInfo

import numpy as np
import pandas as pd

from hdmap.road.reader.rows import Doubt, Rows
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
    rows: Rows, wall: Micros, offsets: Micros, zone: tzinfo | None, notes: list[str]
) -> Micros:
    """Each row's time on a clock that never jumps."""
    times, bare = wall - np.nan_to_num(offsets), np.flatnonzero(np.isnan(offsets))
    if zone is None and 0 < len(bare) < len(wall):
        fault = f"{rows.place(~np.isnan(offsets))} has an offset from UTC, and {rows.place(bare)}"
        raise ValueError(f"{fault} has none: give the zone of the latter with timezone=")
    if zone is None or not len(bare):
        return times
    stamps, summer = stamps_of(wall[bare]), np.ones(len(bare), dtype=bool)
    passes = [stamps.tz_localize(zone, s, "NaT").tz_convert(None) for s in (summer, ~summer)]
    early, late = np.sort([*map(micros, passes)], axis=0)
    if len(skipped := bare[np.isnan(early)]):
        raise ValueError(
            f"the time on {rows.place(skipped)} does not exist in {zone}, where the clocks went "
            "forward. If the counter's did not, give its fixed offset, as in timezone='-05:00'"
        )
    times[bare] = early
    twice = np.flatnonzero(early < late)
    if wall[bare[0]] - wall[bare[-1]] > HOUR:  # newest first
        twice = twice[::-1]
    nights = wall[bare[twice]] // DAY
    for night in np.unique(nights):
        # In the hour that comes twice, the order of the rows shows where the clock went back.
        hour = twice[nights == night]
        back = np.flatnonzero(np.diff(early[hour]) < -120 * SECOND)
        if len(back) == 1:
            second_pass = hour[back[0] + 1 :]
            times[bare[second_pass]] = late[second_pass]
        else:
            doubt = "The clocks went back, and the order of the rows does not show in which pass of"
            doubt += f" the repeated hour {rows.place(bare[hour])} fell. The first was taken."
            notes.append(Doubt(doubt))
    return times


def local_offsets(times: Micros, offsets: Micros, notes: list[str]) -> Micros:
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


def local_clock(moments: Micros, times: Micros, offsets: Micros, zone: tzinfo | None) -> Micros:
    """What the local clock reads at `moments`, given its `offsets` at `times` or its zone."""
    if zone is not None:
        return micros(stamps_of(moments).tz_localize("UTC").tz_convert(zone))
    # Summer time starts and ends on the hour: take the last one before the first row to show it.
    changes = np.flatnonzero(np.diff(offsets)) + 1
    starts = np.maximum(times[changes] - (times + offsets)[changes] % HOUR, times[changes - 1])
    return moments + offsets[[0, *changes]][np.searchsorted(starts, moments, side="right")]
