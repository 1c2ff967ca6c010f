from decimal import Decimal as D

import pytest
from hypothesis import given
from hypothesis import strategies as st
from pytest import approx

from peaksun.designs.rates import Rates
from peaksun.engine.design import Design
from peaksun.engine.money.bill_of_materials import BillOfMaterials
from peaksun.engine.money.pricing import price_design
from peaksun.engine.sizing.performance import Performance
from peaksun.quotes.savings import estimate_savings

from ..factories import CompanyFactory, CostRuleFactory
from ..helpers import draft, form_data, saved, submit

RULES = [
    CostRuleFactory.build(name="Rails", section="materials", basis="module", cost=D("10.01")),
    CostRuleFactory.build(
        name="Cable", section="materials", basis="metre", unit="m", cost=D("1.10")
    ),
    CostRuleFactory.build(
        name="Fitting", section="labour", basis="kwp", per_basis=D("2.5"), unit="h", cost=D(20)
    ),
    CostRuleFactory.build(name="Barge", section="freight", basis="system", cost=D(300)),
    CostRuleFactory.build(
        name="Battery rack", section="materials", basis="system", systems="battery", cost=D(99)
    ),
]
EQUIPMENT = {
    "module": {"make": "Generic", "model": "A", "pmax_w": 500, "cost": "100.10"},
    "pv_inverter": {"make": "Generic", "model": "B", "ac_w": 1500, "cost": "400"},
}
RAILS = {"line": "rate:Rails", "item": "Rails", "design_quantity": 3}
MODULE = {"line": "module", "item": "Solar module: Generic A", "design_quantity": 3}


def price(pricing=None, modules=3, equipment=EQUIPMENT, **company):
    design = Design.parse({"system": "grid-tied", "pricing": pricing or {}} | equipment)
    bill = BillOfMaterials(
        quantities={"module": modules, "pv_inverter": 1}, array_wp=500 * modules, strings=1
    )
    return price_design(design, bill, Rates(CompanyFactory.build(**company), RULES))


def test_a_price_worked_on_paper():
    found = price({"discount_pct": 5}, tax_pct=D("12.5"), deposit_pct=D(30))
    # Cost × 1.25, half up: 125.125 → 125.13; 12.5125 → 12.51; 1.375 → 1.38.
    assert [(line.quantity, line.unit_price, line.amount) for line in found.lines] == [
        (3, D("125.13"), D("375.39")),
        (1, 500, 500),
        (3, D("12.51"), D("37.53")),
        (25, D("1.38"), D("34.50")),
        (D("3.75"), 25, D("93.75")),
        (1, 375, 375),
    ]
    assert [title for title, _, _ in found.sections()] == [
        "Equipment",
        "Installation materials",
        "Labour",
        "Freight",
    ]
    assert (found.subtotal, found.discount, found.tax) == (D("1416.17"), D("70.81"), D("168.17"))
    assert (found.total, found.deposit, found.balance) == (D("1513.53"), D("454.06"), D("1059.47"))
    assert (found.cost, found.margin) == (D("1132.83"), D("212.53"))


def test_inclusive_prices_hold_the_tax_in_each_line():
    found = price(currency="VUV", tax_pct=D(15), prices_include_tax=True)
    # Cost × 1.4375, in whole vatu: 143.9, 575, 14.4, 1.58, 28.75 and 431.25.
    assert [line.unit_price for line in found.lines] == [144, 575, 14, 2, 29, 431]
    assert (found.subtotal, found.total, found.tax) == (1639, 1639, 214)  # 1,639 × 15 ÷ 115 = 213.8


amounts = st.decimals(0, 99_999, places=3)
percents = st.decimals(0, 100, places=2)
extra_lines = st.fixed_dictionaries(
    {
        "description": st.just("x"),
        "quantity": st.decimals(0, 99, places=2),
        "unit_price": amounts,
        "discount_pct": percents,
    }
)


@given(
    st.sampled_from(["FJD", "VUV", "XPF", "KWD"]),
    percents,
    percents,
    st.booleans(),
    st.lists(extra_lines, max_size=5),
)
def test_the_lines_always_add_up_to_the_total(currency, tax_pct, discount_pct, inclusive, extras):
    pricing = {"discount_pct": discount_pct, "extra_lines": extras}
    found = price(pricing, currency=currency, tax_pct=tax_pct, prices_include_tax=inclusive)
    parts = [*(line.amount for line in found.lines), -found.discount, 0 if inclusive else found.tax]
    assert sum(parts) == found.total == found.deposit + found.balance
    coin = D(1) if currency in ("VUV", "XPF") else D("0.001") if currency == "KWD" else D("0.01")
    assert all(part % coin == 0 for part in parts)


def test_a_price_and_a_discount_survive_a_resize_unflagged():
    found = price({"edits": [MODULE | {"unit_price": 150, "discount_pct": 10}]}, modules=4)
    assert (found.lines[0].amount, found.stale_edits) == (540, ())


def test_a_quantity_survives_a_resize_and_is_flagged():
    assert price({"edits": [RAILS | {"quantity": 5}]}).stale_edits == ()
    found = price({"edits": [RAILS | {"quantity": 5}]}, modules=8)
    assert found.lines[2].quantity == 5
    assert "the design now gives 8, not 3" in found.stale_edits[0]


def test_a_price_for_another_product_or_a_lost_line_is_flagged_and_not_applied():
    edits = [
        MODULE | {"item": "Solar module: Generic Z", "unit_price": 1},
        RAILS | {"line": "battery", "unit_price": 1},
    ]
    found = price({"edits": edits})
    assert (found.total, len(found.stale_edits)) == (price().total, 2)


def test_a_quantity_of_nought_drops_a_line_but_never_equipment():
    found = price({"edits": [RAILS | {"quantity": 0}, MODULE | {"quantity": 0}]})
    assert [line.key for line in found.lines][:3] == ["module", "pv_inverter", "rate:Cable"]


@pytest.mark.parametrize("change", [{"cost": None}, {"price_is_sample": True}, {"currency": "FJD"}])
def test_a_missing_sample_or_foreign_cost_is_flagged(change):
    assert not price().has_samples
    assert price(equipment=EQUIPMENT | {"module": EQUIPMENT["module"] | change}).has_samples


def savings(design, **company):
    performance = Performance(production_kwh=(100,) * 12, use_kwh=(50,) * 11 + (150,))
    return estimate_savings(
        Design.parse(design), performance, CompanyFactory.build(**company), D(3000)
    )


def test_savings_on_the_grid():
    design = {"system": "grid-tied", "savings": {"self_consumed_pct": 75, "export_per_kwh": "0.10"}}
    found = savings(design, tariff_per_kwh=D("0.40"))
    assert (found.money, found.payback_years, found.co2_kg) == (
        900 * D("0.4") + 30,
        approx(3000 / 390),
        approx(840),
    )
    assert "75% of the solar energy yourself (900 kWh a year)" in found.assumptions[0]


def test_nobody_saves_more_than_they_use_and_zero_export_earns_nothing():
    design = {
        "system": "grid-battery",
        "functions": ["zero-export"],
        "loads": [{"watts": 100, "hours": 10}],
    }
    assert savings(design, tariff_per_kwh=D(1), export_per_kwh=D(1)).money == 365


def test_savings_off_the_grid_count_only_the_energy_used():
    found = savings({"system": "off-grid"}, fuel_per_litre=D(2))
    assert (found.fuel_litres, found.money, found.co2_kg) == (
        approx(650 * 0.41),
        533,
        approx(266.5 * 2.68),
    )


def test_without_a_tariff_no_money_is_promised():
    assert (
        savings({"system": "grid-tied"}).money,
        savings({"system": "grid-tied"}).payback_years,
    ) == (None, None)


def test_the_editor_changes_adds_and_discounts_lines_and_keeps_a_flag_until_it_is_mended(
    as_installer, priced_project
):
    url = f"/projects/{priced_project.pk}/price/"
    frames = next(
        row
        for row in as_installer.get(url).context["form"].tables["line"]
        if "frame" in row.line.description
    )
    page = submit(as_installer, url, add="extra", **{f"{frames.prefix}-quantity": "12"})
    extra = page.context["form"].tables["extra"][0].prefix
    typed = {
        f"{extra}-description": "Boat hire",
        f"{extra}-unit_price": "450",
        f"{extra}-discount_pct": "10",
    }
    assert as_installer.post(url, form_data(page) | typed).status_code == 302
    assert draft(priced_project).price.lines[-1].amount == 405
    assert saved(priced_project).design.module == priced_project.design.module

    submit(as_installer, f"/projects/{priced_project.pk}/loads/", **{"load-2-watts": "900"})
    submit(as_installer, url, notes="Unrelated")
    assert (
        "keeps your quantity of 12"
        in as_installer.get(f"/projects/{priced_project.pk}/quotation/").text
    )
    submit(as_installer, url, **{f"{frames.prefix}-quantity": ""})
    assert (
        draft(priced_project).price.stale_edits,
        draft(priced_project).price.lines[-1].amount,
    ) == ((), 405)
