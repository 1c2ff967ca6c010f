"""Whole years of measured or modelled weather, hour by hour."""

from typing import Annotated, Self

import numpy as np
from pydantic import Field, model_validator

from peaksun.engine.language import gettext as _
from peaksun.engine.quantities.series import Series, pack, series_within, unpack
from peaksun.engine.schema import FieldConflictError, Number, Record

MOST_IRRADIANCE_W_M2 = 1600
MOST_AIR_TEMP_C = 70
"""Above zero or below it."""

Irradiance = Annotated[Series, series_within(0, MOST_IRRADIANCE_W_M2)]


class HourlyWeather(Record):
    """Years of hours from 1 January, without 29 February, on the site's standard time."""

    ghi_w_m2: Irradiance
    dni_w_m2: Irradiance | None = None
    dhi_w_m2: Irradiance | None = None
    air_temp_c: Annotated[Series, series_within(-MOST_AIR_TEMP_C, MOST_AIR_TEMP_C)] | None = None
    wind_m_s: Annotated[Series, series_within(0, 120)] | None = None
    centre_h: Annotated[Number, Field(ge=0, lt=1)] = 0.5
    """The clock time at the middle of the first hour. UTC hours at UTC+12.75 have 0.25."""

    @model_validator(mode="after")
    def _has_equal_lengths(self) -> Self:
        for name in ("dni_w_m2", "dhi_w_m2", "air_temp_c", "wind_m_s"):
            packed = getattr(self, name)
            if packed and unpack(packed).shape != unpack(self.ghi_w_m2).shape:
                raise FieldConflictError(name, _("needs as many values as ghi_w_m2"))
        return self

    @property
    def years(self) -> int:
        """How many years it holds."""
        return len(unpack(self.ghi_w_m2))

    def later_by(self, hours: float) -> Self:
        """Return the same weather on a clock that reads `hours` more.

        What passes the end of the last year comes round to the start of the first.
        """
        whole_h, centre_h = divmod(round(self.centre_h + hours, 4), 1)
        moved = {}
        if whole_h:
            for name, packed in self.packed_series().items():
                moved[name] = pack(np.roll(unpack(packed), int(whole_h)))
        return self.but(centre_h=round(centre_h, 4), **moved)

    def packed_series(self) -> dict[str, str]:
        """Return the series that it has, by the names of their fields."""
        return self.model_dump(exclude={"centre_h"}, exclude_none=True)
