"""Checking a file's hours against the sun, because files often state the wrong clock."""

import numpy as np

from peaksun.engine.language import gettext as _
from peaksun.engine.quantities.months import DAYS_IN_YEAR
from peaksun.engine.quantities.series import HOURS_IN_YEAR, Floats
from peaksun.engine.sun.geometry import DEGREES_PER_HOUR, EARTH_AXIS_TILT_DEG, solar_noon_h

from .climate import Place

# A file's daylight that is out of step by the first gets a note, and by the second is moved.
# Published years are up to an hour out, and other simulators take those as they stand.
_LEAST_NOTED_H = 0.6
_LEAST_MOVED_H = 1.5

_MOST_COUNTED_W_M2 = 100
"""Light counts only up to this, so that cloudy afternoons do not move the middle of the day."""
_LEAST_DAY_NIGHT_CONTRAST = 0.1
_MOST_MISMATCH = 0.05


def true_centre_h(
    ghi: Floats, place: Place, clock_offset: float, stated_h: float | None, notes: list[str]
) -> float:
    """Return the clock time on which the first value is centred.

    It is `stated_h`, unless the daylight shows that to be hours out. Whatever is wrong is added to
    `notes`.
    """
    middle_of_day_h = _middle_of_daylight_h(ghi)
    if middle_of_day_h is None:
        return 0.5 if stated_h is None else stated_h
    _latitude, longitude = place
    found_h = (solar_noon_h(longitude, clock_offset) - middle_of_day_h + 12) % 24 - 12
    if stated_h is None:
        stated_h = round(float(np.clip(found_h, 0, 0.5)), 2)

    error_h = found_h - stated_h
    if abs(error_h) >= _LEAST_MOVED_H:
        note = _(
            "The daylight does not match the file's time zone and longitude, so its hours are "
            "moved by {hours:+d} h. Check the longitude's sign."
        )
        notes.append(note.format(hours=round(error_h)))
        return stated_h + round(error_h)
    if abs(error_h) >= _LEAST_NOTED_H:
        note = _(
            "The file's daylight is about {minutes} minutes out of step with the sun. Its "
            "times are kept, which affects arrays that face east or west."
        )
        to_five_minutes = round(abs(error_h) * 12) * 5
        notes.append(note.format(minutes=to_five_minutes))
    return stated_h


def parts_add_up(
    years: dict[str, Floats], place: Place, clock_offset: float, centre_h: float
) -> bool:
    """Return whether beam and diffuse are both there, and Σ (DNI cos zenith + DHI) ≈ Σ GHI."""
    if "dni_w_m2" not in years or "dhi_w_m2" not in years:
        return False
    parts_w_m2 = years["dni_w_m2"] * _cos_zenith(place, clock_offset, centre_h) + years["dhi_w_m2"]
    global_wh_m2 = years["ghi_w_m2"].sum()
    return bool(abs(parts_w_m2.sum() - global_wh_m2) <= _MOST_MISMATCH * global_wh_m2)


def _middle_of_daylight_h(ghi: Floats) -> float | None:
    """Return the circular mean of the hours that have light, counted from the first value.

    It is None for a file that shows no day and night.
    """
    light_by_hour = np.minimum(ghi, _MOST_COUNTED_W_M2).reshape(-1, 24).sum(axis=0)
    hours_on_a_circle = np.exp(2j * np.pi * np.arange(24) / 24)
    resultant = light_by_hour @ hours_on_a_circle
    if abs(resultant) <= _LEAST_DAY_NIGHT_CONTRAST * light_by_hour.sum():
        return None
    return float(np.angle(resultant)) * 12 / np.pi


def _cos_zenith(place: Place, clock_offset: float, centre_h: float) -> Floats:
    """Return sin φ sin δ + cos φ cos δ cos ω for each hour, as `geometry.sun_position` has it.

    The equation of time is left out, since it cancels over a year. So pvlib need not be imported.
    """
    latitude, longitude = place
    clock_h = np.arange(HOURS_IN_YEAR) + centre_h
    phi = np.radians(latitude)
    year_angle = 2 * np.pi * (284.5 + clock_h / 24) / DAYS_IN_YEAR
    delta = np.radians(EARTH_AXIS_TILT_DEG) * np.sin(year_angle)
    omega = np.radians(DEGREES_PER_HOUR * (clock_h - solar_noon_h(longitude, clock_offset)))
    cos_zenith = np.sin(phi) * np.sin(delta) + np.cos(phi) * np.cos(delta) * np.cos(omega)
    return np.asarray(np.maximum(cos_zenith, 0))
