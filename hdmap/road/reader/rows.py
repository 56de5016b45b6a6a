"""The table under a log's header. csv splits text, as pandas would not tell a row's line."""

import csv
import io
import re
from collections.abc import Callable, Sequence
from contextlib import suppress
from dataclasses import dataclass, replace
from itertools import islice, pairwise, takewhile
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

from hdmap.road.reader.columns import Named, find_columns

MAX_LINES_ABOVE_HEADER = 500
FEW_ROWS = 3  # passing over more is a warning
# How many times follow it (0 to 2, negated), its line, its names, and the text and its separator.
Header = tuple[int, int, list[str], list[str], str]
Texts = NDArray[np.object_]
Mask = NDArray[np.bool_]


class Doubt(str):
    """A note that deserves a warning."""


@dataclass(frozen=True)
class Rows:
    """The rows under a header. The index of `cells` counts them in `unit`, such as "line"."""

    header: Sequence[str]
    columns: dict[str, int]
    unit: str
    cells: pd.DataFrame
    titles: Sequence[list[str]] = ()  # the lines above the header
    long: Sequence[int] = ()  # the lines with more cells than the header has
    short: Sequence[int] = ()

    def text(self, column: str | int) -> Texts:
        """A column, by its role or position, with "" for whatever is missing."""
        cells = self.cells[self.columns[column] if isinstance(column, str) else column]
        plain = cells.dtype == object and pd.api.types.infer_dtype(cells, skipna=False) == "string"
        texts = cells.to_numpy() if plain else map(str, cells.astype(object).to_numpy(na_value=""))
        return np.fromiter(map(str.strip, texts), object, len(cells))

    def take(self, rows: Any) -> "Rows":
        """Some of the rows, by position or by a mask."""
        return replace(self, cells=self.cells.iloc[rows])

    def place(self, rows: Any) -> str:
        """Where a row is, or where the first of several is and how many follow."""
        first, *others = self.cells.index[np.atleast_1d(rows)]
        return f"{self.unit} {first}" + (f" and {len(others):,} more" if others else "")


def each(function: Callable[[Any], object], cells: Texts, dtype: type = object) -> Any:
    """A function of every cell, worked out once for each distinct one."""
    codes, distinct = pd.factorize(cells)
    return np.array([function(cell) for cell in distinct], dtype)[codes]


def _from_frame(frame: pd.DataFrame, named: Named) -> Rows:
    """The rows of a DataFrame, whose index may hold the time."""
    series = [frame.iloc[:, i].array for i in range(frame.shape[1])]
    header = [str(name).strip() for name in frame.columns]
    for level, name in enumerate(frame.index.names):
        if str(name) not in header and (name is not None or frame.index.dtype.kind == "M"):
            series.append(frame.index.get_level_values(level).array)
            header.append("index" if name is None else str(name))
    columns, fault = find_columns(header, named, "the DataFrame")
    timed = [name for name, s in zip(header, series, strict=True) if s.dtype.kind == "M"]
    if "time" not in columns and not named["time"] and len(timed) == 1:  # whatever its name
        columns, fault = find_columns(header, {**named, "time": timed[0]}, "the DataFrame")
    if fault:
        raise ValueError(fault)
    labelled = frame.index.is_unique and frame.index.dtype.kind in "iu"
    cells = pd.DataFrame(dict(enumerate(series)), frame.index if labelled else None)
    return Rows(header, columns, "row" if labelled else "the row at position", cells)


def find_rows(texts: dict[str, str] | pd.DataFrame, named: Named, notes: list[str]) -> Rows:
    """The rows under the first line that names a time and a class, and has times under it."""
    if isinstance(texts, pd.DataFrame):
        return _from_frame(texts, named)
    misses = [(-1, 0, "the file is empty")]

    def headers(data: list[str], mark: str, unit: str) -> list[Header]:
        line, names, time, times = 0, [""], 0, 0
        reader = csv.reader(data, delimiter=mark, skipinitialspace=True)
        with suppress(csv.Error):  # under the wrong separator, quotes need not pair up
            stripped = ([cell.strip() for cell in row] for row in reader)
            for cells in islice(filter(any, stripped), MAX_LINES_ABOVE_HEADER + 3):
                columns, fault = find_columns(cells, named, f"{unit} {reader.line_num}")
                misses.append((len(columns.keys() & {"time", "class"}), len({*cells}), fault))
                if not fault and "".join(cells).lower() != "".join(names).lower():
                    line, names, time, times = reader.line_num, cells, columns["time"], 0
                elif line and max(time, 1) < len(cells) <= len(names) + 1:
                    times += bool(re.search(r"\d[:h.,]\d|^\d+$|\d{6}", cells[time]))
                if times == 2:
                    break
        return [(-times, line, names, data, mark)] if line else []

    found: dict[str, Header] = {}
    for unit, text in texts.items():
        lines, marks = [*io.StringIO(text, newline=None)], [m for m in ",;\t|" if m in text] or ","
        tries = [header for mark in marks for header in headers(lines, mark, unit)]
        separated = any(one[0] for one in tries)
        for i, line in enumerate([] if separated else lines[: 2 * MAX_LINES_ABOVE_HEADER]):
            wordy = re.fullmatch(r"\s*[^\s\d]([^,;|:\t]|:(?!\d))+", line)
            if wordy and headers(_align([""] * i + lines[i : i + 20], i), "\t", unit):
                tries += [h for h in headers(_align(lines, i), "\t", unit) if h[1] == i + 1]
        found |= {unit: min(tries)} if tries else {}
    if not found:
        raise ValueError(max((miss for miss in misses if miss[2]), key=lambda m: m[:2])[2])
    unit, *others = [unit for unit in found if found[unit][0]] or found
    if others:
        sheets = " and ".join([unit, *others]).replace(", row", "")
        raise ValueError(f"{sheets} each hold a log: choose one with sheet=")
    if len(texts) > 1:
        notes.append(f"Of {len(texts)} sheets, only {unit.removesuffix(', row')} was read.")
    return _collect(found[unit], named, unit, notes)


def _collect(header: Header, named: Named, unit: str, notes: list[str]) -> Rows:
    _, last, names, data, mark = header
    reader, width = csv.reader(data, delimiter=mark, skipinitialspace=True), len(names)
    titles = [row for row in takewhile(lambda _: reader.line_num < last, reader) if any(row)]
    if titles:
        lost = sum(bool(re.match(r"\s*\d.*\d:\d\d", " ".join(row))) for row in titles) > FEW_ROWS
        notes.append((Doubt if lost else str)(f"What stands above {unit} {last} was not read."))
    swallowed = re.compile(rf"(?s)^[^\n]*\n(?=.*[{mark}]).*(\d:\d\d|\d{{9}})")
    cells, lines, long, short = [], [], [], []
    try:
        for row in reader:
            # A quoted cell may span lines, but a stray quote would swallow vehicles unseen.
            if reader.line_num > last + 1 and any(map(swallowed.search, row)):
                raise csv.Error
            line, last = last + 1, reader.line_num
            if len(row) != width or not row[0]:
                if not "".join(row).strip():
                    continue
                long += [line] * any(map(str.strip, row[width:]))
                short += [line] * any(names[len(row) :])
                row = (row + [""] * width)[:width]
            lines.append(line)
            cells += row
    except csv.Error:
        raise ValueError(f'line {last + 1} opens a quote (") that runs on: close it') from None
    table = pd.DataFrame(np.fromiter(cells, object).reshape(-1, width), np.array(lines), dtype="O")
    return Rows(names, find_columns(names, named, unit)[0], unit, table, titles, long, short)


def _align(lines: list[str], header: int) -> list[str]:
    """The text, with tabs between the columns that line up under `lines[header]`."""
    names, *_ = body = [line.rstrip("\n") for line in lines[header:]]
    rows = [row for row in body[1:] if re.search(r"\d:\d\d", row)]
    rows = rows or [row for row in body[1:] if row.lstrip()[:1].isdigit()] or [""]
    rows = [row for row in rows if abs(row.find(":") - rows[0].find(":")) < 4]  # not a footer
    rows = [row for row in rows if row[:1].isalpha() == rows[0][:1].isalpha()]
    codes = np.array([row.encode("ascii", "replace") for row in rows], f"S{len(names)}").view("u1")
    ink = np.mean(codes.reshape(len(rows), -1) > ord(" "), axis=0)  # for each position in a line
    in_time = [space.start() for space in re.finditer(r" (\d+:\d\d|[APap][Mm]\b)", rows[0])]
    cuts = []
    for left, right in pairwise(re.finditer(r"\S+", names)):
        at = min(range(left.end(), right.start()), key=lambda i: (ink[i], i in in_time, ink[i + 1]))
        filled = all(ink[word.start() : word.end()].any() for word in (left, right))
        if ink[at] < 0.1 and (filled or right.start() - left.end() > 1):  # or else it is one name
            cuts.append(at)

    def cut(line: str) -> list[str]:
        # A line that is out of step gets a cell too many, so that it is not trusted.
        crooked = any(line[i : i + 1].strip() for i in cuts)
        return [line[i:j] for i, j in pairwise([0, *cuts, len(line)])] + [line] * crooked

    body = ["\t".join(cut(line) if "  " in names else line.split()) for line in body]
    return [line.replace('"', "") for line in lines[:header] + body]
