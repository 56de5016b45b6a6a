"""Figures for any number of types."""

from matplotlib.axes import Axes

from hdmap.core import checks
from hdmap.core.display import SERIES, verbatim
from hdmap.core.hull import frontier
from hdmap.core.model import Action, Model
from hdmap.core.solver import solve
from hdmap.figures.painter import Drawn, legend, literal, new_plot, paint, styled
from hdmap.pictures import policies
from hdmap.pictures.chart import INK


def _coordinates(actions: tuple[Action, ...]) -> tuple[list[float], list[float]]:
    return [action.success for action in actions], [action.payment for action in actions]


@styled
def hull_step(model: Model, *, ax: Axes | None = None) -> Drawn:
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
        ax=ax,
    )
    after = _coordinates(frontier(model))
    axes.plot(*_coordinates(before), "o:", color=SERIES[0], label="old frontier")
    axes.plot(
        *_coordinates(image), "s:", color=SERIES[3], label=literal(f"each plus {verbatim(last)}")
    )
    axes.plot(*after, "o-", color=INK, mfc="none", ms=11, lw=1.2, label="new frontier")
    legend(axes)
    return plot


def roster(model: Model, *, ax: Axes | None = None) -> Drawn:
    """The ages at which the optimal policy recruits each type. Up to 40 types are named."""
    return paint(policies.roster(model, solve(model).policy), ax=ax)
