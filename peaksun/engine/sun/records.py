"""A site's climate and the orientation tables, as plain validated values."""

from typing import Annotated, Self

from pydantic import AfterValidator, BeforeValidator, Field, model_validator

from peaksun.engine.language import gettext as _
from peaksun.engine.quantities.months import Months, month_name
from peaksun.engine.schema import FieldConflictError, LongText, Monthly, Number, Record, Text

from .coordinates import parse_coordinate
from .geometry import extraterrestrial_psh
from .hourly import HourlyWeather


def _typed_as(sides: str) -> BeforeValidator:
    return BeforeValidator(
        lambda value: parse_coordinate(value, sides) if isinstance(value, str) else value
    )


Latitude = Annotated[Number, Field(ge=-90, le=90), _typed_as("NS")]
Longitude = Annotated[Number, Field(ge=-180, le=180), _typed_as("EW")]
UtcOffset = Annotated[Number, Field(ge=-12, le=14)]
Tilt = Annotated[Number, Field(ge=0, le=90)]
PeakSunHours = Annotated[Number, Field(ge=0.1, le=12)]
DayTemperature = Annotated[Number, Field(ge=-40, le=55)]
MinTemperature = Annotated[Number, Field(ge=-60, le=35)]


def _has_light(hours: tuple[float, ...]) -> tuple[float, ...]:
    if len(hours) != 24 or sum(hours) < 0.1:
        raise ValueError(_("needs 24 values that add up to a day's irradiation"))
    return hours


DayOfHours = Annotated[
    tuple[Annotated[Number, Field(ge=0, le=1.5)], ...], AfterValidator(_has_light)
]

TABLE_AZIMUTHS = range(0, 360, 10)
TABLE_TILTS = range(0, 100, 10)


def require_possible_sun(latitude: float, horizontal_psh: Months) -> None:
    for index, psh in enumerate(horizontal_psh):
        limit = extraterrestrial_psh(latitude, index)
        if psh > limit:
            raise FieldConflictError(
                "horizontal_psh",
                _(
                    "{psh} kWh/m²/day in {month} is more than the {limit} that reaches the top of "
                    "the atmosphere at latitude {latitude}; check the unit and the latitude's sign"
                ).format(
                    psh=f"{psh:g}",
                    month=month_name(index),
                    limit=f"{limit:.1f}",
                    latitude=f"{latitude:g}",
                ),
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
    hourly_kwh_m2: Annotated[tuple[DayOfHours, ...], Field(min_length=12, max_length=12)] | None = (
        None
    )
    day_temp_c: Monthly[DayTemperature] | None = None
    min_temp_c: MinTemperature | None = None
    min_temp_is_estimate: bool = False
    hourly: HourlyWeather | None = None

    @model_validator(mode="after")
    def _sun_is_possible(self) -> Self:
        require_possible_sun(self.latitude, self.horizontal_psh)
        return self

    def on_clock(self, utc_offset: float | None) -> Self:
        """With another UTC offset, and its hourly weather moved so that it still matches the sun."""
        if utc_offset is None or utc_offset == self.utc_offset:
            return self
        if self.hourly is None or self.utc_offset is None:
            return self.but(utc_offset=utc_offset)
        return self.but(
            utc_offset=utc_offset, hourly=self.hourly.later_by(utc_offset - self.utc_offset)
        )


class OrientationGrid(Record):
    """A year's irradiation as a percentage of the best plane's: a row an azimuth, a column a tilt.

    None marks a cell for which the print has no usable value.
    """

    name: Text
    source: LongText
    latitude: Latitude
    longitude: Longitude
    percent: tuple[tuple[Number | None, ...], ...]
