"""The active catalog, as the ratings that sizing works with."""

from .models import Battery, Controller, Inverter, Module
from .ratings import Stock


def active_stock() -> Stock:
    return Stock(
        modules=tuple(item.ratings() for item in Module.objects.filter(active=True)),
        batteries=tuple(item.ratings() for item in Battery.objects.filter(active=True)),
        controllers=tuple(item.ratings() for item in Controller.objects.filter(active=True)),
        inverters=tuple(item.ratings() for item in Inverter.objects.filter(active=True)),
    )
