"""Recording changes that an admin makes to costs by hand."""

from decimal import Decimal
from typing import Any

from django.db import transaction
from django.db.models import QuerySet

from peaksun.accounts.history import Action, Change, record, record_many
from peaksun.accounts.models import User
from peaksun.engine.phrases import plain

from .models import CostRule


@transaction.atomic
def confirm_costs(
    *,
    items: QuerySet[Any],
    by: User | None,
    cost: Decimal | None = None,
    project_id: int | None = None,
) -> int:
    """Make these items' costs the company's own: `cost`, or else what they are.

    Returns how many items there are.
    """
    changed, confirmed = [], []
    for item in items.select_for_update():
        if cost is not None and cost != item.cost:
            changed.append(Change(str(item), item.cost, f"{cost:.2f}"))
        elif item.price_is_sample:
            confirmed.append(Change(str(item), None, item.cost))
    record_many(user=by, action=Action.PRICE_CHANGED, changes=changed, project_id=project_id)
    record_many(user=by, action=Action.PRICE_CONFIRMED, changes=confirmed, project_id=project_id)
    return items.update(price_is_sample=False, **({} if cost is None else {"cost": cost}))


def record_edit(*, old: Any, new: Any, by: User) -> None:
    """`old` is None for a new item."""
    name, cost = str(new), f"{new.cost:.2f}"
    if old is None:
        record(user=by, action=Action.ITEM_ADDED, subject=name, after=cost)
        return
    if old.cost != new.cost:
        record(user=by, action=Action.PRICE_CHANGED, subject=name, before=old.cost, after=cost)
    elif old.price_is_sample and not new.price_is_sample:
        record(user=by, action=Action.PRICE_CONFIRMED, subject=name, after=cost)
    if isinstance(new, CostRule) and (old.per_basis, old.basis) != (new.per_basis, new.basis):
        before, after = (
            f"{plain(rule.per_basis)} for {rule.get_basis_display()}" for rule in (old, new)
        )
        record(user=by, action=Action.PRICE_CHANGED, subject=name, before=before, after=after)
