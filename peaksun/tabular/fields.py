"""Form fields that take numbers as people type them."""

import re
from decimal import Decimal
from typing import Any

from django import forms
from django_stubs_ext import StrOrPromise

from peaksun.engine.language import gettext as _
from peaksun.engine.phrases import plain
from peaksun.engine.quantities.units import IMPERIAL, Unit
from peaksun.engine.sun.coordinates import parse_coordinate

from .amounts import POINT, amount_in
from .columns import unit_candidates
from .measures import COUNT, FAHRENHEIT, MONEY, PERCENT, QUANTITIES, Units, size_of, tidy_unit
from .numbers import parse_number, parse_numbers, two_readings
from .problems import quoted

FieldValue = float | Decimal | list[float]
"""What one of these fields reads."""

# Between numbers that have units, a space separates only where it follows a unit.
_BETWEEN_AMOUNTS = re.compile(r"[;\t\n]+|(?<=[^\d\s.,+-]),? +(?=[-+\d])")
_NOT_PART_OF_A_NUMBER = re.compile(r"[^\d\s.,;+−-]")


class NumberField(forms.Field):
    """A number in a text box, since a browser's number box throws away what it cannot read."""

    def __init__(self, label: StrOrPromise = "", *, signed: bool = False, **options: Any) -> None:
        options.setdefault("required", False)
        # Phones' decimal keypads have no minus sign.
        options.setdefault("widget", forms.TextInput({} if signed else {"inputmode": "decimal"}))
        super().__init__(label=label, **options)
        self.unit: Unit | None = None
        self.saved: FieldValue | None = None

    def convert(self, unit: Unit, saved: FieldValue | None) -> None:
        """Makes the field show and read another unit. `saved` is its present value, in SI."""
        self.unit = unit
        self.saved = saved

    def shown(self, value: float | Decimal) -> str:
        """Returns a value as the box shows it, in the field's unit."""
        if self.unit:
            return plain(round(self.unit.from_si(float(value)), 2))
        return plain(value)

    def prepare_value(self, value: object) -> object:
        return self.shown(value) if isinstance(value, int | float | Decimal) else value

    def to_python(self, value: object) -> FieldValue | None:
        text = "" if value is None else str(value).strip()
        if not text:
            return None
        if self.unit and text == self.prepare_value(self.saved):
            return self.saved  # Converting there and back would move it a little on every save.
        try:
            typed = self.read(text)
        except ValueError as error:
            raise forms.ValidationError(str(error)) from None
        return _in_si(typed, self.unit) if self.unit else typed

    def read(self, text: str) -> FieldValue:
        """Returns the value of text that is not empty. Raises ValueError."""
        return float(self.read_amount(text))

    def read_amount(self, text: str) -> Decimal:
        """Reads a number in the label's unit or in one like it: `1,2 kW` where it says watts."""
        amount = amount_in(text)
        if amount is None:
            return parse_number(text)
        size = size_of(amount.unit, self.units()) if amount.unit else Decimal(1)
        if size is None:
            reason = _("“{text}” is not a number in this field's unit.")
            raise ValueError(reason.format(text=quoted(text)))
        if amount.value is None and "," in text:
            with_point = f"{plain(amount.with_point or 0)} {amount.unit}".strip()
            with_comma = f"{plain(amount.with_comma or 0)} {amount.unit}".strip()
            raise two_readings(text, with_point, with_comma)
        # Fields show their values with a point, so 1.200 is read as it would be shown.
        value = amount.read_with(POINT) or Decimal(0)
        if size == 1:
            return value
        converted = Decimal(f"{value * size:.12g}")
        return Decimal(plain(converted))

    def units(self) -> Units:
        """Returns the units that may be typed, each with its size in the label's unit."""
        bracketed, loose = unit_candidates(str(self.label))
        for symbol in (*bracketed, *sorted(loose, key=len, reverse=True)):
            if tidy_unit(symbol).lower() in FAHRENHEIT:
                return FAHRENHEIT
            for units in QUANTITIES:
                label_size = size_of(symbol, units)
                if label_size:
                    return {name: size / float(label_size) for name, size in units.items()}
        return COUNT


def _in_si(typed: FieldValue, unit: Unit) -> FieldValue:
    if isinstance(typed, list):
        return [round(unit.to_si(each), 4) for each in typed]
    return round(unit.to_si(float(typed)), 4)


class MonthlyField(NumberField):
    """One number for the whole year, or twelve."""

    def prepare_value(self, value: object) -> object:
        if not isinstance(value, list | tuple):
            return super().prepare_value(value)
        is_same_all_year = len(set(value)) == 1
        return " ".join(map(self.shown, value[:1] if is_same_all_year else value))

    def read(self, text: str) -> float | list[float]:
        """Returns one number, or a list where there are several. Each may have a unit."""
        try:
            numbers = parse_numbers(text)
        except ValueError:
            if not _NOT_PART_OF_A_NUMBER.search(text):
                raise
            amounts = (part.strip() for part in _BETWEEN_AMOUNTS.split(text))
            numbers = [float(self.read_amount(amount)) for amount in amounts if amount]
        return numbers[0] if len(numbers) == 1 else numbers


class DecimalField(NumberField):
    """An amount of money or a percentage of one, which is never a float."""

    def read(self, text: str) -> Decimal:
        return self.read_amount(text)

    def units(self) -> Units:
        return PERCENT if "%" in str(self.label) else MONEY


class CoordinateField(NumberField):
    """A latitude or a longitude, for which `sides` is `NS` or `EW`."""

    def __init__(self, label: StrOrPromise = "", *, sides: str, **options: Any) -> None:
        super().__init__(label, signed=True, **options)
        self.sides = sides

    def read(self, text: str) -> float:
        return parse_coordinate(text, self.sides)


def use_imperial_units(form: forms.BaseForm) -> None:
    """Shows and reads in feet and °F each field whose label ends in (m), (m²) or (°C).

    Its values stay in SI.
    """
    for name, field in form.fields.items():
        if not isinstance(field, NumberField):
            continue
        for symbol, unit in IMPERIAL.items():
            label = str(field.label)
            if label.endswith(f"({symbol})"):
                field.label = label.removesuffix(f"({symbol})") + f"({unit.symbol})"
                field.convert(unit, form.get_initial_for_field(field, name))
