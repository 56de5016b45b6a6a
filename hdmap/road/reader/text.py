"""From text to a table. csv splits it, as pandas cannot tell a missing cell from an empty one."""

import csv
import io
import re
from contextlib import suppress
from itertools import islice, pairwise

import numpy as np
import pandas as pd

from hdmap.road.reader.columns import Named, find_columns, plain
from hdmap.road.reader.table import Table

MAX_LINES_ABOVE_HEADER = 500


def from_text(text: str, named: Named, unit: str) -> Table:
    """The rows under the header, each made as wide as it is."""
    lines = io.StringIO(text, newline=None).readlines()
    top, mark = _header(lines, named, unit)
    titles = [_first_row([line], mark) for line in lines[:top] if line.strip(",;|\t\n ")]
    above = {*lines[: top + 1]}  # each page of a report may repeat them
    body = [lines[top], *("" if line in above else line for line in lines[top + 1 :])]
    if spaced := " " in mark:
        body, mark = _with_tabs(body, mark), "\t"
    reader = csv.reader([""] * top + body, delimiter=mark, skipinitialspace=True)
    names = [name.strip() for name in next(filter(None, reader))]
    columns, fault = find_columns(names, named, f"{unit} {top + 1}")
    if fault:
        raise ValueError(fault)
    # A quoted cell may span lines, but a stray quote would swallow vehicles unseen.
    swallowed = re.compile(rf"(?s)[^\n]*\n(?=.*[{mark}]).*(\d:\d\d|\d{{9}})").match
    cells, numbers, long, short, width, line = [], [], [], [], len(names), reader.line_num + 1
    try:
        for row in reader:
            if reader.line_num > line and any(map(swallowed, row)):
                raise csv.Error
            if len(row) != width:
                long += [line] * any(map(str.strip, row[width:]))
                short += [line] * any(names[len(row) :])
                row = (row + [""] * width)[:width]
            if any(row):
                numbers.append(line)
                cells += row
            line = reader.line_num + 1
    except csv.Error:
        raise ValueError(f'line {line} opens a quote (") that runs on: close it') from None
    # An extra or a missing cell can move ours only if some other column comes before them.
    ours = {columns[role] for role in ("time", "date", "class") if role in columns}
    long, short = (long, short) if spaced or max(ours) >= len(ours) else ([], [])
    grid = pd.DataFrame(np.fromiter(cells, object).reshape(-1, width), np.array(numbers), dtype="O")
    return Table(names, columns, grid.rename_axis(unit), titles, long, short)


def _header(lines: list[str], named: Named, unit: str) -> tuple[int, str]:
    """The index and separator of the last line to name a time and a class before times start."""
    top, mark, names, time, times, misses = -1, "", "", 0, 0, {(-1, 0): "the file is empty"}
    filled = ((index, line) for index, line in enumerate(lines) if line.strip(",;|\t\n "))
    for index, line in islice(filled, MAX_LINES_ABOVE_HEADER + 3):
        cells = _first_row([line], mark) if mark else []
        timed = len(cells) > max(time, 1) and re.search(r"\d[:h.,]\d|^\d+$|\d{6}", cells[time])
        if (times := times + 1 if timed else 0) == 2:
            break
        # A vehicle or a comment is no rival to a header, nor are mere words to a separated one.
        marks = [one for one in ",;\t|" if one in line] or ([] if mark.strip(" ") else ["  ", " "])
        for one in [] if timed or (mark and re.match(r"#[^,;|\t]", line)) else marks:
            cells = _first_row(lines[index : index + 20], one)
            columns, fault = find_columns(cells, named, f"{unit} {index + 1}")
            if fault:  # the line that comes nearest is the one to report
                misses.setdefault((len(columns.keys() & {"time", "class"}), len({*cells})), fault)
            # Neither a repeat of the header nor the rest of a name on two lines is a new one.
            elif (spelling := "".join(cells).lower()) != names and index > top + names.count("\n"):
                top, mark, names, time = index, one, spelling, columns["time"]
    if not mark:
        raise ValueError(misses[max(misses)])
    return top, mark


def _first_row(lines: list[str], mark: str) -> list[str]:
    if " " in mark:
        return re.split(f"{mark}+", lines[0].strip())
    with suppress(csv.Error):  # under the wrong separator, quotes need not pair up
        return [*map(str.strip, next(csv.reader(lines, delimiter=mark, skipinitialspace=True)))]
    return []


def _with_tabs(lines: list[str], mark: str) -> list[str]:
    """The lines, with tabs at each `mark` if that fits, or else where the columns line up."""
    names, sample = lines[0], lines[1 :: len(lines) // 500 + 1]
    rows = [row for row in sample if re.search(r"\d:\d\d|(^|  )\d", row)] or [names]
    widths = {len(_first_row([row], mark)) for row in [names, *rows]}
    if "  " not in names or (mark == "  " and len(widths) == 1):
        pm = " " if mark == " " and "ampm" not in plain(names) else "\t"  # it goes with its time
        return [re.sub(r"(?i)\t(?=[ap]m\b)", pm, "\t".join(_first_row([x], mark))) for x in lines]
    padded = (row.ljust(len(names))[: len(names)] for row in rows)
    ink = np.mean([[char > " " for char in row] for row in padded], axis=0)  # at each position
    in_time = [space.start() for space in re.finditer(r"(?i) (\d+:\d\d|[ap]m\b)", rows[0])]
    cuts = []
    for left, right in pairwise(re.finditer(r"\S+", names)):
        gap = range(left.end(), right.start())
        at = min(gap, key=lambda i: (ink[i], i in in_time, ink[i + 1]))
        filled = all(max(ink[word.start() : word.end()]) > 0.5 for word in (left, right))
        if ink[at] < 0.5 and (filled or len(gap) > 1):  # or else the two words are one name
            cuts.append(at)

    def cut(line: str) -> list[str]:
        crooked = any(line[at : at + 1].strip() for at in cuts)  # a cell too many marks it
        return [line[i:j].strip() for i, j in pairwise([0, *cuts, len(line)])] + ["?"] * crooked

    return ["\t".join(cut(line.replace('"', " "))) if line.strip("-= \n") else "" for line in lines]
