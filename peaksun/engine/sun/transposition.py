"""Irradiation on any plane, modelled from twelve horizontal means.

Each month's mean is spread over ten equally likely days, dull to clear (Bendt, Collares-Pereira and
Rabl, 1981), and each day over its hours (Collares-Pereira and Rabl, 1979). pvlib then splits the
light into beam and diffuse (Erbs) and turns it onto the plane (Hay-Davies). One mean day alone
would hide the clear days, on which the plane matters most.
"""

from functools import lru_cache
from typing import Any

import numpy as np
from numpy.typing import NDArray

from peaksun.engine.quantities.months import Months

from .geometry import MEAN_DAYS, extraterrestrial_psh

ALBEDO = 0.2
_DAY_KINDS = 10
STEPS_PER_DAY = 96
_DULLEST_CLEARNESS = 0.05


@lru_cache(maxsize=4096)
def modelled_psh(latitude: float, horizontal_psh: Months, tilt: float, azimuth: float) -> Months:
    """kWh/m²/day by month. The azimuth is clockwise from true north."""
    if tilt == 0:
        return horizontal_psh
    from pvlib import irradiance  # Slow to import, and many designs never need it.

    sky = sky_of(latitude, horizontal_psh, STEPS_PER_DAY)
    plane = irradiance.get_total_irradiance(tilt, azimuth, albedo=ALBEDO, model="haydavies", **sky)
    gain = plane["poa_global"].sum(axis=(0, 2)) / sky["ghi"].sum(axis=(0, 2))
    return tuple(float(psh) for psh in gain * horizontal_psh)


@lru_cache(maxsize=32)
def sky_of(latitude: float, horizontal_psh: Months, steps_per_day: int) -> dict[str, Any]:
    """Sun position and irradiance, indexed by kind of day, month and time of day."""
    from pvlib import irradiance, solarposition

    day = np.array(MEAN_DAYS)[:, None]
    phi = np.radians(latitude)
    declination = solarposition.declination_spencer71(day)
    hour_angle = np.tile(
        ((np.arange(steps_per_day) + 0.5) / steps_per_day * 2 - 1) * np.pi, (12, 1)
    )
    zenith = solarposition.solar_zenith_analytical(phi, hour_angle, declination)
    azimuth = solarposition.solar_azimuth_analytical(phi, hour_angle, declination, zenith)

    day_length = np.sin(np.arccos(np.clip(-np.tan(phi) * np.tan(declination), -1, 1)) - np.pi / 3)
    noon_bias = 0.409 + 0.5016 * day_length + (0.6609 - 0.4767 * day_length) * np.cos(hour_angle)
    shape = np.clip(np.cos(zenith), 0, None) * np.clip(noon_bias, 0.05, None)
    share_per_hour = shape / shape.sum(axis=1, keepdims=True) * steps_per_day / 24

    ghi = _daily_wh_m2(latitude, horizontal_psh)[:, :, None] * share_per_hour
    split = irradiance.erbs(ghi, np.degrees(zenith), day)
    return {
        "solar_zenith": np.degrees(zenith),
        "solar_azimuth": np.degrees(azimuth),
        "ghi": ghi,
        "dni": split["dni"],
        "dhi": split["dhi"],
        "dni_extra": irradiance.get_extra_radiation(day),
    }


def _daily_wh_m2(latitude: float, horizontal_psh: Months) -> NDArray[np.float64]:
    """Equally likely daily totals for each month, by Bendt's distribution of the clearness index."""
    mean_psh = np.array(horizontal_psh)
    above_air_psh = np.array([extraterrestrial_psh(latitude, month) for month in range(12)])
    clearness = np.clip(mean_psh / above_air_psh, 0.3, 0.75)  # The range that the fit covers.
    clearest = 0.6313 + 0.267 * clearness - 11.9 * (clearness - 0.75) ** 8
    spread = (clearest - _DULLEST_CLEARNESS) / (clearest - clearness)
    skew = -1.498 + (1.184 * spread - 27.182 * np.exp(-1.5 * spread)) / (
        clearest - _DULLEST_CLEARNESS
    )
    rank = (np.arange(_DAY_KINDS)[:, None] + 0.5) / _DAY_KINDS
    days = (
        np.log((1 - rank) * np.exp(skew * _DULLEST_CLEARNESS) + rank * np.exp(skew * clearest))
        / skew
    )
    return np.asarray(days / days.mean(axis=0) * mean_psh * 1000)
