"""The year that every hourly series follows: 365 days, from a Monday.

Days, months and hours count from 0.
"""

import numpy as np

from peaksun.engine.language import gettext as _
from peaksun.engine.language import gettext_noop

from .months import DAYS_IN_MONTH, DAYS_IN_YEAR

_SHORT_WEEKDAY_NAMES = (
    gettext_noop("Mon"),
    gettext_noop("Tue"),
    gettext_noop("Wed"),
    gettext_noop("Thu"),
    gettext_noop("Fri"),
    gettext_noop("Sat"),
    gettext_noop("Sun"),
)
_SATURDAY = 5

FIRST_DAYS = np.cumsum((0, *DAYS_IN_MONTH[:-1]))
"""For each month, the day of the year on which it starts."""
MONTH_OF_DAY = np.repeat(np.arange(12), DAYS_IN_MONTH)
MONTH_OF_HOUR = np.repeat(MONTH_OF_DAY, 24)
IS_WEEKEND = np.arange(DAYS_IN_YEAR) % 7 >= _SATURDAY
"""For each day of the year, whether it is a Saturday or a Sunday."""


def short_weekday_name(day: int) -> str:
    """Return the translated weekday of a day of the year, such as "Mon" for day 0."""
    return _(_SHORT_WEEKDAY_NAMES[day % 7])
