"""The few marks from which every explorer draws its charts.

A chart is 340 units wide with 12-unit text, so it is legible on a phone, and two fit side by side
on a desktop. Text and axes use `currentColor`, so they follow the theme.
"""

import math
from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from html import escape

from hdmap.core.display import action_colour, action_label, text
from hdmap.core.policy import Policy
from hdmap.explorers.html import symbols

INK = "currentColor"
WIDTH = 340
_LEFT, _RIGHT, _TOP, _BOTTOM = 46, 16, 26, 38
_SUBSCRIPT = r'<tspan baseline-shift="-3" font-size="10">\1</tspan>'

XY = tuple[float, float]


@dataclass(frozen=True)
class Axis:
    """A labelled range. `ticks` replaces the automatic ones; `whole` keeps those to integers."""

    label: str
    low: float
    high: float
    log: bool = False
    whole: bool = False
    ticks: Sequence[float] | None = None

    def share(self, value: float) -> float:
        """How far along the axis a value lies, kept finite for values far outside it."""
        low, high = self.low, self.high
        if self.log:
            low, high, value = (math.log10(max(x, 1e-300)) for x in (low, high, value))
        return min(50.0, max(-50.0, (value - low) / (high - low))) if high > low else 0.5

    def marks(self) -> Sequence[float]:
        """Up to six round values within the range."""
        if self.ticks is not None:
            return self.ticks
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
        return (
            f"{value:.1e}".replace(".0e", "e")
            .replace("e+", "e")
            .replace("e0", "e")
            .replace("-0", "-")
        )
    return f"{value:.5g}"


def _text(x: float, y: float, content: str, anchor: str = "middle", extra: str = "") -> str:
    return f'<text x="{x:.1f}" y="{y:.1f}" text-anchor="{anchor}"{extra}>{content}</text>'


def _stroke(colour: str, dashed: bool, width: float) -> str:
    dashes = ' stroke-dasharray="5 4"' if dashed else ""
    return f'fill="none" stroke="{colour}" stroke-width="{width:g}"{dashes}'


class Chart:
    """Axes to draw on, in data units. `alt` describes the chart to a screen reader."""

    def __init__(self, alt: str, x: Axis, y: Axis, height: int = 230) -> None:
        self.alt, self.x, self.y, self.height = alt, x, y, height
        self._marks: list[str] = []  # clipped to the axes
        self._labels: list[str] = []
        self._legend: dict[str, str] = {}

    def _at(self, x: float, y: float) -> XY:
        return (
            _LEFT + self.x.share(x) * (WIDTH - _LEFT - _RIGHT),
            self.height - _BOTTOM - self.y.share(y) * (self.height - _TOP - _BOTTOM),
        )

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
        path, pen = [], "M"
        for x, y in points:
            if math.isfinite(x) and math.isfinite(y):
                path.append("{}{:.1f} {:.1f}".format(pen, *self._at(x, y)))
                pen = "L"
            else:
                pen = "M"
        if path:
            stroke = _stroke(colour, dashed, width)
            self._marks.append(f'<path d="{"".join(path)}" {stroke} stroke-linejoin="round"/>')
            self._legend[label] = f'<path d="M0 6H20" {stroke}/>'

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
        paint = _stroke(colour, False, 1.8) if hollow else f'fill="{colour}"'
        for x, y in points:
            if -0.01 <= self.x.share(x) <= 1.01 and -0.01 <= self.y.share(y) <= 1.01:
                cx, cy = self._at(x, y)
                self._labels.append(f'<circle cx="{cx:.1f}" cy="{cy:.1f}" r="{radius}" {paint}/>')
                self._legend[label] = f'<circle cx="10" cy="6" r="4" {paint}/>'

    def box(self, x: XY, y: XY, colour: str, label: str = "", *, opacity: float = 1) -> None:
        """Fill the rectangle over the ranges `x` and `y`."""
        (x0, y0), (x1, y1) = self._at(x[0], y[0]), self._at(x[1], y[1])
        paint = f'fill="{colour}" fill-opacity="{opacity:g}"'
        self._marks.append(f'<path d="M{x0:.1f} {y0:.1f}H{x1:.1f}V{y1:.1f}H{x0:.1f}z" {paint}/>')
        self._legend[label] = f'<path d="M4 0H16V12H4z" {paint}/>'

    def label(
        self,
        x: float,
        y: float,
        words: str,
        *,
        dx: float = 0,
        dy: float = 0,
        anchor: str = "middle",
    ) -> None:
        """Write at a point, moved by `dx` and `dy` screen units."""
        left, top = self._at(x, y)
        self._labels.append(_text(left + dx, top + dy + 4, symbols(words, _SUBSCRIPT), anchor))

    def shade(self, policy: Policy, *, along: str = "x") -> None:
        """Tint the ages on one axis by the action that the policy takes there."""
        ages, across = (self.x, self.y) if along == "x" else (self.y, self.x)
        ends = [age for age, _ in policy.steps[1:]] + [math.inf]
        for (start, names), end in zip(policy.steps, ends, strict=True):
            span = (ages.low if start == 1 else start - 0.5, min(end - 0.5, ages.high))
            if span[0] < span[1]:
                x, y = (span, (across.low, across.high))[:: 1 if along == "x" else -1]
                self.box(x, y, action_colour(names), action_label(names), opacity=0.3)

    def _axes(self) -> list[str]:
        floor, right = self.height - _BOTTOM, WIDTH - _RIGHT
        grid, frame, words = "", f"M{_LEFT} {_TOP}V{floor}H{right}", []
        for value in self.y.marks():
            y = self._at(self.x.low, value)[1]
            grid += f"M{_LEFT} {y:.1f}H{right}"
            words.append(_text(_LEFT - 5, y + 4, _tick(value), "end"))
        for value in self.x.marks():
            x = self._at(value, self.y.low)[0]
            frame += f"M{x:.1f} {floor}v4"
            words.append(_text(x, floor + 16, _tick(value)))
        return [
            f'<path d="{grid}{frame}" fill="none" stroke="{INK}" stroke-opacity=".12"/>',
            f'<path d="{frame}" fill="none" stroke="{INK}" stroke-opacity=".55"/>',
            *words,
            _text((_LEFT + right) / 2, self.height - 5, symbols(self.x.label, _SUBSCRIPT)),
            _text(2, 13, symbols(self.y.label, _SUBSCRIPT), "start", ' font-weight="600"'),
        ]

    def html(self) -> str:
        """The chart, with its legend under it. The y axis's label serves as its title."""
        width, height = WIDTH - _LEFT - _RIGHT, self.height - _TOP - _BOTTOM + 2
        clip = (
            f'<svg x="{_LEFT}" y="{_TOP - 1}" width="{width}" height="{height}" '
            f'viewBox="{_LEFT} {_TOP - 1} {width} {height}" style="overflow:hidden">'
        )
        keys = "".join(
            '<span style="white-space:nowrap">'
            f'<svg width="20" height="12" aria-hidden="true">{mark}</svg> {symbols(label)}</span>'
            for label, mark in self._legend.items()
            if label
        )
        style = "display:flex;flex-wrap:wrap;justify-content:center;gap:0 1em;font-size:.85em"
        legend = f'<div class="hdmap-legend" style="{style}">{keys}</div>' if keys else ""
        parts = [*self._axes(), clip, *self._marks, "</svg>", *self._labels]
        return _svg(self.alt, self.height, parts) + legend


def _svg(alt: str, height: int, parts: list[str]) -> str:
    return (
        f'<svg viewBox="0 0 {WIDTH} {height}" role="img" aria-label="{escape(alt)}" fill="{INK}" '
        'font-size="12" style="display:block;width:100%;height:auto">\n'
        + "\n".join(parts)
        + "\n</svg>"
    )


def strips(policies: dict[str, Policy], oldest: float) -> str:
    """Policies as labelled bars over the ages 1 … `oldest`, coloured by action."""
    left, width, parts, spoken = 2, WIDTH - 4, [], []
    ages = Axis("", 1, oldest + 1)
    for row, (title, policy) in enumerate(policies.items()):
        top, free_from = 62 * row + 19, -math.inf
        parts.append(
            _text(left, top - 6, symbols(title, _SUBSCRIPT), "start", ' font-weight="600"')
        )
        ends = [age for age, _ in policy.steps[1:]] + [math.inf]
        for (start, names), end in zip(policy.steps, ends, strict=True):
            if start > oldest:
                break
            x0, x1 = (left + width * min(1, ages.share(age)) for age in (start, end))
            letter, age = action_label(names), text(start)
            parts.append(
                f'<path d="M{x0:.1f} {top}H{x1:.1f}v22H{x0:.1f}z" '
                f'fill="{action_colour(names)}" fill-opacity=".6"/>'
            )
            if x1 - x0 > 9 * len(letter):
                parts.append(_text((x0 + x1) / 2, top + 15.5, escape(letter)))
            x = min(max(x0, free_from), WIDTH - 7 * len(age))  # slide clear of the last age
            parts.append(_text(x, top + 36, age, "start"))
            free_from = x + 7 * len(age) + 4
        steps = ", ".join(f"{action_label(names)} from age {age}" for age, names in policy.steps)
        spoken.append(f"{title}: {steps}.")
    return _svg(" ".join(spoken), 62 * len(policies), parts)
