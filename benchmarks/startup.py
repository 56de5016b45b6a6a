"""How long does a reader wait for the first slider, here and in the site of release 0.1.0?

Run `python run.py bench startup`. Each visit has a browser with an empty cache, and a host that
does not compress. A slider is moved as soon as it can be, and the time runs from the start of
the navigation until its picture is in place. The reader then follows the link to the next page.
"""

import argparse
import io
import os
import subprocess
import sys
import zipfile
from dataclasses import dataclass
from pathlib import Path
from statistics import median
from tempfile import TemporaryDirectory

from playwright.sync_api import BrowserType, Page, sync_playwright

from run import BUILD, ROOT
from tools import browser
from tools.host import Link, served

RELEASE = "8fa2eee"
SPEEDS = {"10 Mbit/s": 10e6, "Unthrottled": float("inf")}
# In the page from its start, so that the time does not depend on when it is asked for.
_READER = """window.answered = new Promise((done) => addEventListener("DOMContentLoaded", () => {
  const root = document.querySelector(".hdmap-explorer"), view = root.querySelector(".hdmap-view");
  const slider = root.querySelector("input[type=range]");
  slider.value = slider.valueAsNumber + (slider.value === slider.max ? -1 : 1);
  slider.dispatchEvent(new Event("input"));
  new MutationObserver(() => {
    if (root.dataset.state === "failed") done(null);
    if (root.dataset.state === "ready" && view.ariaBusy !== "true") {
      requestAnimationFrame(() => done(performance.now() / 1000));
    }
  }).observe(root, { attributes: true, subtree: true });
}))"""


@dataclass(frozen=True)
class Visit:
    megabytes: float
    first: float
    next: float


def released_site() -> Path:
    """The release's site, built from its sources in git the first time that it is needed."""
    folder = ROOT / ".cache" / f"release-{RELEASE}"
    site = folder / "_build" / "html"
    if not (site / "index.html").exists():
        command = ["git", "archive", "--format=zip", RELEASE]
        archive = subprocess.run(command, cwd=ROOT, stdout=subprocess.PIPE)
        if archive.returncode:
            raise SystemExit(f"this clone lacks the commit {RELEASE}: fetch it, or give --old")
        zipfile.ZipFile(io.BytesIO(archive.stdout)).extractall(folder)
        variables = {**os.environ, "PYTHONPATH": str(folder), "PYTHONUTF8": "1"}
        if subprocess.call([sys.executable, *BUILD], cwd=folder, env=variables, stdout=sys.stderr):
            (site / "index.html").unlink(missing_ok=True)
            raise SystemExit(f"the site of {RELEASE} did not build")
    return site


def answer(page: Page) -> float:
    if (seconds := page.evaluate("answered")) is None:
        raise SystemExit(f"Python did not start on {page.url}")
    return float(seconds)


def visit(chromium: BrowserType, program: str, site: Path, speed: float) -> Visit:
    link = Link(speed)
    with TemporaryDirectory() as profile, served(site, link) as address:
        # With a cache on disk, and pages kept for the Back button, as in a reader's browser.
        context = chromium.launch_persistent_context(
            profile, executable_path=program, ignore_default_args=["--disable-back-forward-cache"]
        )
        context.add_init_script(_READER)
        page = context.new_page()
        page.wait_for_timeout(1000)  # the browser's own start
        page.goto(address + "book/index.html", timeout=0)
        first, megabytes = answer(page), link.sent / 1e6
        page.locator("a.right-next").dispatch_event("click")
        page.wait_for_url("**/model.html*", timeout=0)
        result = Visit(megabytes, first, answer(page))
        context.close()
    return result


def show(speed: str, old: list[Visit], new: list[Visit]) -> None:
    was, now = (
        Visit(*(median(getattr(v, name) for v in visits) for name in Visit.__annotations__))
        for visits in (old, new)
    )
    for name, site in (("0.1.0", was), ("this site", now)):
        print(
            f"| {speed}, {name} | {site.megabytes:.1f} MB | {site.first:.1f} s "
            f"| {site.first / was.first:.2f} | {site.next:.2f} s | {site.next / site.first:.2f} |",
            flush=True,
        )


def main() -> None:
    """Print a Markdown table of medians."""
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--old", type=Path, help=f"the site of {RELEASE}, if it is already built")
    parser.add_argument("--visits", type=int, default=3, help="to each site, at each speed")
    options = parser.parse_args()
    if options.old and not (options.old / "book" / "index.html").exists():
        parser.error(f"{options.old} is not a built site: it has no book/index.html")
    if options.visits < 1:
        parser.error("--visits must be at least 1")
    if not (program := browser.find_browser()):
        raise SystemExit(browser.NO_BROWSER)
    sites = options.old or released_site(), browser.built_site()
    print("| Link and site | Download | First page | ÷ 0.1.0 | Next page | ÷ first page |")
    print("|---|--:|--:|--:|--:|--:|")
    with sync_playwright() as playwright:
        for name, speed in SPEEDS.items():
            visits = [
                visit(playwright.chromium, program, site, speed) for site in sites * options.visits
            ]
            show(name, visits[0::2], visits[1::2])


if __name__ == "__main__":
    main()
