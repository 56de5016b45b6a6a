import os
import warnings

import pytest

from tools import browser


@pytest.fixture(scope="session")
def chromium():
    if not (program := browser.find_browser()):
        if os.environ.get("CI"):
            pytest.fail(browser.NO_BROWSER)
        warnings.warn(f"THE BROWSER TESTS WERE SKIPPED, as {browser.NO_BROWSER}", stacklevel=1)
        pytest.skip(browser.NO_BROWSER)
    with browser.launched(program) as launched:
        yield launched


@pytest.fixture(scope="session")
def site(chromium):
    return browser.built_site()


@pytest.fixture(scope="session")
def address(site):
    with browser.served(site) as url:
        yield url


@pytest.fixture
def new_page(chromium):
    """Opens a page with the given settings. Its `errors` and `requests` are recorded."""
    contexts = []

    def open_page(**settings):
        contexts.append(context := chromium.new_context(**settings))
        context.set_default_timeout(60_000)
        page = context.new_page()
        page.errors, page.requests = [], []
        page.on("pageerror", lambda error: page.errors.append(str(error)))
        page.on("console", lambda line: line.type == "error" and page.errors.append(line.text))
        context.on("request", lambda request: page.requests.append(request.url))
        return page

    yield open_page
    for context in contexts:
        context.close()
