"""The copies of catalog items that a design holds."""

from decimal import Decimal
from typing import Any

import numpy as np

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

from . import reopen
from .candidates import candidate_products, is_open, products_of_the_right_kind


def chosen_slots(design: Design) -> list[Slot]:
    return [slot for slot in design.slots if not is_open(design, slot)]


def with_copy(design: Design, slot: Slot, item: Any) -> Design:
    """The design with another copy in this slot, and its own counts and choices as they were."""
    asked = getattr(design.automatic, slot)
    if asked and asked.is_specified:
        design = design.but(automatic=design.automatic.but(**{slot: item.with_choices_of(asked)}))
    return design.but(**{slot: item.with_choices_of(getattr(design, slot))})


def catalog_version(design: Design, stock: Stock, slot: Slot) -> Any:
    """The slot's item as the catalog has it now; None when it is not there, or not active."""
    held, asked = getattr(design, slot), reopen(design)
    products = (
        candidate_products(asked, stock, slot)
        if is_open(asked, slot)
        else products_of_the_right_kind(design, stock, slot)
    )
    item = products.named(held.make, held.model)
    return item and item.with_choices_of(held)


def with_costs(design: Design, stock: Stock) -> Design:
    """Give a cost to equipment from a file that states none: the catalog's, or an estimate flagged
    as a sample.
    """
    for slot in chosen_slots(design):
        item = getattr(design, slot)
        if (
            item.cost is None
            and slot not in design.existing_slots
            and (price := _price_for(item, design, stock, slot))
        ):
            design = with_copy(design, slot, item.but(**price))
    return design


def _price_for(item: Any, design: Design, stock: Stock, slot: Slot) -> dict[str, Any] | None:
    if (listed := catalog_version(design, stock, slot)) is not None:
        return dict(listed.model_dump(include={"cost", "currency", "price_is_sample"}))
    peers = products_of_the_right_kind(design, stock, slot)
    if slot == "battery":
        peers = peers.where(("chemistry",), lambda peer: peer.is_lithium == item.is_lithium)
    if not peers:
        return None
    nearest = peers.item(int(np.abs(np.log(peers.column(_size) / _size(item))).argmin()))
    estimate = min(round(float(nearest.cost) * _size(item) / _size(nearest)), 10**11)
    return {"cost": Decimal(estimate), "currency": nearest.currency, "price_is_sample": True}


def _size(item: Equipment) -> float:
    match item:
        case Module():
            return item.pmax_w or 1
        case Battery():
            return (item.voltage_v or 1) * (item.rated_ah or 1)
        case Controller():
            return item.rated_a or 1
        case Generator():
            return item.rated_w or 1
        case Inverter():
            return item.rated_va or 1
    raise TypeError(item)
