"""The system's circuits: what each carries, over what length, and what must protect it."""

import math
from collections.abc import Iterator
from dataclasses import dataclass

from peaksun.catalog.ratings import Controller, Inverter
from peaksun.catalog.wiring_parts import PartKind

from ..document import Cables, Design
from .bank import Bank
from .basis import Basis
from .generation import Generation

CONTINUOUS = 1.25
DEFAULT_SUPPLY_V = 230
_SOLAR_CABLE_OHM_KM = 5.3  # 4 mm² or 12 AWG: the smallest that module connectors take.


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


def string_circuit(design: Design, cables: Cables, basis: Basis, generation: Generation) -> Circuit | None:
    """Each string has its own pair of wires. The shortest has the lowest voltage, so the largest drop."""
    module, wiring = design.module, generation.arrangement and generation.arrangement.wiring
    if not (module and wiring and module.isc_a and module.imp_a and module.vmp_v):
        return None
    volts = generation.system_v if design.battery_coupling == "dc-pwm" else wiring.shortest * module.vmp_v
    least_a = module.isc_a * CONTINUOUS * (CONTINUOUS if cables.code == "nec" else 1)
    most_drop_pct = 100 - 100 * basis.rules.dc_cable
    return Circuit(
        "string",
        "Array strings",
        wiring.strings,
        module.imp_a,
        "the module's Imp",
        volts,
        cables.array_run_m,
        most_drop_pct,
        None,
        least_a,
        most_ohm_km=_SOLAR_CABLE_OHM_KM,
    )


def battery_circuits(
    design: Design, cables: Cables, basis: Basis, generation: Generation, bank: Bank | None
) -> Iterator[Circuit]:
    volts, most_drop_pct = generation.system_v, 100 - 100 * basis.rules.dc_cable

    def circuit(key: str, name: str, count: int, amps: float, formula: str, device: PartKind, run_m: float) -> Circuit:
        return Circuit(key, name, count, amps, formula, volts, run_m, most_drop_pct, device, amps * CONTINUOUS)

    in_a = out_a = 0.0
    rated_a = (design.controller or Controller()).rated_a
    if design.has_controller and rated_a and generation.arrangement:
        units, in_a = generation.arrangement.units, rated_a * generation.arrangement.units
        yield circuit(
            "controller", "Controller to battery", units, rated_a, "its rating", "breaker", cables.battery_run_m
        )
    inverter = design.battery_side or Inverter()
    if design.needs_battery_inverter and inverter.rated_va:
        each_a, units = inverter.rated_va / basis.rules.inverter / volts, inverter.count or 1
        formula, out_a = "rating ÷ inverter efficiency ÷ system voltage", each_a * units
        yield circuit("inverter", "Battery to inverter", units, each_a, formula, "breaker", cables.battery_run_m)
    if dc_w := max([basis.loads.dc_demand_w, *(load.total_w for load in basis.loads.alone if load.supply == "dc")]):
        out_a += dc_w / volts
        formula = "d.c. demand ÷ system voltage"
        yield circuit("dc_loads", "To the d.c. loads", 1, dc_w / volts, formula, "fuse", cables.switchboard_run_m)
    if bank and (most_a := max(in_a, out_a)):
        formula = "the larger of all charging and all discharging ÷ strings"
        yield circuit(
            "battery", "Battery strings", bank.strings, most_a / bank.strings, formula, "fuse", cables.battery_run_m
        )


def supply_current_a(design: Design, rated_va: float, phases: int | None) -> float:
    return rated_va / (design.supply.voltage_v or DEFAULT_SUPPLY_V) / (phases or 1)


def ac_circuits(design: Design, cables: Cables, basis: Basis, generation: Generation) -> Iterator[Circuit]:
    pv_units = generation.arrangement.units if generation.arrangement else 1
    names = {"pv_inverter": "Inverter" if design.battery_coupling == "hybrid" else "PV inverter"}
    for slot in design.slots:
        item = getattr(design, slot)
        if slot not in ("pv_inverter", "battery_inverter", "generator") or slot in design.existing_slots:
            continue
        if item and (rated_va := item.rated_va or item.rated_w):
            amps = supply_current_a(design, rated_va, item.phases)
            yield Circuit(
                f"{slot}_ac",
                f"{names.get(slot) or slot.replace('_', ' ').capitalize()} to switchboard",
                pv_units if slot == "pv_inverter" else getattr(item, "count", None) or 1,
                amps,
                "rating ÷ supply voltage ÷ phases",
                design.supply.voltage_v or DEFAULT_SUPPLY_V,
                cables.generator_run_m if slot == "generator" else cables.switchboard_run_m,
                100 - 100 * basis.rules.ac_cable,
                "breaker",
                amps * CONTINUOUS,
                is_ac=True,
                phases=item.phases or 1,
            )
