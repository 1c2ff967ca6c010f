"""The whole guideline calculation for one design."""

from dataclasses import dataclass, replace
from typing import Any

from peaksun.irradiation.library import BUNDLED, SiteLibrary

from ..document import Design, Slot
from .bank import Bank, build_bank
from .basis import Basis, establish
from .battery_inverter import assess_inverter, check_inverter
from .battery_needs import assess_battery
from .generation import Generation, size_generation
from .production import Production, estimate_production
from .voltage import equipment_voltage
from .working import Level, Sheet, count_of, fill


@dataclass(frozen=True)
class Sizing:
    design: Design
    sheet: Sheet
    basis: Basis
    generation: Generation
    bank: Bank | None
    production: Production | None

    def quantity(self, slot: Slot) -> int:
        """How many of this item the system has; 0 while it is not chosen."""
        item, arrangement = getattr(self.design, slot), self.generation.arrangement
        if slot not in self.design.slots or item is None or not item.is_specified:
            return 0
        if slot == "battery":
            return self.bank.units if self.bank else 0
        if slot == "module":
            return arrangement.modules if arrangement else 0
        return arrangement.units if slot == self.design.pv_slot and arrangement else item.count or 1

    def as_data(self) -> dict[str, Any]:
        return {"name": self.design.name, **self.sheet.as_data()}


def size(design: Design, library: SiteLibrary = BUNDLED) -> Sizing:
    """Size the design with the equipment that it states. Raises InputError when it says too little."""
    sheet = Sheet()
    basis = establish(sheet, design, library)
    generation = size_generation(sheet, design, basis, equipment_voltage(design))
    bank = production = None
    if design.has_battery:
        bank = build_bank(sheet, design, basis, assess_battery(sheet, design, basis, generation))
    if design.needs_battery_inverter:
        check_inverter(sheet, design, assess_inverter(sheet, design, basis, generation), generation.system_v)
    if generation.arrangement:
        counts = generation.arrangement.counts
        production = estimate_production(sheet, design, basis, generation.harvest, generation.paths, counts)
    _note_cautious_sun(sheet, design, basis, generation)
    _note_battery_use(sheet, design, basis, generation)
    return Sizing(design, sheet, basis, generation, bank, production)


def _note_cautious_sun(sheet: Sheet, design: Design, basis: Basis, generation: Generation) -> None:
    """Say so when the model, and not the printed table, decides the array."""
    planes = basis.sun.planes
    if all(plane.psh == plane.published_psh for plane in planes):
        return
    printed_sun = replace(basis.sun, planes=tuple(replace(plane, psh=plane.published_psh) for plane in planes))
    printed = Sheet()
    printed_basis = replace(basis, sun=printed_sun)
    printed_modules = size_generation(printed, design, printed_basis, generation.system_v).need.min_modules
    key = "array.min_a" if generation.harvest.counts_current else "array.min_wp"
    ours, theirs = sheet.figures[key], printed.figures[key]
    months = (each.figures["array.design_month"].value for each in (sheet, printed))
    if len(set(months)) == 1 and printed_modules == generation.need.min_modules and ours.text == theirs.text:
        return
    message = fill(
        "The published table overstates some months, so the lower modelled irradiation is used: "
        "the array needs {} where the table alone gives {}",
        ours.text,
        theirs.text,
    )
    if generation.need.min_modules and printed_modules != generation.need.min_modules:
        message += f" ({count_of(generation.need.min_modules, 'module')}, not {printed_modules})"
    sheet.report("site", "modelled-sun", "note", f"{message}.")


def _note_battery_use(sheet: Sheet, design: Design, basis: Basis, generation: Generation) -> None:
    if generation.excess_wh == 0:
        message = "The daytime load takes all that the array gives, so there is no surplus to store."
        sheet.report("loads", "zero-export-surplus", "note", message)
    elif generation.excess_wh:
        message = fill(
            "The site must use {} Wh each night, or the battery will still be full next day and the array curtailed.",
            generation.excess_wh * basis.rules.battery_wh,
        )
        sheet.report("loads", "zero-export-surplus", "note", message)
    stated_pct = design.battery_inverter and design.battery_inverter.efficiency_pct
    if stated_pct and design.needs_battery_inverter and stated_pct < (assumed_pct := basis.rules.inverter * 100) - 1e-6:
        message = fill("The battery inverter is {}% efficient, but the sizing assumes {}%.", stated_pct, assumed_pct)
        level: Level = "warning" if assumed_pct - stated_pct > 5 else "note"
        sheet.report("battery_inverter", "inverter-efficiency", level, f"{message} Lower the assumption to match.")
    if design.system == "off-grid" and design.goal.as_data():
        sheet.report(
            "loads", "goal-unused", "note", "An off-grid array is sized by its loads; the size wanted is not used."
        )
    if max(basis.loads.dc_wh) and generation.system_v > 12:
        message = f"The d.c. loads must be made for {generation.system_v} V, or have a d.c. converter."
        sheet.report("loads", "dc-load-voltage", "note", message)
