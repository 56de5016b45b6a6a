"""Figures of the model: the stages of a slot, a run of ages, and a policy."""

import math
import textwrap
from collections.abc import Iterator

from matplotlib.axes import Axes
from matplotlib.patches import FancyBboxPatch
from matplotlib.ticker import MaxNLocator

from hdmap.core.cycle import stretches
from hdmap.core.display import COLOURS, SERIES, action_colour, action_label, text
from hdmap.core.model import Model
from hdmap.core.policy import Policy
from hdmap.core.solver import solve
from hdmap.figures.plot import INK, Plot, legend, literal, new_plot
from hdmap.numerical.simulation import simulate

# Past these counts there is no room to name each step of a policy, or each type.
NAMED_STEPS, NAMED_TYPES = 6, 12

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


def short(name: str, width: int = 18) -> str:
    """A reader's name for something, cut to fit in a figure."""
    name = " ".join(name.split())
    return literal(name if len(name) <= width else name[: width - 1] + "…")


def spans(rule: Policy, oldest: float) -> Iterator[tuple[int, float, tuple[str, ...]]]:
    """Each step that starts before `oldest`, as (first age, age after its last, type names)."""
    ends = [age for age, _ in rule.steps[1:]] + [math.inf]
    for (start, names), end in zip(rule.steps, ends, strict=True):
        if start < oldest:
            yield start, min(end, oldest), names


def _in_words(rule: Policy) -> str:
    if len(rule.steps) > NAMED_STEPS:
        return f"{len(rule.steps):,} steps, the last from age {text(rule.steps[-1][0])}"
    return ", ".join(
        f"{textwrap.shorten(action_label(names), 60) if names else 'nobody'} from age {text(age)}"
        for age, names in rule.steps
        if names or age > 1 or len(rule.steps) == 1
    )


def _card(axes: Axes, left: float, top: float, width: float, height: float, *words: str) -> None:
    for fill, alpha in ((True, 0.06), (False, 0.5)):
        corner, style = (left, top - height), "round,pad=0,rounding_size=1.5"
        axes.add_patch(
            FancyBboxPatch(corner, width, height, style, fill=fill, color=INK, alpha=alpha, lw=0.8)
        )
    middle = left + width / 2
    axes.text(middle, top - 2, words[0], color=INK, ha="center", va="top", weight="bold")
    axes.text(middle, top - 7.5, words[1], color=INK, ha="center", va="top")


def workflow() -> Plot:
    """The three stages of one slot, and its two outcomes (the paper's Fig. 1)."""
    plot, axes = new_plot(
        "Fig. 1. One slot, from the announcement to the next age.",
        "A flow chart. The company announces an action, recruited vehicles that pass upload data, "
        "and the company checks and pays. The age becomes 1 if any upload is usable, and "
        "otherwise grows by 1.",
        "",
        "",
        height=3.9,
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


def age_path(model: Model, policy: Policy | None = None, slots: int = 80, seed: int = 0) -> Plot:
    """The map's age in one simulated run, under the optimal policy or a given one."""
    rule = solve(model).policy if policy is None else policy
    run = simulate(model, rule, slots, seed, path=True)
    assert run.ages is not None
    top = 1.1 * int(run.ages.max()) + 1
    plot, axes = new_plot(
        f"The age over {slots:,} simulated slots. The bands show the action taken at each age.",
        f"A sawtooth: the age climbs by 1 in each slot and drops to 1 at each of {run.updates:,} "
        f"updates. Its peak is {run.ages.max():,}.",
        "slot $t$",
        r"age $\delta$",
        height=2.7,
    )
    bands = list(spans(rule, top))
    for start, end, names in bands:
        label = short(action_label(names)) if len(bands) <= NAMED_STEPS else None
        axes.axhspan(
            start - 0.5, end - 0.5, color=action_colour(names), alpha=0.3, lw=0, label=label
        )
    axes.plot(
        range(1, slots + 1), run.ages, color=INK, lw=1, marker="." if slots <= 150 else "", ms=4
    )
    axes.set(xlim=(0, slots + 1), ylim=(0.5, top - 0.5))
    axes.yaxis.set_major_locator(MaxNLocator(5, integer=True))
    if len(bands) <= NAMED_STEPS:
        legend(axes, 4 if all(len(action_label(names)) < 5 for *_, names in bands) else 2)
    return plot


def _mark_ages(axes: Axes, ages: list[int], oldest: float) -> None:
    """Tick each age, and number those that have room."""
    room = 0.04 * (len(text(ages[-1])) + 0.5) * oldest
    numbered = [ages[-1]]
    for age in reversed(ages[:-1]):
        if numbered[-1] - age >= room:
            numbered.append(age)
    axes.set_xticks([float(a) for a in ages], [text(a) if a in numbered else "" for a in ages])


def policy(model: Model, policy: Policy | None = None, *, title: str = "") -> Plot:
    """The ages at which each type is recruited, under the optimal policy or a given one.

    Args:
        model: The model, with any number of types.
        policy: The policy to draw. The default is the optimal one.
        title: Replaces the opening words of the caption.
    """
    rule = solve(model).policy if policy is None else policy
    stretches(model, rule)  # refuses a type that the model lacks
    starts = [age for age, _ in rule.steps]
    log = len(starts) > 2 and starts[-1] > 30 * starts[1]
    oldest = 3.0 * starts[-1] if log else 1.25 * starts[-1] + 3
    few_steps, few_types = len(starts) <= NAMED_STEPS, len(model.vehicles) <= NAMED_TYPES

    lettered = model.vehicles.keys() <= {"L", "H"}
    bars: dict[str, list[tuple[float, float, str]]] = {}
    for start, end, names in spans(rule, oldest):
        colour = action_colour(names) if lettered else SERIES[3]
        for name in names:
            row = bars.setdefault(name, [])
            joins = row and row[-1][1:] == (start, colour)
            row.append((row.pop()[0] if joins else start, end, colour))
    rows = list(model.vehicles if few_types else dict.fromkeys([*bars, *model.vehicles]))

    opening = title or ("The optimal policy" if policy is None else "The policy")
    plot, axes = new_plot(
        f"{opening}: {_in_words(rule)}.",
        f"One row for each type, with a bar over the ages that recruit it: {_in_words(rule)}.",
        r"age of the map $\delta$",
        "recruited" if few_types else "types, by first recruitment",
        height=0.95 + 0.36 * min(max(len(rows), 2), 7),
    )
    drawn = [(y, *bar) for y, name in enumerate(rows, 1) for bar in bars.get(name, [])]
    if few_types:
        axes.barh(range(1, len(rows) + 1), oldest - 1, 0.7, 1, color=COLOURS["N"], alpha=0.18)
        axes.set_yticks(range(1, len(rows) + 1), [short(name) for name in rows])
        axes.tick_params(axis="y", length=0)
        axes.spines["left"].set_visible(False)
    axes.barh(
        [y for y, *_ in drawn],
        [float(end - start) for _, start, end, _ in drawn],
        0.7 if len(rows) <= 60 else 1,
        [float(start) for _, start, *_ in drawn],
        color=[colour for *_, colour in drawn],
    )
    axes.set(xscale="log" if log else "linear", xlim=(1, oldest), ylim=(len(rows) + 0.5, 0.5))
    if few_steps and not log:
        _mark_ages(axes, starts, oldest)
    return plot
