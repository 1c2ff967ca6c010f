from typing import Any

from django.core.management.commands import migrate

from peaksun.config.installation import copy_before_upgrade
from peaksun.config.locking import installation_lock


class Command(migrate.Command):
    """Django's command, one process at a time, and on SQLite only after a copy is kept."""

    def handle(self, *args: Any, **options: Any) -> None:
        with installation_lock():
            if not (options["plan"] or options["check_unapplied"]) and (
                copy := copy_before_upgrade()
            ):
                self.stderr.write(
                    f"The database as it was before this upgrade is kept in {copy}", str
                )
            super().handle(*args, **options)
