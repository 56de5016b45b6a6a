"""Slow, plain ways to the answers of hdmap.beyond. They share no code with it."""

import math
from random import Random

import numpy as np
from scipy.integrate import solve_ivp
from scipy.optimize import brentq

from tests.oracles import failure_and_payment, subsets


def policy_iteration(model, loss, m):
    """The least cost and each age's action, over every action, with the age stopped at m."""
    beta, losses = model.beta, [loss(age) for age in range(1, m + 1)]
    options = [(*failure_and_payment(model, a), a) for a in subsets(model)]
    taken, lowest = [min(options)] * m, math.inf
    while True:
        f, paid, _ = taken[-1]
        totals = [(((1 - beta) * paid + f * beta * losses[-1]) / (1 - f), 1 / (1 - f))]
        for (f, paid, _), lost in zip(taken[-2::-1], losses[-2::-1], strict=True):
            cost, slots = totals[-1]
            totals.append(((1 - beta) * paid + f * (beta * lost + cost), 1 + f * slots))
        g = totals[-1][0] / totals[-1][1]
        h = [cost - g * slots for cost, slots in totals[::-1]]
        better = []
        for age, lost in enumerate(losses, 1):
            stake = beta * lost + h[min(age, m - 1)]
            open_ = [o for o in options if o[0] < 1 or age < m]  # never recruiting is tried apart
            better.append(min(open_, key=lambda o, F=stake: (1 - beta) * o[1] + o[0] * F))
        if better == taken or g > lowest:
            break
        taken, lowest = better, g
    if beta * losses[-1] < g:
        return beta * losses[-1], [()] * m
    return g, [names for *_, names in taken]


def _regime_tables(model, rates):
    """Failure probabilities and payments, by action and regime."""
    types, actions = model.vehicles, subsets(model)
    f = [[math.prod(1 - p[n] * types[n].quality for n in a) for p in rates] for a in actions]
    paid = [[sum(p[n] * types[n].cost for n in a) for p in rates] for a in actions]
    return actions, np.array(f, float), np.array(paid, float)


def value_iteration(model, rates, chain, m, policies=None):
    """The least cost, or that of `policies`, with the age stopped at m; and each action's value.

    Half steps make it converge on periodic chains too, and it stops when the least and the
    greatest change, which enclose the cost, agree.
    """
    actions, f, paid = _regime_tables(model, rates)
    f, ages = f[:, None], np.arange(1, m + 1)[:, None]
    slot = (1 - model.beta) * paid[:, None] + model.beta * f * ages**2
    if policies:
        allowed = [[[p(age) == a for p in policies] for age in range(1, m + 1)] for a in actions]
        slot = np.where(allowed, slot, np.inf)
    h, older = np.zeros((m, len(rates))), np.minimum(np.arange(1, m + 1), m - 1)
    for _ in range(100_000):
        H = h @ np.transpose(chain)
        values = slot + f * H[older] + (1 - f) * H[0]
        change = values.min(axis=0) - h
        if np.ptp(change) < 1e-10 * change.max() + 1e-13:
            return change[0, 0], dict(zip(actions, values - values.min(axis=0), strict=True))
        h = h + change / 2 - change[0, 0] / 2
    raise AssertionError("value iteration did not settle")


def shooting(beta, streams, near):
    """g and h, by integrating the optimality equation backward. g must lie close to `near`."""
    rate, r, c = np.array([(s.rate, s.quality, s.cost) for s in streams.values()]).T
    mu, paid = rate @ r, (1 - beta) * rate @ c

    def backward(g):
        old = math.sqrt((g + mu * (1 - beta) * max(c / r)) / beta)
        h = (beta * (old**2 + 2 * old / mu + 2 / mu**2) + paid - g) / mu

        def slope(age, h):
            return g - beta * age**2 + rate @ np.maximum(0, r * h - (1 - beta) * c)

        return solve_ivp(slope, (old, 0), [h], "DOP853", rtol=1e-12, atol=1e-12, dense_output=True)

    g = brentq(lambda g: backward(g).y[0, -1], 0.999 * near, 1.001 * near, xtol=1e-11)
    return g, backward(g).sol


def simulate_slots(model, policies, rates, chain, loss, slots):
    """The cost of each slot of one run, with every arrival and upload drawn."""
    draw, age, regime, costs = Random(0), 1, 0, []
    for _ in range(slots):
        passing = [n for n in policies[regime](age) if draw.random() < rates[regime][n]]
        updated = [n for n in passing if draw.random() < model.vehicles[n].quality]
        paid = sum(model.vehicles[n].cost for n in passing)
        costs.append((1 - model.beta) * paid + (0 if updated else model.beta * loss(age)))
        age = 1 if updated else age + 1
        (regime,) = draw.choices(range(len(rates)), chain[regime])
    return costs


def mean_and_error(costs):
    """The mean, and its standard error from 40 batches."""
    means = np.reshape(costs, (40, -1)).mean(axis=1)
    return means.mean(), means.std(ddof=1) / math.sqrt(40)
