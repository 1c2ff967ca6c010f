"""What bills and a meter's record say about a site's use and its surplus."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from peaksun.engine.quantities.months import DAYS_IN_YEAR, Months
from peaksun.engine.quantities.series import Floats, unpack
from peaksun.engine.quantities.year import IS_WEEKEND, MONTH_OF_DAY

from .usage import Usage

SUN_HOURS = (8, 16)
"""From and until: the hours whose use counts as the daytime load."""
_QUIET_WEEKENDS = 1.25
"""Weekends that export this much more than weekdays do so by habit, and not by the weather."""


def _days(packed: str) -> Floats:
    """A row of 24 hours for each day. Of several years the last is taken, as in the simulation."""
    days: Floats = unpack(packed)[-1].reshape(DAYS_IN_YEAR, 24)
    return days


@lru_cache(maxsize=16)
def _monthly_kwh(packed: str) -> Months:
    daily_wh = _days(packed).sum(axis=1)
    monthly_wh = np.bincount(MONTH_OF_DAY, daily_wh)
    return tuple(round(float(wh) / 1000, 4) for wh in monthly_wh)


def monthly_use_kwh(usage: Usage) -> Months | None:
    """What the site takes from the grid: by its meter, or else by its bills."""
    return _monthly_kwh(usage.import_wh) if usage.import_wh else usage.monthly_kwh


def annual_use_kwh(usage: Usage) -> float | None:
    """The sum of the months. None when they are not given, or are all zero."""
    return sum(monthly_use_kwh(usage) or ()) or None


def monthly_export_kwh(usage: Usage) -> Months | None:
    """What the site sends to the grid, by its meter. None without such a record."""
    return _monthly_kwh(usage.export_wh) if usage.export_wh else None


@lru_cache(maxsize=16)
def metered_daytime_wh(import_wh: str) -> float:
    """The mean use in the sun's hours, on weekdays or at weekends, whichever is less."""
    start, end = SUN_HOURS
    daytime_wh = _days(import_wh)[:, start:end].sum(axis=1)
    weekend_wh = daytime_wh[IS_WEEKEND].mean()
    weekday_wh = daytime_wh[~IS_WEEKEND].mean()
    return round(float(min(weekend_wh, weekday_wh)), 1)


@dataclass(frozen=True)
class Export:
    """What a meter shows was exported, in the month with the most each day."""

    month: int
    """From 0 for January."""
    total_wh: float
    days: int
    is_of_weekends: bool
    """Then the total and the days are those of Saturdays and Sundays alone."""
    peak_day_wh: float
    mean_day_wh: float
    """Both over the whole year."""

    @property
    def daily_wh(self) -> float:
        """The mean of that month's days."""
        return self.total_wh / self.days


@lru_cache(maxsize=16)
def metered_export(export_wh: str) -> Export | None:
    """The surplus that a battery must be able to store. None when nothing was exported.

    Where weekends export much more than weekdays, only they are counted.
    """
    daily_wh = _days(export_wh).sum(axis=1)
    if not daily_wh.any():
        return None
    weekend_wh = daily_wh[IS_WEEKEND].mean()
    weekday_wh = daily_wh[~IS_WEEKEND].mean()
    is_of_weekends = bool(weekend_wh > _QUIET_WEEKENDS * weekday_wh)
    is_counted = IS_WEEKEND if is_of_weekends else np.full(DAYS_IN_YEAR, True)
    monthly_wh = np.bincount(MONTH_OF_DAY[is_counted], daily_wh[is_counted])
    monthly_days = np.bincount(MONTH_OF_DAY[is_counted])
    month = int((monthly_wh / monthly_days).argmax())
    return Export(
        month=month,
        total_wh=float(monthly_wh[month]),
        days=int(monthly_days[month]),
        is_of_weekends=is_of_weekends,
        peak_day_wh=float(daily_wh.max()),
        mean_day_wh=float(daily_wh.mean()),
    )
