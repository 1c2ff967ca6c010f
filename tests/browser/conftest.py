"""Chromium against the real `peaksun serve`, set up through its one-time link."""

import pytest
from playwright.sync_api import expect

from ..helpers import PASSWORD
from ..processes import installation, serving, setup_link
from .chromium import chromium


@pytest.fixture(scope="module")
def browser():
    expect.set_options(timeout=20_000)
    with (
        chromium() as browser
    ):  # For one module only, since Django refuses database work meanwhile.
        yield browser


@pytest.fixture(scope="module")
def address(browser, tmp_path_factory):
    with (
        installation() as settings,
        serving(tmp_path_factory.mktemp("served"), **settings) as (address, output),
    ):
        page = browser.new_page()
        page.goto(setup_link(output))
        page.get_by_label("Company name").fill("Sample Solar")
        page.get_by_label("Username").fill("owner")
        page.get_by_label("Password", exact=True).fill(PASSWORD)
        page.get_by_label("Password confirmation").fill(PASSWORD)
        page.get_by_role("button", name="Create the admin").click()
        expect(page.get_by_role("heading", name="No projects yet")).to_be_visible()
        page.close()
        yield address


@pytest.fixture
def open_page(browser, address):
    """Opens pages in browsers of their own, and fails on a script error, a policy violation or an
    outside request.
    """
    contexts, faults = [], []

    def open_page(width=1280, **options):
        contexts.append(
            browser.new_context(
                base_url=address, viewport={"width": width, "height": 800}, **options
            )
        )
        page = contexts[-1].new_page()
        page.on("pageerror", faults.append)
        page.on(
            "console",
            lambda message: (
                "Content Security Policy" in message.text and faults.append(message.text)
            ),
        )
        page.on(
            "request", lambda request: request.url.startswith(address) or faults.append(request.url)
        )
        return page

    yield open_page
    for context in contexts:
        context.close()
    assert faults == []
