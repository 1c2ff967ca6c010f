"""Where the sun stands in each hour of a year."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np
from numpy.typing import NDArray

from peaksun.engine.quantities.series import HOURS_IN_YEAR, Floats
from peaksun.engine.quantities.year import MONTH_OF_DAY

"""January is 0."""
_RADIANS_AN_HOUR = np.pi / 12


@dataclass(frozen=True, eq=False)
class SunTrack:
    """A value for each of `hours`.

    Angles are in degrees, at the middle of the part of the hour that has sun.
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
    zenith: Floats
    azimuth: Floats
    above_air_w_m2: Floats
    """Facing the sun."""

    @property
    def days(self) -> NDArray[np.intp]:
        return self.hours // 24

    @property
    def months(self) -> NDArray[np.intp]:
        return MONTH_OF_DAY[self.days]

    @property
    def cos_zenith(self) -> Floats:
        return np.clip(np.cos(np.radians(self.zenith)), 0, None)

    def only(self, kept: NDArray[np.bool_]) -> "SunTrack":
        return SunTrack(
            self.latitude,
            **{name: row[kept] for name, row in vars(self).items() if name != "latitude"},
        )

    def steps(self, count: int) -> tuple[Floats, Floats, Floats]:
        """A row for each equal step of the sunlit part: its time from the middle of the hour,
        zenith and azimuth.
        """
        offset_h = self.sunlit_from_h + self.sunlit_h * (np.arange(count)[:, None] + 0.5) / count
        return offset_h, *_position(self.latitude, self.solar_h + offset_h, self.declination_rad)


@lru_cache(maxsize=4)
def sun_track(latitude: float, noon_h: float) -> SunTrack:
    """Every hour of a clock on which the sun is highest at `noon_h`, on average over the year."""
    from pvlib import irradiance, solarposition  # Slow to import.

    hours = np.arange(HOURS_IN_YEAR)
    day_of_year = np.arange(1, 366)
    declination_rad = np.repeat(solarposition.declination_spencer71(day_of_year), 24)
    sundial_lead_h = np.repeat(solarposition.equation_of_time_spencer71(day_of_year), 24) / 60
    solar_h = _from_noon(hours + 0.5 - noon_h + sundial_lead_h)

    cos_sunset = -np.tan(np.radians(latitude)) * np.tan(declination_rad)
    sunset_h = np.where(
        cos_sunset <= -1, np.inf, np.arccos(np.clip(cos_sunset, -1, 1)) / _RADIANS_AN_HOUR
    )
    from_h, to_h = np.clip(-sunset_h - solar_h, -0.5, 0.5), np.clip(sunset_h - solar_h, -0.5, 0.5)
    zenith, azimuth = _position(latitude, solar_h + (from_h + to_h) / 2, declination_rad)
    above_air_w_m2 = np.repeat(irradiance.get_extra_radiation(day_of_year), 24)
    return SunTrack(
        latitude,
        hours,
        solar_h,
        declination_rad,
        from_h,
        to_h - from_h,
        zenith,
        azimuth,
        above_air_w_m2,
    )


def _from_noon(solar_h: Floats) -> Floats:
    return (solar_h + 12) % 24 - 12


def _position(latitude: float, solar_h: Floats, declination_rad: Floats) -> tuple[Floats, Floats]:
    from pvlib import solarposition

    phi, hour_angle = np.radians(latitude), _from_noon(solar_h) * _RADIANS_AN_HOUR
    zenith = solarposition.solar_zenith_analytical(phi, hour_angle, declination_rad)
    # pvlib's analytical azimuth is always south at the stroke of noon, which is wrong for half of
    # the tropical year.
    north = np.cos(phi) * np.tan(declination_rad) - np.sin(phi) * np.cos(hour_angle)
    return np.degrees(zenith), np.degrees(np.arctan2(-np.sin(hour_angle), north)) % 360
