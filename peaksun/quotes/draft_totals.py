"""Each draft's price, kept on its project until the design or the rates change, so that lists can
add them up.
"""

import hashlib
from collections.abc import Sequence
from functools import cache
from importlib import metadata

from django.db import transaction

from peaksun.catalog.models import WiringPart
from peaksun.designs.models import Project
from peaksun.designs.rates import Rates
from peaksun.engine.money.pricing import price_design

_COMPANY_RATES = ("currency", "markup_pct", "tax_pct", "prices_include_tax", "imperial_units")


@cache
def _release() -> str:
    """Another release may price otherwise."""
    return metadata.version("peaksun")


def rates_key(rates: Rates) -> str:
    """A digest of everything outside a design that its total depends on."""
    company = [getattr(rates.company, name) for name in _COMPANY_RATES]
    rules = [
        [getattr(rule, field.attname) for field in rule._meta.concrete_fields]
        for rule in rates.rules
    ]
    parts = list(
        WiringPart.objects.order_by("pk").values_list("name", "kind", "cost", "price_is_sample")
    )
    return hashlib.sha256(repr((_release(), company, rules, parts)).encode()).hexdigest()[:32]


def reprice(project_ids: Sequence[int], rates: Rates, key: str) -> None:
    projects = list(Project.objects.filter(pk__in=project_ids).select_related("customer"))
    for project in projects:
        bill = project.bill
        price = price_design(project.design, bill, rates) if bill and bill.is_complete else None
        project.priced_with, project.draft_total_text = key, f"{price.total:f}" if price else ""
        project.draft_has_samples = bool(price and price.has_samples)
    with transaction.atomic():
        # A project that was saved meanwhile has another price.
        locked = Project.objects.filter(pk__in=project_ids).order_by("pk").select_for_update()
        revisions = dict(locked.values_list("pk", "revision"))
        unchanged = [
            project for project in projects if revisions.get(project.pk) == project.revision
        ]
        Project.objects.bulk_update(
            unchanged, ["priced_with", "draft_total_text", "draft_has_samples"]
        )
