"""From a text file or a workbook to rows of text, each with its line number."""

import codecs
import csv
import io
import re
from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from zipfile import BadZipFile

import pandas as pd

Row = tuple[int, list[str]]

_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
)
_TIME_LIKE = re.compile(r"\d:\d\d|\d{9}")


@dataclass(frozen=True)
class Layout:
    """One way to cut a file into cells: a separator, or a sheet. `rows` starts afresh each time."""

    rows: Callable[[], Iterator[Row]]
    sheet: str | None = None


def layouts(
    data: bytes | str, encoding: str | None, sheet: str | None, notes: list[str]
) -> list[Layout]:
    """The layouts among which the header is to be found."""
    if isinstance(data, bytes) and data.startswith(b"PK\x03\x04"):
        return _sheets(data, sheet)
    if sheet is not None:
        raise ValueError("sheet= is for xlsx workbooks, and this file is not one")
    text = data if isinstance(data, str) else _decode(data, encoding, notes)
    # Files that were joined end to end keep a byte-order mark each; DOS ends a file with Ctrl-Z.
    clean = text.replace("\ufeff", "").rstrip("\x1a\0")
    if "\0" in clean:
        line = clean.count("\n", 0, clean.index("\0")) + 1
        raise ValueError(
            f"line {line} is not text. A log is a CSV file or an xlsx workbook: unpack an archive, "
            "save an old .xls as .xlsx, or name the file's encoding with encoding="
        )
    return [Layout(partial(_split, clean.encode(), separator)) for separator in ",;\t|"]


def _decode(data: bytes, encoding: str | None, notes: list[str]) -> str:
    known = encoding or next((name for mark, name in _MARKS if data.startswith(mark)), None)
    even, odd = data[:400:2].count(0), data[1:400:2].count(0)
    if not known and abs(even - odd) > len(data[:400]) / 4:  # ASCII in UTF-16 is half zeros
        known = "utf-16-be" if even > odd else "utf-16-le"
    try:
        return data.decode(known or "utf-8")
    except LookupError:
        raise ValueError(f"encoding must be a name such as 'cp1250', not {encoding!r}") from None
    except UnicodeDecodeError as error:
        if known:
            line = data[: error.start].decode(known, "replace").count("\n") + 1
            raise ValueError(
                f"line {line} is not valid {known}: name the file's encoding with encoding="
            ) from None
    notes.append("The file is not UTF-8, and was read as Windows-1252; encoding= changes that.")
    return data.removeprefix(codecs.BOM_UTF8).decode("cp1252", "replace")


def _split(data: bytes, separator: str) -> Iterator[Row]:
    lines = io.TextIOWrapper(io.BytesIO(data), encoding="utf-8", newline=None)
    reader = csv.reader(lines, delimiter=separator, skipinitialspace=True)
    line = 1
    try:
        for cells in reader:
            # A quoted cell may span lines, but a stray quote would swallow vehicles unseen.
            if reader.line_num > line and any(
                separator in rest and _TIME_LIKE.search(rest)
                for rest in (cell.partition("\n")[2] for cell in cells)
            ):
                raise csv.Error
            yield line, cells
            line = reader.line_num + 1
    except csv.Error:
        raise ValueError(
            f'line {line} opens a quote (") that runs on into later rows, or is far too long'
        ) from None


def _sheets(data: bytes, sheet: str | None) -> list[Layout]:
    try:
        book = pd.ExcelFile(io.BytesIO(data), engine="openpyxl")
    except (BadZipFile, KeyError, OSError):
        raise ValueError(
            "the file is a zip archive but not an xlsx workbook: unpack it, or save it as xlsx"
        ) from None
    with book:
        names = [str(name) for name in book.sheet_names]
        wanted = [n for n in names if sheet is None or n.casefold() == sheet.casefold()]
        if not wanted:
            raise ValueError(f"sheet must be one of {', '.join(map(repr, names))}, not {sheet!r}")
        frames = pd.read_excel(book, wanted, header=None, dtype=object, na_filter=False)
    return [Layout(partial(_cells, frame), name) for name, frame in frames.items()]


def _cells(frame: pd.DataFrame) -> Iterator[Row]:
    for line, row in enumerate(frame.itertuples(index=False, name=None), 1):
        yield line, [str(cell) for cell in row]
