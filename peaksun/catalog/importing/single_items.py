"""One module or inverter, from the CEC list or a PVsyst file. Neither has a price."""

import math
from decimal import Decimal

from .cec import ListedModule
from .entries import FieldValues, faults
from .items import StoredItems
from .kinds import INVERTERS, MODULES, ItemKind

_SIZES = {MODULES: "pmax_w", INVERTERS: "ac_w"}
_DISPENSABLE = {
    "isc_coeff_pct": ("isc_coeff_pct",),
    "length_m": ("length_m", "width_m"),
    "width_m": ("length_m", "width_m"),
}


def stored_item(kind: ItemKind, values: FieldValues) -> FieldValues:
    """The catalog's item of this make and model, or nothing."""
    if not all(values.get(name) for name in kind.identity):
        return {}
    found, _by_sku = StoredItems(kind, kind.stored()).like(
        {name: values[name] for name in kind.identity}
    )
    return found[0] if found else {}


def estimated_price(kind: ItemKind, values: FieldValues) -> FieldValues:
    """The price for each watt of the item nearest in size, flagged as a sample.

    With none to go by, it is inactive.
    """
    size = _SIZES[kind]
    peers = kind.model.objects.filter(active=True, cost__gt=0, **{f"{size}__gt": 0})
    if "kind" in values:
        peers = peers.filter(kind=values["kind"])
    sized = peers.order_by("price_is_sample", "pk").values_list(size, "cost")
    nearest = min(sized, key=lambda peer: abs(math.log(peer[0] / values[size])), default=None)
    if nearest is None:
        return {"cost": Decimal(0), "price_is_sample": True, "active": False}
    estimate = min(nearest[1] * Decimal(values[size] / nearest[0]), Decimal(10**11))
    return {"cost": Decimal(max(round(estimate), 1)), "price_is_sample": True}


def usable_values(module: ListedModule) -> tuple[FieldValues, dict[str, str]]:
    """Its values without those that are impossible and not needed, and the faults that remain."""
    values = module.catalog_values()
    while (found := faults(MODULES, values)) and (
        dropped := found.keys() & _DISPENSABLE.keys() & values.keys()
    ):
        values = {
            name: value
            for name, value in values.items()
            if not any(name in _DISPENSABLE[d] for d in dropped)
        }
    return values, found
