"""What a weather file says, before it is tied to a site."""

import re
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import groupby

from peaksun.engine.language import gettext as _
from peaksun.engine.quantities.months import MONTH_NAMES, Months
from peaksun.engine.schema import InputError
from peaksun.engine.sun.clocks import likely_utc_offset
from peaksun.engine.sun.hourly import HourlyWeather
from peaksun.engine.sun.records import SiteRecord
from peaksun.tabular.problems import Question

Place = tuple[float, float]
"""Latitude and longitude."""

_LEAST_PSH = 0.1


class NoPlaceError(InputError):
    """The file can be used once the site's coordinates are known."""


@dataclass(frozen=True)
class Climate:
    source: str
    horizontal_psh: Months
    name: str = ""
    place: Place | None = None
    utc_offset: float | None = None
    """Only where the file states the place's standard time."""
    day_temp_c: Months | None = None
    min_temp_c: float | None = None
    hourly: HourlyWeather | None = None
    clock_offset: float = 0
    """The hours from UTC of the clock that `hourly` is on."""
    notes: tuple[str, ...] = ()
    """What was assumed or mended."""
    questions: tuple[Question, ...] = ()
    """Those that the user has answered."""

    def record(self, place: Place | None = None, utc_offset: float | None = None) -> SiteRecord:
        """`place` serves a file that names none.

        The hourly values are moved to the site's standard time.
        """
        place = self.place or place
        if place is None:
            raise NoPlaceError.at(
                "", _("gives no coordinates, so the site's latitude and longitude are needed too")
            )
        if dark := [index for index, psh in enumerate(self.horizontal_psh) if psh < _LEAST_PSH]:
            reason = _(
                "has under 0.1 kWh/m² a day in {months}, which is too little to size an array for"
            )
            raise InputError.at("", reason.format(months=name_months(dark)))
        if utc_offset is None:
            utc_offset = likely_utc_offset(*place) if self.utc_offset is None else self.utc_offset
        record = SiteRecord.parse(
            {
                "name": _one_line(self.name) or place_label(place),
                "source": _one_line(self.source),
                "latitude": place[0],
                "longitude": place[1],
                "utc_offset": utc_offset,
                "horizontal_psh": self.horizontal_psh,
                "day_temp_c": self.day_temp_c,
                "min_temp_c": self.min_temp_c,
                "min_temp_is_estimate": True,
            }
        )
        return record.but(
            hourly=self.hourly and self.hourly.later_by(utc_offset - self.clock_offset)
        )


def checked_place(latitude: float, longitude: float) -> Place:
    if not (abs(latitude) <= 90 and -180 <= longitude <= 360):
        reason = _("has a damaged location: latitude {latitude:g}, longitude {longitude:g}")
        raise InputError.at("", reason.format(latitude=latitude, longitude=longitude))
    return latitude, longitude - 360 * (longitude > 180)


def typed_place(latitude: float | None, longitude: float | None) -> Place | None:
    """None until both are given and possible."""
    if latitude is None or longitude is None or abs(latitude) > 90 or abs(longitude) > 180:
        return None
    return latitude, longitude


def place_label(place: Place) -> str:
    latitude, longitude = place
    return (
        f"{abs(latitude):.2f}° {'S' if latitude < 0 else 'N'}, {abs(longitude):.2f}° "
        f"{'W' if longitude < 0 else 'E'}"
    )


def name_months(indexes: Sequence[int]) -> str:
    """Such as "March, October to December"."""
    runs = [
        [index for _place, index in run]
        for _gap, run in groupby(enumerate(indexes), lambda at: at[1] - at[0])
    ]
    names = [[_(MONTH_NAMES[index]) for index in run] for run in runs]
    return ", ".join(
        (
            _("{first} to {last}").format(first=run[0], last=run[-1])
            if len(run) > 2
            else ", ".join(run)
        )
        for run in names
    )


def _one_line(text: str) -> str:
    return " ".join(re.sub(r"[\x00-\x1f\x7f\ud800-\udfff]", " ", text).split())[:200]
