"""Form fields that take numbers as people type them."""

from decimal import Decimal
from typing import Any

from django import forms

from .coordinates import parse_coordinate
from .numbers import parse_number, parse_numbers, plain
from .units import IMPERIAL, Unit


class NumberField(forms.Field):
    """A text box, since a browser's number box throws away what it cannot read."""

    def __init__(self, label: str = "", *, signed: bool = False, **options: Any) -> None:
        options.setdefault("required", False)
        # Phones' decimal keypads have no minus sign.
        options.setdefault("widget", forms.TextInput({} if signed else {"inputmode": "decimal"}))
        super().__init__(label=label, **options)
        self.unit: Unit | None = None
        self.saved: Any = None

    def convert(self, unit: Unit, saved: Any) -> None:
        self.unit, self.saved = unit, saved

    def shown(self, value: float | Decimal) -> str:
        return plain(round(self.unit.from_si(float(value)), 2) if self.unit else value)

    def prepare_value(self, value: Any) -> Any:
        return self.shown(value) if isinstance(value, int | float | Decimal) else value

    def to_python(self, value: Any) -> Any:
        text = "" if value is None else str(value).strip()
        if not text:
            return None
        if self.unit and text == self.prepare_value(self.saved):
            return self.saved  # Not converted there and back, which would move it a little on every save.
        try:
            read = self.read(text)
        except ValueError as error:
            raise forms.ValidationError(str(error)) from None
        if not (unit := self.unit):
            return read
        return [round(unit.to_si(each), 4) for each in read] if isinstance(read, list) else round(unit.to_si(read), 4)

    def read(self, text: str) -> Any:
        return float(parse_number(text))


class MonthlyField(NumberField):
    """One number for the whole year, or twelve."""

    def prepare_value(self, value: Any) -> Any:
        if isinstance(value, list | tuple):
            return " ".join(map(self.shown, value[:1] if len(set(value)) == 1 else value))
        return super().prepare_value(value)

    def read(self, text: str) -> Any:
        numbers = parse_numbers(text)
        return numbers[0] if len(numbers) == 1 else numbers


class DecimalField(NumberField):
    """For money, which is never a float."""

    def read(self, text: str) -> Any:
        return parse_number(text)


class CoordinateField(NumberField):
    def __init__(self, label: str = "", *, sides: str, **options: Any) -> None:
        super().__init__(label, signed=True, **options)
        self.sides = sides

    def read(self, text: str) -> Any:
        return parse_coordinate(text, self.sides)


def use_imperial_units(form: forms.BaseForm) -> None:
    """Show and read in feet and °F each field whose label ends in (m), (m²) or (°C). Its values stay in SI."""
    for name, field in form.fields.items():
        for symbol, unit in IMPERIAL.items():
            if isinstance(field, NumberField) and str(field.label).endswith(f"({symbol})"):
                field.label = str(field.label).removesuffix(f"({symbol})") + f"({unit.symbol})"
                field.convert(unit, form.get_initial_for_field(field, name))
