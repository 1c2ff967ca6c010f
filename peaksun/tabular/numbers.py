"""Numbers as people type them."""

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
    """Read `1200.5`, `1,200.5`, `1 200,5` or `0,9`.

    Raises ValueError for `1,200`, which has two readings.
    """
    text = text.strip().replace("−", "-")
    if _PLAIN.fullmatch(text):
        return Decimal(text)
    if _AMBIGUOUS_COMMA.fullmatch(text):
        whole, decimal = text.replace(",", ""), text.replace(",", ".").rstrip("0").rstrip(".")
        raise ValueError(
            _("“{text}” can be read two ways. Type {one} or {other}.").format(
                text=text, one=whole, other=decimal
            )
        )
    if _COMMA_GROUPS.fullmatch(text):
        return Decimal(text.replace(",", ""))
    if _POINT_GROUPS.fullmatch(text):
        return Decimal(text.replace(".", "").replace(",", "."))
    if _DECIMAL_COMMA.fullmatch(text) or _SPACE_GROUPS.fullmatch(text):
        return Decimal("".join(text.split()).replace(",", "."))
    raise ValueError(_("“{text}” is not a number.").format(text=text[:30]))


def parse_numbers(text: str) -> list[float]:
    """Read a row or column of numbers, split by spaces, tabs, lines, semicolons or commas."""
    text = text.strip()
    parts = [part for part in re.split(r",?[\s;]+", text.rstrip(",;")) if part]
    if len(parts) == 1 and text.count(",") > 1:
        parts = parts[0].split(",")
    return [float(parse_number(part)) for part in parts]
