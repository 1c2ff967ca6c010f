"""Years of beam and diffuse light, air temperature and wind, from an hourly file or from monthly
means.
"""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from peaksun.engine.quantities.months import Months
from peaksun.engine.quantities.series import HOURS_IN_YEAR, Floats, unpack

from .generated import SEED, generated_air_temp_c, generated_ghi_w_m2, with_day_temps
from .hourly import HourlyWeather
from .sun_track import SunTrack, sun_track

USUAL_WIND_M_S = 3.28
"""Where the data have none: the world's mean over land, at 10 m (Archer and Jacobson, 2005)."""
_LEAST_COS_ZENITH = 0.05
_MOST_MISMATCH = 0.15


@dataclass(frozen=True, eq=False)
class Sky:
    """A row a year and a column for each hour of the track, which leaves out the night."""

    track: SunTrack
    ghi_w_m2: Floats
    dni_w_m2: Floats
    dhi_w_m2: Floats
    air_temp_c: Floats
    wind_m_s: Floats | float
    late_h: float = 0.0
    """How long after the hours of the site's clock the track's hours begin."""

    def on_the_clock(self, values: Floats) -> Floats:
        """Whole years on the site's clock, with nothing at night.

        An hour that straddles two is shared out.
        """
        years = np.zeros((len(values), HOURS_IN_YEAR))
        years[:, self.track.hours] = values
        if not self.late_h:
            return years
        whole_h, rest = divmod(self.late_h, 1)
        return (1 - rest) * np.roll(years, int(whole_h), axis=1) + rest * np.roll(
            years, int(whole_h) + 1, axis=1
        )


@lru_cache(maxsize=4)
def generated_sky(
    latitude: float, noon_h: float, horizontal_psh: Months, day_temp_c: Months, seed: int = SEED
) -> Sky:
    year = sun_track(latitude, noon_h)
    track = year.only(year.sunlit_h > 0)
    ghi_w_m2 = generated_ghi_w_m2(track, horizontal_psh, seed)
    air_temp_c = generated_air_temp_c(track, ghi_w_m2, day_temp_c)
    return Sky(track, ghi_w_m2, *_split(track, ghi_w_m2), air_temp_c, USUAL_WIND_M_S)


@lru_cache(maxsize=4)
def recorded_sky(
    hourly: HourlyWeather,
    latitude: float,
    noon_h: float,
    clock_ahead_h: float,
    day_temp_c: Months | None,
) -> Sky:
    """`noon_h` is on the file's clock, and the site's is `clock_ahead_h` ahead of that.

    `day_temp_c` moves the file's temperatures, and is required when it has none.
    """
    late_h = hourly.centre_h - 0.5
    year = sun_track(latitude, noon_h - late_h)
    has_sun = year.sunlit_h > 0
    track = year.only(has_sun)

    def column(packed: str | None) -> Floats | None:
        return unpack(packed)[:, has_sun] if packed else None

    ghi_w_m2 = unpack(hourly.ghi_w_m2)[:, has_sun]
    air_temp_c, wind_m_s = column(hourly.air_temp_c), column(hourly.wind_m_s)
    if air_temp_c is None:
        assert day_temp_c
        air_temp_c = generated_air_temp_c(track, ghi_w_m2, day_temp_c)
    elif day_temp_c:
        air_temp_c = with_day_temps(track, air_temp_c, day_temp_c)
    parts = _completed(track, ghi_w_m2, column(hourly.dni_w_m2), column(hourly.dhi_w_m2))
    wind = USUAL_WIND_M_S if wind_m_s is None else wind_m_s
    return Sky(track, ghi_w_m2, *parts, air_temp_c, wind, late_h + clock_ahead_h)


def apparent_noon_h(hourly: HourlyWeather) -> float:
    """The clock time on which a file's light is centred."""
    day_w_m2 = unpack(hourly.ghi_w_m2).reshape(-1, 24).sum(axis=0)
    angle = (np.arange(24) + hourly.centre_h) * np.pi / 12
    return float(np.arctan2(day_w_m2 @ np.sin(angle), day_w_m2 @ np.cos(angle)) * 12 / np.pi % 24)


def _completed(
    track: SunTrack, ghi: Floats, dni: Floats | None, dhi: Floats | None
) -> tuple[Floats, Floats]:
    """Beam and diffuse. A column of zeros that stands for "not measured" is not taken at its word."""
    dni, dhi = (part if part is not None and part.any() else None for part in (dni, dhi))
    if dni is not None and dhi is not None:
        total = dni * track.cos_zenith + dhi
        if abs(total.sum() - ghi.sum()) > _MOST_MISMATCH * ghi.sum():
            return _split(track, ghi)
        return dni, np.where(total > 0, dhi, ghi)
    if dni is not None:
        return _closed(track, ghi, dni)
    if dhi is not None:
        return _closed(track, ghi, (ghi - dhi) / np.maximum(track.cos_zenith, _LEAST_COS_ZENITH))
    return _split(track, ghi)


def _split(track: SunTrack, ghi: Floats) -> tuple[Floats, Floats]:
    """By Erbs. The sky is judged on the sunlit minutes, or every sunrise would pass for overcast."""
    from pvlib import irradiance

    sunlit_ghi = ghi / np.maximum(track.sunlit_h, 0.01)
    return _closed(
        track,
        ghi,
        irradiance.erbs(sunlit_ghi, track.zenith, track.days + 1)["dni"] * track.sunlit_h,
    )


def _closed(track: SunTrack, ghi: Floats, dni: Floats) -> tuple[Floats, Floats]:
    """A beam that is possible, and the rest as diffuse.

    Dividing by a low sun's height magnifies any error.
    """
    height = np.maximum(track.cos_zenith, 1e-3)
    clearest = track.above_air_w_m2 * track.sunlit_h * 0.82 ** (height**-0.678)
    dni = np.clip(dni, 0, np.minimum(clearest, ghi / height))
    return dni, np.maximum(ghi - dni * track.cos_zenith, 0)
