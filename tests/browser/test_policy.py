"""The content security policy and the weight of a first visit, as Chromium sees them."""

from pathlib import Path

from peaksun.wizard.common.navigation import OPTIONAL_PAGES, STEP_SLUGS

from ..helpers import ROOT
from .test_journeys import sign_in


def import_example(page):
    page.goto("/projects/import/")
    page.get_by_label("Design file").set_input_files(ROOT / "examples/surveyed.json")
    page.locator("main button").click()
    page.wait_for_url("**/review/")
    return page.url.removesuffix("review/")


def test_no_page_breaks_the_policy_and_pdfs_still_arrive(open_page):
    page = open_page()  # Which fails the test on any violation.
    sign_in(page)
    project = import_example(page)
    admin = (
        "",
        "catalog/module/",
        "catalog/module/1/change/",
        "irradiation/site/1/change/",
        "accounts/user/1/change/",
    )
    steps = (*STEP_SLUGS, *OPTIONAL_PAGES, "price")
    for url in (
        "/",
        "/company/",
        *(f"/admin/{path}" for path in admin),
        *(f"{project}{step}/" for step in steps),
    ):
        assert "script-src 'self'" in page.goto(url).headers["content-security-policy"], url

    page.goto(f"{project}costs/")
    page.locator("main form button.primary").click()
    for warning in page.wait_for_selector("#issue-form").query_selector_all("[name=acknowledged]"):
        warning.check()
    page.get_by_role("button", name="Issue the quotation").click()
    customer = open_page(width=360)
    customer.goto(page.locator("#customer-link").input_value())
    with customer.expect_download() as download:
        customer.locator("a[href$='quotation.pdf']").first.click()
    assert Path(download.value.path()).read_bytes().startswith(b"%PDF")


def test_a_first_visit_loads_under_150_kb_and_the_next_only_the_page(open_page):
    page = open_page()
    sign_in(page)
    loads = import_example(page) + "loads/"
    visitor = open_page(storage_state=page.context.storage_state())

    def bytes_loaded():
        visitor.goto(loads, wait_until="networkidle")
        return visitor.evaluate(
            "performance.getEntries().map(entry => entry.transferSize).filter(Boolean)"
        )

    first = bytes_loaded()
    print(f"first visit: {sum(first)} bytes")
    assert 20_000 < sum(first) < 150_000
    assert len(bytes_loaded()) == 1
