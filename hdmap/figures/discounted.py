"""What happens to the discounted problem as ρ → 1."""

import numpy as np
from matplotlib.axes import Axes
from matplotlib.ticker import NullLocator

from hdmap.core.display import COLOURS, SERIES
from hdmap.core.model import Model
from hdmap.core.solver import solve, stake
from hdmap.core.theory import low_and_high, structure
from hdmap.figures.painter import Drawn, legend, new_plot, styled
from hdmap.numerical.discounted import solve_discounted
from hdmap.pictures.chart import INK

_DISCOUNTS = (0.8, 0.9, 0.99)
_DASHES = ("-", "-.", ":")


@styled
def discounted_values(model: Model, *, ax: Axes | None = None) -> Drawn:
    """The relative values V(δ) − V(1) at three discount factors, and their limit as ρ → 1."""
    oldest = max(10, 2 * solve(model).policy.steps[:2][-1][0])
    ages = np.unique(np.linspace(1, oldest, 70).round()).astype(int).tolist()
    plot, axes = new_plot(
        "Relative values at three discount factors, and those of the average-cost problem.",
        "Relative value against age, with one curve for each discount factor and one for the "
        "average cost.",
        "age δ",
        "relative value h(δ)",
        ax=ax,
    )
    for rho, colour, dashes in zip(_DISCOUNTS, SERIES, _DASHES, strict=False):
        value = solve_discounted(model, rho).value
        relative = [value(age) - value(1) for age in ages]
        axes.plot(ages, relative, color=colour, linestyle=dashes, label=f"ρ = {rho}")
    limit = [stake(model, age - 1) - model.beta * (age - 1) ** 2 for age in ages[1:]]
    axes.plot(ages, [0, *limit], color=INK, linestyle="--", linewidth=1, label="average cost")
    legend(axes)
    return plot


@styled
def discounted_thresholds(model: Model, *, ax: Axes | None = None) -> Drawn:
    """The thresholds of a two-type model against ρ, with the average-cost ones as dashed lines."""
    low, high = low_and_high(model)
    order = structure(model).order
    horizons = np.logspace(0, 4, 25)
    policies = [solve_discounted(model, 1 - 1 / horizon).policy for horizon in horizons]
    policies.append(solve(model).policy)
    first_ages = [
        {"NLHB"[(low in names) + 2 * (high in names)]: age for age, names in policy.steps}
        for policy in policies
    ]
    plot, axes = new_plot(
        "The first age at which each action is taken under discounting. "
        "Dashed lines mark the thresholds for the average cost.",
        "Discounted thresholds against the discount factor, each approaching a dashed line.",
        "discount factor ρ",
        "threshold (age)",
        ax=ax,
    )
    for letter, marker in zip(order, "os^", strict=False):
        *ages, limit = [first.get(letter, np.nan) for first in first_ages]
        colour = COLOURS[letter]
        axes.plot(horizons, ages, color=colour, marker=marker, markersize=3.5, label=letter)
        axes.axhline(limit, color=colour, linestyle="--", linewidth=0.9)
    axes.set_xscale("log")
    axes.set_xticks([1, 10, 100, 1000, 10000], ["0", "0.9", "0.99", "0.999", "0.9999"])
    axes.xaxis.set_minor_locator(NullLocator())
    axes.set_ylim(bottom=0)
    legend(axes)
    return plot
