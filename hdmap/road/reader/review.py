"""Checks on the result, whichever way it was read. Each refuses the log, or yields its doubts."""

import re
from collections.abc import Iterable, Iterator
from itertools import chain

import numpy as np
import pandas as pd

from hdmap.road.reader.classes import Owners, key
from hdmap.road.reader.columns import COUNT, COUNTS_ADVICE, PERHAPS_COUNT, called, listing, plain
from hdmap.road.reader.table import Doubt, Mask, Notes, Table, each
from hdmap.road.reader.times import DAY, HOUR, SECOND, Micros, date_words, stamps_of, undated

MAX_SLOTS = 2_000_000
MAX_GAP_DAYS = 300
GAP_HOURS = 6
FEW_ROWS = 3  # passing over more is a warning
# How a comment, a rule or a footer starts.
_REMARK = (
    r"(?i)[#©*=_]|--|//|\(?\d[\d,]* (rows|records|vehicles)|(grand total|(sub)?totals?|sum|count"
    r"|end|average|mean|generated|printed|exported|created|report|source|notes?|page|copyright)\b"
)
_PLACE = (
    "(ch|dir|dr|link|loop|road|street|loc|cam|det|arm|sens|voie|carril|.*(site|cosit|station"
    "|location|point|junction|intersection|segment|approach|bound|gate|plaza|gantry|booth|lane|spur"
    "|channel|direction|detector|sensor|camera|device|stelle|standort|richtung))"
    "(id|no|nr|num|number|name|code|ref|oftravel)*|counter(id|name)"
)
_DATE = r"(19|20)?\d\d? (\d\d?|[a-z]{3,9}) \d{1,4}|[a-z]{3,9} \d\d? \d{4}"  # in `date_words`
_VEHICLE = "(veh|vehicle|car|track|object|tag)(id|no|number)|id|.*(plate|registration)(no|number)?"
_MEASURE = ".*(speed|length|weight|axle|passenger|occupant|gap|headway|fare).*"  # of one vehicle


def vehicles(table: Table, timed: Mask, owners: Owners, skip: bool, notes: Notes) -> Mask:
    """The rows to keep, given which have a readable time."""
    long, short = (table.cells.index.isin(lines) for lines in (table.long, table.short))
    remarks = _remarks(table, timed, owners)
    kept = timed & ~long & ~remarks
    faulty = ~kept & ~remarks
    if faulty.any() and not (skip and kept.any()):
        advice = ", or leave such rows out with skip_unreadable=True" if kept.any() else ""
        raise ValueError(_cause(table.take(faulty), long[faulty.argmax()]) + advice)
    if not kept.any():
        raise ValueError("the log has a header but no vehicles: check time_column=")
    if table.titles:
        lost = sum(bool(re.match(r"\d.*\d:\d\d", " ".join(cells))) for cells in table.titles)
        notes.append((Doubt if lost > FEW_ROWS else str)("What is above the header was not read."))
    many = np.sum(~kept) > FEW_ROWS or faulty.sum() > kept.sum()
    for why, which in (("a title or total", remarks), ("unreadable", faulty)):
        if which.any():
            notes.append((Doubt if many else str)(f"Passed over as {why}: {table.place(which)}."))
    if (short := short & kept).any():
        notes.append(Doubt(f"Cells are missing on {table.place(short)}, taken to be the last."))
    return kept


def _remarks(table: Table, timed: Mask, owners: Owners) -> Mask:
    """The rows that were never meant as vehicles."""
    kinds, titles = table.cells[table.columns["class"]], {row[0] for row in table.titles}
    keys = {kind: key(kind) for kind in kinds[timed].unique()}
    known = {*filter(None, keys.values()), *owners}
    sure = timed & kinds.isin([kind for kind in keys if keys[kind] in owners]).to_numpy()
    classless = kinds.isin([kind for kind in keys if keys[kind] in ("", "total", "subtotal")])
    odd = ~sure & (~timed | (classless | table.cells[0].isin(titles)).to_numpy())
    usual = {*chain(*map(table.take(np.flatnonzero(sure)[:200]).text, range(len(table.header))))}
    columns = map(table.take(odd).text, ("time", "class", *range(len(table.header))))
    for row, time, kind, *cells in zip(np.flatnonzero(odd), *columns, strict=True):
        opening = next(filter(None, cells), "#")
        opens = opening not in usual and (opening in titles or re.match(_REMARK, opening))
        if timed[row]:  # a title may hold a time, but "#7" and "end" are part of the survey
            odd[row] = opens and re.match(r"(?i)(?!end)[a-z]", opening)
        elif opens:  # a total may equal a class by chance, but has no time of day
            odd[row] = not (key(kind) in owners and ":" in time)
        else:
            dated = re.search(r"^\d|\d[-/.:]\d+[-/.: ]\d", f"{opening} {time} {kind}")
            odd[row] = not dated and key(kind) not in known
    return odd


def _cause(table: Table, long: bool) -> str:
    """Why these rows cannot be read, and what would settle it."""
    place = table.place(range(len(table.cells)))
    if long:
        return f"there are too many cells on {place}. Quote any with a separator, or line them up"
    positions = sorted({at for role, at in table.columns.items() if role != "class"})
    text = " ".join(table.text(position)[0] for position in positions)[:60]
    form, fault = "'%d.%m.%Y %H:%M'", "it needs a date, with any month in English, and a time"
    if re.fullmatch(r"\d[\d.,]*", table.text("time")[0]):
        form = "'seconds', 'milliseconds', 'excel' (days) or '%H%M'"
    elif clock := re.fullmatch(r"(?i)\d\d?:\d\d(:[\d.,]+)?( ?)([ap]m)?", text):
        form = repr("%H:%M" + ":%S" * bool(clock[1]) + clock[2] + "%p" * bool(clock[3]))
        fault = "it has no date"
    remedy = "Correct it, check date_column=, time_column= and dayfirst=, or give a format such as"
    return f"unreadable time {text!r} on {place}: {fault}. {remedy} time_format={form}"


def written_back(table: Table, wall: Micros, offsets: Micros, form: str) -> Iterator[str]:
    """Written back, does the time agree with every column that bears on it? A sample shows."""
    dateless, local = undated(table, wall).all(), np.isnan(offsets) & ("seconds" not in form)
    some = np.flatnonzero((dateless | local) & (wall % DAY > 0))  # 24:00 has another date
    if not len(some := some[:: len(some) // 200 + 1]):
        return
    table, stamps = table.take(some), stamps_of(wall[some])
    roles = {position: role for role, position in reversed(table.columns.items())}
    for position, name in enumerate(table.header):
        cells, role = table.text(position), roles.get(position)
        shown, advice = f"{form} %H %I %M %S %p", "correct the column of times, or time_format="
        formatted = role == "time" and "%" in form and "%f" not in form
        part = role in ("hour", "minute", "second") and plain(name)[-1] != "s"  # or a duration
        dated = re.fullmatch(_DATE, date_words(cells[0])) and not re.match(r"\d{5}\b", cells[0])
        if dated and (role == "date" or (dateless and not role)):
            cells, shown = each(date_words, cells), "%Y %y %m %d"
            advice = advice if role else f"pass date_column={name!r}"
        elif not (formatted or (part and not dated) or plain(cells[0]) in ("am", "pm")):
            continue
        pairs = zip(cells, stamps.strftime(shown), strict=True)
        if wrong := [row for row, (cell, back) in enumerate(pairs) if _parts(cell) - _parts(back)]:
            doubt = f"The column {name!r} disagrees with {stamps[wrong[0]]}, the time read on"
            yield Doubt(f"{doubt} {table.place(wrong[0])}. If it is part of that time, {advice}.")


def _parts(text: str) -> set[str]:
    return {*map(key, re.findall(r"(?i)(?<![.,\d])\d+|\b[ap](?=\.?m\b)", text))}


def whole_times(table: Table, wall: Micros) -> Iterator[str]:
    """Is there a time of day, is it in the past, and does the clock run forward?"""
    if len(steps := np.diff(wall)) and not np.any(wall % DAY):
        raise ValueError("the log has dates but no times of day: name them with time_column=")
    if (latest := stamps_of(wall).max()) > pd.Timestamp.now() + pd.Timedelta(days=2):
        doubt = f"The time on {table.place(wall.argmax())} was read as {latest}, in the future"
        yield Doubt(f"{doubt}. If that is wrong, give its format with time_format=.")
    back = steps if np.sign(steps).sum() < -1 else -steps  # the newest may come first
    dateless, jumps = undated(table, wall).all(), np.sum(back > 120 * SECOND)
    # Rows in no order jump back all the time, and summer time ends with a jump of an hour.
    if jumps and (dateless or (jumps <= len(wall) / 5 and back.max() > HOUR)):
        doubt = f"clock goes back on {table.place(back.argmax() + 1)}. If a day starts there, add "
        doubt += "a column of dates, and name it with date_column=. If another site's rows do, "
        doubt += "keep one site with where=. A 12-hour clock needs AM and PM"
        if dateless and wall.max() < 0 and back.max() > 12 * HOUR:
            raise ValueError(f"the {doubt}")
        yield Doubt(f"The {doubt}.")


def no_counts(table: Table, times: Micros) -> None:
    """Refuse interval counts, by a column's name or by each class's coming once at every time."""
    gaps, stepped = np.diff(np.unique(times)), np.mean(times % (60 * SECOND) == 0) > 0.9
    classes, grid = 0, False
    regular = len(gaps) > 1 and gaps.min() == np.median(gaps) >= 20 * SECOND
    if regular and (stepped or not np.any(gaps % (5 * SECOND))):
        tally = pd.Series(times).groupby([times, table.text("class")]).size()
        classes = len(tally.index.unique(1))  # each comes once, or once for each lane
        grid = tally.nunique() == 1 and len(tally) == classes * (len(gaps) + 1)
    for position, name in enumerate(map(plain, table.header)):
        sure = re.fullmatch(COUNT, name) or (grid and classes > 1)
        perhaps = (grid and re.fullmatch(PERHAPS_COUNT, name)) or (name == "total" and stepped)
        other = position in table.columns.values() or re.fullmatch(f"{_PLACE}|{_MEASURE}", name)
        if (sure or perhaps) and not other:
            counts = pd.to_numeric(table.text(position), errors="coerce").astype(float)
            if re.fullmatch(COUNT, name) and np.all(counts == 1):
                return
            several, serial = np.abs(counts - 1) > 0, {*np.diff(np.sort(counts))} == {1}
            if several.any() and not serial and (sure or not np.any(counts % 1 > 0)):
                raise ValueError(
                    f"the log looks like interval counts: {table.header[position]!r} is not 1 on "
                    f"{table.place(several)}. {COUNTS_ADVICE} pass per_vehicle=True"
                )


def one_each(table: Table, times: Micros, chosen: Iterable[str], ids: bool) -> Iterator[str]:
    """Is each row one vehicle, at one place unless `where=` names its column?"""
    settled = [table.columns["class"], *(called(name, table.header)[0] for name in chosen)]
    for position, name in enumerate(table.header):
        if re.fullmatch(_PLACE, plain(name)) and position not in settled:
            values = [*{key(v): v for v in pd.unique(table.text(position)) if v}.values()]
            if len(values) > 1:
                doubt = f"The column {name!r} holds {listing(values)}, which were pooled. Keep one"
                yield Doubt(f"{doubt} with where={{{name!r}: {values[0]!r}}}, or list all to pool.")
        elif ids and re.fullmatch(_VEHICLE, plain(name)):
            if len({*(names := table.text(position))}) in (1, len(names)):
                continue
            since = pd.Series(times).groupby(names, sort=False).diff()
            if np.mean(again := (since < 10 * SECOND) & (names != "")) > 0.01:
                doubt = f"{name!r} repeats within seconds on {table.place(again)}. Keep one row of"
                yield Doubt(f"{doubt} each vehicle with where=, or pass per_vehicle=True.")


def spacing(table: Table, times: Micros, wall: Micros, step: int) -> Iterator[str]:
    """Refuse what a mistyped year leads to, and doubt a long silence or times too coarse."""
    gaps = np.diff(times, append=times[-1])
    ends, slots = gaps.argmax() + np.arange(len(times[:2])), int(gaps.sum() // step) + 1
    too_long = slots > MAX_SLOTS or gaps.max() > MAX_GAP_DAYS * DAY
    shown = stamps_of(wall[ends]).strftime("%Y-%m-%d" if too_long else "%Y-%m-%d %H:%M")
    gap = " to ".join(f"{time} ({table.place(i)})" for time, i in zip(shown, ends, strict=True))
    if too_long:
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
