"""Algorithm 1 on the model of Table I, one sweep at a time."""

from functools import lru_cache
from itertools import islice

from hdmap.core.display import COLOURS, SERIES, action_label, text
from hdmap.core.iteration import Method, Plan, Sweep, feasible_sets, make_plan, sweeps
from hdmap.core.solver import solve
from hdmap.explorers.controls import Choice, Slider
from hdmap.explorers.explorer import Explorer, View
from hdmap.explorers.html import note, panels, readouts
from hdmap.paper import table_1_model
from hdmap.pictures.chart import INK, XY, Axis, Chart

METHODS: dict[str, Method] = {"RVI": "rvi", "structural RVI": "structural_rvi", "BRVI": "brvi"}
MOST_SWEEPS = 650
# Smaller errors are drawn at this height: they are below what the tolerance promises.
FLOOR = 1e-11
# The height of one algorithm's cells and their title, in rows.
BLOCK = 6
CHOSEN, TRIED, BOUNDED, SETTLED = "chosen", "tried", "skipped by a bound", "skipped as B stays B"


@lru_cache(maxsize=1)  # stepping through the sweeps repeats none of them
def _history(method: Method, beta: float, m: int) -> list[Sweep]:
    return list(islice(sweeps(table_1_model(beta), method, m=m), MOST_SWEEPS))


def _fates(plan: Plan, chosen: list[str]) -> dict[str, list[str]]:
    """What a sweep that chose these letters did with each action at each age."""
    searched = chosen.index("B") + 1 if plan.shortcut and "B" in chosen else plan.m
    feasible = [{action_label(o.names) for o in each} for each in feasible_sets(plan)[:searched]]

    def fate(letter: str, index: int) -> str:
        if letter == chosen[index]:
            return CHOSEN
        return SETTLED if index >= searched else TRIED if letter in feasible[index] else BOUNDED

    return {letter: [fate(letter, index) for index in range(plan.m)] for letter in COLOURS}


def _cells(ages: list[int], y: float) -> list[XY]:
    """One outline for a row of cells, which is much less to draw than a box for each."""
    corners = ((-0.44, -0.42), (-0.44, 0.42), (0.44, 0.42), (0.44, -0.42))
    return [(age + dx, y + dy) for age in ages for dx, dy in corners]


def _work(shown: Sweep, beta: float, m: int) -> Chart:
    """For each algorithm a block of cells, one for each action at each age."""
    policy, model = shown.policy, table_1_model(beta)
    chosen = [action_label(policy(age)) for age in range(1, m + 1)]
    ticks: dict[float, str] = {}
    y = Axis("", 0.4, BLOCK * len(METHODS), ticks=ticks)
    chart = Chart("", Axis("age of the map δ", 0.5, m + 0.5, whole=True), y, 320)
    for block, (name, method) in enumerate(METHODS.items()):
        top = y.high - BLOCK * block
        fates = _fates(make_plan(model, method, m, 1e-10, 1), chosen)
        for index, (letter, row) in enumerate(fates.items()):
            ticks[level := top - 2 - index] = letter
            ages = {f: [age for age, each in enumerate(row, 1) if each == f] for f in set(row)}
            for fate, opacity in ((CHOSEN, 1), (TRIED, 0.35)):
                cells, key = _cells(ages.get(fate, []), level), fate * (letter == "N")
                chart.area(cells, COLOURS[letter], key, opacity=opacity)
            crossed = [(age, level) for age in ages.get(BOUNDED, [])]
            chart.dots(crossed, SERIES[1], BOUNDED, hollow=True, radius=3)
        every = [fate for row in fates.values() for fate in row]
        if (settled := fates["N"].count(SETTLED)) > m / 3:
            chart.label(m + 0.5 - settled / 2, top - 2.5, "skipped:")
            chart.label(m + 0.5 - settled / 2, top - 3.5, "B stays B")
        count = f"{name}: {every.count(CHOSEN) + every.count(TRIED)} evaluations"
        chart.label(0.5, top - 0.8, count, anchor="start", bold=True)
        chart.alt += (
            f"{count}, {every.count(SETTLED)} {SETTLED}, {every.count(BOUNDED)} {BOUNDED}. "
        )
    return chart


def _values(shown: Sweep, final: Sweep) -> Chart:
    chart = Chart(
        "The values by age after this sweep and after the last, tinted by the action chosen.",
        Axis("age of the map δ", 1, len(shown.values), whole=True),
        Axis("values v_n(δ)", 0, 1.1 * max(*shown.values, *final.values)),
        height=210,
    )
    chart.shade(shown.policy)
    chart.line(enumerate(shown.values, 1), INK, "this sweep")
    chart.line(enumerate(final.values, 1), INK, "last sweep", dashed=True, width=1.2)
    return chart


def _errors(history: list[Sweep], shown: Sweep, exact: float) -> Chart:
    errors = [(s.number, max(FLOOR, abs(s.values[0] / exact - 1))) for s in history]
    chart = Chart(
        "The relative error of the estimate of the cost, sweep by sweep, on a logarithmic axis.",
        Axis("sweep", 0, len(history), whole=True),
        Axis("relative error of v_n(1)", FLOOR, 10, log=True, ticks=(1e-9, 1e-6, 1e-3, 1)),
        height=210,
    )
    chart.line(errors, SERIES[0], width=1.2)
    chart.dots([errors[shown.number - 1]], INK, "this sweep")
    return chart


def _verdict(shown: Sweep, final: Sweep, optimal: bool) -> str:
    if not final.converged:
        return f"The values have not settled after {final.number} sweeps, where this picture ends."
    ending = "the optimal policy" if optimal else "a policy that is not optimal: m is too small"
    stops = "has stopped" if shown is final else "will stop"
    return f"The iteration {stops} at sweep {final.number}, with {ending}."


def view(sweep: int, method: str, beta: float, m: int) -> View:
    best, history = solve(table_1_model(beta)), _history(METHODS[method], beta, m)
    final, shown = history[-1], history[min(sweep, len(history)) - 1]
    numbers = {
        "sweep": text(shown.number),
        "estimate v_n(1)": text(shown.values[0], 6),
        "exact cost": text(best.cost, 6),
        "policy is optimal": text(shown.policy == best.policy),
        f"{method}’s evaluations so far": text(shown.evaluations),
    }
    html = (
        panels(_work(shown, beta, m))
        + panels(_values(shown, final), _errors(history, shown, best.cost))
        + readouts(numbers)
        + note(_verdict(shown, final, final.policy == best.policy))
    )
    code = f"""model = hdmap.paper.table_1_model({beta!r})
for sweep in hdmap.sweeps(model, "{METHODS[method]}", m={m}):
    if sweep.number == {shown.number}:
        break
print(sweep.values[0], sweep.evaluations, sweep.policy)
print(hdmap.solve(model))"""
    return View(html, code, last=final.number)


EXPLORER = Explorer(
    title="Algorithm 1, sweep by sweep",
    controls=(
        Slider("sweep", "Sweep n", 1, MOST_SWEEPS, 3, step=1, play=0.2),
        Slider("beta", "Weight on freshness β", 0.01, 1, 0.03, step=0.05, log=True),
        Slider("m", "Oldest age m", 2, 40, 24, step=1),
        Choice("method", "Algorithm", tuple(METHODS), "BRVI", folded=True),
    ),
    presets={
        "First sweep": {"sweep": 1},
        "Table I, β = 0.1": {"beta": 0.1, "m": 40, "sweep": MOST_SWEEPS},
        "Table I, β = 0.01": {"beta": 0.01, "m": 40, "sweep": MOST_SWEEPS},
        "m too small": {"m": 6, "sweep": MOST_SWEEPS},
    },
    view=view,
)
