"""The rows under a log's header, which every later step reads."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
import pandas as pd
from numpy.typing import NDArray

Texts = NDArray[np.object_]
Mask = NDArray[np.bool_]
Notes = list[str]  # any step may add to them, but none reads them


class Doubt(str):
    """A note that deserves a warning."""


@dataclass(frozen=True)
class Table:
    """The rows under a header. The index of `cells` counts them, and is named, as "line"."""

    header: list[str]
    columns: dict[str, int]  # from a role, such as "time", to its position
    cells: pd.DataFrame
    titles: Sequence[list[str]] = ()  # the lines above the header
    long: Sequence[int] = ()  # the lines with more cells than the header has
    short: Sequence[int] = ()

    def text(self, column: str | int) -> Texts:
        """A column, by its role or position, with "" for whatever is missing."""
        cells = self.cells[self.columns[column] if isinstance(column, str) else column]
        plain = pd.api.types.infer_dtype(values := np.asarray(cells), skipna=False) == "string"
        texts = values if plain else map(str, cells.astype(object).to_numpy(na_value=""))
        return np.fromiter(map(str.strip, texts), object, len(cells))

    def take(self, rows: Any) -> "Table":
        """Some of the rows, by position or by a mask."""
        return replace(self, cells=self.cells.iloc[rows])

    def place(self, rows: Any) -> str:
        """Where a row is, or where the first of several is and how many follow."""
        first, *others = self.cells.index[np.atleast_1d(rows)]
        return f"{self.cells.index.name} {first}" + (f" and {len(others):,} more" if others else "")


def each(function: Callable[[Any], object], cells: Texts, dtype: type = object) -> Any:
    """A function of every cell, worked out once for each distinct one."""
    codes, distinct = pd.factorize(cells)
    return np.array([function(cell) for cell in distinct], dtype)[codes]
