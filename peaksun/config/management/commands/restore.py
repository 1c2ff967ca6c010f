from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser

from peaksun.accounts.file_store import FileStoreError
from peaksun.config.backup.archive import BackupError, contents
from peaksun.config.backup.restoring import restore_backup
from peaksun.config.file_command import refuse
from peaksun.engine.schema import InputError


class Command(BaseCommand):
    help = (
        "Load a backup into an empty installation, on SQLite or PostgreSQL. If it fails, nothing "
        "is changed."
    )
    requires_system_checks: Any = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE.zip")

    def handle(self, *args: Any, **options: Any) -> None:
        try:
            restored = restore_backup(options["file"])
        except BackupError as error:
            refuse(self, options["file"], InputError.at("", f"{error} Nothing was changed."))
        except FileStoreError as error:
            raise CommandError(f"{error} Nothing was changed.") from None
        manifest = restored.manifest
        self.stdout.write(
            f"Restored the backup of {manifest.made_at:%Y-%m-%d %H:%M} UTC: {contents(manifest)}"
        )
        if restored.texts_mended:
            self.stderr.write(
                "PostgreSQL cannot store NUL characters. Texts with one replaced: "
                f"{restored.texts_mended}"
            )
