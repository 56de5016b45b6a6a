"""A random fleet that the reader can grow, with one more type of their own design."""

from hdmap.core.display import SERIES, text
from hdmap.core.hull import frontier
from hdmap.core.model import Model, Vehicle
from hdmap.core.policy import Policy, spells
from hdmap.core.samples import random_fleet
from hdmap.core.solver import solve
from hdmap.explorers.controls import Slider
from hdmap.explorers.explorer import Explorer, View
from hdmap.explorers.html import note, panels, readouts
from hdmap.explorers.svg import INK, Axis, Chart
from hdmap.explorers.two_types import sliders

OWN = "yours"


def _roster(model: Model, policy: Policy) -> str:
    names = sorted(model.vehicles, key=lambda name: model.action((name,)).cost_effectiveness)
    first, last = policy.steps[min(1, len(policy.steps) - 1)][0], policy.steps[-1][0]
    chart = Chart(
        "One bar for each type, covering the ages at which it is recruited.",
        Axis("age δ (log scale)", max(1, first / 2), max(10, 2 * last), log=True),
        Axis("who is recruited (lowest η at the top)", 0, len(names), ticks=()),
    )
    for row, name in enumerate(reversed(names)):
        colour, label = (SERIES[0], "your type") if name == OWN else (SERIES[3], "the others")
        for ages in spells(policy, name):
            chart.box(ages, (row + 0.12, row + 0.88), colour, label)
    return chart.html()


def _hull(model: Model) -> tuple[str, int]:
    actions = frontier(model)
    chart = Chart(
        "The frontier: payment rises ever more steeply as success nears certainty.",
        Axis("success probability Q", 0, 1),
        Axis("payment per slot on the frontier", 0, 1.05 * actions[-1].payment),
    )
    chart.line(((a.success, a.payment) for a in actions), INK, width=1)
    for own, colour, label in ((False, SERIES[3], "without yours"), (True, SERIES[0], "with it")):
        points = ((a.success, a.payment) for a in actions if (OWN in a.names) == own)
        chart.dots(points, colour, label, hollow=not own, radius=3)
    return chart.html(), len(actions)


def _career(policy: Policy) -> str:
    ages = spells(policy, OWN)
    if not ages:
        return "Your type is never recruited."
    start = f"Your type is first recruited at age {text(ages[0][0])}"
    if ages[0][1] == float("inf"):
        return f"{start}, and never dropped."
    back = f"is back for good from age {text(ages[-1][0])}"
    ending = back if ages[-1][1] == float("inf") else "is not needed in the end"
    return f"{start}, is dropped at age {text(ages[0][1])}, and {ending}."


def view(types: int, seed: int, beta: float, arrival: float, quality: float, cost: float) -> View:
    others = random_fleet(types, beta=beta, seed=seed)
    model = Model(beta, {**others.vehicles, OWN: Vehicle(arrival, quality, cost)})
    best, (hull, corners) = solve(model), _hull(model)
    numbers = {
        "possible actions": text(2 ** (types + 1)),
        "on the frontier": text(corners),
        "best cost per slot": text(best.cost),
        "without your type": text(solve(others).cost),
    }
    code = f"""others = hdmap.random_fleet({types}, beta={beta}, seed={seed})
own = hdmap.Vehicle(arrival={arrival}, quality={quality}, cost={cost})
model = hdmap.Model({beta}, {{**others.vehicles, "{OWN}": own}})
print(2 ** len(model.vehicles), len(hdmap.frontier(model)))
print(hdmap.solve(model).cost, hdmap.solve(others).cost)"""
    charts = panels(_roster(model, best.policy), hull)
    return View(readouts(numbers) + charts + note(_career(best.policy)), code)


EXPLORER = Explorer(
    title="A fleet, and one type of your own",
    controls=(
        Slider("types", "Random types K", 1, 36, 8, step=1),
        Slider("seed", "Which random fleet", 0, 50, 0, step=1),
        *sliders("beta", beta=0.01),
        Slider("arrival", "Your type’s arrival probability p", 0, 1, 0.3),
        Slider("quality", "Your type’s data quality r", 0, 1, 0.6),
        Slider("cost", "Your type’s cost c", 0, 6, 1.0, step=0.05),
    ),
    presets={
        "Add the paper’s L": {"beta": 1e-4, "arrival": 0.5, "quality": 0.6, "cost": 2.0},
        "Add the paper’s H": {"beta": 1e-4, "arrival": 0.5, "quality": 0.7, "cost": 2.5},
        "A sure thing": {"arrival": 1, "quality": 1, "cost": 4},
        "A large fleet": {"types": 36},
    },
    view=view,
)
