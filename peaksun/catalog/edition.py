"""A token that changes whenever the catalog does, so that a process can keep what it has read."""

import uuid
from typing import Any

from django.db import models, transaction


class Edition(models.Model):
    """The one row that holds the token.

    The token is random, since a counter would repeat a value after a rollback or a restore.
    """

    token = models.UUIDField()

    def __str__(self) -> str:
        return str(self.token)

    @classmethod
    def current(cls) -> uuid.UUID | None:
        """The token, or None if the catalog has never been written to."""
        return cls.objects.values_list("token", flat=True).first()

    @classmethod
    def renew(cls) -> None:
        """Change the token, so that every process reads the catalog again."""
        if not cls.objects.update(token=uuid.uuid4()):
            cls.objects.update_or_create(pk=1, defaults={"token": uuid.uuid4()})


class EditionedQuerySet(models.QuerySet[Any]):
    """Renews the edition with each write to many rows. `bulk_update` goes through `update`."""

    @transaction.atomic
    def update(self, **changes: Any) -> int:
        Edition.renew()
        return super().update(**changes)

    @transaction.atomic
    def bulk_create(self, *args: Any, **options: Any) -> list[Any]:
        Edition.renew()
        return super().bulk_create(*args, **options)

    def delete(self) -> tuple[int, dict[str, int]]:
        with transaction.atomic():
            Edition.renew()
            return super().delete()

    # As in Django, the manager has no `delete`, so that a slip cannot empty a table.
    delete.queryset_only = True  # type: ignore[attr-defined]


class Editioned(models.Model):
    """Every write through the ORM renews the edition, in the same transaction."""

    objects = EditionedQuerySet.as_manager()

    class Meta:
        abstract = True

    @transaction.atomic
    def save(self, *args: Any, **options: Any) -> None:
        Edition.renew()
        super().save(*args, **options)

    @transaction.atomic
    def delete(self, *args: Any, **options: Any) -> tuple[int, dict[str, int]]:
        Edition.renew()
        return super().delete(*args, **options)
