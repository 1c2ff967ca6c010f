import pytest
from pytest import approx

from peaksun.engine.money.economics import Economics
from peaksun.engine.money.supply_cost import as_billed, compared_share, supply_cost_after

from .operations import operation


def test_fuel_whose_price_is_not_known_costs_nothing():
    assert supply_cost_after(Economics(), operation(fuel_l=100), operation()) == [0]


@pytest.mark.parametrize(
    ("served_kwh", "baseline_kwh", "share"), [(0.2, 0.8, 0.25), (1200, 1000, 1), (0, 0, 1)]
)
def test_a_system_is_set_against_no_more_than_the_whole_generator(served_kwh, baseline_kwh, share):
    system = operation(served_kwh=served_kwh)
    baseline = operation(served_kwh=baseline_kwh)
    assert compared_share(Economics(is_off_grid=True), system, baseline) == approx([share])


USE = operation(imports={0: 300, 1: 100})


@pytest.mark.parametrize(
    ("share_pct", "imports", "exports", "billed_imports", "billed_exports"),
    [
        # Solar is 400 − 200 + 200. A quarter is used on site, so 300 is bought and 300 is sold.
        (25, {0: 50, 1: 150}, {0: 40, 2: 160}, [75, 225, 0], [60, 0, 240]),
        # Solar is 500, and half is used. The 150 to buy is spread as the use is.
        (50, 0, 100, [112.5, 37.5, 0], [250, 0, 0]),
        # Solar is 1,000, but the site can use only 400.
        (100, 100, 700, [0, 0, 0], [600, 0, 0]),
        # Solar is 200, and half is used. A system that exports nothing sells none of the rest.
        (50, 200, 0, [300, 0, 0], [0, 0, 0]),
        # Solar is 200.5, and the little that is exported still says which band the rest goes to.
        (50, 200, {1: 0.5}, [299.75, 0, 0], [0, 100.25, 0]),
        # The battery's losses exceed the solar energy, so there is none to share.
        (50, 450, 10, [400, 0, 0], [0, 0, 0]),
    ],
)
def test_a_stated_share_of_self_consumption_keeps_the_spread_over_the_bands(
    share_pct, imports, exports, billed_imports, billed_exports
):
    simulated = operation(imports, exports, peak_kw=3)
    billed = as_billed(Economics(self_consumed_pct=share_pct), simulated, USE)
    assert billed.import_kwh[0, 0] == approx(billed_imports)
    assert billed.export_kwh[0, 0] == approx(billed_exports)
    assert billed.peak_import_kw[0, 0] == 3
