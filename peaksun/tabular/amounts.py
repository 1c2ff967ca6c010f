"""A number in a cell or a field, with the unit or currency beside it.

`1,200` is 1200 where the decimal mark is a point and 1.2 where it is a comma, so an amount keeps
both readings until its column, or the user, settles the mark.
"""

import re
import unicodedata
from dataclasses import dataclass
from decimal import Decimal

from peaksun.engine.language import gettext as _

from .cells import Exact, Uncalculated, on_one_line
from .measures import is_currency
from .problems import quoted

POINT = "point"
COMMA = "comma"

# Most cells are this simple, and have one reading. Three decimals could be thousands.
_SIMPLE = re.compile(r"-?\d{1,15}(\.(\d{1,2}|\d{4,20}))?|-?0?\.\d{3}")
_NUMBER_AND_UNITS = re.compile(
    r"(?P<sign>[+-]?) ?"
    r"(?P<before>[^\d\s.,+-][^\d.,+-]{0,6}(?:\.(?= )|(?<=R[sf]|Af|fl)\.)?)? ?"  # FJ$ or Rs.
    r"(?P<late_sign>[+-]?)"
    r"(?P<digits>[.,]?\d(?:[\d.,']| (?=\d{3}))*)"
    r"(?P<exponent>[eE][+-]?\d{1,2})?"
    r"(?:(?<=[.,])-{1,2}|/-)? ?"  # A price without cents: 12,- or 12/-
    r"(?P<after>[^\d\s.,+-].{0,20})?"
)
_FRACTION = re.compile(
    r"(?:(?P<whole>\d{1,3}) )?(?P<numerator>[1-7])/(?P<denominator>[2348])"
    r" ?(?P<unit>[^\d\s/].{0,20})?"
)
_DURATION = re.compile(
    r"(?P<hours>\d{1,2})(?::| ?h(?:rs?|ours?)? ?)"
    r"(?P<minutes>[0-5]\d)(?::00| ?m(?:ins?|inutes)?| ?h(?:rs?)?)?",
    re.IGNORECASE,
)
# With a decimal point, digits may also be grouped as in India: 1,20,000.
_DIGITS_WITH_POINT = re.compile(r"(\d*|[1-9]\d{0,2}([, ']\d{3})+|[1-9]\d?(,\d\d)+,\d{3})(\.\d*)?")
_DIGITS_WITH_COMMA = re.compile(r"(\d*|[1-9]\d{0,2}([. ']\d{3})+)(,\d*)?")
_PLAIN_MARKS = str.maketrans({"−": "-", "–": "-", "’": "'", "٫": ".", "٬": ",", "⁄": "/", "º": "°"})
_FOR_ONE = ("each", "ea", "pc", "unit", "per unit")
_MOST_CHARACTERS = 60
_MOST_DIGITS = 100


@dataclass(frozen=True, slots=True)
class Amount:
    """A number under each decimal mark, and its unit as it was written."""

    with_point: Decimal | None
    """Its value if the decimal mark is a point. It is None if the mark cannot be a point."""
    with_comma: Decimal | None
    unit: str = ""

    @property
    def value(self) -> Decimal | None:
        """Its only value. It is None for `1,200` and `1.200`, which have two readings."""
        if self.with_point is None or self.with_point == self.with_comma:
            return self.with_comma
        return self.with_point if self.with_comma is None else None

    @property
    def mark(self) -> str | None:
        """The decimal mark that this spelling proves, if it proves one."""
        if self.with_point is None:
            return COMMA
        return POINT if self.with_comma is None else None

    def read_with(self, mark: str | None) -> Decimal | None:
        """Returns its value. `mark` decides only where there are two readings."""
        value = self.value
        if value is not None or mark is None:
            return value
        return self.with_point if mark == POINT else self.with_comma


def parse_amount(text: str) -> Amount:
    """Reads `1,2 kW`, `FJ$ 1,200.50`, `(35.00)`, `1'200` or `1½ h`. Raises ValueError."""
    if isinstance(text, Uncalculated):
        raise missing_result()
    if isinstance(text, Exact):
        amount = _exact_amount(text)
    elif _SIMPLE.fullmatch(text):
        number = Decimal(text)
        return Amount(number, None if "." in text else number)
    else:
        amount = _typed_amount(text)
    if amount is None:
        raise ValueError(_("“{text}” is not a number.").format(text=quoted(text)))
    return amount


def amount_in(text: str) -> Amount | None:
    """Returns what `parse_amount` reads, or None where the text is not a number."""
    try:
        return parse_amount(text)
    except ValueError:
        return None


def missing_result() -> ValueError:
    """Returns the error for an `Uncalculated` cell."""
    reason = _(
        "holds a formula without its result: open the workbook in a spreadsheet and save it again"
    )
    return ValueError(reason)


def _exact_amount(text: Exact) -> Amount | None:
    digits, _space, unit = text.replace("%", " %").partition(" ")
    number = Decimal(digits)
    if number.is_finite() and number.adjusted() < _MOST_DIGITS:
        return Amount(number, number, unit.strip())
    return None


def _typed_amount(text: str) -> Amount | None:
    if len(text) > _MOST_CHARACTERS:
        return None
    text = _in_plain_characters(text)
    if text.startswith("(") and text.endswith(")"):  # An accountant's minus sign.
        text = "-" + text[1:-1]
    return _duration(text) or _fraction(text) or _decimal(text)


def _in_plain_characters(text: str) -> str:
    """`≈1½` becomes `1 1/2`."""
    text = re.sub(r"(?<=\d)(?=[¼½¾])", " ", text.translate(_PLAIN_MARKS))
    text = unicodedata.normalize("NFKC", text).translate(_PLAIN_MARKS)
    return on_one_line(text).lstrip("'~≈ ")


def _duration(text: str) -> Amount | None:
    """Reads `1:30` or `1 h 30 min` as hours."""
    found = _DURATION.fullmatch(text)
    if not found:
        return None
    hours = int(found["hours"]) + Decimal(found["minutes"]) / 60
    return Amount(hours, hours, "h")


def _fraction(text: str) -> Amount | None:
    found = _FRACTION.fullmatch(text)
    if not found or int(found["numerator"]) >= int(found["denominator"]):
        return None
    value = int(found["whole"] or 0) + Decimal(found["numerator"]) / Decimal(found["denominator"])
    return Amount(value, value, found["unit"] or "")


def _decimal(text: str) -> Amount | None:
    parts = _NUMBER_AND_UNITS.fullmatch(text)
    if not parts or (parts["sign"] and parts["late_sign"]):
        return None
    unit = _unit((parts["before"] or "").strip(), parts["after"] or "")
    if unit is None:
        return None
    sign = parts["sign"] or parts["late_sign"]
    digits = parts["digits"]
    exponent = parts["exponent"] or ""
    with_point = None
    with_comma = None
    if _DIGITS_WITH_POINT.fullmatch(digits):
        with_point = Decimal(sign + re.sub(r"[^\d.]", "", digits) + exponent)
    if _DIGITS_WITH_COMMA.fullmatch(digits):
        with_comma = Decimal(sign + re.sub(r"[^\d,]", "", digits).replace(",", ".") + exponent)
    if with_point is None and with_comma is None:
        return None
    if exponent and with_point is not None and with_comma is not None:
        # Nobody groups thousands before an exponent, so the mark is the decimal one.
        if "," in digits:
            with_point = None
        elif "." in digits:
            with_comma = None
    return Amount(with_point, with_comma, unit)


def _unit(before: str, after: str) -> str | None:
    """Returns the unit that the text on both sides of a number gives.

    Only a currency or a times sign may stand before a number. Anything else gives None.
    """
    if not before:
        return after
    if before == "K":
        before = "PGK"  # The kina. After a number, K would be thousands.
    if is_currency(before):
        if after.lower().strip("/ .") in _FOR_ONE:
            return before
    elif before not in "x×":
        return None
    if after and not is_currency(after):
        return f"{before} {after}"
    return after or before
