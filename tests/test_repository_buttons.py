"""The source and Binder buttons, in a one-page book built with the real settings."""

import os
import re
import shutil
import subprocess
import sys

import nbformat
import pytest

from run import BUILD, ROOT

REPOSITORY = "https://github.com/OWNER/NAME"
BINDER = "https://mybinder.org/v2/gh/OWNER/NAME/{}?urlpath=lab/tree/book/index.ipynb"


@pytest.fixture
def build(tmp_path):
    """Builds with this url in _config.yml and these variables. Gives the page."""
    shutil.copytree(ROOT / "book" / "_static", tmp_path / "book" / "_static")
    shutil.copy(ROOT / "book" / "references.bib", tmp_path / "book")
    (tmp_path / "_toc.yml").write_text("format: jb-book\nroot: book/index\n")
    chapter = nbformat.read(ROOT / "book" / "index.ipynb", as_version=4)
    chapter.cells = [nbformat.v4.new_markdown_cell("# A chapter")]
    nbformat.write(chapter, tmp_path / "book" / "index.ipynb")

    def run(url="", **variables):
        config = (
            (ROOT / "_config.yml")
            .read_text("utf-8")
            .replace("notebooks: force", "notebooks: 'off'")
        )
        config = re.sub(r"(?m)^  url: .*\n  branch: .*$", f'  url: "{url}"\n  branch: main', config)
        (tmp_path / "_config.yml").write_text(config, "utf-8")
        own = {
            "HDMAP_REPOSITORY": "",
            "HDMAP_BRANCH": "",
            "PYTHONPATH": str(ROOT),
            "PYTHONUTF8": "1",
        }
        result = subprocess.run(
            [sys.executable, *BUILD],
            cwd=tmp_path,
            env={**os.environ, **own, **variables},
            capture_output=True,
            encoding="utf-8",
        )
        if result.returncode:
            raise RuntimeError(result.stderr)
        return (tmp_path / "_build" / "html" / "book" / "index.html").read_text("utf-8")

    return run


def test_without_a_repository_there_are_no_buttons(build):
    page = build()
    assert "A chapter" in page and "mybinder" not in page and "github.com" not in page


def test_the_settings_file_can_name_the_repository(build):
    page = build(url=REPOSITORY)
    assert f'href="{REPOSITORY}"' in page and BINDER.format("main") in page


@pytest.mark.parametrize("branch", ["", "draft"])
def test_the_environment_can_name_the_repository(build, branch):
    page = build(HDMAP_REPOSITORY=f"{REPOSITORY}.git", HDMAP_BRANCH=branch)
    assert f'href="{REPOSITORY}"' in page and BINDER.format(branch or "main") in page


@pytest.mark.parametrize("url", ["OWNER/NAME", "https://example.org/OWNER/NAME"])
def test_an_unusable_repository_is_refused_with_the_form_to_use(build, url):
    with pytest.raises(RuntimeError, match="ConfigError: the repository must be given as https"):
        build(HDMAP_REPOSITORY=url)
