"""The thresholds against one parameter: the paper's Figs. 4, 5 and 7."""

from typing import Literal

import numpy as np

from hdmap.core import checks
from hdmap.core.display import COLOURS, text
from hdmap.core.model import Model
from hdmap.core.sensitivity import MEANINGS, TINTS, segments
from hdmap.figures.plot import INK, Plot, legend, new_plot

_POINTS = 201
_DASHES: dict[str, Literal[":", "--", "-"]] = {"L": ":", "H": "--", "B": "-"}


def threshold_sweep(
    parameter: str, low: float, high: float, *, title: str = "", **fixed: float
) -> Plot:
    """The optimal thresholds as one parameter moves, with the structures shaded.

    Args:
        parameter: A keyword of :meth:`hdmap.Model.two_types`, such as "c_L".
        low: Its first value.
        high: Its last value.
        title: Words to put before the caption.
        fixed: Other parameters, where they differ from the paper's defaults.
    """
    checks.one_of("parameter", parameter, tuple(MEANINGS))
    if parameter in fixed:
        raise ValueError(f"{parameter} cannot be both swept and fixed")
    for end in (low, high):
        Model.two_types(**fixed, **{parameter: end})
    if low >= high:
        raise ValueError(f"low must be below high, but they are {low} and {high}")
    log = parameter == "beta" and low > 0
    grid = (np.geomspace if log else np.linspace)(low, high, _POINTS)
    parts = segments(parameter, grid.tolist(), fixed)

    symbol = "β" if parameter == "beta" else parameter
    order = ", then ".join(part.structure for part in parts)
    moves = " ".join(
        f"In {part.structure}, "
        + ", ".join(f"{a} goes from {text(y[0])} to {text(y[-1])}" for a, y in part.ages.items())
        + "."
        for part in parts
    )
    plot, axes = new_plot(
        f"{title} The thresholds as {symbol} rises: {order}.".strip(),
        f"Thresholds against {MEANINGS[parameter]} from {low:g} to {high:g}. {moves}",
        f"{MEANINGS[parameter]} ${symbol}$",
        "threshold age",
    )
    axes.set(xscale="log" if log else "linear", xlim=(low, high))
    for part in parts:
        first, last = part.values[0], part.values[-1]
        axes.axvspan(first, last, color=TINTS[part.structure], alpha=0.14, lw=0)
        left, right = np.interp([first, last], grid, np.linspace(0, 1, _POINTS))
        fits = right - left > 0.026 * len(part.structure)
        axes.text(
            (left + right) / 2,
            0.98,
            part.structure,
            color=INK,
            ha="center",
            va="top",
            rotation=0 if fits else 90,
            transform=axes.transAxes,
        )
        for letter, ages in part.ages.items():
            axes.plot(part.values, ages, color=COLOURS[letter], ls=_DASHES[letter], lw=2)
    for letter in _DASHES:
        if any(letter in part.ages for part in parts):
            axes.plot(
                [], color=COLOURS[letter], ls=_DASHES[letter], lw=2, label=rf"$\delta_{letter}$"
            )
    axes.set_ylim(0, 1.14 * axes.get_ylim()[1])
    legend(axes, 3)
    return plot
