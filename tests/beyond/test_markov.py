"""Traffic with memory: against value iteration over every action, and a simulation."""

import math
from random import Random

import numpy as np
import pytest

import hdmap
from hdmap import Model, Policy, Vehicle
from hdmap.beyond import markov_cost, solve_markov
from tests.beyond import plain

pytestmark = pytest.mark.filterwarnings("error")
N, L, H, B = (), ("L",), ("H",), ("L", "H")
RATES = [{"L": 0.9, "H": 0.9}, {"L": 0.1, "H": 0.1}]
ROAD = Model.two_types(beta=0.1)


def spells(stay):
    return [[stay, 1 - stay], [1 - stay, stay]]


def random_traffic(seed):
    """One to three types and two to four regimes, with every edge case made likely."""
    draw = Random(seed)
    size, names = draw.randint(2, 4), "abc"[: draw.randint(1, 3)]
    fleet = {
        name: Vehicle(
            0.5, draw.choice([1, draw.uniform(0.6, 1)]), draw.uniform(1, 9) * (draw.random() > 0.1)
        )
        for name in names
    }
    rates = [{n: draw.choice([0, 1, 1, draw.random()]) for n in names} for _ in range(size)]
    rates[0]["a"] = 1
    chain = np.roll(np.eye(size), 1, axis=1)  # periodic, unless more moves are added
    if draw.random() < 0.5:
        chain += [[draw.choice([0, draw.random()]) for _ in rates] for _ in rates]
    return Model(10 ** draw.uniform(-1.7, -0.1), fleet), rates, chain / chain.sum(1, keepdims=True)


@pytest.mark.parametrize(
    ("beta", "stay", "cost", "busy", "quiet"),
    [
        (0.001, 0.9, 0.305601381749, [(15, L), (29, H), (52, B)], [(1, N), (13, L), (15, B)]),
        (0.001, 0.99, 0.322686597902, [(16, L), (33, H), (59, B)], [(1, N), (11, L), (12, B)]),
        (0.1, 0.9, 2.973246134788, [(2, L), (3, H), (5, B)], [(1, B)]),
        (0.1, 0.99, 5.422175042390, [(3, L), (4, H), (6, B)], [(1, B)]),
    ],
)
def test_reference_values(beta, stay, cost, busy, quiet):
    best = solve_markov(Model.two_types(beta=beta), RATES, spells(stay))
    assert best.cost == pytest.approx(cost, rel=1e-11)
    assert best.policies == (Policy([(1, N), *busy]), Policy(quiet))


@pytest.mark.parametrize("seed", range(40))
def test_the_cost_and_every_action_are_those_of_value_iteration(seed):
    model, rates, chain = random_traffic(seed)
    best = solve_markov(model, rates, chain)
    cost, regret = plain.value_iteration(model, rates, chain, 200)
    assert best.cost == pytest.approx(cost, rel=1e-9, abs=1e-12)
    assert markov_cost(model, best.policies, rates, chain) == pytest.approx(best.cost, rel=1e-11)
    if chain.diagonal().any():  # otherwise h need not be unique
        for regime, policy in enumerate(best.policies):
            assert max(regret[policy(age)][age - 1, regime] for age in range(1, 60)) < 1e-7


def test_any_policies_cost_what_value_iteration_finds():
    odd = [Policy([(1, B), (3, N), (14, H)]), Policy([(1, L), (6, B), (8, N)])]
    for policies in (odd, odd[0]):
        each = odd if policies is odd else [policies] * 2
        cost, _ = plain.value_iteration(ROAD, RATES, spells(0.6), 150, each)
        assert markov_cost(ROAD, policies, RATES, spells(0.6)) == pytest.approx(cost, rel=1e-9)


def test_one_regime_or_fifty_alike_give_the_papers_answer():
    edges = [
        *(Model.two_types(beta=beta) for beta in (0, 1e-12, 1)),
        Model.two_types(beta=0.01, c_L=0),
        Model.two_types(beta=0.01, c_L=5, p_H=1, r_H=1),
        Model.two_types(p_L=1e-6, p_H=1e-6),
        Model(0.5, {"tie": Vehicle(1, 1, 7)}),
        hdmap.random_fleet(8),
    ]
    mixing = np.random.default_rng(0).dirichlet(np.ones(50), 50)
    for model in hdmap.random_models(15, min_beta=1e-9) + edges:
        exact, rate = hdmap.solve(model), {n: v.arrival for n, v in model.vehicles.items()}
        for chain in ([[1]], mixing):
            best = solve_markov(model, [rate] * len(chain), chain)
            assert set(best.policies) == {exact.policy}
            assert best.cost == pytest.approx(exact.cost, rel=1e-10, abs=0)


def test_fifty_different_regimes_agree_with_value_iteration():
    draw = np.random.default_rng(1)
    rates = [{"L": low, "H": high} for low, high in draw.random((50, 2))]
    chain = draw.dirichlet(np.full(50, 0.2), 50)
    cost, _ = plain.value_iteration(ROAD, rates, chain, 70)
    assert solve_markov(ROAD, rates, chain).cost == pytest.approx(cost, rel=1e-9)


def test_very_long_spells_cost_the_mean_of_the_two_roads():
    apart = [hdmap.solve(Model.two_types(beta=0.1, p_L=p, p_H=p)) for p in (0.9, 0.1)]
    best = solve_markov(ROAD, RATES, spells(1 - 1e-11))
    assert best.cost == pytest.approx((apart[0].cost + apart[1].cost) / 2, rel=1e-9)


def test_a_regime_in_which_nobody_passes_recruits_nobody():
    best = solve_markov(ROAD, [RATES[0], {"L": 0, "H": 0}], spells(0))
    assert best.cost == pytest.approx(1.494515904511, rel=1e-11)
    assert best.policies == (Policy([(1, N), (3, H), (5, B)]), Policy([(1, N)]))


def test_sure_updates_on_a_periodic_chain_move_to_the_cheaper_phase():
    model = Model(0.1, {"cheap": Vehicle(1, 1, 4), "expensive": Vehicle(1, 1, 4.1)})
    rates = [{"cheap": 0, "expensive": 1}, {"cheap": 1, "expensive": 0}]
    best = solve_markov(model, rates, spells(0))
    assert best.cost == pytest.approx((0.9 * 4 + 0.1 * (1 + 4 + 9)) / 4)
    with pytest.raises(ValueError, match="depends on the regime in which they start"):
        markov_cost(model, Policy([(1, N), (4, ("cheap", "expensive"))]), rates, spells(0))


def test_ties_on_a_periodic_chain_do_not_hide_a_better_cycle():
    # Updating every third slot ties with itself in two regimes. Gaps of 4 and 5 in turn beat it.
    beta, model = 0.076, Model(0.076, {"v": Vehicle(1, 1, 2.39)})
    best = solve_markov(model, [{"v": 0}, {"v": 1}, {"v": 1}], np.roll(np.eye(3), 1, axis=1))
    assert best.cost == pytest.approx((2 * (1 - beta) * 2.39 + beta * (14 + 30)) / 9, rel=1e-12)


def test_two_roads_that_are_hardly_joined_cost_their_mean():
    first, second = spells(0.5), spells(0.9)
    apart = [solve_markov(ROAD, RATES, chain).cost for chain in (first, second)]
    link = np.eye(2) * 1e-11
    joined = np.block([[np.array(first), link], [link, np.array(second)]])
    assert solve_markov(ROAD, RATES * 2, joined).cost == pytest.approx(sum(apart) / 2, rel=1e-9)


def test_a_simulation_agrees():
    best = solve_markov(ROAD, RATES, spells(0.7))
    run = plain.simulate_slots(ROAD, best.policies, RATES, spells(0.7), lambda a: a * a, 40_000)
    mean, error = plain.mean_and_error(run)
    assert abs(mean - best.cost) < 4 * error < 0.1 * best.cost


@pytest.mark.parametrize(
    ("rates", "chain", "message"),
    [
        (RATES, [[0.9, 0.1], [0.5, 0.4]], "row 1 sums to 0.9"),
        (RATES, [[0.5, 0.5], [0, 1]], "regime 1 never leads to regime 0"),
        (RATES, [[1.1, -0.1], [0.5, 0.5]], r"chain\[0\]\[0\] must be a number in \[0, 1\]"),
        (RATES, [[0.5, 0.5], [math.nan, 1]], r"chain\[1\]\[0\]"),
        (RATES, [[0.5, 0.5], [1]], "each of the 2 regimes"),
        ([], [], "each of the 0 regimes"),
        ([RATES[0], {"L": -0.1, "H": 0}], spells(0.5), r"rates\[1\]\['L'\] must be"),
        ([RATES[0], {"L": 0.1}], spells(0.5), r"rates\[1\] must name the types \['L', 'H'\]"),
        (RATES[0], [[1]], "a dict for each regime"),
        ([{"L": 0, "H": 0}] * 2, spells(0.5), "no type can ever update"),
    ],
)
def test_bad_traffic_is_refused_with_its_cause(rates, chain, message):
    with pytest.raises((TypeError, ValueError), match=message):
        solve_markov(ROAD, rates, chain)


def test_bad_policies_are_refused_with_their_cause():
    with pytest.raises(ValueError, match="2 regimes, but 1 policies"):
        markov_cost(ROAD, [Policy([(1, B)])], RATES, spells(0.5))
    with pytest.raises(ValueError, match="go on recruiting"):
        markov_cost(ROAD, Policy([(1, B), (9, N)]), RATES, spells(0.5))
