"""Algorithm 1 on the model of Table I, one sweep at a time."""

from itertools import islice

from hdmap.core.display import SERIES, text
from hdmap.core.iteration import Method, Sweep, sweeps
from hdmap.core.solver import solve
from hdmap.explorers.controls import Choice, Slider
from hdmap.explorers.explorer import Explorer, View
from hdmap.explorers.html import note, panels, readouts
from hdmap.paper import table_1_model
from hdmap.pictures.chart import INK, Axis, Chart
from hdmap.pictures.policies import strips
from hdmap.pictures.svg import svg

METHODS: dict[str, Method] = {"RVI": "rvi", "structural RVI": "structural_rvi", "BRVI": "brvi"}
MOST_SWEEPS = 650
# Smaller errors are drawn at this height: they are below what the tolerance promises.
FLOOR = 1e-11


def _values(shown: Sweep, final: Sweep) -> Chart:
    chart = Chart(
        "The values by age after this sweep and after the last, tinted by the action chosen.",
        Axis("age δ", 1, len(shown.values), whole=True),
        Axis("values J(δ)", 0, 1.1 * max(*shown.values, *final.values)),
        height=210,
    )
    chart.shade(shown.policy)
    chart.line(enumerate(shown.values, 1), INK, "this sweep")
    chart.line(enumerate(final.values, 1), INK, "last sweep", dashed=True, width=1.2)
    return chart


def _errors(history: list[Sweep], shown: Sweep, exact: float) -> Chart:
    errors = [(s.number, max(FLOOR, abs(s.values[0] / exact - 1))) for s in history]
    chart = Chart(
        "The relative error of J(1), sweep by sweep, on a logarithmic axis.",
        Axis("sweep", 0, len(history), whole=True),
        Axis("relative error of J(1)", FLOOR, 10, log=True, ticks=(1e-9, 1e-6, 1e-3, 1)),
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
    model = table_1_model(beta)
    best = solve(model)
    history = list(islice(sweeps(model, METHODS[method], m=m), MOST_SWEEPS))
    final, shown = history[-1], history[min(sweep, len(history)) - 1]
    before = history[shown.number - 2].evaluations if shown.number > 1 else 0
    numbers = {
        "sweep": text(shown.number),
        "J(1)": text(shown.values[0], 6),
        "exact cost": text(best.cost, 6),
        "evaluations in this sweep": text(shown.evaluations - before),
        "in all": text(shown.evaluations),
    }
    policies = svg(
        strips({"this sweep’s policy": shown.policy, "the optimal policy": best.policy}, m)
    )
    html = (
        readouts(numbers)
        + panels(svg(_values(shown, final)), svg(_errors(history, shown, best.cost)))
        + panels(policies, note(_verdict(shown, final, final.policy == best.policy)))
    )
    code = f"""model = hdmap.paper.table_1_model({beta!r})
for sweep in hdmap.sweeps(model, "{METHODS[method]}", m={m}):
    if sweep.number == {shown.number}:
        break
print(sweep.values[0], sweep.evaluations, sweep.policy)
print(hdmap.solve(model))"""
    return View(html, code)


EXPLORER = Explorer(
    title="Algorithm 1, sweep by sweep",
    controls=(
        Slider("sweep", "Sweep n", 1, MOST_SWEEPS, 3, step=1),
        Choice("method", "Algorithm", tuple(METHODS), "BRVI"),
        Slider("beta", "Weight on freshness β", 0.01, 1, 0.03, step=0.05, log=True),
        Slider("m", "Oldest age m", 2, 40, 24, step=1),
    ),
    presets={
        "First sweep": {"sweep": 1},
        "Table I, β = 0.1": {"beta": 0.1, "m": 40, "sweep": MOST_SWEEPS},
        "Table I, β = 0.01": {"beta": 0.01, "m": 40, "sweep": MOST_SWEEPS},
        "m too small": {"m": 6, "sweep": MOST_SWEEPS},
    },
    view=view,
)
