"""Loading a backup into an empty installation: all of it in one transaction, or nothing.

The tables are rebuilt as the archive's migrations left them, filled, and then migrated like any
older database.
"""

import contextlib
import hashlib
import json
import zipfile
import zlib
from collections.abc import Iterator
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from django.core.exceptions import ValidationError
from django.core.management import call_command
from django.core.management.color import no_style
from django.db import DatabaseError, connection, models, transaction
from django.db.migrations.executor import MigrationExecutor
from django.db.migrations.loader import MigrationLoader

from peaksun.accounts.file_store import StoredFile, delete_files, from_column, to_column
from peaksun.accounts.models import Company, User
from peaksun.designs.models import Project

from ..errors import is_outage
from ..installation import prepare
from ..locking import installation_lock
from . import archive
from .archive import BackupError, Manifest
from .sequences import continue_after

_Models = dict[str, type[models.Model]]
"""By the name of their table."""

_SIGNS_OF_USE = {User: "users", Project: "projects", Company: "a company"}
_ZIP_FAULTS = (
    zipfile.BadZipFile,
    zlib.error,
    EOFError,
    NotImplementedError,
    RuntimeError,
    ValueError,
    OSError,
)
_NEWER = "was made by a newer Peaksun. Upgrade this one first."


@dataclass
class Restored:
    """What a restore loaded."""

    manifest: Manifest
    texts_mended: int
    """How many texts held a NUL character, which PostgreSQL cannot store."""


def restore_backup(path: Path) -> Restored:
    """Verify an archive, load it and upgrade it. Raises BackupError, with nothing changed."""
    with _opened(path) as zipped:
        manifest = _verified(zipped)
        tables = _models_for(manifest)
        loader = _Loader(zipped)
        # SQLite changes tables inside a transaction only if its checks were turned off before it.
        # They run once the tables are filled.
        with installation_lock(), connection.constraint_checks_disabled(), transaction.atomic():
            _drop_unused_installation()
            _create_tables(manifest, tables)
            with loader.files_removed_on_failure():
                _fill_tables(manifest, tables, loader)
                _continue_ids(manifest, tables)
                _upgrade()
    return Restored(manifest, loader.texts_mended)


def _fill_tables(manifest: Manifest, tables: _Models, loader: "_Loader") -> None:
    for name, table in manifest.tables.items():
        with _reporting_refusal_of(f"the table {name}"):
            loader.fill(tables[name], table.columns)
    with _reporting_refusal_of("the links between its tables"):
        connection.check_constraints()


def _continue_ids(manifest: Manifest, tables: _Models) -> None:
    """Make new rows take ids above every id that the backed-up installation gave out."""
    _execute(connection.ops.sequence_reset_sql(no_style(), list(tables.values())))
    for name, table in manifest.tables.items():
        if table.last_id:
            continue_after(tables[name], table.last_id)


def _damaged(reason: object) -> BackupError:
    return BackupError(f"is damaged, or is not a Peaksun backup ({reason}).")


def _opened(path: Path) -> zipfile.ZipFile:
    try:
        return zipfile.ZipFile(path)
    except OSError as error:
        raise BackupError(f"cannot be read ({error.strerror}).") from None
    except _ZIP_FAULTS:
        raise _damaged("not a whole zip file") from None


def _verified(zipped: zipfile.ZipFile) -> Manifest:
    """Read the manifest and check every entry's hash, before the database is touched."""
    with _reporting_damage_to(archive.MANIFEST):
        manifest = _read_manifest(zipped)
    hashes = {archive.table_entry(name): table.sha256 for name, table in manifest.tables.items()}
    hashes |= {archive.file_entry(sha256): sha256 for sha256 in manifest.files}
    for entry, sha256 in hashes.items():
        with _reporting_damage_to(entry):
            content: Any = zipped.open(entry)
            with content:
                if hashlib.file_digest(content, "sha256").hexdigest() != sha256:
                    raise _damaged(f"{entry} has been changed")
    return manifest


def _read_manifest(zipped: zipfile.ZipFile) -> Manifest:
    data = json.loads(zipped.read(archive.MANIFEST))
    # The format comes first, since a newer one may not validate.
    format_number = data.get("peaksun_backup") if isinstance(data, dict) else None
    if isinstance(format_number, int) and format_number > archive.FORMAT:
        raise BackupError(_NEWER)
    return Manifest.model_validate(data)


@contextlib.contextmanager
def _reporting_damage_to(entry: str) -> Iterator[None]:
    try:
        yield
    except KeyError:
        raise _damaged(f"{entry} is missing") from None
    except _ZIP_FAULTS:
        raise _damaged(f"{entry} cannot be read") from None


def _models_for(manifest: Manifest) -> _Models:
    """The models of the archive's version, which must have just the archive's columns."""
    loader = MigrationLoader(None)
    if any(key not in loader.graph.nodes for key in manifest.migrations):
        raise BackupError(_NEWER)
    tables = archive.models_at(loader, manifest.migrations)
    expected = {name: sorted(archive.columns_of(model)) for name, model in tables.items()}
    archived = {name: sorted(table.columns) for name, table in manifest.tables.items()}
    if not tables or archived != expected:
        raise _damaged("its tables are not those of its version")
    return tables


def _drop_unused_installation() -> None:
    """Drop Peaksun's tables, unless the installation is in use.

    A first start leaves tables, sites and the starter catalog, and that still counts as empty.
    """
    loader = MigrationLoader(connection)
    present = connection.introspection.table_names()
    quote = connection.ops.quote_name
    is_postgres = connection.vendor == "postgresql"
    for model, what in _SIGNS_OF_USE.items():
        if model._meta.db_table not in present:
            continue
        _refuse_if_any(model, what)
        if is_postgres:  # Look again under a lock, in case the setup link is being used.
            _execute([f"LOCK TABLE {quote(model._meta.db_table)}"])
            _refuse_if_any(model, what)
    if any(key not in loader.graph.nodes for key in loader.applied_migrations):
        raise BackupError(
            "was not restored: this database belongs to another program, or to a newer Peaksun."
        )
    ours = {*archive.models_at(loader, loader.applied_migrations), "django_migrations"}
    cascade = " CASCADE" if is_postgres else ""
    _execute([f"DROP TABLE {quote(table)}{cascade}" for table in present if table in ours])


def _refuse_if_any(model: type[models.Model], what: str) -> None:
    if model._base_manager.exists():
        raise BackupError(
            f"was not restored: this installation is in use (it has {what}). "
            "Point PEAKSUN_DATA_DIR or DATABASE_URL at an empty one."
        )


def _create_tables(manifest: Manifest, tables: _Models) -> None:
    """Apply the archive's migrations, and leave every table empty."""
    executor = MigrationExecutor(connection, _check_after_migration)
    graph = executor.loader.graph
    ordered = dict.fromkeys(
        key for target in manifest.migrations for key in graph.forwards_plan(target)
    )
    executor.migrate(manifest.migrations, plan=[(graph.nodes[key], False) for key in ordered])
    # The archive has its own copy of any row that a migration adds.
    _execute([f"DELETE FROM {connection.ops.quote_name(table)}" for table in tables])


def _upgrade() -> None:
    executor = MigrationExecutor(connection, _check_after_migration)
    executor.migrate(executor.loader.graph.leaf_nodes())
    call_command("migrate", interactive=False, verbosity=0)  # For the permissions of newer models.
    prepare()


def _check_after_migration(action: str, *_: object) -> None:
    """Run the deferred constraint checks, since PostgreSQL alters no table while any is pending.

    A commit would run them, but here none comes between one migration and the next.
    """
    if action == "apply_success" and connection.vendor == "postgresql":
        connection.check_constraints()


def _execute(statements: list[str]) -> None:
    with connection.cursor() as cursor:
        for statement in statements:
            cursor.execute(statement)


@contextlib.contextmanager
def _reporting_refusal_of(part: str) -> Iterator[None]:
    try:
        yield
    except (DatabaseError, ValidationError, KeyError, TypeError, ValueError) as error:
        if is_outage(error):
            raise
        reason = str(error).partition("\n")[0]
        raise BackupError(f"was not restored: the database refused {part} ({reason}).") from error


class _Loader:
    """Copies an archive's rows into the database, and its files into the file store."""

    def __init__(self, zipped: zipfile.ZipFile) -> None:
        self.zipped = zipped
        self.texts_mended = 0
        self.written: list[str] = []

    @contextlib.contextmanager
    def files_removed_on_failure(self) -> Iterator[None]:
        try:
            yield
        except BaseException:
            delete_files(self.written)
            raise

    def fill(self, model: type[models.Model], columns: list[str]) -> None:
        """Insert a table's rows in plain SQL, since saving a model would give it today's date."""
        table = model._meta.db_table
        by_column = archive.columns_of(model)
        fields = [by_column[column] for column in columns]
        in_store = archive.file_columns(table)
        quote = connection.ops.quote_name
        names = ", ".join(quote(column) for column in columns)
        placeholders = ", ".join("%s" for _ in columns)
        insert = f"INSERT INTO {quote(table)} ({names}) VALUES ({placeholders})"
        with self.zipped.open(archive.table_entry(table)) as lines, connection.cursor() as cursor:
            for line in lines:
                cells = zip(fields, json.loads(line), strict=True)
                row = [self._value(field, cell, field.column in in_store) for field, cell in cells]
                cursor.execute(insert, row)

    def _value(self, field: "models.Field[object, object]", cell: Any, goes_to_store: bool) -> Any:
        """A cell of the archive as the database takes it."""
        if cell is None:
            is_json_null = isinstance(field, models.JSONField) and not field.null
            return connection.ops.adapt_json_value(None, None) if is_json_null else None
        if isinstance(field, models.BinaryField):
            content = self.zipped.read(archive.file_entry(cell))
            return self._store(content) if goes_to_store else content
        if connection.vendor == "postgresql":
            cell = self._without_nul(cell)
        return field.get_db_prep_save(field.to_python(cell), connection)

    def _store(self, content: bytes) -> bytes:
        """Write a file to the store, if there is one, and return what its column holds."""
        column = to_column(content)
        file = from_column(column)
        if isinstance(file, StoredFile):
            self.written.append(file.name)
        return column

    def _without_nul(self, value: object) -> object:
        if isinstance(value, dict):
            return {self._without_nul(key): self._without_nul(item) for key, item in value.items()}
        if isinstance(value, list):
            return [self._without_nul(item) for item in value]
        if isinstance(value, str) and "\0" in value:
            self.texts_mended += 1
            return value.replace("\0", "\N{REPLACEMENT CHARACTER}")
        return value
