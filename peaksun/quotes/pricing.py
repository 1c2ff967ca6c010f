"""From a design's quantities to its price."""

import math
from collections.abc import Iterator, Mapping, Sequence
from contextvars import Context
from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Decimal
from functools import cached_property
from typing import Self

from django.utils import translation
from django.utils.translation import gettext as _

from peaksun.accounts.models import Company
from peaksun.catalog.models import CostRule, WiringPart
from peaksun.designs.designer import Pricer
from peaksun.engine.design import SLOTS, Design, ExtraLine, LineEdit, Slot
from peaksun.engine.money.bill_of_materials import BillOfMaterials
from peaksun.engine.money.price import Line, Price
from peaksun.engine.phrases import plain
from peaksun.engine.quantities.units import METRES_PER_FOOT
from peaksun.engine.sizing.parts import name_of, role_of

CABLE_PER_STRING_M = 25
_ZERO, _HUNDRED = Decimal(0), Decimal(100)


@dataclass(frozen=True)
class Rates:
    """The company's side of a price. A draft always takes the current ones."""

    company: Company
    rules: Sequence[CostRule]

    @cached_property
    def parts(self) -> Mapping[str, WiringPart]:
        """Read only for a design that has some, which most do not."""
        return {part.name: part for part in WiringPart.objects.all()}

    @classmethod
    def current(cls) -> Self:
        return cls(Company.current(), list(CostRule.objects.filter(active=True)))


def current_pricer() -> Pricer:
    rates = Rates.current()
    return lambda design, bill: price_design(design, bill, rates).total


def cable_length_m(design: Design, bill: BillOfMaterials) -> float:
    stated_m = design.pricing.cable_length_m
    if design.cables:
        array_m = 0 if design.retrofit else design.cables.array_run_m
        return (
            array_m
            + design.cables.switchboard_run_m
            + design.cables.generator_run_m * design.has_generator
        )
    return (
        CABLE_PER_STRING_M * bill.strings * (not design.retrofit) if stated_m is None else stated_m
    )


def computed_lines(design: Design, bill: BillOfMaterials, rates: Rates) -> list[Line]:
    """The bill of materials at the company's rates and in its units, before the installer's edits."""
    lines, company = catalog_lines(design, bill, rates), rates.company
    return [
        _in_feet(line, company) if company.imperial_units and line.unit == "m" else line
        for line in lines
    ]


def _in_feet(line: Line, company: Company) -> Line:
    """With a key of its own, so that a price typed for a metre is never taken for a foot."""
    foot_m, kept = (
        Decimal(str(METRES_PER_FOOT)),
        line.model_dump(include={"section", "description", "is_sample"}),
    )
    unit_cost = None if line.unit_cost is None else line.unit_cost * foot_m
    feet = math.ceil(line.quantity / foot_m)
    return _line(
        company, key=f"{line.key}:ft", unit="ft", quantity=feet, unit_cost=unit_cost, **kept
    )


def catalog_lines(design: Design, bill: BillOfMaterials, rates: Rates) -> list[Line]:
    """In the units that the catalog's costs are for."""
    return [
        *_equipment_lines(design, bill, rates.company),
        *_part_lines(bill, rates),
        *_rule_lines(design, bill, rates),
    ]


def price_design(design: Design, bill: BillOfMaterials, rates: Rates) -> Price:
    company, money = rates.company, rates.company.money
    computed = computed_lines(design, bill, rates)
    edits = edits_by_line(design, computed)
    lines: list[Line] = []
    stale_edits: list[str] = []
    for line in computed:
        if edit := edits.pop(line.key, None):
            stale_edits += filter(None, [staleness(line, edit)])
            line = _edited(line, edit, company)
        if line.quantity:
            lines.append(line)
    stale_edits += [
        _("Your change to “{item}” is not applied: that line is gone.").format(item=edit.item)
        for edit in edits.values()
    ]
    lines += [
        _extra_line(index, extra, company) for index, extra in enumerate(design.pricing.extra_lines)
    ]

    subtotal = sum((line.amount for line in lines), _ZERO)
    discount_pct = design.pricing.discount_pct or _ZERO
    discount = money.round(subtotal * discount_pct / _HUNDRED)
    tax_base = _HUNDRED + company.tax_pct if company.prices_include_tax else _HUNDRED
    tax = money.round((subtotal - discount) * company.tax_pct / tax_base)
    total = subtotal - discount + (_ZERO if company.prices_include_tax else tax)
    return Price(
        currency_code=company.currency,
        number_locale=company.number_locale,
        lines=tuple(lines),
        subtotal=subtotal,
        discount_pct=discount_pct,
        discount=discount,
        tax_name=company.tax_name,
        tax_pct=company.tax_pct,
        includes_tax=company.prices_include_tax,
        tax=tax,
        total=total,
        deposit_pct=company.deposit_pct,
        deposit=money.round(total * company.deposit_pct / _HUNDRED),
        cost=sum((money.round(line.quantity * (line.unit_cost or _ZERO)) for line in lines), _ZERO),
        is_complete=bill.is_complete,
        stale_edits=tuple(stale_edits),
    )


def stored_name(design: Design, line: Line) -> str:
    """What an edit remembers of its line's product.

    It is in English, so that it holds for every reader.
    """
    slot = next((slot for slot in SLOTS if slot == line.key and getattr(design, slot)), None)
    if slot is None:
        return line.description
    # In a context of its own, away from any remembered translations.
    return Context().run(translation.override(None)(_equipment_name), design, slot)


def edits_by_line(design: Design, lines: Sequence[Line]) -> dict[str, LineEdit]:
    """An edit that is for its line's product names it as the line does, in the reader's language."""
    edits = {edit.line: edit for edit in design.pricing.edits}
    for line in lines:
        if (
            (edit := edits.get(line.key))
            and edit.item != line.description
            and edit.item == stored_name(design, line)
        ):
            edits[line.key] = edit.but(item=line.description)
    return edits


def staleness(line: Line, edit: LineEdit) -> str:
    """What to tell the installer when the design moved on under an edit; empty when it did not."""
    if edit.item != line.description and edit.unit_price is not None:
        words = _("Your price of {price} was for “{old}”, so “{new}” has its own.")
        return words.format(price=plain(edit.unit_price), old=edit.item, new=line.description)
    if edit.quantity is not None and edit.design_quantity != line.quantity:
        words = _(
            "“{item}” keeps your quantity of {typed}, but the design now gives {now}, not {before}."
        )
        return words.format(
            item=line.description,
            typed=plain(edit.quantity),
            now=plain(line.quantity),
            before=plain(edit.design_quantity),
        )
    return ""


def _edited(line: Line, edit: LineEdit, company: Company) -> Line:
    changes: dict[str, object] = {"discount_pct": edit.discount_pct or _ZERO}
    # Equipment is counted by the design alone: a quotation for fewer modules would be for another
    # system.
    if edit.quantity is not None and line.section != "equipment":
        changes["quantity"] = edit.quantity
    if edit.unit_price is not None and edit.item == line.description:
        changes |= {"unit_price": company.money.round(edit.unit_price), "is_sample": False}
    return _totalled(line.but(**changes), company)


def _totalled(line: Line, company: Company) -> Line:
    return line.but(
        amount=company.money.round(
            line.quantity * line.unit_price * (1 - line.discount_pct / _HUNDRED)
        )
    )


def _line(company: Company, *, unit_cost: Decimal | None, **fields: object) -> Line:
    tax_pct = company.tax_pct if company.prices_include_tax else _ZERO
    unit_price = (
        (unit_cost or _ZERO) * (1 + company.markup_pct / _HUNDRED) * (1 + tax_pct / _HUNDRED)
    )
    priced: dict[str, object] = {
        "unit_cost": unit_cost,
        "unit_price": company.money.round(unit_price),
        "amount": _ZERO,
    }
    priced["cost_is_sample"] = fields["is_sample"]
    return _totalled(Line.parse(fields | priced), company)


def _equipment_name(design: Design, slot: Slot) -> str:
    return f"{role_of(design, slot)}: {name_of(getattr(design, slot))}"


def _equipment_lines(design: Design, bill: BillOfMaterials, company: Company) -> Iterator[Line]:
    for slot in design.slots:
        if (quantity := bill.quantities.get(slot)) and slot not in design.existing_slots:
            item = getattr(design, slot)
            yield _line(
                company,
                key=slot,
                section="equipment",
                description=_equipment_name(design, slot),
                quantity=quantity,
                unit_cost=item.cost,
                is_sample=item.cost is None
                or item.price_is_sample
                or item.currency not in (None, company.currency),
            )


def _part_lines(bill: BillOfMaterials, rates: Rates) -> Iterator[Line]:
    for name, quantity in bill.parts.items():
        part = rates.parts.get(name)
        is_cable = part is not None and part.kind == WiringPart.Kind.CONDUCTOR
        yield _line(
            rates.company,
            key=part_key(name),
            section="materials",
            description=name,
            unit="m" * is_cable,
            quantity=quantity,
            unit_cost=part.cost if part else None,
            is_sample=part is None or part.price_is_sample,
        )


def part_key(name: str) -> str:
    return f"part:{name}"


def _rule_lines(design: Design, bill: BillOfMaterials, rates: Rates) -> Iterator[Line]:
    new = {
        slot: count for slot, count in bill.quantities.items() if slot not in design.existing_slots
    }
    bases: dict[str, float] = {
        CostRule.Basis.SYSTEM: 1,
        CostRule.Basis.MODULE: new.get("module", 0),
        CostRule.Basis.KWP: bill.array_wp / 1000 if "module" in new else 0,
        CostRule.Basis.METRE: cable_length_m(design, bill),
        CostRule.Basis.BATTERY_KWH: bill.battery_wh / 1000,
        CostRule.Basis.BATTERY_STRING: bill.battery_strings,
        CostRule.Basis.CONVERTER: sum(
            n for slot, n in new.items() if slot not in ("module", "battery")
        ),
    }
    applies: dict[str, bool] = {
        CostRule.Systems.ALL: True,
        CostRule.Systems.GRID: design.system != "off-grid",
        CostRule.Systems.BATTERY: design.has_battery,
        CostRule.Systems.OFF_GRID: design.system == "off-grid",
    }
    for rule in rates.rules:
        quantity = (Decimal(str(bases[rule.basis])) * rule.per_basis).quantize(
            Decimal("0.01"), ROUND_HALF_UP
        )
        if applies[rule.systems] and quantity and not (rule.stands_in_for_wiring and design.cables):
            yield _line(
                rates.company,
                key=rule_key(rule),
                section=rule.section,
                description=rule.name,
                unit=rule.unit,
                quantity=quantity,
                unit_cost=rule.cost,
                is_sample=rule.price_is_sample,
            )


def rule_key(rule: CostRule) -> str:
    """By name, so that it means the same in another installation."""
    return f"rate:{rule.name}"


def _extra_line(index: int, extra: ExtraLine, company: Company) -> Line:
    line = Line(
        key=f"extra:{index}",
        section=extra.section,
        description=extra.description,
        quantity=extra.quantity,
        unit_price=company.money.round(extra.unit_price),
        discount_pct=extra.discount_pct or _ZERO,
        amount=_ZERO,
        unit_cost=extra.unit_cost,
    )
    return _totalled(line, company)
