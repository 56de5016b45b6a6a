"""What can be learned about a reader's loss function by calling it at finitely many ages.

A loss never falls, so its values at two ages bound it at every age between them. That lets a sum
pass over whatever is constant or negligible, and makes a late deadline as easy as an early one.
"""

from bisect import bisect_left
from collections.abc import Callable, Sequence
from functools import cache
from math import exp, expm1, inf, log, nan
from numbers import Real

from hdmap.core.hull import TIE

Loss = Callable[[int], float]

DOUBLINGS = [2**power for power in range(51)]
LAST_AGE = DOUBLINGS[-1]
MAX_READS = 10**7
_BLOCK = 32


def slots(hazard: float, length: float) -> float:
    """The expected slots that an action lasts, if it is given up after `length`."""
    return expm1(-hazard * length) / expm1(-hazard) if hazard and length else length


class Examined:
    """A loss function, checked wherever it is read.

    Attributes:
        last: The last age, up to `LAST_AGE`, at which the loss is a finite float.
        growth: The rise in its logarithm per age from there on.
        quickens: Whether that rise was still growing a little when the loss overflowed.
        limit: The value at which it levels off: `inf` if it has none, `nan` if that is unclear.
    """

    def __init__(self, loss: Loss) -> None:
        if not callable(loss):
            raise TypeError(f"loss must be a function of the age, not {loss!r}")
        self._loss, self._reads = loss, 0
        self.at, self._sum = cache(self._value), cache(self._split)
        self.last = self.first_age(inf, LAST_AGE + 1) - 1
        self._read(range(1, min(self.last, 1024) + 1))
        self._read([age for age in DOUBLINGS if age < self.last] + [self.last or 1])
        self.growth, self.quickens = self._growth() if self.last < LAST_AGE else (0.0, False)
        self.limit = inf if self.last < LAST_AGE else self._limit()

    def first_age(self, value: float, end: int) -> int:
        """The first age at which the loss reaches `value`, or `end` if that is sooner."""
        high = next((age for age in DOUBLINGS if age < end and self.at(age) >= value), end)
        if high == end and (end == 1 or self.at(end - 1) < value):
            return end
        return bisect_left(range(high), value, lo=max(1, high // 2), key=self.at)

    def ahead(self, first: int, end: float, hazard: float) -> float:
        """The sum of f^(δ − first)·ℓ(δ) over first ≤ δ < end, where f = exp(−hazard)."""
        if hazard == inf:
            return self.at(first)
        stop = int(min(end, self.last + 1))
        total = self._sum(first, stop, hazard) if first < stop else 0.0
        if end > stop:  # the rest is out of sight, so it must be negligible
            term = first < stop and exp(hazard * (first - self.last)) * self.at(self.last)
            if hazard <= self.growth or term > 1e-12 * total * -expm1(self.growth - hazard):
                raise ValueError(
                    f"the cost depends on the loss past age {self.last:,}, "
                    + ("where it overflows" if self.last < LAST_AGE else "the last one examined")
                    + ": the cost is infinite, or too nearly so to be summed"
                )
        return total

    def _split(self, first: int, end: int, hazard: float) -> float:
        if end - first <= _BLOCK:
            total, failure = 0.0, exp(-hazard)
            for value in reversed(self._read(range(first, end))):
                total = value + failure * total
            return total
        if self.at(first) == self.at(end - 1):
            return self.at(first) * slots(hazard, end - first)
        # Split at the roundest age in binary, so that different sums share their parts.
        shift = (first ^ (end - 1)).bit_length() - 1
        middle = (end - 1) >> shift << shift
        head, weight = self._sum(first, middle, hazard), exp(hazard * (first - middle))
        if weight * self.at(end - 1) * (end - middle) <= 1e-16 * head:
            return head
        self._read((middle - 1, middle))
        return head + weight * self._sum(middle, end, hazard)

    def _call(self, age: int) -> float:
        # Far ages go in as floats, so that 2**age overflows and does not fill the memory.
        return self._loss(age if age <= 2**20 else float(age))  # type: ignore[arg-type]

    def _value(self, age: int) -> float:
        self._reads += 1
        if self._reads > MAX_READS:
            raise ValueError(
                f"the answer depends on the loss at more than {MAX_READS:,} ages, which is the "
                "limit: the wait is too long, or updates are too rare. Try longer slots"
            )
        try:
            value = self._call(age)
            if type(value) in (float, int) or isinstance(value, Real) or hasattr(value, "dtype"):
                value = float(value)
        except OverflowError:
            return inf
        except Exception as error:
            hint = " (ages past 2**20 are passed as floats)" * (age > 2**20)
            raise ValueError(f"the loss failed at age {age:,}{hint}: {error!r}") from error
        if type(value) is float and value >= 0:
            return value
        kind = ValueError if type(value) is float else TypeError
        raise kind(f"the loss must be a number ≥ 0, but at age {age:,} it is {value!r}")

    def _read(self, ages: Sequence[int]) -> list[float]:
        values = list(map(self._value, ages))
        for index in range(1, len(values)) if values != sorted(values) else ():
            if values[index] < TIE * values[index - 1]:
                raise ValueError(
                    f"the loss must never fall, but it goes from {values[index - 1]!r} at age "
                    f"{ages[index - 1]:,} to {values[index]!r} at age {ages[index]:,}"
                )
        return values

    def _overflows(self, age: int) -> bool:
        """Whether the loss reads as infinite only because a step on the way to it overflows."""
        try:
            float(self._call(age))
        except OverflowError:
            return True
        return False

    def _growth(self) -> tuple[float, bool]:
        """The rate at which the loss ran from 1e100 to overflow: `inf` if it leapt or sped up."""
        start = self.first_age(1e100, self.last + 1)
        if start > self.last and self._overflows(start):
            raise ValueError(
                f"the loss overflows at age {start:,}, so its value there is unknown. If it "
                "has a cap, put that on the age: 2**min(age, 10), not min(2**age, 1024)"
            )
        half = (self.last - start) // 2
        if half < 1:
            return inf, False
        a, b, c = (log(self.at(self.last - back * half)) for back in (2, 1, 0))
        # 1.2**age / age quickens a little too, and its rate has a bound.
        return (c - b) / half if c - b <= 1.03 * (b - a) else inf, c - b > (1 + 1e-9) * (b - a)

    def _limit(self) -> float:
        """Judged from how much the loss gains each time that the age is squared."""
        far = bisect_left(range(401), inf, lo=50, key=lambda power: self.at(2**power)) - 1
        powers = [power for power in (12, 25, 50, 100, 200, 400) if power <= far]
        *_, a, b, c, last = self._read([2**power for power in (*powers, far)])
        if far < 400 and last < 1e100 and not self._overflows(2 ** (far + 1)):
            raise ValueError(
                f"the loss leaps to infinity by age 2**{far + 1}: give it a finite cap"
            )
        if b >= TIE * last:
            return last
        return inf if last > 1e15 and (far < 400 or c - b >= b - a) else nan
