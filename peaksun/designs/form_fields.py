"""Small aids for the forms that fill in a design or a tariff."""

from collections.abc import Iterable
from typing import Any

from django import forms
from django.http import HttpRequest, QueryDict
from django_stubs_ext import StrOrPromise

Values = dict[str, Any]
"""By field name: what a form's fields hold, or a part of a design before it is validated."""

Choice = tuple[str | int, StrOrPromise]
"""A drop-down's value and its label."""

ChoiceGroup = tuple[str, list[Choice]]
"""A heading in a drop-down, and the choices under it."""

ANSWERS = {"": None, "yes": True, "no": False}
"""What a drop-down of yes, no and "leave it to Peaksun" posts, and what each word means."""


def posted_data(request: HttpRequest) -> QueryDict | None:
    """What to bind a form to: None when the page is only being opened."""
    return request.POST if request.method == "POST" else None


def given(**values: object) -> Values:
    """The values that were filled in, so that the others take their defaults."""
    return {name: value for name, value in values.items() if value not in (None, "")}


def is_filled_in(field: forms.BoundField) -> bool:
    """A zero counts as filled in."""
    return field.value() not in (None, "")


def any_needs_showing(fields: Iterable[forms.BoundField]) -> bool:
    """Whether a folded section must open, since one of its fields holds a value or an error."""
    return any(field.errors or is_filled_in(field) for field in fields)


def word_for_answer(answer: bool | None) -> str:
    """The choice that shows a saved answer."""
    return next(word for word, meaning in ANSWERS.items() if meaning is answer)


def set_choices(field: forms.Field, choices: Iterable[Choice | ChoiceGroup]) -> None:
    """Fill a drop-down whose choices depend on the design."""
    assert isinstance(field, forms.ChoiceField)
    field.choices = list(choices)


def set_placeholder(field: forms.Field, text: object) -> None:
    """Show in grey what an empty box stands for."""
    field.widget.attrs["placeholder"] = text


def text_field(
    label: StrOrPromise, *, rows: int = 0, help_text: StrOrPromise = "", **attrs: StrOrPromise
) -> forms.CharField:
    """An optional field for one line of text, or for several when `rows` is given."""
    widget = forms.Textarea({"rows": rows, **attrs}) if rows else forms.TextInput(attrs)
    return forms.CharField(label=label, required=False, widget=widget, help_text=help_text)
