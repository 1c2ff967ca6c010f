"""One process at a time changes an installation's tables."""

import contextlib
import sqlite3
from collections.abc import Iterator
from contextvars import ContextVar

from django.db import DatabaseError, OperationalError, connection

_ADVISORY_KEY = int.from_bytes(b"peaksun")
_WAIT_S = 3600
_held = ContextVar("held", default=False)


@contextlib.contextmanager
def installation_lock() -> Iterator[None]:
    """Hold the installation's lock, waiting for any other process that has it.

    Its holder may take it again. It ends with its process, so a crash leaves none behind.
    """
    if _held.get():
        yield
        return
    lock = _advisory_lock() if connection.vendor == "postgresql" else _file_lock()
    with lock:
        token = _held.set(True)
        try:
            yield
        finally:
            _held.reset(token)


@contextlib.contextmanager
def _advisory_lock() -> Iterator[None]:
    with connection.cursor() as cursor:
        cursor.execute("SELECT pg_advisory_lock(%s)", [_ADVISORY_KEY])
    try:
        yield
    finally:
        with contextlib.suppress(DatabaseError), connection.cursor() as cursor:
            cursor.execute("SELECT pg_advisory_unlock(%s)", [_ADVISORY_KEY])


@contextlib.contextmanager
def _file_lock() -> Iterator[None]:
    """Lock an empty database beside the real one, since SQLite's locks work on every system."""
    name = str(connection.settings_dict["NAME"])
    with contextlib.ExitStack() as stack:
        if connection.vendor == "sqlite" and name != ":memory:":
            try:
                lock = sqlite3.connect(f"{name}-lock", timeout=_WAIT_S)
                stack.callback(lock.close)
                lock.execute("BEGIN EXCLUSIVE")
            except sqlite3.OperationalError as error:
                raise OperationalError(f"{name}: {error}") from error
        yield
