"""The year that every hourly series follows: 365 days, from a Monday."""

import numpy as np

from .months import DAYS_IN_MONTH, DAYS_IN_YEAR

FIRST_DAYS = np.cumsum((0, *DAYS_IN_MONTH[:-1]))
MONTH_OF_DAY = np.repeat(np.arange(12), DAYS_IN_MONTH)
MONTH_OF_HOUR = np.repeat(MONTH_OF_DAY, 24)
IS_WEEKEND = np.arange(DAYS_IN_YEAR) % 7 >= 5
