"""Headings that take several rows.

A merged cell may stand over its parts, a name may run on into the next row, and a row of units may
follow. Each column's heading is joined into one text.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import zip_longest

from .cells import Worksheet, count_filled, on_one_line
from .columns import Column, guess_columns, is_row_of_units

_WIDEST_JOINED = 100
_STARTS_WITH_A_FIGURE = re.compile(r"\W{0,3}\d")


@dataclass(frozen=True)
class Headings:
    """A table's headings, and the numbers of the first and last rows that they take."""

    names: list[str]
    first_row: int
    last_row: int


def headings_at(sheet: Worksheet, row: int, columns: Sequence[Column]) -> Headings:
    """Returns the headings in a row, joined with those above or below that belong to them.

    `row` counts from 1, and is the row that names the most columns by itself. With 0 there are no
    headings.
    """
    if not row:
        return Headings([], 0, 0)
    above = _row_at(sheet, row - 1)
    own = _row_at(sheet, row)
    below = _row_at(sheet, row + 1)
    if _is_upper_half(above, own, columns):
        headings = Headings(_joined(above, own, columns), row - 1, row)
    elif not is_row_of_units(below) and _is_lower_half(own, below, columns):
        headings = Headings(_joined(own, below, columns), row, row + 1)
    else:
        headings = Headings(own, row, row)
    return _with_units_below(sheet, headings)


def _with_units_below(sheet: Worksheet, headings: Headings) -> Headings:
    below = _row_at(sheet, headings.last_row + 1)
    if not is_row_of_units(below):
        return headings
    units = (unit.strip("()[]- ") for unit in below)
    pairs = zip_longest(headings.names, units, fillvalue="")
    names = [f"{name} ({unit})" if unit else name for name, unit in pairs]
    return Headings(names, headings.first_row, headings.last_row + 1)


def _row_at(sheet: Worksheet, number: int) -> list[str]:
    if not 0 < number <= len(sheet.rows):
        return []
    return [on_one_line(cell) for cell in sheet.rows[number - 1]]


def _could_be_headings(row: list[str]) -> bool:
    if len(row) > _WIDEST_JOINED or count_filled(row) < 2:
        return False
    return not any(map(_STARTS_WITH_A_FIGURE.match, row))


def _is_known(heading: str, columns: Sequence[Column]) -> bool:
    return any(column.score(heading) for column in columns)


def _count_known(headings: list[str], columns: Sequence[Column]) -> int:
    return len(guess_columns(headings, columns).matched)


def _is_upper_half(upper: list[str], lower: list[str], columns: Sequence[Column]) -> bool:
    """Tells the top row of headings from a title: it names a column that `lower` leaves empty."""
    if not (_could_be_headings(upper) and _could_be_headings(lower)):
        return False
    pairs = zip_longest(upper, lower, fillvalue="")
    if not any(not part and _is_known(top, columns) for top, part in pairs):
        return False
    return _count_known(_joined(upper, lower, columns), columns) > _count_known(lower, columns)


def _is_lower_half(upper: list[str], lower: list[str], columns: Sequence[Column]) -> bool:
    """Tells a second row of headings from an item without figures, such as one priced `POA`."""
    if not (_could_be_headings(upper) and _could_be_headings(lower)) or lower == upper:
        return False
    gain = _count_known(_joined(upper, lower, columns), columns) - _count_known(upper, columns)
    if gain < 0:
        return False
    starts_empty = not lower[0]  # An item would have its name there.
    is_under_merged_cell = any(part and not top for top, part in zip_longest(upper, lower))
    if starts_empty and (gain > 0 or is_under_merged_cell):
        return True
    return all(_is_known(part, columns) or is_row_of_units([part]) for part in lower if part)


def _joined(upper: list[str], lower: list[str], columns: Sequence[Column]) -> list[str]:
    """A merged cell is saved in its first column only, and stands over every part to its right."""
    names = []
    group = ""
    for top, part in zip_longest(upper, lower, fillvalue=""):
        if top or not part:
            group = top
        names.append(_joined_name(group, part, columns))
    return names


def _joined_name(group: str, part: str, columns: Sequence[Column]) -> str:
    """The part stands alone where it names a column, and its group would only hide that."""
    if not group:
        return part
    whole = f"{group} ({part.strip('()[]')})" if is_row_of_units([part]) else f"{group} {part}"
    if _is_known(part, columns) and not (_is_known(whole, columns) or _is_known(group, columns)):
        return part
    return whole.strip()
