"""The rules that the simulation shares with the sizing. Expected values are worked on paper."""

import numpy as np
import pytest

from peaksun.engine.design import Design
from peaksun.engine.simulation import simulate
from peaksun.engine.simulation.balance.dispatch import Hours, Plant, dispatch
from peaksun.engine.simulation.baseline import existing_module_w
from peaksun.engine.simulation.plant.system import model_of
from peaksun.engine.sizing import size

MODULE = {"pmax_w": 80, "voc_v": 22.1, "vmp_v": 17.6, "isc_a": 4.8, "imp_a": 4.55, "cells": 36}
HUT = {
    "system": "off-grid",
    "site": {"location": "suva"},
    "loads": [{"name": "Fridge", "watts": 100, "hours": 5, "critical": True}],
    "module": MODULE,
    "battery": {"voltage_v": 12, "capacity_ah": 200, "max_dod_pct": 50, "strings": 1},
    "assumptions": {"system_v": 12},
}


def sized(**changes):
    return size(Design.parse(HUT | changes))


def test_loads_are_shed_twenty_points_above_the_lowest_charge():
    model = model_of(sized(backup="load-shedding"))
    assert model.floor_pct == 50
    assert model.plant.reserve_wh == pytest.approx(480)  # 20% of 12 V × 200 Ah.


@pytest.mark.parametrize(("coupling", "limit_w"), [("dc-pwm", 480), ("dc-mppt", 552)])
def test_only_a_tracker_passes_its_current_at_the_bulk_voltage(coupling, limit_w):
    # 40 A × 12 V, and 40 A × 13.8 V.
    sizing = sized(coupling=coupling, controller={"rated_a": 40, "count": 1})
    assert model_of(sizing).plant.pv_dc_limit_w == pytest.approx(limit_w)


def test_an_unknown_charger_and_generator_are_as_the_guideline_asks():
    assumptions = {"system_v": 12, "charger_efficiency_pct": 80}
    sizing = sized(backup="generator-all", battery=None, assumptions=assumptions)
    figures = sizing.sheet.figures
    charge_a = 0.1 * figures["battery.min_ah"].value
    rated_w = figures["generator.min_va"].value + charge_a * 14.4 / 0.8 * 1.1
    model = model_of(sizing)
    assert model.plant.mains_charger_w == pytest.approx(charge_a * 13.8)
    assert model.plant.generator_w == pytest.approx(rated_w)
    assert model.idle_l_per_h == pytest.approx(0.08415 * rated_w / 1000)


def test_the_pv_inverter_follows_the_curve_of_pvwatts():
    # At a tenth of its rating: 0.96 ÷ 0.9637 × (0.9858 − 0.00162 − 0.059) = 0.9216.
    dc_w = np.resize([0, 2, 100, 1000, 1500, 100_000.0], (1, 24))
    plant = Plant(pv_ac_limit_w=960, pv_ac_efficiency=0.96)
    flows = dispatch([plant], [1], dc_w, Hours(np.zeros(24)), np.arange(24), on_grid=True)
    assert flows.solar_ac_wh[:6, 0] == pytest.approx([0, 0, 92.16, 960, 960, 960], abs=0.01)


@pytest.mark.parametrize("coupling", ["dc-pwm", "dc-mppt", "hybrid"])
def test_an_existing_array_has_a_tracker_whatever_is_to_replace_it(coupling):
    retrofit = {"system": "grid-battery", "retrofit": True, "arrays": [{"modules": 4}]}
    tracked = simulate(sized(**retrofit, coupling="ac", pv_inverter={"ac_w": 400}))
    sizing = sized(**retrofit, coupling=coupling)
    found_w = existing_module_w(sizing, simulate(sizing).solar)
    assert np.array_equal(found_w, tracked.solar.module_w)
