import zipfile
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.db import connection

from peaksun.accounts.file_store import FileStoreError
from peaksun.config.backup.archive import MANIFEST, BackupError, contents
from peaksun.config.backup.writing import write_backup
from peaksun.config.file_command import refuse
from peaksun.config.installation import missing_database_file
from peaksun.designs.models import Project
from peaksun.engine.schema import InputError


class Command(BaseCommand):
    help = "Write a consistent copy of the data, photos and PDFs. The server can go on running."
    requires_system_checks: Any = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE.zip")
        parser.add_argument(
            "--skip-missing",
            action="store_true",
            help="go on without files that the store has lost",
        )

    def handle(self, *args: Any, **options: Any) -> None:
        path = options["file"]
        missing = missing_database_file()
        if missing:
            raise CommandError(f"There is no installation to back up: {missing} does not exist.")
        try:
            reason = _reason_not_to_replace(path)
            if reason:
                refuse(self, path, InputError.at("", f"{reason}; choose another name"))
            manifest = write_backup(path, self.stderr.write if options["skip_missing"] else None)
        except OSError as error:
            refuse(self, path, InputError.at("", f"cannot be written ({error.strerror})"))
        except FileStoreError as error:
            raise CommandError(
                f"{error} No backup was written; --skip-missing writes one without it."
            ) from None
        except BackupError as error:
            raise CommandError(error) from None
        self.stdout.write(f"{path}: {contents(manifest)}; {path.stat().st_size / 1000:,.0f} kB")


def _reason_not_to_replace(path: Path) -> str:
    """Why a backup may not be written over this file, or "" if it may.

    Only an earlier backup is replaced, and not by an empty one: `restore` may have been meant.
    """
    if not path.exists() or (path.is_file() and path.stat().st_size == 0):
        return ""
    if not (path.is_file() and zipfile.is_zipfile(path)):
        return "exists and is not a zip file"
    if not _is_backup(path):
        return "exists and is not a Peaksun backup"
    if not _has_projects():
        return "is a backup already, and this installation has no project (to load it, use restore)"
    return ""


def _is_backup(path: Path) -> bool:
    try:
        with zipfile.ZipFile(path) as archive:
            return MANIFEST in archive.namelist()
    except zipfile.BadZipFile:
        return False


def _has_projects() -> bool:
    has_table = Project._meta.db_table in connection.introspection.table_names()
    return has_table and Project.objects.exists()
