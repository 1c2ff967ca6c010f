"""Which items in stock could fill a slot of a design, and how many of each it would take."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from peaksun.catalog.ratings import Battery, Controller, Equipment, Generator, Inverter, Module, Stock
from peaksun.language import gettext as _

from ..document import Design, Slot
from .arrangement import MAX_UNITS, fewest_units
from .basis import Basis
from .battery_inverter import InverterNeeds, assess_inverter, suitable_kinds
from .generation import Generation
from .phrases import SLOT_NAMES
from .shelf import Shelf
from .supply import AC_SLOTS, DEFAULT_SUPPLY_V, known_voltage, mismatch
from .working import Sheet, round_up

SLOT_TYPES: dict[Slot, Any] = {
    "module": Module,
    "battery": Battery,
    "controller": Controller,
    "pv_inverter": Inverter,
    "battery_inverter": Inverter,
    "generator": Generator,
}


def slot_name(design: Design, slot: Slot) -> str:
    if slot == "controller":
        return _("PWM controller") if design.battery_coupling == "dc-pwm" else _("MPPT controller")
    if slot == "pv_inverter":
        return _("hybrid inverter") if design.battery_coupling == "hybrid" else _("PV inverter")
    return SLOT_NAMES[slot]


def is_open(design: Design, slot: Slot) -> bool:
    item = getattr(design, slot)
    return item is None or not item.is_specified


def stocked(stock: Stock, slot: Slot) -> Shelf:
    """Everything of the slot's type."""
    named = {"module": "modules", "battery": "batteries", "controller": "controllers", "generator": "generators"}
    return Shelf.of(getattr(stock, named.get(slot, "inverters")))


def shelf_of_the_right_kind(design: Design, stock: Stock, slot: Slot) -> Shelf:
    shelf = stocked(stock, slot)
    if slot in AC_SLOTS:
        shelf = shelf.where(("ac_v", "frequency_hz", "phases"), lambda item: not mismatch(design, item, slot))
    kinds: set[str]
    match slot:
        case "controller":
            kinds = {"pwm" if design.battery_coupling == "dc-pwm" else "mppt"}
        case "pv_inverter":
            kinds = {"hybrid" if design.battery_coupling == "hybrid" else "pv"}
        case "battery_inverter":
            # A hybrid would do, but its PV side would be paid for and never used.
            kinds = {kind for kind in suitable_kinds(design) if kind != "hybrid"}
        case _:
            return shelf
    return shelf.where(("kind",), lambda item: item.kind in kinds)


def of_the_right_kind(design: Design, stock: Stock, slot: Slot) -> Sequence[Equipment]:
    return list(shelf_of_the_right_kind(design, stock, slot))


def candidate_shelf(design: Design, stock: Stock, slot: Slot) -> Shelf:
    """The design's own item; or, where it is open, the stock that meets what it asks for."""
    asked = getattr(design, slot) or SLOT_TYPES[slot]()
    if asked.is_specified:
        is_counted = slot in design.existing_slots and slot != "module"  # None is added to what is there.
        return Shelf.holding(asked.but(count=asked.count or 1) if is_counted else asked)
    shelf = replace(shelf_of_the_right_kind(design, stock, slot), wishes=asked)
    if slot in AC_SLOTS and not known_voltage(design):  # Each slot is picked apart, yet all must agree.
        shelf = shelf.where(("ac_v",), lambda item: item.ac_v in (None, DEFAULT_SUPPLY_V)) or shelf
    if slot == "battery" and asked.chemistry:
        return shelf.where(("chemistry",), lambda item: item.chemistry == asked.chemistry)
    if slot == "controller" and asked.current_limited:
        return shelf.where(("current_limited",), lambda item: item.current_limited) or shelf
    if slot == "pv_inverter":
        # The yield is never promised above what the design itself assumes.
        return replace(shelf, most_efficiency_pct=asked.efficiency_pct)
    return shelf


def candidates(design: Design, stock: Stock, slot: Slot) -> list[Any]:
    return list(candidate_shelf(design, stock, slot))


def fewest_pv_units(design: Design, basis: Basis, generation: Generation) -> int:
    """Of the design's controller or PV inverter, as far as their number can go."""
    modules = sum(generation.need.counts or (1,))
    fewest = fewest_units(design, generation.limits, modules, generation.system_v) or 1
    if design.battery_coupling != "hybrid" or design.pv_inverter is None:
        return min(fewest, MAX_UNITS)
    # The hybrids' own rating is no reason for more hybrids.
    needs = assess_inverter(Sheet(), design, basis, replace(generation, output_w=generation.array_wp))
    return min(max(fewest, needs.units_of(design.pv_inverter)), design.pv_inverter.max_parallel or 1)


def with_enough_units(design: Design, inverter: Inverter, needs: InverterNeeds) -> Inverter:
    if inverter.count:
        return inverter
    count = min(needs.units_of(inverter), inverter.max_parallel or 1)
    feeds_three_phases = design.system == "off-grid" and design.supply.phases == 3 and inverter.phases != 3
    return inverter.but(count=3 * round_up(count / 3) if feeds_three_phases else count)
