"""The counter behind a table's ids, on either database."""

from django.db import connection, models


def last_id(model: type[models.Model]) -> int | None:
    """The highest id that the table has given out, or None if it has no counter or no id yet."""
    table = model._meta.db_table
    key = model._meta.pk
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


def continue_after(model: type[models.Model], used_id: int) -> None:
    """Make the table's next id higher than `used_id`. The counter is never lowered."""
    table = model._meta.db_table
    used_id = max(used_id, last_id(model) or 0)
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
