"""The history: who changed prices and access, and who issued or revoked a quotation.

Record an event inside the transaction of the change itself. Never name a customer in one: give
`project_id`.
"""

from collections.abc import Iterable
from dataclasses import dataclass

from django.utils import timezone

from .models import Action, Event, User

__all__ = ["Action", "Change", "record", "record_many"]


@dataclass(frozen=True)
class Change:
    """What was changed, with its old and new value."""

    subject: str
    before: object = None
    after: object = None


def record(
    *,
    user: User | None,
    action: Action,
    subject: str,
    before: object = None,
    after: object = None,
    source: str = "",
    project_id: int | None = None,
) -> None:
    """Add one event to the history.

    `user` is None for a command. `source` is where the change came from, such as a price list's
    file name.
    """
    changes = [Change(subject, before, after)]
    record_many(user=user, action=action, changes=changes, source=source, project_id=project_id)


def record_many(
    *,
    user: User | None,
    action: Action,
    changes: Iterable[Change],
    source: str = "",
    project_id: int | None = None,
) -> None:
    """Add an event for each change, all with the same time, user and action."""
    shared = {
        "at": timezone.now(),
        "user": user,
        "action": action,
        "source": _text(source),
        "project_id": project_id,
    }
    events = (
        Event(
            subject=_text(change.subject),
            before=_text(change.before),
            after=_text(change.after),
            **shared,
        )
        for change in changes
    )
    Event.objects.bulk_create(events, batch_size=500)


def _text(value: object) -> str:
    """PostgreSQL cannot store a NUL character."""
    return "" if value is None else str(value).replace("\0", "")
