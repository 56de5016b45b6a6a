"""Every verdict comes from a check that can fail."""

from dataclasses import replace
from pathlib import Path

import pytest

import hdmap
from hdmap import Model, Policy, claims
from hdmap.claims import Verdict
from hdmap.claims.verdicts import by_cases, by_parts, by_readings
from hdmap.numerical.discounted import Discounted

CLAIMS = {claim.name: claim for claim in claims._CLAIMS}


def priced(names, factor):
    def action(real, model, wanted):
        result = real(model, wanted)
        return replace(result, payment=factor * result.payment) if result.names == names else result

    return Model, "action", action


def with_policy(steps):
    return hdmap, "solve_discounted", lambda real, *a: replace(real(*a), policy=Policy(steps))


def other_beta(real, model):
    return real(Model(model.beta / 2, model.vehicles))


def more_work(real, *args):
    run = real(*args)
    return replace(run, evaluations=1.15 * run.evaluations)


# Each fault, as (owner, name, replacement that is given the real one), and the claims it upsets.
FAULTS = [
    (priced(("L",), 0.1), ["Fig. 1 and the model", "Theorem 1", "Fig. 3", "Lemma 5", "Theorem 3"]),
    (priced(("L",), 100), ["Fig. 2"]),
    (priced(("L", "H"), 0.1), ["Lemma 7"]),
    (
        (hdmap, "bounds", lambda real, m: {a: 1 + age // 4 for a, age in real(m).items()}),
        ["Lemma 1", "Lemma 8", "Lemma 9", "Lemma 10"],
    ),
    ((Model, "slot_cost", lambda real, *a: -real(*a)), ["Lemma 3", "Lemma 11"]),
    ((Discounted, "value", lambda real, *a: -real(*a)), ["Lemma 2", "Lemma 4"]),
    (with_policy([(1, ("L", "H")), (5, ())]), ["Lemma 6"]),
    (
        (hdmap, "thresholds", lambda real, m: {a: 999 - age for a, age in real(m).items()}),
        [name for name in CLAIMS if name.startswith(("Observation", "Insight"))],
    ),
    (
        (hdmap, "zero_wait", lambda _, model: hdmap.dynamic_pricing(model, "reimbursed").policy),
        ["46.84% below zero-wait"],
    ),
    (
        (hdmap, "dynamic_pricing", lambda _, model, reading: hdmap.solve(model)),
        ["Fig. 6", "19.04% below dynamic pricing"],
    ),
    ((hdmap, "structure", lambda *_: "LH"), ["the sharp change in Fig. 6"]),
    ((hdmap, "solve", other_beta), ["Theorems 2 and 5", "Theorem 4"]),
    ((hdmap, "brvi", lambda _, *a: hdmap.rvi(*a)), ["Table I", "67.4% faster than RVI"]),
    ((hdmap, "brvi", lambda _, *a: hdmap.structural_rvi(*a)), ["many types"]),
    ((hdmap, "structural_rvi", more_work), ["13.66% faster than structural RVI"]),
]
FAULT_OF = {name: fault for fault, names in FAULTS for name in names}


@pytest.fixture(scope="module")
def report():
    return claims.check()


@pytest.mark.parametrize("name", CLAIMS)
def test_a_fault_changes_the_verdict(name, report, monkeypatch):
    owner, attribute, broken = FAULT_OF[name]
    real = getattr(owner, attribute)
    monkeypatch.setattr(owner, attribute, lambda *args: broken(real, *args))
    assert CLAIMS[name].check().verdict != report.verdicts[name]


def test_the_readme_carries_the_computed_summary(report):
    assert report.summary() in (Path(__file__).parents[1] / "README.md").read_text("utf-8")


def test_parts_and_cases_become_verdicts():
    assert by_parts(True, True) == Verdict.REPLICATES
    assert by_parts(True, False) == Verdict.IN_PART
    assert by_cases([True] * 99 + [False], "cases").verdict == Verdict.DIFFERS
    assert by_cases([], "cases").verdict == Verdict.DIFFERS


@pytest.mark.parametrize(
    ("readings", "verdict"),
    [
        ([0.496, 0.504], Verdict.REPLICATES),
        ([0.4, 0.5], Verdict.UNCHECKABLE),
        ([0.4, 0.6], Verdict.UNCHECKABLE),
        ([0.3, 0.4], Verdict.DIFFERS),
    ],
)
def test_one_lucky_reading_does_not_replicate_a_number(readings, verdict):
    assert by_readings(0.5, readings, 0.005) == verdict
