"""Bare numbers as people type them. `amounts.py` reads those with a unit or a currency."""

import re
from decimal import Decimal

from peaksun.engine.language import gettext as _

_PLAIN = re.compile(r"[+-]?(\d+\.?\d*|\.\d+)([eE][+-]?\d{1,2})?")
_DECIMAL_COMMA = re.compile(r"[+-]?\d*,\d+")
_AMBIGUOUS_COMMA = re.compile(r"[+-]?[1-9]\d{0,2},\d{3}")
_COMMA_GROUPS = re.compile(r"[+-]?[1-9]\d{0,2}(,\d{3})+(\.\d+)?")
_POINT_GROUPS = re.compile(r"[+-]?[1-9]\d{0,2}(\.\d{3})+,\d+")
_SPACE_GROUPS = re.compile(r"[+-]?[1-9]\d{0,2}(\s\d{3})+([.,]\d+)?")


def parse_number(text: str) -> Decimal:
    """Reads `1200.5`, `1,200.5`, `1 200,5` or `0,9`.

    Raises ValueError for `1,200`, which has two readings.
    """
    text = text.strip().replace("−", "-")
    if _PLAIN.fullmatch(text):
        return Decimal(text)
    if _AMBIGUOUS_COMMA.fullmatch(text):
        as_thousands = text.replace(",", "")
        as_decimal = text.replace(",", ".").rstrip("0").rstrip(".")
        raise two_readings(text, as_thousands, as_decimal)
    if _COMMA_GROUPS.fullmatch(text):
        return Decimal(text.replace(",", ""))
    if _POINT_GROUPS.fullmatch(text):
        return Decimal(text.replace(".", "").replace(",", "."))
    if _DECIMAL_COMMA.fullmatch(text) or _SPACE_GROUPS.fullmatch(text):
        return Decimal("".join(text.split()).replace(",", "."))
    raise ValueError(_("“{text}” is not a number.").format(text=text[:30]))


def two_readings(text: str, one: str, other: str) -> ValueError:
    """Returns the error that asks for one of two spellings which cannot be mistaken."""
    reason = _("“{text}” can be read two ways. Type {one} or {other}.")
    return ValueError(reason.format(text=text, one=one, other=other))


def parse_numbers(text: str) -> list[float]:
    """Reads a row or column of numbers, split by spaces, tabs, lines, semicolons or commas."""
    text = text.strip()
    parts = [part for part in re.split(r",?[\s;]+", text.rstrip(",;")) if part]
    if len(parts) == 1 and text.count(",") > 1:
        parts = parts[0].split(",")
    return [float(parse_number(part)) for part in parts]
