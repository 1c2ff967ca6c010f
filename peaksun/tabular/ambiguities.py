"""Cells with two readings, such as `1,200` and `03/04`: the evidence, and the question to ask."""

from collections.abc import Iterable, Sequence
from datetime import date

from peaksun.engine.language import gettext as _
from peaksun.engine.phrases import plain

from .amounts import COMMA, POINT, amount_in, parse_amount
from .cells import Exact
from .dates import DAY_FIRST, MONTH_FIRST, date_readings
from .problems import DATE_ORDER, DECIMAL_MARK, Question


def proven_marks(cells: Iterable[str]) -> set[str]:
    """Returns the decimal marks that the cells prove, as `0,5` proves the comma."""
    typed = {cell for cell in cells if ("." in cell or "," in cell) and not isinstance(cell, Exact)}
    return {amount.mark for amount in map(amount_in, typed) if amount and amount.mark}


def looks_grouped(cell: str, column: Sequence[str]) -> bool:
    """Tells whether the point of `1.500` is likely to group thousands, by the rest of its column.

    A program that wrote one and a half as `1.500` would have written ten as `10.000`, not `10`.
    """
    return cell.endswith("0") and any(other.isdecimal() and other.strip("0") for other in column)


def decimal_mark_question(cell: str, row: int, column: str) -> Question:
    """Returns the question that shows both readings of a number."""
    amount = parse_amount(cell)
    with_point = plain(amount.with_point or 0)
    with_comma = plain(amount.with_comma or 0)
    text = _(
        "“{text}” in row {row}, column {column} can be read as {one} or as {other}. Which is the "
        "decimal mark?"
    ).format(text=cell, row=row, column=column, one=with_point, other=with_comma)
    options = (
        (POINT, _("A point: it is {number}").format(number=with_point)),
        (COMMA, _("A comma: it is {number}").format(number=with_comma)),
    )
    return Question(DECIMAL_MARK, text, options)


def is_ambiguous_date(day: str) -> bool:
    """Tells whether the text is one date with the day first, and another with the month first."""
    readings = date_readings(day)
    if DAY_FIRST not in readings or MONTH_FIRST not in readings:
        return False
    return readings[DAY_FIRST] != readings[MONTH_FIRST]


def date_order_question(day: str, row: int, column: str) -> Question:
    """Returns the question that shows both readings of an ambiguous date."""
    readings = date_readings(day)
    text = _("“{text}” in row {row}, column {column} can be read two ways. Which comes first?")
    options = (
        (DAY_FIRST, _("The day: it is {date}").format(date=_in_words(readings[DAY_FIRST]))),
        (MONTH_FIRST, _("The month: it is {date}").format(date=_in_words(readings[MONTH_FIRST]))),
    )
    return Question(DATE_ORDER, text.format(text=day, row=row, column=column), options)


def _in_words(day: date) -> str:
    return f"{day.day} {day:%B %Y}"
