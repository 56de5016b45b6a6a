"""The Sphinx extension that makes the site light and self-contained, and its explorers live."""

from sphinx.application import Sphinx
from sphinx.util.typing import ExtensionMetadata

from . import assets, figures, icons, licences, links, maths, presets, previews, python, wheel


def setup(app: Sphinx) -> ExtensionMetadata:
    app.connect("config-inited", links.configure_repository)
    # Before the chapters run, so that a failed fetch shows at once.
    for install in (maths.install, python.install, icons.install, wheel.install, previews.install):
        app.connect("builder-inited", install)
    app.connect("source-read", links.link_by_label)
    for edit in (
        presets.add_controls,
        figures.inline_and_number,
        links.link_outputs_to_pages,
        licences.link_from_footer,
        maths.typeset_page,
        previews.describe,
        wheel.offer,
    ):
        app.connect("html-page-context", edit)
    # After the default priority, 500, at which other extensions add their files.
    app.connect("html-page-context", assets.choose_files, priority=600)
    app.connect("html-collect-pages", licences.page)
    app.connect("build-finished", links.write_entrance)
    return {"parallel_read_safe": True, "parallel_write_safe": True}
