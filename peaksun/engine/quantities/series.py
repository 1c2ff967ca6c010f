"""Years of hourly values, packed so that a design can hold them.

A year has 365 days and starts on a Monday. Packed, the values are whole tenths, as little-endian
32-bit integers, deflated and written in base64.
"""

import base64
import zlib
from functools import lru_cache
from typing import Annotated

import numpy as np
from numpy.typing import ArrayLike, NDArray
from pydantic import AfterValidator, BeforeValidator

from peaksun.engine.language import gettext as _

HOURS_IN_YEAR = 8760
MAX_YEARS = 10
_LARGEST = 2e8  # In tenths, this still fits a 32-bit integer.
_BYTES_PER_VALUE = 4
_BYTES_PER_YEAR = _BYTES_PER_VALUE * HOURS_IN_YEAR

Floats = NDArray[np.float64]


def pack(values: ArrayLike) -> str:
    """Return hourly values as compact text, each rounded to a tenth."""
    tenths = np.rint(np.asarray(values, dtype=float).ravel() * 10).astype("<i4")
    return base64.b64encode(zlib.compress(tenths.tobytes())).decode()


@lru_cache(maxsize=16)
def unpack(packed: str) -> Floats:
    """Return a packed series as a read-only array with a row for each year. Raises ValueError."""
    inflater = zlib.decompressobj()
    # One value more than is allowed, which shows a longer series without inflating all of it.
    most_bytes = _BYTES_PER_YEAR * MAX_YEARS + _BYTES_PER_VALUE
    try:
        content = inflater.decompress(base64.b64decode(packed, validate=True), most_bytes)
    except (ValueError, zlib.error):
        reason = _("is neither a list of numbers nor a series that Peaksun packed")
        raise ValueError(reason) from None
    if not inflater.eof or not content or len(content) % _BYTES_PER_YEAR:
        raise ValueError(_("needs 8,760 values for each year, for ten years at most"))
    years: Floats = np.frombuffer(content, "<i4").reshape(-1, HOURS_IN_YEAR) / 10
    years.flags.writeable = False
    return years


def _can_be_packed(value: object) -> bool:
    return isinstance(value, int | float) and not isinstance(value, bool) and abs(value) < _LARGEST


def _pack_list(value: object) -> object:
    if not isinstance(value, list | tuple):
        return value
    if not all(map(_can_be_packed, value)):
        raise ValueError(_("must hold only numbers, each below 200,000,000"))
    return pack(value)


def series_within(least: float, most: float) -> AfterValidator:
    """Return a validator for a `Series`, which refuses any value outside this range."""

    def check(packed: str) -> str:
        years = unpack(packed)
        if years.min() < least or years.max() > most:
            reason = _("must hold only values from {least:g} to {most:g}")
            raise ValueError(reason.format(least=least, most=most))
        return packed

    return AfterValidator(check)


Series = Annotated[str, BeforeValidator(_pack_list)]
"""Given as a list of numbers or packed, and held packed. Annotate it with `series_within`."""
