"""The years of weather that a design is simulated in, from whatever its site gives."""

from dataclasses import dataclass
from functools import lru_cache

import numpy as np

from peaksun.engine.design import Site
from peaksun.engine.language import gettext as _
from peaksun.engine.quantities.months import Months
from peaksun.engine.schema import InputError
from peaksun.engine.sizing.site.sun import Sun, site_record
from peaksun.engine.sun.geometry import extraterrestrial_psh, solar_noon_h
from peaksun.engine.sun.hourly import HourlyWeather
from peaksun.engine.sun.library import BUNDLED
from peaksun.engine.sun.records import SiteRecord
from peaksun.engine.sun.sky import Sky, apparent_noon_h, generated_sky, recorded_sky
from peaksun.engine.sun.transposition import modelled_psh

_MOST_LATITUDE = (
    62.0  # Nearer a pole, some month has almost no daylight to hold the irradiation entered.
)
_CLEARNESS_RANGE = (0.1, 0.72)
_MOST_CLOCK_ERROR_H = (
    1.5  # Cloudy afternoons cannot move the light this far, so the file is on another clock.
)


@dataclass(frozen=True)
class Weather:
    sky: Sky
    is_generated: bool
    source: str


def weather_of(site: Site, sun: Sun) -> Weather:
    record = sun.record or _overridden_record(site)
    if record and record.hourly:
        sky = _file_sky(site, sun, record, record.hourly)
        return Weather(sky, False, _file_source(len(sky.ghi_w_m2), is_scaled=bool(site.plane_psh)))

    noon_h = _noon_h(record or site)
    if site.plane_psh:
        latitude, plane = (
            max(-_MOST_LATITUDE, min(sun.latitude or 0.0, _MOST_LATITUDE)),
            sun.planes[0],
        )
        horizontal_psh = _horizontal_behind(site.plane_psh, latitude, plane.tilt, plane.azimuth)
        source = _(
            "Ten years of hourly weather, generated from the monthly sunshine entered for the "
            "array."
        )
    else:
        assert record
        latitude, horizontal_psh = record.latitude, record.horizontal_psh
        source = _(
            "Ten years of hourly weather, generated from the site's monthly means of sunshine."
        )
    sky = generated_sky(
        latitude, 12.0 if noon_h is None else noon_h, horizontal_psh, sun.day_temp_c
    )
    return Weather(sky, True, source)


def _overridden_record(site: Site) -> SiteRecord | None:
    """Sizing drops the record when `plane_psh` is given, but its clock and its hours still apply."""
    try:
        return site_record(site, BUNDLED)
    except InputError:  # A location that only the company's own library knows.
        return None


def _noon_h(place: SiteRecord | Site) -> float | None:
    if place.longitude is None or place.utc_offset is None:
        return None
    return solar_noon_h(place.longitude, place.utc_offset)


def _file_sky(site: Site, sun: Sun, record: SiteRecord, hourly: HourlyWeather) -> Sky:
    """The light belongs to the sun where it was recorded, even if the design states another place
    or time zone.
    """
    origin = site.record or record
    noon_h, light_noon_h = _noon_h(origin), apparent_noon_h(hourly)
    if noon_h is None:
        noon_h = light_noon_h
    site_noon_h = _noon_h(record)
    if site_noon_h is None:
        site_noon_h = noon_h
    if abs(error_h := _within_half_a_day(light_noon_h - noon_h)) > _MOST_CLOCK_ERROR_H:
        noon_h += round(error_h)
    ahead_h = _within_half_a_day(site_noon_h - noon_h)
    day_temp_c = site.day_temp_c if hourly.air_temp_c else sun.day_temp_c
    return recorded_sky(hourly, origin.latitude, noon_h, ahead_h, day_temp_c)


def _within_half_a_day(hours: float) -> float:
    return (hours + 12) % 24 - 12


def _file_source(years: int, *, is_scaled: bool) -> str:
    if years == 1:
        source = _(
            "One year of hourly weather from the site's weather file. A bad year will be worse."
        )
    else:
        source = _("{years} years of hourly weather from the site's weather file.").format(
            years=years
        )
    if is_scaled:
        return " ".join(
            (source, _("Its sunshine is scaled to the monthly values entered for the array."))
        )
    return source


@lru_cache(maxsize=16)
def _horizontal_behind(plane_psh: Months, latitude: float, tilt: float, azimuth: float) -> Months:
    """The horizontal means that give about this much on the plane, so that the sky is as cloudy as
    it should be.
    """
    above_air_psh = np.array([extraterrestrial_psh(latitude, month) for month in range(12)])
    least, most = (share * above_air_psh for share in _CLEARNESS_RANGE)
    psh = np.clip(plane_psh, least, most)
    for _round in range(3):
        found_psh = np.array(modelled_psh(latitude, tuple(psh.tolist()), tilt, azimuth))
        psh = np.clip(psh * (np.array(plane_psh) / found_psh) ** 0.8, least, most)
    return tuple(psh.tolist())
