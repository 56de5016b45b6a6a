"""From a file to text, unpacked and decoded."""

import gzip
import io
import os
import zlib
from pathlib import Path
from typing import Any
from zipfile import BadZipFile, ZipFile

import pandas as pd

MAX_BYTES = 2_000_000_000  # a road with 30,000 vehicles a day writes about 0.5 GB in a year
_MARKS = {"\ufeff".encode(f"utf-{n}-{end}"): f"utf-{n}" for n in (32, 16) for end in ("le", "be")}


def load(path: Any, encoding: str | None, sheet: str | None, notes: list[str]) -> Any:
    """A Parquet table, or the text of the file or of each sheet, under what it calls a line."""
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
                return _sheets(data, sheet)
            if len(names) != 1:
                raise ValueError(f"the archive holds {names[:12]}: pass ZipFile(path).open(name)")
            return load(archive.open(names[0]), encoding, sheet, notes)
    except (BadZipFile, EOFError, KeyError, OSError, RuntimeError, SyntaxError, zlib.error) as e:
        raise ValueError(f"the archive or workbook is damaged or locked: {e}") from None
    if sheet is not None:
        raise ValueError("sheet= is for xlsx workbooks, and this file is not one")
    if data[:4] == data[-4:] == b"PAR1":
        try:
            return pd.read_parquet(io.BytesIO(data))
        except ImportError:
            raise ValueError("pandas cannot read Parquet here: pip install pyarrow") from None
    text = data if isinstance(data, str) else _decode(data, encoding, notes)
    # Files that were joined end to end keep a byte-order mark each; DOS ends a file with Ctrl-Z.
    text = text.replace("\ufeff", "").rstrip("\x1a\0")
    if "\0" in text:
        line = text.count("\n", 0, text.index("\0")) + 1
        raise ValueError(
            f"line {line} is not text. Unpack any archive but a .gz or .zip, save an old .xls as "
            ".xlsx, or name the file's encoding with encoding="
        )
    return {"line": text}


def _limit(size: int) -> None:
    if size > MAX_BYTES:
        raise ValueError(f"a log may hold {MAX_BYTES:,} bytes once unpacked: split it into parts")


def _sheets(data: bytes, sheet: str | None) -> dict[str, str]:
    book = pd.read_excel(io.BytesIO(data), None, header=None, dtype=object, na_filter=False)
    names = [name for name in book if sheet is None or name.casefold() == sheet.casefold()]
    if not names:
        raise ValueError(f"sheet must be one of {[*book]}, not {sheet!r}")
    cells = {name: book[name].map(lambda cell: " ".join(str(cell).split())) for name in names}
    return {f"sheet {n!r}, row": c.to_csv(header=False, index=False) for n, c in cells.items()}


def _decode(data: bytes, encoding: str | None, notes: list[str]) -> str:
    known = encoding or next((name for mark, name in _MARKS.items() if data.startswith(mark)), None)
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
            raise ValueError(f"line {line} is not valid {known}: correct encoding=") from None
    notes.append("The file is not UTF-8, and was read as Windows-1252; encoding= changes that.")
    return data.removeprefix("\ufeff".encode()).decode("cp1252", "replace")
