"""Traffic with memory: a regime z follows a Markov chain M, and sets the arrival probabilities.

The company sees the regime before it acts. With h̄(δ, z) = Σ M(z, z′)·h(δ, z′), the stake is

    F(δ, z) = β·δ² + h̄(δ + 1, z) − h̄(1, z),

and each regime's policy walks along that regime's hull as F grows. A trial g and h̄(1, ·) give the
switches. The regimes in which the updates fall form a small chain, and one linear solve on it gives
a better g and h̄(1, ·). No age is cut off: past the last switch, h is a quadratic in δ.
"""

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass
from itertools import groupby, pairwise
from math import inf, isfinite, sqrt
from operator import itemgetter
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from hdmap.core import checks
from hdmap.core.display import action_label, table, text
from hdmap.core.hull import TIE, frontier
from hdmap.core.iteration import ConvergenceError
from hdmap.core.model import Action, Model, marginal_cost
from hdmap.core.policy import Policy
from hdmap.core.solver import MAX_AGE, solve
from hdmap.core.varying import with_rates

Array = NDArray[np.float64]
Corners = NDArray[np.intp]
Policies = tuple[Policy, ...]
Rates = Sequence[Mapping[str, float]]

# A change of regime that is less likely than this counts as impossible.
RAREST = 1e-12


@dataclass(frozen=True, repr=False)
class MarkovSolution:
    """A policy for each regime, with their cost.

    Attributes:
        cost: The long-run average cost per slot (g).
        policies: The policy to follow in each regime, in the order of the rates.
    """

    cost: float
    policies: tuple[Policy, ...]

    def __repr__(self) -> str:
        return f"<average cost {text(self.cost, 6)}: {self.policies!r}>"

    def _repr_html_(self) -> str:
        rows = [
            (index, ", ".join(f"{action_label(names)} from {age:,}" for age, names in p.steps[:12]))
            for index, p in enumerate(self.policies)
        ]
        caption = f"average cost {text(self.cost, 6)}"
        return table(("regime", "recruit"), rows, caption=caption)._repr_html_()


class Leg(NamedTuple):
    """Some slots of a cycle, with a row for each regime that the slot before them may be in.

    The columns of `totals` are the expected cost (its terms in 1, δ and δ², where δ is the leg's
    first age), the expected slots, and the chance of an update in each regime. Those of `onward`
    are the chance of ending in each regime with no update.
    """

    length: int
    totals: Array
    onward: Array

    def before(self, totals: Array) -> Array:
        """The totals of this leg, followed by those of what comes after it."""
        later, n = self.onward @ totals, float(self.length)
        later[:, :3] = later[:, :3] @ np.array([[1, 0, 0], [n, 1, 0], [n * n, 2 * n, 1]])
        return self.totals + later

    def twice(self) -> "Leg":
        return Leg(2 * self.length, self.before(self.totals), self.onward @ self.onward)


class Road(NamedTuple):
    """The chain, each regime's hull, and a column of the stakes at which its corners take over."""

    beta: float
    chain: Array
    hulls: list[list[Action]]
    slopes: Array

    @property
    def last_bound(self) -> int:
        return 1 + int(sqrt(self.slopes[self.slopes < inf].max() / self.beta))

    def actions(self, corners: Corners) -> list[Action]:
        return [hull[corner] for hull, corner in zip(self.hulls, corners.tolist(), strict=True)]


def solve_markov(model: Model, rates: Rates, chain: ArrayLike) -> MarkovSolution:
    """The optimal policy for each regime, and the exact average cost.

    Args:
        model: Gives β, the qualities and the costs. Its arrival probabilities are not used.
        rates: For each regime, the arrival probability of each type.
        chain: For each regime, the probability of each regime in the next slot. Every regime must
            lead to every other, by steps with a probability of at least 1e-12.

    Raises:
        ValueError: If no type can succeed in any regime and β > 0, so that the cost is infinite.
    """
    models, M = _traffic(model, rates, chain)
    if not model.beta:
        return MarkovSolution(0.0, tuple(solve(each).policy for each in models))
    mean = {name: sum(rate[name] for rate in rates) / len(M) for name in model.vehicles}
    cost, fresh = solve(with_rates(model, mean)).cost, np.zeros(len(M))  # g and h̄(1, ·)
    road = _road(models, M)
    _, kept = best_policies(road, cost, fresh)
    for _ in range(200):
        cost, fresh = _evaluate(kept)
        policies, totals = best_policies(road, cost, fresh)
        # A regime keeps its plan unless it gains: on a periodic chain, ties would go in circles.
        gain = _surplus(kept, cost, fresh) - _surplus(totals, cost, fresh)
        better = gain > 1e-13 * cost * kept[:, 3]
        if not better.any():
            return MarkovSolution(cost, policies)
        kept[better] = totals[better]
    raise ConvergenceError("the regimes change so rarely that rounding keeps the policy moving")


def markov_cost(
    model: Model, policies: Policy | Sequence[Policy], rates: Rates, chain: ArrayLike
) -> float:
    """The exact average cost of one policy for each regime, or of one that ignores the regime.

    The other arguments are those of :func:`solve_markov`.

    Raises:
        ValueError: If the policies stop recruiting, or the cost depends on the first regime.
    """
    models, M = _traffic(model, rates, chain)
    each = policies if isinstance(policies, Sequence) else [policies] * len(M)
    if len(each) != len(M):
        raise ValueError(f"there are {len(M)} regimes, but {len(each)} policies")
    ages = sorted({age for p in each for age, _ in checks.instance("a policy", p, Policy).steps})
    actions = [[m.action(p(age)) for m, p in zip(models, each, strict=True)] for age in ages]
    if not any(action.success for action in actions[-1]):
        raise ValueError("in no regime do these policies go on recruiting a type that can succeed")
    totals = _for_ever(model.beta, M, actions[-1])
    for (start, end), taken in reversed(list(zip(pairwise(ages), actions, strict=False))):
        leg = _slot(model.beta, M, taken)
        for bit in reversed(f"{end - start:b}"):
            if bit == "1":
                totals = leg.before(totals)
            leg = leg.twice()
    cost, fresh = _evaluate(totals)
    if _splits(totals) and (abs(_surplus(totals, cost, fresh)) > 1e-9 * cost * totals[:, 3]).any():
        raise ValueError("the cost of these policies depends on the regime in which they start")
    return cost


def best_policies(road: Road, cost: float, fresh: Array) -> tuple[Policies, Array]:
    """The best policies and their totals for a trial g and h̄(1, ·)."""

    def choose(age: int, later: Array) -> Corners:
        """Each regime's corner at this age, given the totals of the later ages."""
        older = age + 1.0
        ahead = later[:, :4] @ (1, older, older**2, -cost) + later[:, 4:] @ fresh
        stake = road.beta * age * age + ahead - fresh
        corners: Corners = (road.slopes <= stake).sum(axis=0)
        return corners

    corners = np.array([len(hull) - 1 for hull in road.hulls])
    totals = _for_ever(road.beta, road.chain, road.actions(corners))
    age, spans = road.last_bound, []
    while (choose(age, totals) < corners).any():  # a poor trial can pass the bound
        age *= 2
    while age:
        actions = road.actions(corners)
        slot = _slot(road.beta, road.chain, actions)
        age, totals, corners = _stride_back(slot, choose, age, totals, corners)
        spans.append((age, actions))
        age, totals = age - 1, slot.before(totals)
    return _policies(spans[::-1]), totals


def _stride_back(
    slot: Leg, choose: Callable[[int, Array], Corners], age: int, later: Array, corners: Corners
) -> tuple[int, Array, Corners]:
    """The first age at which these corners are chosen, its later totals, and the corners before.

    It tries legs of 1, 2, 4, … slots until a choice changes, and then the shorter ones again.
    """
    legs, earlier, growing = [slot], corners, True
    while legs:
        leg = legs.pop()
        if leg.length >= age:
            growing = False
            continue
        totals = leg.before(later)
        chosen = choose(age - leg.length, totals)
        if (chosen < corners).any():
            earlier, growing = np.minimum(chosen, corners), False
        else:
            age, later = age - leg.length, totals
            if growing:
                legs += [leg, leg.twice()]
    return age, later, earlier


def _policies(spans: list[tuple[int, list[Action]]]) -> Policies:
    """Each regime's policy, from the ages at which any of them switches."""
    ages, actions = zip(*spans, strict=True)
    return tuple(
        Policy(next(run) for _, run in groupby(zip(ages, names, strict=True), itemgetter(1)))
        for names in ([action.names for action in taken] for taken in zip(*actions, strict=True))
    )


def _evaluate(totals: Array) -> tuple[float, Array]:
    """Solve h̄(1, ·) = cost − g·slots + updates·h̄(1, ·) for g and h̄(1, ·), with h̄(1, 0) = 0."""
    if _splits(totals):  # a rare jump to any regime joins the parts, and favours the cheapest
        totals = totals.copy()
        totals[:, 4:] += RAREST / len(totals)
    system = _leaving(totals[:, 4:])
    system[:, 0] = totals[:, 3]
    cost, fresh = 0.0, np.zeros(len(system))
    for _ in range(3):  # solving again for what is left wins back digits that long spells lose
        step = np.linalg.solve(system, _surplus(totals, cost, fresh))
        cost, fresh[1:] = cost + float(step[0]), fresh[1:] + step[1:]
    if not isfinite(cost):
        raise ValueError("the cost of a cycle is too large for a float")
    return cost, fresh


def _surplus(totals: Array, cost: float, fresh: Array) -> Array:
    """How far that equation's right side exceeds its left, in each regime."""
    moved = (totals[:, 4:] * (fresh - fresh[:, None])).sum(axis=1)
    return totals[:, :4] @ (1, 1, 1, -cost) + moved  # type: ignore[no-any-return]


def _slot(beta: float, M: Array, actions: Sequence[Action]) -> Leg:
    """One slot, with these actions in the regimes."""
    payment, success, failure = np.array([(a.payment, a.success, a.failure) for a in actions]).T
    terms = np.array([(1 - beta) * payment, 0 * payment, beta * failure, success + failure])
    return Leg(1, np.hstack([M @ terms.T, M * success]), M * failure)


def _for_ever(beta: float, M: Array, actions: Sequence[Action]) -> Array:
    """The totals if these actions are kept until the update: the fixed point of one slot."""
    slot = _slot(beta, M, actions)
    visits = np.linalg.inv(_leaving(slot.onward) + np.diag(slot.totals[:, 4:].sum(axis=1)))
    totals, again = visits @ slot.totals, visits @ slot.onward
    totals[:, 1] += again @ (2 * totals[:, 2])
    totals[:, 0] += again @ (totals[:, 1] + totals[:, 2])
    return totals


def _leaving(chain: Array) -> Array:
    """I − chain, with the diagonal summed from the rest: 1 − 0.999… would lose its digits."""
    moves = chain - np.diag(chain.diagonal())
    return np.diag(moves.sum(axis=1)) - moves  # type: ignore[no-any-return]


def _splits(totals: Array) -> bool:
    """Whether the updates can stay in either of two sets of regimes, as sure success allows."""
    return not _reaches(totals[:, 4:], RAREST / 100).all(axis=0).any()


def _reaches(chain: Array, least: float) -> NDArray[np.bool_]:
    """Whether each regime leads to each other, by steps with at least this probability."""
    reach = (chain >= least) | np.eye(len(chain), dtype=bool)
    for _ in range(len(chain).bit_length()):
        reach = reach @ reach
    return reach


def _road(models: list[Model], M: Array) -> Road:
    beta, hulls = models[0].beta, [list(frontier(model)) for model in models]
    slopes = np.full((max(map(len, hulls)), len(hulls)), inf)
    for regime, hull in enumerate(hulls):
        for index, edge in enumerate(pairwise(tuple(hull))):
            slope = (1 - beta) and TIE * (1 - beta) * marginal_cost(*edge)
            if slope > beta * MAX_AGE**2:
                del hull[index + 1 :]
                break
            slopes[index, regime] = slope
    return Road(beta, M, hulls, slopes)


def _traffic(model: Model, rates: Rates, chain: ArrayLike) -> tuple[list[Model], Array]:
    """The model in each regime, and the chain as a matrix, both checked."""
    names = checks.instance("model", model, Model).vehicles.keys()
    if not isinstance(rates, Sequence) or not all(isinstance(rate, Mapping) for rate in rates):
        raise TypeError("rates must be a list with a dict for each regime, such as {'L': 0.9}")
    for regime, rate in enumerate(rates):
        if rate.keys() != names:
            raise ValueError(f"rates[{regime}] must name the types {list(names)}, not {list(rate)}")
        for name in names:
            checks.probability(f"rates[{regime}][{name!r}]", rate[name])
    entries, size = np.array(chain, dtype=object), len(rates)
    if not size or entries.shape != (size, size):
        raise ValueError(f"chain needs a row and a column for each of the {size} regimes in rates")
    M = np.zeros((size, size))
    for (row, column), entry in np.ndenumerate(entries):
        M[row, column] = checks.probability(f"chain[{row}][{column}]", entry)
    for row, total in enumerate(M.sum(axis=1)):
        if abs(total - 1) > 1e-9:
            raise ValueError(f"each row of chain must sum to 1, but row {row} sums to {total:.12g}")
    for start, end in np.argwhere(~_reaches(M, RAREST))[:1]:
        raise ValueError(
            f"the regimes must all communicate, but regime {start} never leads to regime {end} "
            f"(a probability below {RAREST:g} counts as 0)"
        )
    return [with_rates(model, rate) for rate in rates], M / M.sum(axis=1, keepdims=True)
