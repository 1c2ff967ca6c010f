from decimal import Decimal as D

from peaksun.accounts.models import Company
from peaksun.catalog.models import CostRule, WiringPart
from peaksun.designs.rates import Rates
from peaksun.engine.design import Design
from peaksun.engine.equipment.fitting import RateBasis, RateScope
from peaksun.engine.money.pricing import price_design
from peaksun.engine.money.rates import InstallationRate, PartCost, SalesTerms

from ..engine.money.systems import ROOF, ROOF_BILL


def test_the_catalog_offers_every_basis_and_scope_that_the_engine_has():
    assert CostRule.Basis.values == list(RateBasis)
    assert CostRule.Systems.values == list(RateScope)


def test_the_company_s_settings_are_the_terms_of_sale():
    settings = {
        "number_locale": "fr_NC",
        "markup_pct": D(30),
        "tax_name": "TGC",
        "tax_pct": D(11),
        "prices_include_tax": True,
        "deposit_pct": D(40),
        "imperial_units": True,
    }
    rates = Rates(Company(currency="XPF", **settings), [])
    assert rates.terms == SalesTerms(currency_code="XPF", **settings)


def test_a_cost_rule_reaches_the_engine_whole():
    fields = {
        "name": "Cable",
        "section": "materials",
        "basis": "metre",
        "cost": D(3),
        "per_basis": D(2),
        "unit": "m",
        "systems": "grid",
        "stands_in_for_wiring": True,
        "price_is_sample": True,
    }
    assert Rates(Company(), [CostRule(**fields)]).installation_rates == [InstallationRate(**fields)]


def test_wiring_parts_are_read_once_and_only_for_a_design_that_has_some(
    company, django_assert_num_queries
):
    WiringPart.objects.create(name="Wire", kind="conductor", rating_a=30, cost=2)
    WiringPart.objects.create(name="Link", kind="fuse", rating_a=30, cost=5, price_is_sample=True)
    design = Design.parse(ROOF)
    with django_assert_num_queries(2):  # The company and its rules.
        rates = Rates.current()
        price_design(design, ROOF_BILL, rates)
    with django_assert_num_queries(1):
        price_design(design, ROOF_BILL.but(parts={"Wire": 10, "Link": 2}), rates)
    assert rates.part_costs["Wire"] == PartCost(cost=2, is_cable=True)
    assert rates.part_costs["Link"] == PartCost(cost=5, price_is_sample=True)
