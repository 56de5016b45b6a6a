"""Slow, plain ways to the same answers. They share no code with hdmap."""

import math
from decimal import Decimal, localcontext
from itertools import combinations, product

import numpy as np
from scipy import sparse
from scipy.optimize import linprog


def subsets(model):
    names = list(model.vehicles)
    return [chosen for size in range(len(names) + 1) for chosen in combinations(names, size)]


def failure_and_payment(model, names, number=float):
    vehicles = [model.vehicles[name] for name in names]
    failure = math.prod(1 - number(v.arrival) * number(v.quality) for v in vehicles)
    return number(failure), number(sum(number(v.arrival) * number(v.cost) for v in vehicles))


def linear_program(model, m):
    """The least average cost over the long-run shares of (age, action) pairs, ages cut at m."""
    failure, payment = np.array([failure_and_payment(model, a) for a in subsets(model)]).T
    ages = np.arange(1, m + 1)[:, None]
    cost = (1 - model.beta) * payment + model.beta * failure * ages**2
    columns = np.arange(cost.size)
    age, action = np.divmod(columns, len(failure))

    def flow(rows, values):
        return sparse.coo_array((values, (rows, columns)), shape=(m, cost.size))

    ones = np.ones(cost.size)
    balance = (
        flow(age, ones)
        - flow(np.minimum(age + 1, m - 1), failure[action])
        - flow(0 * age, 1 - failure[action])
    )
    result = linprog(
        cost.ravel(),
        A_eq=sparse.vstack([balance, ones[None]]),
        b_eq=[0] * m + [1],
        options={"primal_feasibility_tolerance": 1e-10, "dual_feasibility_tolerance": 1e-10},
    )
    assert result.success, result.message
    return result.fun


def summed_cost(model, action_at, horizon):
    """The average cost of a policy, adding up one cycle age by age."""
    reached, total, length, known = 1.0, 0.0, 0.0, {}
    for age in range(1, horizon + 1):
        names = action_at(age)
        if names not in known:
            known[names] = failure_and_payment(model, names)
        failure, payment = known[names]
        total += reached * ((1 - model.beta) * payment + model.beta * failure * age**2)
        length += reached
        reached *= failure
        if reached < 1e-22:
            return total / length
    raise AssertionError("the horizon is too short")


def exhaustive_search(model, free_ages):
    """The best (cost, actions) over every choice at the first ages, with everyone after them."""
    everyone = tuple(model.vehicles)

    def cost(actions):
        return summed_cost(model, lambda age: (*actions, everyone)[min(age - 1, free_ages)], 2000)

    return min((cost(a), a) for a in product(subsets(model), repeat=free_ages))


def _sums(f, start, end):
    """Σ f^i and Σ f^i·(start + i)² over the ages start … end − 1, and f^(end − start)."""
    if f == 1:
        squares = (end - 1) * end * (2 * end - 1) - (start - 1) * start * (2 * start - 1)
        return Decimal(end - start), Decimal(squares // 6), f

    def endless(age):
        return age**2 / (1 - f) + 2 * age * f / (1 - f) ** 2 + f * (1 + f) / (1 - f) ** 3

    if end is None:
        return 1 / (1 - f), endless(start), 0
    left = f ** (end - start)
    return (1 - left) / (1 - f), endless(start) - left * endless(end), left


def _onward(model, steps, age):
    """The expected cost and the expected slots from `age` to the next update."""
    beta, reached, total, length = Decimal(model.beta), 1, 0, 0
    for (start, names), end in zip(steps, [a for a, _ in steps[1:]] + [None], strict=True):
        if end is None or end > age:
            f, payment = failure_and_payment(model, names, Decimal)
            slots, squares, left = _sums(f, max(start, age), end)
            total += reached * ((1 - beta) * payment * slots + beta * f * squares)
            length += reached * slots
            reached *= left
    return total, length


def precise_cost(model, steps):
    """The average cost of a policy, from the textbook sums in 80-digit arithmetic."""
    with localcontext(prec=80):
        total, length = _onward(model, steps, 1)
        return float(total / length)


def worst_regret(model, steps):
    """The most that any of the 2^K actions gains on the policy's, beside any switch.

    It is zero if and only if the policy satisfies the optimality equation: the stake rises with
    age and each action's value is linear in it, so a stretch is worst at one of its ends.
    """
    with localcontext(prec=80):
        beta, (total, length) = Decimal(model.beta), _onward(model, steps, 1)
        actions = {a: failure_and_payment(model, a, Decimal) for a in subsets(model)}
        ages = {max(1, age - back) for age, _ in steps for back in (0, 1)}
        worst = 0
        for age in [*ages, 1000 * max(ages)]:
            ahead, slots = _onward(model, steps, age + 1)
            stake = beta * age**2 + ahead - total / length * slots
            values = {a: (1 - beta) * paid + f * stake for a, (f, paid) in actions.items()}
            taken = values[[names for start, names in steps if start <= age][-1]]
            worst = max(worst, (taken - min(values.values())) / taken if taken else 0)
        return float(worst)
