"""What an import would change, and the one write that makes it so."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass, field
from decimal import Decimal
from typing import Any

from django.db import transaction
from django.utils.crypto import salted_hmac

from peaksun.accounts.history import Action, Change, record_many
from peaksun.accounts.models import Company, User

from .currencies import Exchange
from .kinds import ItemKind, comparable_name

_SURPRISING_RATIO = Decimal("1.5")
_MOST_ADDITIONS_NAMED = 500  # More would bury the rest of the history.


class CatalogChangedError(Exception):
    """Someone changed the catalog, or the company's currency, after the plan was made."""


@dataclass(frozen=True, slots=True)
class Edit:
    kind: ItemKind
    row: int
    before: dict[str, Any]
    """The stored item with its id, or nothing for a new one."""
    changes: dict[str, Any]

    @property
    def after(self) -> dict[str, Any]:
        return self.before | self.changes

    @property
    def label(self) -> str:
        return self.kind.label(self.after)

    @property
    def price_change_pct(self) -> Decimal | None:
        old, new = self.before.get("cost"), self.changes.get("cost")
        return None if not old or new is None else 100 * (new - old) / old

    @property
    def is_surprising(self) -> bool:
        """Such a jump in the company's own price is more often a wrong column, pack size or
        currency.
        """
        if self.price_change_pct is None or self.before["price_is_sample"]:
            return False
        low, high = sorted((self.before["cost"], self.changes["cost"]))
        return bool(high > low * _SURPRISING_RATIO)


@dataclass
class Plan:
    exchange: Exchange
    edits: list[Edit] = field(default_factory=list)
    unchanged: int = 0
    unmatched: list[tuple[int, str]] = field(default_factory=list)
    """The number and name of each row of a price list that the catalog does not have."""
    notes: list[str] = field(default_factory=list)

    @property
    def added(self) -> list[Edit]:
        return [edit for edit in self.edits if not edit.before]

    @property
    def updated(self) -> list[Edit]:
        return [edit for edit in self.edits if edit.before]

    @property
    def fingerprint(self) -> str:
        """Signed, and only shown for a sound plan.

        So a plan with the fingerprint that comes back is sound too.
        """
        edits = [(edit.kind.slug, edit.before, edit.changes) for edit in self.edits]
        return salted_hmac(
            __name__, ascii((self.exchange.own, edits)), algorithm="sha256"
        ).hexdigest()


@transaction.atomic
def save_edits(*, edits: Sequence[Edit], currency: str, user: User | None, source: str) -> None:
    """All or nothing. Raises CatalogChangedError."""
    # The company's row is the lock that keeps two imports apart on PostgreSQL.
    if (
        Company.objects.select_for_update().values_list("currency", flat=True).first() or currency
    ) != currency:
        raise CatalogChangedError
    by_kind = defaultdict(list)
    for edit in edits:
        by_kind[edit.kind].append(edit)
    for kind, own in by_kind.items():
        _require_as_planned(kind, own)
        kind.model.objects.bulk_create(
            (kind.model(**edit.changes) for edit in own if not edit.before), batch_size=500
        )
        if updated := [edit for edit in own if edit.before]:
            # An upsert by id is many times faster than bulk_update.
            kind.model.objects.bulk_create(
                (kind.model(**edit.after) for edit in updated),
                batch_size=500,
                update_conflicts=True,
                unique_fields=["id"],
                update_fields={name for edit in updated for name in edit.changes},
            )
    _record(edits, user, source)


def _require_as_planned(kind: ItemKind, edits: Sequence[Edit]) -> None:
    stored = {
        item["id"]: item
        for item in kind.model.objects.select_for_update().values("id", *kind.fields)
    }
    labels = {comparable_name(kind.label(item)) for item in stored.values()}
    for edit in edits:
        is_stale = edit.before and stored.get(edit.before["id"]) != edit.before
        if is_stale or (
            edit.changes.keys() & kind.identity and comparable_name(edit.label) in labels
        ):
            raise CatalogChangedError


def _record(edits: Sequence[Edit], user: User | None, source: str) -> None:
    events = defaultdict(list)
    for edit in edits:
        change = Change(edit.label, edit.before.get("cost"), edit.after["cost"])
        if not edit.before:
            events[Action.ITEM_ADDED].append(change)
        elif "cost" in edit.changes:
            events[Action.PRICE_CHANGED].append(change)
        elif edit.changes.get("price_is_sample") is False:
            events[Action.PRICE_CONFIRMED].append(change)
    if len(added := events[Action.ITEM_ADDED]) > _MOST_ADDITIONS_NAMED:
        events[Action.ITEM_ADDED] = [Change(f"{edits[0].kind.title}: {len(added):,}")]
    for action, changes in events.items():
        record_many(user=user, action=action, changes=changes, source=source)
