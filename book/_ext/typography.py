"""Line breaks that CSS alone cannot control."""

import re
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx


def keep_punctuation_with_maths(
    app: Sphinx, page: str, template: str, context: dict[str, Any], doctree: nodes.document | None
) -> None:
    """A browser may break the line after an inline formula, and strand the comma that follows."""
    if "body" in context:
        pattern = r'<span class="math [^"]*">[^<]*</span>[.,;:?)]+'
        whole = r'<span class="hdmap-unbroken">\g<0></span>'
        context["body"] = re.sub(pattern, whole, context["body"])
