"""The Sphinx extension that makes the site self-contained, and its explorers live."""

from sphinx.application import Sphinx
from sphinx.util.typing import ExtensionMetadata

from . import assets, figures, licences, links, typography


def setup(app: Sphinx) -> ExtensionMetadata:
    app.connect("config-inited", assets.use_own_mathjax)
    app.connect("config-inited", links.configure_repository)
    app.connect("builder-inited", assets.install)
    app.connect("source-read", links.link_by_label)
    app.connect("html-page-context", figures.inline_and_number)
    app.connect("html-page-context", links.link_outputs_to_pages)
    app.connect("html-page-context", typography.keep_punctuation_with_maths)
    # After the default priority, 500, at which Sphinx adds MathJax.
    app.connect("html-page-context", assets.choose_scripts, priority=600)
    app.connect("html-page-context", licences.link_from_footer)
    app.connect("html-collect-pages", licences.page)
    app.connect("build-finished", links.write_entrance)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
