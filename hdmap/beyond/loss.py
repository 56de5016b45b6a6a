"""Any loss ℓ(δ) that never falls, in place of δ².

The optimality equation is the paper's, with the stake F(δ) = β·ℓ(δ) + h(δ + 1). Take a corner of
the hull with the failure probability f, and let β·X be the stake less the slope that leads there.
While the policy stays at that corner,

    X(δ) = ℓ(δ) − level + f·X(δ + 1).

The level is the constant loss at which the corner would just pay its way. For the first corner it
is g/β. So a trial average cost g gives the switches, and the switches give a better g.
"""

import warnings
from itertools import pairwise
from math import exp, inf, isfinite, isnan
from typing import NamedTuple

from hdmap.beyond.examined import DOUBLINGS, LAST_AGE, Examined, Loss, slots
from hdmap.core import checks
from hdmap.core.cycle import stretches
from hdmap.core.hull import TIE, frontier
from hdmap.core.model import Action, Model, marginal_cost
from hdmap.core.policy import Policy, Solution
from hdmap.core.solver import solve
from hdmap.core.truncation import TruncationWarning


class Corner(NamedTuple):
    """An action on the hull, the stake at which it takes over, and β·level − g."""

    action: Action
    slope: float
    premium: float


def solve_loss(model: Model, loss: Loss) -> Solution:
    """The optimal policy and its average cost, when a slot with no update loses `loss(age)`.

    The loss must be at least 0 and never fall. It is read at every age up to 1,024, at every power
    of two up to 2**50, at a few more up to 2**400, and wherever else the answer depends on it, to
    a limit of ten million readings. Ages past 2**20 are passed as floats. A loss that grows
    steadily until it overflows is taken to go on at that rate.

    Raises:
        ValueError: If the loss falls, is negative or makes the cost infinite, or if the cost
            depends on more of it than can be read.

    Warns:
        TruncationWarning: If a switch may lie past age 2**50, too late to affect the cost, or if
            the loss is still speeding up a little when it overflows.
    """
    examined, beta = _examine(model, loss), model.beta
    if not beta:
        return solve(model)
    corners = _corners(model)
    cost = _first_cost(model, examined, corners)
    if cost is None:
        cost, policy = beta * examined.limit, Policy([(1, ())])
        unsure = bool(corners) and examined.at(LAST_AGE) < examined.limit
    else:
        lowest = inf
        while cost < lowest:
            lowest, policy = cost, best_policy(beta, examined, corners, cost)
            cost = _cost(model, policy, examined)
        final = model.action(policy.steps[-1][1]).hazard
        levels = [cost + corner.premium for corner in corners if corner.action.hazard > final]
        unsure = bool(levels) and not beta * examined.limit <= levels[0]
    if unsure:
        warnings.warn(
            f"the loss is still rising at age {LAST_AGE:.2g}, and switches after that are left "
            "out of the policy; the cost does not depend on them",
            TruncationWarning,
            stacklevel=2,
        )
    return Solution(cost, policy)


def loss_cost(model: Model, policy: Policy, loss: Loss) -> float:
    """The average cost of any policy under this loss, which is read as in :func:`solve_loss`.

    It is `inf` if the policy stops recruiting and the loss has no bound, or if the loss grows
    faster than the failures of the policy's last action die away.
    """
    return _cost(model, policy, _examine(model, loss))


def best_policy(
    beta: float,
    loss: Examined,
    corners: list[Corner],
    cost: float,
) -> Policy:
    """The best policy for a trial cost g, from the last corner to the first."""
    steps, end, carried = [], inf, 0.0  # `carried` is f·X at the age `end`
    for index, (action, slope, premium) in reversed(list(enumerate(corners))):
        f, hazard = action.failure, action.hazard
        level = TIE * (cost + premium) / beta
        # The corner has taken over by the time the loss reaches its level.
        age = loss.first_age(level, int(min(end, LAST_AGE + 1)))
        if age > LAST_AGE:
            continue
        if end < inf:
            carried += f * (corners[index + 1].slope - slope) / beta
        if age < end and f:
            X = loss.ahead(age, end, hazard) - level * slots(hazard, end - age)
            carried = f * X + exp(hazard * (age - end)) * carried
        while age > 1 and (X := loss.at(age - 1) - level + carried) >= 0:
            age, carried = age - 1, f * X
        if age < end:
            steps.append((age, action.names))
        end = age
    return Policy([(1, ())] * (end > 1) + steps[::-1])


def _cost(model: Model, policy: Policy, loss: Examined) -> float:
    """The expected cost of one update cycle over its expected length."""
    beta, steps = model.beta, stretches(model, policy)
    final = steps[-1][0]
    if all(action.hazard < inf for action, _, _ in steps):
        if not final.hazard:  # sooner or later, stuck here for good
            return (1 - beta) * final.payment + (beta and beta * _limit(loss))
        if beta and TIE * final.hazard <= loss.growth:
            return inf
    reached, total, length = 1.0, 0.0, 0.0
    for action, start, count in steps:
        spent = reached * slots(action.hazard, count)
        total, length = total + (1 - beta) * action.payment * spent, length + spent
        if action.hazard == inf:
            break
        if beta:
            ahead = loss.ahead(start, start + count, action.hazard)
            total += reached * beta * action.failure * ahead
        reached *= exp(-action.hazard * count)
    if not isfinite(total):
        raise ValueError("the cost of a cycle under this loss is too large for a float")
    return total / length


def _first_cost(model: Model, loss: Examined, corners: list[Corner]) -> float | None:
    """The cost of a policy that beats never recruiting, or `None` if there is no such policy.

    Trials rise with the loss, because one far above g would wait for very many ages.
    """
    beta, cost, limit = model.beta, inf, loss.limit
    if not corners:
        if not limit < inf:
            raise ValueError(
                "no type can ever update the map, and the loss is still rising at the last age "
                "examined: at least one type needs both arrival and quality above 0"
            )
        return None
    levels_off = limit < inf and loss.at(LAST_AGE) >= (1 - 1e-10) * limit
    for age in DOUBLINGS:
        if cost < beta * loss.at(age):
            return cost
        if levels_off:
            # One update can save at most the limit, and every age's shortfall from it.
            later = sum(far * (limit - loss.at(far)) for far in DOUBLINGS if far >= age)
            if beta * (age * limit - loss.ahead(1, age, 0.0) + later) <= corners[0].slope:
                return None
        policy = best_policy(beta, loss, corners, beta * loss.at(age))
        cost = min(cost, _cost(model, policy, loss))
    if cost < beta * loss.at(LAST_AGE):
        return cost
    if levels_off:
        return None
    raise ValueError(
        f"recruiting does not pay by age {LAST_AGE:.2g}, the last one examined, but the loss is "
        "still rising there"
    )


def _corners(model: Model) -> list[Corner]:
    corners, weight, slope, premium = [], 1 - model.beta, 0.0, 0.0
    for cheaper, action in pairwise(frontier(model)):
        before, slope = slope, weight and weight * marginal_cost(cheaper, action)
        premium += cheaper.success * (slope - before)
        corners.append(Corner(action, slope, premium))
        if slope == inf:
            break
    return corners


def _examine(model: Model, loss: Loss) -> Examined:
    everyone = checks.instance("model", model, Model).action(tuple(model.vehicles))
    examined = Examined(loss)
    if model.beta and everyone.failure and 0 < TIE * everyone.hazard <= examined.growth:
        how = "is infinite, or grows ever faster,"
        if examined.growth < inf:
            how = f"grows by a factor of {exp(examined.growth):.4g} per slot"
        raise ValueError(
            f"the loss makes the cost infinite: it {how} at age {examined.last + 1:,}, and even "
            f"recruiting everyone fails with probability {everyone.failure:.4g}"
        )
    if model.beta and everyone.failure and everyone.success and examined.quickens:
        warnings.warn(
            f"the loss is growing ever faster when it overflows, at age {examined.last + 1:,}. The "
            "answer assumes that this stops; if it does not, the cost is infinite",
            TruncationWarning,
            stacklevel=3,
        )
    return examined


def _limit(loss: Examined) -> float:
    if isnan(loss.limit):
        raise ValueError(
            "the cost of not recruiting is the loss's limit, and the ages examined do not show "
            "one: it is still rising at the last of them"
        )
    return loss.limit
