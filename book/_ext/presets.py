"""Give each explorer its controls, and draw its presets, so that they answer without Python.

A preset's frame is a file of its own, which a page fetches only if the reader asks for it early.
"""

import hashlib
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx

from hdmap.explorers.controls import Value
from hdmap.explorers.form import form
from hdmap.explorers.still import replace_stills


def add_controls(
    app: Sphinx, page: str, template: str, context: dict[str, Any], doctree: nodes.document | None
) -> None:
    def publish(frame: str) -> str:
        content = frame.encode()
        name = f"_static/frames/{hashlib.sha256(content).hexdigest()[:16]}.txt"
        path = Path(app.outdir) / name
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_bytes(content)
        return str(context["pathto"](name, resource=True))

    def live(name: str, start: dict[str, Value]) -> str:
        return form(name, start, publish)

    body = context.get("body", "")
    if (with_controls := replace_stills(body, live)) != body:
        context["body"] = with_controls
        app.add_js_file("controls.js", loading_method="defer")
