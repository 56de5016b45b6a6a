"""Pictures of Theorem 1: the hull, the stake that climbs it, and the map of the structures."""

import math
from collections.abc import Iterable
from itertools import pairwise

from hdmap.core.display import COLOURS, SERIES, action_colour, action_label, text, verbatim
from hdmap.core.hull import frontier
from hdmap.core.iteration import all_actions
from hdmap.core.model import Action, Model, marginal_cost
from hdmap.core.policy import Solution
from hdmap.core.solver import solve, stake_under
from hdmap.core.theory import Structure
from hdmap.pictures.chart import NAMED_STEPS, XY, Axis, Chart

# One background tint for each structure, everywhere.
TINTS = dict(zip(Structure, SERIES, strict=True))
# The colour of the stake: its curve, and the line that has it as its slope.
STAKE = SERIES[0]
# Up to this many types, all 2^K actions are drawn.
ALL_ACTIONS = 8


def worth(model: Model, best: Solution, age: int) -> float:
    """The stake in units of payment, which is what the hull's slopes are compared with."""
    return stake_under(model, best, age) / (1 - model.beta) if model.beta < 1 else math.inf


def points(actions: Iterable[Action], x: Axis | None = None) -> list[XY]:
    """Where the actions lie in the picture of the hull, whose axis across is `x`."""
    if x is None or x.ticks is None:
        return [(action.success, action.payment) for action in actions]
    # A large fleet's axis counts the powers of ten in the chance of no update.
    return [(min(action.hazard / math.log(10), x.high), action.payment) for action in actions]


def hull(model: Model, age: int | None = None, top: float = 0, title: str = "") -> Chart:
    """The actions and their lower hull, with the stake's line at `age`.

    `top` holds the axes still, as long as no payment passes it.
    """
    corners, types = frontier(model), len(model.vehicles)
    every = all_actions(model, "hull") if types <= ALL_ACTIONS else []
    others = [action for action in every if action not in corners]
    last, named = corners[-1], types <= 2
    summary = (
        f"the hull runs through {', '.join(verbatim(action_label(a.names)) for a in corners)}"
        if named
        else f"{len(corners):,} of the {f'{2**types:,}' if types <= 20 else f'2^{types}'} "
        "actions are corners of the hull"
    )
    touch = "" if age is None else f" The straight line has the slope of the stake at age {age}."
    most = max(action.payment for action in (last, *others))
    high = (max(top, 1.04 * most) if top else 1.12 * most) or 1
    wide = 1 if top or not last.success else min(1, 1.12 * last.success)
    chart = Chart(
        f"Expected payment against success probability: {summary}, up to a payment of "
        f"{text(last.payment)} for a probability of {text(last.success)}.{touch}",
        Axis("success probability Q", 0, wide),
        Axis("expected payment P", 0, high),
        caption=f"{title or 'The actions'}: {summary}.{touch}",
    )
    if not named and age is None and last.failure < 0.02:
        return _in_nines(chart, corners, others)
    chart.area([*points(corners), (last.success, high), (0, high)], COLOURS["N"], opacity=0.1)
    chart.line(points(corners), width=1.5)
    if age is not None:
        best = solve(model)
        _touch(chart, model.action(best.policy(age)), worth(model, best, age))
    if named:
        for action in (*others, *corners):
            _name(chart, action, hollow=action in others)
    else:
        _crowd(chart, points(corners), points(others))
    return chart


def _name(chart: Chart, action: Action, hollow: bool) -> None:
    chart.dots(points([action]), action_colour(action.names), hollow=hollow, radius=6)
    left = chart.x.share(action.success) > 0.1
    below = action.names == ("L",) and left and chart.y.share(action.payment) > 0.1
    # L and H are named on opposite sides, as they can coincide.
    dx, dy = (12, 13) if below else (-10 if left else 6, -15)
    name = verbatim(action_label(action.names))
    chart.label(*points([action])[0], name, dx=dx, dy=dy, bold=True)


def _crowd(chart: Chart, corners: list[XY], others: list[XY]) -> None:
    chart.dots(others, COLOURS["N"], "never needed", hollow=True, radius=2.2)
    chart.dots(corners, SERIES[3], "on the hull", radius=3.5 if len(corners) <= 40 else 2)


def _touch(chart: Chart, best: Action, slope: float) -> None:
    """The line with this slope through the best action, from the floor to the chart's edge."""
    Q, P, ends = best.success, best.payment, (0.0, chart.y.high)
    if slope > 1e-9:
        reach = (min(max(Q + (y - P) / slope, 0), 1) for y in ends)
        line = [(x, P + slope * (x - Q)) for x in reach] if slope < 1e9 else [(Q, y) for y in ends]
    else:
        line = [(0, P), (1, P)]
    chart.line(line, STAKE, width=3)
    chart.dots([(Q, P)], STAKE, hollow=True, radius=11)


def _in_nines(plain: Chart, corners: tuple[Action, ...], others: list[Action]) -> Chart:
    """A fleet's corners crowd against Q = 1, so spread them by the chance of no update."""
    nines = max(a.hazard for a in corners if a.hazard < math.inf) / math.log(10)
    powers = Axis("", 0, nines, whole=True).marks()
    ticks = {n: text(10.0**-n) if n < 4 else f"1e-{n:.0f}" for n in powers}
    edge = 1.25 * nines or 1
    if sure := corners[-1].hazard == math.inf:
        ticks[edge] = "0"
    x = Axis(
        "chance of no update 1 − Q (log scale)", 0, edge if sure else 1.04 * nines, ticks=ticks
    )
    bent = " The logarithmic axis bends the hull, which is convex against Q."
    chart = Chart(plain.alt, x, plain.y, caption=plain.caption + bent)
    on, off = points(corners, x), points(others, x)
    chart.line(on, width=1)
    _crowd(chart, on, off)
    return chart


def stakes(model: Model, age: int | None = None) -> Chart:
    """The stake against age, with the hull's slopes, and a dot at `age`."""
    if model.beta == 1:
        raise ValueError("beta must be below 1 here: at 1, the stake has no price in payments")
    best = solve(model)
    policy = best.policy
    oldest = max(int(1.2 * policy.steps[-1][0]) + 2, age or 1)
    # The stake bends most before the first switch, and at the others.
    first = policy.steps[:2][-1][0]
    ages = {1 + (end - 1) * i // 8 for end in (first, oldest) for i in range(9)}
    ages |= {start for start, _ in policy.steps[:NAMED_STEPS]} | {age or 1}
    curve = {each: worth(model, best, each) for each in sorted(ages)}
    chart = Chart(
        f"The stake rises from {text(curve[1], 3)} at age 1 to {text(curve[oldest], 3)} at age "
        f"{oldest}, through {len(policy.steps)} bands of ages, one for each action.",
        Axis("age of the map δ", 0.5, oldest + 0.5, whole=True),
        Axis("the stake in payments, F / (1 − β)", 0, 1.08 * curve[oldest] or 1),
        caption="The stake rises with age. Each dashed line is a slope γ of the hull, and the "
        "action changes where the stake reaches it.",
    )
    chart.shade(policy)
    for edge in pairwise(frontier(model)):
        chart.rule(y=marginal_cost(*edge), label="slopes of the hull")
    chart.line(curve.items(), STAKE, width=2.5)
    if age is not None:
        chart.dots([(age, curve[age])], STAKE, radius=6)
    return chart


def structure_map(Q_H: float, eta_H: float, low: Action | None = None) -> Chart:
    """The structure for every L, given H, with a dot for the L that `low` recruits."""
    top = 2 * eta_H
    here = (
        f" Here Q L is {text(low.success, 3)} and η L is {text(low.cost_effectiveness, 3)}."
        if low
        else ""
    )
    chart = Chart(
        "A level line and a rising curve cross where L equals H. None-L lies above both, None-H "
        f"below both, LH between them on the left, and HL between them on the right.{here}",
        Axis("L’s success probability Q_L", 0, 1),
        Axis("L’s payment per update η_L", 0, top),
        290,
        f"The structure for every L, when Q_H = {Q_H:g} and η_H = {eta_H:g} (the paper’s Fig. 3). "
        "The printed conditions leave out the dashed boundary.",
    )

    def curve(first: float, last: float) -> list[XY]:
        """The boundary x = y, between two values of x = η_L/η_H."""
        ratios = (first + (last - first) * (i / 24) ** 2 for i in range(25))
        return [(1 - (1 - Q_H) / x if x else 0, x * eta_H) for x in ratios]

    rising, steep = curve(1 - Q_H, 1), curve(1, 2)
    lower, upper = [*rising, (1, eta_H)], [(0, eta_H), *steep]
    regions: dict[Structure, tuple[list[XY], XY, bool]] = {
        Structure.NONE_H: ([*lower, (1, 0), (0, 0)], (0.55 + 0.35 * Q_H, 0.25), Q_H < 0.85),
        Structure.LH: ([*rising, (0, eta_H)], (0.25 * Q_H, 1 - 0.4 * Q_H), Q_H > 0.25),
        Structure.HL: ([*steep, (1, top), (1, eta_H)], (0.68 + 0.32 * Q_H, 1.4), Q_H < 0.85),
        Structure.NONE_L: ([*upper, (0, top)], (0.15 + 0.25 * Q_H, 1.6), True),
    }
    for name, (outline, (x, y), roomy) in regions.items():
        chart.area(outline, TINTS[name], "" if roomy else name.value, opacity=0.25)
        if roomy:
            chart.label(x, y * eta_H, name.value, bold=True)
    chart.line(upper, width=1.2)
    chart.line(lower, width=1.2, dashed=True)
    chart.dots([(Q_H, eta_H)], COLOURS["H"], radius=5)
    chart.label(Q_H, eta_H, "H", dx=-9, dy=-12)
    if low:
        where, beyond = (
            (low.success, min(low.cost_effectiveness, top)),
            low.cost_effectiveness > top,
        )
        chart.dots([where], COLOURS["L"], "L is above the map" * beyond, hollow=beyond, radius=5)
        chart.label(*where, "L", dx=10, dy=10)
    return chart
