"""The discounted solver, against value iteration written from the paper's equations."""

import dataclasses
import itertools
import math

import numpy as np
import pytest

import hdmap
from hdmap import Model, Vehicle

two = Model.two_types
EDGES = [
    two(beta=0),
    two(beta=0, c_L=0),
    two(beta=1),
    two(beta=0.01, c_L=0),
    two(beta=0.01, c_L=0, c_H=0),
    two(beta=0.01, p_L=0),
    two(beta=0.01, r_H=0),
    two(beta=0.01, c_L=5, p_H=1, r_H=1),
    two(beta=0.01, p_L=1, r_L=1, p_H=1, r_H=1),
    two(beta=0.01, r_H=0.6, c_H=2),
]
ORDINARY = [*hdmap.random_models(12, seed=3, min_beta=1e-2), hdmap.random_fleet(4, beta=0.1)]


def value_iteration(model, rho, ages=1200, sweeps=400):
    """Each action's value at each age. Every sweep drops the oldest age, so none is capped."""
    names = list(model.vehicles)
    subsets = [s for n in range(len(names) + 1) for s in itertools.combinations(names, n)]
    fleets = [[model.vehicles[name] for name in subset] for subset in subsets]
    fail = np.array([[math.prod(1 - v.arrival * v.quality for v in vs)] for vs in fleets])
    pay = np.array([[sum(v.arrival * v.cost for v in vs)] for vs in fleets])
    V = np.zeros(ages + sweeps)
    for _ in range(sweeps):
        cost = (1 - model.beta) * pay + model.beta * fail * np.arange(1, len(V)) ** 2
        values = cost + rho * ((1 - fail) * V[0] + fail * V[1:])
        V = values.min(axis=0)
    return dict(zip(subsets, values, strict=True)), V


@pytest.mark.parametrize("rho", [0, 0.5, 0.9])
@pytest.mark.parametrize("model", [*ORDINARY, *EDGES, two(p_H=0.95), two(p_L=0, p_H=0)])
def test_values_and_actions_are_those_of_value_iteration(model, rho):
    by_action, V = value_iteration(model, rho)
    found = hdmap.solve_discounted(model, rho)
    ages = [*range(1, 400), 1200]
    expected = V[np.array(ages) - 1]
    np.testing.assert_allclose([found.value(age) for age in ages], expected, rtol=1e-11)
    taken = [by_action[found.policy(age)][age - 1] for age in ages]
    np.testing.assert_allclose(taken, expected, rtol=1e-11)


@pytest.mark.parametrize("rho", [0.999, 1 - 1e-6])
def test_bellmans_equation_holds_at_any_age_when_rho_is_near_one(rho):
    model = two(p_H=0.95)
    V = hdmap.solve_discounted(model, rho).value
    for age in [*range(1, 330), 10**6]:
        best = min(
            model.slot_cost(age, names)
            + rho * sum(chance * V(to) for to, chance in model.transitions(age, names).items())
            for names in [(), ("L",), ("H",), ("L", "H")]
        )
        assert V(age) == pytest.approx(best, rel=1e-13)


@pytest.mark.parametrize("model", [*ORDINARY, *EDGES, two(), two(p_H=0.95)])
def test_the_discounted_optimum_tends_to_the_average_cost_one(model):
    rho, best = 1 - 1e-10, hdmap.solve(model)
    found = hdmap.solve_discounted(model, rho)
    assert found.policy == best.policy
    assert (1 - rho) * found.value(1) == pytest.approx(best.cost, rel=1e-7)


def test_a_tie_goes_to_the_likelier_success():
    # With ρ = 0, waiting at age 2 costs 0.5·4 = 2, and recruiting costs 0.5·2 + 0.5·0.5·4 = 2.
    model = Model(0.5, {"A": Vehicle(1, 0.5, 2)})
    assert hdmap.solve_discounted(model, 0).policy.steps == ((1, ()), (2, ("A",)))


def test_the_result_is_immutable():
    with pytest.raises(dataclasses.FrozenInstanceError):
        hdmap.solve_discounted(two(), 0.9).rho = 0.5


@pytest.mark.parametrize(
    ("model", "rho", "error", "cause"),
    [
        (two(), 1, ValueError, "rho must be below 1"),
        (two(), -0.1, ValueError, "rho"),
        (two(), math.nan, ValueError, "rho"),
        (two(), "0.9", TypeError, "rho"),
        ("model", 0.9, TypeError, "model"),
        (hdmap.random_fleet(9), 0.9, ValueError, "limit is 8 types"),
        (two(beta=1e-12), 0.9, ValueError, "limit is 200,000"),
        (two(beta=5e-324), 0.9, ValueError, "limit is 200,000"),
    ],
)
def test_bad_input_is_refused_by_name(model, rho, error, cause):
    with pytest.raises(error, match=cause):
        hdmap.solve_discounted(model, rho)


def test_an_age_below_one_is_refused():
    with pytest.raises(ValueError, match="age"):
        hdmap.solve_discounted(two(), 0.9).value(0)
