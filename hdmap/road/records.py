"""The cells that matter in each row of a log, found under its header."""

import re
from collections.abc import Iterator, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from itertools import islice
from sys import intern

import pandas as pd

from hdmap.road.columns import Columns, NotAHeaderError, find_columns, plain
from hdmap.road.files import Layout, Row

MAX_LINES_ABOVE_HEADER = 500

# How a comment, a rule or a footer starts. A row with a readable time is a vehicle all the same.
_REMARK = re.compile(
    r"[#©*=_]|--|//|\(?\d[\d,]* (rows|records|vehicles)|(grand total|(sub)?totals?|sum|count|end"
    r"|average|mean|generated|printed|exported|created|report|source|notes?|page|copyright)\b",
    re.I,
)


@dataclass
class Records:
    """One entry for each row under the header. `unit` is what `lines` counts, for messages.

    `remarks` and `overlong` hold indices: of rows that may be no vehicle, and of rows whose cells
    may have moved into the wrong columns.
    """

    header: Sequence[str]
    columns: Columns
    unit: str
    lines: list[object] = field(default_factory=list)
    cells: dict[int, list[str]] = field(default_factory=dict)
    stamps: pd.DatetimeIndex | None = None  # the times, where pandas has parsed them already
    remarks: list[int] = field(default_factory=list)
    overlong: list[int] = field(default_factory=list)
    notes: list[str] = field(default_factory=list)
    doubts: list[str] = field(default_factory=list)  # notes that deserve a warning

    def where(self, index: int) -> str:
        """Where a row is, as the reader would look for it."""
        return f"{self.unit} {self.lines[index]}"

    def some(self, indices: Sequence[int]) -> str:
        """Where the first of these rows is, and how many follow."""
        more = f" and {len(indices) - 1:,} more" if len(indices) > 1 else ""
        return self.where(indices[0]) + more


def _used(columns: Columns) -> list[int]:
    positions = (columns.time, columns.kind, columns.date, columns.meridiem, columns.count)
    return [position for position in positions if position is not None]


def from_frame(frame: pd.DataFrame, named: dict[str, str | None]) -> Records:
    """The records of a DataFrame, whose index may hold the time."""
    series = [frame.iloc[:, i] for i in range(frame.shape[1])]
    header = [str(name) for name in frame.columns]
    for level, name in enumerate(frame.index.names):
        if name is not None and str(name) not in header:
            series.append(pd.Series(frame.index.get_level_values(level)))
            header.append(str(name))
    try:
        columns = find_columns(header, named, "the DataFrame")
    except NotAHeaderError:  # whatever its name, a lone column of datetimes is the time
        if frame.index.name is None and isinstance(frame.index, pd.DatetimeIndex):
            series.append(pd.Series(frame.index))
            header.append("index")
        timed = [name for name, s in zip(header, series, strict=True) if s.dtype.kind == "M"]
        if named["time"] or len(timed) != 1:
            raise
        columns = find_columns(header, {**named, "time": timed[0]}, "the DataFrame")
    labelled = frame.index.is_unique and frame.index.dtype.kind in "iu"
    records = Records(header, columns, "row" if labelled else "the row at position")
    records.lines = list(frame.index if labelled else range(len(frame)))
    for position in _used(columns):
        values = series[position]
        if position == columns.time and values.dtype.kind == "M" and columns.date is None:
            records.stamps = pd.DatetimeIndex(values)
            records.cells[position] = [""] * len(frame)
        else:
            pairs = zip(values.tolist(), values.isna().tolist(), strict=True)
            records.cells[position] = ["" if gap else str(value).strip() for value, gap in pairs]
    blank = frame.isna().all(axis=1).tolist()
    records.remarks = [index for index, empty in enumerate(blank) if empty]
    return records


def from_file(layouts: list[Layout], named: dict[str, str | None]) -> Records:
    """The records under the first row that names both a time and a class."""
    found: list[tuple[Layout, Row, Columns]] = []
    misses: list[tuple[int, int, NotAHeaderError]] = []
    for layout in layouts:
        for line, cells in _head(layout):
            try:
                columns = find_columns(cells, named, f"{_unit(layout)} {line}")
            except NotAHeaderError as miss:
                misses.append((miss.found, sum(bool(cell.strip()) for cell in cells), miss))
            else:
                found.append((layout, (line, cells), columns))
                break
    if not found and not misses:
        raise ValueError("the file is empty")
    if not found:
        near, _, nearest = max(misses, key=lambda miss: miss[:2])
        advice = "" if near else ", or add a header such as 'time,class' if there is none"
        raise ValueError(f"{nearest}{advice}")
    if len(found) > 1 and found[0][0].sheet is not None:
        sheets = ", ".join(repr(layout.sheet) for layout, _, _ in found)
        raise ValueError(f"the sheets {sheets} each hold a log: choose one with sheet=")
    layout, header, columns = min(found, key=lambda each: each[1][0])
    records = _collect(layout, header, columns)
    if layout.sheet is not None and len(layouts) > 1:
        records.notes.append(f"Of {len(layouts)} sheets, only {layout.sheet!r} was read.")
    return records


def _unit(layout: Layout) -> str:
    return "line" if layout.sheet is None else f"sheet {layout.sheet!r}, row"


def _head(layout: Layout) -> Iterator[Row]:
    with suppress(ValueError):  # under the wrong separator, quotes need not pair up
        rows = (row for row in layout.rows() if "".join(row[1]).strip())
        yield from islice(rows, MAX_LINES_ABOVE_HEADER + 1)


def _collect(layout: Layout, header_row: Row, columns: Columns) -> Records:
    header_line, header = header_row
    records = Records(header, columns, _unit(layout))
    records.cells = {position: [] for position in _used(columns)}
    width = len(header)
    named_width = max(i for i, cell in enumerate(header) if cell.strip()) + 1
    # An extra or a missing cell can move ours only if some other column comes before them.
    movable = max(records.cells) >= len(records.cells)
    heading = header[columns.kind].strip().casefold()
    above: set[str] = set()
    repeats, short = [], []
    for line, cells in layout.rows():
        opening = next(filter(None, map(str.strip, cells)), "")
        if not opening or line == header_line:
            continue
        if line < header_line:
            above.add(opening)
            continue
        if len(cells) < named_width:
            short.append(len(records.lines))
            cells += [""] * (named_width - len(cells))
        if cells[columns.kind].strip().casefold() == heading and all(
            plain(cells[i]) == plain(header[i]) for i in records.cells
        ):
            repeats.append(line)
            continue
        if opening in above or _REMARK.match(opening):
            records.remarks.append(len(records.lines))
        if movable and len(cells) > width and "".join(cells[width:]).strip():
            records.overlong.append(len(records.lines))
        records.lines.append(line)
        for position, column in records.cells.items():
            cell = cells[position].strip()
            column.append(cell if position == columns.time else intern(cell))
    if above:
        records.notes.append(
            f"The header is {records.unit} {header_line}; what is above is unread."
        )
    if repeats:
        more = f" and {len(repeats) - 1:,} more" if len(repeats) > 1 else ""
        records.notes.append(f"The header is repeated on {records.unit} {repeats[0]}{more}.")
    if movable and (short := sorted(set(short) - set(records.remarks))):
        records.doubts.append(
            f"Some rows have fewer cells than the header ({records.some(short)}). "
            "The last cells were taken to be the missing ones."
        )
    return records
