"""Figures of the model: the stages of a slot, a run of ages, and a policy."""

from collections.abc import Mapping

from matplotlib.axes import Axes
from matplotlib.patches import FancyBboxPatch

from hdmap.core.cycle import stretches
from hdmap.core.display import verbatim
from hdmap.core.model import Model
from hdmap.core.policy import Policy
from hdmap.core.solver import solve
from hdmap.figures.painter import Drawn, new_plot, paint, styled
from hdmap.numerical.simulation import simulate
from hdmap.pictures import policies
from hdmap.pictures.chart import INK

_STAGES = (
    (
        "1. Before the slot: announce",
        "The company sees the age δ and says\nwhom it will recruit: N, L, H or B.",
    ),
    (
        "2. During the slot: sense",
        "Each type passes with probability p.\nIf recruited, it uploads its data.",
    ),
    (
        "3. After the slot: check and pay",
        "An upload is usable with probability r,\nand is paid c either way.",
    ),
)


def _card(axes: Axes, left: float, top: float, width: float, height: float, *words: str) -> None:
    for fill, alpha in ((True, 0.06), (False, 0.5)):
        corner, style = (left, top - height), "round,pad=0,rounding_size=1.5"
        axes.add_patch(
            FancyBboxPatch(corner, width, height, style, fill=fill, color=INK, alpha=alpha, lw=0.8)
        )
    middle = left + width / 2
    axes.text(middle, top - 2, words[0], color=INK, ha="center", va="top", weight="bold")
    # Line by line, or they would be centred for matplotlib's font and not for the page's.
    for row, line in enumerate(words[1].splitlines()):
        axes.text(middle, top - 10.5 - 4.5 * row, line, color=INK, ha="center")


@styled
def workflow(*, ax: Axes | None = None) -> Drawn:
    """The three stages of one slot, and its two outcomes (the paper's Fig. 1)."""
    plot, axes = new_plot(
        "One slot, from the announcement to the next age (the paper’s Fig. 1).",
        "A flow chart. The company announces an action, recruited vehicles that pass upload data, "
        "and the company checks and pays. The age becomes 1 if any upload is usable, and "
        "otherwise grows by 1.",
        "",
        "",
        height=3.9,
        ax=ax,
    )
    axes.set(xlim=(0, 100), ylim=(10, 101))
    axes.set_axis_off()
    for index, words in enumerate(_STAGES):
        _card(axes, 8, 100 - 24 * index, 84, 18, *words)
    _card(axes, 8, 26, 40, 14, "Some usable data", "next age 1")
    _card(axes, 52, 26, 40, 14, "No usable data", "next age δ + 1")
    for start, end in (
        ((50, 82), (50, 76)),
        ((50, 58), (50, 52)),
        ((40, 34), (30, 26)),
        ((60, 34), (70, 26)),
    ):
        axes.annotate("", end, start, arrowprops={"arrowstyle": "-|>", "color": INK})
    return plot


def age_path(
    model: Model,
    policy: Policy | None = None,
    slots: int = 80,
    seed: int = 0,
    *,
    ax: Axes | None = None,
) -> Drawn:
    """The map's age in one simulated run, under the optimal policy or a given one."""
    rule = solve(model).policy if policy is None else policy
    ages = simulate(model, rule, slots, seed, path=True).ages
    assert ages is not None
    return paint(policies.age_path(ages.tolist(), rule), ax=ax)


def policy(
    model: Model,
    policy: Policy | Mapping[str, Policy] | None = None,
    *,
    title: str = "",
    ax: Axes | None = None,
) -> Drawn:
    """The action that a policy takes at each age.

    Args:
        model: The model. With types other than L and H, one policy gets a bar for each type.
        policy: The policy to draw, or a dict of several by name, to draw on one axis. The default
            is the optimal one.
        title: Replaces the opening words of the caption.
    """
    if isinstance(policy, Mapping):
        if not policy:
            raise ValueError("policy must hold at least one Policy")
        for rule in policy.values():
            stretches(model, rule)  # refuses a type that the model lacks
        chart = policies.strips({verbatim(str(name), 40): rule for name, rule in policy.items()})
        chart.caption = title or "Each policy’s action at each age."
        return paint(chart, ax=ax)
    rule = solve(model).policy if policy is None else policy
    stretches(model, rule)
    name = "The optimal policy" if policy is None else "The policy"
    lettered = model.vehicles.keys() <= {"L", "H"}
    chart = policies.strips({"whom to recruit": rule}) if lettered else policies.roster(model, rule)
    chart.caption = f"{title or name}: {policies.in_words(rule)}."
    return paint(chart, ax=ax)
