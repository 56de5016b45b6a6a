"""The book's figures. Each function returns a matplotlib figure that also shows in a notebook."""

from importlib import import_module
from pkgutil import iter_modules
from typing import Any

from hdmap.figures.plot import Plot, side_by_side

__all__ = ["Plot", "side_by_side"]


def __getattr__(name: str) -> Any:
    for module in iter_modules(__path__):
        try:
            found = import_module(f"{__name__}.{module.name}")
        except Exception:
            continue
        if name in getattr(found, "__all__", ()):
            return getattr(found, name)
    raise AttributeError(name)
