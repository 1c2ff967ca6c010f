"""The active catalog, as the ratings that sizing works with.

A process keeps what it has read for as long as the catalog's edition stays the same.
"""

from dataclasses import dataclass
from typing import Any

from peaksun.accounts.models import Company
from peaksun.engine.equipment.fitting import FittingRate
from peaksun.engine.equipment.ratings import Stock
from peaksun.engine.wiring.parts import WiringPart as WiringPartRecord

from .edition import Edition
from .models import (
    PRICED_MODELS,
    Battery,
    Controller,
    CostRule,
    Generator,
    Inverter,
    Module,
    WiringPart,
)

_STOCKED = (Module, Battery, Controller, Inverter, Generator)


@dataclass(frozen=True)
class _Reading:
    version: object
    stock: Stock
    parts: tuple[WiringPartRecord, ...]
    records: dict[tuple[Any, ...], Any]
    """By the row that each was made from, so that an edit of one item does not have them all
    validated again.
    """


_last = _Reading(None, Stock(), (), {})


def active_stock() -> Stock:
    return _current().stock


def active_parts() -> tuple[WiringPartRecord, ...]:
    return _current().parts


def flag_every_price() -> None:
    for model in PRICED_MODELS:
        model.objects.update(price_is_sample=True)


def _current() -> _Reading:
    global _last
    # The edition first: an edit made while the rows are read then only causes one more reading.
    edition, reading = Edition.current(), _last
    currency = Company.objects.values_list("currency", flat=True).first() or Company().currency
    if edition is None or reading.version != (edition, currency):
        reading = _last = _read((edition, currency), currency, reading)
    return reading


def _read(version: object, currency: str, earlier: _Reading) -> _Reading:
    records = {}

    def active(model: Any, before: tuple[Any, ...]) -> tuple[Any, ...]:
        names, items = [field.attname for field in model._meta.concrete_fields], []
        for row in model.objects.filter(active=True).values_list(*names):
            key = model, currency, row
            records[key] = earlier.records.get(key) or model(*row).ratings().but(currency=currency)
            items.append(records[key])
        # The same tuple keeps the columns that the selection has made of it.
        return before if list(map(id, before)) == list(map(id, items)) else tuple(items)

    was = earlier.stock
    products_by_slot = map(
        active,
        _STOCKED,
        (was.modules, was.batteries, was.controllers, was.inverters, was.generators),
    )
    rules = CostRule.objects.filter(active=True)
    fitting = tuple(
        FittingRate(rule.basis, float(rule.cost * rule.per_basis), rule.systems) for rule in rules
    )
    parts = tuple(part.as_record() for part in WiringPart.objects.filter(active=True))
    modules, batteries, controllers, inverters, generators = products_by_slot
    return _Reading(
        version,
        Stock(modules, batteries, controllers, inverters, generators, fitting),
        parts,
        records,
    )
