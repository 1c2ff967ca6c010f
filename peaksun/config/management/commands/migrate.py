from typing import Any

from django.core.management.commands import migrate

from peaksun.config.installation import copy_before_upgrade
from peaksun.config.locking import installation_lock


class Command(migrate.Command):
    """Django's command, one process at a time, and on SQLite only after a copy is kept."""

    def handle(self, *args: Any, **options: Any) -> None:
        with installation_lock():
            only_looks = options["plan"] or options["check_unapplied"]
            copy = None if only_looks else copy_before_upgrade()
            if copy:
                notice = f"The database as it was before this upgrade is kept in {copy}"
                self.stderr.write(notice, style_func=str)  # Not in the colour of an error.
            super().handle(*args, **options)
