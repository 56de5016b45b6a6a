"""A chart as plain values: two axes, and lines, dots, areas and labels in the units of the data.

Its words write a subscript as p_L. Pass a reader's own words through `display.verbatim`.
"""

import math
from collections.abc import Iterable, Mapping, Sequence
from dataclasses import dataclass, field
from typing import Literal

from hdmap.core.display import action_colour, action_label, verbatim
from hdmap.core.policy import Policy

# Whatever is drawn in INK takes the page's text colour, so it follows a light or a dark theme.
INK = "#222223"
# A chart may be as narrow as this many letters, which decides whether a label fits.
LETTERS = 38
# Past this count there is no room to name each step of a policy.
NAMED_STEPS = 6

XY = tuple[float, float]
Anchor = Literal["start", "middle", "end"]


@dataclass(frozen=True)
class Axis:
    """A labelled range.

    `ticks` replaces the automatic ones, and a dict also words them. `whole` keeps the automatic
    ones to integers.
    """

    label: str
    low: float
    high: float
    log: bool = False
    whole: bool = False
    ticks: Sequence[float] | Mapping[float, str] | None = None

    def share(self, value: float) -> float:
        """How far along the axis a value lies, kept finite for values far outside it."""
        low, high = self.low, self.high
        if self.log:
            low, high, value = (math.log10(max(x, 1e-300)) for x in (low, high, value))
        return min(50.0, max(-50.0, (value - low) / (high - low))) if high > low else 0.5

    def middle(self, first: float, last: float) -> float:
        """The value that is drawn halfway between two others."""
        return math.sqrt(first * last) if self.log else (first + last) / 2

    def marks(self) -> Mapping[float, str]:
        """Each tick with its words."""
        if isinstance(self.ticks, Mapping):
            return self.ticks
        return {x: _tick(x) for x in (self._round_values() if self.ticks is None else self.ticks)}

    def _round_values(self) -> list[float]:
        if self.high <= self.low:
            return [self.low]
        if self.log and self.high >= 10 * self.low:
            first = math.ceil(math.log10(self.low) - 1e-9)
            last = math.floor(math.log10(self.high) + 1e-9)
            if last - first < 2:
                near = (k * 10.0**e for e in range(first - 1, last + 1) for k in (1, 3))
                return [x for x in near if self.low <= x <= self.high]
            return [10.0**e for e in range(first, last + 1, 1 + (last - first) // 6)]
        rough = max((self.high - self.low) / 5.5, 1 if self.whole else 1e-300)
        unit = 10.0 ** math.floor(math.log10(rough))
        step = next(unit * k for k in (1, 2, 5, 10) if unit * k >= rough)
        first, last = math.ceil(self.low / step - 1e-9), math.floor(self.high / step + 1e-9)
        return [i * step for i in range(first, last + 1)]


def _tick(value: float) -> str:
    if value and not 1e-3 <= abs(value) < 1e5:
        digits, power = f"{value:.1e}".split("e")
        return f"{digits.removesuffix('.0')}e{int(power)}"
    return f"{value:.5g}"


@dataclass(frozen=True)
class Mark:
    """A line through the points, a dot at each, or the area within them.

    `key` is its entry in the legend. `size` is a line's width or a dot's radius, in pixels, or an
    area's opacity. `light` makes a line dashed and a dot hollow.
    """

    kind: Literal["line", "dots", "area"]
    points: Sequence[XY]
    colour: str
    key: str
    size: float
    light: bool = False


@dataclass(frozen=True)
class Label:
    """Words at a point, moved right by `dx` and down by `dy` pixels."""

    at: XY
    words: str
    dx: float
    dy: float
    anchor: Anchor
    bold: bool


@dataclass
class Chart:
    """Axes to draw on. `alt` describes the chart to a screen reader; `height` is in pixels."""

    alt: str
    x: Axis
    y: Axis
    height: int = 260
    caption: str = ""
    marks: list[Mark] = field(default_factory=list)
    labels: list[Label] = field(default_factory=list)

    def line(
        self,
        points: Iterable[XY],
        colour: str = INK,
        label: str = "",
        *,
        dashed: bool = False,
        width: float = 2,
    ) -> None:
        """Join the points. One that is not finite leaves a gap."""
        self.marks.append(Mark("line", list(points), colour, label, width, dashed))

    def rule(
        self, *, x: float | None = None, y: float | None = None, colour: str = INK, label: str = ""
    ) -> None:
        """A dashed line across the chart, at `x` or at `y`."""
        if x is not None:
            self.line([(x, self.y.low), (x, self.y.high)], colour, label, dashed=True, width=1.2)
        if y is not None:
            self.line([(self.x.low, y), (self.x.high, y)], colour, label, dashed=True, width=1.2)

    def dots(
        self,
        points: Iterable[XY],
        colour: str = INK,
        label: str = "",
        *,
        hollow: bool = False,
        radius: float = 4,
    ) -> None:
        """Mark those of the points that lie within the axes."""
        if inside := [point for point in points if self._holds(*point)]:
            self.marks.append(Mark("dots", inside, colour, label, radius, hollow))

    def area(
        self, points: Iterable[XY], colour: str, label: str = "", *, opacity: float = 1
    ) -> None:
        """Fill the polygon with these corners."""
        self.marks.append(Mark("area", list(points), colour, label, opacity))

    def box(self, x: XY, y: XY, colour: str, label: str = "", *, opacity: float = 1) -> None:
        """Fill the rectangle over the ranges `x` and `y`, as far as the axes reach."""
        (x0, x1), (y0, y1) = (
            [min(max(end, axis.low), axis.high) for end in ends]
            for ends, axis in ((x, self.x), (y, self.y))
        )
        self.area([(x0, y0), (x1, y0), (x1, y1), (x0, y1)], colour, label, opacity=opacity)

    def label(
        self,
        x: float,
        y: float,
        words: str,
        *,
        dx: float = 0,
        dy: float = 0,
        anchor: Anchor = "middle",
        bold: bool = False,
    ) -> None:
        """Write at a point within the axes, moved right by `dx` and down by `dy` pixels."""
        if self._holds(x, y):
            self.labels.append(Label((x, y), words, dx, dy, anchor, bold))

    def shade(self, policy: Policy, *, along: str = "x") -> None:
        """Tint the ages on one axis by the action that the policy takes there."""
        ages, across = (self.x, self.y) if along == "x" else (self.y, self.x)
        shown = spans(policy, ages.high + 0.5)
        for start, end, names in shown:
            span = (ages.low if start == 1 else start - 0.5, end - 0.5)
            x, y = (span, (across.low, across.high))[:: 1 if along == "x" else -1]
            key = verbatim(action_label(names)) if len(shown) <= NAMED_STEPS else ""
            self.box(x, y, action_colour(names), key, opacity=0.25)

    def legend(self) -> dict[str, Mark]:
        """Each key, with the last mark that has it."""
        return {mark.key: mark for mark in self.marks if mark.key}

    def _holds(self, x: float, y: float) -> bool:
        return all(-0.01 <= share <= 1.01 for share in (self.x.share(x), self.y.share(y)))


def spans(policy: Policy, oldest: float) -> list[tuple[int, float, tuple[str, ...]]]:
    """Each step that starts below `oldest`, as (first age, age after its last, type names)."""
    ends = [age for age, _ in policy.steps[1:]] + [math.inf]
    steps = zip(policy.steps, ends, strict=True)
    return [(start, end, names) for (start, names), end in steps if start < oldest]
