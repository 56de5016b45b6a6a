"""Put the maths renderer and the browser's Python in the site, and on the pages that need them."""

import hashlib
import zipfile
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.config import Config

from .npm import MATHJAX, PYODIDE

ROOT = Path(__file__).resolve().parents[2]
# The parts of hdmap that need only the standard library.
BROWSER_SOURCES = ("__init__.py", "paper.py", "core/**/*.py", "explorers/**/*.py", "pictures/*.py")
MATHJAX_FILE = "es5/tex-svg-full.js"
PYODIDE_FILES = (
    "pyodide.mjs",
    "pyodide.asm.mjs",
    "pyodide.asm.wasm",
    "pyodide-lock.json",
    "python_stdlib.zip",
)


def use_own_mathjax(app: Sphinx, config: Config) -> None:
    config.mathjax_path = f"vendor/{MATHJAX.stem}/{MATHJAX_FILE}"


def install(app: Sphinx) -> None:
    """Write the files. This comes before the chapters run, so that a failed fetch shows at once."""
    if app.builder.format != "html":
        return
    static = Path(app.outdir) / "_static"
    for package, names in ((MATHJAX, (MATHJAX_FILE,)), (PYODIDE, PYODIDE_FILES)):
        for name, content in package.read(*names).items():
            path = static / "vendor" / package.stem / name
            path.parent.mkdir(parents=True, exist_ok=True)
            path.write_bytes(content)
    zip_package(ROOT / "hdmap", static / "hdmap.zip")


def zip_package(package: Path, target: Path) -> None:
    """Zip the browser's part of the package. The same sources always give the same bytes."""
    with zipfile.ZipFile(target, "w") as archive:
        for path in sorted(path for pattern in BROWSER_SOURCES for path in package.glob(pattern)):
            entry = zipfile.ZipInfo(path.relative_to(package.parent).as_posix())
            archive.writestr(entry, path.read_bytes(), zipfile.ZIP_DEFLATED)


def versioned(path: Path) -> str:
    """A file's name with a query that changes when the file does, so no cache serves an old one."""
    return f"{path.name}?v={hashlib.sha256(path.read_bytes()).hexdigest()[:10]}"


def choose_scripts(
    app: Sphinx, page: str, template: str, context: dict[str, Any], doctree: nodes.document | None
) -> None:
    """Give a page MathJax only if it has maths, and the explorers' script only if it has one."""
    body = context.get("body", "")
    # Sphinx also counts the maths of the pages below this one in the table of contents.
    if 'class="math ' not in body:
        scripts = context["script_files"]
        scripts[:] = [s for s in scripts if s.filename != f"_static/{app.config.mathjax_path}"]
    if '<div class="hdmap-explorer ' in body:
        files: dict[str, Any] = {
            "data-worker": versioned(ROOT / "book" / "_static" / "worker.js"),
            "data-package": versioned(Path(app.outdir) / "_static" / "hdmap.zip"),
            "data-pyodide": f"vendor/{PYODIDE.stem}/",
        }
        app.add_js_file("runtime.js", loading_method="defer", **files)
        app.add_js_file("explorer.js", loading_method="defer")
