"""Checks on the result, whichever way it was read. Each refuses the log, or yields its doubts."""

import re
from collections.abc import Iterable, Iterator

import numpy as np
import pandas as pd

from hdmap.road.reader.classes import Owners, key
from hdmap.road.reader.columns import COUNT, COUNTS_ADVICE, PERHAPS_COUNT, called, listing, plain
from hdmap.road.reader.rows import FEW_ROWS, Doubt, Mask, Rows
from hdmap.road.reader.times import DAY, HOUR, NUMBER, SECOND, Micros, stamps_of, undated

MAX_SLOTS = 2_000_000
MAX_GAP_DAYS = 300
GAP_HOURS = 6
# How a comment, a rule or a footer starts.
_REMARK = (
    r"[#©*=_]|--|//|\(?\d[\d,]* (rows|records|vehicles)|(grand total|(sub)?totals?|sum|count"
    r"|end|average|mean|generated|printed|exported|created|report|source|notes?|page|copyright)\b"
)
_OPENING = re.compile(r"\w+|\W|$")
_PLACE = (
    "(ch|dir|dr|link|loop|road|street|loc|cam|det|arm|sens|voie|carril|.*(site|cosit|station"
    "|location|point|junction|intersection|segment|approach|bound|gate|plaza|gantry|booth|lane|spur"
    "|channel|direction|detector|sensor|camera|device|stelle|standort|richtung))"
    "(id|no|nr|num|number|name|code|ref|oftravel)*|counter(id|name)"
)
_VEHICLE = "(veh|vehicle|car|track|object|tag)(id|no|number)|id|.*(plate|registration)(no|number)?"
_MEASURE = ".*(speed|length|weight|axle|passenger|occupant|gap|headway|fare).*"  # of one vehicle


def vehicles(rows: Rows, wall: Micros, owners: Owners, skip: bool, notes: list[str]) -> Mask:
    """Which rows are vehicles. Every other row is noted, or refused."""
    # An extra or a missing cell can move ours only if some other column comes before them.
    ours = {at for role, at in rows.columns.items() if role in ("time", "date", "class")}
    movable = max(ours) >= len(ours)
    long, short = (rows.cells.index.isin(lines) & movable for lines in (rows.long, rows.short))
    title, vehicle = _looks(rows, np.isnan(wall), owners)
    kept = ~np.isnan(wall) & ~long & ~title
    faulty = ~kept & ~title & (vehicle | (not kept.any()))
    if faulty.any() and not (skip and kept.any()):
        advice = ", or leave such rows out with skip_unreadable=True" if kept.any() else ""
        raise ValueError(_cause(rows.take(faulty), long[faulty.argmax()]) + advice)
    if not kept.any():
        raise ValueError("the log has a header but no vehicles")
    many = np.sum(~kept & (vehicle | ~title)) > FEW_ROWS or faulty.sum() > kept.sum()
    for why, which in (("a title, total or blank", ~kept & ~faulty), ("unreadable", faulty)):
        if which.any():
            notes.append((Doubt if many else str)(f"Passed over as {why}: {rows.place(which)}."))
    if (short & kept).any():
        doubt = f"There are fewer cells than names on {rows.place(short & kept)}"
        notes.append(Doubt(f"{doubt}. The last were taken to be the missing ones."))
    return kept


def _looks(rows: Rows, timeless: Mask, owners: Owners) -> tuple[Mask, Mask]:
    """Which rows look like a title or a footer, and which like a vehicle. A few do both."""
    title, vehicle = np.zeros_like(timeless), ~timeless
    kinds, above = rows.cells[rows.columns["class"]], [*rows.titles, rows.header, [""]]
    strange = [cell for cells in above for cell in cells if key(cell) not in owners]
    odd = timeless | kinds.isin([*strange, np.nan]).to_numpy()
    repeats = {key(" ".join(cells)) for cells in above}
    known = {*map(key, kinds[~timeless].unique() if odd.any() else ()), *owners} - {""}
    usual = {_OPENING.findall(key(c))[0] for c in rows.take(np.flatnonzero(~odd)[:1000]).text(0)}
    openings = {_OPENING.findall(line)[0] for line in repeats}
    columns = map(rows.take(odd).text, range(len(rows.header)))
    for index, *cells in zip(np.flatnonzero(odd), *columns, strict=True):
        line, kind = key(" ".join(cells)), key(cells[rows.columns["class"]])
        opening = _OPENING.findall(line)[0]
        opens = (opening in openings or re.match(_REMARK, line)) and opening not in usual
        # A total may equal a class by chance, but has no time of day.
        timed = kind in owners and ":" in cells[rows.columns["time"]]
        title[index] = line in repeats or (opens and not timed)
        vehicle[index] = kind in owners if title[index] else kind in known or line[0].isdigit()
    return title, vehicle | ~(timeless | title)


def _cause(rows: Rows, long: bool) -> str:
    """Why these rows cannot be read, and what would settle it."""
    positions = sorted({at for role, at in rows.columns.items() if role != "class"})
    text = " ".join(rows.text(position)[0] for position in positions)[:60]
    place = rows.place(range(len(rows.cells)))
    if long:
        return f"there are more cells than names on {place}. Quote any cell that has a separator"
    form, fault = "'%d.%m.%Y %H:%M'", "it needs a date and a time of day"
    if NUMBER.fullmatch(rows.text("time")[0]):
        form = "'seconds', 'milliseconds', 'excel' (days) or '%H%M'"
    elif re.fullmatch(r"(?i)\d\d?:[\d:.,]+ ?([ap]m)?", text):
        form = re.sub(r":[\d.,]+", ":%S", re.sub(r"\d+:\d+", "%H:%M", repr(text)))
        form, fault = re.sub("(?i)[ap]m", "%p", form), "it has no date"
    remedy = "Correct it, check date_column=, time_column= and dayfirst=, or give a format such as"
    return f"unreadable time {text!r} on {place}: {fault}. {remedy} time_format={form}"


def whole_times(rows: Rows, wall: Micros) -> Iterator[str]:
    """Is there a time of day, is it in the past, and does the clock run forward?"""
    if len(steps := np.diff(wall)) and not np.any(wall % DAY):
        raise ValueError("the log has dates but no times of day: name them with time_column=")
    if (latest := stamps_of(wall).max()) > pd.Timestamp.now() + pd.Timedelta(days=2):
        doubt = f"The time on {rows.place(wall.argmax())} was read as {latest}, in the future"
        yield Doubt(f"{doubt}. If that is wrong, give its format with time_format=.")
    back = steps if np.sign(steps).sum() < -1 else -steps  # the newest may come first
    dateless, jumps = undated(rows, wall).all(), np.sum(back > 120 * SECOND)
    # Rows in no order jump back all the time, and summer time ends with a jump of an hour.
    if jumps and (dateless or (jumps <= len(wall) / 5 and back.max() > HOUR)):
        doubt = f"clock goes back on {rows.place(back.argmax() + 1)}. If a day starts there, add "
        doubt += "a column of dates, and name it with date_column=. If another site's rows do, "
        doubt += "keep one site with where=. A 12-hour clock needs AM and PM"
        if dateless and wall.max() < 0 and back.max() > 12 * HOUR:
            raise ValueError(f"the {doubt}")
        yield Doubt(f"The {doubt}.")


def no_counts(rows: Rows, times: Micros) -> None:
    """Refuse interval counts, by a column's name or by each class's coming once at every time."""
    gaps, even, every = np.diff(times)[np.diff(times) > 0], False, False
    regular = len(gaps) and not np.any(gaps % (5 * SECOND)) and gaps.min() == np.median(gaps)
    if regular and len(times) > 2:
        tally = pd.Series(times).groupby([times, rows.text("class")]).size()
        even, classes = tally.nunique() == 1, len(tally.index.unique(1))  # once, or once per lane
        every = even and classes > 1 and len(tally) == classes * (len(gaps) + 1)
    for position, name in enumerate(map(plain, rows.header)):
        sure = re.fullmatch(COUNT, name) or every
        perhaps = even and re.fullmatch(PERHAPS_COUNT, name)
        other = position in rows.columns.values() or re.fullmatch(f"{_PLACE}|{_MEASURE}", name)
        if (sure or perhaps) and not other:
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
        elif ids and re.fullmatch(_VEHICLE, plain(name)) and not rows.cells[position].is_unique:
            names = rows.text(position)
            since = pd.Series(times).groupby(names, sort=False).diff()
            again = (since < 10 * SECOND) & (names != "")
            if np.mean(again) > 0.01 and np.any(names != names[0]):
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
    if gaps.max() >= GAP_HOURS * HOUR:
        doubt = f"No vehicle passes for {gaps.max() / HOUR:,.1f} hours, from {gap}"
        doubt += ". A dead counter or a mistyped date would count as an empty road"
        yield Doubt(f"{doubt}: log.between(start, end) keeps a part of the log.")
    grain, distinct = np.gcd.reduce(gaps.astype(np.int64)) / SECOND, np.count_nonzero(gaps) + 1
    if grain > step / SECOND and distinct >= 4 and len(times) >= 1.2 * distinct:
        doubt = f"Every time falls on a step of {grain:g} s, so the slots between look empty"
        yield Doubt(f"{doubt}. If times are rounded or rows are counts, try slot={grain:g}.")
