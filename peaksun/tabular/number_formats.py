"""A workbook's numbers as text. Only a cell's format says that it is a date, a price or a share."""

import re
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from typing import Any

from .cells import Exact, visible

# What a format prints beside the number: quoted text, an escaped character, or a currency.
_LITERAL_TEXT = re.compile(r'"([^"]*)"|\\(.)|\[\$([^\]-]*)[^\]]*\]|([$€£¥])')


def formatted(book: Any, value: str, style: int) -> str:
    """Returns a stored number as the date, time or amount that its style makes of it.

    `book` is openpyxl's workbook, which keeps its styles in private attributes.
    """
    from openpyxl.styles.numbers import BUILTIN_FORMATS, BUILTIN_FORMATS_MAX_SIZE
    from openpyxl.utils.datetime import from_excel

    number = int(value) if value.lstrip("-").isdecimal() else float(value)
    if style in book._date_formats:
        is_duration = style in book._timedelta_formats
        try:
            return _moment_text(from_excel(number, book.epoch, timedelta=is_duration))
        except (OverflowError, ValueError):
            return "#VALUE!"
    format_id = book._cell_styles[style].numFmtId
    if format_id < BUILTIN_FORMATS_MAX_SIZE:
        return _amount_text(number, BUILTIN_FORMATS.get(format_id, "General"))
    return _amount_text(number, book._number_formats[format_id - BUILTIN_FORMATS_MAX_SIZE] or "")


def _moment_text(value: datetime | time | timedelta) -> str:
    if isinstance(value, datetime):
        # Times that were filled down drift by a fraction of a second, so they are rounded.
        rounded = (value + timedelta(seconds=0.5)).isoformat(" ", "seconds")
        return rounded.removesuffix(" 00:00:00")
    if not isinstance(value, timedelta):
        value = datetime.combine(date.min, value) - datetime.min
    minutes, seconds = divmod(round(value.total_seconds()), 60)
    hours, minutes = divmod(minutes, 60)
    clock = f"{hours:02}:{minutes:02}"
    return f"{clock}:{seconds:02}" if seconds else clock


def _amount_text(value: float, number_format: str) -> Exact:
    """Returns the number, unrounded, with the unit, currency or per cent sign of its format."""
    number = Decimal(value if isinstance(value, int) else f"{value:.15g}")
    if number_format == "General":
        return Exact(f"{number:f}")
    pattern, _semicolon, _for_negatives = number_format.partition(";")
    if "%" in _LITERAL_TEXT.sub("", pattern):
        return Exact(f"{number.scaleb(2):f}%")
    if set(pattern) == {"0"} and isinstance(value, int):
        return Exact(f"{value:0{len(pattern)}}")  # A stock code with leading zeros.
    unit = "".join(map("".join, _LITERAL_TEXT.findall(pattern))).strip(" -()\u00a0")
    return Exact(f"{number:f} {visible(unit)}".strip())
