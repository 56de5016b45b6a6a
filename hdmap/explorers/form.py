"""An explorer as plain HTML: native controls, switched off, above its first frame.

The book's script switches the controls on. A stored notebook shows the same HTML without the
site's styles, so the layout is inline.
"""

import json
from collections.abc import Mapping
from html import escape

from hdmap.core.display import NO_MATHS
from hdmap.explorers.controls import Choice, Control, Slider, Value
from hdmap.explorers.explorer import Explorer
from hdmap.explorers.html import symbols
from hdmap.explorers.track import Track, typed

OFF = "The controls are off: in the book they need JavaScript, and in a notebook, run this cell."

_GRID = "display:grid;grid-template-columns:repeat(auto-fill,minmax(min(100%,20em),1fr));gap:0 2em"
_ROW = "display:grid;grid-template-columns:46% 1fr 5em;gap:.5em;align-items:center;margin:.15em 0"
_FIELD = "min-width:0;width:100%;box-sizing:border-box;margin:0"


def form(name: str, explorer: Explorer, start: Mapping[str, Value]) -> str:
    """The explorer `name` with its controls at `start`, above the frame for those values."""
    settings = {label: explorer.values(preset) for label, preset in explorer.presets.items()}
    presets = "\n".join(_button("hdmap-preset", *setting) for setting in settings.items())
    controls = "\n".join(_row(control, start[control.name]) for control in explorer.controls)
    return (
        f'<div class="hdmap-explorer {NO_MATHS}" data-explorer="{escape(name)}" role="group" '
        f'aria-label="Explorer: {escape(explorer.title)}">\n'
        f'<p class="hdmap-title"><strong>{symbols(explorer.title)}</strong></p>\n'
        f'<div class="hdmap-presets">{presets}\n{_button("hdmap-reset", "Reset", start)}</div>\n'
        f'<div class="hdmap-controls" style="{_GRID}">\n{controls}\n</div>\n'
        f'<p class="hdmap-status"><span role="status">{OFF}</span></p>\n'
        f'<div class="hdmap-view">{explorer.render(start)}</div></div>'
    )


def _button(kind: str, label: str, values: Mapping[str, Value]) -> str:
    texts = json.dumps({name: typed(value) for name, value in values.items()})
    return (
        f'<button type="button" class="{kind}" data-values="{escape(texts)}" disabled>'
        f"{symbols(label)}</button>"
    )


def _row(control: Control, value: Value) -> str:
    label = escape(control.label.replace("_", " "))  # as a screen reader should say it
    fields = (
        _select(control, label, value)
        if isinstance(control, Choice)
        else _slider(control, label, float(value))
    )
    return (
        f'<div class="hdmap-control" data-name="{escape(control.name)}" style="{_ROW}">'
        f"<span>{symbols(control.label)}</span>{fields}</div>"
    )


def _select(choice: Choice, label: str, value: Value) -> str:
    options = "".join(
        f'<option value="{escape(o)}"{" selected" * (o == value)}>{escape(o)}</option>'
        for o in choice.options
    )
    style = f"{_FIELD};grid-column:span 2"
    return f'<select aria-label="{label}" style="{style}" disabled>{options}</select>'


def _slider(slider: Slider, label: str, value: float) -> str:
    track = Track(slider)
    scale = {"low": slider.low, "high": slider.high, "step": slider.step, "log": slider.log}
    return (
        f'<input type="range" aria-label="{label}" min="0" max="{track.last}" '
        f'value="{track.stop(value)}" data-track="{escape(json.dumps(scale))}" '
        f'style="{_FIELD}" disabled>'
        f'<input type="text" aria-label="{label}, typed" value="{typed(value)}" '
        f'autocomplete="off" spellcheck="false" style="{_FIELD}" disabled>'
    )
