"""Where the sun goes, and how far apart two places are."""

import math

SOLAR_CONSTANT_KW_M2 = 1.3661
EARTH_RADIUS_KM = 6371.0

# The day of each month whose sun is nearest the month's mean (Klein, 1977).
MEAN_DAYS = (17, 47, 75, 105, 135, 162, 198, 228, 258, 288, 318, 344)
JUNE_SOLSTICE, EQUINOX, DECEMBER_SOLSTICE = 172, 81, 355


def equator_azimuth(latitude: float) -> float:
    """The compass bearing that faces the equator."""
    return 0.0 if latitude < 0 else 180.0


def extraterrestrial_psh(latitude: float, month_index: int) -> float:
    """kWh/m²/day on a horizontal plane above the air, which no site can exceed.

    H₀ = 24/π × G × (cos φ cos δ sin ω + ω sin φ sin δ), with Cooper's declination δ and sunset
    angle ω.
    """
    day = MEAN_DAYS[month_index]
    phi = math.radians(latitude)
    delta = _declination(day)
    sunset = math.acos(max(-1.0, min(1.0, -math.tan(phi) * math.tan(delta))))
    normal_kw_m2 = SOLAR_CONSTANT_KW_M2 * (1 + 0.033 * math.cos(2 * math.pi * day / 365))
    daylight = math.cos(phi) * math.cos(delta) * math.sin(sunset) + sunset * math.sin(
        phi
    ) * math.sin(delta)
    return 24 / math.pi * normal_kw_m2 * daylight


def distance_km(first: tuple[float, float], second: tuple[float, float]) -> float:
    """Great-circle distance between two (latitude, longitude) pairs, across the date line too."""
    lat_1, lon_1, lat_2, lon_2 = map(math.radians, (*first, *second))
    north, east = math.sin((lat_2 - lat_1) / 2), math.sin((lon_2 - lon_1) / 2)
    haversine = north**2 + math.cos(lat_1) * math.cos(lat_2) * east**2
    return 2 * EARTH_RADIUS_KM * math.asin(min(1.0, math.sqrt(haversine)))


def sun_position(latitude: float, day_of_year: int, solar_hour: float) -> tuple[float, float]:
    """Elevation above the horizon, and bearing clockwise from true north, in degrees."""
    phi, delta = math.radians(latitude), _declination(day_of_year)
    hour_angle = math.radians(15 * (solar_hour - 12))
    up = math.sin(phi) * math.sin(delta) + math.cos(phi) * math.cos(delta) * math.cos(hour_angle)
    east = -math.cos(delta) * math.sin(hour_angle)
    north = math.cos(phi) * math.sin(delta) - math.sin(phi) * math.cos(delta) * math.cos(hour_angle)
    return math.degrees(math.asin(max(-1.0, min(1.0, up)))), math.degrees(
        math.atan2(east, north)
    ) % 360


def solar_noon_h(longitude: float, utc_offset: float) -> float:
    """The mean clock time of noon.

    Apia, at 171.8° W and UTC+13, has it near 12:30 like its neighbours.
    """
    return (12 + utc_offset - longitude / 15) % 24


def _declination(day_of_year: int) -> float:
    """In radians (Cooper, 1969)."""
    return math.radians(23.45) * math.sin(2 * math.pi * (284 + day_of_year) / 365)
