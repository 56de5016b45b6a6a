"""Time zones. Slots run in elapsed time, and the hour of the day is read from the local clock."""

import re
from datetime import timedelta, tzinfo
from datetime import timezone as fixed_zone
from zoneinfo import ZoneInfo

import numpy as np

from hdmap.road.records import Records
from hdmap.road.times import DAY, HOUR, SECOND, Micros, micros, stamps_of

_CHANGING = {"North America": "America/New_York", "Europe": "Europe/Berlin"}


def zone_of(timezone: object) -> tzinfo | None:
    """The zone that `timezone=` names."""
    if timezone is None or isinstance(timezone, tzinfo):
        return timezone
    name = str(timezone)
    if offset := re.fullmatch(r"([-+])([01]\d):?([0-5]\d)", name):
        sign = -1 if offset[1] == "-" else 1
        return fixed_zone(sign * timedelta(hours=int(offset[2]), minutes=int(offset[3])))
    try:
        return ZoneInfo("UTC" if name == "utc" else name)
    except (KeyError, OSError, ValueError):
        raise ValueError(
            "timezone must be a name such as 'Europe/London' or an offset such as '-05:00', "
            f"not {timezone!r}"
        ) from None


def elapsed(records: Records, wall: Micros, offsets: Micros, zone: tzinfo | None) -> Micros:
    """Each row's time on a clock that never jumps, and NaN where it is unreadable."""
    times = wall - offsets
    bare = np.flatnonzero(np.isnan(offsets) & ~np.isnan(wall))
    if not len(bare):
        return times
    if zone is None:
        zoned = np.flatnonzero(~np.isnan(times))
        if len(zoned):
            raise ValueError(
                f"the time on {records.where(zoned[0])} has an offset from UTC, but that on "
                f"{records.where(bare[0])} has none: give the zone of the latter with timezone="
            )
        return wall
    stamps = stamps_of(wall[bare])
    passes = [
        micros(stamps.tz_localize(zone, np.full(len(bare), summer), "NaT").tz_convert("UTC"))
        for summer in (True, False)
    ]
    early, late = np.minimum(*passes), np.maximum(*passes)
    if len(skipped := bare[np.isnan(early)]):
        raise ValueError(
            f"the time on {records.some(skipped.tolist())} does not exist in {zone}, where the "
            "clocks went forward. If the counter's clock did not, give its fixed offset, as in "
            "timezone='-05:00'"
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
            records.doubts.append(
                f"The clocks went back, and the order of the rows does not show in which pass of "
                f"the repeated hour {records.some(bare[hour].tolist())} fell. The first was taken."
            )
    return times


def local_clock(
    records: Records, moments: Micros, times: Micros, offsets: Micros, zone: tzinfo | None
) -> Micros:
    """What the local clock reads at `moments`, given the rows' `times` in order and `offsets`."""
    if zone is not None:
        return micros(stamps_of(moments).tz_localize("UTC").tz_convert(zone))
    if np.isnan(offsets[0]):
        return moments
    changes = np.flatnonzero(np.diff(offsets)) + 1
    if np.ptp(offsets) > HOUR or np.any(np.diff(times[changes]) < 7 * DAY):  # not summer time
        values, counts = np.unique(offsets, return_counts=True)
        usual = float(values[counts.argmax()])
        doubt = (
            "The times mix several offsets from UTC. Hours of the day follow the commonest, "
            f"{fixed_zone(timedelta(microseconds=usual))}; timezone= changes that."
        )
        if doubt not in records.doubts:
            records.doubts.append(doubt)
        return moments + usual
    # Summer time starts and ends on the hour: take the last one before the first row to show it.
    starts = np.maximum(times[changes] - (times + offsets)[changes] % HOUR, times[changes - 1])
    return moments + offsets[[0, *changes]][np.searchsorted(starts, moments, side="right")]


def review_zone(records: Records, times: Micros, offsets: Micros) -> None:
    """Say what was assumed for want of `timezone=`."""
    if not np.any(offsets):
        records.notes.append("Hours of the day are in UTC; timezone= gives local ones.")
    elif np.isnan(offsets[0]):
        hours = stamps_of(np.arange(times[0] - times[0] % HOUR, times[-1], HOUR))
        for region, name in _CHANGING.items():
            odd = hours[hours.tz_localize(name, "NaT", "NaT").isna()]
            if len(odd):
                records.doubts.append(
                    f"The times have no zone, and span {odd[0]:%Y-%m-%d}, when the clocks changed "
                    f"in {region}. If the counter's did, an hour is lost or doubled: name its "
                    "zone with timezone=, or pass timezone='UTC' for a clock that never changes."
                )
                return
