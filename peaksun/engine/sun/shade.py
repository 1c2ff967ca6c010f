"""The share of a plane's irradiation that obstacles or shaded hours take, month by month.

The guidelines ask for shade to be surveyed and taken off (SEIAPI 2020, §15.2; JICA, §2.2 and §4.1).
How an obstacle's loss is modelled is Peaksun's own. Angles are in degrees.
"""

from collections.abc import Sequence
from functools import lru_cache
from typing import Annotated, Self

import numpy as np
from numpy.typing import NDArray
from pydantic import Field, model_validator

from peaksun.engine.language import gettext as _
from peaksun.engine.quantities.months import Months
from peaksun.engine.quantities.series import Floats
from peaksun.engine.schema import FieldConflictError, Number, Record, Text, Whole

from .transposition import STEPS_PER_DAY, hay_davies_w_m2, sky_of, sum_by_month

Bearing = Annotated[Number, Field(ge=0, le=360)]
Hour = Annotated[Number, Field(ge=0, le=24)]
_MonthNumber = Annotated[Whole, Field(ge=1, le=12)]

# Steps of under four minutes, so that a pole or a palm is not missed.
_FINE_STEPS_PER_DAY = 4 * STEPS_PER_DAY
_EACH_MONTH = np.arange(12)[:, None]


class Obstacle(Record):
    """Something that hides the sky up to `elevation`, clockwise from one bearing to the other."""

    name: Text = ""
    from_bearing: Bearing
    to_bearing: Bearing
    elevation: Annotated[Number, Field(gt=0, le=90)]

    @property
    def span(self) -> float:
        """Its width in degrees. From 0 to 360 is all the way round."""
        clockwise = self.to_bearing - self.from_bearing
        return 360 if abs(clockwise) == 360 else clockwise % 360

    @model_validator(mode="after")
    def _has_width(self) -> Self:
        if not self.span:
            raise FieldConflictError(
                "to_bearing", _("must differ from the first bearing; all round is 0 to 360")
            )
        return self


class ShadedHours(Record):
    """JICA's simple form: no light counts between these clock times."""

    from_hour: Hour
    to_hour: Hour
    months: Annotated[tuple[_MonthNumber, ...], Field(min_length=1, max_length=12)] | None = None
    """From 1 for January. None stands for the whole year."""

    @model_validator(mode="after")
    def _runs_forward(self) -> Self:
        if self.to_hour <= self.from_hour:
            raise FieldConflictError(
                "to_hour", _("must be later than the start, on the 24-hour clock")
            )
        return self


def is_hidden(
    obstacles: Sequence[Obstacle], elevation: Floats | float, bearing: Floats | float
) -> NDArray[np.bool_]:
    """Return whether each of these points of the sky lies behind an obstacle."""
    hidden = np.zeros(np.broadcast(elevation, bearing).shape, dtype=bool)
    for obstacle in obstacles:
        is_within_width = (bearing - obstacle.from_bearing) % 360 <= obstacle.span
        hidden |= is_within_width & (elevation < obstacle.elevation)
    return hidden


def hidden_sky_share(obstacles: Sequence[Obstacle], tilt: float, azimuth: float) -> float:
    """Return the share of an isotropic sky's light on a plane that the obstacles take.

    The sky is cut into patches of 1° by 1°. One at elevation α and bearing γ gives the plane light
    in proportion to cos θ × cos α, of which cos α is the patch's size:

        cos θ = sin α cos(tilt) + cos α sin(tilt) cos(γ − azimuth)
    """
    elevation, bearing = np.meshgrid(np.arange(0.5, 90), np.arange(0.5, 360))
    sin_elevation = np.sin(np.radians(elevation))
    cos_elevation = np.cos(np.radians(elevation))
    cos_turn = np.cos(np.radians(bearing - azimuth))
    tilt_rad = np.radians(tilt)
    cos_incidence = sin_elevation * np.cos(tilt_rad) + cos_elevation * np.sin(tilt_rad) * cos_turn
    light = np.clip(cos_incidence, 0, None) * cos_elevation
    return float(light[is_hidden(obstacles, elevation, bearing)].sum() / light.sum())


def is_shaded(
    spans: Sequence[ShadedHours], month_index: NDArray[np.intp] | int, clock_h: Floats | float
) -> NDArray[np.bool_]:
    """Return whether each of these times falls in the shaded hours. January is month 0."""
    shaded = np.zeros(np.broadcast(month_index, clock_h).shape, dtype=bool)
    for span in spans:
        in_season = np.isin(month_index + 1, span.months or range(1, 13))
        shaded |= in_season & (clock_h >= span.from_hour) & (clock_h < span.to_hour)
    return shaded


def table_loss(hourly_kwh_m2: Sequence[Sequence[float]], spans: Sequence[ShadedHours]) -> Months:
    """Return each month's loss to shaded hours, from 0 to 1, by a site's own table (JICA, §4.1).

        loss = irradiation in the shaded hours ÷ the day's irradiation

    The table has 24 values for each month, the first for the hour that ends at 01:00.
    """
    by_minute = np.repeat(np.array(hourly_kwh_m2), 60, axis=1)
    clock_h = (np.arange(24 * 60) + 0.5) / 60
    lost = by_minute * is_shaded(spans, _EACH_MONTH, clock_h)
    return tuple(map(float, lost.sum(axis=1) / by_minute.sum(axis=1)))


@lru_cache(maxsize=256)
def modelled_loss(
    latitude: float,
    horizontal_psh: Months,
    plane: tuple[float, float],
    obstacles: tuple[Obstacle, ...],
    spans: tuple[ShadedHours, ...],
    noon_h: float,
) -> Months:
    """Return each month's loss to shade, from 0 to 1, on the modelled days of `transposition.py`.

        loss = Σ irradiance lost ÷ Σ irradiance on the plane

    An obstacle takes the beam and the circumsolar light while it hides the sun, and its share of
    the isotropic sky all day. Shaded hours take all light. `plane` is the tilt and the azimuth,
    and `noon_h` the clock time of solar noon.
    """
    tilt, azimuth = plane
    sky = sky_of(latitude, horizontal_psh, _FINE_STEPS_PER_DAY)
    light = hay_davies_w_m2(sky, tilt, azimuth)
    isotropic_w_m2 = _isotropic_w_m2(sky, tilt)
    circumsolar_w_m2 = np.clip(light["poa_sky_diffuse"] - isotropic_w_m2, 0, None)

    is_sun_hidden = is_hidden(obstacles, 90 - sky["solar_zenith"], sky["solar_azimuth"])
    sun_lost_w_m2 = (light["poa_direct"] + circumsolar_w_m2) * is_sun_hidden
    sky_lost_w_m2 = isotropic_w_m2 * hidden_sky_share(obstacles, tilt, azimuth)

    solar_time_h = (np.arange(_FINE_STEPS_PER_DAY) + 0.5) * 24 / _FINE_STEPS_PER_DAY
    clock_h = (solar_time_h + noon_h - 12) % 24
    in_shaded_hours = is_shaded(spans, _EACH_MONTH, clock_h)
    lost_w_m2 = np.where(in_shaded_hours, light["poa_global"], sun_lost_w_m2 + sky_lost_w_m2)

    loss = sum_by_month(lost_w_m2) / sum_by_month(light["poa_global"])
    return tuple(map(float, np.clip(loss, 0, 1)))


def _isotropic_w_m2(sky: dict[str, Floats], tilt: float) -> Floats:
    """Return the isotropic term of Hay-Davies: DHI × (1 − A) × (1 + cos tilt) / 2."""
    isotropic_share = np.clip(1 - sky["dni"] / sky["dni_extra"], 0, 1)
    return np.asarray(sky["dhi"] * isotropic_share * (1 + np.cos(np.radians(tilt))) / 2)
