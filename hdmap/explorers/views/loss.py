"""Bend the loss: the thresholds move, and the hull stays still."""

from dataclasses import replace

from hdmap.beyond.loss import loss_cost, solve_loss
from hdmap.core.display import action_label, text
from hdmap.core.model import Model
from hdmap.core.solver import solve
from hdmap.explorers.controls import Slider
from hdmap.explorers.explorer import Explorer, View
from hdmap.explorers.html import panels, readouts
from hdmap.explorers.two_types import model_code, sliders
from hdmap.pictures.chart import Axis, Chart
from hdmap.pictures.policies import in_words, strips
from hdmap.pictures.structures import STAKE, hull, points

OLDEST = 40


def view(power: float, cap: int, **values: float) -> View:
    def loss(age: int) -> float:
        return float(min(age, cap) ** power)

    model = Model.two_types(**values)
    best, square = solve_loss(model, loss), solve(model).policy
    curve = Chart(
        f"The loss is {text(loss(5), 3)} at age 5 and {text(loss(20), 3)} at age 20. The best "
        f"policy recruits {in_words(best.policy)}.",
        Axis("age of the map δ", 0.5, OLDEST + 0.5, whole=True),
        Axis("loss ℓ(δ)", 0, 200),
        250,
    )
    ages = range(1, OLDEST + 1)
    curve.shade(best.policy)
    curve.line(((age, age * age) for age in ages), label="δ²", dashed=True, width=1.2)
    curve.line(((age, loss(age)) for age in ages), STAKE, "this loss", width=3)
    still = replace(hull(model), height=250)
    taken = points(model.action(names) for _, names in best.policy.steps)
    still.dots(taken, STAKE, "taken at some age", hollow=True, radius=11)
    excess = loss_cost(model, square, loss) / best.cost - 1 if best.cost else 0
    start, final = best.policy.steps[-1]
    numbers = {
        "last action": f"{action_label(final)} from age {start}",
        "average cost": text(best.cost),
        "extra cost of planning for δ²": f"{max(0, excess):,.1%}",
    }
    policies = strips({"best for this loss": best.policy, "best for δ²": square}, OLDEST)
    code = f"""{model_code(**values)}

def loss(age):
    return min(age, {cap}) ** {power!r}

print(hdmap.beyond.solve_loss(model, loss))
print(hdmap.beyond.loss_cost(model, hdmap.solve(model).policy, loss))"""
    return View(panels(curve, still) + panels(policies) + readouts(numbers), code)


EXPLORER = Explorer(
    title="Bend the loss",
    controls=(
        Slider("power", "Power k", 0.5, 4, 2.0, step=0.1),
        Slider("cap", "Levels off at age", 1, 100, 100, step=1),
        *sliders(folded=True, beta=0.01, p_H=0.95),
    ),
    presets={
        "Square": {},
        "Linear": {"power": 1},
        "Cubic": {"power": 3},
        "Levels off": {"cap": 12},
        "Not worth updating": {"cap": 7},
    },
    view=view,
)
