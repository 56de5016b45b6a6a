"""Chapter 2's explorer: a model's hull, and its place on the map of the structures."""

from hdmap.core.display import COLOURS, SERIES, text
from hdmap.core.hull import frontier
from hdmap.core.model import Action, Model
from hdmap.core.solver import solve
from hdmap.core.theory import stated_structure, structure, thresholds
from hdmap.explorers.explorer import Explorer, View
from hdmap.explorers.html import note, panels, readouts
from hdmap.explorers.svg import Axis, Chart, strips
from hdmap.explorers.two_types import model_code, sliders

ACTIONS = {"N": (), "L": ("L",), "H": ("H",), "B": ("L", "H")}
# The map shows η_L/η_H from 1/SPAN to SPAN.
SPAN = 5.0


def _hull(model: Model, actions: dict[str, Action]) -> str:
    corners, both = frontier(model), actions["B"]
    on_hull = [letter for corner in corners for letter in actions if actions[letter] == corner]
    wide, high = both.success, both.payment or 1
    chart = Chart(
        f"The four actions as points. Their lower hull runs through {', '.join(on_hull)}.",
        Axis("success probability Q", 0, min(1, 1.1 * wide)),
        Axis("expected payment P", 0, 1.15 * high),
    )
    chart.line([(corner.success, corner.payment) for corner in corners], width=1.4)
    for letter, action in actions.items():
        point = (action.success, action.payment)
        chart.dots([point], COLOURS[letter], hollow=letter not in on_hull, radius=5)
        # L and H are labelled on opposite sides, as they can coincide.
        dx, dy = {"N": (8, -13), "L": (10, 8), "H": (-9, -10), "B": (-9, -10)}[letter]
        near_an_axis = action.success < 0.07 * wide or action.payment < 0.1 * high
        chart.label(
            *point, letter, dx=abs(dx) if near_an_axis else dx, dy=-13 if near_an_axis else dy
        )
    return chart.html()


def _map(low: Action, high: Action) -> str:
    if not (low.success and high.success and high.payment):
        return note("This model has no place on the map of Fig. 3, because η_L/η_H is undefined.")
    Q_H, ratio = high.success, low.cost_effectiveness / high.cost_effectiveness
    chart = Chart(
        f"The map of the four structures. This model lies at a success probability of "
        f"{text(low.success, 3)} for L and a ratio of {text(ratio, 3)}.",
        Axis("L’s success probability Q_L", 0, 1),
        Axis(
            "η_L / η_H, on the map of Fig. 3", 1 / SPAN, SPAN, log=True, ticks=(0.2, 0.5, 1, 2, 5)
        ),
    )
    # The curve η_L/η_H = (1 − Q_H)/(1 − Q_L), sampled evenly up the logarithmic axis.
    heights = [SPAN ** (i / 20) for i in range(-20, 21)]
    chart.line([(1 - (1 - Q_H) / y, y) for y in heights], width=1.2)
    chart.line([(0, 1), (1, 1)], width=1.2)
    chart.label(0.02, 0.8 * SPAN, "None-L", anchor="start")
    if Q_H < 0.95:
        chart.label(0.98, 1.25 / SPAN, "None-H", anchor="end")
    if Q_H > 0.22:
        chart.label(0.02, 0.87, "LH", anchor="start")
    if Q_H < 0.88:
        chart.label(0.98, 1.17, "HL", anchor="end")
    inside = 1 / SPAN <= ratio <= SPAN
    where = (low.success, min(SPAN, max(1 / SPAN, ratio)))
    label = "this model" if inside else "this model lies beyond the edge"
    chart.dots([where], SERIES[0], label, hollow=not inside, radius=5)
    return chart.html()


def view(**values: float) -> View:
    model = Model.two_types(**values)
    name, best = structure(model), solve(model)
    actions = {letter: model.action(names) for letter, names in ACTIONS.items()}
    ages = {f"δ_{letter}": text(age) for letter, age in thresholds(model).items()}
    summary = readouts({"structure": name.value, **ages})
    if stated_structure(model) is None:
        summary += note(
            "None of Theorem 1’s printed conditions holds here. The hull still decides."
        )
    policy = strips({"the optimal policy": best.policy}, 1.25 * best.policy.steps[-1][0] + 1)
    code = f"""{model_code(**values)}
print(hdmap.structure(model), hdmap.thresholds(model))
print(hdmap.stated_structure(model))"""
    charts = panels(_hull(model, actions), _map(actions["L"], actions["H"]))
    return View(panels(summary, policy) + charts, code)


_PAPER = {"p_H": 0.5, "r_H": 0.7, "c_L": 2, "c_H": 2.5}

EXPLORER = Explorer(
    title="Reach each structure",
    controls=sliders(beta=0.01, p_H=1.0, r_H=0.8, c_L=1.2, c_H=2.6),
    presets={
        "LH": {},
        "HL": {"p_L": 1, "p_H": 0.3, "r_H": 0.9, "c_L": 2, "c_H": 2.1},
        "None-L": {**_PAPER, "r_L": 0.3, "r_H": 0.9},
        "None-H": {**_PAPER, "c_L": 1, "c_H": 4},
        "On a boundary": {"p_H": 0.5, "r_L": 0.5, "r_H": 1, "c_L": 1, "c_H": 3},
        "Paper’s defaults": {**_PAPER, "beta": 1e-4},
    },
    view=view,
)
