"""The selection against brute force, which runs the real checks on everything and knows nothing of
the bounds.
"""

from dataclasses import replace
from functools import cache
from itertools import product
from random import Random

import pytest

from benchmarks.made_up import everyday_designs
from peaksun.designs.appliances import presets
from peaksun.engine.design import Design
from peaksun.engine.equipment.fitting import FittingRate
from peaksun.engine.selection import report_gaps, select
from peaksun.engine.selection.candidates import candidates, with_enough_units
from peaksun.engine.selection.trials import Trials
from peaksun.engine.sizing import size
from peaksun.engine.sizing.battery.bank import build_bank
from peaksun.engine.sizing.battery.inverter import assess_inverter
from peaksun.engine.sizing.battery.inverter_checks import check_inverter
from peaksun.engine.sizing.battery.needs import assess_battery
from peaksun.engine.sizing.generation import size_generation
from peaksun.engine.sizing.system_voltage import equipment_voltage
from peaksun.engine.working import CalculationSheet

from ...helpers import starter_stock
from .random_designs import made_up_stock, random_design

PER_MODULE, PER_CONVERTER, PER_STRING = 65, 81, 40
FITTING = tuple(
    map(
        FittingRate,
        ("module", "converter", "battery-string"),
        (PER_MODULE, PER_CONVERTER, PER_STRING),
    )
)
STARTER = replace(starter_stock(), fitting=FITTING)
SUVA = {"system": "grid-tied", "site": {"location": "suva"}}


@cache
def small_stock(seed):
    stock = made_up_stock(130, seed)
    return replace(
        stock, modules=stock.modules[:7], controllers=stock.controllers[:10], fitting=FITTING
    )


def passes(sheet):
    judged = (check for check in sheet.at_level("error", "warning"))
    return all(check.subject in ("system", "site", "generator", "charger") for check in judged)


def installed(item, count, fitting):
    return (float(item.cost) + fitting) * count


def banks(design, stock, basis, generation):
    for battery in candidates(design, stock, "battery"):
        sheet, trial = CalculationSheet(), design.but(battery=battery)
        bank = build_bank(sheet, trial, basis, assess_battery(sheet, trial, basis, generation))
        if passes(sheet):
            yield installed(battery, bank.units, 0) + PER_STRING * bank.strings


def battery_inverters(design, stock, basis, generation):
    needs = assess_inverter(CalculationSheet(), design, basis, generation)
    for item in candidates(design, stock, "battery_inverter"):
        sheet, inverter = CalculationSheet(), with_enough_units(design, item, needs)
        check_inverter(sheet, design.but(battery_inverter=inverter), needs, generation.system_v)
        if passes(sheet):
            yield installed(inverter, inverter.count, PER_CONVERTER)


def passing_systems(asked, stock, basis):
    """The installed cost and the array's rating of each, with up to five converters."""
    slot = asked.pv_slot
    for module, unit in product(candidates(asked, stock, "module"), candidates(asked, stock, slot)):
        for count in [unit.count] if unit.count else range(1, 6):
            sheet, design = (
                CalculationSheet(),
                asked.but(module=module, **{slot: unit.but(count=count)}),
            )
            generation = size_generation(sheet, design, basis, equipment_voltage(asked))
            if design.battery_coupling == "hybrid":
                check_inverter(
                    sheet,
                    design,
                    assess_inverter(sheet, design, basis, generation),
                    generation.system_v,
                )
            modules = generation.arrangement.modules
            if not passes(sheet) or (
                module.pmax_w < 250 and modules > 8 and asked.coupling != "dc-pwm"
            ):
                continue
            cost = installed(module, modules, PER_MODULE) + installed(unit, count, PER_CONVERTER)
            for name, options in (("battery", banks), ("battery_inverter", battery_inverters)):
                if name in design.slots:
                    cost += min(options(design, stock, basis, generation), default=float("inf"))
            if cost < float("inf"):
                yield cost, generation.array_wp


def cost_of(sizing):
    design, fitting = sizing.design, {"module": PER_MODULE, "battery": 0}
    slots = [slot for slot in design.slots if slot != "generator"]
    cost = sum(
        installed(getattr(design, s), sizing.quantity(s), fitting.get(s, PER_CONVERTER))
        for s in slots
    )
    return cost + PER_STRING * (sizing.bank.strings if sizing.bank else 0)


def beats_brute_force(design, stock, power=0):
    """None when no system passes."""
    sizing = size(select(design, stock))
    if not (systems := list(passing_systems(design, stock, sizing.basis))):
        return None
    best = min(cost / array_wp**power for cost, array_wp in systems)
    return passes(sizing.sheet) and cost_of(sizing) / sizing.generation.array_wp**power <= best * (
        1 + 1e-9
    )


@pytest.mark.parametrize("catalog", range(4))
@pytest.mark.fuzzing
def test_no_system_that_passes_is_cheaper_than_the_pick(catalog):
    stock, seeds = small_stock(catalog), range(12 * catalog, 12 * catalog + 12)
    verdicts = {
        seed: beats_brute_force(random_design(Random(seed), stock), stock) for seed in seeds
    }
    assert False not in verdicts.values() and True in verdicts.values(), verdicts


@pytest.mark.parametrize("roofs", [[(10, 5)], [(9, 6), (6, 4)]])
@pytest.mark.parametrize(
    ("goal", "power"), [({"fill_areas": True}, 10), ({"area_m2": 35}, 10), ({"no_export": True}, 1)]
)
def test_nothing_fills_a_limit_better_than_the_pick(roofs, goal, power):
    arrays = [{"area": {"width_m": width_m, "depth_m": depth_m}} for width_m, depth_m in roofs]
    asked = SUVA | {"goal": goal, "arrays": arrays, "assumptions": {"daytime_load_wh": 25_000}}
    assert beats_brute_force(Design.parse(asked), small_stock(1), power)


def test_a_catalog_of_2000_items_needs_few_real_trials(monkeypatch):
    stock, trials, real_try = made_up_stock(2000, seed=1), [], Trials.pv_side
    monkeypatch.setattr(
        Trials, "pv_side", lambda *arguments: trials.append(1) or real_try(*arguments)
    )
    designs = [select(Design.parse(design), stock) for design in everyday_designs().values()]
    assert all(getattr(design, slot) for design in designs for slot in design.slots)
    assert len(trials) <= 5 * len(designs)


def picked(design, stock=STARTER):
    sizing = size(select(Design.parse(design), stock))
    report_gaps(sizing, stock)
    return sizing


def test_the_cost_of_mounting_favours_fewer_modules():
    # 1,100 Wp: two of 550 W at 170 or four of 330 W at 75 (340 against 300); with 65 each, 470
    # against 560.
    modules = (
        STARTER.modules[-1],
        next(each for each in STARTER.modules if each.pmax_w == 330).but(cost=75),
    )
    asked, stock = SUVA | {"goal": {"array_kwp": 1.1}}, replace(STARTER, modules=modules)
    assert picked(asked, replace(stock, fitting=())).design.module.pmax_w == 330
    assert picked(asked, stock).design.module.pmax_w == 550


def test_a_size_at_the_edge_of_the_utilitys_limit_is_not_met_with_small_modules():
    # A 5 kW inverter takes 6.5 kWp, which only 130 × 50 W or 65 × 100 W make exactly.
    sizing = picked(SUVA | {"goal": {"array_kwp": 6.5}, "supply": {"size_limit_kw": 5}})
    assert sizing.design.module.pmax_w >= 330
    assert (
        "take at most 6.5 kWp. Make the array smaller" in sizing.sheet.at_level("error")[0].message
    )


def test_small_modules_are_used_when_there_are_no_others():
    sizing = picked(
        SUVA | {"goal": {"array_kwp": 1.5}}, replace(STARTER, modules=STARTER.modules[:2])
    )
    assert (sizing.quantity("module"), sizing.sheet.at_level("error")) == (15, [])


def test_filling_a_roof_takes_the_most_watts_and_not_the_cheapest_watt():
    dearer = STARTER.modules[-1].but(model="600 W", pmax_w=600, imp_a=14.3, isc_a=15, cost=240)
    roof = {"area": {"width_m": 10, "depth_m": 6}, "mounting": "roof-gap"}
    stock = replace(STARTER, modules=(STARTER.modules[-1], dearer))
    assert (
        picked(SUVA | {"goal": {"fill_areas": True}, "arrays": [roof]}, stock).design.module.pmax_w
        == 600
    )


def test_one_48_volt_inverter_is_preferred_to_two_dearer_ones_at_24_volts():
    existing = {
        "module": next(each for each in STARTER.modules if each.pmax_w == 330),
        "pv_inverter": next(each for each in STARTER.inverters if each.model == "PV inverter 3 kW"),
    }
    asked = {
        "system": "grid-battery",
        "coupling": "ac",
        "retrofit": True,
        "arrays": [{"modules": 10}],
    }
    sizing = picked(SUVA | asked | existing | {"loads": presets()["household"].loads})
    assert (sizing.generation.system_v, sizing.quantity("battery_inverter")) == (48, 1)
