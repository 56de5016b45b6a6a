"""The truncated problem as arrays. `python run.py bench` hands them to the real solvers."""

import numpy as np
import oracles
import pytest

import hdmap
from hdmap import Model

MODELS = [
    Model.two_types(beta=0.05),
    Model.two_types(beta=0.05, p_L=0, p_H=1, r_H=1),
    hdmap.random_fleet(3, beta=0.1),
]


@pytest.mark.parametrize("m", [2, 7])
@pytest.mark.parametrize("model", MODELS)
def test_every_entry_is_the_models_own(model, m):
    problem = hdmap.matrices(model, m)
    assert sorted(problem.actions) == sorted(oracles.subsets(model))
    for index, names in enumerate(problem.actions):
        for age in range(1, m + 1):
            row = problem.transitions[index][age - 1]
            assert dict(zip(row.indices + 1, row.data, strict=True)) == model.transitions(
                age, names, m
            )
            assert problem.costs[age - 1, index] == pytest.approx(model.slot_cost(age, names))


def test_the_papers_actions_come_in_its_order():
    assert hdmap.matrices(Model.two_types(), 2).actions == ((), ("L",), ("H",), ("L", "H"))


def test_maximising_over_the_pairs_finds_the_optimum():
    model, m = MODELS[2], 80
    problem = hdmap.matrices(model, m)
    pairs, values, table = problem.pairs(), np.zeros(m), np.empty((m, 8))
    for _ in range(400):
        table[pairs["s_indices"], pairs["a_indices"]] = pairs["R"] + pairs["Q"] @ values
        values = table.max(axis=1) - values[0]
    assert -values[0] == pytest.approx(oracles.linear_program(model, m))
    assert problem.policy(table.argmax(axis=1)) == hdmap.solve(model).policy


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: hdmap.matrices("road", 10), "model must be a Model"),
        (lambda: hdmap.matrices(MODELS[0], 1), "m must be a whole number from 2"),
        (lambda: hdmap.matrices(hdmap.random_fleet(15), 10), "limit is 14 types"),
        (lambda: hdmap.matrices(hdmap.random_fleet(5), 10**6), "limit of 20,000,000 pairs"),
        (lambda: hdmap.matrices(MODELS[0], 3).policy([0, 1]), "each of the 3 ages, not 2"),
        (lambda: hdmap.matrices(MODELS[0], 2).policy([0, -1]), "from 0 to 3, not -1"),
    ],
)
def test_bad_input_is_refused_by_name(call, message):
    with pytest.raises((TypeError, ValueError), match=message):
        call()
