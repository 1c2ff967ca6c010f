"""The lines of a price as the design gives them: equipment, wiring parts and installation."""

import math
from collections.abc import Iterator
from decimal import ROUND_HALF_UP, Decimal

from peaksun.engine.design import Design, Section, Slot
from peaksun.engine.equipment.fitting import RateBasis, is_in_scope
from peaksun.engine.quantities.units import METRES_PER_FOOT
from peaksun.engine.sizing.parts import name_of, role_of

from .bill_of_materials import CONVERTER_SLOTS, BillOfMaterials
from .price import Line, line_amount
from .rates import InstallationRate, PricingRates, SalesTerms

CABLE_PER_STRING_M = 25
"""Peaksun's own allowance, for a design that gives no length of cable."""
_QUANTITY_STEP = Decimal("0.01")


def computed_lines(design: Design, bill: BillOfMaterials, rates: PricingRates) -> list[Line]:
    """The priced lines in the seller's units of length, before the installer's edits."""
    terms = rates.terms
    lines = catalog_lines(design, bill, rates)
    if not terms.imperial_units:
        return lines
    return [_in_feet(line, terms) if line.unit == "m" else line for line in lines]


def catalog_lines(design: Design, bill: BillOfMaterials, rates: PricingRates) -> list[Line]:
    """The priced lines in the units that the costs are given for, so with cable in metres."""
    terms = rates.terms
    return [
        *_equipment_lines(design, bill, terms),
        *_part_lines(bill, rates, terms),
        *_installation_lines(design, bill, rates, terms),
    ]


def cable_length_m(design: Design, bill: BillOfMaterials) -> float:
    """The length that a rate for each metre is charged on.

    It is the sum of the design's cable runs, or else the length that the installer states, or else
    the allowance for each string. A retrofit's array is wired already, and counts for nothing.
    """
    if design.cables:
        array_m = 0 if design.retrofit else design.cables.array_run_m
        generator_m = design.cables.generator_run_m if design.has_generator else 0
        return array_m + design.cables.switchboard_run_m + generator_m
    if design.pricing.cable_length_m is not None:
        return design.pricing.cable_length_m
    return 0 if design.retrofit else CABLE_PER_STRING_M * bill.strings


def equipment_description(design: Design, slot: Slot) -> str:
    """The role and the product, such as "Solar module: Generic 400"."""
    return f"{role_of(design, slot)}: {name_of(getattr(design, slot))}"


def part_key(name: str) -> str:
    """The key of a wiring part's line."""
    return f"part:{name}"


def rule_key(rule: InstallationRate) -> str:
    """The key of a rate's line. It is by name, so it means the same in another installation."""
    return f"rate:{rule.name}"


def _new_equipment(design: Design, bill: BillOfMaterials) -> dict[Slot, int]:
    existing = design.existing_slots
    return {slot: count for slot, count in bill.quantities.items() if slot not in existing}


def _equipment_lines(design: Design, bill: BillOfMaterials, terms: SalesTerms) -> Iterator[Line]:
    counts = _new_equipment(design, bill)
    for slot in design.slots:
        if not counts.get(slot):
            continue
        item = getattr(design, slot)
        is_foreign = item.currency not in (None, terms.currency_code)
        yield _priced_line(
            terms,
            key=slot,
            section="equipment",
            description=equipment_description(design, slot),
            quantity=Decimal(counts[slot]),
            unit_cost=item.cost,
            is_sample=item.cost is None or item.price_is_sample or is_foreign,
        )


def _part_lines(bill: BillOfMaterials, rates: PricingRates, terms: SalesTerms) -> Iterator[Line]:
    for name, quantity in bill.parts.items():
        part = rates.part_costs.get(name)
        yield _priced_line(
            terms,
            key=part_key(name),
            section="materials",
            description=name,
            unit="m" if part and part.is_cable else "",
            quantity=Decimal(quantity),
            unit_cost=part.cost if part else None,
            is_sample=part is None or part.price_is_sample,
        )


def _installation_lines(
    design: Design, bill: BillOfMaterials, rates: PricingRates, terms: SalesTerms
) -> Iterator[Line]:
    counts = _basis_counts(design, bill)
    for rate in rates.installation_rates:
        if not _is_charged(rate, design):
            continue
        exact_quantity = Decimal(str(counts[rate.basis])) * rate.per_basis
        quantity = exact_quantity.quantize(_QUANTITY_STEP, ROUND_HALF_UP)
        if quantity:
            yield _priced_line(
                terms,
                key=rule_key(rate),
                section=rate.section,
                description=rate.name,
                unit=rate.unit,
                quantity=quantity,
                unit_cost=rate.cost,
                is_sample=rate.price_is_sample,
            )


def _is_charged(rate: InstallationRate, design: Design) -> bool:
    if rate.stands_in_for_wiring and design.cables:
        return False
    return is_in_scope(design.system, rate.systems)


def _basis_counts(design: Design, bill: BillOfMaterials) -> dict[RateBasis, float]:
    """How many of each basis there are to install."""
    new = _new_equipment(design, bill)
    return {
        RateBasis.SYSTEM: 1,
        RateBasis.MODULE: new.get("module", 0),
        RateBasis.KWP: bill.array_wp / 1000 if "module" in new else 0,
        RateBasis.METRE: cable_length_m(design, bill),
        RateBasis.BATTERY_KWH: bill.battery_wh / 1000,
        RateBasis.BATTERY_STRING: bill.battery_strings,
        # A generator is fitted at the same rate as an inverter.
        RateBasis.CONVERTER: sum(new.get(slot, 0) for slot in (*CONVERTER_SLOTS, "generator")),
    }


def _in_feet(line: Line, terms: SalesTerms) -> Line:
    """The same line in whole feet.

    It has a key of its own, so that a price typed for a metre is never taken for a foot.
    """
    foot_m = Decimal(str(METRES_PER_FOOT))
    return _priced_line(
        terms,
        key=f"{line.key}:ft",
        section=line.section,
        description=line.description,
        unit="ft",
        quantity=Decimal(math.ceil(line.quantity / foot_m)),
        unit_cost=None if line.unit_cost is None else line.unit_cost * foot_m,
        is_sample=line.is_sample,
    )


def _priced_line(
    terms: SalesTerms,
    *,
    key: str,
    section: Section,
    description: str,
    unit: str = "",
    quantity: Decimal,
    unit_cost: Decimal | None,
    is_sample: bool,
) -> Line:
    unit_price = _unit_price(unit_cost or Decimal(0), terms)
    return Line(
        key=key,
        section=section,
        description=description,
        unit=unit,
        quantity=quantity,
        unit_price=unit_price,
        amount=line_amount(quantity, unit_price, Decimal(0), terms.currency),
        unit_cost=unit_cost,
        is_sample=is_sample,
        cost_is_sample=is_sample,
    )


def _unit_price(unit_cost: Decimal, terms: SalesTerms) -> Decimal:
    """Cost × (1 + markup), and × (1 + tax rate) where prices include tax, rounded once."""
    unit_price = unit_cost * (1 + terms.markup_pct / 100)
    if terms.prices_include_tax:
        unit_price *= 1 + terms.tax_pct / 100
    return terms.currency.round(unit_price)
