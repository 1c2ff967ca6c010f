"""Irradiation on any plane, modelled from twelve horizontal means.

Each month's mean is spread over ten equally likely days, dull to clear (Bendt, Collares-Pereira and
Rabl, 1981), and each day over its hours (Collares-Pereira and Rabl, 1979). pvlib then splits the
light into beam and diffuse (Erbs) and turns it onto the plane (Hay-Davies). One mean day alone
would hide the clear days, on which the plane matters most.
"""

from functools import lru_cache

import numpy as np

from peaksun.engine.quantities.months import Months
from peaksun.engine.quantities.series import Floats

from .clearness import bendt_clearness
from .geometry import MEAN_DAYS, extraterrestrial_psh

ALBEDO = 0.2
"""The share of the light that the ground reflects."""
STEPS_PER_DAY = 96
_KINDS_OF_DAY = 10
_LEAST_NOON_WEIGHT = 0.05


@lru_cache(maxsize=4096)
def modelled_psh(latitude: float, horizontal_psh: Months, tilt: float, azimuth: float) -> Months:
    """Return each month's irradiation on a plane, in kWh/m²/day.

        plane = horizontal × Σ irradiance on the plane ÷ Σ irradiance on the horizontal

    The sums run over the month's modelled days. The azimuth is clockwise from true north.
    """
    if tilt == 0:
        return horizontal_psh
    sky = sky_of(latitude, horizontal_psh, STEPS_PER_DAY)
    plane_w_m2 = hay_davies_w_m2(sky, tilt, azimuth)["poa_global"]
    gain = sum_by_month(plane_w_m2) / sum_by_month(sky["ghi"])
    return tuple(float(psh) for psh in gain * horizontal_psh)


@lru_cache(maxsize=32)
def sky_of(latitude: float, horizontal_psh: Months, steps_per_day: int) -> dict[str, Floats]:
    """Return the sun's position and the irradiance in W/m², under pvlib's argument names.

    Irradiance is indexed by kind of day, month and time of day. The steps run from solar midnight.
    """
    from pvlib import irradiance, solarposition  # Slow to import, and many designs never need it.

    day_of_year = np.array(MEAN_DAYS)[:, None]
    phi = np.radians(latitude)
    declination = solarposition.declination_spencer71(day_of_year)
    share_of_day = (np.arange(steps_per_day) + 0.5) / steps_per_day
    hour_angle = np.tile((share_of_day * 2 - 1) * np.pi, (12, 1))
    zenith = solarposition.solar_zenith_analytical(phi, hour_angle, declination)
    azimuth = solarposition.solar_azimuth_analytical(phi, hour_angle, declination, zenith)

    sunset = np.arccos(np.clip(-np.tan(phi) * np.tan(declination), -1, 1))
    share_per_hour = _share_of_day_per_hour(hour_angle, sunset, zenith)
    ghi = _daily_wh_m2(latitude, horizontal_psh)[:, :, None] * share_per_hour
    beam_and_diffuse = irradiance.erbs(ghi, np.degrees(zenith), day_of_year)
    return {
        "solar_zenith": np.degrees(zenith),
        "solar_azimuth": np.degrees(azimuth),
        "ghi": ghi,
        "dni": beam_and_diffuse["dni"],
        "dhi": beam_and_diffuse["dhi"],
        "dni_extra": irradiance.get_extra_radiation(day_of_year),
    }


def hay_davies_w_m2(sky: dict[str, Floats], tilt: float, azimuth: float) -> dict[str, Floats]:
    """Return the parts of the irradiance on a plane under `sky_of`, by pvlib's names.

        global = DNI cos θ + DHI × (A Rb + (1 − A) (1 + cos β) / 2) + GHI × albedo × (1 − cos β) / 2

    This is the Hay-Davies model. β is the tilt, θ the angle of incidence, Rb = cos θ ÷ cos zenith,
    and A = DNI ÷ the irradiance above the atmosphere.
    """
    from pvlib import irradiance

    parts: dict[str, Floats] = irradiance.get_total_irradiance(
        tilt, azimuth, albedo=ALBEDO, model="haydavies", **sky
    )
    return parts


def sum_by_month(irradiance_w_m2: Floats) -> Floats:
    """Add up values that are indexed like `sky_of` over the kinds of day and the times of day."""
    return np.asarray(irradiance_w_m2.sum(axis=(0, 2)))


def _share_of_day_per_hour(hour_angle: Floats, sunset: Floats, zenith: Floats) -> Floats:
    """Return each step's irradiance ÷ the day's irradiation (Collares-Pereira and Rabl, 1979).

        share ∝ (a + b cos ω) × cos zenith
        a = 0.409 + 0.5016 sin(ωs − 60°)
        b = 0.6609 − 0.4767 sin(ωs − 60°)

    ω is the hour angle and ωs that of sunset. The arguments are in radians.
    """
    day_length_term = np.sin(sunset - np.pi / 3)
    a = 0.409 + 0.5016 * day_length_term
    b = 0.6609 - 0.4767 * day_length_term
    noon_weight = np.clip(a + b * np.cos(hour_angle), _LEAST_NOON_WEIGHT, None)
    shape = np.clip(np.cos(zenith), 0, None) * noon_weight
    steps_per_day = shape.shape[1]
    return np.asarray(shape / shape.sum(axis=1, keepdims=True) * steps_per_day / 24)


def _daily_wh_m2(latitude: float, horizontal_psh: Months) -> Floats:
    """Return ten equally likely daily totals for each month, which average the month's mean."""
    mean_psh = np.array(horizontal_psh)
    above_air_psh = np.array([extraterrestrial_psh(latitude, month) for month in range(12)])
    ranks = (np.arange(_KINDS_OF_DAY)[:, None] + 0.5) / _KINDS_OF_DAY
    clearness = bendt_clearness(ranks, mean_psh / above_air_psh)
    return np.asarray(clearness / clearness.mean(axis=0) * mean_psh * 1000)
