"""The notebook host of an explorer: ipywidgets controls above an HTML widget."""

import re
from collections.abc import Mapping
from contextlib import suppress
from typing import Any

import ipywidgets

from hdmap import explorers
from hdmap.core.display import NO_MATHS
from hdmap.explorers.controls import Choice, Slider, Value
from hdmap.explorers.form import form
from hdmap.explorers.html import symbols
from hdmap.explorers.track import Track, typed

_CODE = re.compile(r'<details class="hdmap-code">.*?(<pre.*</pre>)</details>', re.S)
_ROW = {"flex": "0 1 450px", "min_width": "0", "margin": "0 16px 0 0"}
_LABEL = {"description_width": "200px"}


def _label(control: Slider | Choice) -> dict[str, Any]:
    return {"description": symbols(control.label), "description_allow_html": True, "style": _LABEL}


class SliderRow(ipywidgets.HBox):  # type: ignore[misc]
    """A slider and a box to type in. The box holds the value, which need not be at a stop."""

    def __init__(self, control: Slider, value: Value) -> None:
        self.control, self.track = control, Track(control)
        self.slider = ipywidgets.IntSlider(
            self.track.stop(float(value)),
            max=self.track.last,
            readout=False,
            layout={"flex": "1 1 auto", "width": "auto"},
            **_label(control),
        )
        self.field = ipywidgets.Text(
            typed(value), continuous_update=False, layout={"flex": "0 0 80px", "width": "80px"}
        )
        super().__init__([self.slider, self.field], layout=_ROW)
        self.slider.observe(self._slid, "value")
        self.field.observe(self._typed, "value")

    def _typed_stop(self) -> int | None:
        with suppress(TypeError, ValueError):  # the picture says what is wrong with the text
            return self.track.stop(self.control.parse(self.field.value))
        return None

    def _slid(self, change: object) -> None:
        if self.slider.value != self._typed_stop():
            self.field.value = typed(self.track.value(self.slider.value))

    def _typed(self, change: object) -> None:
        if (stop := self._typed_stop()) is not None:
            self.slider.value = stop


class ChoiceRow(ipywidgets.HBox):  # type: ignore[misc]
    """A drop-down list."""

    def __init__(self, control: Choice, value: Value) -> None:
        self.field = ipywidgets.Dropdown(
            options=control.options, value=value, layout={"width": "100%"}, **_label(control)
        )
        super().__init__([self.field], layout=_ROW)


def _row(control: Slider | Choice, value: Value) -> SliderRow | ChoiceRow:
    return ChoiceRow(control, value) if isinstance(control, Choice) else SliderRow(control, value)


class ExplorerWidget(ipywidgets.VBox):  # type: ignore[misc]
    """An explorer in a notebook. Where widgets cannot show, it falls back on plain HTML."""

    def __init__(self, name: str, values: Mapping[str, object]) -> None:
        self.name, self.explorer = name, explorers.load(name)
        self.start = self.explorer.values(values)
        self.rows = {c.name: _row(c, self.start[c.name]) for c in self.explorer.controls}
        self.buttons = [
            *(self._button(*preset) for preset in self.explorer.presets.items()),
            self._button("Reset", self.start),
        ]
        # The code has a fold of its own, as one inside the picture would close at every redraw.
        self.picture, self.code = ipywidgets.HTML(), ipywidgets.HTML()
        for html in (self.picture, self.code):
            html.add_class("jp-RenderedHTMLCommon")  # JupyterLab's styles for tables and code
        self._paused = False
        self._redraw()
        for row in self.rows.values():
            row.field.observe(self._redraw, "value")
        wrap = {"flex_flow": "row wrap"}
        parts = [
            ipywidgets.HTML(f"<strong>{symbols(self.explorer.title)}</strong>"),
            ipywidgets.Box(self.buttons, layout=wrap),
            ipywidgets.Box(list(self.rows.values()), layout=wrap),
            self.picture,
            ipywidgets.Accordion([self.code], titles=["The same in Python"]),
        ]
        super().__init__(parts, layout={"max_width": "960px"})

    def _button(self, label: str, values: Mapping[str, Value]) -> ipywidgets.Button:
        button = ipywidgets.Button(description=label, layout={"width": "auto"})
        button.on_click(lambda _: self._set(self.explorer.values(values)))
        return button

    def _set(self, values: Mapping[str, Value]) -> None:
        """Move every control, then redraw once."""
        self._paused = True
        for name, value in values.items():
            self.rows[name].field.value = typed(value)
        self._paused = False
        self._redraw()

    def _redraw(self, change: object = None) -> None:
        if self._paused:
            return
        frame = self.explorer.render({name: row.field.value for name, row in self.rows.items()})
        code = _CODE.search(frame)
        self.picture.value = f'<div style="line-height:1.4">{_CODE.sub("", frame)}</div>'
        self.code.value = f'<div class="{NO_MATHS}">{code[1]}</div>' if code else ""

    def _repr_mimebundle_(self, **kwargs: Any) -> dict[str, Any]:
        return {
            **super()._repr_mimebundle_(**kwargs),
            "text/html": form(self.name, self.explorer, self.start),
        }

    def __repr__(self) -> str:
        return f"<explorer {self.name!r}>"


def explore(name: str, **values: float | str) -> ipywidgets.VBox:
    """One of the book's explorers, with its controls starting at `values` or at their defaults.

    Show it as the last line of a notebook cell. An unknown `name` raises an error that lists the
    known ones.
    """
    return ExplorerWidget(name, values)
