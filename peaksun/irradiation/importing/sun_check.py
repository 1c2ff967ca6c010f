"""Holding a file's hours against the sun, because files often state the wrong clock."""

import numpy as np

from peaksun.engine.language import gettext as _
from peaksun.engine.quantities.series import HOURS_IN_YEAR, Floats
from peaksun.engine.sun.geometry import solar_noon_h

from .climate import Place

_NOTICED_H = 0.6
_MENDED_H = (
    1.5  # Published years are up to an hour out, and other simulators take those as they stand.
)
_DAYLIGHT_W_M2 = (
    100  # Light counts up to this, so that cloudy afternoons do not move the middle of the day.
)
_CLOSURE = 0.05


def true_centre_h(
    ghi: Floats, place: Place, clock_offset: float, stated_h: float | None, notes: list[str]
) -> float:
    """The clock time on which the first value is centred: as stated, unless the daylight shows
    otherwise.
    """
    turn = np.exp(2j * np.pi * np.arange(24) / 24)
    light = np.minimum(ghi, _DAYLIGHT_W_M2).reshape(-1, 24).sum(axis=0)
    if abs(light @ turn) <= 0.1 * light.sum():  # No day and night to go by.
        return 0.5 if stated_h is None else stated_h
    middle_h = float(np.angle(light @ turn)) * 12 / np.pi
    found_h = (solar_noon_h(place[1], clock_offset) - middle_h + 12) % 24 - 12
    if stated_h is None:
        stated_h = round(float(np.clip(found_h, 0, 0.5)), 2)
    if abs(found_h - stated_h) < _MENDED_H:
        if abs(found_h - stated_h) >= _NOTICED_H:
            note = _(
                "The file's daylight is about {minutes} minutes out of step with the sun. Its "
                "times are kept, which affects arrays that face east or west."
            )
            notes.append(note.format(minutes=round(abs(found_h - stated_h) * 12) * 5))
        return stated_h
    shift_h = round(found_h - stated_h)
    note = _(
        "The daylight does not match the file's time zone and longitude, so its hours are moved by "
        "{hours:+d} h. Check the longitude's sign."
    )
    notes.append(note.format(hours=shift_h))
    return stated_h + shift_h


def parts_add_up(
    years: dict[str, Floats], place: Place, clock_offset: float, centre_h: float
) -> bool:
    """Whether direct and diffuse are both there, and make up the global irradiation over the
    record.
    """
    if not {"dni_w_m2", "dhi_w_m2"} <= set(years):
        return False
    parts = years["dni_w_m2"] * _sun_height(place, clock_offset, centre_h) + years["dhi_w_m2"]
    return bool(abs(parts.sum() - years["ghi_w_m2"].sum()) <= _CLOSURE * years["ghi_w_m2"].sum())


def _sun_height(place: Place, clock_offset: float, centre_h: float) -> Floats:
    """The cosine of the zenith angle in each hour. Over a year, the equation of time cancels out."""
    clock_h = np.arange(HOURS_IN_YEAR) + centre_h
    latitude = np.radians(place[0])
    declination = np.radians(23.45) * np.sin(2 * np.pi * (284.5 + clock_h / 24) / 365)
    hour_angle = np.radians(15 * (clock_h - solar_noon_h(place[1], clock_offset)))
    height = np.sin(latitude) * np.sin(declination) + np.cos(latitude) * np.cos(
        declination
    ) * np.cos(hour_angle)
    return np.asarray(np.maximum(height, 0))
