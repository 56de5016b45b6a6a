"""Figures for any number of types."""

from matplotlib.ticker import LogLocator, NullFormatter

from hdmap.core import checks
from hdmap.core.display import SERIES
from hdmap.core.hull import frontier
from hdmap.core.model import Action, Model
from hdmap.core.policy import spells
from hdmap.core.solver import solve
from hdmap.figures.plot import INK, Plot, legend, literal, new_plot

MAX_ROWS = 40


def _coordinates(actions: tuple[Action, ...]) -> tuple[list[float], list[float]]:
    return [action.success for action in actions], [action.payment for action in actions]


def hull_step(model: Model) -> Plot:
    """How the frontier of a model arises from the frontier of all its types but the last."""
    *others, last = checks.instance("model", model, Model).vehicles
    if not others:
        raise ValueError("hull_step needs a model with at least two types")
    before = frontier(Model(model.beta, {name: model.vehicles[name] for name in others}))
    image = tuple(model.action((*action.names, last)) for action in before)
    plot, axes = new_plot(
        "Adding one type. The new frontier picks its corners from the old one and from its image, "
        "in which every action also recruits the new type.",
        "Two convex chains of actions, one shifted up and to the right of the other, and the "
        "lower hull of both.",
        "success probability Q",
        "payment per slot",
        height=3.3,
    )
    after = _coordinates(frontier(model))
    axes.plot(*_coordinates(before), "o:", color=SERIES[0], label="old frontier")
    axes.plot(*_coordinates(image), "s:", color=SERIES[3], label=literal(f"each plus {last}"))
    axes.plot(*after, "o-", color=INK, mfc="none", ms=11, lw=1.2, label="new frontier")
    legend(axes)
    return plot


def roster(model: Model) -> Plot:
    """The ages at which the optimal policy recruits each type, for up to 40 types."""
    policy = solve(model).policy
    checks.whole("the number of types in a roster", len(model.vehicles), 1, MAX_ROWS)
    names = sorted(model.vehicles, key=lambda name: model.action((name,)).cost_effectiveness)
    oldest = 1.5 * policy.steps[-1][0]
    youngest = policy.steps[min(1, len(policy.steps) - 1)][0] / 1.5
    plot, axes = new_plot(
        "Who is recruited at each age, with the lowest payment per update η at the top. "
        "A gap in a bar is a type that is dropped and later taken back.",
        "One bar for each type, covering the ages at which it is recruited.",
        "age δ (log scale)",
        "type",
        height=1.1 + 0.2 * len(names),
    )
    for row, name in enumerate(names):
        bars = [(start, min(end, oldest) - start) for start, end in spells(policy, name)]
        axes.broken_barh(bars, (row - 0.35, 0.7), color=SERIES[0])
    axes.set(xscale="log", xlim=(max(1, youngest), oldest), ylim=(len(names) - 0.4, -0.6))
    axes.set_yticks(range(len(names)), [literal(name) for name in names])
    axes.xaxis.set_major_locator(LogLocator(subs=(1, 2, 5) if oldest < 300 * youngest else (1,)))
    axes.xaxis.set_major_formatter("{x:g}")
    axes.xaxis.set_minor_formatter(NullFormatter())
    return plot
