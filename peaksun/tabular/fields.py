"""Form fields that take numbers as people type them."""

from decimal import Decimal
from typing import Any

from django import forms

from .numbers import parse_number, parse_numbers, plain


class NumberField(forms.Field):
    """A text box, since a browser's number box throws away what it cannot read."""

    def __init__(self, label: str = "", *, signed: bool = False, **options: Any) -> None:
        options.setdefault("required", False)
        # Phones' decimal keypads have no minus sign.
        options.setdefault("widget", forms.TextInput({} if signed else {"inputmode": "decimal"}))
        super().__init__(label=label, **options)

    def prepare_value(self, value: Any) -> Any:
        return plain(value) if isinstance(value, float | Decimal) else value

    def to_python(self, value: Any) -> Any:
        text = "" if value is None else str(value).strip()
        try:
            return self.read(text) if text else None
        except ValueError as error:
            raise forms.ValidationError(str(error)) from None

    def read(self, text: str) -> Any:
        return float(parse_number(text))


class MonthlyField(NumberField):
    """One number for the whole year, or twelve."""

    def prepare_value(self, value: Any) -> Any:
        if isinstance(value, list | tuple):
            return " ".join(map(plain, value[:1] if len(set(value)) == 1 else value))
        return super().prepare_value(value)

    def read(self, text: str) -> Any:
        numbers = parse_numbers(text)
        return numbers[0] if len(numbers) == 1 else numbers


class DecimalField(NumberField):
    """For money, which is never a float."""

    def read(self, text: str) -> Any:
        return parse_number(text)
