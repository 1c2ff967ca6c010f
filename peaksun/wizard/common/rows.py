"""Tables of form rows that the page adds and removes.

Each row has a key of its own instead of a position, so rows can come and go without renumbering.
"""

import re
import secrets
from collections.abc import Sequence
from typing import Any, ClassVar, Self

from django import forms
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_GET
from django_stubs_ext import StrOrPromise

from peaksun.accounts.models import Company
from peaksun.tabular.fields import use_imperial_units


class RowForm(forms.Form):
    list_name: ClassVar[str]
    """The hidden field that lists the rows' keys, in order."""
    path: ClassVar[tuple[str, ...]]
    """Where the rows' list is in the design."""
    telling_fields: ClassVar[tuple[str, ...]] = ()
    """A row with none of these filled in is passed over."""
    noun: ClassVar[StrOrPromise] = _("row")
    can_be_added: ClassVar[bool] = False
    kinds: ClassVar[dict[str, type["RowForm"]]] = {}

    def __init_subclass__(cls) -> None:
        super().__init_subclass__()
        RowForm.kinds[cls.list_name] = cls

    def __init__(
        self,
        key: str = "",
        data: Any = None,
        initial: dict[str, Any] | None = None,
        imperial: bool = False,
    ) -> None:
        self.key = key or f"f{secrets.token_hex(4)}"
        super().__init__(
            data, prefix=f"{self.list_name}-{self.key}", initial=initial, label_suffix=""
        )
        if imperial:
            use_imperial_units(self)

    @classmethod
    def table(cls, data: Any, saved: Sequence[dict[str, Any]], imperial: bool) -> list[Self]:
        """The posted rows, or with no data the saved ones. A saved row's key is its position."""
        initials = {str(index): initial for index, initial in enumerate(saved)}
        keys = initials if data is None else dict.fromkeys(data.getlist(cls.list_name))
        return [
            cls(key, data, initials.get(key), imperial)
            for key in keys
            if re.fullmatch(r"[0-9a-f]{1,12}", key)
        ]

    @property
    def is_blank(self) -> bool:
        values = (str(self[name].value() or "").strip() for name in self.telling_fields)
        return bool(self.telling_fields) and not any(values)

    def typed(self) -> dict[str, Any]:
        self.is_valid()
        return {name: self.cleaned_data.get(name) for name in self.fields}


@require_GET
def new_row(request: HttpRequest, kind: str) -> HttpResponse:
    """A blank row for the page to append, so that whatever is being typed in the others is left
    alone.
    """
    if kind not in RowForm.kinds or not RowForm.kinds[kind].can_be_added:
        raise Http404
    return render(
        request,
        "wizard/row.html",
        {"row": RowForm.kinds[kind](imperial=Company.current().imperial_units)},
    )
