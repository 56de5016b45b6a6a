"""A chapter in live JupyterLab, away from the checkout, as a downloaded notebook would be."""

import json
import os
import re
import shutil
import subprocess
import sys
import time

import pytest
from playwright.sync_api import expect

from run import ROOT

pytestmark = pytest.mark.browser


@pytest.fixture
def lab(chromium, tmp_path):
    shutil.copy(ROOT / "book" / "model.ipynb", tmp_path)
    settings = tmp_path / "lab/user-settings/@jupyterlab/notebook-extension"
    settings.mkdir(parents=True)
    (settings / "tracker.jupyterlab-settings").write_text('{"windowingMode": "none"}')
    own = {f"JUPYTER_{kind}_DIR": str(tmp_path) for kind in ("CONFIG", "DATA", "RUNTIME")}
    command = [
        *(sys.executable, "-m", "jupyterlab", "--no-browser", "--allow-root", "--ip=127.0.0.1"),
        *("--port=0", "--expose-app-in-browser", "--LabApp.extension_manager=readonly"),
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    ]
    with subprocess.Popen(command, cwd=tmp_path, env={**os.environ, **own}) as server:
        try:
            for _ in range(600):
                if list(tmp_path.glob("jpserver-*-open.html")) or server.poll() is not None:
                    break
                time.sleep(0.1)
            (info,) = (json.loads(path.read_text()) for path in tmp_path.glob("jpserver-*.json"))
            yield f"{info['url']}lab/tree/model.ipynb?token={info['token']}"
        finally:
            server.terminate()


def test_moving_a_widgets_slider_changes_its_picture(lab, new_page):
    page = new_page(viewport={"width": 1300, "height": 900})
    page.goto(lab)
    page.wait_for_function(
        "window.jupyterapp?.shell.currentWidget?.sessionContext?.session?.kernel?.status === 'idle'"
    )
    page.evaluate("jupyterapp.commands.execute('notebook:run-all-cells')")
    strip = page.locator(".jupyter-widgets .hdmap-frame svg[aria-label^='your policy']")
    expect(strip).to_have_attribute("aria-label", re.compile("L from age 30"), timeout=60_000)
    page.locator(".noUi-handle").first.press("ArrowRight")
    expect(strip).to_have_attribute("aria-label", re.compile("L from age 31"), timeout=60_000)
    assert not page.locator("[data-mime-type='application/vnd.jupyter.stderr']").count()
