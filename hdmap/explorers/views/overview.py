"""The front page's explorer: the optimal policy, and a stretch of road under it."""

from random import Random

from hdmap.core.baselines import zero_wait
from hdmap.core.cycle import average_cost, performance
from hdmap.core.display import text
from hdmap.core.model import Model
from hdmap.core.policy import Policy
from hdmap.core.solver import solve
from hdmap.explorers.explorer import Explorer, View
from hdmap.explorers.html import panels, readouts
from hdmap.explorers.two_types import model_code, sliders
from hdmap.pictures.chart import XY, Axis, Chart
from hdmap.pictures.policies import strips
from hdmap.pictures.svg import svg

CYCLES = 6


def _sawtooth(model: Model, policy: Policy) -> list[XY]:
    """The corners of the age's path over a few seeded update cycles."""
    draw, corners, slot = Random(4), [], 1
    ends = [age for age, _ in policy.steps[1:]] + [float("inf")]
    for _ in range(CYCLES):
        patience = draw.expovariate(1)  # the update comes when the summed hazard passes this
        for (start, names), end in zip(policy.steps, ends, strict=True):
            hazard = model.action(names).hazard
            if hazard * (end - start) > patience:
                age = start + int(patience / hazard)
                break
            patience -= hazard * (end - start)
        corners += [(float(slot), 1.0), (slot + age - 1, age)]
        slot += age
    return [*corners, (slot, 1)]


def view(**values: float) -> View:
    model = Model.two_types(**values)
    best, always = solve(model), average_cost(model, zero_wait(model))
    path = _sawtooth(model, best.policy)
    chart = Chart(
        "The map's age climbs until a recruited vehicle updates it, then drops to 1.",
        Axis("slot", 0, path[-1][0], whole=True),
        Axis("age of the map δ, on one random run", 0, 1.25 * max(y for _, y in path), whole=True),
        height=190,
    )
    chart.shade(best.policy, along="y")
    chart.line(path, width=1.6)
    numbers = {
        "best cost per slot": text(best.cost),
        "always recruiting": text(always),
        "mean age": text(performance(model, best.policy).age, 3),
    }
    policy = svg(
        strips({"whom to recruit, by age": best.policy}, 1.25 * best.policy.steps[-1][0] + 1)
    )
    code = f"""{model_code(**values)}
best = hdmap.solve(model)
print(best.cost, best.policy)
print(hdmap.average_cost(model, hdmap.zero_wait(model)))
print(hdmap.performance(model, best.policy).age)"""
    return View(panels(readouts(numbers) + policy, svg(chart)), code)


EXPLORER = Explorer(
    title="The best policy, and a run under it",
    controls=sliders("beta", "p_H", "c_L", "c_H", beta=0.01, p_H=0.95),
    presets={
        "Paper’s defaults": {"beta": 1e-4, "p_H": 0.5},
        "Table I, first row": {"beta": 1e-4},
        "Fig. 6": {"beta": 0.3},
    },
    view=view,
)
