"""From a file to a table: unpacked, decoded, and from the right sheet."""

import gzip
import io
import os
import zlib
from pathlib import Path
from typing import Any
from zipfile import BadZipFile, ZipFile

import pandas as pd

from hdmap.road.reader.columns import Named, find_columns
from hdmap.road.reader.table import Notes, Table
from hdmap.road.reader.text import from_text

MAX_BYTES = 2_000_000_000  # a road with 30,000 vehicles a day writes about 0.5 GB in a year
_MARKS = {"\ufeff".encode(f"utf-{n}-{end}"): f"utf-{n}" for n in (32, 16) for end in ("le", "be")}


def load(path: Any, named: Named, encoding: str | None, sheet: str | None, notes: Notes) -> Table:
    """The table in a DataFrame, an open file or the file at a path."""
    if isinstance(path, pd.DataFrame):
        return _from_frame(path, named)
    if isinstance(path, str | os.PathLike):
        _limit(Path(path).expanduser().stat().st_size)
    elif not hasattr(path, "read"):
        raise TypeError(f"path must be a file or a DataFrame, not {type(path).__name__}")
    data = path.read() if hasattr(path, "read") else Path(path).expanduser().read_bytes()
    _limit(len(data))
    try:
        if data[:2] == b"\x1f\x8b":  # seeking measures it, and keeps nothing
            _limit(gzip.GzipFile(fileobj=io.BytesIO(data)).seek(MAX_BYTES + 1))
            data = gzip.decompress(data)
        if data[:4] == b"PK\x03\x04":
            archive = ZipFile(io.BytesIO(data))
            _limit(sum(member.file_size for member in archive.infolist()))
            names = [n for n in archive.namelist() if n[-1] != "/" and "__MACOSX" not in n]
            if "[Content_Types].xml" in names:
                return _from_workbook(io.BytesIO(data), named, sheet, notes)
            if len(names) != 1:
                raise ValueError(f"the archive holds {names[:12]}: pass ZipFile(path).open(name)")
            return load(archive.open(names[0]), named, encoding, sheet, notes)
    except (BadZipFile, EOFError, KeyError, OSError, RuntimeError, SyntaxError, zlib.error) as e:
        raise ValueError(f"the archive or workbook is damaged or locked: {e}") from None
    if sheet is not None:
        raise ValueError("sheet= is for xlsx workbooks, and this file is not one")
    if data[:4] == data[-4:] == b"PAR1":
        try:
            return _from_frame(pd.read_parquet(io.BytesIO(data)), named)
        except ImportError:
            raise ValueError("pandas cannot read Parquet here: pip install pyarrow") from None
    text = data if isinstance(data, str) else _decode(data, encoding, notes)
    # Files that were joined end to end keep a byte-order mark each; DOS ends a file with Ctrl-Z.
    text = text.replace("\ufeff", "").rstrip("\x1a\0")
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise ValueError(f"line {line} is not text: save it as CSV or xlsx, or give its encoding=")
    return from_text(text, named, "line")


def _limit(size: int) -> None:
    if size > MAX_BYTES:
        raise ValueError(f"a log may hold {MAX_BYTES:,} bytes once unpacked: split it into parts")


def _from_frame(frame: pd.DataFrame, named: Named) -> Table:
    header, series = [str(name).strip() for name in frame], [one.array for _, one in frame.items()]
    for level, name in enumerate(frame.index.names):  # the index may hold the time
        if str(name) not in header and (name is not None or frame.index.dtype.kind == "M"):
            series.append(frame.index.get_level_values(level).array)
            header.append("index" if name is None else str(name))
    columns, fault = find_columns(header, named, "the DataFrame")
    timed = [name for name, s in zip(header, series, strict=True) if s.dtype.kind == "M"]
    if "time" not in columns and not named["time"] and len(timed) == 1:  # whatever its name
        columns, fault = find_columns(header, {**named, "time": timed[0] or " "}, "the DataFrame")
    if fault:
        raise ValueError(fault)
    labelled = frame.index.is_unique and frame.index.dtype.kind in "iu"
    cells = pd.DataFrame(dict(enumerate(series)), frame.index if labelled else None)
    cells = cells.dropna(how="all", subset=[*range(frame.shape[1]), columns["time"]])
    return Table(header, columns, cells.rename_axis("row" if labelled else "the row at position"))


def _from_workbook(file: io.BytesIO, named: Named, sheet: str | None, notes: Notes) -> Table:
    book = pd.read_excel(file, None, header=None, dtype=object, na_filter=False, engine="openpyxl")
    tables, fault = {}, f"sheet must be one of {[*book]}, not {sheet!r}"
    for name in sorted(book, key=lambda name: len(book[name])):  # the longest has the last word
        if sheet is None or name.casefold() == sheet.casefold():
            cells = book[name].map(lambda cell: " ".join(str(cell).split()))
            text = cells.assign(end="").to_csv(header=False, index=False)  # a comma on every line
            try:
                tables[name] = from_text(text, named, f"sheet {name!r}, row")
            except ValueError as error:
                fault = str(error)
    timed = [name for name in tables if any(map(str.isdigit, "".join(tables[name].text("time"))))]
    if len(logs := timed or [*tables]) != 1:
        raise ValueError(f"{logs} each hold a log: choose one with sheet=" if logs else fault)
    notes += [f"Of {len(book)} sheets, only {logs[0]!r} was read."] * (len(book) > 1)
    return tables[logs[0]]


def _decode(data: bytes, encoding: str | None, notes: Notes) -> str:
    known = encoding or next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)
    even, odd = data[:400:2].count(0), data[1:400:2].count(0)
    if not known and abs(even - odd) > len(data[:400]) / 4:  # ASCII in UTF-16 is half zeros
        known = "utf-16-be" if even > odd else "utf-16-le"
    try:
        return data.decode(known or "utf-8")
    except (LookupError, UnicodeDecodeError) as error:
        if known:
            raise ValueError(f"{error}: name the file's encoding with encoding=") from None
    notes.append("The file is not UTF-8, and was read as Windows-1252; encoding= changes that.")
    return data.removeprefix("\ufeff".encode()).decode("cp1252", "replace")
