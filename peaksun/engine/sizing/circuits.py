"""The system's circuits: what each carries, over what length, and what must protect it."""

import math
from collections.abc import Iterator
from dataclasses import dataclass, replace

from peaksun.engine.design import Cables, Design
from peaksun.engine.equipment.ratings import AcEquipment, Controller, Generator, Inverter
from peaksun.engine.equipment.supply import DEFAULT_SUPPLY_V
from peaksun.engine.language import gettext as _
from peaksun.engine.wiring.parts import PartKind

from .basis import DesignBasis
from .battery.bank import BatteryBank
from .generation import Generation
from .inverters.supply import AC_SLOTS, known_voltage

CONTINUOUS = 1.25
LOWEST_PER_NOMINAL_V = 0.875
"""A flat battery, at 1.75 V a cell. An inverter then draws its highest current."""
_CONTROLLER_SHARE_OF_DROP = 1 / 3
"""The d.c. allowance runs from the array to the battery, so the two sides of a controller share it.
"""
_NEC_SUPPLY_V = 120
_MOST_DC_DROP_PCT, _MOST_AC_DROP_PCT = 3, 1  # SEIAPI 2012, Energy yield.
_SOLAR_CABLE_OHM_KM = 5.5  # 4 mm² or 12 AWG: the smallest that module connectors take.


@dataclass(frozen=True)
class Circuit:
    key: str
    name: str
    count: int
    """How many there are of it."""
    current_a: float
    current_formula: str
    volts: float
    run_m: float
    most_drop_pct: float
    device: PartKind | None
    least_a: float
    """That the device and the conductor must be rated for."""
    is_ac: bool = False
    phases: int = 1
    most_ohm_km: float = math.inf

    @property
    def loop_m(self) -> float:
        """The conductor that the current passes. A balanced three-phase current has no return."""
        return self.run_m * (1 if self.phases == 3 else 2)

    @property
    def wires(self) -> int:
        """Two poles; or the phases, neutral and earth."""
        return self.phases + 2 if self.is_ac else 2


def _most_dc_drop_pct(basis: DesignBasis) -> float:
    return min(_MOST_DC_DROP_PCT, 100 - 100 * basis.rules.dc_cable)


def string_circuit(
    design: Design, cables: Cables, basis: DesignBasis, generation: Generation
) -> Circuit | None:
    """Each string has its own pair of wires.

    The shortest has the lowest voltage, so the largest drop.
    """
    module, wiring = design.module, generation.arrangement and generation.arrangement.wiring
    if not (module and wiring and module.isc_a and module.imp_a and module.vmp_v):
        return None
    volts = (
        generation.system_v
        if design.battery_coupling == "dc-pwm"
        else wiring.shortest * module.vmp_v
    )
    least_a = module.isc_a * CONTINUOUS * (CONTINUOUS if cables.code == "nec" else 1)
    most_drop_pct = _most_dc_drop_pct(basis) * (
        1 - _CONTROLLER_SHARE_OF_DROP * design.has_controller
    )
    return Circuit(
        "string",
        _("Array strings"),
        wiring.strings,
        module.imp_a,
        _("the module's Imp"),
        volts,
        cables.array_run_m,
        most_drop_pct,
        None,
        least_a,
        most_ohm_km=_SOLAR_CABLE_OHM_KM,
    )


def battery_circuits(
    design: Design,
    cables: Cables,
    basis: DesignBasis,
    generation: Generation,
    bank: BatteryBank | None,
) -> Iterator[Circuit]:
    volts, most_drop_pct = generation.system_v, _most_dc_drop_pct(basis)

    def circuit(
        key: str, name: str, count: int, amps: float, formula: str, device: PartKind, run_m: float
    ) -> Circuit:
        return Circuit(
            key, name, count, amps, formula, volts, run_m, most_drop_pct, device, amps * CONTINUOUS
        )

    in_a = out_a = 0.0
    rated_a = (design.controller or Controller()).rated_a
    if design.has_controller and rated_a and generation.arrangement:
        units, in_a = generation.arrangement.units, rated_a * generation.arrangement.units
        whole = circuit(
            "controller",
            _("Controller to battery"),
            units,
            rated_a,
            _("its rating"),
            "breaker",
            cables.battery_run_m,
        )
        yield replace(whole, most_drop_pct=most_drop_pct * _CONTROLLER_SHARE_OF_DROP)
    inverter = design.battery_side or Inverter()
    if design.needs_battery_inverter and inverter.rated_va:
        units, charge_a = inverter.count or 1, _inverter_charge_a(design, inverter, generation)
        draw_a = inverter.rated_va / basis.rules.inverter / (volts * LOWEST_PER_NOMINAL_V)
        in_a, out_a = in_a + charge_a * units, draw_a * units
        each_a, formula = max(
            (draw_a, _("rating ÷ inverter efficiency ÷ lowest battery voltage")),
            (charge_a, _("its charging current")),
            key=lambda option: option[0],
        )
        yield circuit(
            "inverter",
            _("Battery to inverter"),
            units,
            each_a,
            formula,
            "breaker",
            cables.battery_run_m,
        )
    if dc_w := max(
        [
            basis.loads.dc_demand_w,
            *(load.total_w for load in basis.loads.alone if load.supply == "dc"),
        ]
    ):
        out_a += dc_w / volts
        formula = _("d.c. demand ÷ system voltage")
        yield circuit(
            "dc_loads",
            _("To the d.c. loads"),
            1,
            dc_w / volts,
            formula,
            "fuse",
            cables.switchboard_run_m,
        )
    if bank and (most_a := max(in_a, out_a)):
        formula = _("the larger of all charging and all discharging ÷ strings")
        yield circuit(
            "battery",
            _("Battery strings"),
            bank.strings,
            most_a / bank.strings,
            formula,
            "fuse",
            cables.battery_run_m,
        )


def _inverter_charge_a(design: Design, inverter: Inverter, generation: Generation) -> float:
    """The most that one inverter can put into the battery.

    Its rating counts, since a setting can be changed.
    """
    if design.system == "off-grid" and design.has_controller and not design.has_generator:
        return 0.0
    from_array_a = 0 if design.has_controller else (generation.output_w or 0) / generation.system_v
    from_generator_a = (design.assumptions.charger_a or 0) if design.has_generator else 0
    return inverter.charger_a or max(from_array_a, from_generator_a) / (inverter.count or 1)


def supply_v(design: Design) -> int:
    is_nec = design.cables and design.cables.code == "nec"
    return known_voltage(design) or (_NEC_SUPPLY_V if is_nec else DEFAULT_SUPPLY_V)


def phases_of(design: Design, item: AcEquipment) -> int:
    """A generator is ordered to suit the supply.

    An inverter that does not say may be single-phase, the worse case.
    """
    return item.phases or (design.supply.phases if isinstance(item, Generator) else None) or 1


def line_current_a(design: Design, item: Inverter | Generator) -> float:
    """Of one unit, in each of its phases."""
    return (item.rated_va or item.rated_w or 0) / supply_v(design) / phases_of(design, item)


def ac_circuits(
    design: Design, cables: Cables, basis: DesignBasis, generation: Generation
) -> Iterator[Circuit]:
    pv_units = generation.arrangement.units if generation.arrangement else 1
    names = {
        "pv_inverter": _("Inverter to switchboard")
        if design.battery_coupling == "hybrid"
        else _("PV inverter to switchboard"),
        "battery_inverter": _("Battery inverter to switchboard"),
        "generator": _("Generator to switchboard"),
    }
    for slot in design.slots:
        item = getattr(design, slot)
        if slot not in AC_SLOTS or slot in design.existing_slots:
            continue
        if item and (amps := line_current_a(design, item)):
            yield Circuit(
                f"{slot}_ac",
                names[slot],
                pv_units if slot == "pv_inverter" else getattr(item, "count", None) or 1,
                amps,
                _("rating ÷ supply voltage ÷ phases"),
                supply_v(design),
                cables.generator_run_m if slot == "generator" else cables.switchboard_run_m,
                min(_MOST_AC_DROP_PCT, 100 - 100 * basis.rules.ac_cable),
                "breaker",
                amps * CONTINUOUS,
                is_ac=True,
                phases=phases_of(design, item),
            )
