"""A site's climate and the orientation tables, as plain validated values."""

from typing import Annotated, Self

from pydantic import Field, model_validator

from peaksun.schema import FieldConflictError, LongText, Monthly, Number, Record, Text

from .geometry import extraterrestrial_psh
from .months import MONTH_NAMES, Months

Latitude = Annotated[Number, Field(ge=-90, le=90)]
Longitude = Annotated[Number, Field(ge=-180, le=180)]
UtcOffset = Annotated[Number, Field(ge=-12, le=14)]
Tilt = Annotated[Number, Field(ge=0, le=90)]
PeakSunHours = Annotated[Number, Field(ge=0.1, le=12)]
DayTemperature = Annotated[Number, Field(ge=-40, le=55)]
MinTemperature = Annotated[Number, Field(ge=-60, le=35)]

TABLE_AZIMUTHS = range(0, 360, 10)
TABLE_TILTS = range(0, 100, 10)


def require_possible_sun(latitude: float, horizontal_psh: Months) -> None:
    for index, psh in enumerate(horizontal_psh):
        limit = extraterrestrial_psh(latitude, index)
        if psh > limit:
            raise FieldConflictError(
                "horizontal_psh",
                f"{psh:g} kWh/m²/day in {MONTH_NAMES[index]} is more than the {limit:.1f} that reaches the "
                f"top of the atmosphere at latitude {latitude:g}; check the unit and the latitude's sign",
            )


class TiltedRow(Record):
    """A published row for a plane that faces the equator."""

    tilt: Tilt
    psh: Monthly[PeakSunHours]


class SiteRecord(Record):
    name: Text
    source: LongText = ""
    latitude: Latitude
    longitude: Longitude
    utc_offset: UtcOffset | None = None
    horizontal_psh: Monthly[PeakSunHours]
    tilted_rows: Annotated[tuple[TiltedRow, ...], Field(max_length=20)] = ()
    day_temp_c: Monthly[DayTemperature] | None = None
    min_temp_c: MinTemperature | None = None
    min_temp_is_estimate: bool = False

    @model_validator(mode="after")
    def _sun_is_possible(self) -> Self:
        require_possible_sun(self.latitude, self.horizontal_psh)
        return self


class OrientationGrid(Record):
    """A year's irradiation as a percentage of the best plane's: a row an azimuth, a column a tilt.

    None marks a cell for which the print has no usable value.
    """

    name: Text
    source: LongText
    latitude: Latitude
    longitude: Longitude
    percent: tuple[tuple[Number | None, ...], ...]
