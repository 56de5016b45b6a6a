"""The exact solver against methods that share no code with it, and at the edges of the model."""

import math
from itertools import product
from random import Random

import oracles
import pytest

import hdmap
from hdmap import Model, Policy, Vehicle


def extreme_models(count, seed):
    """One to four types, with β down to 1e-12 and success probabilities down to 1e-6."""
    draw = Random(seed)

    def vehicle():
        return Vehicle(
            10 ** draw.uniform(-3, 0), 10 ** draw.uniform(-3, 0), 10 ** draw.uniform(-2, 2)
        )

    for _ in range(count):
        types = {f"T{i}": vehicle() for i in range(draw.randint(1, 4))}
        yield Model(10 ** draw.uniform(-12, 0), types)


@pytest.mark.parametrize("seed", range(12))
def test_the_cost_is_the_linear_programs(seed):
    model = hdmap.random_fleet(2 + seed % 3, beta=(0.3, 0.03, 0.003, 0.001)[seed % 4], seed=seed)
    assert hdmap.solve(model).cost == pytest.approx(oracles.linear_program(model, 200), rel=1e-6)


@pytest.mark.parametrize(
    "settings", [{}, {"c_L": 1}, {"c_H": 2}, {"p_L": 1, "p_H": 0.4, "c_H": 2.3}]
)
def test_no_policy_of_any_shape_beats_it(settings):
    model = Model.two_types(**{"beta": 0.2, "p_H": 0.95, **settings})
    best = hdmap.solve(model)
    cost, actions = oracles.exhaustive_search(model, 5)
    assert best.cost == pytest.approx(cost, rel=1e-12)
    assert tuple(best.policy(age) for age in range(1, 6)) == actions


def test_extreme_models_get_the_optimal_policy_and_nine_digits_of_its_cost():
    corners = [
        Model.two_types(beta=beta, p_L=p_L, p_H=p_H, r_L=0.5, r_H=1)
        for beta, p_L, p_H in product((1e-12, 1e-6, 0.5), (2e-6, 0.5), (1e-6, 0.999999))
    ]
    for model in [*corners, *extreme_models(400, seed=0)]:
        best = hdmap.solve(model)
        exact = oracles.precise_cost(model, best.policy.steps)
        assert best.cost == pytest.approx(exact, rel=1e-11), model
        assert hdmap.average_cost(model, best.policy) == pytest.approx(exact, rel=1e-11), model
        assert oracles.worst_regret(model, best.policy.steps) < 1e-11, model


@pytest.mark.parametrize("types", range(1, 11))
def test_the_frontier_loses_none_of_the_2_to_the_k_actions(types):
    for seed in range(3):
        model = hdmap.random_fleet(types, beta=1e-3, seed=seed)
        assert oracles.worst_regret(model, hdmap.solve(model).policy.steps) < 1e-11


def test_the_regret_check_notices_a_switch_that_is_one_age_late():
    model = Model.two_types(p_H=0.95)
    *early, (age, names) = hdmap.solve(model).policy.steps
    assert oracles.worst_regret(model, [*early, (age + 1, names)]) > 1e-5


def test_every_combination_of_edge_values_gets_the_right_answer():
    edges = [Vehicle(p, r, c) for p, r, c in product((0, 0.5, 1), (0, 0.5, 1), (0, 1, 3))]
    for beta, low, high in product((0.02, 0.5, 1), edges, edges):
        if low.arrival * low.quality or high.arrival * high.quality:
            model = Model(beta, {"L": low, "H": high})
            best = hdmap.solve(model)
            assert best.cost == pytest.approx(oracles.summed_cost(model, best.policy, 500)), model
            assert oracles.worst_regret(model, best.policy.steps) < 1e-11, model
            ages, bounds = hdmap.thresholds(model), hdmap.bounds(model)
            assert all(ages[action] <= bounds[action] for action in bounds), model
            for action, age in ages.items():
                assert age == math.inf or best.policy(age), (model, action)


def test_with_no_weight_on_freshness_nobody_is_paid():
    assert hdmap.solve(Model.two_types(beta=0)) == hdmap.Solution(0, Policy([(1, ())]))
    assert hdmap.solve(Model.two_types(beta=0, c_L=0)).policy == Policy([(1, ("L",))])
    assert hdmap.solve(Model.two_types(beta=0, p_L=0, p_H=0)).cost == 0
    assert hdmap.thresholds(Model.two_types(beta=0)) == dict.fromkeys("LHB", math.inf)


def test_with_no_weight_on_payment_everybody_is_recruited():
    model = Model.two_types(beta=1)
    assert hdmap.solve(model).policy == hdmap.zero_wait(model)


def test_a_type_that_never_arrives_is_never_named():
    alone = Model(1e-4, {"H": Vehicle(0.5, 0.7, 2.5)})
    assert hdmap.solve(Model.two_types(p_L=0)) == hdmap.solve(alone)


def test_an_exact_tie_goes_to_the_likelier_success():
    # Recruiting from age 2 or from age 3 both cost 2 a slot.
    model = Model(0.5, {"sure": Vehicle(1, 1, 7)})
    early, late = (Policy([(1, ()), (age, ("sure",))]) for age in (2, 3))
    assert hdmap.average_cost(model, early) == hdmap.average_cost(model, late) == 2
    assert hdmap.solve(model).policy == early


def test_identical_types_are_added_one_at_a_time():
    model = Model(0.01, {f"T{i}": Vehicle(0.5, 0.4, 1) for i in range(60)})
    assert [len(action.names) for action in hdmap.frontier(model)] == list(range(61))


def test_a_thousand_types_solve_even_where_failure_underflows():
    model = Model(1e-4, {f"T{i}": Vehicle(0.9, 0.9, 1 + i / 100) for i in range(1000)})
    best = hdmap.solve(model)
    assert best.cost == pytest.approx(oracles.summed_cost(model, best.policy, 1000), rel=1e-12)
    cheapest = Model(1e-4, dict(list(model.vehicles.items())[:8]))
    assert best.policy.steps[:8] == hdmap.solve(cheapest).policy.steps[:8]


def test_the_stake_solves_the_optimality_equation():
    model = Model.two_types(beta=0.01, p_H=0.95)
    cost = hdmap.solve(model).cost
    actions = [oracles.failure_and_payment(model, a) for a in oracles.subsets(model)]
    for age in range(1, 40):
        h = hdmap.stake(model, age - 1) - 0.01 * (age - 1) ** 2 if age > 1 else 0
        best = min(0.99 * paid + f * hdmap.stake(model, age) for f, paid in actions)
        assert h + cost == pytest.approx(best)
