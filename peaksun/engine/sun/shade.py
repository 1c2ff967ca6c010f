"""The share of a plane's irradiation that obstacles or shaded hours take, month by month."""

from collections.abc import Sequence
from functools import lru_cache
from typing import Annotated, Any, Self

import numpy as np
from pydantic import Field, model_validator

from peaksun.engine.language import gettext as _
from peaksun.engine.quantities.months import Months
from peaksun.engine.schema import FieldConflictError, Number, Record, Text, Whole

from .transposition import ALBEDO, STEPS_PER_DAY, sky_of

Bearing = Annotated[Number, Field(ge=0, le=360)]
Hour = Annotated[Number, Field(ge=0, le=24)]
_FINE_STEPS_PER_DAY = (
    4 * STEPS_PER_DAY
)  # Under four minutes, so that a pole or a palm is not missed.


class Obstacle(Record):
    """Hides the sky up to `elevation`, clockwise from one bearing to the other."""

    name: Text = ""
    from_bearing: Bearing
    to_bearing: Bearing
    elevation: Annotated[Number, Field(gt=0, le=90)]

    @property
    def span(self) -> float:
        return (
            360
            if abs(self.to_bearing - self.from_bearing) == 360
            else (self.to_bearing - self.from_bearing) % 360
        )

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
    months: (
        Annotated[
            tuple[Annotated[Whole, Field(ge=1, le=12)], ...], Field(min_length=1, max_length=12)
        ]
        | None
    ) = None

    @model_validator(mode="after")
    def _runs_forward(self) -> Self:
        if self.to_hour <= self.from_hour:
            raise FieldConflictError(
                "to_hour", _("must be later than the start, on the 24-hour clock")
            )
        return self


def is_hidden(obstacles: Sequence[Obstacle], elevation: Any, bearing: Any) -> Any:
    hidden = np.zeros(np.broadcast(elevation, bearing).shape, dtype=bool)
    for obstacle in obstacles:
        hidden |= ((bearing - obstacle.from_bearing) % 360 <= obstacle.span) & (
            elevation < obstacle.elevation
        )
    return hidden


def hidden_sky_share(obstacles: Sequence[Obstacle], tilt: float, azimuth: float) -> float:
    """Of the even light from the sky that the plane sees."""
    elevation, bearing = np.meshgrid(np.arange(0.5, 90), np.arange(0.5, 360))
    up, across = np.sin(np.radians(elevation)), np.cos(np.radians(elevation))
    facing = up * np.cos(np.radians(tilt)) + across * np.sin(np.radians(tilt)) * np.cos(
        np.radians(bearing - azimuth)
    )
    seen = np.clip(facing, 0, None) * across
    return float(seen[is_hidden(obstacles, elevation, bearing)].sum() / seen.sum())


def is_shaded(spans: Sequence[ShadedHours], month_index: Any, clock_h: Any) -> Any:
    shaded = np.zeros(np.broadcast(month_index, clock_h).shape, dtype=bool)
    for span in spans:
        in_season = np.isin(month_index + 1, span.months or range(1, 13))
        shaded |= in_season & (clock_h >= span.from_hour) & (clock_h < span.to_hour)
    return shaded


def _shaded_share(spans: Sequence[ShadedHours], clock_h: Any) -> Any:
    """Whether each month's time steps are in shade."""
    return is_shaded(spans, np.arange(12)[:, None], clock_h)


def table_loss(hourly_kwh_m2: Sequence[Sequence[float]], spans: Sequence[ShadedHours]) -> Months:
    """From a site's own table, whose entry for an hour is the hour that ends then."""
    minutes = np.repeat(np.array(hourly_kwh_m2), 60, axis=1)
    shaded = _shaded_share(spans, (np.arange(24 * 60) + 0.5) / 60)
    return tuple(map(float, (minutes * shaded).sum(axis=1) / minutes.sum(axis=1)))


@lru_cache(maxsize=256)
def modelled_loss(
    latitude: float,
    horizontal_psh: Months,
    plane: tuple[float, float],
    obstacles: tuple[Obstacle, ...],
    spans: tuple[ShadedHours, ...],
    noon_h: float,
) -> Months:
    """An obstacle takes the beam and the glow around the sun while it hides it, and its share of
    the sky.
    """
    from pvlib import irradiance

    (tilt, azimuth), sky = plane, sky_of(latitude, horizontal_psh, _FINE_STEPS_PER_DAY)
    light = irradiance.get_total_irradiance(tilt, azimuth, albedo=ALBEDO, model="haydavies", **sky)
    even_sky = (
        sky["dhi"]
        * np.clip(1 - sky["dni"] / sky["dni_extra"], 0, 1)
        * (1 + np.cos(np.radians(tilt)))
        / 2
    )
    from_the_sun = light["poa_direct"] + np.clip(light["poa_sky_diffuse"] - even_sky, 0, None)
    lost = from_the_sun * is_hidden(obstacles, 90 - sky["solar_zenith"], sky["solar_azimuth"])
    lost = lost + even_sky * hidden_sky_share(obstacles, tilt, azimuth)
    clock_h = ((np.arange(_FINE_STEPS_PER_DAY) + 0.5) * 24 / _FINE_STEPS_PER_DAY + noon_h - 12) % 24
    lost = np.where(_shaded_share(spans, clock_h), light["poa_global"], lost)
    return tuple(
        map(float, np.clip(lost.sum(axis=(0, 2)) / light["poa_global"].sum(axis=(0, 2)), 0, 1))
    )
