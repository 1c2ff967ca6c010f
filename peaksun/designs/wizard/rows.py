"""Tables of form rows that the page adds and removes.

Each row has a key of its own instead of a position, so rows can come and go without renumbering.
"""

import re
import secrets
from collections.abc import Iterable, Sequence
from typing import Any, ClassVar, Self

from django import forms
from django.http import QueryDict

from peaksun.schema import Problem

from .base import add_problem


class RowForm(forms.Form):
    list_name: ClassVar[str]
    """The hidden field that lists the rows' keys, in order."""
    telling_fields: ClassVar[tuple[str, ...]]
    """A row with none of these filled in is passed over."""

    def __init__(self, key: str = "", data: QueryDict | None = None, initial: dict[str, Any] | None = None) -> None:
        self.key = key or secrets.token_hex(4)
        super().__init__(data, prefix=f"{self.list_name}-{self.key}", initial=initial, label_suffix="")

    @classmethod
    def posted(cls, data: QueryDict) -> list[Self]:
        keys = dict.fromkeys(key for key in data.getlist(cls.list_name) if re.fullmatch(r"[0-9a-f]{1,12}", key))
        return [cls(key, data) for key in keys]

    @classmethod
    def saved(cls, initials: Iterable[dict[str, Any]]) -> list[Self]:
        return [cls(str(index), initial=initial) for index, initial in enumerate(initials)]

    @property
    def is_blank(self) -> bool:
        return not any(str(self[name].value() or "").strip() for name in self.telling_fields)

    def typed(self) -> dict[str, Any]:
        self.is_valid()
        return {name: self.cleaned_data.get(name) for name in self.fields}


def add_row_problem(rows: Sequence[RowForm], problem: Problem, depth: int) -> bool:
    """Put a problem beside its field, when its location names one of these rows at `depth`."""
    index, *rest = problem.location[depth:] or (None,)
    if not isinstance(index, int) or not rest:
        return False
    add_problem(rows[index], str(rest[0]), problem)
    return True
