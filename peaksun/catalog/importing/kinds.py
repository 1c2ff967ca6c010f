"""The kinds of catalog item, and the columns that each has in a file."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from typing import Any

from django.utils import translation
from django.utils.text import capfirst

from peaksun.catalog.models import (
    Battery,
    Controller,
    CostRule,
    Generator,
    Inverter,
    Module,
    WiringPart,
)

_LAST = ("certifications", "warranty_years", "price_is_sample", "active", "notes")
_DASHES = dict.fromkeys(map(ord, "‐‑‒–—−"), "-")
_STOPS = re.compile(r"[.,](?!\d)")


def comparable_name(text: str) -> str:
    """A name without the differences of case, spacing and punctuation that retyping brings."""
    return "".join(
        _STOPS.sub("", unicodedata.normalize("NFKC", text)).translate(_DASHES).casefold().split()
    )


@dataclass(frozen=True)
class ItemKind:
    slug: str
    model: Any
    identity: tuple[str, ...] = ("make", "model")

    @property
    def title(self) -> str:
        return str(capfirst(self.model._meta.verbose_name_plural))

    @property
    def list_route(self) -> str:
        return f"admin:catalog_{self.model._meta.model_name}_changelist"

    @cached_property
    def fields(self) -> dict[str, Any]:
        """The model's fields by name, in the order of an exported file."""
        by_name = {
            field.name: field for field in self.model._meta.concrete_fields if not field.primary_key
        }
        first = (*self.identity, "sku", "cost")
        names = (*first, *(name for name in by_name if name not in first + _LAST), *_LAST)
        return {name: by_name[name] for name in names if name in by_name}

    @cached_property
    def headings(self) -> dict[str, str]:
        """In English whatever the user's language, so that a file can pass between installations."""
        with translation.override(None):
            return {name: str(capfirst(field.verbose_name)) for name, field in self.fields.items()}

    @cached_property
    def required(self) -> tuple[str, ...]:
        """What a new item cannot be without. Its price can follow later."""
        return tuple(
            name
            for name, f in self.fields.items()
            if not (f.blank or f.has_default() or name == "cost")
        )

    @cached_property
    def texts_and_amounts(self) -> set[str]:
        """The fields with limits of their own. The item's record of ratings sets the others'."""
        return {
            name
            for name, f in self.fields.items()
            if f.get_internal_type() in ("CharField", "DecimalField")
        }

    def label(self, values: Mapping[str, Any]) -> str:
        return " ".join(filter(None, (values.get(name) for name in self.identity)))

    def stored(self) -> list[dict[str, Any]]:
        return list(self.model.objects.order_by("pk").values("id", *self.fields))


MODULES = ItemKind("modules", Module)
INVERTERS = ItemKind("inverters", Inverter)
KINDS = {
    kind.slug: kind
    for kind in (
        MODULES,
        ItemKind("batteries", Battery),
        INVERTERS,
        ItemKind("controllers", Controller),
        ItemKind("generators", Generator),
        ItemKind("wiring-parts", WiringPart, ("name",)),
        ItemKind("cost-rules", CostRule, ("name",)),
    )
}
