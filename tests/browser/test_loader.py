"""How the browser gets its Python: what it downloads, what it keeps, and what can go wrong.

Each test has a host at an address of its own, so it meets no Python that another has started.
"""

import json
from threading import Event

import pytest
from playwright.sync_api import expect

from hdmap import explorers
from tools.browser import settle
from tools.host import SUB_PATH, Link, served

pytestmark = pytest.mark.browser

FRONT = "book/index.html"
# A handle of the test's own, beside the one that the page's explorers use.
WATCH = """() => {
  window.python = new PythonRuntime(), window.steps = [];
  python.addEventListener("progress", () => steps.push(python.progress));
  python.start();
}"""


def answer(request, body, length=None, status=200, kind="text/javascript"):
    request.send_response_only(status)
    request.send_header("Content-Type", kind)
    request.send_header("Content-Length", str(length or len(body)))
    request.end_headers()
    request.wfile.write(body)
    return True


def downloads(link):
    return [path for path in link.requests if path.endswith(".bin")]


def move(page):
    """Move a slider, and give the value that it then has."""
    row = page.locator(".hdmap-control:has(input[type=range]:visible)").first
    row.locator("input[type=range]").press("PageUp")
    return {row.get_attribute("data-name"): row.locator("input[type=text]").input_value()}


def assert_shows(page, values):
    settle(page)
    root = page.locator(".hdmap-explorer").first
    start = json.loads(root.locator(".hdmap-reset").get_attribute("data-values"))
    explorer = explorers.load(root.get_attribute("data-explorer"))
    words = "html => Object.assign(document.createElement('div'), { innerHTML: html }).textContent"
    first, moved = (page.evaluate(words, explorer.draw(v).frame()) for v in (start, start | values))
    assert first != moved == root.locator(".hdmap-view").text_content()


def test_one_download_serves_the_next_page_and_a_second_tab_but_no_other_build(site, new_page):
    with served(site, link := Link(200e6)) as address:
        page, other = new_page(), new_page()
        page.goto(address + FRONT, wait_until="domcontentloaded")
        page.evaluate(WATCH)
        other.goto(address + "book/model.html")  # while the first is still loading
        moves = move(page), move(other)
        assert_shows(page, moves[0])
        assert_shows(other, moves[1])
        steps = page.evaluate("steps")
        assert steps == sorted(steps) and steps[0] == 0 and steps[-1] == 1
        assert len(set(downloads(link))) == len(downloads(link))
        assert link.sent <= 7e6
        # These are the types that every host knows, and one whose type does not matter.
        kinds = {path.partition("?")[0].rpartition(".")[2] for path in link.requests}
        assert kinds <= {"html", "css", "js", "svg", "woff", "bin"}

        other.close()
        page.goto(address + "book/bibliography.html")  # no page has an explorer now
        page.goto(address + "book/bounds.html")
        assert_shows(page, move(page))
        page.evaluate(WATCH)
        page.wait_for_function("python.state === 'ready'")
        assert page.evaluate("steps") == [0, 1]
        assert "ValueError" in page.evaluate("python.render('no such', {})")["error"]
        assert page.errors == []

        # Only the Python that was kept could answer now, and a page of another build must not ask.
        def other_build(request):
            if request.path.endswith("other.html"):
                html = (site / FRONT).read_bytes().replace(b"worker.js?v=", b"worker.js?v=other")
                return answer(request, html, kind="text/html")
            return "v=other" in request.path and answer(request, b"", status=404)

        link.intercept = other_build
        page.goto(address + "book/other.html")
        expect(page.locator(".hdmap-status")).to_contain_text("did not load", timeout=30_000)


def test_progress_follows_the_bytes(held_page, site):
    page, release = held_page()
    page.evaluate(WATCH)
    sizes = {path.name[:4]: path.stat().st_size for path in site.glob("_static/python/*")}
    without_wasm = 1 - sizes["wasm"] / sum(sizes.values())
    page.wait_for_function("share => Math.abs(python.progress - share) < 0.01", arg=without_wasm)
    assert page.evaluate("python.state") == "loading"
    release()
    page.wait_for_function("python.progress === 1")
    assert len(set(page.evaluate("steps"))) > 3


def test_a_move_survives_each_kind_of_broken_download_and_is_drawn_after_a_retry(site, new_page):
    def cut_short(request):
        whole = (site / request.path.removeprefix(SUB_PATH)).read_bytes()
        return answer(request, whole[:50_000], length=len(whole))

    faults = [
        ("HTTP 503", lambda request: answer(request, b"busy", status=503)),
        ("did not arrive whole", cut_short),
        ("did not arrive whole", lambda request: answer(request, b"<p>Log in to this network")),
    ]
    link = Link(
        intercept=lambda request: "/wasm-" in request.path and faults and faults[0][1](request)
    )
    with served(site, link) as address:
        page = new_page()
        page.goto(address + FRONT)
        moved = move(page)
        while faults:
            expect(page.locator(".hdmap-status")).to_contain_text(faults[0][0], timeout=30_000)
            faults.pop(0)
            page.get_by_role("button", name="Try again").click()
        assert_shows(page, moved)


def test_a_browser_with_no_shared_worker_runs_python_for_each_page(site, new_page):
    with served(site) as address:
        page = new_page()
        page.add_init_script("delete window.SharedWorker")
        page.goto(address + FRONT)
        assert_shows(page, move(page))
        assert len(page.workers) == 1 and page.errors == []
        assert any(url.endswith(".bin") for url in page.requests)
        assert [url for url in page.requests if not url.startswith((address, "blob:"))] == []


@pytest.mark.parametrize(
    ("news", "reason"), [("ready", "a picture took too long"), ("loading", "loading stalled")]
)
def test_a_shared_worker_that_is_stuck_is_left_for_another(news, reason, site, chromium):
    stuck = (
        f'onconnect = ({{ ports }}) => ports[0].postMessage({{ type: "{news}", progress: 0.5 }})'
    )
    asked = [Event(), Event()]

    def worker(request):
        if "worker.js" in request.path:
            asked[asked[0].is_set()].set()
            return answer(request, stuck.encode())

    # A clock belongs to a whole context, so this test has its own.
    with served(site, Link(intercept=worker)) as address, chromium.new_context() as context:
        context.clock.install()
        page = context.new_page()
        page.goto(address + FRONT)
        page.evaluate(WATCH)
        page.wait_for_function("python.progress > 0")
        move(page)
        context.clock.fast_forward(61_000)
        expect(page.locator(".hdmap-status")).to_contain_text(reason)
        assert not asked[1].is_set()
        context.new_page().goto(address + "book/model.html")
        assert asked[1].wait(30)
