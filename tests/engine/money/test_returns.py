from dataclasses import replace
from decimal import Decimal

import pytest
from pytest import approx

from peaksun.engine.design import Design
from peaksun.engine.design.tariff import Tariff
from peaksun.engine.money.capital_cost import CapitalCost
from peaksun.engine.money.cash_flow import cash_flows
from peaksun.engine.money.economics import Economics
from peaksun.engine.schema import InputError

from .operations import operation, side_by_side

FLAT = Tariff(per_kwh=Decimal("0.25"))
GRID = Economics(tariff=FLAT, life_years=10, discount_rate_pct=10, maintenance_pct=0)
BEFORE, AFTER = operation(imports=500, served_kwh=6000), operation(imports=100, served_kwh=6000)
ANNUITY = 6.144567  # Ten years at 10%, from the tables.


def test_an_even_saving_agrees_with_the_annuity_tables():
    flows = cash_flows(GRID, [CapitalCost(6000)], AFTER, AFTER, BEFORE)
    assert flows.saving[0] == approx([1200] * 10)
    assert flows.npv == approx([1200 * ANNUITY - 6000], abs=0.01)
    assert flows.lifetime_cost == approx([6000 + 300 * ANNUITY], abs=0.01)
    assert flows.payback_years() == approx(5)
    assert flows.irr() == approx(0.15098, abs=1e-5)  # The rate whose ten-year annuity is 5.
    assert flows.cost_per_kwh() == approx(1 / ANNUITY + 0.05)
    assert flows.cost_per_kwh_before() == approx(0.25)


def test_ageing_escalation_and_maintenance():
    economics = replace(
        GRID, life_years=5, escalation_pct=10, maintenance_pct=2, module_ageing_pct=1
    )
    flows = cash_flows(economics, [CapitalCost(6000)], AFTER, operation(imports=140), BEFORE)
    assert flows.net[0] == approx(
        [1080, 1170 * 1.1 - 120, 1140 * 1.21 - 120, 1110 * 1.331 - 120, 1080 * 1.4641 - 120]
    )
    assert economics.final_output == approx(0.96059601)


@pytest.mark.parametrize(
    ("life", "years", "salvage"),
    [(4, [4, 8], 500), (5, [5], 0), (3.5, [4, 7], 1000 / 7), (20, [], 500)],
)
def test_a_battery_is_bought_again_and_its_unused_life_is_credited(life, years, salvage):
    after = operation(imports=100, battery_years=life)
    flows = cash_flows(GRID, [CapitalCost(6000, battery=1000)], after, after, BEFORE)
    assert flows.replacements[0] == approx([1000 * (year in years) for year in range(1, 11)])
    assert flows.salvage == approx([salvage])
    bought = sum(1000 / 1.1**year for year in years)
    assert flows.npv == approx([1200 * ANNUITY - 6000 - bought + salvage / 1.1**10], abs=0.01)


def test_payback_waits_until_a_replacement_is_repaid_too():
    flows = cash_flows(
        replace(GRID, battery_life_years=6), [CapitalCost(5400, battery=2400)], AFTER, AFTER, BEFORE
    )
    assert flows.payback_years() == approx(
        6.5
    )  # 600 ahead after five years, then 600 behind after six.


def test_a_system_that_never_pays():
    flows = cash_flows(GRID, [CapitalCost(13_000)], AFTER, AFTER, BEFORE)
    assert flows.payback_years() is None and flows.irr() < 0
    assert cash_flows(GRID, [CapitalCost(1000)], BEFORE, BEFORE, BEFORE).irr() is None


def test_off_the_grid_fuel_service_and_the_generator_count_and_darkness_saves_nothing():
    economics = replace(
        GRID,
        tariff=None,
        is_off_grid=True,
        fuel_per_litre=Decimal(2),
        generator_service_per_h=Decimal("0.1"),
    )
    alone = operation(served_kwh=1000, fuel_l=400, generator_h=8000)
    backed, short = (
        operation(served_kwh=1000, fuel_l=50, generator_h=2500),
        operation(served_kwh=900),
    )
    both = side_by_side(backed, short)
    flows = cash_flows(
        economics, [CapitalCost(5000, generator=900), CapitalCost(3000)], both, both, alone
    )
    assert flows.saving[:, 0] == approx([1600 - 350, 1440])
    assert flows.replacements[0] == approx(
        [0] * 5 + [900] + [0] * 4
    )  # 15,000 hours take six years.
    assert flows.salvage == approx([300, 0])


def test_a_stated_share_of_self_consumption_replaces_the_simulated_one():
    economics = replace(GRID, self_consumed_pct=75, tariff=FLAT.but(export_per_kwh=Decimal("0.1")))
    after = operation(imports=400, exports=300)  # 400 kWh of solar energy a month.
    assert cash_flows(economics, [CapitalCost(1)], after, after, BEFORE).saving[0, 0] == approx(
        12 * (75 + 10)
    )


def economics_of(system="grid-tied", **savings):
    usual = FLAT.but(export_per_kwh=Decimal("0.1"))
    return Economics.of(Design.parse({"system": system, "savings": savings}), usual, Decimal(2))


def test_the_design_overrides_the_company():
    assert economics_of().tariff.per_kwh == Decimal("0.25")
    assert economics_of(tariff_per_kwh="0.4").tariff == Tariff(
        per_kwh=Decimal("0.4"), export_per_kwh=Decimal("0.1")
    )
    assert economics_of(export_per_kwh=0).tariff.export_per_kwh == 0
    assert economics_of(tariff={"per_kwh": 1}).tariff.export_per_kwh is None
    off_grid = economics_of("off-grid", fuel_per_litre=3, discount_rate_pct=0)
    assert (off_grid.tariff, off_grid.fuel_per_litre, off_grid.discount_rate_pct) == (None, 3, 0)
    with pytest.raises(InputError, match="not both"):
        economics_of(tariff={"per_kwh": 1}, tariff_per_kwh=1)
