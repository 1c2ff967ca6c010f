"""Small aids for the forms that fill in a design or a tariff."""

from typing import Any

from django import forms
from django_stubs_ext import StrOrPromise


def given(**values: Any) -> dict[str, Any]:
    """The values that were filled in, so that the others take their defaults."""
    return {name: value for name, value in values.items() if value not in (None, "")}


def text_field(
    label: StrOrPromise, *, rows: int = 0, help_text: StrOrPromise = "", **attrs: StrOrPromise
) -> forms.CharField:
    """An optional field for one line of text, or for several when `rows` is given."""
    widget = forms.Textarea({"rows": rows, **attrs}) if rows else forms.TextInput(attrs)
    return forms.CharField(label=label, required=False, widget=widget, help_text=help_text)
