"""Hourly years in the formats of building and PV simulators: EPW, TMY3, and the CSV of SAM and the
NSRDB.
"""

import re
from dataclasses import replace

import numpy as np

from peaksun.engine.language import gettext as _
from peaksun.engine.quantities.series import Floats
from peaksun.engine.schema import InputError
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
_EPW_PLACES = dict(zip(_TIME, range(4), strict=True))
_EPW_PLACES |= {"air_temp_c": 6, "ghi_w_m2": 13, "dni_w_m2": 14, "dhi_w_m2": 15, "wind_m_s": 21}
_EPW_FIELDS = 35
_HEAD_LINES, _HEAD_CHARACTERS = 12, 20_000
_TMY3_TIMES = {"date": ("Date (MM/DD/YYYY)", "Date"), "time": ("Time (HH:MM)", "Time")}
_TMY3_STAMP = re.compile(r"\d\d/\d\d/\d{4},\d\d:00,")
_HEADINGS = {
    "ghi_w_m2": ("GHI (W/m^2)", "GHI", "GHI (Wh/m^2)"),
    "dni_w_m2": ("DNI (W/m^2)", "DNI", "DNI (Wh/m^2)"),
    "dhi_w_m2": ("DHI (W/m^2)", "DHI", "DHI (Wh/m^2)"),
    "air_temp_c": ("Dry-bulb (C)", "Temperature", "Tdry"),
    "wind_m_s": ("Wspd (m/s)", "Wind Speed", "Wspd"),
}


def is_epw_sheet(sheet: Worksheet) -> bool:
    """A price list can begin with a Location column too, but has none of EPW's other header lines."""
    return bool(_epw_row(sheet)) and bool(
        heading_row(sheet, lambda cells: {"dataperiods", "designconditions"} & cells)
    )


def is_tmy3_sheet(sheet: Worksheet) -> bool:
    return bool(_tmy3_row(sheet))


def is_sam_sheet(sheet: Worksheet) -> bool:
    return bool(_sam_row(sheet))


def read_plain_year(text: str) -> Climate | None:
    """An EPW or TMY3 file exactly as published, read several times faster. None for anything else."""
    try:
        return _read_plain_year(text)
    except InputError:
        return None  # The table reader names the fault better, or can read past it.


def _read_plain_year(text: str) -> Climate | None:
    head = read_delimited("\n".join(text[:_HEAD_CHARACTERS].splitlines()[:_HEAD_LINES]))
    if head.delimiter != "," or text.count("\n") > MAX_ROWS:
        return None
    if is_epw_sheet(head) and (row := _epw_data_row(head)):
        numbers = _plain_numbers(text.splitlines()[row:], _EPW_PLACES, _EPW_FIELDS)
        return _epw_climate(head, numbers) if numbers else None
    if not (row := _tmy3_row(head)) or head.rows[row - 1][:2] != [
        names[0] for names in _TMY3_TIMES.values()
    ]:
        return None
    lines, headings = text.rstrip().splitlines()[row:], head.rows[row - 1]
    if not all(map(_TMY3_STAMP.match, lines)):
        return None
    lines = [f"{line[:2]},{line[3:5]},{line[6:13]}{line[16:]}" for line in lines]
    places = {
        key: at + 2 for key, at in table_under(head, row, _HEADINGS, NO_CHOICES).matched.items()
    }
    if not (
        numbers := _plain_numbers(
            lines, {"month": 0, "day": 1, "year": 2, "hour": 3} | places, len(headings) + 2
        )
    ):
        return None
    year, month, day, ending = (numbers.pop(name) for name in _TIME)
    return _tmy3_climate(head, Stamps.of(year, month, day, ending - 1), numbers)


def _plain_numbers(
    lines: list[str], places: dict[str, int], most_fields: int
) -> dict[str, Floats] | None:
    lines = [line for line in lines if line]
    if not lines or any('"' in line or line.count(",") >= most_fields for line in lines):
        return None
    try:
        columns = np.loadtxt(
            lines, delimiter=",", comments=None, usecols=list(places.values()), ndmin=2, unpack=True
        )
    except ValueError:
        return None
    return dict(zip(places, columns, strict=True)) if (np.abs(columns) < 1e9).all() else None


def read_epw_sheet(sheet: Worksheet, choices: Choices) -> Climate:
    _epw_location(sheet)  # Named before any fault in the rows.
    last_of_header = _epw_data_row(sheet) or _epw_row(sheet)
    width = max(_EPW_FIELDS, len(sheet.rows[min(last_of_header, len(sheet.rows) - 1)]))
    table = table_of(sheet, last_of_header, [""] * width, _EPW_PLACES, choices)
    return _epw_climate(sheet, {name: floats(table, name) for name in _TIME} | _columns(table))


def _epw_location(sheet: Worksheet) -> tuple[list[str], Place, float]:
    location = sheet.rows[row - 1] if (row := _epw_row(sheet)) else []
    # Counted from the end, since a place's name may hold a comma.
    latitude, longitude, zone = (location[-4:] if len(location) > 9 else location[6:] + [""] * 3)[
        :3
    ]
    return location, *_located(latitude, longitude, zone, "EPW")


def _epw_climate(sheet: Worksheet, columns: dict[str, Floats]) -> Climate:
    location, place, utc_offset = _epw_location(sheet)
    header, data_type = (
        text_above(sheet, _epw_row(sheet) + 8),
        location[-6 if len(location) > 9 else 4],
    )
    year, month, day, hour = (columns.pop(name) for name in _TIME)
    # A row is the hour that ends then, whether its minute is 0 or 60. A few writers count the hours
    # from 0.
    stamps = Stamps.of(year, month, day, hour if np.nanmin(hour, initial=1) == 0 else hour - 1)

    # PVGIS names the local time zone but writes UTC, with values of one instant.
    offset_h = stated_number(header, "irradiance time offset")
    is_pvgis = offset_h is not None or (location[1].lower(), data_type.upper()) == (
        "unknown",
        "ECMWF/ERA",
    )
    return hourly_climate(
        stamps,
        columns,
        source=f"EPW weather file, {'PVGIS' if is_pvgis else data_type}",
        name="" if location[1].lower() == "unknown" else location[1],
        place=place,
        utc_offset=None if is_pvgis else utc_offset,
        clock_offset=0 if is_pvgis else utc_offset,
        centre_h=(offset_h % 1 if offset_h is not None else None) if is_pvgis else 0.5,
    )


def read_tmy3_sheet(sheet: Worksheet, choices: Choices) -> Climate:
    table = table_under(sheet, _tmy3_row(sheet), _TMY3_TIMES | _HEADINGS, choices)
    dates, ending = table.moments("date"), np.array(table.parsed("time", _hour_ending), dtype=float)
    columns = _columns(table)
    if not np.isin(ending, range(1, 25)).all():
        raise InputError.at(
            "", _("is a damaged TMY3 file: each row needs a whole hour from 01:00 to 24:00")
        )
    return _tmy3_climate(
        sheet, replace(stamps_of(dates)[0], hour=ending.astype(np.int64) - 1), columns
    )


def _tmy3_climate(sheet: Worksheet, stamps: Stamps, columns: dict[str, Floats]) -> Climate:
    station = next(
        (cells for cells in reversed(sheet.rows[: _tmy3_row(sheet) - 1]) if len(cells) > 5),
        [""] * 6,
    )
    place, utc_offset = _located(station[4], station[5], station[3], "TMY3")
    return hourly_climate(
        stamps,
        columns,
        source="TMY3 weather file",
        name=station[1].title() if station[1].isupper() else station[1],
        place=place,
        utc_offset=utc_offset,
        clock_offset=utc_offset,
    )


def read_sam_sheet(sheet: Worksheet, choices: Choices) -> Climate:
    row = _sam_row(sheet)
    above = [cells for cells in sheet.rows[: row - 1] if cells]
    names, values = above[-2:] if len(above) > 1 else ([], [])
    about = dict(zip(map(squeezed, names), values, strict=False))
    latitude, longitude, zone = (
        about.get(name, "") for name in ("latitude", "longitude", "timezone")
    )
    place, clock_offset = _located(latitude, longitude, zone, "SAM")
    local_offset = _located(latitude, longitude, about.get("localtimezone", zone), "SAM")[1]
    table = table_under(
        sheet, row, {name: (name,) for name in (*_TIME, "minute")} | _HEADINGS, choices
    )
    times, minutes = [floats(table, name) for name in _TIME], floats(table, "minute")
    columns = _columns(table)
    return hourly_climate(
        Stamps.of(*times),
        columns,
        source=f"SAM weather file, {about.get('source', '')}".rstrip(", "),
        name=about.get("city", "").strip("-"),
        place=place,
        utc_offset=local_offset,
        clock_offset=clock_offset,
        centre_h=float(minutes.mean() / 60) if ((minutes >= 0) & (minutes < 60)).all() else 0.5,
    )


def _epw_row(sheet: Worksheet) -> int:
    return next(
        (
            n
            for n, cells in enumerate(sheet.rows[:12], 1)
            if cells and cells[0].upper() == "LOCATION"
        ),
        0,
    )


def _epw_data_row(sheet: Worksheet) -> int:
    return heading_row(sheet, lambda cells: "dataperiods" in cells)


def _tmy3_row(sheet: Worksheet) -> int:
    return heading_row(
        sheet, lambda cells: {"datemmperddperyyyy", "etrwperm2"} & cells and "ghiwperm2" in cells
    )


def _sam_row(sheet: Worksheet) -> int:
    return heading_row(sheet, lambda cells: {*_TIME, "ghi"} <= cells)


def _located(latitude: str, longitude: str, zone: str, kind: str) -> tuple[Place, float]:
    north, east, utc_offset = (
        small_number(re.sub(r"^(-?)\.", r"\g<1>0.", at)) for at in (latitude, longitude, zone)
    )
    if np.isnan([north, east]).any() or not -12 <= utc_offset <= 14:
        reason = _(
            "is a damaged {kind} file: its first lines give no latitude, longitude and time zone"
        )
        raise InputError.at("", reason.format(kind=kind))
    return checked_place(north, east), utc_offset


def _columns(table: Table) -> dict[str, Floats]:
    columns = {key: floats(table, key) for key in _HEADINGS if key in table}
    table.check()
    return columns


def _hour_ending(cell: str) -> float:
    """A spreadsheet turns 24:00 into 00:00, or into a date in 1900."""
    if not (clock := parse_clock(split_moment(cell)[1] or cell)):
        raise ValueError(_("“{text}” is not a time of day").format(text=quoted(cell)))
    return clock[0].total_seconds() / 3600 or 24
