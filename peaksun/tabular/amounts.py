"""A number in a cell or a field, with the unit or currency beside it and every way in which it can
be read.
"""

import re
import unicodedata
from dataclasses import dataclass
from decimal import Decimal

from peaksun.engine.language import gettext as _

from .cells import Exact, Uncalculated
from .measures import is_currency
from .problems import quoted

POINT, COMMA = "point", "comma"

_SIMPLE = re.compile(r"-?\d{1,15}(\.(\d{1,2}|\d{4,20}))?|-?0?\.\d{3}")
_PARTS = re.compile(
    r"(?P<sign>[+-]?) ?(?P<before>[^\d\s.,+-][^\d.,+-]{0,6}(?:\.(?= )|(?<=R[sf]|Af|fl)\.)?)?"
    r" ?(?P<late_sign>[+-]?)"
    r"(?P<digits>[.,]?\d(?:[\d.,']|"
    r" (?=\d{3}))*)(?P<exponent>[eE][+-]?\d{1,2})?(?:(?<=[.,])-{1,2}|/-)? ?"
    r"(?P<after>[^\d\s.,+-].{0,20})?"
)
_FRACTION = re.compile(r"(?:(\d{1,3}) )?([1-7])/([2348]) ?([^\d\s/].{0,20})?")
_DURATION = re.compile(
    r"(\d{1,2})(?::| ?h(?:rs?|ours?)? ?)([0-5]\d)(?::00| ?m(?:ins?|inutes)?| ?h(?:rs?)?)?",
    re.IGNORECASE,
)
_READINGS = {
    POINT: re.compile(r"(\d*|[1-9]\d{0,2}([, ']\d{3})+|[1-9]\d?(,\d\d)+,\d{3})(\.\d*)?"),
    COMMA: re.compile(r"(\d*|[1-9]\d{0,2}([. ']\d{3})+)(,\d*)?"),
}
_PLAIN_MARKS = str.maketrans({"−": "-", "–": "-", "’": "'", "٫": ".", "٬": ",", "⁄": "/", "º": "°"})
_FOR_ONE = ("each", "ea", "pc", "unit", "per unit")
_LONGEST = 60


@dataclass(frozen=True, slots=True)
class Amount:
    with_point: Decimal | None
    """Its value if the decimal mark is a point; None if it cannot be."""
    with_comma: Decimal | None
    unit: str = ""

    @property
    def value(self) -> Decimal | None:
        """None for `1,200` and `1.200`, which have two readings."""
        if self.with_point is None or self.with_point == self.with_comma:
            return self.with_comma
        return self.with_point if self.with_comma is None else None

    @property
    def mark(self) -> str | None:
        """The decimal mark that this spelling proves."""
        return COMMA if self.with_point is None else POINT if self.with_comma is None else None

    def read_with(self, mark: str | None) -> Decimal | None:
        if (value := self.value) is not None or mark is None:
            return value
        return self.with_point if mark == POINT else self.with_comma


def parse_amount(text: str) -> Amount:
    """Read `1,2 kW`, `FJ$ 1,200.50`, `(35.00)`, `1'200` or `1½ h`. Raises ValueError."""
    if isinstance(text, Uncalculated):
        raise ValueError(
            _(
                "holds a formula without its result: open the workbook in a spreadsheet and save "
                "it again"
            )
        )
    if isinstance(text, Exact):
        digits, _space, unit = text.replace("%", " %").partition(" ")
        if (number := Decimal(digits)).is_finite() and number.adjusted() < 100:
            return Amount(number, number, unit.strip())
    elif _SIMPLE.fullmatch(text):
        return Amount(Decimal(text), None if "." in text else Decimal(text))
    elif len(text) <= _LONGEST and (amount := _parse_spelled(text)):
        return amount
    raise ValueError(_("“{text}” is not a number.").format(text=quoted(text)))


def amount_in(text: str) -> Amount | None:
    try:
        return parse_amount(text)
    except ValueError:
        return None


def _parse_spelled(text: str) -> Amount | None:
    text = re.sub(r"(?<=\d)(?=[¼½¾])", " ", text.translate(_PLAIN_MARKS))
    text = " ".join(unicodedata.normalize("NFKC", text).translate(_PLAIN_MARKS).split()).lstrip(
        "'~≈ "
    )
    if text.startswith("(") and text.endswith(")"):
        text = "-" + text[1:-1]
    if duration := _DURATION.fullmatch(text):
        hours = int(duration[1]) + Decimal(duration[2]) / 60
        return Amount(hours, hours, "h")
    if (fraction := _FRACTION.fullmatch(text)) and int(fraction[2]) < int(fraction[3]):
        value = int(fraction[1] or 0) + Decimal(fraction[2]) / Decimal(fraction[3])
        return Amount(value, value, fraction[4] or "")
    if not (parts := _PARTS.fullmatch(text)) or (parts["sign"] and parts["late_sign"]):
        return None
    before, after = (parts["before"] or "").strip(), parts["after"] or ""
    if before == "K":
        before = "PGK"  # After a number, K would be thousands.
    if before and not (before in "x×" or is_currency(before)):
        return None
    if is_currency(before) and after.lower().strip("/ .") in _FOR_ONE:
        after = ""
    if before and after and not is_currency(after):
        after = f"{before} {after}"
    sign, digits, exponent = (
        parts["sign"] or parts["late_sign"],
        parts["digits"],
        parts["exponent"] or "",
    )
    point, comma = (
        (
            Decimal(sign + re.sub(rf"[^\d{mark}]", "", digits).replace(",", ".") + exponent)
            if _READINGS[name].fullmatch(digits)
            else None
        )
        for name, mark in ((POINT, "."), (COMMA, ","))
    )
    if point is None and comma is None:
        return None
    if exponent and point is not None and comma is not None:
        point, comma = (
            (None, comma) if "," in digits else (point, None) if "." in digits else (point, comma)
        )
    return Amount(point, comma, after or before)
