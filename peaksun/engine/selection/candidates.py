"""Which items in stock could fill a slot of a design, and how many of each it would take."""

from collections.abc import Sequence
from dataclasses import replace
from typing import Any

from peaksun.engine.design import Design, Slot
from peaksun.engine.equipment.ratings import (
    Battery,
    Controller,
    Equipment,
    Generator,
    Inverter,
    Module,
    Stock,
)
from peaksun.engine.equipment.supply import DEFAULT_SUPPLY_V
from peaksun.engine.sizing.basis import DesignBasis
from peaksun.engine.sizing.battery.inverter import InverterNeeds, assess_inverter
from peaksun.engine.sizing.battery.inverter_checks import suitable_kinds
from peaksun.engine.sizing.generation import Generation
from peaksun.engine.sizing.inverters.supply import AC_SLOTS, known_voltage, mismatch
from peaksun.engine.sizing.strings.arrangement import MAX_UNITS, fewest_units
from peaksun.engine.working import CalculationSheet, round_up

from .product_table import ProductTable

SLOT_TYPES: dict[Slot, Any] = {
    "module": Module,
    "battery": Battery,
    "controller": Controller,
    "pv_inverter": Inverter,
    "battery_inverter": Inverter,
    "generator": Generator,
}


def is_open(design: Design, slot: Slot) -> bool:
    item = getattr(design, slot)
    return item is None or not item.is_specified


def stocked(stock: Stock, slot: Slot) -> ProductTable:
    """Everything of the slot's type."""
    named = {
        "module": "modules",
        "battery": "batteries",
        "controller": "controllers",
        "generator": "generators",
    }
    return ProductTable.of(getattr(stock, named.get(slot, "inverters")))


def products_of_the_right_kind(design: Design, stock: Stock, slot: Slot) -> ProductTable:
    products = stocked(stock, slot)
    if slot in AC_SLOTS:
        products = products.where(
            ("ac_v", "frequency_hz", "phases"), lambda item: not mismatch(design, item, slot)
        )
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
            return products
    return products.where(("kind",), lambda item: item.kind in kinds)


def of_the_right_kind(design: Design, stock: Stock, slot: Slot) -> Sequence[Equipment]:
    return list(products_of_the_right_kind(design, stock, slot))


def candidate_products(design: Design, stock: Stock, slot: Slot) -> ProductTable:
    """The design's own item; or, where it is open, the stock that meets what it asks for."""
    asked = getattr(design, slot) or SLOT_TYPES[slot]()
    if asked.is_specified:
        is_counted = (
            slot in design.existing_slots and slot != "module"
        )  # None is added to what is there.
        return ProductTable.holding(asked.but(count=asked.count or 1) if is_counted else asked)
    products = replace(products_of_the_right_kind(design, stock, slot), wishes=asked)
    if slot in AC_SLOTS and not known_voltage(
        design
    ):  # Each slot is picked apart, yet all must agree.
        products = (
            products.where(("ac_v",), lambda item: item.ac_v in (None, DEFAULT_SUPPLY_V))
            or products
        )
    if slot == "battery" and asked.chemistry:
        return products.where(("chemistry",), lambda item: item.chemistry == asked.chemistry)
    if slot == "controller" and asked.current_limited:
        return products.where(("current_limited",), lambda item: item.current_limited) or products
    if slot == "pv_inverter":
        # The yield is never promised above what the design itself assumes.
        return replace(products, most_efficiency_pct=asked.efficiency_pct)
    return products


def candidates(design: Design, stock: Stock, slot: Slot) -> list[Any]:
    return list(candidate_products(design, stock, slot))


def fewest_pv_units(design: Design, basis: DesignBasis, generation: Generation) -> int:
    """Of the design's controller or PV inverter, as far as their number can go."""
    modules = sum(generation.need.counts or (1,))
    fewest = fewest_units(design, generation.limits, modules, generation.system_v) or 1
    if design.battery_coupling != "hybrid" or design.pv_inverter is None:
        return min(fewest, MAX_UNITS)
    # The hybrids' own rating is no reason for more hybrids.
    needs = assess_inverter(
        CalculationSheet(), design, basis, replace(generation, output_w=generation.array_wp)
    )
    return min(
        max(fewest, needs.units_of(design.pv_inverter)), design.pv_inverter.max_parallel or 1
    )


def with_enough_units(design: Design, inverter: Inverter, needs: InverterNeeds) -> Inverter:
    if inverter.count:
        return inverter
    count = min(needs.units_of(inverter), inverter.max_parallel or 1)
    feeds_three_phases = (
        design.system == "off-grid" and design.supply.phases == 3 and inverter.phases != 3
    )
    return inverter.but(count=3 * round_up(count / 3) if feeds_three_phases else count)
