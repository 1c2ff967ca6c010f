"""The whole guideline calculation for one design."""

from collections.abc import Sequence
from dataclasses import dataclass, replace
from typing import Any

from peaksun.engine.design import Design, Slot
from peaksun.engine.language import gettext as _
from peaksun.engine.language import remembering_translations
from peaksun.engine.sun.library import BUNDLED, SiteLibrary
from peaksun.engine.wiring.parts import WiringPart, bundled_parts
from peaksun.engine.wiring.protection import Protection
from peaksun.engine.working import CalculationSheet, Check

from .array.paths import paths_of
from .array.production import Production, estimate_production
from .array.tilt import advise_tilt
from .backup.generator import assess_generator, check_generator, note_joint_charging, size_shedding
from .basis import DesignBasis, assess_basis
from .battery.bank import BatteryBank, build_bank
from .battery.inverter import assess_inverter, check_inverter
from .battery.needs import assess_battery
from .generation import Generation, size_generation
from .notes import add_notes
from .protection import size_protection
from .rules import Rules
from .system_voltage import equipment_voltage

ENERGY_CHECKS = ("array-energy", "battery-energy")
"""The guidelines' rules of thumb, for which a simulation can stand in."""


@dataclass(frozen=True)
class Sizing:
    design: Design
    sheet: CalculationSheet
    basis: DesignBasis
    generation: Generation
    bank: BatteryBank | None
    production: Production | None
    protection: Protection

    @property
    def real_rules(self) -> Rules:
        return _with_real_drops(self.basis.rules, self.protection)

    @property
    def is_below_guideline(self) -> bool:
        return any(check.code in ENERGY_CHECKS for check in self.sheet.at_level("error", "warning"))

    def quantity(self, slot: Slot) -> int:
        """How many of this item the system has; 0 while it is not chosen."""
        item, arrangement = getattr(self.design, slot), self.generation.arrangement
        if slot not in self.design.slots or item is None or not item.is_specified:
            return 0
        if slot == "battery":
            return self.bank.units if self.bank else 0
        if slot == "module":
            return arrangement.modules if arrangement else 0
        if slot == self.design.pv_slot and arrangement:
            return arrangement.units
        return getattr(item, "count", None) or 1

    def as_data(self) -> dict[str, Any]:
        return {"name": self.design.name, **self.sheet.as_data()}


@remembering_translations()
def size(
    design: Design, library: SiteLibrary = BUNDLED, parts: Sequence[WiringPart] | None = None
) -> Sizing:
    """Size the design with the equipment that it states. Raises InputError when it says too little."""
    sheet = CalculationSheet()
    basis = assess_basis(sheet, design, library)
    advise_tilt(sheet, design, basis)
    generation = size_generation(sheet, design, basis, equipment_voltage(design))
    bank = _size_storage(sheet, design, basis, generation) if design.has_battery else None
    protection = size_protection(
        sheet, design, basis, generation, bank, bundled_parts() if parts is None else parts
    )
    production = None
    if generation.arrangement:
        paths = paths_of(design, _with_real_drops(basis.rules, protection))
        production = estimate_production(
            sheet, design, basis, generation.harvest, paths, generation.arrangement.counts
        )
    add_notes(sheet, design, basis, generation)
    if design.sized_by:
        sheet.checks[:] = map(_as_departure, sheet.checks)
    return Sizing(design, sheet, basis, generation, bank, production, protection)


def _as_departure(check: Check) -> Check:
    if check.code not in ENERGY_CHECKS or check.level not in ("error", "warning"):
        return check
    message = _("{finding} It is smaller than the guideline's, and rests on the hourly simulation.")
    return replace(check, level="warning", message=message.format(finding=check.finding))


def _size_storage(
    sheet: CalculationSheet, design: Design, basis: DesignBasis, generation: Generation
) -> BatteryBank | None:
    needs = assess_battery(sheet, design, basis, generation)
    bank = build_bank(sheet, design, basis, needs)
    if design.needs_battery_inverter:
        check_inverter(
            sheet, design, assess_inverter(sheet, design, basis, generation), generation.system_v
        )
    if design.has_generator:
        generator = assess_generator(sheet, design, basis, generation.system_v, bank)
        check_generator(sheet, design, generator)
        note_joint_charging(
            sheet, bank, generator.charge_a, (generation.output_w or 0) / generation.system_v
        )
    elif design.backup:
        size_shedding(sheet, design, basis, bank, needs.depth)
    return bank


def _with_real_drops(rules: Rules, protection: Protection) -> Rules:
    """The array is sized with the assumed drops, which are also the cables' limits.

    The yield takes the real ones.
    """
    drops = {"dc_cable": protection.drop("string"), "ac_cable": protection.drop("pv_inverter_ac")}
    real: dict[str, Any] = {name: 1 - drop for name, drop in drops.items() if drop is not None}
    if "dc_cable" in real:
        real["dc_cable"] -= protection.drop("controller") or 0
    return replace(rules, **real)
