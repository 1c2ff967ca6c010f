"""Where the sun stands in each hour of a year. The symbols are those of `geometry.py`."""

from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from peaksun.engine.quantities.months import DAYS_IN_YEAR
from peaksun.engine.quantities.series import HOURS_IN_YEAR, Floats
from peaksun.engine.quantities.year import MONTH_OF_DAY

_RADIANS_PER_HOUR = np.pi / 12


class SunSteps(NamedTuple):
    """The sun within each hour: a row for each step, and a column for each hour of a track."""

    offset_h: Floats
    """From the middle of the hour."""
    zenith: Floats
    azimuth: Floats


@dataclass(frozen=True, eq=False)
class SunTrack:
    """The sun in each of `hours`.

    Zenith and azimuth are in degrees, at the middle of the part of the hour that has sun.
    """

    latitude: float
    hours: NDArray[np.intp]
    """Since the year began."""
    solar_h: Floats
    """From solar noon to the middle of the whole hour."""
    declination_rad: Floats
    sunlit_from_h: Floats
    """From the middle of the hour: −0.5 unless the sun rises in it."""
    sunlit_h: Floats
    """How much of the hour has sun, from 0 to 1."""
    zenith: Floats
    azimuth: Floats
    above_air_w_m2: Floats
    """The extraterrestrial irradiance, on a plane that faces the sun."""

    @property
    def days(self) -> NDArray[np.intp]:
        """Each hour's day of the year. 1 January is 0."""
        return self.hours // 24

    @property
    def months(self) -> NDArray[np.intp]:
        """Each hour's month. January is 0."""
        return MONTH_OF_DAY[self.days]

    @property
    def cos_zenith(self) -> Floats:
        """The share of the beam that falls on the horizontal. It is 0 at night."""
        return np.clip(np.cos(np.radians(self.zenith)), 0, None)

    def only(self, kept: NDArray[np.bool_]) -> "SunTrack":
        """Return the track through only the hours for which `kept` is true."""
        hourly = {name: values[kept] for name, values in vars(self).items() if name != "latitude"}
        return SunTrack(self.latitude, **hourly)

    def steps(self, count: int) -> SunSteps:
        """Return the sun at the middle of `count` equal steps through each hour's sunlit part."""
        step_middles = np.arange(count)[:, None] + 0.5
        offset_h = self.sunlit_from_h + self.sunlit_h * step_middles / count
        solar_h = self.solar_h + offset_h
        zenith, azimuth = _zenith_and_azimuth(self.latitude, solar_h, self.declination_rad)
        return SunSteps(offset_h, zenith, azimuth)


@lru_cache(maxsize=4)
def sun_track(latitude: float, noon_h: float) -> SunTrack:
    """Return the sun in every hour of a clock on which mean solar noon falls at `noon_h`.

        hours from solar noon = clock time − noon_h + equation of time

    The declination and the equation of time are Spencer's (1971), from pvlib.
    """
    from pvlib import irradiance, solarposition  # Slow to import.

    hours = np.arange(HOURS_IN_YEAR)
    day_of_year = np.arange(1, DAYS_IN_YEAR + 1)
    declination_rad = np.repeat(solarposition.declination_spencer71(day_of_year), 24)
    equation_of_time_h = np.repeat(solarposition.equation_of_time_spencer71(day_of_year), 24) / 60
    solar_h = _from_nearest_noon(hours + 0.5 - noon_h + equation_of_time_h)

    # Where each hour's sunlit part begins and ends, counted from the middle of the hour.
    sunset_h = _sunset_h(latitude, declination_rad)
    sunlit_from_h = np.clip(-sunset_h - solar_h, -0.5, 0.5)
    sunlit_to_h = np.clip(sunset_h - solar_h, -0.5, 0.5)
    sunlit_middle_h = solar_h + (sunlit_from_h + sunlit_to_h) / 2
    zenith, azimuth = _zenith_and_azimuth(latitude, sunlit_middle_h, declination_rad)
    return SunTrack(
        latitude=latitude,
        hours=hours,
        solar_h=solar_h,
        declination_rad=declination_rad,
        sunlit_from_h=sunlit_from_h,
        sunlit_h=sunlit_to_h - sunlit_from_h,
        zenith=zenith,
        azimuth=azimuth,
        above_air_w_m2=np.repeat(irradiance.get_extra_radiation(day_of_year), 24),
    )


def _from_nearest_noon(solar_h: Floats) -> Floats:
    """Bring hours from solar noon into the range −12 to 12."""
    return (solar_h + 12) % 24 - 12


def _sunset_h(latitude: float, declination_rad: Floats) -> Floats:
    """Return the hours from solar noon to sunset, arccos(−tan φ tan δ) ÷ 15°.

    It is infinite on a day when the sun does not set.
    """
    cos_sunset = -np.tan(np.radians(latitude)) * np.tan(declination_rad)
    sunset_h = np.arccos(np.clip(cos_sunset, -1, 1)) / _RADIANS_PER_HOUR
    return np.where(cos_sunset <= -1, np.inf, sunset_h)


def _zenith_and_azimuth(
    latitude: float, solar_h: Floats, declination_rad: Floats
) -> tuple[Floats, Floats]:
    """Return the angles of `geometry.sun_position` for many hours at once, in degrees.

        cos zenith = sin φ sin δ + cos φ cos δ cos ω
        azimuth    = atan2(−sin ω, cos φ tan δ − sin φ cos ω)

    pvlib's analytical azimuth is not used. It is always south at the stroke of noon, which is wrong
    for half of the tropical year.
    """
    from pvlib import solarposition

    phi = np.radians(latitude)
    omega = _from_nearest_noon(solar_h) * _RADIANS_PER_HOUR
    zenith_rad = solarposition.solar_zenith_analytical(phi, omega, declination_rad)
    east = -np.sin(omega)
    north = np.cos(phi) * np.tan(declination_rad) - np.sin(phi) * np.cos(omega)
    return np.degrees(zenith_rad), np.degrees(np.arctan2(east, north)) % 360
