"""From stamped rows of weather, whatever their format, to monthly means and whole hourly years."""

from dataclasses import dataclass
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from peaksun.engine.language import gettext as _
from peaksun.engine.quantities.months import DAYS_IN_MONTH
from peaksun.engine.quantities.series import HOURS_IN_YEAR, MAX_YEARS, Floats, pack
from peaksun.engine.quantities.year import FIRST_DAYS, MONTH_OF_HOUR
from peaksun.engine.schema import InputError
from peaksun.engine.sun.hourly import HourlyWeather

from . import sun_check, temperatures
from .climate import Climate, Place, name_months

Wholes = NDArray[np.int64]

MOST_MISSING_HOURS = 72
"""In one month. They take that month's mean for their time of day."""

# What lies outside is a format's mark for a missing value: −9900, −999, 99.9, 999 or 9999.
_POSSIBLE = {
    "ghi_w_m2": (-50, 1600),
    "dni_w_m2": (-50, 1600),
    "dhi_w_m2": (-50, 1600),
    "air_temp_c": (-70, 70),
    "wind_m_s": (-1, 90),
}
_MOST_YEARS_READ = 100
_TIME_OF_DAY = np.arange(HOURS_IN_YEAR) % 24


@dataclass(frozen=True)
class Stamps:
    """Each row's date, and the hour of the day from 0 to 23 that it falls in."""

    year: Wholes
    month_index: Wholes
    day: Wholes
    hour: Wholes

    @classmethod
    def of(cls, year: Floats, month: Floats, day: Floats, hour: Floats) -> "Stamps":
        parts = np.array([year, month, day, hour], dtype=float).reshape(4, -1)
        known = (
            (parts == np.floor(parts))
            & (parts >= [[0], [1], [1], [0]])
            & (parts <= [[9999], [12], [31], [23]])
        )
        years, months, days, hours = np.where(known, parts, 1).astype(np.int64)
        is_real = known.all(axis=0) & (days <= np.take(DAYS_IN_MONTH, months - 1) + (months == 2))
        if not is_real.all():
            reason = _("is damaged: data row {row} has no readable date and time")
            raise InputError.at("", reason.format(row=int(is_real.argmin()) + 1))
        if len(np.unique(years)) > _MOST_YEARS_READ:
            raise InputError.at("", _("is damaged: its rows name more than 100 different years"))
        return cls(years, months - 1, days, hours)

    @cached_property
    def _years(self) -> tuple[Wholes, Wholes]:
        """The years named, and each row's place among them."""
        return np.unique(self.year, return_inverse=True)

    def grid(self, values: Floats) -> Floats:
        """A row of 8,760 for each year named, with NaN for an hour that has no value."""
        years, row = self._years
        at = row * HOURS_IN_YEAR + (FIRST_DAYS[self.month_index] + self.day - 1) * 24 + self.hour
        kept = (self.month_index != 1) | (self.day != 29)
        return means_by(at[kept], values[kept], len(years) * HOURS_IN_YEAR).reshape(
            -1, HOURS_IN_YEAR
        )

    def mean_days(self, values: Floats) -> Floats:
        """Each month's mean for each hour of the day, which gaps by day or by night do not bias."""
        return means_by(self.month_index * 24 + self.hour, values, 12 * 24).reshape(12, 24)


def means_by(group: Wholes, values: Floats, groups: int) -> Floats:
    """NaN for a group that has no value."""
    known = np.isfinite(values)
    counts = np.bincount(group[known], minlength=groups)
    return np.where(
        counts, np.bincount(group[known], values[known], groups) / np.maximum(counts, 1), np.nan
    )


def hourly_climate(
    stamps: Stamps,
    columns: dict[str, Floats],
    *,
    source: str,
    place: Place,
    clock_offset: float,
    centre_h: float | None = 0.5,
    name: str = "",
    utc_offset: float | None = None,
    missing_mark: str = "",
) -> Climate:
    """`columns` are named like the fields of HourlyWeather.

    A `centre_h` of None is found from the daylight.
    """
    notes: list[str] = []
    values = {column: _possible(column, read) for column, read in columns.items()}
    if "air_temp_c" in values:
        values["air_temp_c"] = _without_spikes(stamps, values["air_temp_c"], notes)
    chosen = _chosen_years(stamps.grid(values["ghi_w_m2"]))
    years = {column: _years_of(stamps.grid(read), chosen) for column, read in values.items()}
    _require_whole_year(stamps, years["ghi_w_m2"], values["ghi_w_m2"], missing_mark)
    if missing := int(np.isnan(years["ghi_w_m2"]).sum()):
        note = _(
            "Hours without irradiance, filled with the month's mean for that time of day: {count}."
        )
        notes.append(note.format(count=missing))

    usable = {
        column
        for column, grid in years.items()
        if _is_whole(grid).any() and np.nanmax(np.abs(grid)) > 0
    }
    mean_days = {
        column: _bridged(stamps.mean_days(values[column])) for column in usable | {"ghi_w_m2"}
    }
    filled = {
        column: _filled(years[column], mean_days[column])
        for column in _POSSIBLE
        if column in mean_days
    }
    centre_h = sun_check.true_centre_h(filled["ghi_w_m2"], place, clock_offset, centre_h, notes)
    if not sun_check.parts_add_up(filled, place, clock_offset, centre_h):
        filled = {
            column: grid
            for column, grid in filled.items()
            if column not in ("dni_w_m2", "dhi_w_m2")
        }
        if {"dni_w_m2", "dhi_w_m2"} & set(columns):
            notes.append(
                _(
                    "Direct and diffuse irradiance are missing or do not add up, so they will be "
                    "estimated."
                )
            )

    day_temp_c = min_temp_c = None
    if "air_temp_c" in filled:
        day_temp_c = _day_temp_c(stamps, values["air_temp_c"], values["ghi_w_m2"])
        min_temp_c = _coldest_morning_c(stamps.grid(values["air_temp_c"]))
    elif "air_temp_c" in columns:
        notes.append(_("The temperatures have too many gaps to be used."))
    hourly = HourlyWeather.parse(
        {column: pack(grid) for column, grid in filled.items()} | {"centre_h": 0}
    )
    return Climate(
        source=source,
        horizontal_psh=tuple(map(float, mean_days["ghi_w_m2"].sum(axis=1) / 1000)),
        name=name,
        place=place,
        utc_offset=utc_offset,
        day_temp_c=day_temp_c,
        min_temp_c=min_temp_c,
        hourly=hourly.later_by(centre_h),
        clock_offset=clock_offset,
        notes=tuple(notes),
    )


def _possible(column: str, values: Floats) -> Floats:
    least, most = _POSSIBLE[column]
    values = np.where((values >= least) & (values <= most), values, np.nan)
    return (
        values if column == "air_temp_c" else np.maximum(values, 0)
    )  # Instruments read a little below zero.


def _without_spikes(stamps: Stamps, temp_c: Floats, notes: list[str]) -> Floats:
    cleaned, in_order = temp_c.copy(), np.lexsort((stamps.hour, stamps.day, stamps.year))
    for month_index in range(12):
        rows = in_order[
            (stamps.month_index[in_order] == month_index) & np.isfinite(temp_c[in_order])
        ]
        if len(rows) > 24:
            cleaned[rows[temperatures.spikes(temp_c[rows])]] = np.nan
    if count := int(np.isnan(cleaned).sum() - np.isnan(temp_c).sum()):
        notes.append(_("Temperature readings left out as spikes: {count}.").format(count=count))
    return cleaned


def _missing_hours(years: Floats) -> Wholes:
    """By year and month."""
    missing: Wholes = np.add.reduceat(np.isnan(years).astype(np.int64), FIRST_DAYS * 24, axis=1)
    return missing


def _is_whole(years: Floats) -> NDArray[np.bool_]:
    return np.asarray((_missing_hours(years) <= MOST_MISSING_HOURS).all(axis=1))


def _chosen_years(ghi: Floats) -> Wholes:
    """The row to take each hour from: the latest whole years, or else one year made of each hour's
    latest value.
    """
    whole = np.flatnonzero(_is_whole(ghi))[-MAX_YEARS:]
    if len(whole):
        return np.repeat(whole[:, None], HOURS_IN_YEAR, axis=1)
    if not len(ghi):
        raise InputError.at("", _("has no rows of data"))
    latest: Wholes = len(ghi) - 1 - np.isfinite(ghi[::-1]).argmax(axis=0, keepdims=True)
    return latest


def _years_of(grid: Floats, chosen: Wholes) -> Floats:
    return np.take_along_axis(grid, chosen, axis=0)


def _require_whole_year(stamps: Stamps, years: Floats, ghi: Floats, missing_mark: str) -> None:
    missing = _missing_hours(years)[0]
    if not (short := np.flatnonzero(missing > MOST_MISSING_HOURS).tolist()):
        return
    in_short_months = ghi[np.isin(stamps.month_index, short)]
    if missing_mark and np.isnan(in_short_months).any():
        reason = _(
            "lacks {hours:,} hours of {months}, where it has only the fill value {mark}; bring a "
            "complete year"
        )
    else:
        reason = _("lacks {hours:,} hours of {months}; bring a complete year")
    raise InputError.at(
        "", reason.format(hours=missing[short].sum(), months=name_months(short), mark=missing_mark)
    )


def _bridged(mean_days: Floats) -> Floats:
    """For an hour that is missing on every day of a month."""
    hours = np.arange(24)
    return np.array(
        [
            np.interp(hours, hours[np.isfinite(day)], day[np.isfinite(day)], period=24)
            for day in mean_days
        ]
    )


def _filled(years: Floats, mean_days: Floats) -> Floats:
    return np.where(np.isnan(years), mean_days[MONTH_OF_HOUR, _TIME_OF_DAY], years)


def _day_temp_c(stamps: Stamps, temp_c: Floats, ghi: Floats) -> tuple[float, ...] | None:
    means_c = means_by(stamps.month_index, np.where(ghi > 0, temp_c, np.nan), 12)
    return tuple(map(float, means_c)) if np.isfinite(means_c).all() else None


def _coldest_morning_c(years_c: Floats) -> float:
    lows_c = np.fmin.reduce(years_c.reshape(-1, 24), axis=1)
    return temperatures.coldest_from_daily_lows(lows_c[np.isfinite(lows_c)])
