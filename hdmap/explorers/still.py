"""An explorer where nothing runs: its first frame, as a notebook stores it."""

import json
import re
from collections.abc import Callable, Mapping
from html import escape, unescape

from hdmap import explorers
from hdmap.core.display import NO_MATHS, symbols
from hdmap.explorers.controls import Value
from hdmap.explorers.explorer import View
from hdmap.pictures.embed import as_images

_END = "<p><em>Run this cell to get the controls.</em></p></div>"
_STILL = re.compile(
    r'<div class="hdmap-still [^"]*" data-explorer="(\w+)" data-start="([^"]*)".*?'
    + re.escape(_END),
    re.S,
)


def still(name: str, start: Mapping[str, Value]) -> str:
    """The explorer at `start`, in HTML that a notebook shows even when it is not trusted."""
    explorer = explorers.load(name)
    view = explorer.draw(start)
    html = view.frame() if isinstance(view, View) else explorer.render(start)
    html = re.sub(r"var\(--hdmap-motion[^)]*\)", "paused", html)  # an image has no pause button
    return (
        f'<div class="hdmap-still {NO_MATHS}" data-explorer="{name}" '
        f'data-start="{escape(json.dumps(start))}" style="max-width:860px">\n'
        f"<p><strong>{symbols(explorer.title)}</strong></p>\n"
        f"{as_images(html)}\n{_END}"
    )


def replace_stills(html: str, live: Callable[[str, dict[str, Value]], str]) -> str:
    """The HTML with `live(name, start)` in place of each still."""
    return _STILL.sub(lambda found: live(found[1], json.loads(unescape(found[2]))), html)
