"""The paper's claims, each with a check that gives its verdict."""

from hdmap.claims import algorithms, savings, sensitivity, theory
from hdmap.claims.algorithms import stopwatch
from hdmap.claims.report import Report
from hdmap.claims.verdicts import Verdict

__all__ = ["Report", "Verdict", "check", "stopwatch"]

_CLAIMS = (*theory.CLAIMS, *sensitivity.CLAIMS, *savings.CLAIMS, *algorithms.CLAIMS)


def check(*, timed: bool = False) -> Report:
    """Run the check of every claim, which takes a few seconds.

    Args:
        timed: Also time the first 400 sweeps of each run in Table I, and show the saving beside
            that in evaluations. No verdict depends on it.
    """
    findings = [(claim, claim.check()) for claim in _CLAIMS]
    return Report(tuple(findings), algorithms.measured_times() if timed else {})
