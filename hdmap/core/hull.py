"""The only actions worth taking: the lower convex hull of (success probability, payment)."""

from collections.abc import Iterable
from itertools import compress
from math import expm1

from hdmap.core import checks
from hdmap.core.model import Action, Model, hazard

# An action as (hazard, payment, types), where bit i of `types` stands for the model's i-th type.
Point = tuple[float, float, int]

MAX_HULL = 10_000
# Two quantities count as tied within this ratio, so that 2/0.6 ties with 2.5/0.75.
TIE = 1 - 1e-12

_BITS = bytes.maketrans(b"01", b"\0\1")


def lower_hull(points: Iterable[Point]) -> list[Point]:
    """The corners of the lower hull, from no success upward. A tie keeps the likelier success."""
    ordered = sorted(points)
    hull = ordered[:1]
    # slopes[i] leads to hull[i], in units of the failure probability of hull[i − 1]. Slopes from
    # one corner share that unit, so they compare exactly even where it would underflow.
    slopes = [0.0]
    for point in ordered[1:]:
        w, payment, _ = point
        if w == hull[-1][0]:
            if payment == hull[-1][1]:
                hull[-1] = point  # of identical types use the later, as Theorem 1 uses H
            continue
        while len(hull) > 1:
            before = hull[-2]
            if slopes[-1] < TIE * (payment - before[1]) / -expm1(before[0] - w):
                break
            del hull[-1], slopes[-1]
        last = hull[-1]
        slopes.append((payment - last[1]) / -expm1(last[0] - w))
        hull.append(point)
    return hull


def fleet_hull(model: Model) -> list[Point]:
    """The hull of all 2^K actions, built one type at a time without listing them.

    Adding a type to every action is an affine map of (failure probability, payment), which takes
    hulls to hulls. So the new hull lies within the old one and its image.
    """
    hull: list[Point] = [(0.0, 0.0, 0)]
    for index, vehicle in enumerate(model.vehicles.values()):
        extra = hazard(vehicle.arrival * vehicle.quality)
        if extra:
            price, bit = vehicle.arrival * vehicle.cost, 1 << index
            hull = lower_hull(hull + [(w + extra, k + price, types | bit) for w, k, types in hull])
            if len(hull) > MAX_HULL:
                raise ValueError(
                    f"the first {index + 1} types already give more actions worth taking than "
                    f"the limit of {MAX_HULL:,}; this happens when payments are nearly "
                    "proportional to −log(1 − arrival·quality)"
                )
    return hull


def names_of(model: Model, types: int) -> tuple[str, ...]:
    """The type names that a point's bits stand for."""
    return tuple(compress(model.vehicles, bin(types)[:1:-1].encode().translate(_BITS)))


def frontier(model: Model) -> tuple[Action, ...]:
    """The actions that can be optimal, in the order in which an ageing map calls for them."""
    hull = fleet_hull(checks.instance("model", model, Model))
    return tuple(model.action(names_of(model, types)) for _, _, types in hull)
