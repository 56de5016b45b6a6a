"""An explorer on the site: its first frame above native controls, which explorer.js switches on."""

import json
from collections.abc import Callable, Mapping
from dataclasses import asdict
from html import escape

from hdmap import explorers
from hdmap.core.display import COLOURS, NO_MATHS, symbols
from hdmap.explorers.controls import Choice, Control, Slider, Value
from hdmap.explorers.explorer import MORE, View
from hdmap.explorers.track import Track, typed


def form(name: str, start: Mapping[str, Value], publish: Callable[[str], str]) -> str:
    """The explorer `name` at `start`. `publish` stores a preset's frame, and gives its address."""
    explorer = explorers.load(name)
    view = explorer.draw(start)
    if not isinstance(view, View):
        raise ValueError(f"the explorer {name!r} cannot start at {start}: {view}")
    presets = "".join(
        f'<button type="button" class="hdmap-preset" data-values="{_texts(explorer.values(given))}"'
        f' data-frame="{publish(explorer.render(given))}" disabled>{symbols(label)}</button>\n'
        for label, given in explorer.presets.items()
    )
    main, folded = (
        "\n".join(_row(c, start[c.name]) for c in explorer.controls if c.folded == fold)
        for fold in (False, True)
    )
    more = folded and (
        f'<details class="hdmap-more"><summary>{MORE}</summary>'
        f'<div class="hdmap-controls">{folded}</div></details>'
    )
    return f"""<div class="hdmap-explorer {NO_MATHS}" data-explorer="{name}" role="group"
 aria-label="Explorer: {escape(explorer.title)}" data-unstated="{_texts(explorer.unstated)}">
<p class="hdmap-title"><strong>{symbols(explorer.title)}</strong>
<button type="button" class="hdmap-motion" disabled>Play</button></p>
<div class="hdmap-view">{view.frame()}</div>
<div class="hdmap-deck"><progress aria-label="Loading Python"></progress>
<div class="hdmap-presets">{presets}
<button type="button" class="hdmap-reset" data-values="{_texts(start)}" disabled>Reset</button>
</div><div class="hdmap-controls">{main}</div></div>
<div class="hdmap-foot"><p class="hdmap-status">
<span role="status">The controls need JavaScript.</span>
<button type="button" class="hdmap-retry">Try again</button></p>
{more}{view.fold()}</div></div>"""


def _texts(values: Mapping[str, Value]) -> str:
    return escape(json.dumps({name: typed(value) for name, value in values.items()}))


def _row(control: Control, value: Value) -> str:
    label = escape(control.label.replace("_", " "))  # as a screen reader should say it
    fields = (
        _select(control, label, value)
        if isinstance(control, Choice)
        else _slider(control, label, float(value))
    )
    return (
        f'<div class="hdmap-control" data-name="{control.name}">'
        f'<span class="hdmap-label">{symbols(control.label)}</span>{fields}'
        '<p class="hdmap-problem" role="alert"></p></div>'
    )


def _select(choice: Choice, label: str, value: Value) -> str:
    options = "".join(
        f'<option value="{escape(o)}"{" selected" * (o == value)}>{escape(o)}</option>'
        for o in choice.options
    )
    return f'<select aria-label="{label}" autocomplete="off" disabled>{options}</select>'


def _slider(slider: Slider, label: str, value: float) -> str:
    track = Track(slider)
    colour = COLOURS.get(slider.name.rpartition("_")[2])  # c_L has the colour of L
    style = f"--share:{track.stop(value) / track.last:.3f}" + f";--accent:{colour}" * bool(colour)
    buttons = "".join(
        f'<button type="button" class="hdmap-{kind}" aria-label="{verb}: {label}" title="{verb}" '
        "disabled></button>"
        for kind, verb in (("back", "Step back"), ("play", "Play"), ("forward", "Step"))
    )
    return (
        f'<span class="hdmap-player">{buttons}</span>'
        * bool(slider.play)
        + f'<input type="range" aria-label="{label}" min="0" max="{track.last}" '
        f'value="{track.stop(value)}" data-slider="{escape(json.dumps(asdict(slider)))}" '
        f'style="{style}" autocomplete="off" disabled>'
        f'<input type="text" inputmode="decimal" aria-label="{label}, typed" '
        f'value="{typed(value)}" autocomplete="off" spellcheck="false" disabled>'
    )
