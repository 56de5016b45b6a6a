"""The thresholds of the paper's model as one parameter moves, split by structure."""

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise

from hdmap.core.display import SERIES
from hdmap.core.model import Model
from hdmap.core.theory import Structure, structure, thresholds

# One background tint for each structure, everywhere.
TINTS = dict(zip(Structure, SERIES, strict=True))
# What each parameter of `Model.two_types` is called on an axis, before its symbol.
MEANINGS = {
    "beta": "weight on freshness",
    "p_L": "L’s arrival probability",
    "p_H": "H’s arrival probability",
    "r_L": "L’s data quality",
    "r_H": "H’s data quality",
    "c_L": "L’s cost",
    "c_H": "H’s cost",
}
# A gap in the grid that holds a change of structure is halved this many times.
_HALVINGS = 6


@dataclass(frozen=True)
class Segment:
    """Neighbouring values of the parameter that share a structure, and the thresholds at each."""

    structure: Structure
    values: list[float]
    ages: dict[str, list[float]]


def segments(parameter: str, grid: Sequence[float], fixed: Mapping[str, float]) -> list[Segment]:
    """Solve along a rising grid, with points added on both sides of each change of structure.

    A structure narrower than the grid's step is found too, if its two neighbours differ.
    """

    def model(value: float) -> Model:
        return Model.two_types(**{**fixed, parameter: value})

    def refine(low: float, high: float, halvings: int) -> None:
        if found[low] != found[high] and halvings:
            middle = (low + high) / 2
            found[middle] = structure(model(middle))
            refine(low, middle, halvings - 1)
            refine(middle, high, halvings - 1)

    found = {value: structure(model(value)) for value in grid}
    for low, high in pairwise(grid):
        refine(low, high, _HALVINGS)
    result = []
    for name, group in groupby(sorted(found), found.__getitem__):
        run = list(group)
        values = [value for value in run if value in grid or value in (run[0], run[-1])]
        solved = [thresholds(model(value)) for value in values]
        result.append(Segment(name, values, {a: [t[a] for t in solved] for a in name.order}))
    return result
