"""What a claim is, and the rules by which evidence becomes a verdict."""

from collections.abc import Callable, Sequence
from dataclasses import dataclass
from enum import StrEnum


class Verdict(StrEnum):
    """How a claim fared. Equal to its wording as a string."""

    REPLICATES = "replicates"
    IN_PART = "replicates in part"
    DIFFERS = "differs"
    UNCHECKABLE = "cannot be checked from the paper"


@dataclass(frozen=True)
class Finding:
    """What a check found, in words, and the verdict that follows."""

    ours: str
    verdict: Verdict


@dataclass(frozen=True)
class Claim:
    """One claim. `link` is the notebook and the section that show the evidence."""

    name: str
    says: str
    tolerance: str
    link: str
    check: Callable[[], Finding]


def by_parts(*parts: bool) -> Verdict:
    """The verdict on a claim whose parts each hold or do not."""
    if all(parts):
        return Verdict.REPLICATES
    return Verdict.IN_PART if any(parts) else Verdict.DIFFERS


def by_cases(cases: Sequence[bool], what: str) -> Finding:
    """The finding on a statement about all cases, which one counterexample refutes."""
    return Finding(f"Holds in {tally(cases)} {what}.", by_parts(all(cases) and len(cases) > 0))


def by_readings(reported: float, readings: Sequence[float], tolerance: float) -> Verdict:
    """The verdict on a number whose settings the paper leaves open, from several readings of them.

    One reading that happens to match confirms nothing: it might have been chosen for that.
    """
    if all(abs(reading - reported) <= tolerance for reading in readings):
        return Verdict.REPLICATES
    within = min(readings) - tolerance <= reported <= max(readings) + tolerance
    return Verdict.UNCHECKABLE if within else Verdict.DIFFERS


def tally(cases: Sequence[bool]) -> str:
    """Such as "998 of 1,000"."""
    return f"{sum(cases):,} of {len(cases):,}"
