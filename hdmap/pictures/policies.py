"""Pictures of a policy: its actions by age, who is recruited when, and a run under it."""

import math
from collections.abc import Mapping, Sequence

from hdmap.core.display import SERIES, action_colour, action_label, text, verbatim
from hdmap.core.model import Model
from hdmap.core.policy import Policy, spells
from hdmap.pictures.chart import LETTERS, NAMED_STEPS, Axis, Chart, spans

# Past this count there is no room to name each type.
NAMED_TYPES = 40


def in_words(policy: Policy) -> str:
    """A policy as a phrase: "L from age 6, H from age 10"."""
    if len(policy.steps) > NAMED_STEPS:
        return f"{len(policy.steps):,} steps, the last from age {text(policy.steps[-1][0])}"
    return ", ".join(
        f"{verbatim(action_label(names), 60) if names else 'nobody'} from age {text(age)}"
        for age, names in policy.steps
        if names or age > 1 or len(policy.steps) == 1
    )


def strips(policies: Mapping[str, Policy], oldest: float | None = None) -> Chart:
    """Policies as titled bars on one axis of ages, coloured by action."""
    switches = sorted({age for policy in policies.values() for age, _ in policy.steps})
    log = oldest is None and len(switches) > 2 and switches[-1] > 30 * switches[1]
    end = (3.0 * switches[-1] if log else 1.25 * switches[-1] + 2) if oldest is None else oldest + 1
    ages = Axis("age of the map δ" + " (log scale)" * log, 1, end, log, ticks=())
    spoken = " ".join(f"{title}: {in_words(policy)}." for title, policy in policies.items())
    rows = len(policies)
    chart = Chart(spoken, ages, Axis("", 0, rows, ticks=()), 26 + 64 * rows, spoken)
    for row, (title, policy) in zip(range(rows - 1, -1, -1), policies.items(), strict=True):
        chart.label(1, row + 0.84, title, anchor="start", bold=True)
        free = 0.0  # in letters from the left, so that each age slides clear of the last
        for start, stop, names in spans(policy, end):
            stop, letter, age = min(stop, end), verbatim(action_label(names)), text(start)
            left, right = LETTERS * ages.share(start), LETTERS * ages.share(stop)
            chart.box((start, stop), (row + 0.32, row + 0.68), action_colour(names), opacity=0.6)
            if right - left > 1.2 * len(letter):
                chart.label(ages.middle(start, stop), row + 0.5, letter)
            if (slide := max(0.0, free - left)) < 4:
                chart.label(start, row + 0.17, age, dx=round(7.5 * slide), anchor="start")
                free = left + slide + len(age) + 0.5
    return chart


def roster(model: Model, policy: Policy, special: Mapping[str, str] | None = None) -> Chart:
    """One bar for each type over the ages that recruit it. `special` gives some types a key."""
    names = sorted(model.vehicles, key=lambda name: model.action((name,)).cost_effectiveness)
    rows = dict(enumerate(reversed(names)))
    first, last = policy.steps[min(1, len(policy.steps) - 1)][0], policy.steps[-1][0]
    named = len(names) <= NAMED_TYPES and special is None
    ticks: dict[float, str] = {row: verbatim(name) for row, name in rows.items() if named}
    chart = Chart(
        f"One bar for each type, covering the ages at which it is recruited: {in_words(policy)}.",
        Axis("age of the map δ (log scale)", max(1, first / 2), max(10, 2 * last), log=True),
        Axis("who is recruited, lowest η at the top", -0.6, len(names) - 0.4, ticks=ticks),
        90 + 19 * len(names) if named else 280,
        "Who is recruited at each age, with the lowest payment per update η at the top. "
        "A gap in a bar is a type that is dropped and later taken back.",
    )
    for row, name in rows.items():
        key = (special or {}).get(name, "")
        for ages in spells(policy, name):
            chart.box(ages, (row - 0.38, row + 0.38), SERIES[0 if key else 3], key)
    return chart


def age_path(ages: Sequence[int], policy: Policy, slot: str = "slot") -> Chart:
    """The age at the start of each slot of one run, over the action that each age calls for."""
    peak, slots = max(ages), len(ages)
    chart = Chart(
        f"A sawtooth: the age climbs by 1 in each {slot}, and drops to 1 at each of "
        f"{ages[1:].count(1):,} updates. Its peak is {peak:,}.",
        Axis(slot, 0.5, slots + 0.5, whole=True),
        Axis("age of the map δ", 0.5, math.ceil(1.1 * peak) + 0.5, whole=True),
        230,
        f"The age over {slots:,} simulated {slot}s. The bands show the action taken at each age.",
    )
    chart.shade(policy, along="y")
    chart.line(enumerate(ages, 1), width=1.5)
    return chart
