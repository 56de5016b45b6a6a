"""Figures of Theorem 1: the hull, the stake that climbs it, and the map of the structures."""

from itertools import combinations, pairwise

import numpy as np

from hdmap.core import checks
from hdmap.core.display import SERIES, action_colour, action_label, text
from hdmap.core.hull import frontier
from hdmap.core.model import Model, marginal_cost
from hdmap.core.sensitivity import TINTS
from hdmap.core.solver import solve, stake
from hdmap.core.theory import Structure
from hdmap.figures.model import NAMED_STEPS, short, spans
from hdmap.figures.plot import INK, Plot, legend, new_plot

# Up to this many types, all 2^K actions are drawn.
ALL_ACTIONS = 8


def _worth(model: Model, age: int) -> float:
    """The stake in units of payment, which is what the hull's slopes are compared with."""
    if model.beta == 1:
        raise ValueError("beta must be below 1 here: at 1, the stake has no price in payments")
    return stake(model, age) / (1 - model.beta)


def hull(model: Model, *, age: int | None = None, title: str = "") -> Plot:
    """Actions as points (success probability, payment), and their lower convex hull.

    Args:
        model: The model. Beyond eight types, only the actions on the hull are drawn.
        age: Adds the line whose slope is the stake at this age. It touches the optimal action.
        title: Replaces the opening words of the caption.
    """
    corners, types = frontier(model), len(model.vehicles)
    sizes = range(types + 1 if types <= ALL_ACTIONS else 0)
    every = (model.action(names) for n in sizes for names in combinations(model.vehicles, n))
    others = [action for action in every if action not in corners]
    named = types <= 2
    summary = (
        f"the hull runs through {', '.join(action_label(a.names) for a in corners)}"
        if named
        else f"{len(corners):,} of the {f'{2**types:,}' if types <= 20 else f'2^{types}'} "
        "actions are corners of the hull"
    )
    touch = "" if age is None else f" The dashed line has the slope of the stake at age {age}."
    plot, axes = new_plot(
        f"{title or 'The actions'}: {summary}.{touch}",
        f"Expected payment against success probability: {summary}, up to a payment of "
        f"{text(corners[-1].payment)} for a probability of {text(corners[-1].success)}.{touch}",
        "success probability $Q$",
        "expected payment $P$",
        height=2.8,
    )
    x, y = [a.success for a in corners], [a.payment for a in corners]
    axes.plot(x, y, color=INK, lw=1.2)
    if named:
        for action in (*others, *corners):
            point, colour = (action.success, action.payment), action_colour(action.names)
            axes.plot(
                *point,
                "o",
                ms=8,
                mew=1.6,
                color=colour,
                mfc=colour if action in corners else "none",
            )
            axes.annotate(
                short(action_label(action.names)),
                point,
                (-5, 5),
                textcoords="offset points",
                ha="right" if action.success > 0.3 * x[-1] or not action.names else "center",
                color=INK,
            )
    else:
        size = 5 if len(corners) <= 40 else 2.5
        axes.plot(x, y, "o", ms=size, color=SERIES[3], label="on the hull", zorder=3)
        if others:
            spare = [a.success for a in others], [a.payment for a in others]
            axes.plot(
                *spare, "o", ms=3.5, mew=0.7, mfc="none", color=INK, alpha=0.5, label="never needed"
            )
            legend(axes)
    axes.margins(0.09, 0.11)
    if age is not None:
        best = model.action(solve(model).policy(age))
        axes.axline(
            (best.success, best.payment), slope=_worth(model, age), color=SERIES[0], ls="--"
        )
    return plot


def stakes(model: Model) -> Plot:
    """The stake against age. The policy switches where it crosses a slope of the hull."""
    rule = solve(model).policy
    oldest = int(1.2 * rule.steps[-1][0]) + 2
    ages = sorted({1 + (oldest - 1) * i // 60 for i in range(61)})
    worth = [_worth(model, age) for age in ages]
    plot, axes = new_plot(
        "The stake rises with age. Each dotted line is a slope γ of the hull, and the action "
        "changes where the stake reaches it.",
        f"The stake rises from {text(worth[0], 3)} at age 1 to {text(worth[-1], 3)} at age "
        f"{oldest}, through {len(rule.steps)} bands of ages, one for each action.",
        r"age $\delta$",
        r"stake $F(\delta)\,/\,(1-\beta)$",
        height=2.8,
    )
    for start, end, names in spans(rule, oldest + 1):
        label = short(action_label(names))
        axes.axvspan(
            start - 0.5, end - 0.5, color=action_colour(names), alpha=0.3, lw=0, label=label
        )
    axes.plot(ages, worth, color=INK, lw=1, marker=".", ms=4)
    axes.set(xlim=(0.5, oldest + 0.5), ylim=(0, 1.05 * worth[-1] or 1))
    for cheaper, dearer in pairwise(frontier(model)):
        axes.axhline(marginal_cost(cheaper, dearer), color=INK, lw=0.9, ls=":")
    if len(rule.steps) <= NAMED_STEPS:
        legend(axes, 4 if all(len(action_label(names)) < 5 for _, names in rule.steps) else 2)
    return plot


def structure_map(Q_H: float = 0.49, eta_H: float = 5.71) -> Plot:
    """The structure for every L, given H (the paper's Fig. 3, whose values are the defaults).

    Args:
        Q_H: H's success probability, from 0.05 to 0.95.
        eta_H: H's payment per update, from 1e-6 to 1e6.
    """
    Q_H, eta_H = checks.number("Q_H", Q_H, 0.05, 0.95), checks.number("eta_H", eta_H, 1e-6, 1e6)
    plot, axes = new_plot(
        f"Fig. 3. The structure for every L, when Q_H = {Q_H:g} and η_H = {eta_H:g}. The printed "
        "conditions leave out the dashed boundary.",
        "A level line and a rising curve cross where L equals H. None-L lies above both, None-H "
        "below both, LH between them on the left, and HL between them on the right.",
        "L’s success probability $Q_L$",
        r"L’s payment per update $\eta_L$",
        height=3.2,
    )
    Q_L = np.union1d(np.linspace(0, 0.995, 200), [Q_H])
    curve, top = eta_H * (1 - Q_H) / (1 - Q_L), 2 * eta_H
    lower, upper = np.minimum(curve, eta_H), np.clip(curve, eta_H, top)
    floor, level, ceiling = (np.full_like(Q_L, y) for y in (0, eta_H, top))
    regions = {
        Structure.NONE_H: (floor, lower, (0.7, 0.4)),
        Structure.LH: (lower, level, (0.25 * Q_H, 1 - 0.4 * Q_H)),
        Structure.HL: (level, upper, (0.7 + 0.3 * Q_H, 1.4)),
        Structure.NONE_L: (upper, ceiling, (0.3, 1.5)),
    }
    for name, (below, above, (x, y)) in regions.items():
        axes.fill_between(Q_L, below, above, color=TINTS[name], alpha=0.25, lw=0)
        axes.text(x, y * eta_H, name, color=INK, ha="center", va="center", weight="bold")
    axes.plot(Q_L, np.maximum(curve, eta_H), color=INK, lw=1.2)
    axes.plot(Q_L, lower, color=INK, lw=1.2, ls="--")
    axes.plot(Q_H, eta_H, "o", color=action_colour(("H",)))
    axes.annotate("H", (Q_H, eta_H), (-5, 6), textcoords="offset points", ha="right", color=INK)
    axes.set(xlim=(0, 1), ylim=(0, top))
    return plot
