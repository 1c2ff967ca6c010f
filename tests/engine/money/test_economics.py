from decimal import Decimal as D

import pytest

from peaksun.engine.design import Design
from peaksun.engine.design.tariff import Tariff
from peaksun.engine.money.economics import Economics

USUAL = Tariff(per_kwh=D("0.25"), export_per_kwh=D("0.1"))


def economics_of(savings, tariff=USUAL, fuel_per_litre=D(2), **design):
    design = Design.parse({"system": "grid-battery", "savings": savings} | design)
    return Economics.of(design, tariff, fuel_per_litre)


def test_a_design_that_states_nothing_has_the_documented_defaults():
    assert economics_of({}) == Economics(
        tariff=USUAL,
        fuel_per_litre=D(2),
        life_years=20,
        discount_rate_pct=6,
        escalation_pct=0,
        module_ageing_pct=0.5,
        maintenance_pct=1,
        converter_life_years=12,
        generator_life_h=15_000,
        generator_service_per_h=D(0),
    )


def test_off_the_grid_no_tariff_or_share_of_self_consumption_applies():
    found = economics_of({"tariff": {"per_kwh": 1}, "self_consumed_pct": 70}, system="off-grid")
    assert (found.is_off_grid, found.tariff, found.self_consumed_pct) == (True, None, None)


def test_a_retrofit_ignores_the_installer_s_share_of_self_consumption():
    assert economics_of({"self_consumed_pct": 70}).self_consumed_pct == 70
    assert economics_of({"self_consumed_pct": 70}, retrofit=True).self_consumed_pct is None


def test_the_supply_is_priced_by_a_tariff_on_the_grid_and_by_fuel_off_it():
    assert economics_of({}, fuel_per_litre=None).is_priced
    assert not economics_of({"export_per_kwh": 1}, tariff=None).is_priced
    assert economics_of({"fuel_per_litre": 0}, system="off-grid").is_priced
    assert not economics_of({}, fuel_per_litre=None, system="off-grid").is_priced


@pytest.mark.parametrize(
    ("usual", "export_per_kwh"),
    [(USUAL, D("0.1")), (USUAL.but(net_metering=True), None), (None, None)],
)
def test_a_flat_price_keeps_the_usual_export_rate_only_if_it_is_a_feed_in_rate(
    usual, export_per_kwh
):
    found = economics_of({"tariff_per_kwh": 0}, usual)
    assert found.tariff == Tariff(per_kwh=D(0), export_per_kwh=export_per_kwh)
