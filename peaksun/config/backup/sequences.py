"""The counter behind a table's ids, on either database."""

from typing import Any

from django.db import connection, models


def last_id(model: Any) -> int | None:
    table, key = model._meta.db_table, model._meta.pk
    if not isinstance(key, models.AutoField):
        return None
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            cursor.execute("SELECT max(seq) FROM sqlite_sequence WHERE name = %s", [table])
        else:
            cursor.execute(
                "SELECT pg_sequence_last_value(pg_get_serial_sequence(%s, %s))", [table, key.column]
            )
        found: int | None = cursor.fetchone()[0]
    return found


def continue_after(model: Any, used_id: int) -> None:
    table, used_id = model._meta.db_table, max(used_id, last_id(model) or 0)
    with connection.cursor() as cursor:
        if connection.vendor == "sqlite":
            cursor.execute("DELETE FROM sqlite_sequence WHERE name = %s", [table])
            cursor.execute(
                "INSERT INTO sqlite_sequence (name, seq) VALUES (%s, %s)", [table, used_id]
            )
        else:
            cursor.execute(
                "SELECT setval(pg_get_serial_sequence(%s, %s), %s)",
                [table, model._meta.pk.column, used_id],
            )
