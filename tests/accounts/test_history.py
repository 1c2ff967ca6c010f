import pytest

from peaksun.accounts.history import Action, Change, record_many
from peaksun.accounts.models import Company, Event
from peaksun.catalog.models import Module

from ..factories import CostRuleFactory
from ..helpers import issued, submit


def told():
    events = Event.objects.order_by("pk")
    return [
        (event.user.username, event.action, event.subject, event.before, event.after)
        for event in events
    ]


def test_each_way_of_changing_a_cost_in_the_catalog_is_recorded(as_admin):
    Module.objects.update(cost=100)
    first, second = Module.objects.all()[:2]
    url = "/admin/catalog/module/"
    submit(as_admin, f"{url}{first.pk}/change/", "module_form", cost="110")
    submit(as_admin, url, "changelist-form", _save="Save", **{"form-0-cost": "120.5"})
    as_admin.post(url, {"action": "confirm_prices", "_selected_action": [first.pk, second.pk]})
    as_admin.post(f"{url}{second.pk}/delete/", {"post": "yes"})
    assert told() == [
        ("admin", "price-changed", str(first), "100.00", "110.00"),
        ("admin", "price-changed", str(first), "110.00", "120.50"),
        ("admin", "price-confirmed", str(second), "", "100.00"),
        ("admin", "item-deleted", str(second), "100.00", ""),
    ]


def test_the_markup_and_a_projects_costs_and_discount_are_recorded(
    as_admin, as_installer, priced_project
):
    module, url = priced_project.design.module, f"/projects/{priced_project.pk}"
    submit(as_admin, "/company/", "company-form", markup_pct="30", phone="000")
    submit(as_admin, f"{url}/costs/", "costs-form", module="77")
    submit(as_installer, f"{url}/price/", discount_pct="5")
    assert told() == [
        ("admin", "price-changed", "Markup on cost (%)", "25", "30"),
        ("admin", "price-changed", f"{module.make} {module.model}", f"{module.cost:.2f}", "77.00"),
        ("installer", "project-price", "Whole price", "", "−5%"),
    ]


@pytest.mark.usefixtures("unrendered_pdfs")
def test_issuing_and_revoking_name_who_did_it(as_admin, priced_project):
    quotation = issued(priced_project)
    for action in ("revoke-link", "revoke-link", "new-link"):
        as_admin.post(f"/quotations/{quotation.pk}/{action}/")
    assert [event[:3] for event in told()] == [
        ("installer", "quotation-issued", "Q-0001"),
        ("admin", "link-revoked", "Q-0001"),
        ("admin", "link-renewed", "Q-0001"),
    ]


def test_the_page_filters_and_pages(as_admin, admin):
    changes = [Change(f"<Item\0 {number}>", 1, 2) for number in range(60)]
    record_many(user=admin, action=Action.PRICE_CHANGED, changes=changes, source="list.csv")

    def shown(**query):
        return len(as_admin.get("/history/", query).context["page"])

    assert (shown(), shown(page=2), shown(q="item 5"), shown(action="link-revoked")) == (
        50,
        10,
        11,
        0,
    )
    assert shown(q="\0", user="x", page="x") == 50
    assert "&lt;Item 59&gt;" in as_admin.get("/history/").text


def test_the_checklist_follows_the_admin_through_company_prices_and_tariff(as_admin, as_installer):
    def done():
        return as_admin.get("/").text.count(">Done<")

    assert "Before your first quotation" not in as_installer.get("/").text
    assert done() == 0
    submit(as_admin, "/company/", "company-form", address="Sample Street")
    assert done() == 1
    submit(as_admin, "/company/", "company-form", tariff_per_kwh="0.34")
    assert done() == 2
    as_admin.post("/company/hide-checklist/")
    assert "Before your first quotation" not in as_admin.get("/").text


def test_the_checklist_goes_when_all_is_done(as_admin, real_prices):
    assert "Before your first quotation" in as_admin.get("/").text
    Company.objects.update(address="Sample Street", tariff_per_kwh=1)
    assert "Before your first quotation" not in as_admin.get("/").text


def test_installers_read_the_active_catalog(as_installer):
    CostRuleFactory(name="Sample hoist", section="labour", basis="system", cost=1234, sku="H-1")
    CostRuleFactory(name="Sample old hoist", section="labour", basis="system", cost=1, active=False)
    page = as_installer.get("/catalog/list/costrule/", {"q": "HOIST\0"})
    assert [(str(item), cost) for item, cost, _ in page.context["rows"]] == [
        ("Sample hoist", "$1,234.00")
    ]
    assert ("Counted for", "each system") in page.context["rows"][0][2]
    for kind, _ in page.context["kinds"]:
        assert as_installer.get(f"/catalog/list/{kind}/").context["rows"]
    assert as_installer.get("/catalog/list/user/").status_code == 404
