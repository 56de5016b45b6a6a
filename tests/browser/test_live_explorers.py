"""The explorers on the built site, where Pyodide runs them."""

import re

import pytest
from playwright.sync_api import expect

from hdmap import explorers
from hdmap.explorers.controls import Choice
from hdmap.explorers.track import Track
from tools.browser import explorer_pages, settle

pytestmark = pytest.mark.browser

FRONT = "book/index.html"
WORDS = "html => Object.assign(document.createElement('div'), { innerHTML: html }).textContent"


def field(root, name):
    return root.locator(f"[data-name='{name}'] :is(select, input[type=text])")


def slider(root, name):
    return root.locator(f"[data-name='{name}'] input[type=range]")


def enter(root, name, text):
    field(root, name).fill(text)
    field(root, name).press("Enter")


def assert_shows_what_cpython_does(root):
    settle(root.page)
    explorer = explorers.load(root.get_attribute("data-explorer"))
    values = {c.name: field(root, c.name).input_value() for c in explorer.controls}
    expected = root.page.evaluate(WORDS, explorer.render(values))
    assert root.locator(".hdmap-view").text_content() == expected, values


@pytest.mark.parametrize("name", explorers.names())
def test_every_control_and_preset_gives_cpythons_numbers(name, site, address, new_page):
    mark = f'data-explorer="{name}"'
    path = next(p for p in explorer_pages(site) if mark in (site / p).read_text("utf-8"))
    page = new_page()
    page.goto(address + path)
    root = page.locator(f"[{mark}]")
    first = root.locator(".hdmap-view").text_content()
    for control in explorers.load(name).controls:
        if isinstance(control, Choice):
            field(root, control.name).select_option(
                next(o for o in control.options if o != control.default)
            )
        else:
            handle = slider(root, control.name)
            before = int(handle.input_value())
            handle.press("PageDown" if before > Track(control).last / 2 else "PageUp")
            value = float(field(root, control.name).input_value())
            assert int(handle.input_value()) != before
            assert value == Track(control).value(int(handle.input_value()))
        assert_shows_what_cpython_does(root)
    assert root.locator(".hdmap-view").text_content() != first
    for button in root.locator(".hdmap-presets button").all():
        button.dispatch_event("click")
        assert_shows_what_cpython_does(root)
    assert root.locator(".hdmap-view").text_content() == first  # the last button is Reset
    assert page.errors == []
    assert [url for url in page.requests if not url.startswith(address)] == []


@pytest.mark.parametrize(("served", "reason"), [(True, "JavaScript"), (False, "opened as a file")])
def test_the_first_frame_shows_where_python_cannot_run(served, reason, site, address, new_page):
    page = new_page(java_script_enabled=not served)
    page.goto(address + FRONT if served else (site / FRONT).as_uri())
    expect(page.locator(".hdmap-view svg[role=img]").first).to_be_visible()
    expect(page.locator(".hdmap-status")).to_contain_text(reason)
    expect(slider(page, "beta")).to_be_disabled()


def test_a_move_made_while_loading_survives_a_failed_load_and_a_retry(address, new_page):
    page, held = new_page(), []
    page.context.route("**/pyodide.asm.wasm", lambda route: held.append(route))
    with page.context.expect_event("request", lambda request: request.url.endswith(".wasm")):
        page.goto(address + FRONT)
    root = page.locator(".hdmap-explorer")
    expect(root.locator(".hdmap-status")).to_contain_text("Loading")
    enter(root, "c_L", "1.234")
    held[0].fulfill(status=503)
    expect(root.locator(".hdmap-status")).to_contain_text("HTTP 503")
    page.context.unroute("**/pyodide.asm.wasm")
    root.get_by_role("button", name="Try again").click()
    assert_shows_what_cpython_does(root)
    expect(root.locator(".hdmap-code")).to_contain_text("c_L=1.234")


def test_a_drag_ends_on_its_last_value_and_a_tap_moves_the_handle(address, new_page):
    page = new_page(has_touch=True)
    page.goto(address + FRONT)
    settle(page)
    root = page.locator(".hdmap-explorer")
    box = slider(root, "c_H").bounding_box()
    page.mouse.move(box["x"] + 5, box["y"] + 10)
    page.mouse.down()
    page.mouse.move(box["x"] + box["width"] + 20, box["y"] + 10, steps=40)
    page.mouse.up()
    expect(field(root, "c_H")).to_have_value("6")
    assert_shows_what_cpython_does(root)
    slider(root, "c_H").tap()
    assert 2.5 < float(field(root, "c_H").input_value()) < 3.5
    assert_shows_what_cpython_does(root)


def test_the_address_carries_settings_which_are_checked_and_stay_text(address, new_page):
    page = new_page()
    page.goto(f"{address}?overview.c_L=1.5&overview.beta=<img src=x>")
    root = page.locator(".hdmap-explorer")
    expect(field(root, "c_L")).to_have_value("1.5")
    assert_shows_what_cpython_does(root)
    expect(root.locator(".hdmap-problem")).to_contain_text("beta must be")
    assert "<img src=x>" in root.text_content() and not root.locator("img").count()
    enter(root, "beta", "0.2")
    expect(page).to_have_url(f"{address}{FRONT}?overview.c_L=1.5&overview.beta=0.2")
    assert_shows_what_cpython_does(root)


def test_two_explorers_on_a_page_are_independent_and_one_can_be_impossible(site, address, new_page):
    html = (site / "book" / "bounds.html").read_text("utf-8")
    twice = re.sub(
        r'(?s)<div class="hdmap-explorer .*?</details></div></div></div>', r"\g<0>\g<0>", html
    )
    page = new_page()
    page.route("**/bounds.html", lambda route: route.fulfill(body=twice, content_type="text/html"))
    page.goto(address + "book/bounds.html")
    one, other = page.locator(".hdmap-explorer").all()
    before = one.text_content().split("best cost")[1]
    enter(other, "p_L", "0")
    enter(other, "p_H", "0")
    assert_shows_what_cpython_does(other)
    expect(other.locator(".hdmap-problem")).to_contain_text("no type can ever update the map")
    assert one.text_content().split("best cost")[1] == before
    expect(page).to_have_url(re.compile(r"\?bounds-2.p_L=0&bounds-2.p_H=0$"))
