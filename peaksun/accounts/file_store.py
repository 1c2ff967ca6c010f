"""Where photos and PDFs are kept: in their database column, or in a file store if one is set.

The file store is STORAGES["files"]. A column holds either the bytes or a reference to a file, so an
installation can switch at any time. A file is written once, before its row commits, and is never
changed.
"""

import hashlib
import logging
import os
import secrets
import time
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass
from functools import partial
from pathlib import Path

from django.apps import apps
from django.conf import settings
from django.core.files.base import ContentFile, File
from django.core.files.storage import FileSystemStorage, Storage, storages
from django.db import models, transaction
from django.db.backends.base.base import BaseDatabaseWrapper
from django.db.models.query_utils import DeferredAttribute

_MARK = b"\0peaksun-file"
_REFERENCE = _MARK + b":"
# This goes before content that itself starts with the mark, so that it cannot pose as a reference.
_LITERAL = _MARK + b"="
_log = logging.getLogger(__name__)


class FileStoreError(Exception):
    """A file cannot be written to the store, or read from it as it was written."""


class FolderStorage(FileSystemStorage):
    """A folder that flushes each file to the disk before the file's row is committed."""

    def _save(self, name: str, content: "File[bytes]") -> str:
        saved: str = super()._save(name, content)  # type: ignore[misc]
        if os.name == "posix":
            file = Path(self.path(saved))
            for path in (file, file.parent, file.parent.parent):
                _flush_to_disk(path)
        return saved


def _flush_to_disk(path: Path) -> None:
    descriptor = os.open(path, os.O_RDONLY)
    try:
        os.fsync(descriptor)
    finally:
        os.close(descriptor)


def file_storage() -> Storage | None:
    """The file store, or None when files are kept in the database."""
    return storages["files"] if "files" in settings.STORAGES else None


@dataclass(frozen=True)
class StoredFile:
    """A reference to a file in the store. `bytes()` reads it and checks its hash."""

    name: str
    sha256: str

    @classmethod
    def write(cls, storage: Storage, content: bytes) -> "StoredFile":
        """Save a new file. Its name holds the time, from which `tidy_files` tells its age."""
        unique = secrets.token_hex(12)
        wanted_name = f"{unique[:2]}/{int(time.time())}-{unique}.peaksun"
        try:
            name = storage.save(wanted_name, ContentFile(content))
        except OSError as error:
            reason = error.strerror or error
            raise FileStoreError(f"The file store cannot be written ({reason}).") from error
        return cls(name, hashlib.sha256(content).hexdigest())

    def __bytes__(self) -> bytes:
        storage = file_storage()
        if storage is None:
            raise FileStoreError(
                f"The file {self.name} is in a file store, but none is set. Set PEAKSUN_FILES_DIR."
            )
        try:
            with storage.open(self.name) as file:
                content: bytes = file.read()
        except OSError as error:
            reason = error.strerror or error
            raise FileStoreError(f"The file {self.name} cannot be read ({reason}).") from error
        if hashlib.sha256(content).hexdigest() != self.sha256:
            raise FileStoreError(f"The file {self.name} was changed or damaged in the file store.")
        return content


def from_column(value: bytes) -> bytes | StoredFile:
    """What a column's bytes stand for: the content itself, or a file in the store."""
    if value.startswith(_REFERENCE):
        sha256, _, name = value.removeprefix(_REFERENCE).decode().partition(":")
        return StoredFile(name, sha256)
    return value.removeprefix(_LITERAL)


def to_column(value: bytes | StoredFile) -> bytes:
    """The bytes to keep in a column. If there is a file store, the content is written to it."""
    if isinstance(value, bytes) and value:
        storage = file_storage()
        if storage:
            value = StoredFile.write(storage, value)
    if isinstance(value, StoredFile):
        return _REFERENCE + f"{value.sha256}:{value.name}".encode()
    return _LITERAL + value if value.startswith(_MARK) else value


class _ReadOnUse(DeferredAttribute):
    """Loading a row does not touch the store. Asking for its content does."""

    def __get__(
        self, instance: models.Model | None, cls: type[models.Model] | None = None
    ) -> object:
        value = super().__get__(instance, cls)
        return bytes(value) if isinstance(value, StoredFile) else value

    def __set__(self, instance: models.Model, value: object) -> None:
        instance.__dict__[self.field.attname] = value


class StoredFileField(models.BinaryField):
    """Bytes that callers read and write as with any binary column."""

    descriptor_class = _ReadOnUse

    def deconstruct(self) -> tuple[str, str, Sequence[object], dict[str, object]]:
        """Migrations see a plain binary field: the column is the same wherever the file is."""
        name, _, args, kwargs = super().deconstruct()
        return name, "django.db.models.BinaryField", args, kwargs

    def from_db_value(
        self, value: bytes | memoryview | None, expression: object, connection: BaseDatabaseWrapper
    ) -> bytes | StoredFile | None:
        return None if value is None else from_column(bytes(value))

    def pre_save(self, model_instance: models.Model, add: bool) -> object:
        """A row that is saved again keeps its file. A new row gets a file of its own."""
        held = model_instance.__dict__.get(self.attname)
        if isinstance(held, StoredFile) and not add:
            return held
        return super().pre_save(model_instance, add)

    def get_db_prep_save(self, value: object, connection: BaseDatabaseWrapper) -> object:
        if isinstance(value, bytes | bytearray | memoryview | StoredFile):
            value = to_column(value if isinstance(value, StoredFile) else bytes(value))
        return super().get_db_prep_save(value, connection)


def stored_fields(*among: type[models.Model]) -> list[StoredFileField]:
    """The fields that can hold a stored file, in these models or else in every model."""
    fields = (field for model in among or apps.get_models() for field in model._meta.local_fields)
    return [field for field in fields if isinstance(field, StoredFileField)]


def files_of(rows: models.QuerySet[models.Model]) -> Iterator[StoredFile]:
    """The files in the store that these rows refer to."""
    for field in stored_fields(rows.model):
        values = rows.values_list(field.attname, flat=True).iterator(chunk_size=20)
        yield from (value for value in values if isinstance(value, StoredFile))


def discard_files(rows: models.QuerySet[models.Model]) -> None:
    """Delete these rows' files once the transaction commits.

    Call it in the transaction that deletes or blanks the rows, before it does so.
    """
    if file_storage():
        transaction.on_commit(partial(delete_files, [file.name for file in files_of(rows)]))


def delete_files(names: Iterable[str]) -> None:
    """Delete files from the store. One that cannot be deleted is logged and left."""
    storage = file_storage()
    if not storage:
        return
    for name in names:
        try:
            storage.delete(name)
        except OSError:
            _log.exception(
                "A file that is no longer needed stays in the store. "
                "`peaksun tidy_files` removes it."
            )
