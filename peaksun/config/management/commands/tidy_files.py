import re
import time
from collections.abc import Iterator
from typing import Any

from django.core.files.storage import Storage
from django.core.management.base import BaseCommand, CommandError

from peaksun.accounts.file_store import delete_files, file_storage, files_of, stored_fields
from peaksun.config.locking import installation_lock

_GRACE_S = 24 * 3600  # A younger file's row may not be committed yet.
_OUR_FOLDER = re.compile("[0-9a-f]{2}")
_OUR_FILE = re.compile(r"(?P<written_at>\d+)-[0-9a-f]{24}\.peaksun")


class Command(BaseCommand):
    help = "Remove from the file store the photos and PDFs, over a day old, that no row refers to."

    def handle(self, *args: Any, **options: Any) -> None:
        storage = file_storage()
        if storage is None:
            self.stdout.write("Photos and PDFs are in the database, so there is nothing to tidy.")
            return
        with installation_lock():
            old = set(_old_files(storage))
            models = {field.model for field in stored_fields()}
            used = {file.name for model in models for file in files_of(model._base_manager.all())}
            if old and not any(map(storage.exists, used)):
                raise CommandError(
                    "This database uses no file in this store, which may be another's. "
                    "None was removed."
                )
            delete_files(old - used)
        self.stdout.write(f"Files removed: {len(old - used)}")


def _old_files(storage: Storage) -> Iterator[str]:
    """The files that Peaksun wrote over a day ago. Any other file in the store is left alone."""
    try:
        folders, _ = storage.listdir("")
    except FileNotFoundError:
        return
    for folder in filter(_OUR_FOLDER.fullmatch, folders):
        _, names = storage.listdir(folder)
        for name in names:
            ours = _OUR_FILE.fullmatch(name)
            if ours and int(ours["written_at"]) < time.time() - _GRACE_S:
                yield f"{folder}/{name}"
