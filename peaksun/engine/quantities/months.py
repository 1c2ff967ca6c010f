"""The months of a common year."""

from collections.abc import Sequence

from peaksun.engine.language import gettext as _
from peaksun.engine.language import gettext_noop

MONTH_NAMES = (
    gettext_noop("January"),
    gettext_noop("February"),
    gettext_noop("March"),
    gettext_noop("April"),
    gettext_noop("May"),
    gettext_noop("June"),
    gettext_noop("July"),
    gettext_noop("August"),
    gettext_noop("September"),
    gettext_noop("October"),
    gettext_noop("November"),
    gettext_noop("December"),
)
"""In English, for reading files. `month_name` translates them."""
_SHORT_NAMES = (
    gettext_noop("Jan"),
    gettext_noop("Feb"),
    gettext_noop("Mar"),
    gettext_noop("Apr"),
    gettext_noop("May"),
    gettext_noop("Jun"),
    gettext_noop("Jul"),
    gettext_noop("Aug"),
    gettext_noop("Sep"),
    gettext_noop("Oct"),
    gettext_noop("Nov"),
    gettext_noop("Dec"),
)
DAYS_IN_MONTH = (31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)
DAYS_IN_YEAR = 365

Months = tuple[float, ...]
"""Twelve values, January first."""


def month_name(index: int) -> str:
    """Return a month's translated name. January is 0."""
    return _(MONTH_NAMES[index])


def short_month_name(index: int) -> str:
    """Return a month's translated abbreviation, such as "Jan" for 0."""
    return _(_SHORT_NAMES[index])


def short_month_names() -> list[str]:
    """Return all twelve translated abbreviations, January first."""
    return [short_month_name(index) for index in range(12)]


def annual_total(daily_values: Sequence[float]) -> float:
    """Return a year's total from each month's daily value: Σ value × days in the month."""
    return sum(value * days for value, days in zip(daily_values, DAYS_IN_MONTH, strict=True))


def annual_mean(daily_values: Sequence[float]) -> float:
    """Return the mean of twelve daily values, weighted by the months' lengths."""
    return annual_total(daily_values) / DAYS_IN_YEAR
