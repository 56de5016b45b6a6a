"""Exact expectations, slot by slot, when the arrival probabilities or the policy change in time.

The age is random, but its whole distribution is not needed. Cut the ages into bands at every
switch of every policy. Within a band all ages take the same action, so a slot's cost needs only
the band's probability and its first two moments of the age. The work is slots × bands, however
old the map grows and however long a policy waits.
"""

from collections.abc import Generator, Iterator, Mapping, Sequence
from dataclasses import replace
from itertools import pairwise

from hdmap.core.model import Model
from hdmap.core.policy import Policy

# What holds in a slot: the arrival probability of each of the model's types, and the policy.
Regime = tuple[Mapping[str, float], Policy]
# A band is sent the probability that has just reached its first age, and this slot's chance of no
# update. It answers with the probability that has just outgrown it, and its E[1], E[δ] and E[δ²].
Band = Generator[tuple[float, float, float, float], tuple[float, float], None]


def with_rates(model: Model, rates: Mapping[str, float]) -> Model:
    """The model with these arrival probabilities in place of its own."""
    vehicles = {name: replace(v, arrival=rates[name]) for name, v in model.vehicles.items()}
    return Model(model.beta, vehicles)


def expectations(
    model: Model, regimes: Sequence[Regime], order: Sequence[int]
) -> Iterator[tuple[float, float]]:
    """Each slot's expected cost and age, from age 1. Slot t is under `regimes[order[t]]`."""
    switches = {age for _, policy in regimes for age, _ in policy.steps}
    firsts = sorted(age for age in switches if age <= len(order))
    bands = [
        *(_band(first, end - first) for first, end in pairwise(firsts)),
        _last_band(firsts[-1]),
    ]
    for band in bands:
        next(band)
    beta, plans = model.beta, []
    for rates, policy in regimes:
        here = with_rates(model, rates)
        actions = {names: here.action(names) for _, names in policy.steps}
        taken = (actions[policy(first)] for first in firsts)
        plans.append(
            [
                (band.send, a.success, a.failure, (1 - beta) * a.payment, beta * a.failure)
                for band, a in zip(bands, taken, strict=True)
            ]
        )
    updated = 1.0
    for index in order:
        moving, updated, cost, age = updated, 0.0, 0.0, 0.0
        for send, success, failure, payment, weight in plans[index]:
            moving, mass, ages, squares = send((moving, failure))
            updated += success * mass
            cost += payment * mass + weight * squares
            age += ages
        yield cost, age


def _last_band(first: float) -> Band:
    """Every age from `first` upward."""
    m0 = m1 = m2 = 0.0
    entering, f = yield 0.0, 0.0, 0.0, 0.0
    while True:
        m0, m1, m2 = m0 + entering, m1 + entering * first, m2 + entering * first * first
        entering, next_f = yield 0.0, m0, m1, m2
        m0, m1, m2, f = f * m0, f * (m1 + m0), f * (m2 + 2 * m1 + m0), next_f


def _band(first: float, width: int) -> Band:
    """The `width` ages from `first`.

    Subtracting whatever outgrows the band would leave rounding errors behind, to age for ever. So
    time runs in blocks of `width` slots, and nothing is subtracted: what entered in this block is
    summed as it comes, and what is left of the last block was summed, youngest first, at its end.
    """
    older = [(0.0, 0.0, 0.0, 0.0)] * width
    answer = older[0]
    while True:
        m0 = m1 = m2 = elapsed = 0.0
        survival, entered = 1.0, []
        for leaving, o0, o1, o2 in reversed(older):
            entering, f = sent = yield answer
            entered.append(sent)
            m0, m1, m2 = m0 + entering, m1 + entering * first, m2 + entering * first * first
            aged = o1 + elapsed * o0
            answer = (
                survival * leaving,
                m0 + survival * o0,
                m1 + survival * aged,
                m2 + survival * (o2 + elapsed * (o1 + aged)),
            )
            m0, m1, m2 = f * m0, f * (m1 + m0), f * (m2 + 2 * m1 + m0)
            survival *= f
            elapsed += 1.0
        o0 = o1 = o2 = 0.0
        survival, age, older = 1.0, float(first), []
        for entering, f in reversed(entered):
            survival *= f
            age += 1.0
            mass = entering * survival
            older.append((mass, o0, o1, o2))
            o0, o1, o2 = o0 + mass, o1 + mass * age, o2 + mass * age * age
