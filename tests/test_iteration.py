"""RVI, structural RVI and BRVI: both forms, their errors and their warning."""

import re
import warnings

import oracles
import pytest

import hdmap
from hdmap import Model, Vehicle

METHODS = [hdmap.rvi, hdmap.structural_rvi, hdmap.brvi]
EDGES = [
    Model.two_types(beta=0.05, **settings)
    for settings in (
        {"p_L": 0},
        {"r_H": 0},
        {"c_L": 0},
        {"c_L": 0, "c_H": 0},
        {"p_H": 1, "r_H": 1},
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
