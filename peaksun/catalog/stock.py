"""The active catalog, as the ratings that sizing works with."""

from typing import Any

from peaksun.accounts.models import Company

from .models import PRICED_MODELS, Battery, Controller, Generator, Inverter, Module, WiringPart
from .ratings import Stock
from .wiring_parts import WiringPart as WiringPartRecord


def active_stock() -> Stock:
    currency = Company.objects.values_list("currency", flat=True).first() or Company().currency

    def active(model: Any) -> tuple[Any, ...]:
        return tuple(item.ratings().but(currency=currency) for item in model.objects.filter(active=True))

    return Stock(active(Module), active(Battery), active(Controller), active(Inverter), active(Generator))


def active_parts() -> tuple[WiringPartRecord, ...]:
    return tuple(part.as_record() for part in WiringPart.objects.filter(active=True))


def flag_every_price() -> None:
    for model in PRICED_MODELS:
        model.objects.update(price_is_sample=True)
