"""Typical days, for a site that is known by its bills only.

They are Peaksun's own sketches, not measurements.
"""

import numpy as np

from peaksun.engine.design.usage import Shape
from peaksun.engine.quantities.series import Floats
from peaksun.engine.quantities.year import IS_WEEKEND

_LARGEST_HOME_KWH = 15_000

# Relative use in each hour from midnight: a weekday, then a weekend day.
_HOME = (5, 5, 5, 5, 5, 6, 9, 9, 7, 6, 6, 7, 7, 7, 7, 7, 8, 10, 14, 16, 15, 12, 9, 6)
_HOME_WEEKEND = (5, 5, 5, 5, 5, 5, 7, 9, 9, 9, 9, 10, 10, 9, 9, 9, 9, 10, 14, 16, 15, 12, 9, 6)
_SHOP = (5, 5, 5, 5, 5, 5, 6, 9, 12, 13, 14, 14, 14, 14, 14, 14, 14, 13, 11, 9, 6, 5, 5, 5)
_SHOP_WEEKEND = (5, 5, 5, 5, 5, 5, 5, 7, 10, 11, 11, 11, 11, 10, 9, 9, 9, 8, 7, 6, 5, 5, 5, 5)
_OFFICE = (3, 3, 3, 3, 3, 3, 4, 8, 14, 16, 17, 17, 16, 17, 17, 16, 13, 7, 4, 4, 3, 3, 3, 3)
_HOTEL = (8, 7, 7, 7, 7, 8, 10, 12, 12, 11, 10, 10, 11, 11, 11, 11, 11, 12, 14, 15, 15, 13, 11, 9)
_DAYS = {
    "home": (_HOME, _HOME_WEEKEND),
    "shop": (_SHOP, _SHOP_WEEKEND),
    "office": (_OFFICE, (3,) * 24),
    "hotel": (_HOTEL, _HOTEL),
    "flat": ((1,) * 24, (1,) * 24),
}


def usual_shape(annual_kwh: float) -> Shape:
    return "home" if annual_kwh <= _LARGEST_HOME_KWH else "shop"


def year_of(shape: Shape) -> Floats:
    """Relative use in each hour of a year that starts on a Monday."""
    return np.ravel(np.array(_DAYS[shape], float)[IS_WEEKEND.astype(int)])
