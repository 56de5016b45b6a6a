"""Checks of the observations and insights of Figs. 4, 5 and 7, at the paper's defaults."""

from collections.abc import Callable
from functools import partial
from itertools import groupby, pairwise

import hdmap
from hdmap.claims.verdicts import Claim, Finding, by_cases, by_parts
from hdmap.core.model import Action, Model

# The paper's text gives no ranges. These keep L the cheaper and the less reliable type.
RANGES = {
    "p_L": (0.05, 0.5),
    "p_H": (0.5, 1.0),
    "c_L": (1.5, 2.45),
    "c_H": (2.0, 3.0),
    "r_L": (0.45, 0.69),
    "r_H": (0.6, 0.9),
}
STEPS = 100
_TOWARD_H = ["None-H", "LH", "None-L"]
# The order in which the captions say that the structures come.
CAPTIONS = {"c_L": _TOWARD_H, "c_H": _TOWARD_H[::-1], "r_L": _TOWARD_H[::-1], "r_H": _TOWARD_H}


def _sweep(parameter: str) -> list[Model]:
    low, high = RANGES[parameter]
    values = (low + (high - low) * step / STEPS for step in range(STEPS + 1))
    return [Model.two_types(**{parameter: value}) for value in values]


def _ages(parameter: str, letter: str) -> list[float]:
    return [hdmap.thresholds(model)[letter] for model in _sweep(parameter)]


def _rises(ages: list[float]) -> bool:
    return ages == sorted(ages) and ages[0] < ages[-1]


def arrivals() -> Finding:
    low, high = _ages("p_L", "L"), _ages("p_H", "H")
    return Finding(
        f"δ_L goes from {low[0]} to {low[-1]}, and δ_H from {high[0]} to {high[-1]}.",
        by_parts(_rises(low), _rises(high[::-1])),
    )


def dip(*parameters: str) -> Finding:
    words, parts = [], []
    for parameter in parameters:
        ages = _ages(parameter, "B")
        bottom = ages.index(min(ages))
        order = [name for name, _ in groupby(map(hdmap.structure, _sweep(parameter)))]
        parts += [_rises(ages[bottom::-1]), order == CAPTIONS[parameter]]
        words.append(
            f"With {parameter}, δ_B goes {ages[0]}, {ages[bottom]}, {ages[-1]} through "
            f"{', '.join(order)}."
        )
    return Finding(" ".join(words), by_parts(*parts))


def _eta_gap(before: Action, after: Action) -> float:
    return after.cost_effectiveness - before.cost_effectiveness


def insight(letter: str, sign: Callable[[Action, Action], float], *parameters: str) -> Finding:
    """Within a structure, does a threshold move the way that `sign` of its switch does?"""

    def reading(model: Model) -> tuple[float, float]:
        ages = hdmap.thresholds(model)
        index = list(ages).index(letter)
        return ages[letter], sign(*hdmap.frontier(model)[index : index + 2])

    cases = []
    for parameter in parameters:
        for _, models in groupby(_sweep(parameter), hdmap.structure):
            for (age, value), (next_age, next_value) in pairwise(map(reading, models)):
                if next_age != age:
                    cases.append((next_age < age) == (next_value < value))
    return by_cases(cases, f"moves of δ_{letter} along the sweeps")


CLAIMS = (
    Claim(
        "Observation 1, Fig. 4",
        "In LH, δ_L rises with p_L and δ_H falls with p_H.",
        "direction",
        "thresholds.ipynb#fig-4",
        arrivals,
    ),
    Claim(
        "Insight 1",
        "A more frequent type is recruited sooner if γ of the switch to it falls.",
        "direction",
        "thresholds.ipynb#fig-4",
        partial(insight, "H", hdmap.marginal_cost, "p_H"),
    ),
    Claim(
        "Observation 2, Fig. 5",
        "δ_B first falls as a cost rises, through three structures.",
        "direction",
        "thresholds.ipynb#fig-5",
        partial(dip, "c_L", "c_H"),
    ),
    Claim(
        "Insight 2",
        "B comes sooner if the last two actions’ η draw closer.",
        "direction",
        "thresholds.ipynb#fig-5",
        partial(insight, "B", _eta_gap, "c_L", "c_H"),
    ),
    Claim(
        "Observation 3, Fig. 7",
        "δ_B first falls as a quality rises, through three structures.",
        "direction",
        "thresholds.ipynb#fig-7",
        partial(dip, "r_L", "r_H"),
    ),
    Claim(
        "Insight 3",
        "B comes sooner if γ of the switch to it falls.",
        "direction",
        "thresholds.ipynb#fig-7",
        partial(insight, "B", hdmap.marginal_cost, "r_L", "r_H"),
    ),
)
