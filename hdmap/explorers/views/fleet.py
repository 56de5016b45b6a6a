"""A random fleet that the reader can grow, with one more type of their own design."""

from hdmap.core.display import text
from hdmap.core.hull import frontier
from hdmap.core.model import Model, Vehicle
from hdmap.core.policy import Policy, spells
from hdmap.core.samples import random_fleet
from hdmap.core.solver import solve
from hdmap.explorers.controls import Slider
from hdmap.explorers.explorer import Explorer, View
from hdmap.explorers.html import note, panels, readouts
from hdmap.explorers.two_types import sliders
from hdmap.pictures.policies import roster
from hdmap.pictures.structures import hull

OWN = "yours"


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
    best, corners = solve(model), len(frontier(model))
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
    charts = panels(roster(model, best.policy, {OWN: "your type"}), hull(model))
    return View(charts + note(_career(best.policy)) + readouts(numbers), code)


EXPLORER = Explorer(
    title="A fleet, and one type of your own",
    controls=(
        Slider("types", "Random types K", 1, 36, 8, step=1),
        Slider("arrival", "Your type’s arrival probability p", 0, 1, 0.3),
        Slider("quality", "Your type’s data quality r", 0, 1, 0.6),
        Slider("cost", "Your type’s cost c", 0, 6, 1.0, step=0.05),
        Slider("seed", "Which random fleet", 0, 50, 0, step=1, folded=True),
        *sliders("beta", beta=0.01, folded=True),
    ),
    presets={
        "Add the paper’s L": {"beta": 1e-4, "arrival": 0.5, "quality": 0.6, "cost": 2.0},
        "Add the paper’s H": {"beta": 1e-4, "arrival": 0.5, "quality": 0.7, "cost": 2.5},
        "A sure thing": {"arrival": 1, "quality": 1, "cost": 4},
        "A large fleet": {"types": 36},
    },
    view=view,
)
