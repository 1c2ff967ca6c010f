"""Which systems a quotation offers: the design itself, and then its options."""

from dataclasses import dataclass
from typing import Any

from django.utils.translation import gettext as _

from peaksun.designs.designer import Designer
from peaksun.designs.options import is_same_system
from peaksun.engine.design import Design, Option
from peaksun.engine.design.design import MAX_OPTIONS
from peaksun.engine.money.bill_of_materials import BillOfMaterials
from peaksun.engine.selection.copies import catalog_version, chosen_slots, with_copy, with_costs
from peaksun.engine.sizing import Sizing


@dataclass(frozen=True)
class OfferedSystem:
    title: str
    sizing: Sizing
    index: int | None = None
    """Its place in `design.options`. None for the design itself."""


@dataclass(frozen=True)
class OfferedSystems:
    entries: list[OfferedSystem]
    left_out: dict[int, str]
    """Why, by place in `design.options`."""


def offered_systems(sizing: Sizing, designer: Designer) -> OfferedSystems:
    design, own_title = sizing.design, ""
    others: list[OfferedSystem] = []
    left_out: dict[int, str] = {}
    for index, option in enumerate(design.options):
        sized = _sized(design, option, designer)
        if sized is None:
            reason = _(
                "The option “{title}” is left out: it no longer fits the design. Search again."
            )
            left_out[index] = reason.format(title=option.title)
        elif is_same_system(sized, sizing):
            own_title = own_title or option.title
        elif any(is_same_system(sized, other.sizing) for other in others):
            left_out[index] = _("The option “{title}” is left out: it repeats another.").format(
                title=option.title
            )
        elif len(others) == MAX_OPTIONS - 1:
            reason = _(
                "The option “{title}” is left out: a quotation shows three, and the design itself "
                "is one."
            )
            left_out[index] = reason.format(title=option.title)
        else:
            others.append(OfferedSystem(option.title, sized, index))
    usual_title = _("As designed") if design.sized_by else _("Guideline design")
    return OfferedSystems(
        [OfferedSystem((own_title or usual_title) if others else "", sizing), *others], left_out
    )


def _sized(design: Design, option: Option, designer: Designer) -> Sizing | None:
    if (other := design.with_option(option)) is None:
        return None
    for slot in design.existing_slots:
        is_recounted = (
            slot == "module" and design.has_fixed_counts and other.arrays != design.arrays
        )
        if is_recounted or not _is_same_item(getattr(other, slot), getattr(design, slot)):
            return None
    sizing = designer.evaluate(_at_current_costs(other, design, designer)).sizing
    return sizing if sizing and BillOfMaterials.of(sizing).is_complete else None


def _at_current_costs(other: Design, design: Design, designer: Designer) -> Design:
    """An item costs the same in every option: as in the design itself, or else as in the catalog
    today.
    """
    for slot in chosen_slots(other):
        held = getattr(other, slot)
        priced = getattr(design, slot)
        if not _is_same_item(held, priced):
            priced = catalog_version(other, designer.stock, slot)
        if priced:
            other = with_copy(
                other,
                slot,
                held.but(**priced.model_dump(include={"cost", "currency", "price_is_sample"})),
            )
    return with_costs(other, designer.stock)


def _is_same_item(one: Any, other: Any) -> bool:
    if other is None or (one.make, one.model) != (other.make, other.model):
        return False
    return bool(one.name or one.with_choices_of(other).is_rated_as(other))
