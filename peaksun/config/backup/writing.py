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

from django.db import connection, transaction
from django.db.migrations.loader import MigrationLoader
from django.utils import timezone

from peaksun.accounts.file_store import FileStoreError, from_column

from ..safe_write import written_whole
from . import archive
from .archive import BackupError, Manifest, Table
from .sequences import last_id

_ATTEMPTS = 3


def write_backup(path: Path, on_missing: Callable[[str], None] | None = None) -> Manifest:
    """A file that the store cannot give stops the backup, unless there is an `on_missing` to tell."""
    for _ in range(_ATTEMPTS - 1):
        with contextlib.suppress(
            FileStoreError
        ):  # It may have been erased since the snapshot began.
            return _write(path, on_missing)
    return _write(path, on_missing)


def _write(path: Path, on_missing: Callable[[str], None] | None) -> Manifest:
    with (
        written_whole(path) as partial,
        zipfile.ZipFile(partial, "w", zipfile.ZIP_DEFLATED) as zipped,
        _snapshot(),
    ):
        loader = MigrationLoader(connection)
        applied = sorted(
            key for key in loader.applied_migrations if key[0] not in archive.LEFT_OUT_APPS
        )
        if not applied:
            raise BackupError(
                "There is no installation here to back up. Check PEAKSUN_DATA_DIR and DATABASE_URL."
            )
        if any(key not in loader.graph.nodes for key in applied):
            raise BackupError(
                "A newer Peaksun has upgraded this database. Make the backup with that version."
            )
        writer = _Writer(zipped, path.parent, on_missing)
        tables = {
            name: writer.add_table(model)
            for name, model in sorted(archive.models_at(loader, applied).items())
        }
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


@contextlib.contextmanager
def _snapshot() -> Iterator[None]:
    """Every query sees the database as the first one did, and no writer has to wait."""
    connection.ensure_connection()
    if connection.vendor == "sqlite":
        sqlite: Any = connection
        usual, sqlite.transaction_mode = sqlite.transaction_mode, "DEFERRED"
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
    def __init__(
        self, zipped: zipfile.ZipFile, scratch: Path, on_missing: Callable[[str], None] | None
    ) -> None:
        self.zipped, self.scratch, self.on_missing = zipped, scratch, on_missing
        self.files: set[str] = set()

    def add_table(self, model: Any) -> Table:
        name, columns = model._meta.db_table, archive.columns_of(model)
        in_store, digest, count = archive.file_columns(name), hashlib.sha256(), 0
        rows = model._base_manager.order_by("pk").values_list(
            *(field.attname for field in columns.values())
        )
        # Rows wait in a file, since a zip takes one entry at a time and theirs come between.
        with tempfile.TemporaryFile(dir=self.scratch) as lines:
            for row in rows.iterator(chunk_size=20):
                cells = [
                    self._add_file(bytes(value), column in in_store)
                    if isinstance(value, bytes | memoryview)
                    else value
                    for column, value in zip(columns, row, strict=True)
                ]
                line = (
                    json.dumps(cells, default=archive.as_text, separators=(",", ":")).encode()
                    + b"\n"
                )
                lines.write(line)
                digest.update(line)
                count += 1
            lines.seek(0)
            with self.zipped.open(archive.table_entry(name), "w", force_zip64=True) as entry:
                copyfileobj(lines, entry)
        return Table(
            columns=list(columns), rows=count, sha256=digest.hexdigest(), last_id=last_id(model)
        )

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
