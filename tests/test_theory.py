"""Theorem 1's classification and the bounds, against the formulas as the paper prints them."""

import math
from collections import Counter

import pytest

import hdmap
from hdmap import Model, Vehicle

MODELS = hdmap.random_models(3000, seed=7)


def printed_bounds(model):
    (q_L, eta_L), (q_H, eta_H) = (
        (v.arrival * v.quality, v.cost / v.quality) for v in model.vehicles.values()
    )
    between = (eta_H * q_H - eta_L * q_L) / (q_H - q_L)
    ratios = {
        "LH": {"L": eta_L, "H": between, "B": eta_L / (1 - q_H)},
        "HL": {"H": eta_H, "L": between, "B": eta_H / (1 - q_L)},
        "None-L": {"H": eta_H, "B": eta_L / (1 - q_H)},
        "None-H": {"L": eta_L, "B": eta_H / (1 - q_L)},
    }[hdmap.stated_structure(model)]
    weight = (1 - model.beta) / model.beta
    return {action: math.floor(math.sqrt(weight * x)) + 1 for action, x in ratios.items()}


def test_the_hull_and_the_printed_inequalities_agree_and_reach_all_four_structures():
    assert all(hdmap.structure(model) == hdmap.stated_structure(model) for model in MODELS)
    assert set(Counter(map(hdmap.structure, MODELS))) == {"LH", "HL", "None-L", "None-H"}


def test_the_bounds_are_the_printed_ones():
    for model in MODELS:
        assert list(hdmap.bounds(model).items()) == list(printed_bounds(model).items())


def test_no_threshold_exceeds_its_bound():
    for model in MODELS:
        ages, bounds = hdmap.thresholds(model), hdmap.bounds(model)
        assert list(ages.values()) == sorted(ages.values())
        assert all(ages[action] <= bounds[action] for action in bounds)


@pytest.mark.parametrize(
    ("low", "high"), [((1, 0.5, 1), (0.25, 1, 2)), ((0.5, 0.5, 1), (0.5, 1, 3))]
)
def test_the_boundary_that_theorem_1_leaves_out_is_none_h(low, high):
    model = Model(0.01, {"L": Vehicle(*low), "H": Vehicle(*high)})
    assert hdmap.stated_structure(model) is None
    assert hdmap.structure(model) == "None-H"
    assert [names for _, names in hdmap.rvi(model).policy.steps] == [(), ("L",), ("L", "H")]


@pytest.mark.parametrize("settings", [{"r_H": 0.75}, {"r_H": 0.6, "c_H": 2}])
def test_equal_cost_effectiveness_is_none_l_as_in_the_paper(settings):
    model = Model.two_types(**settings)
    assert hdmap.structure(model) == hdmap.stated_structure(model) == "None-L"


def test_a_bound_lies_strictly_above_an_exact_root():
    assert hdmap.bounds(Model.two_types(beta=0.1, c_L=0.7, r_L=0.7, c_H=6))["L"] == 4  # √9 = 3


def test_types_named_l_and_h_keep_their_roles_in_either_order():
    model = Model.two_types(p_H=0.95)
    low, high = model.vehicles.values()
    for vehicles in ({"H": high, "L": low}, {"car": low, "van": high}):
        assert hdmap.thresholds(Model(model.beta, vehicles)) == hdmap.thresholds(model)
    swapped = Model(model.beta, {"L": high, "H": low})
    assert hdmap.structure(swapped) == "HL"
    assert hdmap.thresholds(swapped) == {"H": 35, "L": 51, "B": 209}


def test_the_feasible_set_shrinks_at_each_bound():
    model, actions = Model.two_types(p_H=0.95), ((), ("L",), ("H",), ("L", "H"))
    for age, dropped in [(1, 0), (182, 0), (183, 1), (194, 1), (195, 2), (315, 2), (316, 3)]:
        assert hdmap.feasible_actions(model, age) == actions[dropped:]
