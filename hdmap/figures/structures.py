"""Figures of Theorem 1, and of how its thresholds move."""

import numpy as np
from matplotlib.axes import Axes

from hdmap.core import checks
from hdmap.core.model import Model
from hdmap.figures.painter import Drawn, paint
from hdmap.pictures import structures, sweep


def hull(model: Model, *, age: int | None = None, title: str = "", ax: Axes | None = None) -> Drawn:
    """Actions as points (success probability, payment), and their lower convex hull.

    Args:
        model: The model. Beyond eight types, only the actions on the hull are drawn. A fleet that
            is nearly sure to succeed gets a logarithmic axis, unless `age` is given.
        age: Adds the line whose slope is the stake at this age. It touches the optimal action.
        title: Replaces the opening words of the caption.
    """
    return paint(structures.hull(model, age, title=title), ax=ax)


def stakes(model: Model, *, ax: Axes | None = None) -> Drawn:
    """The stake against age. The policy switches where it crosses a slope of the hull."""
    return paint(structures.stakes(checks.instance("model", model, Model)), ax=ax)


def structure_map(Q_H: float = 0.49, eta_H: float = 5.71, *, ax: Axes | None = None) -> Drawn:
    """The structure for every L, given H (the paper's Fig. 3, whose values are the defaults).

    Args:
        Q_H: H's success probability, from 0.05 to 0.95.
        eta_H: H's payment per update, from 1e-6 to 1e6.
    """
    Q_H, eta_H = checks.number("Q_H", Q_H, 0.05, 0.95), checks.number("eta_H", eta_H, 1e-6, 1e6)
    return paint(structures.structure_map(Q_H, eta_H), ax=ax)


def threshold_sweep(
    parameter: str,
    low: float,
    high: float,
    *,
    title: str = "",
    ax: Axes | None = None,
    **fixed: float,
) -> Drawn:
    """The optimal thresholds as one parameter moves, with the structures shaded.

    Args:
        parameter: A keyword of :meth:`hdmap.Model.two_types`, such as "c_L".
        low: Its first value.
        high: Its last value.
        title: Words to put before the caption.
        fixed: Other parameters, where they differ from the paper's defaults.
    """
    checks.one_of("parameter", parameter, tuple(sweep.MEANINGS))
    if parameter in fixed:
        raise ValueError(f"{parameter} cannot be both swept and fixed")
    for end in (low, high):
        Model.two_types(**fixed, **{parameter: end})
    if low >= high:
        raise ValueError(f"low must be below high, but they are {low} and {high}")
    grid = (np.geomspace if parameter == "beta" and low > 0 else np.linspace)(low, high, 201)
    chart = sweep.threshold_sweep(parameter, grid.tolist(), fixed)
    chart.caption = f"{title} {chart.caption}".strip()
    return paint(chart, ax=ax)
