"""Monte Carlo: vehicles arrive, are paid and send good or bad data, slot by slot."""

import math
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import NDArray

from hdmap.core import checks
from hdmap.core.cycle import stretches
from hdmap.core.model import Model
from hdmap.core.policy import Policy

# Random numbers are drawn for about this many (slot, type) pairs at a time, to keep memory flat.
_BLOCK = 2**16


@dataclass(frozen=True, repr=False)
class Simulation:
    """The outcome of :func:`simulate`.

    Attributes:
        cost: The cost per slot that was really incurred.
        stderr: Its standard error. Slots are correlated but update cycles are independent, so it
            comes from the spread between cycles. With fewer than two complete cycles it is `inf`.
        slots: The number of slots.
        updates: The number of slots in which the map was updated.
        ages: The age at the start of each slot if ``path=True``, and otherwise `None`.
    """

    cost: float
    stderr: float
    slots: int
    updates: int
    ages: NDArray[np.int64] | None = field(compare=False)

    def __repr__(self) -> str:
        return f"<simulated cost {self.cost:.6g} ± {self.stderr:.2g} over {self.slots:,} slots>"


class _Cycles:
    """Running sums over complete update cycles, for the ratio estimator's standard error."""

    def __init__(self) -> None:
        self.count, self.open_cost = 0, 0.0
        self.sums, self.products = np.zeros(2), np.zeros((2, 2))

    def add(
        self, costs: NDArray[np.float64], ages: NDArray[np.int64], updated: NDArray[np.bool_]
    ) -> None:
        totals = np.bincount(np.cumsum(updated) - updated, costs, int(updated.sum()) + 1)
        totals[0] += self.open_cost
        self.open_cost = float(totals[-1])
        cycles = np.array([totals[:-1], ages[updated]])  # a cycle is as long as its last age
        self.count += cycles.shape[1]
        self.sums += cycles.sum(axis=1)
        self.products += cycles @ cycles.T

    def stderr(self) -> float:
        if self.count < 2:
            return math.inf
        residual = np.array([1.0, -self.sums[0] / self.sums[1]])
        squares = max(0.0, float(residual @ self.products @ residual))
        return math.sqrt(squares * self.count / (self.count - 1)) / float(self.sums[1])


def _bit_masks(rows: NDArray[np.bool_]) -> list[int]:
    """Each row as an int whose bit i is its column i."""
    packed = np.packbits(rows, axis=1, bitorder="little")
    if packed.shape[1] == 1:
        return list(packed.tobytes())
    return [int.from_bytes(row.tobytes(), "little") for row in packed]


def simulate(
    model: Model, policy: Policy, slots: int = 10**6, seed: int = 0, *, path: bool = False
) -> Simulation:
    """Run a policy from age 1 on randomly drawn arrivals and data quality.

    The same seed gives every policy the same vehicles. Memory does not grow with `slots`,
    unless ``path=True`` asks for the age in every slot.
    """
    steps = stretches(model, policy)
    slots = checks.whole("slots", slots)
    random = np.random.default_rng(checks.whole("seed", seed, 0))
    arrival, quality, cost = np.array(
        [(v.arrival, v.quality, v.cost) for v in model.vehicles.values()]
    ).T
    recruited = np.array([np.isin(list(model.vehicles), action.names) for action, _, _ in steps])
    wanted = _bit_masks(recruited)
    starts = [min(start, slots + 1) for _, start, _ in steps]
    ends = [*starts[1:], 0]

    age, step, total, cycles, blocks = 1, 0, 0.0, _Cycles(), []
    block = _BLOCK // len(cost)
    for first in range(0, slots, block):
        draws = random.random((min(block, slots - first), 2, len(cost)))
        arrived = draws[:, 0] < arrival
        trail = [age]
        for usable in _bit_masks(arrived & (draws[:, 1] < quality)):
            if usable & wanted[step]:
                age, step = 1, 0
            else:
                age += 1
                if age == ends[step]:
                    step += 1
            trail.append(age)
        walked = np.array(trail, dtype=np.int64)
        ages, updated = walked[:-1], walked[1:] == 1
        paid = (arrived & recruited[np.searchsorted(starts, ages, side="right") - 1]) @ cost
        costs = (1 - model.beta) * paid + model.beta * ~updated * ages.astype(float) ** 2
        total += float(costs.sum())
        cycles.add(costs, ages, updated)
        if path:
            blocks.append(ages)

    whole_path = np.concatenate(blocks) if path else None
    if whole_path is not None:
        whole_path.flags.writeable = False
    return Simulation(total / slots, cycles.stderr(), slots, cycles.count, whole_path)
