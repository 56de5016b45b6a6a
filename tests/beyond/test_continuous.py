"""Continuous time: against an ODE solver, a closed form, short slots and a simulation."""

import math
import subprocess
import sys
from pathlib import Path
from random import Random

import pytest
from scipy.optimize import brentq

import hdmap
from hdmap import Model, Vehicle
from hdmap.beyond import Stream, solve_continuous
from tests.beyond import plain

PAIR = {"L": Stream(0.5, 0.6, 2), "H": Stream(0.95, 0.7, 2.5)}


def random_streams(seed):
    draw = Random(seed)
    return 10 ** draw.uniform(-3, -0.2), {
        name: Stream(10 ** draw.uniform(-1.5, 0.3), draw.uniform(0.2, 1), draw.uniform(0.5, 5))
        for name in "abcd"[: 1 + seed % 4]
    }


def test_reference_values():
    best = solve_continuous(0.01, PAIR)
    assert best.cost == pytest.approx(0.6546200439, abs=1e-10)
    assert best.ages == pytest.approx({"L": 6.33674, "H": 7.41711}, abs=1e-5)
    cloud = {
        f"{i} {j}": Stream(1e-4, 0.502 + 0.004 * i, 1.01 + 0.02 * j)
        for i in range(100)
        for j in range(100)
    }
    best = solve_continuous(0.01, cloud)
    assert (best.cost, best.price(5)) == pytest.approx((0.51363797, 2.258367), rel=2e-7)


@pytest.mark.parametrize("seed", range(6))
def test_the_cost_and_the_price_solve_the_differential_equation(seed):
    beta, streams = random_streams(seed)
    best = solve_continuous(beta, streams)
    g, h = plain.shooting(beta, streams, best.cost)
    assert best.cost == pytest.approx(g, rel=1e-9)
    for share in (0, 0.3, 0.6, 0.9, 1):
        age = share * max(best.ages.values())
        assert best.price(age) == pytest.approx(h(age)[0] / (1 - beta), rel=1e-8, abs=1e-8)


@pytest.mark.parametrize("seed", range(20))
def test_short_slots_tend_to_it(seed):
    beta, streams = random_streams(seed)

    def slotted(length):
        odds = beta * length**3 / (1 - beta)
        fleet = {n: Vehicle(s.rate * length, s.quality, s.cost) for n, s in streams.items()}
        return hdmap.solve(Model(odds / (1 + odds), fleet)).cost * (1 - beta) * (1 + odds) / length

    limit = 2 * slotted(1e-6) - slotted(2e-6)  # the error is linear in the length of a slot
    assert solve_continuous(beta, streams).cost == pytest.approx(limit, rel=1e-9)


@pytest.mark.parametrize("beta", [1e-12, 1e-4, 0.5, 1 - 1e-9])
@pytest.mark.parametrize("rate", [1e-6, 1, 1e9])
def test_one_stream_has_a_closed_form(beta, rate):
    mu, price = rate * 0.5, (1 - beta) * 3 / 0.5
    first = brentq(
        lambda t: beta * t * (2 * t * t / 3 + 2 * t / mu + 2 / mu**2) - price, 0, 1e6, xtol=1e-300
    )
    best = solve_continuous(beta, {"only": Stream(rate, 0.5, 3)})
    assert best.cost == pytest.approx(beta * (first**2 + 2 * first / mu + 2 / mu**2), 1e-12, 0)
    assert best.ages["only"] == pytest.approx(first, rel=1e-9, abs=1e-14 / mu)


@pytest.mark.parametrize("seed", range(20))
def test_the_price_rises_and_meets_each_stream_at_its_age(seed):
    beta, streams = random_streams(seed)
    streams |= {"twin": streams["a"], "absent": Stream(0, 1, 0.1), "gold": Stream(1, 1e-9, 9)}
    best = solve_continuous(beta, streams)
    for name, stream in streams.items():
        assert best.price(best.ages[name]) == pytest.approx(stream.cost / stream.quality, rel=1e-9)
    prices = [best.price(1.3**power) for power in range(-20, 60)]
    assert prices == sorted(set(prices))


def test_a_simulation_agrees():
    best, draw, age, paid, lost, time = solve_continuous(0.01, PAIR), Random(0), 0, 0, 0, 0
    for _ in range(40_000):
        gap = draw.expovariate(0.5 + 0.95)
        lost, age, time = lost + ((age + gap) ** 3 - age**3) / 3, age + gap, time + gap
        (vehicle,) = draw.choices(list(PAIR.values()), (0.5, 0.95))
        if vehicle.cost / vehicle.quality <= best.price(age):
            paid += vehicle.cost
            age *= draw.random() > vehicle.quality
    assert (0.99 * paid + 0.01 * lost) / time == pytest.approx(best.cost, rel=0.02)


def test_free_useless_and_the_ends_of_beta():
    streams = {"free": Stream(1, 0.5, 0), "paid": Stream(1, 1, 1), "blind": Stream(1, 0, 0)}
    idle, usual, keen = (solve_continuous(beta, streams) for beta in (0, 0.1, 1))
    assert (idle.cost, idle.price(9)) == (0, 0)
    assert idle.ages == {"free": 0, "paid": math.inf, "blind": math.inf}
    assert (keen.cost, keen.price(9)) == (pytest.approx(2 / 1.5**2), math.inf)
    assert keen.ages == {"free": 0, "paid": 0, "blind": math.inf}
    del streams["blind"]
    assert usual.cost == pytest.approx(plain.shooting(0.1, streams, usual.cost)[0], rel=1e-9)
    assert usual.ages["free"] == 0 < usual.ages["paid"]


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: Stream(-1, 0.5, 1), "rate must be"),
        (lambda: Stream(1, 2, 1), "quality must be"),
        (lambda: Stream(1, 1, math.nan), "cost must be"),
        (lambda: solve_continuous(2, PAIR), "beta must be"),
        (lambda: solve_continuous(0.1, list(PAIR.values())), "must be a dict"),
        (lambda: solve_continuous(0.1, {"L": Vehicle(1, 1, 1)}), "must be a Stream"),
        (lambda: solve_continuous(0.1, {}), "no stream can ever update"),
        (lambda: solve_continuous(0.1, {"a": Stream(0, 1, 1)}), "no stream can ever update"),
        (lambda: solve_continuous(0.1, {"a": Stream(1e-200, 1, 1)}), "a float overflows"),
        (lambda: solve_continuous(0.1, PAIR).price(-1), "age must be"),
    ],
)
def test_bad_input_is_refused_with_its_cause(call, message):
    with pytest.raises((TypeError, ValueError), match=message):
        call()


def test_a_streams_name_stays_text():
    page = solve_continuous(0.1, {"<b>": Stream(1, 1, 1)})._repr_html_()
    assert "&lt;b&gt;" in page and "<b>" not in page


def test_only_the_markov_solver_needs_numpy():
    code = "from hdmap import beyond; print(beyond.Stream(1, 1, 1).rate); beyond.solve_markov"
    root = Path(hdmap.__file__).parents[1]
    run = subprocess.run([sys.executable, "-S", "-c", code], cwd=root, capture_output=True)
    assert run.stdout.strip() == b"1.0" and b"No module named 'numpy'" in run.stderr


def test_a_stream_that_is_all_but_useless_changes_nothing():
    good = Stream(1, 1, 1)
    alone = solve_continuous(0.1, {"a": good}).cost
    for power in range(2, 301, 7):
        both = solve_continuous(0.1, {"a": good, "b": Stream(1, 10.0**-power, 1)})
        assert both.cost == pytest.approx(alone, rel=1e-9), power
