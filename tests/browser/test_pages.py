"""What holds for every page of the built site."""

import re
from html import unescape
from urllib.parse import unquote, urlsplit

import pytest
from playwright.sync_api import expect

from book._ext.npm import AXE
from run import ROOT

pytestmark = pytest.mark.browser

CHAPTERS = sorted(path for path in ROOT.glob("book/*") if path.suffix in (".ipynb", ".md"))
PAGES = [*(f"book/{path.stem}.html" for path in CHAPTERS), "licences.html"]
PHONE = {"width": 375, "height": 700}

PROSE = """() => {
  const article = document.querySelector("article").cloneNode(true);
  article.querySelectorAll("pre, code, mjx-container").forEach((element) => element.remove());
  return article.textContent;
}"""
# The size on screen of a figure's 10-point text, or of an explorer's 12-unit text.
TEXT_SIZES = """() => [...document.querySelectorAll("article svg[role=img][aria-label]")]
  .filter((svg) => svg.checkVisibility())
  .map((svg) => (svg.closest("figure") ? 10 : 12) * svg.clientWidth / svg.viewBox.baseVal.width)"""
# axe cannot judge text that is drawn as paths, so its ink is compared with the prose's.
INKS = """() => [...document.querySelectorAll("article p, article svg[role=img][aria-label]")]
  .filter((element, index) => !index || element.tagName === "svg")
  .map((element) => getComputedStyle(element).color)"""
SERIOUS = """async () => (await axe.run("article", {
  preload: false, resultTypes: ["violations"] })).violations
  .filter(({ impact }) => impact === "serious" || impact === "critical")
  .map(({ id, nodes }) => `${id}: ${nodes[0].html.slice(0, 200)} ${nodes[0].failureSummary}`)"""


@pytest.mark.parametrize("path", PAGES)
def test_a_page_is_clean_legible_and_accessible_on_a_phone(path, address, new_page):
    page = new_page(viewport=PHONE)
    # The explorers have tests of their own, so here their worker never starts Python.
    page.route("**/worker.js*", lambda route: route.fulfill(content_type="text/javascript"))
    page.goto(address + path)
    page.evaluate("window.MathJax?.startup?.promise")
    page.evaluate("document.querySelectorAll('article details').forEach(d => d.open = true)")

    assert not re.findall(r"\$|\\[a-zA-Z(\[]", page.evaluate(PROSE))
    assert page.locator("article .math").count() == page.locator("article mjx-container").count()
    assert not page.locator("[data-mjx-error], mjx-container [fill=red]").count()
    assert page.evaluate("document.documentElement.scrollWidth") <= PHONE["width"]
    assert min(page.evaluate(TEXT_SIZES), default=12) >= 10.5

    page.add_script_tag(content=AXE.read("axe.min.js")["axe.min.js"].decode())
    page.add_style_tag(content="* { transition: none !important }")
    for theme in ("light", "dark"):
        page.emulate_media(color_scheme=theme)
        expect(page.locator("html")).to_have_attribute("data-theme", theme)
        assert len(set(page.evaluate(INKS))) == 1
        assert page.evaluate(SERIOUS) == []

    assert page.errors == []
    assert [url for url in page.requests if not url.startswith(address)] == []
    wants_python = any(re.search("runtime.js|pyodide", url) for url in page.requests)
    assert wants_python == bool(page.locator(".hdmap-explorer").count())


def test_every_internal_link_leads_somewhere(site):
    pages = {
        path: path.read_text("utf-8") for path in (*site.glob("*.html"), *site.glob("book/*.html"))
    }
    broken, checked = [], 0
    for path, html in pages.items():
        for link in set(re.findall(r'<(?:a|link|script|img)\b[^>]* (?:href|src)="([^"]*)"', html)):
            url = urlsplit(unescape(link))
            if not url.scheme:
                target = (path.parent / unquote(url.path)).resolve() if url.path else path
                found = target.is_file() and target.is_relative_to(site)
                checked += 1
                if not found or (url.fragment and f'id="{url.fragment}"' not in pages[target]):
                    broken.append(f"{path.name}: {link}")
    assert checked > 500 and broken == []


def test_the_reference_takes_no_sentence_for_a_type_and_shows_no_internals(site):
    words = re.sub(r"<[^>]*>", "", (site / "book" / "api.html").read_text("utf-8"))
    assert "hdmap.solve(model)" in words
    # Napoleon reads whatever precedes a colon, in a property's first line, as its type.
    assert not re.findall(r"Type:|qualname|\(_\w+", words)


def test_search_finds_a_chapter(address, new_page):
    page = new_page()
    page.goto(address + "book/bibliography.html")
    page.locator(".search-button__button:visible").first.click()
    page.keyboard.type("sawtooth\n")
    page.locator("#search-results a[href*='model.html']").first.wait_for()
    assert page.errors == []


def test_the_phone_menu_leads_to_another_page(address, new_page):
    page = new_page(viewport=PHONE, has_touch=True)
    page.goto(address + "book/bibliography.html")
    link = page.locator(".bd-sidebar-primary a[href='speed.html']")
    expect(link).not_to_be_in_viewport()
    page.locator(".primary-toggle:visible").tap()
    link.tap()
    expect(page).to_have_url(address + "book/speed.html")


@pytest.mark.parametrize(
    "chapter", [c for c in CHAPTERS if c.suffix == ".ipynb"], ids=lambda c: c.stem
)
def test_a_chapter_downloads_as_its_notebook(chapter, site):
    html = (site / "book" / f"{chapter.stem}.html").read_text("utf-8")
    assert f'href="../_sources/book/{chapter.name}"' in html
    assert (site / "_sources" / "book" / chapter.name).read_bytes() == chapter.read_bytes()
