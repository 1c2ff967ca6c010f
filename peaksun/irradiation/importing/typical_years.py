"""Hourly years in the formats of simulators: EPW, TMY3, and the CSV of SAM and the NSRDB.

Rows are numbered from 1, as in a spreadsheet, and 0 means that a row is not there.
"""

import re
from dataclasses import replace
from typing import NamedTuple

import numpy as np

from peaksun.engine.language import gettext as _
from peaksun.engine.quantities.series import Floats
from peaksun.engine.schema import InputError
from peaksun.engine.sun.records import LEAST_UTC_OFFSET, MOST_UTC_OFFSET
from peaksun.tabular.cells import Worksheet
from peaksun.tabular.columns import squeezed
from peaksun.tabular.dates import parse_clock, split_moment
from peaksun.tabular.delimited import read_delimited
from peaksun.tabular.formats import MAX_ROWS
from peaksun.tabular.problems import NO_CHOICES, Choices, quoted
from peaksun.tabular.table import Table

from .climate import Climate, Place, checked_place
from .hours import Stamps, hourly_climate
from .published import (
    floats,
    heading_row,
    small_number,
    stamps_of,
    stated_number,
    table_of,
    table_under,
    text_above,
)

_TIME = ("year", "month", "day", "hour")
_WEATHER_HEADINGS = {
    "ghi_w_m2": ("GHI (W/m^2)", "GHI", "GHI (Wh/m^2)"),
    "dni_w_m2": ("DNI (W/m^2)", "DNI", "DNI (Wh/m^2)"),
    "dhi_w_m2": ("DHI (W/m^2)", "DHI", "DHI (Wh/m^2)"),
    "air_temp_c": ("Dry-bulb (C)", "Temperature", "Tdry"),
    "wind_m_s": ("Wspd (m/s)", "Wind Speed", "Wspd"),
}
_HEAD_LINES = 12
_HEAD_CHARACTERS = 20_000

# EPW has no headings: each quantity has a fixed place in the row.
_EPW_PLACES = {
    "year": 0,
    "month": 1,
    "day": 2,
    "hour": 3,
    "air_temp_c": 6,
    "ghi_w_m2": 13,
    "dni_w_m2": 14,
    "dhi_w_m2": 15,
    "wind_m_s": 21,
}
_EPW_FIELDS = 35
_EPW_LOCATION_FIELDS = 10
_EPW_HEADER_LINES = 8

_TMY3_DATE = "Date (MM/DD/YYYY)"
_TMY3_TIME = "Time (HH:MM)"
_TMY3_TIME_HEADINGS = {"date": (_TMY3_DATE, "Date"), "time": (_TMY3_TIME, "Time")}
_TMY3_STAMP = re.compile(r"\d\d/\d\d/\d{4},\d\d:00,")
_TMY3_STATION_FIELDS = 6


class _Location(NamedTuple):
    place: Place
    utc_offset: float


class _EpwLocation(NamedTuple):
    city: str
    data_source: str
    place: Place
    utc_offset: float


def read_plain_year(text: str) -> Climate | None:
    """Read an EPW or TMY3 file that is exactly as published, or return None for anything else.

    This is several times faster than reading it as a table.
    """
    try:
        head = read_delimited("\n".join(text[:_HEAD_CHARACTERS].splitlines()[:_HEAD_LINES]))
        if head.delimiter != "," or text.count("\n") > MAX_ROWS:
            return None
        if is_epw_sheet(head) and _epw_last_header_row(head):
            return _read_plain_epw(text, head)
        return _read_plain_tmy3(text, head)
    except InputError:
        return None  # The table reader names the fault better, or can read past it.


# EPW


def is_epw_sheet(sheet: Worksheet) -> bool:
    """A price list can begin with a Location column too, but has no other line of EPW's header."""
    if not _epw_location_row(sheet):
        return False
    return bool(heading_row(sheet, lambda cells: {"dataperiods", "designconditions"} & cells))


def read_epw_sheet(sheet: Worksheet, choices: Choices) -> Climate:
    """Read an EnergyPlus weather file, also one that a spreadsheet has saved again."""
    _epw_location(sheet)  # A fault in it is reported before any in the rows.
    last_header_row = _epw_last_header_row(sheet) or _epw_location_row(sheet)
    first_data_cells = sheet.rows[min(last_header_row, len(sheet.rows) - 1)]
    headings = [""] * max(_EPW_FIELDS, len(first_data_cells))
    table = table_of(sheet, last_header_row, headings, _EPW_PLACES, choices)
    times = {name: floats(table, name) for name in _TIME}
    return _epw_climate(sheet, times | _weather_columns(table))


def _read_plain_epw(text: str, head: Worksheet) -> Climate | None:
    lines = text.splitlines()[_epw_last_header_row(head) :]
    columns = _plain_numbers(lines, _EPW_PLACES, _EPW_FIELDS)
    return _epw_climate(head, columns) if columns else None


def _epw_climate(sheet: Worksheet, columns: dict[str, Floats]) -> Climate:
    location = _epw_location(sheet)
    year, month, day, hour = (columns.pop(name) for name in _TIME)
    # A row is the hour that ends then, whether its minute is 0 or 60. A few writers count from 0.
    counts_from_zero = np.nanmin(hour, initial=1) == 0
    stamps = Stamps.of(year, month, day, hour if counts_from_zero else hour - 1)

    header = text_above(sheet, _epw_location_row(sheet) + _EPW_HEADER_LINES)
    offset_h = stated_number(header, "irradiance time offset")
    is_unnamed = location.city.lower() == "unknown"
    name = "" if is_unnamed else location.city
    is_pvgis = offset_h is not None or (is_unnamed and location.data_source.upper() == "ECMWF/ERA")
    if is_pvgis:
        # PVGIS names the local time zone but writes UTC, with values of one instant.
        return hourly_climate(
            stamps,
            columns,
            source="EPW weather file, PVGIS",
            name=name,
            place=location.place,
            clock_offset=0,
            centre_h=None if offset_h is None else offset_h % 1,
        )
    return hourly_climate(
        stamps,
        columns,
        source=f"EPW weather file, {location.data_source}",
        name=name,
        place=location.place,
        utc_offset=location.utc_offset,
        clock_offset=location.utc_offset,
    )


def _epw_location(sheet: Worksheet) -> _EpwLocation:
    """Read LOCATION, city, state, country, source, station, latitude, longitude, zone, height."""
    row = _epw_location_row(sheet)
    cells = sheet.rows[row - 1] if row else []
    padded = cells + [""] * (_EPW_LOCATION_FIELDS - len(cells))
    # The fields after the city are counted from the end, since its name may hold a comma.
    _keyword, city, *_region, data_source, _station, latitude, longitude, zone, _height = padded
    place, utc_offset = _location(latitude, longitude, zone, "EPW")
    return _EpwLocation(city, data_source, place, utc_offset)


def _epw_location_row(sheet: Worksheet) -> int:
    for number, cells in enumerate(sheet.rows[:_HEAD_LINES], start=1):
        if cells and cells[0].upper() == "LOCATION":
            return number
    return 0


def _epw_last_header_row(sheet: Worksheet) -> int:
    return heading_row(sheet, lambda cells: "dataperiods" in cells)


# TMY3


def is_tmy3_sheet(sheet: Worksheet) -> bool:
    """Return whether it has the headings of one of NREL's TMY3 files."""
    return bool(_tmy3_heading_row(sheet))


def read_tmy3_sheet(sheet: Worksheet, choices: Choices) -> Climate:
    """Read a TMY3 file, in which each row is the hour that ends at its time."""
    headings = _TMY3_TIME_HEADINGS | _WEATHER_HEADINGS
    table = table_under(sheet, _tmy3_heading_row(sheet), headings, choices)
    dates = table.moments("date")
    hour_ending = np.array(table.parsed("time", _hour_ending), dtype=float)
    columns = _weather_columns(table)
    if not np.isin(hour_ending, range(1, 25)).all():
        reason = _("is a damaged TMY3 file: each row needs a whole hour from 01:00 to 24:00")
        raise InputError.at("", reason)
    days, _past_the_hour_h = stamps_of(dates)
    return _tmy3_climate(sheet, replace(days, hour=hour_ending.astype(np.int64) - 1), columns)


def _read_plain_tmy3(text: str, head: Worksheet) -> Climate | None:
    row = _tmy3_heading_row(head)
    headings = head.rows[row - 1] if row else []
    if headings[:2] != [_TMY3_DATE, _TMY3_TIME]:
        return None
    lines = text.rstrip().splitlines()[row:]
    if not all(map(_TMY3_STAMP.match, lines)):
        return None

    # `01/31/1995,13:00,` becomes `01,31,1995,13,`, which moves the other fields two places on.
    lines = [f"{line[:2]},{line[3:5]},{line[6:13]}{line[16:]}" for line in lines]
    places = {"month": 0, "day": 1, "year": 2, "hour": 3}
    for key, place in table_under(head, row, _WEATHER_HEADINGS, NO_CHOICES).matched.items():
        places[key] = place + 2
    columns = _plain_numbers(lines, places, most_fields=len(headings) + 2)
    if not columns:
        return None
    year, month, day, hour_ending = (columns.pop(name) for name in _TIME)
    return _tmy3_climate(head, Stamps.of(year, month, day, hour_ending - 1), columns)


def _tmy3_climate(sheet: Worksheet, stamps: Stamps, columns: dict[str, Floats]) -> Climate:
    above = sheet.rows[: _tmy3_heading_row(sheet) - 1]
    long_rows = [cells for cells in above if len(cells) >= _TMY3_STATION_FIELDS]
    station = long_rows[-1] if long_rows else [""] * _TMY3_STATION_FIELDS
    _number, name, _state, zone, latitude, longitude, *_rest = station
    place, utc_offset = _location(latitude, longitude, zone, "TMY3")
    return hourly_climate(
        stamps,
        columns,
        source="TMY3 weather file",
        name=name.title() if name.isupper() else name,
        place=place,
        utc_offset=utc_offset,
        clock_offset=utc_offset,
    )


def _tmy3_heading_row(sheet: Worksheet) -> int:
    return heading_row(
        sheet, lambda cells: {"datemmperddperyyyy", "etrwperm2"} & cells and "ghiwperm2" in cells
    )


def _hour_ending(cell: str) -> float:
    """A spreadsheet turns 24:00 into 00:00, or into a date in 1900."""
    _date, time_of_day = split_moment(cell)
    clock = parse_clock(time_of_day or cell)
    if not clock:
        raise ValueError(_("“{text}” is not a time of day").format(text=quoted(cell)))
    since_midnight, _zone = clock
    return since_midnight.total_seconds() / 3600 or 24


# SAM and the NSRDB


def is_sam_sheet(sheet: Worksheet) -> bool:
    """Return whether it has the headings of SAM's CSV, which NSRDB downloads share."""
    return bool(_sam_heading_row(sheet))


def read_sam_sheet(sheet: Worksheet, choices: Choices) -> Climate:
    """Read SAM's CSV. Its rows may be on UTC, and then the header gives the local zone too."""
    row = _sam_heading_row(sheet)
    header = _sam_header(sheet, row)
    latitude = header.get("latitude", "")
    longitude = header.get("longitude", "")
    zone = header.get("timezone", "")
    of_rows = _location(latitude, longitude, zone, "SAM")
    local = _location(latitude, longitude, header.get("localtimezone", zone), "SAM")

    time_headings = {name: (name,) for name in (*_TIME, "minute")}
    table = table_under(sheet, row, time_headings | _WEATHER_HEADINGS, choices)
    times = [floats(table, name) for name in _TIME]
    minutes = floats(table, "minute")
    has_minutes = ((minutes >= 0) & (minutes < 60)).all()
    columns = _weather_columns(table)
    return hourly_climate(
        Stamps.of(*times),
        columns,
        source=f"SAM weather file, {header.get('source', '')}".rstrip(", "),
        name=header.get("city", "").strip("-"),
        place=local.place,
        utc_offset=local.utc_offset,
        clock_offset=of_rows.utc_offset,
        centre_h=float(minutes.mean() / 60) if has_minutes else 0.5,
    )


def _sam_header(sheet: Worksheet, heading_row_number: int) -> dict[str, str]:
    """Above the headings stand a row of names and a row of their values."""
    above = [cells for cells in sheet.rows[: heading_row_number - 1] if cells]
    if len(above) < 2:
        return {}
    names, values = above[-2:]
    return dict(zip(map(squeezed, names), values, strict=False))


def _sam_heading_row(sheet: Worksheet) -> int:
    return heading_row(sheet, lambda cells: {*_TIME, "ghi"} <= cells)


# What the formats share


def _location(latitude: str, longitude: str, zone: str, file_kind: str) -> _Location:
    north = _header_number(latitude)
    east = _header_number(longitude)
    utc_offset = _header_number(zone)
    if np.isnan([north, east]).any() or not LEAST_UTC_OFFSET <= utc_offset <= MOST_UTC_OFFSET:
        reason = _(
            "is a damaged {kind} file: its first lines give no latitude, longitude and time zone"
        )
        raise InputError.at("", reason.format(kind=file_kind))
    return _Location(checked_place(north, east), utc_offset)


def _header_number(text: str) -> float:
    """Some files write -.5 for -0.5."""
    return small_number(re.sub(r"^(-?)\.", r"\g<1>0.", text))


def _weather_columns(table: Table) -> dict[str, Floats]:
    """Read the weather, and then raise whatever problems the table has found so far."""
    columns = {key: floats(table, key) for key in _WEATHER_HEADINGS if key in table}
    table.check()
    return columns


def _plain_numbers(
    lines: list[str], places: dict[str, int], most_fields: int
) -> dict[str, Floats] | None:
    """Return the columns at these places, or None unless they hold nothing but plain numbers."""
    lines = [line for line in lines if line]
    if not lines or any('"' in line or line.count(",") >= most_fields for line in lines):
        return None
    try:
        columns = np.loadtxt(
            lines, delimiter=",", comments=None, usecols=list(places.values()), ndmin=2, unpack=True
        )
    except ValueError:
        return None
    if not (np.abs(columns) < 1e9).all():  # This refuses NaN and infinity too.
        return None
    return dict(zip(places, columns, strict=True))
