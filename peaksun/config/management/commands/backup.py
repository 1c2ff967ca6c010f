import zipfile
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.db import connection

from peaksun.accounts.file_store import FileStoreError
from peaksun.config.backup.archive import MANIFEST, BackupError, contents
from peaksun.config.backup.writing import write_backup
from peaksun.config.file_command import refuse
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
        if (
            connection.vendor == "sqlite"
            and not Path(database := connection.settings_dict["NAME"]).exists()
        ):
            raise CommandError(f"There is no installation to back up: {database} does not exist.")
        try:
            if path.exists() and (reason := _why_kept(path)):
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


def _why_kept(path: Path) -> str:
    """Only an earlier backup is replaced, and not by an empty one: `restore` may have been meant."""
    if path.is_file() and path.stat().st_size == 0:
        return ""
    if not (path.is_file() and zipfile.is_zipfile(path)):
        return "exists and is not a zip file"
    try:
        with zipfile.ZipFile(path) as archive:
            is_backup = MANIFEST in archive.namelist()
    except zipfile.BadZipFile:
        is_backup = False
    if not is_backup:
        return "exists and is not a Peaksun backup"
    has_projects = (
        Project._meta.db_table in connection.introspection.table_names()
        and Project.objects.exists()
    )
    return (
        ""
        if has_projects
        else "is a backup already, and this installation has no project (to load it, use restore)"
    )
