"""Years of hourly values, packed so that a design can hold them.

A year has 365 days and starts on a Monday. Packed, the values are whole tenths, as little-endian
32-bit integers, deflated and written in base64.
"""

import base64
import zlib
from functools import lru_cache
from typing import Annotated, Any

import numpy as np
from numpy.typing import ArrayLike, NDArray
from pydantic import AfterValidator, BeforeValidator

from peaksun.engine.language import gettext as _

HOURS_IN_YEAR = 8760
MAX_YEARS = 10
_LARGEST = 2e8

Floats = NDArray[np.float64]


def pack(values: ArrayLike) -> str:
    tenths = np.rint(np.asarray(values, dtype=float).ravel() * 10).astype("<i4")
    return base64.b64encode(zlib.compress(tenths.tobytes())).decode()


@lru_cache(maxsize=16)
def unpack(packed: str) -> Floats:
    """A row for each year, read-only. Raises ValueError."""
    inflater = zlib.decompressobj()
    try:
        content = inflater.decompress(
            base64.b64decode(packed, validate=True), 4 * HOURS_IN_YEAR * MAX_YEARS + 4
        )
    except (ValueError, zlib.error):
        raise ValueError(
            _("is neither a list of numbers nor a series that Peaksun packed")
        ) from None
    if not (inflater.eof and content) or len(content) % (4 * HOURS_IN_YEAR):
        raise ValueError(_("needs 8,760 values for each year, for ten years at most"))
    years: Floats = np.frombuffer(content, "<i4").reshape(-1, HOURS_IN_YEAR) / 10
    years.flags.writeable = False
    return years


def _pack_list(value: Any) -> Any:
    if not isinstance(value, list | tuple):
        return value
    if not all(
        isinstance(each, int | float) and not isinstance(each, bool) and abs(each) < _LARGEST
        for each in value
    ):
        raise ValueError(_("must hold only numbers, each below 200,000,000"))
    return pack(value)


def series_within(least: float, most: float) -> Any:
    def check(packed: str) -> str:
        years = unpack(packed)
        if years.min() < least or years.max() > most:
            raise ValueError(
                _("must hold only values from {least:g} to {most:g}").format(least=least, most=most)
            )
        return packed

    return AfterValidator(check)


Series = Annotated[str, BeforeValidator(_pack_list)]
"""Given as a list of numbers or packed, and held packed. Annotate it with `series_within`."""
