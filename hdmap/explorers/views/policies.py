"""The optimal policy against the two baselines of Fig. 6."""

from hdmap.core.baselines import READINGS, Reading, dynamic_pricing, zero_wait
from hdmap.core.cycle import average_cost
from hdmap.core.display import SERIES, text
from hdmap.core.model import Model
from hdmap.core.policy import Solution
from hdmap.core.solver import solve
from hdmap.explorers.controls import Choice, Slider
from hdmap.explorers.explorer import Explorer, View
from hdmap.explorers.html import panels, readouts
from hdmap.explorers.two_types import SLIDERS, model_code, sliders
from hdmap.pictures.chart import INK, Axis, Chart
from hdmap.pictures.policies import strips
from hdmap.pictures.svg import svg

# H's quality starts above 0 so that the cost stays finite along the whole curve.
QUALITY = Slider("r_H", SLIDERS["r_H"].label, 0.3, 1, 0.7)
GRID = [QUALITY.low + (QUALITY.high - QUALITY.low) * step / 20 for step in range(21)]


def _contenders(model: Model, reading: Reading) -> dict[str, Solution]:
    always = zero_wait(model)
    return {
        "optimal": solve(model),
        "dynamic pricing": dynamic_pricing(model, reading),
        "zero-wait": Solution(average_cost(model, always), always),
    }


def _against_quality(
    values: dict[str, float], reading: Reading, here: dict[str, Solution]
) -> Chart:
    rows = [_contenders(Model.two_types(**{**values, "r_H": r_H}), reading) for r_H in GRID]
    chart = Chart(
        "The average cost of each policy against H's data quality. The optimal policy is lowest.",
        Axis("H’s data quality r_H", QUALITY.low, QUALITY.high),
        Axis("average cost", 0, 1.08 * max(s.cost for row in rows for s in row.values()) or 1),
    )
    styles = ((INK, False, 2.4), (SERIES[0], True, 2), (SERIES[1], False, 1.2))
    for (name, solution), (colour, dashed, width) in zip(here.items(), styles, strict=True):
        points = [(r_H, row[name].cost) for r_H, row in zip(GRID, rows, strict=True)]
        chart.line(points, colour, name, dashed=dashed, width=width)
        chart.dots([(values["r_H"], solution.cost)], colour)
    return chart


def _saving(best: float, other: float) -> str:
    # Adding 0.0 turns the −0.0 of a rounding error into 0.0.
    return f"{round(1 - best / other, 3) + 0.0 if other else 0:.1%}"


def view(reading: Reading, **values: float) -> View:
    here = _contenders(Model.two_types(**values), reading)
    best = here["optimal"].cost
    numbers = {
        "optimal cost": text(best),
        "saving over dynamic pricing": _saving(best, here["dynamic pricing"].cost),
        "saving over zero-wait": _saving(best, here["zero-wait"].cost),
    }
    policies = {f"{name}: cost {text(s.cost)}": s.policy for name, s in here.items()}
    oldest = 1.2 * max(policy.steps[-1][0] for policy in policies.values()) + 1
    chart = _against_quality(values, reading, here)
    code = f"""{model_code(**values)}
print(hdmap.solve(model))
print(hdmap.dynamic_pricing(model, "{reading}"))
print(hdmap.average_cost(model, hdmap.zero_wait(model)))"""
    return View(readouts(numbers) + panels(svg(strips(policies, oldest)), svg(chart)), code)


EXPLORER = Explorer(
    title="The optimal policy against the baselines",
    controls=(
        Choice("reading", "Reading of dynamic pricing", READINGS, "quality-blind"),
        QUALITY,
        *sliders("beta", "r_L", "p_H", "c_H", beta=0.3, p_H=0.95),
    ),
    presets={
        "Fig. 6": {},
        "Perfect sensors": {"r_L": 1, "r_H": 1},
        "Poor L, good H": {"r_L": 0.1, "r_H": 0.95},
        "Freshness first": {"beta": 0.9},
    },
    view=view,
)
