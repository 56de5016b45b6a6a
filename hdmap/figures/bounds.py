"""The bounds on the thresholds: how loose they are, and which actions they leave open."""

import math

import numpy as np
from matplotlib.axes import Axes

from hdmap.core.display import COLOURS, text
from hdmap.core.model import Model
from hdmap.core.theory import bounds, thresholds
from hdmap.figures.painter import Drawn, legend, new_plot, styled
from hdmap.pictures.chart import INK


def _listed(ages: dict[str, float]) -> str:
    return ", ".join(f"{letter} {text(age)}" for letter, age in ages.items())


@styled
def looseness(model: Model, *, ax: Axes | None = None) -> Drawn:
    """A two-type model's thresholds and their bounds, as β runs from 1e-8 to 1."""
    letters = tuple(bounds(model))
    betas = np.geomspace(1e-8, 1, 65).tolist()
    models = [Model(beta, model.vehicles) for beta in betas]
    exact, limits = [thresholds(m) for m in models], [bounds(m) for m in models]
    plot, axes = new_plot(
        "Each threshold and its bound. On these axes a constant gap is a constant ratio.",
        f"Thresholds and bounds against β, on logarithmic axes. At β = 1e-8 the thresholds are "
        f"{_listed(exact[0])}, and the bounds are {_listed(limits[0])}.",
        "weight on freshness β",
        "age",
        height=3.4,
        ax=ax,
    )
    axes.set(xscale="log", yscale="log", xlim=(betas[0], 1))
    for index, letter in enumerate(letters):
        for rows, is_bound in ((exact, False), (limits, True)):
            axes.plot(
                betas,
                [float(row[letter]) for row in rows],
                "os^"[index] + ("--" if is_bound else "-"),
                color=COLOURS[letter],
                label=rf"bound $\hat\delta_{letter}$" if is_bound else rf"$\delta_{letter}$",
                lw=1 if is_bound else 1.8,
                fillstyle="none" if is_bound else "full",
                markersize=4.5,
                markevery=(2 + 4 * index, 12),  # staggered, as two curves can lie close together
            )
    legend(axes)
    return plot


@styled
def feasible_sets(model: Model, *, ax: Axes | None = None) -> Drawn:
    """The ages at which the bounds leave each action open, and those at which it is optimal."""
    limits, exact = bounds(model), thresholds(model)
    letters = ["N", *limits]
    oldest = 1.2 * max(age for age in (1, *limits.values()) if age < math.inf) + 2
    plot, axes = new_plot(
        "The reduced feasible set at an age is the set of bars above it.",
        f"One bar for each action, ending at the next action's bound. The bounds are "
        f"{_listed(limits)}, and the thresholds are {_listed(exact)}.",
        "age δ",
        "action",
        height=2.5,
        ax=ax,
    )
    starts, open_until = [1, *exact.values(), math.inf], [*limits.values(), math.inf]
    for row, (letter, until) in enumerate(zip(letters, open_until, strict=True)):
        start, end = min(starts[row], oldest), min(starts[row + 1], oldest)
        axes.barh(row, min(until, oldest) - 1, 0.62, 1, color=COLOURS[letter], alpha=0.3)
        axes.barh(row, end - start, 0.62, start, color=COLOURS[letter])
        if until < oldest:
            axes.text(until, row, f" {text(until)}", color=INK, va="center")
    axes.fill([], [], color=COLOURS["N"], alpha=0.3, lw=0, label="left open")
    axes.fill([], [], color=COLOURS["N"], lw=0, label="optimal")
    axes.set_yticks(range(len(letters)), letters)
    axes.set(xlim=(1, oldest), ylim=(len(letters) - 0.5, -0.5))
    axes.locator_params(axis="x", integer=True, nbins=6)
    legend(axes)
    return plot
