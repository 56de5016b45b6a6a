"""The optimal policy against the two baselines of Fig. 6."""

from hdmap.core.baselines import READINGS, Reading
from hdmap.core.display import text
from hdmap.core.model import Model
from hdmap.explorers.controls import Choice, Slider
from hdmap.explorers.explorer import Explorer, View
from hdmap.explorers.html import panels, readouts
from hdmap.explorers.two_types import SLIDERS, model_code, sliders
from hdmap.pictures.baselines import STYLES, against_quality, contenders, saving
from hdmap.pictures.policies import strips

# H's quality starts above 0 so that the cost stays finite along the whole curve.
QUALITY = Slider("r_H", SLIDERS["r_H"].label, 0.3, 1, 0.7)
GRID = [QUALITY.low + (QUALITY.high - QUALITY.low) * step / 20 for step in range(21)]


def view(reading: Reading, **values: float) -> View:
    model = Model.two_types(**values)
    here, chart = contenders(model, [reading]), against_quality(model, GRID, [reading])
    chart.rule(x=values["r_H"])
    for name, solution in here.items():
        chart.dots([(values["r_H"], solution.cost)], STYLES[name][0], radius=5)
    policies = {f"{name}: cost {text(s.cost)}": s.policy for name, s in here.items()}
    oldest = 1.2 * max(policy.steps[-1][0] for policy in policies.values()) + 1
    best = here.pop("optimal").cost
    numbers = {f"saving over {name}": f"{saving(best, s.cost):.1f}%" for name, s in here.items()}
    code = f"""{model_code(**values)}
print(hdmap.solve(model))
print(hdmap.dynamic_pricing(model, "{reading}"))
print(hdmap.average_cost(model, hdmap.zero_wait(model)))"""
    return View(panels(chart, strips(policies, oldest)) + readouts(numbers), code)


EXPLORER = Explorer(
    title="The optimal policy against the baselines",
    controls=(
        Choice("reading", "Reading of dynamic pricing", READINGS, "quality-blind"),
        QUALITY,
        *sliders("beta", "r_L", beta=0.3),
        *sliders("p_H", "c_H", folded=True, p_H=0.95),
    ),
    presets={
        "The paper’s Fig. 6": {},
        "Perfect sensors": {"r_L": 1, "r_H": 1},
        "Poor L, good H": {"r_L": 0.1, "r_H": 0.95},
        "Freshness first": {"beta": 0.9},
    },
    view=view,
)
