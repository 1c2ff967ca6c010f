"""Setting or confirming, in one go, every cost that a project's price rests on."""

from collections.abc import Mapping
from decimal import Decimal
from functools import partial
from typing import Any

from django.db import transaction

from peaksun.accounts.history import Action, record
from peaksun.accounts.models import Company, User
from peaksun.catalog.models import (
    Battery,
    Controller,
    CostRule,
    Generator,
    Inverter,
    Module,
    WiringPart,
)
from peaksun.catalog.price_history import confirm_costs
from peaksun.designs.designer import Designer
from peaksun.designs.models import Project
from peaksun.designs.projects import save_design
from peaksun.designs.rates import installation_rate
from peaksun.engine.money.lines import part_key, rule_key
from peaksun.engine.selection.copies import chosen_slots, with_copy

_CATALOG: dict[str, Any] = {
    "module": Module,
    "battery": Battery,
    "controller": Controller,
    "pv_inverter": Inverter,
    "battery_inverter": Inverter,
    "generator": Generator,
}


def catalog_row(slot: str, item: Any) -> Any:
    """A query for the catalog's row of this item, which finds nothing for equipment from a file."""
    return _CATALOG[slot].objects.filter(make=item.make or "", model=item.model or "")


@transaction.atomic
def set_costs(
    *, project: Project, costs: Mapping[str, Decimal], seen_revision: int, by: User | None = None
) -> None:
    """`costs` is by line key.

    The catalog and this project take them; the equipment stays as picked.
    """
    design, currency = project.design, Company.current().currency
    confirm = partial(confirm_costs, by=by, project_id=project.pk)
    for slot in chosen_slots(design):
        if slot in costs:
            item = getattr(design, slot)
            if (
                not confirm(items=catalog_row(slot, item), cost=costs[slot])
                and item.cost != costs[slot]
            ):
                # Equipment from a file has its cost in the project alone.
                action, after = Action.PROJECT_PRICE_CHANGED, costs[slot]
                record(
                    user=by,
                    action=action,
                    subject=slot,
                    before=item.cost,
                    after=after,
                    project_id=project.pk,
                )
            design = with_copy(
                design, slot, item.but(cost=costs[slot], currency=currency, price_is_sample=False)
            )
    for rule in CostRule.objects.all():
        key = rule_key(installation_rate(rule))
        if key in costs:
            confirm(items=CostRule.objects.filter(pk=rule.pk), cost=costs[key])
    for name in WiringPart.objects.values_list("name", flat=True):
        if part_key(name) in costs:
            confirm(items=WiringPart.objects.filter(name=name), cost=costs[part_key(name)])
    save_design(
        project=project, evaluation=Designer().evaluate(design), seen_revision=seen_revision
    )
