"""Values from an independent solver: policy iteration over all actions in 60-digit arithmetic."""

import pytest

import hdmap
from hdmap import Model, paper

NAMES = {"L": ("L",), "H": ("H",), "B": ("L", "H")}
ROWS = [
    ({}, "LH", 0.134692757778, {"L": 35, "H": 79, "B": 82}),
    ({"c_L": 1.5}, "None-H", 0.111189722222, {"L": 31, "B": 94}),
    ({"c_H": 2.0}, "None-L", 0.121280428237, {"H": 33, "B": 95}),
    ({"p_H": 0.95}, "LH", 0.134688542352, {"L": 35, "H": 51, "B": 209}),
    ({"beta": 1e-3, "p_H": 0.95}, "LH", 0.290215852265, {"L": 15, "H": 20, "B": 67}),
    ({"beta": 1e-2, "p_H": 0.95}, "LH", 0.617164712837, {"L": 7, "H": 9, "B": 22}),
    ({"beta": 0.1, "p_H": 0.95}, "LH", 1.23770397009, {"L": 3, "H": 4, "B": 7}),
    ({"beta": 0.3, "p_H": 0.95}, "LH", 1.51764095472, {"H": 2, "B": 4}),
    ({"beta": 0.01, "c_L": 5, "p_H": 1, "r_H": 1}, "None-L", 0.483571428571, {"H": 7}),
]


@pytest.mark.parametrize("solver", [hdmap.solve, hdmap.rvi, hdmap.structural_rvi, hdmap.brvi])
@pytest.mark.parametrize(("settings", "structure", "cost", "ages"), ROWS)
def test_every_solver_gives_the_reference_answer(solver, settings, structure, cost, ages):
    model = Model.two_types(**settings)
    found = solver(model)
    assert found.cost == pytest.approx(cost, rel=1e-11 if solver is hdmap.solve else 1e-8)
    assert found.policy.steps == ((1, ()), *((age, NAMES[a]) for a, age in ages.items()))
    assert hdmap.structure(model) == structure


@pytest.mark.parametrize(
    ("beta", "bounds"),
    [
        (1e-4, [183, 195, 316]),
        (1e-3, [58, 62, 100]),
        (1e-2, [19, 20, 32]),
        (0.1, [6, 6, 10]),
        (0.3, [3, 3, 5]),
    ],
)
def test_bounds(beta, bounds):
    assert hdmap.bounds(paper.table_1_model(beta)) == dict(zip("LHB", bounds, strict=True))


def test_a_skipped_action_shares_its_age_with_the_next():
    assert hdmap.thresholds(paper.table_1_model(0.3)) == {"L": 2, "H": 2, "B": 4}


@pytest.mark.parametrize(("beta", "sweeps"), [(1e-4, 6880), (1e-3, 1226), (1e-2, 420), (0.1, 95)])
def test_the_three_iterations_take_the_same_sweeps_and_ever_fewer_evaluations(beta, sweeps):
    runs = [f(paper.table_1_model(beta)) for f in (hdmap.rvi, hdmap.structural_rvi, hdmap.brvi)]
    assert [run.sweeps for run in runs] == [sweeps] * 3
    plain, structural, bounded = (run.evaluations for run in runs)
    assert plain == 4 * 1000 * sweeps
    assert 0.60 < 1 - bounded / plain < 0.75
    assert 0.0035 < 1 - bounded / structural < 0.0265


@pytest.mark.parametrize(("r_H", "saving"), [(0.6, 0.321), (1, 0.566)])
def test_saving_over_zero_wait(r_H, saving):
    model = paper.figure_6_model(r_H)
    always = hdmap.average_cost(model, hdmap.zero_wait(model))
    assert 1 - hdmap.solve(model).cost / always == pytest.approx(saving, abs=5e-4)


@pytest.mark.parametrize(
    ("reading", "saving"),
    [("quality-blind", 0.109), ("posted-price", 0.251), ("reimbursed", 0.224)],
)
def test_largest_saving_over_dynamic_pricing(reading, saving):
    models = [paper.figure_6_model(percent / 100) for percent in range(60, 101)]
    savings = [1 - hdmap.solve(m).cost / hdmap.dynamic_pricing(m, reading).cost for m in models]
    assert max(savings) == pytest.approx(saving, abs=5e-4)


def test_the_last_threshold_is_almost_never_reached():
    model = Model.two_types()
    reached = hdmap.reach_probability(model, hdmap.solve(model).policy, 82)
    assert reached == pytest.approx(0.7 ** (79 - 35) * 0.65 ** (82 - 79))
