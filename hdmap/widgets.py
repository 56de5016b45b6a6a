"""The notebook host of an explorer: ipywidgets controls over an HTML widget."""

import math
from typing import Any

import ipywidgets

from hdmap import explorers
from hdmap.explorers.controls import Choice


def explore(name: str, **values: float | str) -> ipywidgets.VBox:
    """An explorer, with its controls starting at `values` or at their defaults."""
    explorer = explorers.load(name)
    start = explorer.values(values)
    controls = {}
    for c in explorer.controls:
        if isinstance(c, Choice):
            widget = ipywidgets.Dropdown(options=c.options, value=start[c.name])
        elif c.log:
            low, high = math.log10(c.low), math.log10(c.high)
            widget = ipywidgets.FloatLogSlider(start[c.name], min=low, max=high, step=c.step)
        else:
            widget = ipywidgets.FloatSlider(start[c.name], min=c.low, max=c.high, step=c.step)
        widget.description = c.label
        controls[c.name] = widget
    frame = ipywidgets.HTML(explorer.render(start))

    def redraw(_: object) -> None:
        frame.value = explorer.render({key: widget.value for key, widget in controls.items()})

    for widget in controls.values():
        widget.observe(redraw, "value")

    class Box(ipywidgets.VBox):  # type: ignore[misc]
        def _repr_mimebundle_(self, **kwargs: Any) -> Any:
            bundle = super()._repr_mimebundle_(**kwargs)
            return {**bundle, "text/plain": f"<explorer {name!r}>", "text/html": frame.value}

    return Box([*controls.values(), frame])
