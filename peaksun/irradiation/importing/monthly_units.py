"""The unit of monthly irradiation, and the numbers in cells that were typed or pasted."""

import re
import unicodedata
from typing import NamedTuple

import numpy as np

from peaksun.engine.language import gettext_noop
from peaksun.engine.sun.records import MOST_PSH
from peaksun.tabular.amounts import amount_in


class IrradiationUnit(NamedTuple):
    """One way of stating a month's irradiation."""

    kwh_m2: float
    """What one of it is in kWh/m²."""
    name: str
    is_month_total: bool = False


UNITS = {
    "kwh-day": IrradiationUnit(1, gettext_noop("kWh/m² a day (peak sun hours)")),
    "mj-day": IrradiationUnit(1 / 3.6, gettext_noop("MJ/m² a day")),
    "wh-day": IrradiationUnit(0.001, gettext_noop("Wh/m² a day")),
    "kwh-month": IrradiationUnit(1, gettext_noop("kWh/m² in the whole month"), is_month_total=True),
    "mj-month": IrradiationUnit(
        1 / 3.6, gettext_noop("MJ/m² in the whole month"), is_month_total=True
    ),
    "wh-month": IrradiationUnit(
        0.001, gettext_noop("Wh/m² in the whole month"), is_month_total=True
    ),
    "w-mean": IrradiationUnit(0.024, gettext_noop("W/m², averaged over day and night")),
}
"""By the key under which a user's answer is stored."""

STATED_UNIT = re.compile(
    r"(?<![a-z])(kwh|wh|mj|w)r? ?(?:/|per|[ .·]) ?(?:(?:day|d|month) ?/ ?)?\(?(?:m\^?-?2|sq)"
)
"""Energy or power for each square metre, in `normalised` text."""
_PER_DAY = re.compile(r"(/|per |a |\.) ?(day|d|j|jour)\b")
_LEAST_PSH_OF_BEST_MONTH = 1.5
_DAYS_IN_A_MONTH = 30


def normalised(text: str) -> str:
    """Return text for matching: in lower case, with ² as 2 and one spelling of kWh."""
    text = unicodedata.normalize("NFKC", text.replace("º", "°")).casefold().replace("−", "-")
    return re.sub(r"(?<![a-z])k[ _]?w[ _.·-]?h", "kwh", text)


def readings(cell: str) -> list[float]:
    """Return what a cell could mean, with a point or a comma as its decimal mark."""
    amount = amount_in(cell)
    if not amount:
        return []
    return [float(value) for value in (amount.with_point, amount.with_comma) if value is not None]


def smaller_reading(cell: str) -> float:
    """Return 5.12 for `5,120`, and NaN for a cell without a number."""
    return min(readings(cell), key=abs, default=np.nan)


def reading_in(cell: str, unit: str) -> float:
    """Return a cell's number. `5,120` has two readings, and the unit makes one impossible."""
    if unit.startswith("wh"):
        return max(readings(cell), key=abs)
    return smaller_reading(cell)


def stated_unit(text: str, cells: list[str]) -> str | None:
    """Return the key of the unit that the text names for these cells, if it names one."""
    text = normalised(text)
    found = STATED_UNIT.search(text)
    if not found:
        return None
    energy = found[1]
    if energy == "w":
        return "w-mean"
    daily_unit = f"{energy}-day"
    # A month's total is thirty times a day's, so the size tells where the text does not.
    largest_psh = max(reading_in(cell, daily_unit) for cell in cells) * UNITS[daily_unit].kwh_m2
    unit_and_next_words = text[found.start() : found.end() + 12]
    if largest_psh < MOST_PSH or _PER_DAY.search(unit_and_next_words):
        return daily_unit
    return f"{energy}-month"


def possible_units(largest: float) -> list[str]:
    """Return the keys of the units in which this could be a real site's best month."""
    possible = []
    for key, unit in UNITS.items():
        days = _DAYS_IN_A_MONTH if unit.is_month_total else 1
        if _LEAST_PSH_OF_BEST_MONTH < largest * unit.kwh_m2 / days < MOST_PSH:
            possible.append(key)
    return possible
