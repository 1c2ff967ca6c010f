"""Which circuits a sized design has, and what each carries.

`engine.wiring` chooses their conductors and protection.
"""

from collections.abc import Iterator
from dataclasses import dataclass

from peaksun.engine.design import Cables, Design, Slot
from peaksun.engine.equipment.battery_voltage import BatteryVoltage
from peaksun.engine.equipment.ratings import Generator, Inverter
from peaksun.engine.equipment.supply import AcSupply
from peaksun.engine.language import gettext as _
from peaksun.engine.wiring import CODES
from peaksun.engine.wiring.array import ArrayStrings
from peaksun.engine.wiring.circuit import Circuit
from peaksun.engine.wiring.code import CONTINUOUS
from peaksun.engine.wiring.parts import PartKind

from .basis import DesignBasis
from .battery.bank import BatteryBank
from .generation import Generation
from .inverters.supply import AC_SLOTS, ac_supply_of

# The largest voltage drops (SEIAPI 2012, Energy yield).
_MOST_DC_DROP_PCT = 3
_MOST_AC_DROP_PCT = 1

_CONTROLLER_SHARE_OF_DROP = 1 / 3
"""The d.c. allowance runs from the array to the battery, so a controller's two sides share it."""
_SOLAR_CABLE_OHM_KM = 5.5
"""Allows 4 mm² or 12 AWG, the smallest that module connectors take."""


def _most_dc_drop_pct(basis: DesignBasis) -> float:
    """The guideline's limit, or the loss that the array was sized with if that is less."""
    return min(_MOST_DC_DROP_PCT, 100 - 100 * basis.rules.dc_cable)


def _most_ac_drop_pct(basis: DesignBasis) -> float:
    return min(_MOST_AC_DROP_PCT, 100 - 100 * basis.rules.ac_cable)


# From the array


def string_circuit(
    design: Design, cables: Cables, basis: DesignBasis, generation: Generation
) -> Circuit | None:
    """The pair of wires that each string has. None without the module's ratings or the stringing.

    The drop is that of the shortest string, whose voltage is the lowest. On a PWM controller the
    strings work at the battery's voltage.
    """
    module = design.module
    stringing = generation.arrangement and generation.arrangement.wiring
    if not (module and stringing and module.isc_a and module.imp_a and module.vmp_v):
        return None
    volts = stringing.shortest * module.vmp_v
    if design.battery_coupling == "dc-pwm":
        volts = generation.voltage.nominal_v
    most_drop_pct = _most_dc_drop_pct(basis)
    if design.has_controller:
        most_drop_pct *= 1 - _CONTROLLER_SHARE_OF_DROP
    return Circuit(
        key="string",
        name=_("Array strings"),
        count=stringing.strings,
        current_a=module.imp_a,
        current_formula=_("the module's Imp"),
        volts=volts,
        run_m=cables.array_run_m,
        most_drop_pct=most_drop_pct,
        device=None,
        least_a=CODES[cables.code].string_design_current_a(module.isc_a),
        most_ohm_km=_SOLAR_CABLE_OHM_KM,
    )


def array_strings(
    design: Design, cables: Cables, basis: DesignBasis, generation: Generation
) -> ArrayStrings | None:
    """The string circuit, with all that decides its fuses and isolators."""
    circuit = string_circuit(design, cables, basis, generation)
    module = design.module
    stringing = generation.arrangement and generation.arrangement.wiring
    if not (circuit and stringing and module and module.isc_a):
        return None
    return ArrayStrings(
        circuit=circuit,
        strings_by_input=tuple(group.strings for group in stringing.inputs),
        isc_a=module.isc_a,
        max_series_fuse_a=module.max_series_fuse_a,
        cold_voc_v=stringing.longest * (generation.limits.module.cautious_voc_v or 0),
        battery_feeds_faults=design.battery_coupling == "dc-pwm",
    )


# At the battery's voltage


@dataclass(frozen=True, kw_only=True)
class _Branch:
    """Equal circuits that join the battery, with the most that one puts in and takes out."""

    circuit: Circuit
    charge_a: float = 0
    discharge_a: float = 0


def battery_circuits(
    design: Design,
    cables: Cables,
    basis: DesignBasis,
    generation: Generation,
    bank: BatteryBank | None,
) -> Iterator[Circuit]:
    """The circuits of the controllers, the inverters, the d.c. loads and the battery's strings.

    Equipment that has no rating yet has no circuit.
    """
    possible = (
        _controller_branch(design, cables, basis, generation),
        _inverter_branch(design, cables, basis, generation),
        _dc_loads_branch(cables, basis, generation.voltage),
    )
    branches = [branch for branch in possible if branch]
    for branch in branches:
        yield branch.circuit
    if bank and branches:
        yield _dc_circuit(
            key="battery",
            name=_("Battery strings"),
            count=bank.strings,
            current_a=_bank_current_a(branches) / bank.strings,
            formula=_("the larger of all charging and all discharging ÷ strings"),
            voltage=generation.voltage,
            run_m=cables.battery_run_m,
            most_drop_pct=_most_dc_drop_pct(basis),
            device="fuse",
        )


def _bank_current_a(branches: list[_Branch]) -> float:
    """With everything charging at once, or everything discharging, whichever is more."""
    charge_a = sum(branch.charge_a * branch.circuit.count for branch in branches)
    discharge_a = sum(branch.discharge_a * branch.circuit.count for branch in branches)
    return max(charge_a, discharge_a)


def _controller_branch(
    design: Design, cables: Cables, basis: DesignBasis, generation: Generation
) -> _Branch | None:
    rated_a = design.controller and design.controller.rated_a
    if not (design.has_controller and rated_a and generation.arrangement):
        return None
    circuit = _dc_circuit(
        key="controller",
        name=_("Controller to battery"),
        count=generation.arrangement.units,
        current_a=rated_a,
        formula=_("its rating"),
        voltage=generation.voltage,
        run_m=cables.battery_run_m,
        most_drop_pct=_most_dc_drop_pct(basis) * _CONTROLLER_SHARE_OF_DROP,
        device="breaker",
    )
    return _Branch(circuit=circuit, charge_a=rated_a)


def _inverter_branch(
    design: Design, cables: Cables, basis: DesignBasis, generation: Generation
) -> _Branch | None:
    """It carries what the inverter draws from a flat battery, or its charging current if more."""
    inverter = design.battery_side
    if not (design.needs_battery_inverter and inverter and inverter.rated_va):
        return None
    discharge_a = generation.voltage.highest_current_a(inverter.rated_va / basis.rules.inverter)
    charge_a = _inverter_charge_a(design, inverter, generation)
    if charge_a > discharge_a:
        formula = _("its charging current")
    else:
        formula = _("rating ÷ inverter efficiency ÷ lowest battery voltage")
    circuit = _dc_circuit(
        key="inverter",
        name=_("Battery to inverter"),
        count=unit_count(inverter),
        current_a=max(discharge_a, charge_a),
        formula=formula,
        voltage=generation.voltage,
        run_m=cables.battery_run_m,
        most_drop_pct=_most_dc_drop_pct(basis),
        device="breaker",
    )
    return _Branch(circuit=circuit, charge_a=charge_a, discharge_a=discharge_a)


def _inverter_charge_a(design: Design, inverter: Inverter, generation: Generation) -> float:
    """The most that one inverter can put into the battery.

    Its charger's rating counts where it has one, since a setting can be changed. Otherwise the
    inverters share what the array or the generator charges with.
    """
    if design.system == "off-grid" and design.has_controller and not design.has_generator:
        return 0.0  # Nothing feeds its charger.
    if inverter.charger_a:
        return inverter.charger_a
    sources_a = [0.0]
    if generation.output_w and not design.has_controller:
        sources_a.append(generation.voltage.current_a(generation.output_w))
    if design.has_generator and design.assumptions.charger_a:
        sources_a.append(design.assumptions.charger_a)
    return max(sources_a) / unit_count(inverter)


def _dc_loads_branch(cables: Cables, basis: DesignBasis, voltage: BatteryVoltage) -> _Branch | None:
    """It carries the d.c. maximum demand, or a larger load that runs alone."""
    alone_w = [load.total_w for load in basis.loads.alone if load.supply == "dc"]
    demand_w = max([basis.loads.dc_demand_w, *alone_w])
    if not demand_w:
        return None
    circuit = _dc_circuit(
        key="dc_loads",
        name=_("To the d.c. loads"),
        count=1,
        current_a=voltage.current_a(demand_w),
        formula=_("d.c. demand ÷ system voltage"),
        voltage=voltage,
        run_m=cables.switchboard_run_m,
        most_drop_pct=_most_dc_drop_pct(basis),
        device="fuse",
    )
    return _Branch(circuit=circuit, discharge_a=circuit.current_a)


def _dc_circuit(
    *,
    key: str,
    name: str,
    count: int,
    current_a: float,
    formula: str,
    voltage: BatteryVoltage,
    run_m: float,
    most_drop_pct: float,
    device: PartKind,
) -> Circuit:
    """A circuit at the battery's nominal voltage, whose current is continuous."""
    return Circuit(
        key=key,
        name=name,
        count=count,
        current_a=current_a,
        current_formula=formula,
        volts=voltage.nominal_v,
        run_m=run_m,
        most_drop_pct=most_drop_pct,
        device=device,
        least_a=current_a * CONTINUOUS,
    )


# To the switchboard


def ac_circuits(
    design: Design, cables: Cables, basis: DesignBasis, generation: Generation
) -> Iterator[Circuit]:
    """The circuit from each inverter and generator to the switchboard.

    Equipment that is already there, or has no rating yet, has none.
    """
    supply = ac_supply_of(design)
    for slot in design.slots:
        if slot not in AC_SLOTS or slot in design.existing_slots:
            continue
        item: Inverter | Generator | None = getattr(design, slot)
        if item is None:
            continue
        current_a = rated_current_a(supply, item)
        if not current_a:
            continue
        yield Circuit(
            key=ac_circuit_key(slot),
            name=_ac_circuit_name(design, slot),
            count=_pv_inverter_count(generation) if slot == "pv_inverter" else unit_count(item),
            current_a=current_a,
            current_formula=_("rating ÷ supply voltage ÷ phases"),
            volts=supply.voltage_v,
            run_m=cables.generator_run_m if slot == "generator" else cables.switchboard_run_m,
            most_drop_pct=_most_ac_drop_pct(basis),
            device="breaker",
            least_a=current_a * CONTINUOUS,
            is_ac=True,
            phases=supply.phases_of(item),
        )


def ac_circuit_key(slot: Slot) -> str:
    """The key of the circuit from this equipment to the switchboard."""
    return f"{slot}_ac"


def rated_current_a(supply: AcSupply, item: Inverter | Generator) -> float:
    """The current in each phase of one unit at its rating. 0 when it has no rating."""
    rated_va = item.rated_va or item.rated_w or 0
    return supply.line_current_a(rated_va, supply.phases_of(item))


def unit_count(item: Inverter | Generator) -> int:
    """The number of units that the design states, or one. There is never a second generator."""
    if isinstance(item, Inverter) and item.count:
        return item.count
    return 1


def _pv_inverter_count(generation: Generation) -> int:
    return generation.arrangement.units if generation.arrangement else 1


def _ac_circuit_name(design: Design, slot: Slot) -> str:
    if slot == "generator":
        return _("Generator to switchboard")
    if slot == "battery_inverter":
        return _("Battery inverter to switchboard")
    if design.battery_coupling == "hybrid":
        return _("Inverter to switchboard")
    return _("PV inverter to switchboard")
