"""Typical days, for a site that is known by its bills only.

They are Peaksun's own sketches, not measurements.
"""

from typing import NamedTuple

import numpy as np

from peaksun.engine.design.usage import Shape
from peaksun.engine.quantities.series import Floats
from peaksun.engine.quantities.year import IS_WEEKEND

_LARGEST_HOME_KWH = 15_000


class _TypicalDays(NamedTuple):
    """Relative use in each hour from midnight."""

    weekday: tuple[int, ...]
    weekend: tuple[int, ...]


_HOTEL = (8, 7, 7, 7, 7, 8, 10, 12, 12, 11, 10, 10, 11, 11, 11, 11, 11, 12, 14, 15, 15, 13, 11, 9)
_DAYS: dict[Shape, _TypicalDays] = {
    "home": _TypicalDays(
        weekday=(5, 5, 5, 5, 5, 6, 9, 9, 7, 6, 6, 7, 7, 7, 7, 7, 8, 10, 14, 16, 15, 12, 9, 6),
        weekend=(5, 5, 5, 5, 5, 5, 7, 9, 9, 9, 9, 10, 10, 9, 9, 9, 9, 10, 14, 16, 15, 12, 9, 6),
    ),
    "shop": _TypicalDays(
        weekday=(5, 5, 5, 5, 5, 5, 6, 9, 12, 13, 14, 14, 14, 14, 14, 14, 14, 13, 11, 9, 6, 5, 5, 5),
        weekend=(5, 5, 5, 5, 5, 5, 5, 7, 10, 11, 11, 11, 11, 10, 9, 9, 9, 8, 7, 6, 5, 5, 5, 5),
    ),
    "office": _TypicalDays(
        weekday=(3, 3, 3, 3, 3, 3, 4, 8, 14, 16, 17, 17, 16, 17, 17, 16, 13, 7, 4, 4, 3, 3, 3, 3),
        weekend=(3,) * 24,
    ),
    "hotel": _TypicalDays(weekday=_HOTEL, weekend=_HOTEL),
    "flat": _TypicalDays(weekday=(1,) * 24, weekend=(1,) * 24),
}


def usual_shape(annual_kwh: float) -> Shape:
    """A site that states no shape is taken for a home, unless it uses too much to be one."""
    return "home" if annual_kwh <= _LARGEST_HOME_KWH else "shop"


def year_of(shape: Shape) -> Floats:
    """Relative use in each hour of a year that starts on a Monday."""
    days = _DAYS[shape]
    weekday_and_weekend = np.array([days.weekday, days.weekend], float)
    return np.ravel(weekday_and_weekend[IS_WEEKEND.astype(int)])
