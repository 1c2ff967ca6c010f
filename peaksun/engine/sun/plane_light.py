"""The light on a tilted plane hour by hour: Perez's sky, shade and reflection off the glass."""

from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from peaksun.engine.quantities.months import DAYS_IN_MONTH, Months
from peaksun.engine.quantities.series import Floats

from .shade import Obstacle, ShadedHours, hidden_sky_share, is_hidden, is_shaded
from .sky import Sky
from .sun_track import SunTrack
from .transposition import ALBEDO

_SHADE_STEPS_PER_HOUR = 20  # Three minutes, so that a pole or a palm is not missed.
_PEREZ_MOST_ZENITH = 87.5


@dataclass(frozen=True)
class Shade:
    """What shades a site: obstacles on its horizon, and spans of the day without light."""

    obstacles: tuple[Obstacle, ...] = ()
    spans: tuple[ShadedHours, ...] = ()


@dataclass(frozen=True, eq=False)
class PlaneLight:
    """The irradiance on a plane after shade, by year and hour like the sky's."""

    incident_w_m2: Floats
    transmitted_w_m2: Floats
    """What the glass does not reflect."""


class _Parts(NamedTuple):
    """The irradiance in W/m² by where it comes from, since shade and glass treat each apart."""

    sun: Floats
    """The beam, and the circumsolar diffuse light."""
    sky: Floats
    """The rest of the diffuse light."""
    ground: Floats

    @property
    def total(self) -> Floats:
        return self.sun + self.sky + self.ground


class _SunThroughHours(NamedTuple):
    """The unit vector to the sun and its shade, at each step of each hour."""

    east: Floats
    north: Floats
    up: Floats
    is_outside_shaded_hours: NDArray[np.bool_]
    is_sun_seen: NDArray[np.bool_]
    """Outside the shaded hours, and clear of the obstacles too."""


@lru_cache(maxsize=24)  # A design has up to 20 arrays.
def plane_light(
    sky: Sky, tilt: float, azimuth: float, shade: Shade, plane_psh: Months | None = None
) -> PlaneLight:
    """Return the irradiance on a plane, before and after its glass.

        incident    = sun + sky + ground
        sun         = DNI cos θ + circumsolar diffuse light (Perez)
        sky         = the rest of the diffuse light (Perez)
        ground      = GHI × albedo × (1 − cos β) / 2
        transmitted = Σ each part × its incidence angle modifier (Martin and Ruiz)

    β is the tilt and θ the angle of incidence. The models are pvlib's, and the shade is Peaksun's
    own. With `plane_psh`, each month is scaled to that mean before shade.
    """
    from pvlib import iam, irradiance

    track = sky.track
    incidence = irradiance.aoi(tilt, azimuth, track.zenith, track.azimuth)
    beam_w_m2 = sky.dni_w_m2 * np.clip(np.cos(np.radians(incidence)), 0, None)
    circumsolar_w_m2, rest_of_sky_w_m2 = _sky_diffuse_w_m2(sky, tilt, azimuth)
    parts = _Parts(
        sun=beam_w_m2 + circumsolar_w_m2,
        sky=rest_of_sky_w_m2,
        ground=irradiance.get_ground_diffuse(tilt, sky.ghi_w_m2, ALBEDO),
    )
    if plane_psh:
        parts = _scaled_to(plane_psh, parts, track)
    if shade.obstacles or shade.spans:
        parts = _after_shade(parts, sky, tilt, azimuth, shade)

    diffuse_modifiers = iam.martin_ruiz_diffuse(tilt)
    transmitted = _Parts(
        sun=parts.sun * iam.martin_ruiz(incidence),
        sky=parts.sky * diffuse_modifiers["sky"],
        ground=parts.ground * diffuse_modifiers["ground"],
    )
    return PlaneLight(incident_w_m2=parts.total, transmitted_w_m2=transmitted.total)


def _sky_diffuse_w_m2(sky: Sky, tilt: float, azimuth: float) -> tuple[Floats, Floats]:
    """Return the circumsolar light on the plane, and that from the rest of the sky, by Perez.

    With the sun below 2.5°, the sky is taken as isotropic: DHI × (1 + cos β) / 2.
    """
    from pvlib import atmosphere, irradiance

    track = sky.track
    zenith = np.minimum(track.zenith, _PEREZ_MOST_ZENITH)
    perez = irradiance.perez(
        surface_tilt=tilt,
        surface_azimuth=azimuth,
        dhi=np.maximum(sky.dhi_w_m2, 1e-6),  # The model divides by it.
        dni=sky.dni_w_m2,
        dni_extra=track.above_air_w_m2,
        solar_zenith=zenith,
        solar_azimuth=track.azimuth,
        airmass=atmosphere.get_relative_airmass(zenith),
        return_components=True,
    )
    uses_perez = (track.zenith < _PEREZ_MOST_ZENITH) & (sky.dhi_w_m2 > 0)
    isotropic = irradiance.isotropic(tilt, sky.dhi_w_m2)
    total = np.where(uses_perez, perez["poa_sky_diffuse"], isotropic)
    circumsolar = np.minimum(perez["poa_circumsolar"] * uses_perez, total)
    rest_of_sky = total - circumsolar

    # The model gives far too much when a mistimed file has bright light under a low sun.
    most_circumsolar = np.maximum(track.above_air_w_m2 - sky.dni_w_m2, 0)
    return np.minimum(circumsolar, most_circumsolar), rest_of_sky


def _scaled_to(plane_psh: Months, parts: _Parts, track: SunTrack) -> _Parts:
    """Scale all parts alike, so that each month has the given mean irradiation."""
    month_wh_m2 = np.bincount(track.months, parts.total.mean(axis=0), minlength=12)
    modelled_psh = month_wh_m2 / DAYS_IN_MONTH / 1000
    month_scale = np.array(plane_psh) / np.maximum(modelled_psh, 1e-9)
    scale = month_scale[track.months]
    return _Parts(parts.sun * scale, parts.sky * scale, parts.ground * scale)


def _after_shade(parts: _Parts, sky: Sky, tilt: float, azimuth: float, shade: Shade) -> _Parts:
    """Take off what obstacles and shaded hours take.

    An obstacle takes the sun's light while it hides the sun, and its share of the sky all day.
    Shaded hours take all light. The steps of an hour are weighted by cos θ for the sun's light,
    and by cos zenith for the rest.
    """
    sun = _sun_through_hours(sky, shade)
    tilt_rad = np.radians(tilt)
    azimuth_rad = np.radians(azimuth)
    toward_front = sun.east * np.sin(azimuth_rad) + sun.north * np.cos(azimuth_rad)
    cos_incidence = sun.up * np.cos(tilt_rad) + toward_front * np.sin(tilt_rad)

    sun_share = _mean_of_steps(sun.is_sun_seen, weights=cos_incidence)
    unshaded_share = _mean_of_steps(sun.is_outside_shaded_hours, weights=sun.up)
    sky_share = unshaded_share * (1 - hidden_sky_share(shade.obstacles, tilt, azimuth))
    return _Parts(parts.sun * sun_share, parts.sky * sky_share, parts.ground * unshaded_share)


def _mean_of_steps(is_lit: NDArray[np.bool_], weights: Floats) -> Floats:
    return np.asarray(np.average(is_lit, axis=0, weights=np.maximum(weights, 1e-9)))


@lru_cache(maxsize=2)
def _sun_through_hours(sky: Sky, shade: Shade) -> _SunThroughHours:
    steps = sky.track.steps(_SHADE_STEPS_PER_HOUR)
    clock_h = (sky.track.hours + 0.5 + sky.late_h + steps.offset_h) % 24
    is_outside_shaded_hours = ~is_shaded(shade.spans, sky.track.months, clock_h)
    is_behind_obstacle = is_hidden(shade.obstacles, 90 - steps.zenith, steps.azimuth)

    zenith_rad = np.radians(steps.zenith)
    azimuth_rad = np.radians(steps.azimuth)
    sin_zenith = np.sin(zenith_rad)
    return _SunThroughHours(
        east=sin_zenith * np.sin(azimuth_rad),
        north=sin_zenith * np.cos(azimuth_rad),
        up=np.cos(zenith_rad),
        is_outside_shaded_hours=is_outside_shaded_hours,
        is_sun_seen=is_outside_shaded_hours & ~is_behind_obstacle,
    )
