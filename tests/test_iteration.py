"""RVI, structural RVI and BRVI: both forms, their errors and their warning."""

import random
import re
import warnings
from dataclasses import replace
from itertools import pairwise

import oracles
import pytest

import hdmap
from hdmap import Model, Vehicle, paper
from hdmap.core.iteration import algorithm_1, make_plan

METHODS = [hdmap.rvi, hdmap.structural_rvi, hdmap.brvi]
EDGES = [
    Model.two_types(beta=0.05, **settings)
    for settings in (
        {"p_L": 0},
        {"r_H": 0},
        {"c_L": 0},
        {"c_L": 0, "c_H": 0},
        {"p_H": 1, "r_H": 1},
        {"p_H": 1, "r_H": 0.999, "c_L": 5},
        {"p_L": 1, "r_L": 1, "p_H": 1, "r_H": 1},
        {"r_H": 0.6, "c_H": 2},
        {"r_H": 0.75},
    )
] + [Model.two_types(beta=0), Model.two_types(beta=1), Model.two_types(beta=1, p_L=1, r_L=1)]


def quietly(method, *args, **settings):
    with warnings.catch_warnings(action="ignore", category=hdmap.TruncationWarning):
        return method(*args, **settings)


@pytest.mark.parametrize("method", METHODS)
def test_the_plain_and_vectorised_loops_do_the_same_work_for_the_same_answer(method):
    for model in [*hdmap.random_models(8, min_beta=0.02), hdmap.random_fleet(4, beta=0.1), *EDGES]:
        for m in (3, 40):
            assert quietly(method, model, m) == quietly(method, model, m, vectorised=False), model


@pytest.mark.filterwarnings("error")
@pytest.mark.parametrize("method", METHODS)
def test_iteration_agrees_with_the_exact_solver(method):
    fleets = [hdmap.random_fleet(types, beta=0.1, seed=types) for types in (1, 3, 6)]
    for model in [*hdmap.random_models(25, seed=3, min_beta=0.01), *fleets, *EDGES]:
        run, best = method(model), hdmap.solve(model)
        assert run.cost == pytest.approx(best.cost, rel=1e-8), model
        assert run.policy == best.policy or best.cost == run.cost == 0, model


def near_the_edge(draw):
    """A fleet with at least one type that is sure, or nearly sure, to succeed."""

    def high():
        return draw.choice([1, 1 - 10 ** draw.uniform(-9, -1)])

    def any_type():
        return draw.choice([(high(), high()), (10 ** draw.uniform(-2, 0), draw.uniform(0.05, 1))])

    chances = [(high(), high()), *(any_type() for _ in range(draw.choice([0, 1, 1, 4])))]
    vehicles = {f"T{i}": Vehicle(*c, 10 ** draw.uniform(-1, 1)) for i, c in enumerate(chances)}
    return Model(10 ** draw.uniform(-6, 0), vehicles)


@pytest.mark.parametrize("r_H", [0.81, 0.9, 0.99, 0.999, 0.99999, 1 - 1e-15, 1])
@pytest.mark.parametrize("beta", [0.3, 0.01, 1e-4, 1e-6])
def test_nearly_sure_success_converges_quickly(beta, r_H):
    model = Model.two_types(beta=beta, c_L=5, p_H=1, r_H=r_H)
    run = quietly(hdmap.brvi, model, max_sweeps=2000)
    assert run.cost == pytest.approx(hdmap.solve(model).cost, rel=1e-8)


def test_random_models_near_the_edge_need_at_most_a_few_thousand_sweeps():
    draw = random.Random(0)
    for model in [near_the_edge(draw) for _ in range(100)]:
        with warnings.catch_warnings(record=True, action="always") as truncated:
            run, best = hdmap.brvi(model, max_sweeps=4000), hdmap.solve(model)
        assert run.cost == pytest.approx(best.cost, rel=1e-8), model
        assert run.policy == best.policy or truncated, model


@pytest.mark.parametrize("m", [2, 5, 6, 7, 8, 12])
def test_a_damped_run_solves_the_truncated_problem_even_below_the_last_bound(m):
    model = Model.two_types(beta=0.01, c_L=5, p_H=1, r_H=1)
    assert quietly(hdmap.brvi, model, m).cost == pytest.approx(oracles.linear_program(model, m))


def test_damping_keeps_the_values_rising_with_age_so_that_the_shortcuts_stay_safe():
    model = Model.two_types(beta=0.002, p_L=0.2, p_H=1, r_H=1)
    for sweeps in zip(*(hdmap.sweeps(model, name, m=60) for name in ("rvi", "brvi")), strict=True):
        assert sweeps[0].values == sweeps[1].values
        assert all(a <= b for a, b in pairwise(sweeps[0].values))


def test_without_damping_a_sure_success_rings_for_ever():
    plan = make_plan(Model.two_types(beta=0.01, c_L=5, p_H=1, r_H=1), "brvi", 30, 1e-10, 1000)
    assert list(algorithm_1(plan))[-1].converged
    with pytest.raises(hdmap.ConvergenceError):
        list(algorithm_1(replace(plan, damped=False)))


def test_far_from_the_edge_a_very_long_run_is_damped_in_the_end():
    assert 50_000 < hdmap.brvi(Model(1e-5, {"a": Vehicle(1, 0.7, 2)})).sweeps < 51_000


@pytest.mark.parametrize(
    ("model", "sweeps"),
    [
        *zip(map(paper.table_1_model, paper.TABLE_1_MINUTES), (6880, 1226, 420, 95), strict=True),
        (paper.figure_6_model(1), 427),
        (Model.two_types(p_H=1), 6880),
        (Model.two_types(p_L=1), 37_296),
    ],
)
def test_the_papers_settings_take_the_sweeps_of_the_algorithm_as_printed(model, sweeps):
    assert hdmap.brvi(model).sweeps == sweeps


def test_a_truncated_run_solves_the_truncated_problem():
    model = Model.two_types(beta=0.05)
    assert quietly(hdmap.brvi, model, 8).cost == pytest.approx(oracles.linear_program(model, 8))


def test_the_first_sweep_is_the_cheapest_slot_undamped():
    model = Model.two_types(beta=0.1)
    first = next(hdmap.sweeps(model, m=12))
    cheapest = [
        min(model.slot_cost(age, a) for a in oracles.subsets(model)) for age in range(1, 13)
    ]
    assert first.values == pytest.approx(cheapest)
    # By the bounds 6, 7 and 7, ages 1–5 try four actions, age 6 three, and ages 7–12 one.
    assert hdmap.bounds(model) == {"L": 6, "H": 7, "B": 7}
    assert first.evaluations == 5 * 4 + 3 + 6


def test_only_the_last_sweep_has_converged():
    model = Model.two_types(beta=0.1)
    *earlier, last = hdmap.sweeps(model, m=60)
    run = hdmap.brvi(model, 60)
    assert last.converged
    assert not any(sweep.converged for sweep in earlier)
    assert (last.number, last.values[0], last.policy) == (run.sweeps, run.cost, run.policy)


@pytest.mark.parametrize("vectorised", [True, False])
@pytest.mark.parametrize("method", METHODS)
def test_running_out_of_sweeps_is_an_error(method, vectorised):
    with pytest.raises(hdmap.ConvergenceError, match="max_sweeps=5"):
        method(Model.two_types(), max_sweeps=5, vectorised=vectorised)


def test_never_recruiting_because_m_is_small_comes_with_a_warning_at_the_callers_line():
    with pytest.warns(hdmap.TruncationWarning, match="m=100 is too small") as caught:
        run = hdmap.brvi(Model.two_types(beta=1e-6), m=100)
    assert run.policy.steps == ((1, ()),)
    assert caught[0].filename == __file__


def test_the_warning_comes_when_m_changes_the_answer_and_its_advice_works():
    warned = 0
    for model in hdmap.random_models(12, seed=5, min_beta=0.01):
        best = hdmap.solve(model)
        last = best.policy.steps[-1][0]
        for m in (max(2, last - 1), last + 1, last + 3, last + 30, last + 300):
            with warnings.catch_warnings(record=True, action="always") as caught:
                run = hdmap.brvi(model, m, tol=1e-12)
            error = abs(run.cost / best.cost - 1)
            if caught:
                assert run.policy != best.policy or error > 1e-13, (model, m)
                enough = int(re.search(r"m=(\d+) would do", str(caught[0].message))[1])
                with warnings.catch_warnings(action="error"):
                    assert hdmap.brvi(model, enough, tol=1e-12).policy == best.policy
                warned += 1
            else:
                assert run.policy == best.policy, (model, m)
                assert error < 1e-10, (model, m)
    assert 12 <= warned < 60


def test_brvi_takes_a_fleet_too_large_to_list():
    model = hdmap.random_fleet(40, beta=0.1)
    with pytest.warns(hdmap.TruncationWarning):
        assert hdmap.brvi(model, 100).cost == pytest.approx(hdmap.solve(model).cost)


def test_iteration_never_asks_the_exact_solver(monkeypatch):
    monkeypatch.delattr("hdmap.core.solver._corners")
    with pytest.raises(NameError):
        hdmap.solve(Model.two_types())
    for method in METHODS:
        with pytest.warns(hdmap.TruncationWarning):
            method(Model(0.1, {"a": Vehicle(0.5, 0.5, 1)}), 5)
