"""The pieces of a frame that are not charts. Styles are inline, as a notebook has no site CSS."""

import re
from html import escape

_SUBSCRIPT = re.compile(r"(?<=\w)_([A-Za-z]+)")


def symbols(label: str, subscript: str = r"<sub>\1</sub>") -> str:
    """One of our own labels as HTML, with p_L set as a subscript."""
    return _SUBSCRIPT.sub(subscript, escape(label))


def readouts(figures: dict[str, str]) -> str:
    """A row of headline numbers, each under its label."""
    items = "".join(
        f'<div><div style="font-size:.85em">{symbols(label)}</div>'
        f'<strong style="font-size:1.15em">{symbols(value)}</strong></div>'
        for label, value in figures.items()
    )
    style = "display:flex;flex-wrap:wrap;gap:.4em 1.6em;margin:.4em 0;line-height:1.35"
    return f'<div class="hdmap-readouts" style="{style}">{items}</div>\n'


def panels(*contents: str) -> str:
    """Charts or tables side by side, or stacked where the screen is narrow."""
    cells = "".join(
        f'<div style="flex:1 1 290px;min-width:0;max-width:460px">{content}</div>'
        for content in contents
    )
    style = "display:flex;flex-wrap:wrap;justify-content:center;gap:.5em 1.2em"
    return f'<div class="hdmap-panels" style="{style}">{cells}</div>\n'


def note(sentence: str) -> str:
    """A sentence that reads the picture."""
    return f'<p class="hdmap-note" style="margin:.4em 0;line-height:1.45">{symbols(sentence)}</p>\n'
