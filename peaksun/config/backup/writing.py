"""Taking a backup while others go on working."""

import contextlib
import hashlib
import json
import tempfile
import zipfile
from collections.abc import Callable, Iterator
from importlib.metadata import version
from pathlib import Path
from shutil import copyfileobj
from typing import Any

from django.db import connection, models, transaction
from django.db.migrations.loader import MigrationLoader
from django.utils import timezone

from peaksun.accounts.file_store import FileStoreError, from_column

from ..safe_write import written_whole
from . import archive
from .archive import BackupError, Manifest, Table
from .sequences import last_id

_ATTEMPTS = 3


def write_backup(path: Path, on_missing: Callable[[str], None] | None = None) -> Manifest:
    """Write an archive of the database as it stood at one moment, with its files.

    A file that the store cannot give stops the backup. If there is an `on_missing`, that is told
    instead, and the file is archived as empty.
    """
    for _ in range(_ATTEMPTS - 1):
        # The file may have been erased since the snapshot began, so a new snapshot may succeed.
        with contextlib.suppress(FileStoreError):
            return _write(path, on_missing)
    return _write(path, on_missing)


def _write(path: Path, on_missing: Callable[[str], None] | None) -> Manifest:
    with (
        written_whole(path) as partial,
        zipfile.ZipFile(partial, "w", zipfile.ZIP_DEFLATED) as zipped,
        _snapshot(),
    ):
        loader = MigrationLoader(connection)
        applied = _applied_migrations(loader)
        by_table = archive.models_at(loader, applied)
        writer = _Writer(zipped, path.parent, on_missing)
        tables = {name: writer.add_table(by_table[name]) for name in sorted(by_table)}
        manifest = Manifest(
            peaksun_backup=archive.FORMAT,
            version=version("peaksun"),
            made_at=timezone.now(),
            migrations=applied,
            tables=tables,
            files=sorted(writer.files),
        )
        zipped.writestr(archive.MANIFEST, manifest.model_dump_json(indent=1))
    return manifest


def _applied_migrations(loader: MigrationLoader) -> list[archive.Migration]:
    """The migrations of the apps that are backed up. This version must know them all."""
    applied = sorted(
        (app, name) for app, name in loader.applied_migrations if app not in archive.LEFT_OUT_APPS
    )
    if not applied:
        raise BackupError(
            "There is no installation here to back up. Check PEAKSUN_DATA_DIR and DATABASE_URL."
        )
    if any(key not in loader.graph.nodes for key in applied):
        raise BackupError(
            "A newer Peaksun has upgraded this database. Make the backup with that version."
        )
    return applied


@contextlib.contextmanager
def _snapshot() -> Iterator[None]:
    """Every query sees the database as the first one did, and no writer has to wait."""
    connection.ensure_connection()
    if connection.vendor == "sqlite":
        sqlite: Any = connection
        usual = sqlite.transaction_mode
        sqlite.transaction_mode = "DEFERRED"  # The usual mode takes the write lock.
        try:
            with transaction.atomic():
                yield
        finally:
            sqlite.transaction_mode = usual
    else:
        is_nested = connection.in_atomic_block
        with transaction.atomic(), connection.cursor() as cursor:
            if not is_nested:
                cursor.execute("SET TRANSACTION ISOLATION LEVEL REPEATABLE READ, READ ONLY")
            yield


class _Writer:
    """Copies tables into an archive, with each distinct file once."""

    def __init__(
        self, zipped: zipfile.ZipFile, scratch: Path, on_missing: Callable[[str], None] | None
    ) -> None:
        self.zipped = zipped
        self.scratch = scratch
        self.on_missing = on_missing
        self.files: set[str] = set()

    def add_table(self, model: type[models.Model]) -> Table:
        digest = hashlib.sha256()
        count = 0
        # A zip file takes one entry at a time, so the rows wait aside while their files are added.
        with tempfile.TemporaryFile(dir=self.scratch) as lines:
            for line in self._lines(model):
                lines.write(line)
                digest.update(line)
                count += 1
            lines.seek(0)
            name = archive.table_entry(model._meta.db_table)
            with self.zipped.open(name, "w", force_zip64=True) as entry:
                copyfileobj(lines, entry)
        columns = list(archive.columns_of(model))
        return Table(columns=columns, rows=count, sha256=digest.hexdigest(), last_id=last_id(model))

    def _lines(self, model: type[models.Model]) -> Iterator[bytes]:
        """A line of JSON for each row. A binary value is added as a file, and named by its hash."""
        columns = archive.columns_of(model)
        in_store = archive.file_columns(model._meta.db_table)
        names = [field.attname for field in columns.values()]
        rows = model._base_manager.order_by("pk").values_list(*names)
        for row in rows.iterator(chunk_size=20):
            cells = []
            for column, value in zip(columns, row, strict=True):
                if isinstance(value, bytes | memoryview):
                    value = self._add_file(bytes(value), column in in_store)
                cells.append(value)
            text = json.dumps(cells, default=archive.as_text, separators=(",", ":"))
            yield text.encode() + b"\n"

    def _add_file(self, value: bytes, may_be_in_store: bool) -> str:
        try:
            content = bytes(from_column(value)) if may_be_in_store else value
        except FileStoreError as error:
            if self.on_missing is None:
                raise
            self.on_missing(str(error))
            content = b""
        sha256 = hashlib.sha256(content).hexdigest()
        if sha256 not in self.files:
            self.files.add(sha256)
            self.zipped.writestr(archive.file_entry(sha256), content, compresslevel=1)
        return sha256
