"""Where photos and PDFs are kept."""

from typing import Any

from django.db import models


class StoredFileField(models.BinaryField):
    """Bytes that callers read and write as with any binary column."""

    def deconstruct(self) -> Any:
        name, _, args, kwargs = super().deconstruct()
        return name, "django.db.models.BinaryField", args, kwargs  # The column is the same wherever the file is.
