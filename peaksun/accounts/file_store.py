"""Where photos and PDFs are kept: in their column, or in the storage STORAGES["files"] when there
is one.

A column holds either the bytes or a reference to a file, so an installation can switch at any time.
A file is written once, before its row commits, and never changed.
"""

import hashlib
import logging
import os
import secrets
import time
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from pathlib import Path
from typing import Any

from django.apps import apps
from django.conf import settings
from django.core.files.base import ContentFile
from django.core.files.storage import FileSystemStorage, Storage, storages
from django.db import models, transaction
from django.db.models.query_utils import DeferredAttribute

_MARK = b"\0peaksun-file"
_REFERENCE = _MARK + b":"
_LITERAL = (
    _MARK + b"="
)  # Before content that itself starts with the mark, so that it cannot pose as a reference.
_log = logging.getLogger(__name__)


class FileStoreError(Exception):
    pass


class FolderStorage(FileSystemStorage):
    """A folder whose files are on the disk before their rows are."""

    def _save(self, name: str, content: Any) -> str:
        saved: str = super()._save(name, content)  # type: ignore[misc]
        if os.name == "posix":
            file = Path(self.path(saved))
            for path in (file, file.parent, file.parent.parent):
                descriptor = os.open(path, os.O_RDONLY)
                try:
                    os.fsync(descriptor)
                finally:
                    os.close(descriptor)
        return saved


def file_storage() -> Storage | None:
    return storages["files"] if "files" in settings.STORAGES else None


@dataclass(frozen=True)
class StoredFile:
    """What a column refers to. `bytes()` of it is the content."""

    name: str
    sha256: str

    @classmethod
    def write(cls, storage: Storage, content: bytes) -> "StoredFile":
        unique = secrets.token_hex(12)
        try:
            name = storage.save(
                f"{unique[:2]}/{int(time.time())}-{unique}.peaksun", ContentFile(content)
            )
        except OSError as error:
            raise FileStoreError(
                f"The file store cannot be written ({error.strerror or error})."
            ) from error
        return cls(name, hashlib.sha256(content).hexdigest())

    def __bytes__(self) -> bytes:
        if (storage := file_storage()) is None:
            raise FileStoreError(
                f"The file {self.name} is in a file store, but none is set. Set PEAKSUN_FILES_DIR."
            )
        try:
            with storage.open(self.name) as file:
                content: bytes = file.read()
        except OSError as error:
            raise FileStoreError(
                f"The file {self.name} cannot be read ({error.strerror or error})."
            ) from error
        if hashlib.sha256(content).hexdigest() != self.sha256:
            raise FileStoreError(f"The file {self.name} was changed or damaged in the file store.")
        return content


def from_column(value: bytes) -> bytes | StoredFile:
    if value.startswith(_REFERENCE):
        sha256, _, name = value.removeprefix(_REFERENCE).decode().partition(":")
        return StoredFile(name, sha256)
    return value.removeprefix(_LITERAL)


def to_column(value: bytes | StoredFile) -> bytes:
    """Writes the file, if there is a store for it."""
    if isinstance(value, bytes) and value and (storage := file_storage()):
        value = StoredFile.write(storage, value)
    if isinstance(value, StoredFile):
        return _REFERENCE + f"{value.sha256}:{value.name}".encode()
    return _LITERAL + value if value.startswith(_MARK) else value


class _ReadOnUse(DeferredAttribute):
    """Loading a row does not touch the store. Asking for its content does."""

    def __get__(self, instance: Any, cls: Any = None) -> Any:
        value = super().__get__(instance, cls)
        return bytes(value) if isinstance(value, StoredFile) else value

    def __set__(self, instance: Any, value: Any) -> None:
        instance.__dict__[self.field.attname] = value


class StoredFileField(models.BinaryField):
    """Bytes that callers read and write as with any binary column."""

    descriptor_class = _ReadOnUse

    def deconstruct(self) -> Any:
        name, _, args, kwargs = super().deconstruct()
        return (
            name,
            "django.db.models.BinaryField",
            args,
            kwargs,
        )  # The column is the same wherever the file is.

    def from_db_value(
        self, value: Any, expression: Any, connection: Any
    ) -> bytes | StoredFile | None:
        return None if value is None else from_column(bytes(value))

    def pre_save(self, model_instance: models.Model, add: bool) -> Any:
        held = model_instance.__dict__.get(self.attname)
        return (
            held
            if isinstance(held, StoredFile) and not add
            else super().pre_save(model_instance, add)
        )

    def get_db_prep_save(self, value: Any, connection: Any) -> Any:
        if isinstance(value, bytes | bytearray | memoryview | StoredFile):
            value = to_column(value if isinstance(value, StoredFile) else bytes(value))
        return super().get_db_prep_save(value, connection)


def stored_fields(*among: type[models.Model]) -> list[StoredFileField]:
    """Of these models, or of every model."""
    fields = (field for model in among or apps.get_models() for field in model._meta.local_fields)
    return [field for field in fields if isinstance(field, StoredFileField)]


def files_of(rows: models.QuerySet[Any]) -> Iterator[StoredFile]:
    for field in stored_fields(rows.model):
        values = rows.values_list(field.attname, flat=True).iterator(chunk_size=20)
        yield from (value for value in values if isinstance(value, StoredFile))


def discard_files(rows: models.QuerySet[Any]) -> None:
    """Call in the transaction that deletes or blanks these rows, before it does.

    Their files go once it commits.
    """
    if file_storage():
        transaction.on_commit(partial(delete_files, [file.name for file in files_of(rows)]))


def delete_files(names: Iterable[str]) -> None:
    if storage := file_storage():
        for name in names:
            try:
                storage.delete(name)
            except OSError:
                _log.exception(
                    "A file that is no longer needed stays in the store. `peaksun tidy_files` "
                    "removes it."
                )
