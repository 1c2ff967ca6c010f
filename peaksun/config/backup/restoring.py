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
    manifest: Manifest
    texts_mended: int  # Those that held a NUL character, which PostgreSQL cannot store.


def restore_backup(path: Path) -> Restored:
    with _opened(path) as zipped:
        manifest = _verified(zipped)
        tables = _models_for(manifest)
        loader = _Loader(zipped)
        # SQLite changes tables inside a transaction only if its checks were turned off before it.
        # They run at the end.
        with installation_lock(), connection.constraint_checks_disabled(), transaction.atomic():
            _drop_unused_installation()
            _create_tables(manifest, tables)
            with loader.files_removed_on_failure():
                for name, table in manifest.tables.items():
                    with _blaming(f"the table {name}"):
                        loader.fill(tables[name], table.columns)
                with _blaming("the links between its tables"):
                    connection.check_constraints()
                _execute(connection.ops.sequence_reset_sql(no_style(), list(tables.values())))
                for name, table in manifest.tables.items():
                    if table.last_id:
                        continue_after(tables[name], table.last_id)
                _upgrade()
    return Restored(manifest, loader.texts_mended)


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
    """Reads every byte before the database is touched."""
    entry = archive.MANIFEST
    try:
        data = json.loads(zipped.read(entry))
        if (
            isinstance(data, dict)
            and isinstance(found := data.get("peaksun_backup"), int)
            and found > archive.FORMAT
        ):
            raise BackupError(_NEWER)
        manifest = Manifest.model_validate(data)
        digests = {
            archive.table_entry(name): table.sha256 for name, table in manifest.tables.items()
        }
        for entry, sha256 in (
            digests | {archive.file_entry(sha256): sha256 for sha256 in manifest.files}
        ).items():
            content: Any = zipped.open(entry)
            with content:
                if hashlib.file_digest(content, "sha256").hexdigest() != sha256:
                    raise _damaged(f"{entry} has been changed")
    except KeyError:
        raise _damaged(f"{entry} is missing") from None
    except _ZIP_FAULTS:
        raise _damaged(f"{entry} cannot be read") from None
    return manifest


def _models_for(manifest: Manifest) -> dict[str, Any]:
    loader = MigrationLoader(None)
    if any(key not in loader.graph.nodes for key in manifest.migrations):
        raise BackupError(_NEWER)
    tables = archive.models_at(loader, manifest.migrations)
    expected = {name: sorted(archive.columns_of(model)) for name, model in tables.items()}
    if not tables or expected != {
        name: sorted(table.columns) for name, table in manifest.tables.items()
    }:
        raise _damaged("its tables are not those of its version")
    return tables


def _drop_unused_installation() -> None:
    """A first start leaves tables, sites and the starter catalog, and that still counts as empty."""
    loader, present = MigrationLoader(connection), connection.introspection.table_names()
    quote, is_postgres = connection.ops.quote_name, connection.vendor == "postgresql"
    for model, what in _SIGNS_OF_USE.items():
        if (table := model._meta.db_table) in present:
            _refuse_if_any(model, what)
            if is_postgres:  # Again under a lock, in case the setup link is being used just now.
                _execute([f"LOCK TABLE {quote(table)}"])
                _refuse_if_any(model, what)
    if any(key not in loader.graph.nodes for key in loader.applied_migrations):
        raise BackupError(
            "was not restored: this database belongs to another program, or to a newer Peaksun."
        )
    ours = {*archive.models_at(loader, loader.applied_migrations), "django_migrations"}
    _execute(
        [
            f"DROP TABLE {quote(table)}" + " CASCADE" * is_postgres
            for table in present
            if table in ours
        ]
    )


def _refuse_if_any(model: Any, what: str) -> None:
    if model._base_manager.exists():
        raise BackupError(
            f"was not restored: this installation is in use (it has {what}). "
            "Point PEAKSUN_DATA_DIR or DATABASE_URL at an empty one."
        )


def _create_tables(manifest: Manifest, tables: dict[str, Any]) -> None:
    executor = MigrationExecutor(connection, _settle)
    graph = executor.loader.graph
    ordered = dict.fromkeys(
        key for target in manifest.migrations for key in graph.forwards_plan(target)
    )
    executor.migrate(manifest.migrations, plan=[(graph.nodes[key], False) for key in ordered])
    # The archive has its own copy of any row that a migration adds.
    _execute([f"DELETE FROM {connection.ops.quote_name(table)}" for table in tables])


def _upgrade() -> None:
    executor = MigrationExecutor(connection, _settle)
    executor.migrate(executor.loader.graph.leaf_nodes())
    call_command("migrate", interactive=False, verbosity=0)  # For the permissions of newer models.
    prepare()


def _settle(action: str, *_: Any) -> None:
    """PostgreSQL alters no table with checks pending, and here no commit comes between one
    migration and the next.
    """
    if action == "apply_success" and connection.vendor == "postgresql":
        connection.check_constraints()


def _execute(statements: list[str]) -> None:
    with connection.cursor() as cursor:
        for statement in statements:
            cursor.execute(statement)


@contextlib.contextmanager
def _blaming(part: str) -> Iterator[None]:
    try:
        yield
    except (DatabaseError, ValidationError, KeyError, TypeError, ValueError) as error:
        if is_outage(error):
            raise
        reason = str(error).partition("\n")[0]
        raise BackupError(f"was not restored: the database refused {part} ({reason}).") from error


class _Loader:
    def __init__(self, zipped: zipfile.ZipFile) -> None:
        self.zipped, self.texts_mended = zipped, 0
        self.written: list[str] = []

    @contextlib.contextmanager
    def files_removed_on_failure(self) -> Iterator[None]:
        try:
            yield
        except BaseException:
            delete_files(self.written)
            raise

    def fill(self, model: Any, columns: list[str]) -> None:
        """In plain SQL, since saving a model would stamp it with today's date."""
        name, quote, by_column = (
            model._meta.db_table,
            connection.ops.quote_name,
            archive.columns_of(model),
        )
        fields, in_store = [by_column[column] for column in columns], archive.file_columns(name)
        insert = (
            f"INSERT INTO {quote(name)} ({', '.join(map(quote, columns))}) VALUES "
            f"({', '.join(['%s'] * len(fields))})"
        )
        with self.zipped.open(archive.table_entry(name)) as lines, connection.cursor() as cursor:
            for line in lines:
                cells = zip(fields, json.loads(line), strict=True)
                cursor.execute(
                    insert,
                    [self._value(field, cell, field.column in in_store) for field, cell in cells],
                )

    def _value(self, field: Any, cell: Any, goes_to_store: bool) -> Any:
        if cell is None:
            is_json_null = isinstance(field, models.JSONField) and not field.null
            return connection.ops.adapt_json_value(None, None) if is_json_null else None
        if isinstance(field, models.BinaryField):
            content = self.zipped.read(archive.file_entry(cell))
            if goes_to_store and isinstance(
                file := from_column(content := to_column(content)), StoredFile
            ):
                self.written.append(file.name)
            return content
        if connection.vendor == "postgresql":
            cell = self._without_nul(cell)
        return field.get_db_prep_save(field.to_python(cell), connection)

    def _without_nul(self, value: Any) -> Any:
        if isinstance(value, dict):
            return {self._without_nul(key): self._without_nul(item) for key, item in value.items()}
        if isinstance(value, list):
            return [self._without_nul(item) for item in value]
        if isinstance(value, str) and "\0" in value:
            self.texts_mended += 1
            return value.replace("\0", "\N{REPLACEMENT CHARACTER}")
        return value
