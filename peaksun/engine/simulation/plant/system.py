"""A sized design as the kernel's ratings.

The array, the battery and the generator are each set apart from the rest.
"""

from dataclasses import dataclass, replace

import numpy as np

from peaksun.engine.design import Design
from peaksun.engine.equipment.battery_voltage import ABSORPTION_PER_NOMINAL_V
from peaksun.engine.equipment.ratings import Battery, Controller, Generator, Inverter
from peaksun.engine.guidelines.rules import Rules
from peaksun.engine.simulation.balance.dispatch import NO_LIMIT, Plant
from peaksun.engine.sizing import Sizing
from peaksun.engine.sizing.backup.generator import IDLE_LITRES_PER_KWH, LOAD_LITRES_PER_KWH, MARGIN
from peaksun.engine.sizing.backup.shedding import lowest_charge_pct, shedding_reserve_wh
from peaksun.engine.sizing.battery.bank import BatteryBank
from peaksun.engine.sizing.battery.cold import share_left_when_cold
from peaksun.engine.sizing.battery.needs import LEAD_ACID_CHARGE_RATE
from peaksun.engine.sizing.rules import depth_of_discharge, pv_inverter_efficiency

LITHIUM_EFFICIENCY = 0.95
GENERATOR_LEAST_LOAD_PCT = 30
_STANDBY_W, _STANDBY_PER_RATED = 3, 0.005
_BULK_PER_NOMINAL_V = 1.15
_START_ABOVE_FLOOR_PCT, _STOP_PCT = 10, 80
# Where the maker does not say: charging and discharging power for each Wh, cycles to half depth,
# and years.
_LITHIUM = (0.5, 1.0, 7000, 12)
_TUBULAR = (0.2, 0.55, 2400, 10)
_BLOCK = (0.2, 0.6, 1000, 5)


@dataclass(frozen=True)
class SystemModel:
    """A plant, with what turns its flows into fuel and wear."""

    plant: Plant
    modules: tuple[int, ...]
    rated_wh: float = 0
    floor_pct: float = 0
    """The lowest allowed state of charge."""
    life_wh: float = np.inf
    """What the battery gives before it is worn out."""
    life_years: float = np.inf
    idle_l_per_h: float = 0
    l_per_kwh: float = 0


def model_of(sizing: Sizing) -> SystemModel:
    design, model, system_v = sizing.design, array_model(sizing), sizing.generation.system_v
    if not design.has_battery:
        return model
    battery = design.battery or Battery()
    # With no battery chosen yet, the bank is just what the guideline asks for.
    needed_wh = _number(sizing, "battery.min_wh")
    bank = sizing.bank or BatteryBank(
        0, 0, needed_wh, depth_of_discharge(design, battery), "energy", None
    )
    model = with_bank(model, design, sizing.basis.rules, battery, bank)
    if not design.has_generator:
        return model
    least_va, charger_w = (
        _number(sizing, "generator.min_va"),
        _number(sizing, "generator.charge_a") * system_v,
    )
    if not (
        charger_w or sizing.quantity(design.battery_side_slot)
    ):  # The guideline's rate, for an unknown charger.
        charger_w = LEAD_ACID_CHARGE_RATE * bank.rated_wh
        least_va += charger_w * ABSORPTION_PER_NOMINAL_V / sizing.basis.rules.charger * MARGIN
    generator = design.generator if sizing.quantity("generator") else None
    return with_generator(
        model, design, generator or Generator(rated_w=max(1, least_va)), charger_w
    )


def _number(sizing: Sizing, key: str) -> float:
    figure = sizing.sheet.figures.get(key)
    return figure.value if figure and isinstance(figure.value, int | float) else 0.0


def array_model(sizing: Sizing) -> SystemModel:
    """The array and its converters. A rating that is not given limits nothing."""
    design, rules, arrangement = sizing.design, sizing.real_rules, sizing.generation.arrangement
    assert arrangement
    export_kw = 0 if "zero-export" in design.functions else design.supply.export_limit_kw
    peak_kw = design.control.peak_limit_kw
    plant = Plant(
        export_limit_w=NO_LIMIT if export_kw is None else export_kw * 1000,
        peak_limit_w=NO_LIMIT if peak_kw is None else peak_kw * 1000,
    )
    plant = (
        _with_controller(plant, sizing)
        if design.has_controller
        else with_pv_inverter(plant, sizing)
    )
    if design.has_battery:
        plant = _with_battery_inverter(plant, sizing, rules)
    return SystemModel(plant, arrangement.counts)


def _with_controller(plant: Plant, sizing: Sizing) -> Plant:
    design, rules, is_pwm = (
        sizing.design,
        sizing.real_rules,
        sizing.design.battery_coupling == "dc-pwm",
    )
    rated_a = ((design.controller or Controller()).rated_a or 0) * sizing.quantity("controller")
    limit_w = rated_a * sizing.generation.system_v * (1 if is_pwm else _BULK_PER_NOMINAL_V)
    cable, gain = (
        (1.0, 1.0) if is_pwm else (rules.dc_cable, rules.mppt)
    )  # Under PWM only the current counts.
    return plant._replace(dc_cable=cable, pv_dc_gain=gain, pv_dc_limit_w=limit_w or NO_LIMIT)


def with_pv_inverter(plant: Plant, sizing: Sizing) -> Plant:
    design, rules = sizing.design, sizing.real_rules
    rated_w = ((design.pv_inverter or Inverter()).rated_w or 0) * sizing.quantity("pv_inverter")
    efficiency, limit_w = pv_inverter_efficiency(design), rated_w or sizing.generation.array_wp or 0
    plant = plant._replace(
        dc_cable=rules.dc_cable,
        pv_ac_limit_w=limit_w,
        pv_ac_efficiency=efficiency,
        ac_cable=rules.ac_cable * (rules.transformer if design.method == "jica" else 1),
    )
    if design.battery_coupling != "hybrid":
        return plant
    # What a hybrid cannot turn into a.c. still reaches its battery.
    return plant._replace(
        pv_dc_from_w=limit_w / efficiency, pv_dc_gain=rules.mppt, shares_inverter=1
    )


def _with_battery_inverter(plant: Plant, sizing: Sizing, rules: Rules) -> Plant:
    design, inverter = sizing.design, sizing.design.battery_side or Inverter()
    count = sizing.quantity(design.battery_side_slot)
    rated_w = (inverter.rated_w or 0) * count
    standby_w = count * _STANDBY_W + rated_w * _STANDBY_PER_RATED
    charger_w = (inverter.charger_a or 0) * count * sizing.generation.system_v * _BULK_PER_NOMINAL_V
    plant = plant._replace(
        inverter_w=rated_w or NO_LIMIT,
        inverter_efficiency=rules.inverter,
        standby_w=standby_w if design.control.standby_w is None else design.control.standby_w,
        charger_w=charger_w or rated_w or NO_LIMIT,
        charger_efficiency=rules.charger,
        mains_charger_w=charger_w or rated_w or NO_LIMIT,
        mains_efficiency=rules.charger,
    )
    if (
        design.battery_coupling == "ac"
    ):  # On the way through the battery, that loss replaces the d.c. cable's.
        cables = rules.storage_cable / sizing.basis.rules.dc_cable
        return plant._replace(charger_efficiency=min(1, rules.charger * cables))
    if design.battery_coupling != "hybrid":
        return plant
    # A hybrid's array charges through its tracker, and never really passes the a.c. side.
    return plant._replace(
        charger_w=NO_LIMIT, charger_efficiency=min(1, rules.mppt / plant.pv_ac_efficiency)
    )


def with_bank(
    model: SystemModel, design: Design, rules: Rules, battery: Battery, bank: BatteryBank
) -> SystemModel:
    typical = _LITHIUM if battery.is_lithium else _TUBULAR if battery.voltage_v == 2 else _BLOCK
    charge_rate, discharge_rate, half_cycles, life_years = typical
    by_current_w = (battery.max_charge_a or 0) * (battery.voltage_v or 0)
    rated_wh, floor_pct = (
        bank.rated_wh * share_left_when_cold(design.but(battery=battery)),
        lowest_charge_pct(bank.depth),
    )
    usable_wh, reserve_wh = rated_wh * bank.depth, 0.0
    if design.system == "grid-battery":
        reserve_wh = usable_wh * reserve_pct(design) / 100
    elif design.backup == "load-shedding":
        reserve_wh = shedding_reserve_wh(design, rated_wh, floor_pct)
    plant = model.plant._replace(
        usable_wh=usable_wh,
        reserve_wh=reserve_wh,
        charge_limit_w=(battery.max_charge_w or by_current_w) * bank.units
        or charge_rate * bank.rated_wh,
        discharge_limit_w=(battery.max_discharge_w or 0) * bank.units
        or discharge_rate * bank.rated_wh,
        held_wh=reserve_wh,
        battery_efficiency=_battery_efficiency(design, rules, battery),
    )
    full_cycles = (
        battery.cycles * (battery.rated_dod_pct or 50) / 100 if battery.cycles else half_cycles / 2
    )
    life_wh = full_cycles * bank.rated_wh or np.inf
    return SystemModel(
        plant, model.modules, rated_wh, floor_pct, life_wh, battery.life_years or life_years
    )


def _battery_efficiency(design: Design, rules: Rules, battery: Battery) -> float:
    """The guidelines' defaults are lead-acid's."""
    if design.battery_coupling == "dc-pwm":
        return rules.battery_ah
    is_stated = design.assumptions.battery_wh_efficiency_pct is not None
    return LITHIUM_EFFICIENCY if battery.is_lithium and not is_stated else rules.battery_wh


def reserve_pct(design: Design) -> float:
    if design.control.reserve_pct is not None:
        return design.control.reserve_pct
    if "backup" not in design.battery_functions:
        return 0
    has_other_work = len(design.battery_functions) > 1 or design.control.time_shift
    return 50 if has_other_work or design.control.peak_limit_kw is not None else 100


def generator_limits_pct(design: Design, floor_pct: float) -> tuple[float, float]:
    """The states of charge at which the generator starts and stops."""
    start_pct, stop_pct = design.control.generator_start_pct, design.control.generator_stop_pct
    start_pct = max(
        floor_pct, floor_pct + _START_ABOVE_FLOOR_PCT if start_pct is None else start_pct
    )
    return start_pct, min(100, max(_STOP_PCT, start_pct + 10)) if stop_pct is None else stop_pct


def with_generator(
    model: SystemModel, design: Design, generator: Generator, charger_w: float
) -> SystemModel:
    """`charger_w` is at the nominal voltage, or 0 when it is not known."""
    rated_w, plant, stated_pct = (
        generator.rated_w or 0,
        model.plant,
        design.control.generator_min_load_pct,
    )
    start_wh, stop_wh = (
        # A shade under full, which rounding could keep out of reach.
        min(max(pct - model.floor_pct, 0) / 100 * model.rated_wh, 0.999 * plant.usable_wh)
        for pct in generator_limits_pct(design, model.floor_pct)
    )
    plant = plant._replace(
        generator_w=rated_w,
        generator_least_w=rated_w
        * (GENERATOR_LEAST_LOAD_PCT if stated_pct is None else stated_pct)
        / 100,
        mains_charger_w=charger_w * _BULK_PER_NOMINAL_V or plant.mains_charger_w,
        start_wh=start_wh,
        stop_wh=stop_wh,
        critical_only=design.backup == "generator-critical",
    )
    idle = (
        IDLE_LITRES_PER_KWH
        if generator.idle_litres_per_kwh is None
        else generator.idle_litres_per_kwh
    )
    loaded = generator.load_litres_per_kwh or LOAD_LITRES_PER_KWH
    return replace(model, plant=plant, idle_l_per_h=idle * rated_w / 1000, l_per_kwh=loaded)
