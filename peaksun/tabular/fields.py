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

from .amounts import POINT, parse_amount
from .columns import unit_candidates
from .measures import COUNT, FAHRENHEIT, MONEY, PERCENT, QUANTITIES, Units, size_of, tidy_unit
from .numbers import parse_number, parse_numbers
from .problems import quoted


class NumberField(forms.Field):
    """A text box, since a browser's number box throws away what it cannot read."""

    def __init__(self, label: StrOrPromise = "", *, signed: bool = False, **options: Any) -> None:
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
            return (
                self.saved
            )  # Not converted there and back, which would move it a little on every save.
        try:
            read = self.read(text)
        except ValueError as error:
            raise forms.ValidationError(str(error)) from None
        if not (unit := self.unit):
            return read
        return (
            [round(unit.to_si(each), 4) for each in read]
            if isinstance(read, list)
            else round(unit.to_si(read), 4)
        )

    def read(self, text: str) -> Any:
        return float(self.read_amount(text))

    def read_amount(self, text: str) -> Decimal:
        """A number, with or without a unit of the label's kind: `1,2 kW` where the label says
        watts.
        """
        try:
            amount = parse_amount(text)
        except ValueError:
            return parse_number(text)
        size = size_of(amount.unit, self.units()) if amount.unit else Decimal(1)
        if size is None:
            raise ValueError(
                _("“{text}” is not a number in this field's unit.").format(text=quoted(text))
            )
        if amount.value is None and "," in text:
            one, other = plain(amount.with_point or 0), plain(amount.with_comma or 0)
            reason = _("“{text}” can be read two ways. Type {one} or {other}.")
            raise ValueError(
                reason.format(
                    text=text,
                    one=f"{one} {amount.unit}".strip(),
                    other=f"{other} {amount.unit}".strip(),
                )
            )
        # Fields show their values with a point, so 1.200 is read as it would be shown.
        value = amount.read_with(POINT) or Decimal(0)
        return value if size == 1 else Decimal(plain(Decimal(f"{value * size:.12g}")))

    def units(self) -> Units:
        bracketed, loose = unit_candidates(str(self.label))
        for symbol in (*bracketed, *sorted(loose, key=len, reverse=True)):
            if tidy_unit(symbol).lower() in FAHRENHEIT:
                return FAHRENHEIT
            for units in QUANTITIES:
                if size := size_of(symbol, units):
                    return {name: each / float(size) for name, each in units.items()}
        return COUNT


class MonthlyField(NumberField):
    """One number for the whole year, or twelve."""

    def prepare_value(self, value: Any) -> Any:
        if isinstance(value, list | tuple):
            return " ".join(map(self.shown, value[:1] if len(set(value)) == 1 else value))
        return super().prepare_value(value)

    def read(self, text: str) -> Any:
        try:
            numbers = parse_numbers(text)
        except ValueError:
            with_units = re.split(r"[;\t\n]+|(?<=[^\d\s.,+-]),? +(?=[-+\d])", text)
            if not re.search(r"[^\d\s.,;+−-]", text):
                raise
            numbers = [float(self.read_amount(part.strip())) for part in with_units if part.strip()]
        return numbers[0] if len(numbers) == 1 else numbers


class DecimalField(NumberField):
    """For money, which is never a float."""

    def read(self, text: str) -> Any:
        return self.read_amount(text)

    def units(self) -> Units:
        return PERCENT if "%" in str(self.label) else MONEY


class CoordinateField(NumberField):
    def __init__(self, label: StrOrPromise = "", *, sides: str, **options: Any) -> None:
        super().__init__(label, signed=True, **options)
        self.sides = sides

    def read(self, text: str) -> Any:
        return parse_coordinate(text, self.sides)


def use_imperial_units(form: forms.BaseForm) -> None:
    """Show and read in feet and °F each field whose label ends in (m), (m²) or (°C).

    Its values stay in SI.
    """
    for name, field in form.fields.items():
        for symbol, unit in IMPERIAL.items():
            if isinstance(field, NumberField) and str(field.label).endswith(f"({symbol})"):
                field.label = str(field.label).removesuffix(f"({symbol})") + f"({unit.symbol})"
                field.convert(unit, form.get_initial_for_field(field, name))
