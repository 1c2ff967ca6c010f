"""The light on a tilted plane hour by hour: Perez's sky, shade and reflection off the glass."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from peaksun.engine.quantities.months import DAYS_IN_MONTH, Months
from peaksun.engine.quantities.series import Floats

from .shade import Obstacle, ShadedHours, hidden_sky_share, is_hidden, is_shaded
from .sky import Sky
from .transposition import ALBEDO

_SHADE_STEPS = 20  # Three minutes, so that a pole or a palm is not missed.
_PEREZ_MOST_ZENITH = 87.5


@dataclass(frozen=True)
class Shade:
    obstacles: tuple[Obstacle, ...] = ()
    spans: tuple[ShadedHours, ...] = ()


@dataclass(frozen=True, eq=False)
class PlaneLight:
    """Shaped like the sky's values, and after shade."""

    incident_w_m2: Floats
    transmitted_w_m2: Floats
    """What the glass does not reflect."""


@lru_cache(maxsize=24)  # A design has up to 20 arrays.
def plane_light(
    sky: Sky, tilt: float, azimuth: float, shade: Shade, plane_psh: Months | None = None
) -> PlaneLight:
    """With `plane_psh`, each month is scaled to that mean before shade."""
    from pvlib import iam, irradiance

    track = sky.track
    incidence = irradiance.aoi(tilt, azimuth, track.zenith, track.azimuth)
    glow, dome = _sky_diffuse(sky, tilt, azimuth)
    sun = sky.dni_w_m2 * np.clip(np.cos(np.radians(incidence)), 0, None) + glow
    ground = irradiance.get_ground_diffuse(tilt, sky.ghi_w_m2, ALBEDO)

    if plane_psh:
        found_psh = (
            np.bincount(track.months, (sun + dome + ground).mean(axis=0), 12) / DAYS_IN_MONTH / 1000
        )
        scale = (np.array(plane_psh) / np.maximum(found_psh, 1e-9))[track.months]
        sun, dome, ground = sun * scale, dome * scale, ground * scale
    if shade.obstacles or shade.spans:
        sun_share, open_share = _unshaded_shares(sky, tilt, azimuth, shade)
        dome_share = open_share * (1 - hidden_sky_share(shade.obstacles, tilt, azimuth))
        sun, dome, ground = sun * sun_share, dome * dome_share, ground * open_share

    passed = iam.martin_ruiz_diffuse(tilt)
    transmitted = (
        sun * iam.martin_ruiz(incidence) + dome * passed["sky"] + ground * passed["ground"]
    )
    return PlaneLight(sun + dome + ground, transmitted)


def _sky_diffuse(sky: Sky, tilt: float, azimuth: float) -> tuple[Floats, Floats]:
    """The glow around the sun, which is shaded and reflected like the beam, and the rest of the
    sky.
    """
    from pvlib import atmosphere, irradiance

    track, dhi = sky.track, np.maximum(sky.dhi_w_m2, 1e-6)
    zenith = np.minimum(track.zenith, _PEREZ_MOST_ZENITH)
    airmass = atmosphere.get_relative_airmass(zenith)
    parts = irradiance.perez(
        tilt,
        azimuth,
        dhi,
        sky.dni_w_m2,
        track.above_air_w_m2,
        zenith,
        track.azimuth,
        airmass,
        return_components=True,
    )
    is_modelled = (track.zenith < _PEREZ_MOST_ZENITH) & (sky.dhi_w_m2 > 0)
    total = np.where(
        is_modelled, parts["poa_sky_diffuse"], irradiance.isotropic(tilt, sky.dhi_w_m2)
    )
    glow = np.minimum(parts["poa_circumsolar"] * is_modelled, total)
    # The model runs away when a mistimed file has much light under a low sun.
    return np.minimum(glow, np.maximum(track.above_air_w_m2 - sky.dni_w_m2, 0)), total - glow


def _unshaded_shares(sky: Sky, tilt: float, azimuth: float, shade: Shade) -> tuple[Floats, Floats]:
    """For each hour, the share that is left of the sun's own light, and of all other light."""
    (east, north, up), is_open, sees_sun = _sun_steps(sky, shade)
    slope, bearing = np.radians(tilt), np.radians(azimuth)
    facing = up * np.cos(slope) + (east * np.sin(bearing) + north * np.cos(bearing)) * np.sin(slope)
    sun_weight, sky_weight = np.maximum(facing, 1e-9), np.maximum(up, 1e-9)
    return np.average(sees_sun, axis=0, weights=sun_weight), np.average(
        is_open, axis=0, weights=sky_weight
    )


@lru_cache(maxsize=2)
def _sun_steps(sky: Sky, shade: Shade) -> tuple[Floats, NDArray[np.bool_], NDArray[np.bool_]]:
    """Through each hour: the way to the sun, whether it is outside the shaded hours, and clear of
    obstacles too.
    """
    offset_h, zenith, azimuth = sky.track.steps(_SHADE_STEPS)
    clock_h = (sky.track.hours + 0.5 + sky.late_h + offset_h) % 24
    is_open = ~is_shaded(shade.spans, sky.track.months, clock_h)
    across, bearing = np.sin(np.radians(zenith)), np.radians(azimuth)
    direction = np.array(
        [across * np.sin(bearing), across * np.cos(bearing), np.cos(np.radians(zenith))]
    )
    return direction, is_open, is_open & ~is_hidden(shade.obstacles, 90 - zenith, azimuth)
