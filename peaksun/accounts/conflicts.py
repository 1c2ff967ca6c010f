"""Two tabs on one row of a table: the later save is told, and keeps its text.

Projects have a revision instead.
"""

from copy import copy
from decimal import Decimal
from typing import Any

from django import forms
from django.db import connection, models
from django.utils.translation import gettext as _

from .models import digest


class ConflictCheckedForm(forms.ModelForm[Any]):
    """Render `seen_version` in the form, and validate and save it in one transaction."""

    seen_version = forms.CharField(required=False, widget=forms.HiddenInput)

    def __init__(self, *args: Any, **options: Any) -> None:
        super().__init__(*args, **options)
        self.initial["seen_version"] = ".".join(self._marks(self.instance).values())

    def _columns(self) -> dict[str, "models.Field[Any, Any]"]:
        edited = self._meta.fields or self.base_fields
        return {
            field.name: field
            for field in self.instance._meta.concrete_fields
            if field.name in edited
        }

    def _marks(self, row: models.Model) -> dict[str, str]:
        return {
            name: _mark(column.value_from_object(row)) for name, column in self._columns().items()
        }

    def _post_clean(self) -> None:
        super()._post_clean()  # type: ignore[misc]  # Puts what was typed into the instance.
        seen = self.cleaned_data.get("seen_version")
        rows = type(self.instance)._default_manager.filter(pk=self.instance.pk)
        if self.errors or not seen or self.instance._state.adding:
            return
        if not (
            stored := (rows.select_for_update() if connection.in_atomic_block else rows).first()
        ):
            return
        now, typed = self._marks(stored), self._marks(self.instance)
        shown = dict(zip(now, seen.split("."), strict=False))
        # What already stands as it was typed is no conflict: a retry's first attempt may have saved
        # it.
        if lost := [
            name for name, mark in now.items() if mark not in (shown.get(name), typed[name])
        ]:
            self.add_error(None, conflict_message([self._described(stored, name) for name in lost]))
            retype(self, self.add_prefix("seen_version"), ".".join(now.values()))

    def _described(self, row: models.Model, name: str) -> str:
        column = self._columns()[name]
        label = self.fields[name].label if name in self.fields else None
        value = column.value_from_object(row)
        is_short = name != "password" and len(text := as_text(value)) <= 60
        return (
            f"{label or column.verbose_name}: {text or '–'}"
            if is_short
            else str(label or column.verbose_name)
        )


def take_up_change(form: forms.BaseForm, name: str) -> bool:
    """For a cleaned field with `show_hidden_initial`, whose stored value may have changed since its
    page was shown.

    If it was left alone here, it takes the stored value. True when it was changed both here and
    elsewhere.
    """
    bound, field = form[name], form.fields[name]
    if name not in form.cleaned_data or bound.html_initial_name not in form.data:
        return False
    try:
        shown = field.to_python(form.data[bound.html_initial_name])
    except forms.ValidationError:
        return False
    typed, stored = form.cleaned_data[name], bound.initial
    if stored in (shown, typed):
        return False
    retype(form, bound.html_initial_name, str(stored))
    if typed == shown:
        form.cleaned_data[name] = stored
        retype(form, bound.html_name, str(stored))
    return bool(typed != shown)


def retype(form: forms.BaseForm, name: str, text: str) -> None:
    """Show a bound form with other text in one of its inputs."""
    data: Any = copy(form.data)
    data[name] = text
    form.data = data


def conflict_message(changes: list[str]) -> str:
    return _(
        "Not saved yet. This was changed from another tab or by someone else after you opened it "
        "({changes}). What you typed is still here: save again to use it, or reload to see their "
        "version."
    ).format(changes="; ".join(changes))


def as_text(value: object) -> str:
    """The same for a value as typed and as the database returns it."""
    if isinstance(value, bool):
        return _("yes") if value else _("no")
    if isinstance(value, Decimal | float | int):
        return f"{Decimal(str(value)).normalize():f}"
    return "" if value is None else str(value).replace("\r\n", "\n")


def _mark(value: object) -> str:
    return digest(str(value) if isinstance(value, bool) else as_text(value))[:8]
