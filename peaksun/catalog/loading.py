"""Putting the starter catalog into the database."""

import json
from importlib import resources
from typing import Any

from django.db import transaction

from peaksun.accounts.models import LoadedFixture
from peaksun.engine.wiring.parts import bundled_rows

from .models import Battery, Controller, CostRule, Generator, Inverter, Module, WiringPart

_FIXTURES: tuple[tuple[str, Any, tuple[str, ...]], ...] = (
    ("modules", Module, ("make", "model")),
    ("batteries", Battery, ("make", "model")),
    ("controllers", Controller, ("make", "model")),
    ("inverters", Inverter, ("make", "model")),
    ("generators", Generator, ("make", "model")),
    ("wiring-parts", WiringPart, ("name",)),
    ("cost-rules", CostRule, ("name",)),
)


def _starter_rows(name: str) -> Any:
    path = resources.files(__package__) / "fixtures" / f"{name}.json"
    return json.loads(path.read_text(encoding="utf-8"))


@transaction.atomic
def load_starter_catalog() -> int:
    """Add the items that this installation has never had, and return how many."""
    added = 0
    for name, model, identity in _FIXTURES:
        rows = bundled_rows() if model is WiringPart else _starter_rows(name)
        by_key = {" ".join(row[field] for field in identity): row for row in rows}
        for row in LoadedFixture.claim_new(name, by_key).values():
            lookup = {field: row[field] for field in identity}
            added += model.objects.get_or_create(
                **lookup, defaults=row | {"price_is_sample": True}
            )[1]
    return added
