import contextlib
import hashlib
import threading
from concurrent.futures import ThreadPoolExecutor

import pytest
from django.db import connection

from peaksun.accounts.models import Company
from peaksun.catalog.models import CostRule, Inverter, Module
from peaksun.quotes import issuing
from peaksun.quotes.models import Quotation, QuotationCopy

from ..helpers import draft, form_data, issued, make_project, pdf_text, saved, submit


def page_url(project):
    return f"/projects/{project.pk}/quotation/"


def press_issue(client, project, **typed):
    data = form_data(client.get(page_url(project)), "issue-form") | typed
    return client.post(f"/projects/{project.pk}/issue/", data, follow=True)


def test_issuing_numbers_the_quotation_and_drops_the_watermark(as_installer, priced_project):
    assert "Q-0001 is issued" in press_issue(as_installer, priced_project).text
    quotation = Quotation.objects.get()
    pdf = as_installer.get(f"/quotations/{quotation.pk}/files/quotation.pdf").content
    assert hashlib.sha256(pdf).hexdigest() == quotation.pdf_sha256
    assert "Q-0001" in pdf_text(pdf)
    assert "DRAFT" not in pdf_text(pdf)
    assert quotation.copy.content.for_customer().price.total == draft(priced_project).price.total


def test_a_double_click_issues_once(as_installer, priced_project):
    data = form_data(as_installer.get(page_url(priced_project)), "issue-form")
    for _ in range(2):
        as_installer.post(f"/projects/{priced_project.pk}/issue/", data)
    assert Quotation.objects.count() == 1


@pytest.mark.usefixtures("unrendered_pdfs")
def test_sample_prices_block_issuing_until_an_admin_confirms_them_on_one_screen(
    as_installer, as_admin, project
):
    assert "Not issued. There are sample prices" in press_issue(as_installer, project).text
    costs_url = f"/projects/{project.pk}/costs/"
    assert as_installer.get(costs_url).status_code == 403
    assert costs_url in as_admin.get(page_url(project)).text
    assert (
        "greater than or equal to 0" in submit(as_admin, costs_url, "costs-form", module="-1").text
    )
    submit(as_admin, costs_url, "costs-form", module="5000")
    assert saved(project).design.module.model == project.design.module.model
    assert Module.objects.values_list("cost", "price_is_sample").get(
        model=project.design.module.model
    ) == (5000, False)
    assert "is issued" in press_issue(as_installer, project).text


def test_an_error_blocks_issuing_and_links_to_the_step(as_installer, real_prices, installer):
    project = make_project(installer, arrays=[{"modules": 1}])
    page = press_issue(as_installer, project)
    assert f'<a href="/projects/{project.pk}/equipment/">Go there' in page.text
    assert not Quotation.objects.exists()


@pytest.mark.usefixtures("unrendered_pdfs")
def test_warnings_must_be_acknowledged(as_installer, real_prices, installer):
    project = make_project(installer, arrays=[{"tilt": 3}])
    page = press_issue(as_installer, project)
    assert "Tick each warning" in page.text
    assert (
        "is issued"
        in press_issue(as_installer, project, acknowledged=page.context["cautions"][0].key).text
    )


def test_a_rating_corrected_in_the_catalog_must_be_acknowledged(as_installer, priced_project):
    Inverter.objects.filter(model=priced_project.design.battery_inverter.model).update(surge_va=500)
    assert (
        "ratings for the battery inverter have changed"
        in press_issue(as_installer, priced_project).text
    )
    assert not Quotation.objects.exists()


def test_only_the_price_that_was_seen_is_issued(as_installer, priced_project):
    seen = form_data(as_installer.get(page_url(priced_project)), "issue-form")
    Company.objects.update(markup_pct=90)
    assert "changed after you opened" in press_issue(as_installer, priced_project, **seen).text
    assert not Quotation.objects.exists()


def test_an_issued_quotation_survives_every_later_change(client, as_installer, priced_project):
    quotation = issued(priced_project)

    def everything():
        names = ("quotation.pdf", "bill-of-materials.csv", "engineering-report.pdf")
        pdf, bill, report = (
            as_installer.get(f"/quotations/{quotation.pk}/files/{name}").content for name in names
        )
        return (
            pdf,
            bill,
            pdf_text(report),
            client.get(quotation.customer_path).text.partition("<form")[0],
        )

    before = everything()
    Module.objects.all().delete()
    CostRule.objects.update(cost=1)
    Company.objects.update(name="Renamed", currency="VUV", tax_pct=20, colour="#ff0000")
    submit(
        as_installer,
        f"/projects/{priced_project.pk}/customer/",
        customer_name="Other",
        system="grid-battery",
    )
    assert everything() == before


def test_a_change_is_a_new_revision_that_supersedes_the_old(installer, priced_project):
    first, other = issued(priced_project), issued(make_project(installer))
    Company.objects.update(markup_pct=30)
    second = issued(priced_project)
    assert [q.reference for q in (first, other, second)] == ["Q-0001", "Q-0002", "Q-0001 rev 2"]
    assert Quotation.objects.get(pk=first.pk).status == "superseded"
    assert "Replaces Q-0001" in pdf_text(bytes(second.copy.pdf))


def test_a_failure_midway_takes_no_number(priced_project, monkeypatch):
    with monkeypatch.context() as patch, pytest.raises(ZeroDivisionError):
        patch.setattr(QuotationCopy, "save", lambda *args, **kwargs: 1 / 0)
        issued(priced_project)
    assert issued(priced_project).reference == "Q-0001"


@pytest.mark.parametrize("as_separate_processes", [False, True])
def test_twenty_concurrent_issues_leave_no_gap_and_no_duplicate(
    transactional_db, real_prices, installer, monkeypatch, as_separate_processes
):
    # A stand-in for the renderer, which shows which number each PDF was made for.
    monkeypatch.setattr(
        issuing, "quotation_pdf", lambda content, logo: content.stamp.reference.encode()
    )
    if as_separate_processes:  # Which share no lock, so that only the database keeps the order.
        monkeypatch.setattr(issuing, "_issuing", contextlib.nullcontext())
    projects = [make_project(installer) for _ in range(20)]
    content, company, start = draft(projects[0]), Company.current(), threading.Barrier(25)

    def issue(project):
        start.wait(timeout=60)
        with contextlib.closing(connection):
            return issuing.issue(
                project=project, content=content, company=company, issued_by=installer
            ).number

    with ThreadPoolExecutor(25) as pool:
        numbers = list(pool.map(issue, projects + projects[:5]))
    assert (sorted(numbers[:20]), numbers[20:]) == (list(range(1, 21)), numbers[:5])
    assert [bytes(q.copy.pdf).decode() for q in Quotation.objects.all()] == [
        f"Q-{n:04}" for n in range(20, 0, -1)
    ]
