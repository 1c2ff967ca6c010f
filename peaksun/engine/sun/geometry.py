"""Where the sun goes, and how far apart two places are.

Angles are in degrees unless a name ends in `_rad`. North and east are positive, and bearings run
clockwise from true north. In the equations φ is the latitude, δ the sun's declination, ω the hour
angle, which is 0 at solar noon, and n the day of the year, from 1.
"""

import math
from typing import NamedTuple

from peaksun.engine.quantities.months import DAYS_IN_YEAR

SOLAR_CONSTANT_KW_M2 = 1.3661
EARTH_RADIUS_KM = 6371.0
EARTH_AXIS_TILT_DEG = 23.45
DEGREES_PER_HOUR = 15
"""How fast the Earth turns: the change in hour angle, and the width of a time zone."""

MEAN_DAYS = (17, 47, 75, 105, 135, 162, 198, 228, 258, 288, 318, 344)
"""The day of the year whose sun is nearest each month's mean (Klein, 1977)."""
JUNE_SOLSTICE = 172
EQUINOX = 81
DECEMBER_SOLSTICE = 355


class SunPosition(NamedTuple):
    """Where the sun stands, in degrees."""

    elevation: float
    """Above the horizon, and so negative at night."""
    bearing: float


def equator_azimuth(latitude: float) -> float:
    """Return the compass bearing that faces the equator."""
    return 0.0 if latitude < 0 else 180.0


def extraterrestrial_psh(latitude: float, month_index: int) -> float:
    """Return the kWh/m²/day on a horizontal plane above the atmosphere, which no site exceeds.

        H₀ = 24/π × G × (cos φ cos δ sin ωs + ωs sin φ sin δ)
        G  = solar constant × (1 + 0.033 cos(2π n / 365))
        ωs = arccos(−tan φ tan δ), the hour angle of sunset in radians

    This is the irradiance G summed from sunrise to sunset, on the month's mean day (Klein, 1977)
    and with Cooper's declination (1969).
    """
    day = MEAN_DAYS[month_index]
    phi = math.radians(latitude)
    delta = _declination_rad(day)
    sunset_rad = math.acos(_clamped(-math.tan(phi) * math.tan(delta)))

    distance_factor = 1 + 0.033 * math.cos(2 * math.pi * day / DAYS_IN_YEAR)
    normal_kw_m2 = SOLAR_CONSTANT_KW_M2 * distance_factor
    cosine_term = math.cos(phi) * math.cos(delta) * math.sin(sunset_rad)
    sine_term = sunset_rad * math.sin(phi) * math.sin(delta)
    return 24 / math.pi * normal_kw_m2 * (cosine_term + sine_term)


def distance_km(first: tuple[float, float], second: tuple[float, float]) -> float:
    """Return the great-circle distance between two (latitude, longitude) pairs.

    By the haversine formula, which holds across the date line too. λ is the longitude.

        d = 2 R arcsin √(sin²(Δφ / 2) + cos φ₁ cos φ₂ sin²(Δλ / 2))
    """
    lat_1, lon_1, lat_2, lon_2 = map(math.radians, (*first, *second))
    north = math.sin((lat_2 - lat_1) / 2)
    east = math.sin((lon_2 - lon_1) / 2)
    haversine = north**2 + math.cos(lat_1) * math.cos(lat_2) * east**2
    return 2 * EARTH_RADIUS_KM * math.asin(min(1.0, math.sqrt(haversine)))


def sun_position(latitude: float, day_of_year: int, solar_hour: float) -> SunPosition:
    """Return where the sun stands at an hour of solar time, in which noon is 12.

    With ω = 15° × (hour − 12) and Cooper's declination (1969), the unit vector to the sun is

        up    = sin φ sin δ + cos φ cos δ cos ω
        east  = −cos δ sin ω
        north = cos φ sin δ − sin φ cos δ cos ω

    The elevation is arcsin(up), and the bearing atan2(east, north). Refraction is ignored.
    """
    phi = math.radians(latitude)
    delta = _declination_rad(day_of_year)
    omega = math.radians(DEGREES_PER_HOUR * (solar_hour - 12))
    up = math.sin(phi) * math.sin(delta) + math.cos(phi) * math.cos(delta) * math.cos(omega)
    east = -math.cos(delta) * math.sin(omega)
    north = math.cos(phi) * math.sin(delta) - math.sin(phi) * math.cos(delta) * math.cos(omega)
    elevation = math.degrees(math.asin(_clamped(up)))
    bearing = math.degrees(math.atan2(east, north)) % 360
    return SunPosition(elevation, bearing)


def solar_noon_h(longitude: float, utc_offset: float) -> float:
    """Return the clock time of solar noon, on average over the year.

        noon = (12 + UTC offset − longitude / 15) mod 24

    The remainder serves places across the date line: Apia, at 171.8° W and UTC+13, has noon near
    12:30 like its neighbours.
    """
    return (12 + utc_offset - longitude / DEGREES_PER_HOUR) % 24


def _declination_rad(day_of_year: int) -> float:
    """δ = 23.45° × sin(2π (284 + n) / 365) (Cooper, 1969)."""
    year_angle_rad = 2 * math.pi * (284 + day_of_year) / DAYS_IN_YEAR
    return math.radians(EARTH_AXIS_TILT_DEG) * math.sin(year_angle_rad)


def _clamped(sine_or_cosine: float) -> float:
    """Keep it from −1 to 1, which rounding or a polar day or night can take it beyond."""
    return max(-1.0, min(1.0, sine_or_cosine))
