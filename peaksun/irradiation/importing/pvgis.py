"""PVGIS's typical years, hourly and monthly series and horizons, as CSV or JSON."""

import calendar
from dataclasses import dataclass
from datetime import datetime
from typing import Any, TypeGuard

import numpy as np

from peaksun.engine.language import gettext as _
from peaksun.engine.quantities.series import Floats
from peaksun.engine.schema import InputError
from peaksun.tabular.cells import Worksheet
from peaksun.tabular.dates import YEAR_FIRST, moment_of, month_named, split_moment
from peaksun.tabular.problems import Choices, quoted

from . import monthly_means
from .climate import Climate, Place
from .horizon import Horizon
from .hours import Stamps, hourly_climate
from .published import (
    floats,
    heading_row,
    json_floats,
    json_place,
    required,
    stamps_of,
    stated_number,
    stated_place,
    table_under,
    text_above,
    years_covered,
)

SOURCE = "PVGIS"

# In PVGIS's names G is irradiance and H irradiation, b is the beam and d the diffuse light, and
# (h), (i) and (n) are the horizontal, an inclined plane and one that faces the sun.
_HOURLY = {
    "G(h)": "ghi_w_m2",
    "Gb(n)": "dni_w_m2",
    "Gd(h)": "dhi_w_m2",
    "T2m": "air_temp_c",
    "WS10m": "wind_m_s",
}
_OLDER_NAMES = {
    "time": "Date&Time (UTC)",
    "G(h)": "Global horizontal irradiance (W/m2)",
    "Gb(n)": "Direct (beam) normal Irradiance (W/m2)",
    "Gd(h)": "Diffuse horizontal irradiance (W/m2)",
    "T2m": "Dry bulb temperature (deg. C)",
}
_NUMBERS = (*_HOURLY, "G(i)", "Gb(i)", "Gd(i)", "year", "H(h)_m", "A", "H_hor")
_OUTPUTS = ("tmy_hourly", "hourly", "monthly", "horizon_profile")
_TIME_NAMES = ("time(UTC)", "time")
_TELLING_HEADINGS = (
    {"hhm"},
    {"hhor"},
    {"timeutc", "gh"},
    {"datetimeutc", "globalhorizontalirradiancewperm2"},
)
"""Squeezed headings that only PVGIS has, by which a file without its header is known."""


@dataclass(frozen=True)
class _Download:
    """What a file holds, whether it came as CSV or as JSON."""

    place: Place | None
    columns: dict[str, Floats]
    moments: list[datetime | None]
    offset_h: float | None
    """How long after its stamp a satellite saw each irradiance."""
    slope: float | None


def is_pvgis_sheet(sheet: Worksheet) -> bool:
    """Return whether it has PVGIS's header or headings."""
    if "latitude (decimal degrees)" in text_above(sheet, 12).lower():
        return True
    return bool(
        heading_row(sheet, lambda cells: any(names <= cells for names in _TELLING_HEADINGS))
    )


def is_pvgis_json(data: object) -> TypeGuard[dict[str, Any]]:
    """Return whether it has the shape of a PVGIS download."""
    return isinstance(data, dict) and isinstance(data.get("inputs"), dict) and "outputs" in data


def read_sheet(sheet: Worksheet, choices: Choices) -> Climate | Horizon:
    """Read a CSV download. Raises InputError, or OpenQuestionError."""
    row = heading_row(sheet, _are_headings)
    if not row:
        raise _other_download()
    header = text_above(sheet, row - 1)
    table = table_under(sheet, row, _possible_headings(), choices)
    if "time" in table and len(table.cells("time")[0]) <= len("00:00:00"):
        raise _other_download()  # Times without dates: a month's average day.

    columns = {name: floats(table, name) for name in _NUMBERS if name in table}
    if "month" in table:
        columns["month"] = np.array(table.parsed("month", _month), dtype=float)
    moments = table.moments("time", step_days=1) if "time" in table else []
    table.check()
    download = _Download(
        place=stated_place(header),
        columns=columns,
        moments=moments,
        offset_h=stated_number(header, "time offset"),
        slope=stated_number(header, "slope"),
    )
    return _read(download)


def read_json(data: dict[str, Any]) -> Climate | Horizon:
    """Read a JSON download. Raises InputError."""
    try:
        download = _from_json(data)
    except (LookupError, TypeError, AttributeError):
        raise InputError.at("", _("is a damaged PVGIS file; download it again")) from None
    return _read(download)


def _from_json(data: dict[str, Any]) -> _Download:
    location = data["inputs"]["location"]
    outputs = (data["outputs"].get(name) for name in _OUTPUTS)
    rows = next(filter(None, outputs), None)
    if not isinstance(rows, list):
        raise _other_download()
    names = [name for name in (*_NUMBERS, "month") if name in rows[0]]
    columns = {name: json_floats(row.get(name) for row in rows) for name in names}
    time = next((name for name in _TIME_NAMES if name in rows[0]), None)
    moments = [moment_of(*split_moment(row[time]), YEAR_FIRST) for row in rows] if time else []
    [offset_h] = json_floats([location.get("irradiance_time_offset")])
    fixed_plane = data["inputs"].get("mounting_system", {}).get("fixed", {})
    slope = fixed_plane.get("slope", {}).get("value")
    place = json_place(location["latitude"], location["longitude"])
    return _Download(place, columns, moments, float(offset_h), slope)


def _are_headings(cells: set[str]) -> bool:
    is_monthly = "year" in cells and len(cells) > 2
    return is_monthly or bool({"hhor", "timeutc", "datetimeutc", "time"} & cells)


def _possible_headings() -> dict[str, list[str]]:
    headings = {name: [name] for name in (*_NUMBERS, "month")}
    headings["time"] = list(_TIME_NAMES)
    for key, older in _OLDER_NAMES.items():
        headings[key].append(older)
    return headings


def _month(cell: str) -> int:
    is_number = cell.isdecimal() and len(cell) < 3
    month = int(cell) if is_number else month_named(cell)
    if not month:
        raise ValueError(_("“{text}” is not a month").format(text=quoted(cell)))
    return month


def _read(download: _Download) -> Climate | Horizon:
    columns = download.columns
    if {"A", "H_hor"} <= set(columns):
        return Horizon.from_south(download.place, columns["A"].tolist(), columns["H_hor"].tolist())
    if download.moments:
        return _hourly(download)
    if {"year", "month"} <= set(columns):
        return _monthly(download)
    raise _other_download()


def _hourly(download: _Download) -> Climate:
    columns = download.columns
    is_typical_year = "G(h)" in columns
    if not is_typical_year:
        columns = columns | {"G(h)": _irradiance_on_level_plane(download)}
    stamps, past_the_hour_h = stamps_of(download.moments)
    if is_typical_year:
        source = f"{SOURCE} typical year"
    else:
        source = f"{SOURCE} hourly data, {years_covered(stamps.year)}"

    # The values are those of one instant: the stamp's own minutes, or else the stated offset.
    has_offset = download.offset_h is not None and abs(download.offset_h) <= 1
    stated_offset_h = download.offset_h if has_offset else None
    return hourly_climate(
        stamps,
        {column: columns[name] for name, column in _HOURLY.items() if name in columns},
        source=source,
        place=required(download.place),
        clock_offset=0,
        centre_h=past_the_hour_h or stated_offset_h,
    )


def _irradiance_on_level_plane(download: _Download) -> Floats:
    """An hourly series gives the light on a chosen plane, whole or as beam and diffuse."""
    columns = download.columns
    names = ("G(i)",) if "G(i)" in columns else ("Gb(i)", "Gd(i)")
    parts = [columns[name] for name in names if name in columns]
    if download.slope != 0 or not parts:
        reason = _(
            "is for a tilted plane. Bring PVGIS's typical year (TMY), or hourly data with a "
            "fixed slope of 0°"
        )
        raise InputError.at("", reason)
    return np.asarray(np.sum(parts, axis=0))


def _monthly(download: _Download) -> Climate:
    columns = download.columns
    if "H(h)_m" not in columns:
        reason = _(
            "has no H(h)_m column. Download PVGIS's monthly data with “Global horizontal "
            "irradiation” ticked"
        )
        raise InputError.at("", reason)
    ones = np.ones(len(columns["year"]))
    stamps = Stamps.of(columns["year"], columns["month"], day=ones, hour=ones)
    months = zip(stamps.year.tolist(), stamps.month_index.tolist(), strict=True)
    days = [_days_in_month(year, index + 1) for year, index in months]
    psh = columns["H(h)_m"] / days
    notes = monthly_means.short_record_notes(stamps.year, psh) + monthly_means.gap_notes(psh)

    day_temp_c = None
    if "T2m" in columns:
        day_temp_c = monthly_means.temperature_means(stamps.month_index, columns["T2m"])
    if day_temp_c:
        notes.append(monthly_means.whole_day_note())
    return Climate(
        source=f"{SOURCE} monthly data, {years_covered(stamps.year)}",
        horizontal_psh=monthly_means.irradiation_means(stamps.month_index, psh),
        place=download.place,
        day_temp_c=day_temp_c,
        notes=tuple(notes),
    )


def _days_in_month(year: int, month: int) -> int:
    _first_weekday, days = calendar.monthrange(year, month)
    return days


def _other_download() -> InputError:
    reason = _(
        "is a PVGIS file without horizontal irradiation. Bring its typical year (TMY), monthly "
        "data or horizon"
    )
    return InputError.at("", reason)
