"""What the publishers' files have in common: a table under known headings, and facts in the lines
above it.
"""

import math
import re
from collections.abc import Callable, Iterable, Mapping, Sequence
from typing import Any

import numpy as np

from peaksun.engine.language import gettext as _
from peaksun.engine.quantities.series import Floats
from peaksun.engine.schema import InputError
from peaksun.tabular.cells import Worksheet
from peaksun.tabular.columns import Column, squeezed
from peaksun.tabular.problems import Choices
from peaksun.tabular.table import Table

from .climate import Place, checked_place
from .hours import Stamps

NUMBER = r"[-+−]?\d{1,9}(?:[.,]\d{1,20})?"
_ROWS_SEARCHED = 100
_FIXED_UNITS = dict.fromkeys(
    ("w/m2", "wh/m2", "c", "m/s", "h"), 1
)  # A format fixes them, and headings repeat them.


def heading_row(sheet: Worksheet, fits: Callable[[set[str]], object]) -> int:
    """The number of the first row whose squeezed cells fit, or 0."""
    rows = enumerate(sheet.rows[:_ROWS_SEARCHED], 1)
    return next((number for number, row in rows if fits({squeezed(cell[:60]) for cell in row})), 0)


def split_at_spaces(sheet: Worksheet) -> Worksheet:
    """For a table copied from a browser, or saved as plain text."""
    if sheet.delimiter or sheet.name:
        return sheet
    return Worksheet("", [row[0].split() if row else [] for row in sheet.rows], " ")


def text_above(sheet: Worksheet, row: int = _ROWS_SEARCHED) -> str:
    return "\n".join(" ".join(cells)[:400] for cells in sheet.rows[:row])


def stated_number(text: str, label: str) -> float | None:
    """The number after a label and any unit in brackets."""
    found = re.search(
        rf"{label}\s*(?:\([^)\n]*\))?[ \t]*[:=]?[ \t]*({NUMBER})", text, re.IGNORECASE
    )
    return small_number(found[1]) if found else None


def small_number(text: str) -> float:
    """A coordinate or an offset, in which a comma can only be the decimal mark.

    NaN for anything else.
    """
    return (
        float(text.replace(",", ".").replace("−", "-")) if re.fullmatch(NUMBER, text) else math.nan
    )


def stated_place(text: str) -> Place | None:
    latitude, longitude = stated_number(text, "latitude"), stated_number(text, "longitude")
    return None if latitude is None or longitude is None else checked_place(latitude, longitude)


def required(place: Place | None) -> Place:
    if place is None:
        raise InputError.at(
            "", _("has lost the lines that give its latitude and longitude; download it again")
        )
    return place


def table_under(
    sheet: Worksheet, row: int, names: Mapping[str, Iterable[str]], choices: Choices
) -> Table:
    """`names` gives each key's possible headings."""
    headings = sheet.rows[row - 1]
    places = {squeezed(heading): place for place, heading in reversed(list(enumerate(headings)))}
    found = (
        (key, [places[name] for name in map(squeezed, known) if name in places])
        for key, known in names.items()
    )
    return table_of(sheet, row, headings, {key: at[0] for key, at in found if at}, choices)


def table_of(
    sheet: Worksheet, row: int, headings: Sequence[str], places: Mapping[str, int], choices: Choices
) -> Table:
    """The rows below `row`, without a legend or any other row that is mostly words."""
    own = sheet.rows[row - 1]
    rows = enumerate(sheet.rows[row:], row + 1)
    numbers = [number for number, cells in rows if cells != own and _is_data(cells)]
    columns = [Column(key, key, units=_FIXED_UNITS) for key in places]
    table = Table(sheet, headings, numbers, columns, places, choices)
    table.heading_row = row
    if not numbers:
        raise InputError.at("", _("has no rows of data"))
    for index, cells in enumerate(table.rows):
        if len(cells) > len(headings):
            table.problem(index, None, _("has more cells than there are headings"))
    return table


def _is_data(cells: list[str]) -> bool:
    first = next(filter(None, cells), "")
    if ": " in (line := "".join(cells)) or "(c)" in line:  # A legend.
        return False
    if first[:1].isdigit() or (first[:1] in "+-−" and first[1:2].isdigit()):
        return True
    is_total = squeezed(first[:20]) in ("total", "sum", "mean", "average")
    return not is_total and sum(cell[-1:].isdigit() for cell in cells) > max(2, len(cells) / 2)


def floats(table: Table, key: str) -> Floats:
    """NaN for an empty cell, and for a column that the file lacks."""
    return (
        np.array(table.numbers(key), dtype=float) if key in table else np.full(len(table), np.nan)
    )


def json_floats(values: Iterable[Any]) -> Floats:
    """NaN for anything but a number."""
    return np.array(
        [value if type(value) in (int, float) and abs(value) < 1e12 else np.nan for value in values]
    )


def json_place(latitude: Any, longitude: Any) -> Place:
    return checked_place(*map(float, json_floats([latitude, longitude])))


def stamps_of(moments: Sequence[Any]) -> tuple[Stamps, float]:
    """From datetimes, with the mean of their minutes in hours."""
    parts = [
        (at.year, at.month, at.day, at.hour, at.minute) if at else (np.nan,) * 5 for at in moments
    ]
    year, month, day, hour, minute = np.array(parts, dtype=float).reshape(-1, 5).T
    return Stamps.of(year, month, day, hour), float(minute.mean() / 60) if parts else 0
