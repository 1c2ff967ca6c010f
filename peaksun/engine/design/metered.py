"""What bills and a meter's record say about a site's use and its surplus."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from peaksun.engine.quantities.months import DAYS_IN_YEAR, Months
from peaksun.engine.quantities.series import Floats, unpack
from peaksun.engine.quantities.year import IS_WEEKEND, MONTH_OF_DAY

from . import Usage

SUN_HOURS = (8, 16)
"""From and until: the hours whose use counts as the daytime load."""
_QUIET_WEEKENDS = 1.25
"""Weekends that export this much more than weekdays, over the year, do so by habit and not by the
weather.
"""


def _days(packed: str) -> Floats:
    """A row of 24 hours for each day. Of several years the last is taken, as in the simulation."""
    days: Floats = unpack(packed)[-1].reshape(DAYS_IN_YEAR, 24)
    return days


@lru_cache(maxsize=16)
def _monthly_kwh(packed: str) -> Months:
    return tuple(
        round(float(wh) / 1000, 4) for wh in np.bincount(MONTH_OF_DAY, _days(packed).sum(axis=1))
    )


def monthly_use_kwh(usage: Usage) -> Months | None:
    """What the site takes from the grid: by its meter, or else by its bills."""
    return _monthly_kwh(usage.import_wh) if usage.import_wh else usage.monthly_kwh


def annual_use_kwh(usage: Usage) -> float | None:
    return sum(monthly_use_kwh(usage) or ()) or None


def monthly_export_kwh(usage: Usage) -> Months | None:
    return _monthly_kwh(usage.export_wh) if usage.export_wh else None


@lru_cache(maxsize=16)
def metered_daytime_wh(import_wh: str) -> float:
    """The mean use in the sun's hours, on weekdays or at weekends, whichever is less."""
    daytime = _days(import_wh)[:, slice(*SUN_HOURS)].sum(axis=1)
    return round(float(min(daytime[IS_WEEKEND].mean(), daytime[~IS_WEEKEND].mean())), 1)


@dataclass(frozen=True)
class Export:
    """In the month with the most, from 0 for January."""

    month: int
    total_wh: float
    days: int
    is_of_weekends: bool
    """Then the total and the days are those of Saturdays and Sundays alone."""
    peak_day_wh: float
    mean_day_wh: float
    """Both over the whole year."""

    @property
    def daily_wh(self) -> float:
        return self.total_wh / self.days


@lru_cache(maxsize=16)
def metered_export(export_wh: str) -> Export | None:
    daily = _days(export_wh).sum(axis=1)
    if not daily.any():
        return None
    is_of_weekends = bool(daily[IS_WEEKEND].mean() > _QUIET_WEEKENDS * daily[~IS_WEEKEND].mean())
    counted = IS_WEEKEND | (not is_of_weekends)
    totals, days = (
        np.bincount(MONTH_OF_DAY[counted], daily[counted]),
        np.bincount(MONTH_OF_DAY[counted]),
    )
    month = int((totals / days).argmax())
    return Export(
        month,
        float(totals[month]),
        int(days[month]),
        is_of_weekends,
        float(daily.max()),
        float(daily.mean()),
    )
