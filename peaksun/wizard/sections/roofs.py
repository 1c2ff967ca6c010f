"""The Site step's table of roofs."""

import json
from collections.abc import Sequence
from typing import Any

from django import forms
from django.utils.translation import gettext_lazy as _

from peaksun.accounts.models import digest
from peaksun.designs.form_fields import given, text_field
from peaksun.tabular.fields import NumberField
from peaksun.wizard.common.rows import RowForm

Arrays = Sequence[dict[str, Any]]
# Shorter than the quotation's words, so that a phone shows where they differ.
_MOUNTINGS = {
    "roof-gap": _("Roof, gap over 150 mm"),
    "roof-flush": _("Roof, gap under 150 mm"),
    "roof-tilted": _("Roof frame, 20° or more"),
    "ground": _("Ground frame"),
}


class RoofRow(RowForm):
    list_name, noun = "roof", _("roof")
    path = ("arrays",)
    can_be_added = True

    tilt = NumberField(_("Tilt (°)"), help_text=_("0 is flat. Empty: the latitude, at least 10°."))
    azimuth = NumberField(
        _("Direction (°)"), help_text=_("0 north, 90 east, 180 south. Empty: toward the equator.")
    )
    mounting = forms.ChoiceField(
        label=_("Mounting"),
        choices=_MOUNTINGS,
        required=False,
        help_text=_("The gap is between modules and roof. Less air behind means hotter cells."),
    )
    name = text_field(_("Name"), placeholder=_("Optional"))

    def array_data(self) -> dict[str, Any]:
        """With what other steps gave this array: its count, strings and area."""
        kept = {name: value for name, value in self.initial.items() if name not in self.fields}
        return kept | given(mounting=self.initial.get("mounting")) | given(**self.typed())


def marks_of(arrays: Arrays) -> str:
    """What the page remembers of each array that it showed."""
    return " ".join(map(_mark, arrays))


def follow_arrays(rows: Sequence[RoofRow], shown_marks: str, arrays: Arrays) -> None:
    """Give each row its own array, though another tab or a first attempt at this save has removed
    one before it.
    """
    shown, now = shown_marks.split(), list(map(_mark, arrays))
    if not shown or shown == now:
        return
    for row in rows:
        if not row.key.isdecimal() or (position := int(row.key)) >= len(shown):
            continue
        shown_part, _dot, unseen_part = shown[position].partition(".")
        likeness = [
            (
                mark.startswith(f"{shown_part}."),
                mark.endswith(f".{unseen_part}"),
                at == position and len(now) == len(shown),
            )
            for at, mark in enumerate(now)
        ]
        best = max(likeness, default=(False, False, False))
        row.initial = arrays[likeness.index(best)] if any(best) else {}


def _mark(array: dict[str, Any]) -> str:
    parts = (
        {k: v for k, v in array.items() if (k in RoofRow.base_fields) == is_shown}
        for is_shown in (True, False)
    )
    return ".".join(digest(json.dumps(part, sort_keys=True))[:8] for part in parts)
