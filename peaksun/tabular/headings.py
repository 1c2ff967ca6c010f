"""Headings that take several rows: merged cells over their parts, a name that runs on, and a row of
units.
"""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import zip_longest

from .cells import Worksheet
from .columns import Column, guess_columns, is_row_of_units

_WIDEST_JOINED = 100
_FIGURE = re.compile(r"\W{0,3}\d")


@dataclass(frozen=True)
class Headings:
    names: list[str]
    first_row: int
    last_row: int


def headings_at(sheet: Worksheet, row: int, columns: Sequence[Column]) -> Headings:
    """`row` counts from 1, and is the row that names the most columns by itself.

    With 0 there are no headings.
    """
    if not row:
        return Headings([], 0, 0)
    above, own, below = (_tidy_row(sheet, number) for number in (row - 1, row, row + 1))
    found = Headings(own, row, row)
    if _is_upper_half(above, own, columns):
        found = Headings(_joined(above, own, columns), row - 1, row)
    elif not is_row_of_units(below) and _is_lower_half(own, below, columns):
        found = Headings(_joined(own, below, columns), row, row + 1)
    if is_row_of_units(units := _tidy_row(sheet, found.last_row + 1)):
        pairs = zip_longest(found.names, (unit.strip("()[]- ") for unit in units), fillvalue="")
        names = [f"{name} ({unit})" if unit else name for name, unit in pairs]
        return Headings(names, found.first_row, found.last_row + 1)
    return found


def _tidy_row(sheet: Worksheet, number: int) -> list[str]:
    return (
        [" ".join(cell.split()) for cell in sheet.rows[number - 1]]
        if 0 < number <= len(sheet.rows)
        else []
    )


def _could_be_headings(row: list[str]) -> bool:
    return (
        len(row) <= _WIDEST_JOINED and sum(map(bool, row)) > 1 and not any(map(_FIGURE.match, row))
    )


def _is_known(heading: str, columns: Sequence[Column]) -> bool:
    return any(column.score(heading) for column in columns)


def _count_known(headings: list[str], columns: Sequence[Column]) -> int:
    return len(guess_columns(headings, columns)[0])


def _is_upper_half(upper: list[str], lower: list[str], columns: Sequence[Column]) -> bool:
    """A title has no heading that stands over an empty cell of the row below."""
    return (
        _could_be_headings(upper)
        and _could_be_headings(lower)
        and any(
            not part and _is_known(top, columns)
            for top, part in zip_longest(upper, lower, fillvalue="")
        )
        and _count_known(_joined(upper, lower, columns), columns) > _count_known(lower, columns)
    )


def _is_lower_half(upper: list[str], lower: list[str], columns: Sequence[Column]) -> bool:
    """An item that has no figures, such as one priced `POA`, must not pass for one."""
    if not (_could_be_headings(upper) and _could_be_headings(lower)) or lower == upper:
        return False
    gain = _count_known(_joined(upper, lower, columns), columns) - _count_known(upper, columns)
    is_under_merged = not lower[0] and any(
        part and not top for top, part in zip_longest(upper, lower)
    )
    is_all_known = all(
        _is_known(part, columns) or is_row_of_units([part]) for part in lower if part
    )
    return gain >= 0 and (is_under_merged or is_all_known or (gain > 0 and not lower[0]))


def _joined(upper: list[str], lower: list[str], columns: Sequence[Column]) -> list[str]:
    """A merged cell is saved in its first column only, and stands over every part to its right."""
    names, group = [], ""
    for top, part in zip_longest(upper, lower, fillvalue=""):
        group = top or (group if part else "")
        whole = f"{group} ({part.strip('()[]')})" if is_row_of_units([part]) else f"{group} {part}"
        stands_alone = not group or (
            _is_known(part, columns)
            and not any(_is_known(name, columns) for name in (whole, group))
        )
        names.append(part if stands_alone else whole.strip())
    return names
