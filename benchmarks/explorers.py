"""How long does a move of a slider take to redraw, in the built site?

Run `python run.py bench explorers`. Each slider is moved to nine places along its track, and a
move is timed from the input event to the first animation frame after the new picture is in place.
"""

from statistics import median

from tools import browser
from tools.host import served

AIM_MS = 100
_MOVES = """async (root) => {
  const view = root.querySelector(".hdmap-view"), times = [];
  const drawn = () => new Promise((done) => {
    const watch = new MutationObserver(() => {
      if (view.ariaBusy !== "true") watch.disconnect(), requestAnimationFrame(done);
    });
    watch.observe(view, { attributeFilter: ["aria-busy"] });
  });
  for (const slider of root.querySelectorAll("input[type=range]")) {
    const home = slider.valueAsNumber;
    const stops = [...Array(9).keys()].map((i) => Math.round((slider.max * (i + 1)) / 10));
    for (const stop of [...stops, home]) {
      if (stop === slider.valueAsNumber) continue;
      const start = performance.now(), done = drawn();
      slider.value = stop;
      slider.dispatchEvent(new Event("input"));
      await done;
      // The first frame is kept, so going home does not ask Python.
      if (stop !== home) times.push(performance.now() - start);
    }
  }
  return times;
}"""


def main() -> None:
    """Print a Markdown table."""
    if not (program := browser.find_browser()):
        raise SystemExit(browser.NO_BROWSER)
    site, times = browser.built_site(), dict[str, list[float]]()
    with served(site) as address, browser.launched(program) as chromium:
        page = chromium.new_page()
        for path in browser.explorer_pages(site):
            page.goto(address + path)
            browser.settle(page)
            for root in page.locator(".hdmap-explorer").all():
                root.scroll_into_view_if_needed()
                name = str(root.get_attribute("data-explorer"))
                times.setdefault(name, []).extend(root.evaluate(_MOVES))
        print(f"Chromium {chromium.version}\n")
    print(f"| Explorer | Median | Slowest | Median ÷ {AIM_MS} ms |\n|---|--:|--:|--:|")
    for name, each in sorted(times.items()):
        middle = median(each)
        print(f"| `{name}` | {middle:.0f} ms | {max(each):.0f} ms | {middle / AIM_MS:.2f} |")


if __name__ == "__main__":
    main()
