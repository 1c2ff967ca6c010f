"""Tables of form rows that the page adds and removes.

Each row has a key of its own instead of a position, so rows can come and go without renumbering.
"""

import re
import secrets
from collections.abc import Sequence
from typing import ClassVar, Self

from django import forms
from django.http import Http404, HttpRequest, HttpResponse, QueryDict
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_GET
from django_stubs_ext import StrOrPromise

from peaksun.accounts.models import Company
from peaksun.designs.form_fields import Values
from peaksun.tabular.fields import use_imperial_units

_KEY = re.compile(r"[0-9a-f]{1,12}")


class RowForm(forms.Form):
    """One row of a table. Each subclass is a kind of row, found by its `list_name`."""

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
        data: QueryDict | None = None,
        initial: Values | None = None,
        imperial: bool = False,
    ) -> None:
        self.key = key or f"f{secrets.token_hex(4)}"
        super().__init__(
            data, prefix=f"{self.list_name}-{self.key}", initial=initial, label_suffix=""
        )
        if imperial:
            use_imperial_units(self)

    @classmethod
    def table(cls, data: QueryDict | None, saved: Sequence[Values], imperial: bool) -> list[Self]:
        """The posted rows, or with no data the saved ones. A saved row's key is its position."""
        saved_by_key = {str(index): initial for index, initial in enumerate(saved)}
        keys = saved_by_key if data is None else dict.fromkeys(data.getlist(cls.list_name))
        return [
            cls(key, data, saved_by_key.get(key), imperial) for key in keys if _KEY.fullmatch(key)
        ]

    @property
    def is_blank(self) -> bool:
        values = (str(self[name].value() or "").strip() for name in self.telling_fields)
        return bool(self.telling_fields) and not any(values)

    def typed(self) -> Values:
        """What each field holds. One that cannot be read gives None."""
        self.is_valid()
        return {name: self.cleaned_data.get(name) for name in self.fields}


@require_GET
def new_row(request: HttpRequest, kind: str) -> HttpResponse:
    """A blank row for the page to append, which leaves alone what is being typed in the others."""
    row_class = RowForm.kinds.get(kind)
    if row_class is None or not row_class.can_be_added:
        raise Http404
    row = row_class(imperial=Company.current().imperial_units)
    return render(request, "wizard/row.html", {"row": row})
