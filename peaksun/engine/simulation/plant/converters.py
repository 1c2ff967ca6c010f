"""The array's controller or inverter, and the battery's inverter and charger.

A rating that is not given limits nothing.
"""

from peaksun.engine.equipment.ratings import Controller, Inverter
from peaksun.engine.simulation.balance.dispatch import NO_LIMIT, Plant
from peaksun.engine.sizing import Sizing
from peaksun.engine.sizing.rules import pv_inverter_efficiency

from .model import SystemModel

# A battery inverter's own draw, as a rule of thumb: this much, and this share of its rating.
_STANDBY_W = 3
_STANDBY_PER_RATED = 0.005


def array_model(sizing: Sizing) -> SystemModel:
    """The arrays, the converters and the limits on the grid, with no battery or generator yet."""
    design = sizing.design
    arrangement = sizing.generation.arrangement
    assert arrangement
    export_kw = 0 if "zero-export" in design.functions else design.supply.export_limit_kw
    plant = Plant(
        export_limit_w=grid_limit_w(export_kw),
        peak_limit_w=grid_limit_w(design.control.peak_limit_kw),
    )
    if design.has_controller:
        plant = _with_controller(plant, sizing)
    else:
        plant = with_pv_inverter(plant, sizing)
    if design.has_battery:
        plant = _with_battery_inverter(plant, sizing)
    return SystemModel(plant, arrangement.counts)


def grid_limit_w(limit_kw: float | None) -> float:
    """A limit on import or export, which the design may leave out."""
    return NO_LIMIT if limit_kw is None else limit_kw * 1000


def _with_controller(plant: Plant, sizing: Sizing) -> Plant:
    controller = sizing.design.controller or Controller()
    rated_a = (controller.rated_a or 0) * sizing.quantity("controller")
    voltage = sizing.generation.voltage
    if sizing.design.battery_coupling == "dc-pwm":
        # Only the current counts, and none of it is lost on the way.
        limit_w = voltage.power_w(rated_a)
        return plant._replace(dc_cable=1.0, pv_dc_gain=1.0, pv_dc_limit_w=limit_w or NO_LIMIT)
    rules = sizing.real_rules
    limit_w = voltage.bulk_power_w(rated_a)
    return plant._replace(
        dc_cable=rules.dc_cable, pv_dc_gain=rules.mppt, pv_dc_limit_w=limit_w or NO_LIMIT
    )


def with_pv_inverter(plant: Plant, sizing: Sizing) -> Plant:
    """Adds the PV inverters or hybrids. With no rating, they are as large as the array."""
    design = sizing.design
    rules = sizing.real_rules
    inverter = design.pv_inverter or Inverter()
    rated_w = (inverter.rated_w or 0) * sizing.quantity("pv_inverter")
    limit_w = rated_w or sizing.generation.array_wp or 0
    efficiency = pv_inverter_efficiency(design)
    transformer = rules.transformer if design.guideline.has_transformer else 1
    plant = plant._replace(
        dc_cable=rules.dc_cable,
        pv_ac_limit_w=limit_w,
        pv_ac_efficiency=efficiency,
        ac_cable=rules.ac_cable * transformer,
    )
    if design.battery_coupling != "hybrid":
        return plant
    # What a hybrid cannot turn into a.c. still reaches its battery.
    return plant._replace(
        pv_dc_from_w=limit_w / efficiency, pv_dc_gain=rules.mppt, shares_inverter=1
    )


def _with_battery_inverter(plant: Plant, sizing: Sizing) -> Plant:
    design = sizing.design
    rules = sizing.real_rules
    inverter = design.battery_side or Inverter()
    count = sizing.quantity(design.battery_side_slot)
    rated_w = (inverter.rated_w or 0) * count
    standby_w = design.control.standby_w
    if standby_w is None:
        standby_w = count * _STANDBY_W + rated_w * _STANDBY_PER_RATED
    charger_a = (inverter.charger_a or 0) * count
    charger_w = sizing.generation.voltage.bulk_power_w(charger_a) or rated_w or NO_LIMIT
    plant = plant._replace(
        inverter_w=rated_w or NO_LIMIT,
        inverter_efficiency=rules.inverter,
        standby_w=standby_w,
        charger_w=charger_w,
        charger_efficiency=rules.charger,
        mains_charger_w=charger_w,
        mains_efficiency=rules.charger,
    )
    if design.battery_coupling == "ac":
        # On the way through the battery, the storage cables' loss replaces the d.c. cable's.
        cables = rules.storage_cable / sizing.basis.rules.dc_cable
        return plant._replace(charger_efficiency=min(1, rules.charger * cables))
    if design.battery_coupling == "hybrid":
        # A hybrid's array charges through its tracker, and never really passes the a.c. side.
        efficiency = min(1, rules.mppt / plant.pv_ac_efficiency)
        return plant._replace(charger_w=NO_LIMIT, charger_efficiency=efficiency)
    return plant
