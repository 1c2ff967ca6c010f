"""The chosen equipment, described for people."""

from dataclasses import dataclass
from typing import Any

from peaksun.engine.design import Design, Slot
from peaksun.engine.design.labels import energy, power, sentence_case, slot_name
from peaksun.engine.equipment.ratings import (
    AcEquipment,
    Battery,
    Controller,
    Generator,
    Inverter,
    Module,
)
from peaksun.engine.language import gettext as _
from peaksun.engine.phrases import strings_of
from peaksun.engine.working import show

from . import Sizing


@dataclass(frozen=True)
class Part:
    slot: Slot
    role: str
    name: str
    quantity: int
    arrangement: str
    specification: str
    item: Any


def role_of(design: Design, slot: Slot) -> str:
    name = _("solar module") if slot == "module" else slot_name(design, slot)
    return (
        _("Existing {name}").format(name=name)
        if slot in design.existing_slots
        else sentence_case(name)
    )


def name_of(item: Any) -> str:
    """Make and model, or for unnamed equipment from a file, its main rating."""
    return item.name or _("{rating}, make not stated").format(rating=_ratings(item)[0])


def inverter_rating(inverter: Inverter, count: int = 1) -> str:
    """Battery inverters are sold by volt-amperes, PV and hybrid ones by watts."""
    if inverter.ac_w and not (inverter.battery_v and inverter.kind != "hybrid"):
        return power(inverter.ac_w * count)
    return power((inverter.rated_va or 0) * count, "VA")


def parts_of(sizing: Sizing) -> list[Part]:
    design = sizing.design
    return [
        Part(
            slot,
            role_of(design, slot),
            name_of(item),
            quantity,
            _arrangement(sizing, slot),
            ", ".join(_ratings(item)),
            item,
        )
        for slot in design.slots
        if (quantity := sizing.quantity(slot)) and (item := getattr(design, slot))
    ]


def _arrangement(sizing: Sizing, slot: Slot) -> str:
    arrangement, bank = sizing.generation.arrangement, sizing.bank
    if slot == "module" and arrangement and arrangement.wiring:
        return arrangement.wiring.describe()
    if slot == "battery" and bank:
        return f"{strings_of(bank.strings, bank.series)}, {sizing.generation.system_v} V"
    return ""


def _stated(*entries: tuple[str, float | None]) -> list[str]:
    return [words.format(show(value)) for words, value in entries if value]


def _supply(item: AcEquipment) -> list[str]:
    is_three_phase = item.phases == 3
    volts = _("{} V a.c. to neutral") if is_three_phase else _("{} V a.c.")
    return (
        _stated((volts, item.ac_v), ("{} Hz", item.frequency_hz))
        + [_("three-phase")] * is_three_phase
    )


def _ratings(item: Module | Battery | Controller | Inverter | Generator) -> list[str]:
    match item:
        case Module():
            return _stated(
                ("{} Wp", item.pmax_w),
                ("Voc {} V", item.voc_v),
                ("Vmp {} V", item.vmp_v),
                ("Isc {} A", item.isc_a),
                ("Imp {} A", item.imp_a),
                (_("{} cells"), item.cells),
            )
        case Battery() if item.is_lithium:
            size = _("{energy} lithium").format(
                energy=energy((item.voltage_v or 0) * (item.rated_ah or 0))
            )
            return [
                size,
                *_stated(("{} V", item.voltage_v), (_("{} W continuous"), item.max_discharge_w)),
            ]
        case Battery():
            kind = _("flooded lead-acid") if item.flooded else _("lead-acid")
            rates = [
                _("{ah} Ah at C{hours}").format(ah=show(ah), hours=hours)
                for hours, ah in item.capacities_ah.items()
                if hours >= 10
            ]
            return (
                [f"{show(item.voltage_v or 0)} V {kind}", *rates]
                if rates
                else [f"{show(item.voltage_v or 0)} V {show(item.rated_ah or 0)} Ah {kind}"]
            )
        case Generator():
            return [*_stated(("{} VA", item.rated_va), ("{} W", item.rated_w)), *_supply(item)]
        case Controller():
            voltages = (
                [_("for {voltages} V").format(voltages="/".join(map(str, item.battery_voltages_v)))]
                if item.battery_voltages_v
                else []
            )
            return [
                *_stated(("{} A", item.rated_a), (_("PV input to {} V"), item.max_pv_v)),
                *voltages,
            ]
    return [
        inverter_rating(item),
        *_stated(
            (_("surge {} VA"), item.surge_va),
            (_("{} V battery"), item.battery_v),
            (_("PV input to {} V"), item.max_dc_v),
            ("{} MPPT", item.mppt_inputs),
            (_("{}% efficient"), item.efficiency_pct),
        ),
        *_supply(item),
    ]
