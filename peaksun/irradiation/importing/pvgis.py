"""PVGIS's typical years, hourly and monthly series and horizons, as CSV or JSON."""

import calendar
from dataclasses import dataclass
from typing import Any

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
)

SOURCE = "PVGIS"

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


@dataclass(frozen=True)
class _Download:
    place: Place | None
    columns: dict[str, Floats]
    moments: list[Any]
    offset_h: float | None
    """How long after its stamp a satellite saw each irradiance."""
    slope: float | None


def is_pvgis_sheet(sheet: Worksheet) -> bool:
    if "latitude (decimal degrees)" in text_above(sheet, 12).lower():
        return True
    telling = (
        {"hhm"},
        {"hhor"},
        {"timeutc", "gh"},
        {"datetimeutc", "globalhorizontalirradiancewperm2"},
    )
    return bool(heading_row(sheet, lambda cells: any(names <= cells for names in telling)))


def is_pvgis_json(data: Any) -> bool:
    return isinstance(data, dict) and isinstance(data.get("inputs"), dict) and "outputs" in data


def read_sheet(sheet: Worksheet, choices: Choices) -> Climate | Horizon:
    row = heading_row(
        sheet,
        lambda cells: (
            {"hhor", "timeutc", "datetimeutc", "time"} & cells
            or ("year" in cells and len(cells) > 2)
        ),
    )
    if not row:
        raise _other_download()
    names: dict[str, tuple[str, ...]] = {name: (name,) for name in (*_NUMBERS, "month")}
    names["time"] = ("time(UTC)", "time")
    names |= {key: (*names[key], older) for key, older in _OLDER_NAMES.items()}
    header, table = text_above(sheet, row - 1), table_under(sheet, row, names, choices)
    if "time" in table and len(table.cells("time")[0]) <= len("00:00:00"):  # A month's average day.
        raise _other_download()
    columns = {name: floats(table, name) for name in _NUMBERS if name in table}
    if "month" in table:
        columns["month"] = np.array(table.parsed("month", _month), dtype=float)
    moments = table.moments("time", step_days=1) if "time" in table else []
    table.check()
    offset_h, slope = stated_number(header, "time offset"), stated_number(header, "slope")
    return _read(_Download(stated_place(header), columns, moments, offset_h, slope))


def read_json(data: dict[str, Any]) -> Climate | Horizon:
    try:
        location, rows = (
            data["inputs"]["location"],
            next(filter(None, map(data["outputs"].get, _OUTPUTS)), None),
        )
        if not isinstance(rows, list):
            raise _other_download()
        columns = {
            name: json_floats(row.get(name) for row in rows)
            for name in (*_NUMBERS, "month")
            if name in rows[0]
        }
        time = next((name for name in ("time(UTC)", "time") if name in rows[0]), None)
        moments = [moment_of(*split_moment(row[time]), YEAR_FIRST) for row in rows] if time else []
        offset_h = float(json_floats([location.get("irradiance_time_offset")])[0])
        slope = (
            data["inputs"].get("mounting_system", {}).get("fixed", {}).get("slope", {}).get("value")
        )
        place = json_place(location["latitude"], location["longitude"])
    except (LookupError, TypeError, AttributeError):
        raise InputError.at("", _("is a damaged PVGIS file; download it again")) from None
    return _read(_Download(place, columns, moments, offset_h, slope))


def _month(cell: str) -> int:
    if month := int(cell) if cell.isdecimal() and len(cell) < 3 else month_named(cell):
        return month
    raise ValueError(_("“{text}” is not a month").format(text=quoted(cell)))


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
    columns, is_typical = dict(download.columns), "G(h)" in download.columns
    if not is_typical:
        parts = [
            columns[name]
            for name in (("G(i)",) if "G(i)" in columns else ("Gb(i)", "Gd(i)"))
            if name in columns
        ]
        if download.slope != 0 or not parts:
            reason = _(
                "is for a tilted plane. Bring PVGIS's typical year (TMY), or hourly data with a "
                "fixed slope of 0°"
            )
            raise InputError.at("", reason)
        columns["G(h)"] = np.sum(parts, axis=0)
    stamps, past_the_hour_h = stamps_of(download.moments)
    # The values are those of one instant: the stamp's own minutes, or else the stated offset.
    offset_h = (
        download.offset_h if download.offset_h is not None and abs(download.offset_h) <= 1 else None
    )
    return hourly_climate(
        stamps,
        {column: columns[name] for name, column in _HOURLY.items() if name in columns},
        source=(
            f"{SOURCE} typical year" if is_typical else f"{SOURCE} hourly data, {_period(stamps)}"
        ),
        place=required(download.place),
        clock_offset=0,
        centre_h=past_the_hour_h or offset_h,
    )


def _monthly(download: _Download) -> Climate:
    columns = download.columns
    if "H(h)_m" not in columns:
        reason = _(
            "has no H(h)_m column. Download PVGIS's monthly data with “Global horizontal "
            "irradiation” ticked"
        )
        raise InputError.at("", reason)
    ones = np.ones(len(columns["year"]))
    stamps = Stamps.of(columns["year"], columns["month"], ones, ones)
    months = zip(stamps.year.tolist(), stamps.month_index.tolist(), strict=True)
    psh = columns["H(h)_m"] / [calendar.monthrange(year, index + 1)[1] for year, index in months]
    day_temp_c = (
        monthly_means.temperature_means(stamps.month_index, columns["T2m"])
        if "T2m" in columns
        else None
    )
    notes = monthly_means.short_record_notes(stamps.year, psh) + monthly_means.gap_notes(psh)
    notes += [monthly_means.whole_day_note()] * bool(day_temp_c)
    return Climate(
        f"{SOURCE} monthly data, {_period(stamps)}",
        monthly_means.irradiation_means(stamps.month_index, psh),
        place=download.place,
        day_temp_c=day_temp_c,
        notes=tuple(notes),
    )


def _period(stamps: Stamps) -> str:
    return "–".join(map(str, sorted({stamps.year.min(), stamps.year.max()})))


def _other_download() -> InputError:
    reason = _(
        "is a PVGIS file without horizontal irradiation. Bring its typical year (TMY), monthly "
        "data or horizon"
    )
    return InputError.at("", reason)
