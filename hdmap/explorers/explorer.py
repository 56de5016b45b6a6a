"""What an explorer is, and how a setting of its controls becomes HTML."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from html import escape

from hdmap.core import checks
from hdmap.core.display import NO_MATHS
from hdmap.explorers.controls import Control, Value


@dataclass(frozen=True)
class View:
    """One frame: its HTML, and the lines that give its numbers after `import hdmap`.

    `last` is the value at which playing a slider stops, if that is before the slider's end.
    A `moving` frame has CSS animation whose `animation-play-state` is `var(--hdmap-motion)`,
    which the host's pause button sets.
    """

    html: str
    code: str
    last: float | None = None
    moving: bool = False


@dataclass(frozen=True)
class Explorer:
    """Controls, presets, and a pure function that takes each control's value by keyword.

    A preset lists only the values that differ from the defaults. For a setting that makes no
    sense, `view` raises `ValueError`, and its message shows in place of the picture.
    """

    title: str
    controls: tuple[Control, ...]
    presets: Mapping[str, Mapping[str, Value]]
    view: Callable[..., View]

    def values(self, given: Mapping[str, object]) -> dict[str, Value]:
        """Every control's checked value: the one given, or else its default."""
        for name in given:
            checks.one_of("a control's name", name, tuple(c.name for c in self.controls))
        return {c.name: c.parse(given.get(c.name, c.default)) for c in self.controls}

    def render(self, given: Mapping[str, object]) -> str:
        """The frame for these values, or the reason why there is none."""
        try:
            values = self.values(given)
        except (TypeError, ValueError) as error:
            return _problem(error)
        try:
            view = self.view(**values)
        except ValueError as error:
            return _problem(error)
        return (
            f'<div class="hdmap-frame {NO_MATHS}">{view.html}\n'
            '<details class="hdmap-code"><summary>The same in Python</summary>'
            f'<pre tabindex="0">import hdmap\n\n{escape(view.code.strip())}</pre></details></div>'
        )


def _problem(error: Exception) -> str:
    return (
        f'<div class="hdmap-frame {NO_MATHS}"><p class="hdmap-problem" role="alert">'
        f"<strong>Nothing to draw:</strong> {escape(str(error))}.</p></div>"
    )
