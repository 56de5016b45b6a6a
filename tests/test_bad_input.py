"""Bad input is refused with a message that names the cause."""

import math

import numpy as np
import pytest

import hdmap
from hdmap import Model, Policy, Vehicle

MODEL = Model.two_types()
CAR = Vehicle(0.5, 0.5, 1)
WAIT = Policy([(1, ())])
DEAD = Model.two_types(p_L=0, r_H=0)


@pytest.mark.parametrize("value", [math.nan, math.inf, -0.1, "0.5", None, True, 10**400])
@pytest.mark.parametrize("name", ["beta", "p_L", "p_H", "r_L", "r_H", "c_L", "c_H"])
def test_a_bad_parameter_is_named_with_its_range(name, value):
    with pytest.raises((ValueError, TypeError), match=rf"{name} must be .*(\[0, 1\]|≥ 0)"):
        Model.two_types(**{name: value})


def test_numpy_numbers_are_numbers():
    assert Model.two_types(p_L=np.float32(0.5), c_L=np.int64(2)) == MODEL
    assert Policy([(np.int64(1), ())])(np.int64(3)) == ()


def crowded_fleet():
    """Payments proportional to −log(1 − Q) put every one of the 2^K actions on the hull."""
    chances = np.random.default_rng(0).uniform(0.05, 0.5, 40)
    return Model(0.1, {f"T{q}": Vehicle(1, q, -math.log1p(-q)) for q in chances})


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Vehicle(1.5, 0.5, 1), r"arrival must be a number in \[0, 1\]"),
        (lambda: Model(1.5, {"a": CAR}), r"beta must be a number in \[0, 1\]"),
        (lambda: Model(0.1, {}), "from 1 to 1,000 types, not 0"),
        (lambda: Model(0.1, {str(i): CAR for i in range(1001)}), "1,000 types, not 1,001"),
        (lambda: Model(0.1, [CAR]), "vehicles must be a dict"),
        (lambda: Model(0.1, {1: CAR}), "name in vehicles must be a str"),
        (lambda: Model(0.1, {"a": (0.5, 0.5, 1)}), r"vehicles\['a'\] must be a Vehicle"),
        (lambda: Policy([]), "start at age 1"),
        (lambda: Policy([(5, ("L",))]), "start at age 1"),
        (lambda: Policy([(1, ()), (5, ("L",)), (5, ())]), "must increase"),
        (lambda: Policy([(1, ()), (2.5, ("L",))]), "whole number"),
        (lambda: Policy([(1, "LH")]), "tuple of type names"),
        (lambda: Policy([(1, ("L", "L"))]), "each type once"),
        (lambda: Policy([1, ()]), "must be a pair"),
        (lambda: WAIT(0), "age must be a whole number from 1"),
        (lambda: hdmap.average_cost(MODEL, Policy([(1, ("X",))])), "unknown type 'X'.*'L', 'H'"),
        (lambda: hdmap.simulate(MODEL, Policy([(1, ("X",))])), "unknown type 'X'"),
        (lambda: hdmap.average_cost(MODEL, hdmap.solve(MODEL)), "policy must be a Policy"),
        (lambda: hdmap.solve({"beta": 0.1}), "model must be a Model"),
        (lambda: hdmap.solve(DEAD), "cost is infinite"),
        (lambda: hdmap.brvi(DEAD), "cost is infinite"),
        (lambda: hdmap.bounds(DEAD), "cost is infinite"),
        (lambda: hdmap.solve(Model.two_types(beta=1e-300)), "too large for a float"),
        (lambda: hdmap.solve(Model.two_types(p_L=1e-200, p_H=0)), "too large for a float"),
        (lambda: hdmap.solve(crowded_fleet()), "limit of 25,000"),
        (lambda: hdmap.structure(hdmap.random_fleet(3)), "two types, and this model has 3"),
        (lambda: hdmap.rvi(hdmap.random_fleet(15)), "limit is 14 types"),
        (lambda: hdmap.rvi(hdmap.random_fleet(8), 10**5), "limit of 20,000,000"),
        (lambda: hdmap.brvi(MODEL, m=10**7), "m must be a whole number from 2 to 1,000,000"),
        (lambda: hdmap.brvi(MODEL, tol=math.nan), "tol must be"),
        (lambda: hdmap.brvi(MODEL, max_sweeps=0), "max_sweeps must be"),
        (lambda: hdmap.sweeps(MODEL, "fast"), "method must be one of 'rvi'"),
        (lambda: hdmap.simulate(MODEL, WAIT, slots=0), "slots must be"),
        (lambda: hdmap.simulate(MODEL, WAIT, seed=-1), "seed must be"),
        (lambda: hdmap.dynamic_pricing(MODEL, "best"), "reading must be one of"),
        (lambda: hdmap.marginal_cost(MODEL.action(()), MODEL.action(())), "undefined"),
        (lambda: hdmap.table(["a"], [[1, 2]]), "each row needs 1 values"),
    ],
)
def test_the_error_names_the_cause(call, message):
    with pytest.raises((ValueError, TypeError), match=message):
        call()
