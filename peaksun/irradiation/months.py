"""The months of a common year."""

from collections.abc import Sequence

MONTH_NAMES = (
    "January", "February", "March", "April", "May", "June",
    "July", "August", "September", "October", "November", "December",
)  # fmt: skip
DAYS_IN_MONTH = (31, 28, 31, 30, 31, 30, 31, 31, 30, 31, 30, 31)
DAYS_IN_YEAR = 365

Months = tuple[float, ...]
"""Twelve values, January first."""


def annual_total(daily_values: Sequence[float]) -> float:
    return sum(value * days for value, days in zip(daily_values, DAYS_IN_MONTH, strict=True))


def annual_mean(daily_values: Sequence[float]) -> float:
    return annual_total(daily_values) / DAYS_IN_YEAR
