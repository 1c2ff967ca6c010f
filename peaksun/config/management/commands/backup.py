import zipfile
from pathlib import Path
from typing import Any

from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.db import connection

from peaksun.accounts.file_store import FileStoreError
from peaksun.config.backup.archive import BackupError, contents
from peaksun.config.backup.writing import write_backup
from peaksun.config.file_command import refuse
from peaksun.schema import InputError


class Command(BaseCommand):
    help = "Write a consistent copy of the data, photos and PDFs. The server can go on running."
    requires_system_checks: Any = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("file", type=Path, metavar="FILE.zip")
        parser.add_argument("--skip-missing", action="store_true", help="go on without files that the store has lost")

    def handle(self, *args: Any, **options: Any) -> None:
        path = options["file"]
        if connection.vendor == "sqlite" and not Path(database := connection.settings_dict["NAME"]).exists():
            raise CommandError(f"There is no installation to back up: {database} does not exist.")
        try:
            if path.exists() and not (path.is_file() and (path.stat().st_size == 0 or zipfile.is_zipfile(path))):
                refuse(self, path, InputError.at("", "exists and is not a zip file; choose another name"))
            manifest = write_backup(path, self.stderr.write if options["skip_missing"] else None)
        except OSError as error:
            refuse(self, path, InputError.at("", f"cannot be written ({error.strerror})"))
        except FileStoreError as error:
            raise CommandError(f"{error} No backup was written; --skip-missing writes one without it.") from None
        except BackupError as error:
            raise CommandError(error) from None
        self.stdout.write(f"{path}: {contents(manifest)}; {path.stat().st_size / 1000:,.0f} kB")
