"""What the optimal policy costs: against the baselines, and as freshness against payment."""

from dataclasses import replace

import numpy as np
from matplotlib.axes import Axes

from hdmap.core import checks
from hdmap.core.baselines import READINGS, dynamic_pricing, zero_wait
from hdmap.core.cycle import average_cost, performance
from hdmap.core.display import SERIES, text
from hdmap.core.model import Model
from hdmap.core.solver import solve
from hdmap.core.theory import low_and_high
from hdmap.figures.painter import Drawn, legend, new_plot, styled
from hdmap.pictures.chart import INK

_STYLES = {
    "optimal": (INK, "-", 2.2),
    "zero-wait": (SERIES[1], "-", 1.2),
    "quality-blind": (SERIES[0], "--", 1.6),
    "posted-price": (SERIES[2], "-.", 1.6),
    "reimbursed": (SERIES[3], ":", 1.9),
}


def _costs(model: Model, r_H: float) -> list[float]:
    """The cost of each policy in `_STYLES`, with H's quality set to `r_H`."""
    high = low_and_high(model)[1]
    model = Model(model.beta, {**model.vehicles, high: replace(model.vehicles[high], quality=r_H)})
    priced = (dynamic_pricing(model, reading).cost for reading in READINGS)
    return [solve(model).cost, average_cost(model, zero_wait(model)), *priced]


@styled
def baselines(
    model: Model,
    low: float = 0.6,
    high: float = 1.0,
    *,
    savings: bool = False,
    title: str = "",
    ax: Axes | None = None,
) -> Drawn:
    """The optimal cost, zero-wait's and dynamic pricing's, as H's data quality r_H varies.

    Args:
        model: A two-type model. Its own r_H is not used.
        low: The first r_H.
        high: The last r_H.
        savings: Draw the share of each baseline's cost that the optimal policy saves.
        title: Words to put before the caption.
    """
    if checks.probability("low", low) >= checks.probability("high", high):
        raise ValueError(f"low must be below high, but they are {low} and {high}")
    grid = np.linspace(low, high, 41).tolist()
    costs = np.array([_costs(model, r_H) for r_H in grid]).T
    curves = dict(zip(_STYLES, costs, strict=True))
    if savings:
        best = curves.pop("optimal")
        curves = {
            name: 100 * np.divide(cost - best, cost, out=np.zeros_like(cost), where=cost > 0)
            for name, cost in curves.items()
        }
    quantity = "saving (%)" if savings else "average cost"
    caption = "What the optimal policy saves over each" if savings else "The cost of each policy"
    ends = "; ".join(f"{name}, {y[0]:.3g} to {y[-1]:.3g}" for name, y in curves.items())
    plot, axes = new_plot(
        f"{title} {caption}{' baseline' * savings}, at β = {model.beta:g}.".strip(),
        f"The {quantity} as H's data quality goes from {low:g} to {high:g}: {ends}.",
        "H’s data quality r_H",
        quantity,
        height=3.5,
        ax=ax,
    )
    for name, curve in curves.items():
        colour, dashes, width = _STYLES[name]
        axes.plot(grid, curve, color=colour, ls=dashes, lw=width, label=name)
    axes.set(xlim=(low, high), ylim=(0 if savings else None, None))
    axes.locator_params(axis="x", nbins=5)
    legend(axes)
    return plot


@styled
def trade_off(model: Model, *, ax: Axes | None = None) -> Drawn:
    """Staleness against payment under the optimal policy, as β runs from 1e-4 to 1."""
    vehicles = checks.instance("model", model, Model).vehicles

    def point(beta: float) -> tuple[float, float]:
        weighted = Model(beta, vehicles)
        outcome = performance(weighted, solve(weighted).policy)
        return outcome.payment, outcome.loss

    points = [point(beta) for beta in [*np.geomspace(1e-4, 0.1, 60), *np.linspace(0.1, 1, 90)]]
    always = performance(model, zero_wait(model))
    plot, axes = new_plot(
        "Each dot is a policy that is optimal for some β.",
        f"Age loss against payment. As β rises from 1e-4 to 1, the payment per slot goes from "
        f"{text(points[0][0], 3)} to {text(points[-1][0], 3)} and the loss from "
        f"{text(points[0][1], 3)} to {text(points[-1][1], 3)}.",
        "payment per slot",
        "age loss per slot",
        ax=ax,
    )
    distinct = zip(*dict.fromkeys(points), strict=True)
    axes.plot(*distinct, "o", color=SERIES[3], markersize=3.5, label="optimal")
    axes.plot(
        always.payment, always.loss, "s", color=SERIES[1], mfc="none", ms=9, label="zero-wait"
    )
    for where, beta in {point(beta): beta for beta in (1e-4, 1e-3, 0.01, 0.1, 0.3)}.items():
        axes.annotate(f"β = {beta:g}", where, (6, 3), textcoords="offset points", color=INK)
    # A sure update in every slot has no loss, which a logarithmic axis cannot show.
    axes.set(yscale="log" if always.loss else "linear", xlim=(0, None))
    axes.margins(y=0.1)
    legend(axes)
    return plot
