"""One module or inverter, from the CEC list or a PVsyst file. Neither source has a price."""

import math
from decimal import Decimal

from .cec import ListedModule
from .entries import faults
from .items import StoredItems
from .kinds import INVERTERS, MODULES, FieldValues, ItemKind

_POWER_FIELDS = {MODULES: "pmax_w", INVERTERS: "ac_w"}
_LARGEST_ESTIMATE = Decimal(10**11)
# Ratings that a module can do without. A fault in one drops those listed for it.
_DISPENSABLE = {
    "isc_coeff_pct": ("isc_coeff_pct",),
    "length_m": ("length_m", "width_m"),
    "width_m": ("length_m", "width_m"),
}


def stored_item(kind: ItemKind, values: FieldValues) -> FieldValues:
    """Returns the catalog's item of this make and model, or {} if there is none."""
    if not kind.is_identified(values):
        return {}
    make_and_model = {name: values[name] for name in kind.identity}
    items = StoredItems(kind, kind.stored()).like(make_and_model).items
    return items[0] if items else {}


def estimated_price(kind: ItemKind, values: FieldValues) -> FieldValues:
    """Returns a sample price, at the price per watt of the catalog's item nearest in power.

    With no such item to go by, the new one has no price and is inactive.
    """
    power_field = _POWER_FIELDS[kind]
    peers = kind.model.objects.filter(active=True, cost__gt=0, **{f"{power_field}__gt": 0})
    if "kind" in values:
        peers = peers.filter(kind=values["kind"])
    # Of two peers that are equally near, the one with a real price comes first.
    peers = peers.order_by("price_is_sample", "pk").values(power_field, "cost")

    def distance(peer: FieldValues) -> float:
        return abs(math.log(peer[power_field] / values[power_field]))

    nearest = min(peers, key=distance, default=None)
    if nearest is None:
        return {"cost": Decimal(0), "price_is_sample": True, "active": False}
    power_ratio = Decimal(values[power_field] / nearest[power_field])
    estimate = min(nearest["cost"] * power_ratio, _LARGEST_ESTIMATE)
    return {"cost": Decimal(max(round(estimate), 1)), "price_is_sample": True}


def usable_values(module: ListedModule) -> tuple[FieldValues, dict[str, str]]:
    """Returns a listed module's values and their faults, once the dispensable faulty ones go."""
    values = module.catalog_values()
    while True:
        found = faults(MODULES, values)
        faulty = found.keys() & _DISPENSABLE.keys() & values.keys()
        if not faulty:
            return values, found
        dropped = {name for each in faulty for name in _DISPENSABLE[each]}
        values = {name: value for name, value in values.items() if name not in dropped}
