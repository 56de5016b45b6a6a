"""Checks of Algorithm 1: that it converges, and the work that it saves."""

import math
import warnings
from collections import deque
from dataclasses import replace
from functools import partial
from itertools import pairwise
from statistics import fmean, median
from time import perf_counter

import hdmap
from hdmap import paper
from hdmap.claims.verdicts import Claim, Finding, by_cases, by_parts, tally
from hdmap.core import checks
from hdmap.core.iteration import MAX_SWEEPS, METHODS, algorithm_1, make_plan
from hdmap.core.model import Model

# Evaluations stand in for the paper's minutes, so the tolerance is wide.
TOLERANCE = 0.05
MODELS = 30
# H is sure to arrive and to succeed, so the age runs through a fixed cycle.
PERIODIC = {"beta": 0.01, "c_L": 5, "p_H": 1, "r_H": 1}
PATIENCE = 2000
TIMED_SWEEPS = 400
HEADLINES = (
    (f"{paper.TIME_SAVED_OVER_RVI:.1%} faster than RVI", paper.TIME_SAVED_OVER_RVI),
    (
        f"{paper.TIME_SAVED_OVER_STRUCTURAL_RVI:.2%} faster than structural RVI",
        paper.TIME_SAVED_OVER_STRUCTURAL_RVI,
    ),
)


def stopwatch(model: Model, sweeps: int = MAX_SWEEPS) -> tuple[float, ...]:
    """The seconds that the plain loop takes as RVI, structural RVI and BRVI, with m = 1000.

    So that a busy computer favours none of them, the three take turns, sweep by sweep, and each
    time is that of the median sweep multiplied by the number of sweeps. They stop when they
    converge, or after `sweeps`.
    """
    running = [hdmap.sweeps(model, method) for method in METHODS]
    seconds: list[list[float]] = [[] for _ in METHODS]
    for _ in range(checks.whole("sweeps", sweeps)):
        for each, times in zip(running, seconds, strict=True):
            start = perf_counter()
            sweep = next(each)
            times.append(perf_counter() - start)
        if sweep.converged:  # the three compute the same values, so all have
            break
    return tuple(median(each) * len(each) for each in seconds)


def measured_times() -> dict[str, str]:
    """A sentence on measured time for each headline of Table I."""
    rows = [stopwatch(paper.table_1_model(beta), TIMED_SWEEPS) for beta in paper.TABLE_1_MINUTES]
    return {
        name: f"In time per sweep, {fmean(1 - row[-1] / row[rival] for row in rows):.1%}†."
        for rival, (name, _) in enumerate(HEADLINES)
    }


def _evaluations(model: Model, m: int = 1000) -> list[int]:
    return [run(model, m).evaluations for run in (hdmap.rvi, hdmap.structural_rvi, hdmap.brvi)]


def _table_1() -> list[list[int]]:
    return [_evaluations(paper.table_1_model(beta)) for beta in paper.TABLE_1_MINUTES]


def _settles_as_printed(model: Model) -> bool:
    plan = replace(make_plan(model, "brvi", 50, 1e-10, PATIENCE), damped=False)
    try:
        return deque(algorithm_1(plan), maxlen=1)[0].converged
    except hdmap.ConvergenceError:
        return False


def convergence() -> Finding:
    models = hdmap.random_models(MODELS, min_beta=0.01)
    optimal = [hdmap.brvi(model, 3000).policy == hdmap.solve(model).policy for model in models]
    settles = _settles_as_printed(Model.two_types(**PERIODIC))
    return Finding(
        f"It stops on the optimal policy in {tally(optimal)} random models. With a sure success it "
        f"{'settles within' if settles else 'has not settled after'} {PATIENCE:,} sweeps.",
        by_parts(all(optimal), settles),
    )


def truncated_cost() -> Finding:
    cases = []
    with warnings.catch_warnings(action="ignore", category=hdmap.TruncationWarning):
        for model in hdmap.random_models(MODELS, min_beta=0.01):
            exact, costs = hdmap.solve(model).cost, [hdmap.rvi(model, m).cost for m in (3, 3000)]
            cases.append(costs[0] < exact and math.isclose(costs[1], exact, rel_tol=1e-8))
    return by_cases(cases, "random models, from m = 3 to 3,000")


def ranking() -> Finding:
    rows = _table_1()
    ranked = [rvi > structural > brvi for rvi, structural, brvi in rows]
    falling = [all(a > b for a, b in pairwise(column)) for column in zip(*rows, strict=True)]
    return Finding(
        f"Counting evaluations, that order holds in {tally(ranked)} rows, and the work falls in "
        f"{tally(falling)} columns.",
        by_parts(all(ranked), all(falling)),
    )


def headline(rival: int) -> Finding:
    savings = [1 - row[-1] / row[rival] for row in _table_1()]
    return Finding(
        f"{fmean(savings):.1%} fewer evaluations ({min(savings):.1%} to {max(savings):.1%}).",
        by_parts(abs(fmean(savings) - HEADLINES[rival][1]) <= TOLERANCE),
    )


def many_types() -> Finding:
    fleets = [hdmap.random_fleet(types, beta=0.1) for types in range(2, 9)]
    same = [hdmap.rvi(fleet, 300).policy == hdmap.solve(fleet).policy for fleet in fleets]
    few, many = (1 - c[2] / c[1] for c in (_evaluations(fleets[i], 300) for i in (0, -1)))
    return Finding(
        f"RVI over all actions finds our threshold policy in {tally(same)} fleets. BRVI’s saving "
        f"over structural RVI goes from {few:.0%} with 2 types to {many:.0%} with 8.",
        by_parts(all(same), many > few),
    )


CLAIMS = (
    Claim(
        "Theorems 2 and 5",
        "For large m, Algorithm 1 reaches the optimal policy in finitely many sweeps.",
        "exact",
        "brvi.ipynb#theorem-2",
        convergence,
    ),
    Claim(
        "Theorem 4",
        "The truncated cost tends to the true one as m grows.",
        "1e-8",
        "brvi.ipynb#theorem-2",
        truncated_cost,
    ),
    Claim(
        "Table I",
        "BRVI is fastest and RVI slowest, and all are faster at larger β.",
        "order",
        "brvi.ipynb#table-1",
        ranking,
    ),
    *(
        Claim(
            name,
            "This is BRVI’s mean saving in time.",
            f"{100 * TOLERANCE:g} points",
            "brvi.ipynb#table-1",
            partial(headline, rival),
        )
        for rival, (name, _) in enumerate(HEADLINES)
    ),
    Claim(
        "many types",
        "The results extend to more types, where BRVI also saves much work.",
        "exact; direction",
        "fleets.ipynb#fleet-brvi",
        many_types,
    ),
)
