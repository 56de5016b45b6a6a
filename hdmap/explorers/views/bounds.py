"""The paper's bounds beside the thresholds that they bound."""

import math

from hdmap.core.cycle import average_cost
from hdmap.core.display import COLOURS, swatch, table, text
from hdmap.core.model import Model
from hdmap.core.policy import Policy
from hdmap.core.solver import solve
from hdmap.core.theory import bounds, structure, switch_bounds, thresholds
from hdmap.explorers.explorer import Explorer, View
from hdmap.explorers.html import panels, readouts
from hdmap.explorers.two_types import model_code, sliders
from hdmap.pictures.chart import INK, Axis, Chart
from hdmap.pictures.policies import strips
from hdmap.pictures.svg import svg

BETAS = [10 ** (-step / 4) for step in range(25)]


def _against_beta(model: Model) -> Chart:
    models = [Model(beta, model.vehicles) for beta in BETAS]
    exact, limits = [thresholds(m) for m in models], [bounds(m) for m in models]
    top = max(age for age in (10, *limits[-1].values()) if age < math.inf)
    chart = Chart(
        "Thresholds and their bounds against β, on logarithmic axes. Both rise as β falls.",
        Axis("weight on freshness β", BETAS[-1], 1, log=True, ticks=(1e-6, 1e-4, 0.01, 1)),
        Axis("age", 0.8, 1.3 * top, log=True),
        height=250,
    )
    here, limit = thresholds(model), bounds(model)
    for letter in here:
        for ages, dashed in ((exact, False), (limits, True)):
            points = [(beta, row[letter]) for beta, row in zip(BETAS, ages, strict=True)]
            label = "" if dashed else f"δ_{letter}"
            chart.line(points, COLOURS[letter], label, dashed=dashed, width=1.6)
        chart.dots([(model.beta, here[letter])], COLOURS[letter])
        chart.dots([(model.beta, limit[letter])], COLOURS[letter], hollow=True)
    chart.line([(1, 1)], INK, "its bound", dashed=True, width=1.6)  # only for the legend
    return chart


def view(**values: float) -> View:
    model = Model.two_types(**values)
    best, exact, limits = solve(model), thresholds(model), bounds(model)
    latest = {1: (), **dict(switch_bounds(model))}
    late = Policy((int(age), names) for age, names in latest.items() if age < math.inf)
    rows = [
        (swatch(a, COLOURS[a]), exact[a], limit, limit / exact[a] if limit < math.inf else None)
        for a, limit in limits.items()
    ]
    numbers = {
        "structure": str(structure(model)),
        "best cost": text(best.cost),
        "switching at the bounds": text(average_cost(model, late)),
    }
    policies = {"the optimal policy": best.policy, "switching at the bounds": late}
    left = svg(strips(policies, 1.2 * late.steps[-1][0] + 1))
    left += table(("action", "threshold", "bound", "ratio"), rows, digits=3)._repr_html_()
    code = f"""{model_code(**values)}
print(hdmap.structure(model), hdmap.solve(model).cost)
print(hdmap.thresholds(model), hdmap.bounds(model))
late = hdmap.Policy({list(late.steps)!r})
print(hdmap.average_cost(model, late))"""
    return View(readouts(numbers) + panels(left, svg(_against_beta(model))), code)


EXPLORER = Explorer(
    title="The bounds against the true thresholds",
    controls=sliders(p_H=0.95),
    presets={
        "LH (Table I)": {},
        "HL": {"p_L": 0.95, "p_H": 0.4, "c_L": 2.3},
        "None-L": {"p_H": 0.5, "c_H": 2.0},
        "None-H": {"p_H": 0.5, "c_L": 1.5},
    },
    view=view,
)
