"""A whole year of hours from a record that is shorter, or that has gaps."""

from datetime import date

import numpy as np

from peaksun.engine.quantities.months import DAYS_IN_YEAR
from peaksun.engine.quantities.series import Floats

from .readings import Integers

_SATURDAY = 5
_SAME_DATE_DAYS = 3.5  # The same weekday is never further than this from any date.
_NEARBY_DAYS = 10
_DAYS_TAKING_TURNS_NEARBY = 2
_DAYS_TAKING_TURNS_FAR = 13


def as_whole_year(hourly_wh: Floats, first_day: int) -> Floats:
    """Returns 365 days of 24 hours, of which the first is 1 January and a Monday.

    `hourly_wh` has a row for each day from the ordinal `first_day`, and NaN where nothing was
    recorded. Each hour of the year comes from the same weekday at the nearest date that has it.
    """
    days = [date.fromordinal(first_day + offset) for offset in range(len(hourly_wh))]
    weekdays = np.array([day.weekday() for day in days])
    days_of_year = np.array([_day_of_year(day) for day in days])
    year_wh = np.empty((DAYS_IN_YEAR, 24))
    sources: dict[bytes, list[int]] = {}  # Most hours are recorded on the same days as others are.
    for hour, wh in enumerate(hourly_wh.T):
        recorded = np.flatnonzero(np.isfinite(wh))
        key = recorded.tobytes()
        if key not in sources:
            sources[key] = [
                _source_row(day, recorded, weekdays, days_of_year) for day in range(DAYS_IN_YEAR)
            ]
        year_wh[:, hour] = wh[sources[key]]
    return year_wh


def _day_of_year(day: date) -> float:
    """Counts from 0 in a common year. The leap day lies between its neighbours."""
    if (day.month, day.day) == (2, 29):
        return 58.5
    return date(2001, day.month, day.day).timetuple().tm_yday - 1


def _source_row(day: int, recorded: Integers, weekdays: Integers, days_of_year: Floats) -> int:
    """Returns the recorded row that stands for one day of the year."""
    week, weekday = divmod(day, 7)
    alike = _rows_like(weekday, recorded, weekdays)
    days_apart = np.abs(days_of_year[alike] - day)
    days_apart = np.minimum(days_apart, DAYS_IN_YEAR - days_apart)
    nearest = days_apart.min()
    if nearest <= _SAME_DATE_DAYS:
        return int(alike[days_apart.argmin()])
    # The nearest few take turns by the week, so that no one day is copied through a whole season.
    count = _DAYS_TAKING_TURNS_NEARBY if nearest <= _NEARBY_DAYS else _DAYS_TAKING_TURNS_FAR
    turns = np.sort(alike[np.argsort(days_apart, kind="stable")[:count]])
    return int(turns[week % len(turns)])


def _rows_like(weekday: int, recorded: Integers, weekdays: Integers) -> Integers:
    """Returns the rows of the same weekday, or else of the same part of the week, or else all."""
    alike: Integers = recorded[weekdays[recorded] == weekday]
    if not len(alike):
        is_weekend = weekdays[recorded] >= _SATURDAY
        alike = recorded[is_weekend == (weekday >= _SATURDAY)]
    return alike if len(alike) else recorded
