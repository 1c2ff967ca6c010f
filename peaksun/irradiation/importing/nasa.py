"""NASA POWER's climatologies and its monthly, daily and hourly series, as CSV or JSON, for a point
or a region.
"""

import re
from collections.abc import Iterable, Mapping
from dataclasses import replace
from datetime import date, timedelta
from typing import Any

import numpy as np

from peaksun.engine.language import gettext as _
from peaksun.engine.quantities.months import MONTH_NAMES
from peaksun.engine.quantities.series import Floats
from peaksun.engine.schema import InputError
from peaksun.engine.sun.geometry import distance_km
from peaksun.tabular.cells import Worksheet
from peaksun.tabular.columns import squeezed
from peaksun.tabular.dates import month_named
from peaksun.tabular.problems import Choices, Question
from peaksun.tabular.table import Table

from .climate import Climate, NoPlaceError, Place, checked_place
from .nasa_series import PARAMETERS, SUN, Series, Step, lacks_sun
from .published import (
    floats,
    heading_row,
    json_floats,
    json_place,
    required,
    stated_place,
    table_under,
    text_above,
)

_MONTHS = [name[:3].upper() for name in MONTH_NAMES]
_KEYS = ("PARAMETER", "LAT", "LON", "YEAR", "MO", "DY", "DOY", "HR", *_MONTHS, *PARAMETERS)
_DAILY_UNITS = ("kWh/m²/day", "MJ/m²/day", "W/m²")
_MOST_PSH = 12
_STEP_BY_LENGTH: dict[int, Step] = {3: "climatology", 6: "monthly", 8: "daily", 10: "hourly"}


def is_nasa_sheet(sheet: Worksheet) -> bool:
    text = text_above(sheet).upper()
    return (
        "NASA/POWER" in text
        or "-BEGIN HEADER-" in text
        or ("ALLSKY_SFC_SW" in text and bool(_heading_row(sheet)))
    )


def is_nasa_json(data: Any) -> bool:
    if not isinstance(data, dict):
        return False
    return "POWER" in str(data.get("header"))[:400] or any(
        _parameters_of(point) for point in _points_in(data)[:1]
    )


def read_sheet(sheet: Worksheet, near: Place | None, choices: Choices) -> Climate:
    if not (row := _heading_row(sheet)):
        raise InputError.at(
            "", _("is from NASA POWER but has no table under its header; download it again as CSV")
        )
    header = text_above(sheet, row - 1)
    table = table_under(sheet, row, {key: (key,) for key in _KEYS}, choices)
    notes: list[str] = []
    place = stated_place(header)
    if "LAT" in table and "LON" in table:
        place, notes = _keep_nearest_point(table, near)
    step, times, values = _by_month(table) if "PARAMETER" in table else _by_row(table)
    table.check()
    if SUN not in values:
        raise lacks_sun()
    lines = (
        (name, re.search(rf"^{name}\b.*\(([^()\n]+)\)", header, re.IGNORECASE | re.MULTILINE))
        for name in values
    )
    units = {name: line[1] for name, line in lines if line}
    is_utc = bool(re.search(r"\bin UTC\b", header, re.IGNORECASE))
    if step == "hourly" or "NASA/POWER" in header.upper():
        place = required(place)
    elif SUN not in units:  # NASA offers downloads without the header.
        units[SUN] = _unstated_unit(table, values[SUN])
        notes.append(
            _("The file has no header. Its irradiation is read as {unit}.").format(unit=units[SUN])
        )
    climate = Series(step, times, values, units, place, is_utc).climate(notes)
    return replace(climate, questions=tuple(table.questions.values()))


def _unstated_unit(table: Table, values: Floats) -> str:
    """A year in any other unit reaches 12 somewhere."""
    if not (values >= _MOST_PSH).any():
        return _DAILY_UNITS[0]
    text = _("The file has no header to give the unit of its irradiation. Which is it?")
    options = tuple((unit.split("/")[0], unit) for unit in _DAILY_UNITS)
    answer = table.ask(Question("nasa_unit", text, options))
    table.check()
    return dict(options)[answer or ""]


def read_json(data: dict[str, Any], near: Place | None) -> Climate:
    try:
        points = {
            _place_of(point): _parameters_of(point)
            for point in _points_in(data)
            if SUN in _parameters_of(point)
        }
        if not points:
            raise lacks_sun()
        place, notes = _nearest(points, near)
        parameters = points[place]
        step, times = _json_times(parameters[SUN])
        values = {
            name: json_floats(map(parameters[name].get, times))
            for name in PARAMETERS
            if name in parameters
        }
        about = data.get("parameters") or data.get("parameterInformation") or {}
        units = {name: str(about[name]["units"]) for name in values if name in about}
        is_utc = data.get("header", {}).get("time_standard") == "UTC"
    except (LookupError, TypeError, AttributeError, ValueError):
        raise InputError.at("", _("is a damaged NASA POWER file; download it again")) from None
    return Series(
        step, np.array(list(times.values()), dtype=float).T, values, units, place, is_utc
    ).climate(notes)


def _heading_row(sheet: Worksheet) -> int:
    return heading_row(
        sheet,
        lambda cells: {"parameter", "jan"} <= cells or ("year" in cells and {"dy", "doy"} & cells),
    )


def _nearest(places: Iterable[Place], near: Place | None) -> tuple[Place, list[str]]:
    if len(points := list(places)) == 1:
        return points[0], []
    if near is None:
        reason = _(
            "is a regional export with {count} points. Give the site's coordinates to take the "
            "nearest, or bring a single-point export"
        )
        raise NoPlaceError.at("", reason.format(count=len(points)))
    place = min(points, key=lambda point: distance_km(point, near))
    note = _(
        "Of the file's {count} points, the nearest is taken: it is {km:,.0f} km from the site."
    )
    return place, [note.format(count=len(points), km=distance_km(place, near))]


def _keep_nearest_point(table: Table, near: Place | None) -> tuple[Place, list[str]]:
    places = list(zip(floats(table, "LAT").tolist(), floats(table, "LON").tolist(), strict=True))
    table.check()
    names = table.cells("PARAMETER")
    sunny = [
        place for place, name in zip(places, names, strict=True) if name.upper() == SUN
    ] or places
    points = {checked_place(*place): place for place in sunny}
    place, notes = _nearest(points, near)
    is_kept = (each == points[place] for each in places)
    table.skip(lambda _row: not next(is_kept))
    return place, notes


def _by_month(table: Table) -> tuple[Step, Floats, dict[str, Floats]]:
    """A row for each parameter and year, and a column for each month."""
    names = np.array([squeezed(name) for name in table.cells("PARAMETER")])
    years = floats(table, "YEAR") if "YEAR" in table else np.zeros(len(table))
    cells = np.array([floats(table, month) for month in _MONTHS]).T
    if len(table.rows[-1]) < len(table.headings):
        table.problem(len(table) - 1, None, _("is cut short; download the file again"))
    known_years, row_of = np.unique(years, return_inverse=True)
    values = {}
    for name in PARAMETERS:
        if (own := names == squeezed(name)).any():
            grid = np.full((len(known_years), 12), np.nan)
            grid[row_of[own]] = cells[own]
            values[name] = grid.ravel()
    year, month = np.repeat(known_years, 12), np.tile(np.arange(1, 13), len(known_years))
    times = np.array([year, month, np.ones_like(year), np.zeros_like(year)])
    return "monthly" if "YEAR" in table else "climatology", times, values


def _by_row(table: Table) -> tuple[Step, Floats, dict[str, Floats]]:
    year, month, day = floats(table, "YEAR"), floats(table, "MO"), floats(table, "DY")
    if "DY" not in table:
        month, day = np.array(list(map(_month_and_day, year, floats(table, "DOY")))).T
    hour = floats(table, "HR") if "HR" in table else np.zeros(len(table))
    values = {name: floats(table, name) for name in PARAMETERS if name in table}
    return "hourly" if "HR" in table else "daily", np.array([year, month, day, hour]), values


def _month_and_day(year: float, day_of_year: float) -> tuple[float, float]:
    if not (1 <= year < 9999 and 1 <= day_of_year <= 366):
        return np.nan, np.nan
    found = date(int(year), 1, 1) + timedelta(days=int(day_of_year) - 1)
    return found.month, found.day


def _points_in(data: dict[str, Any]) -> list[Any]:
    return data["features"] if isinstance(data.get("features"), list) else [data]


def _parameters_of(point: Any) -> Any:
    properties = point.get("properties") if isinstance(point, dict) else None
    return (properties.get("parameter") if isinstance(properties, dict) else None) or {}


def _place_of(point: Any) -> Place:
    longitude, latitude = point["geometry"]["coordinates"][:2]
    return json_place(latitude, longitude)


def _json_times(series: Mapping[str, Any]) -> tuple[Step, dict[str, tuple[int, int, int, int]]]:
    """Keys are JAN or 1, 202201, 20220131 or 2022013123. ANN and month 13 stand for the whole year."""
    if set(series) - {"13"} == set(map(str, range(1, 13))):
        return "climatology", {str(month): (0, month, 1, 0) for month in range(1, 13)}
    [length] = set(map(len, series))
    if length == 3:
        times = {key: (0, month, 1, 0) for key in series if (month := month_named(key))}
    else:
        times = {
            key: (int(key[:4]), int(key[4:6]), int(key[6:8] or 1), int(key[8:] or 0))
            for key in series
        }
    if not (times := {key: time for key, time in times.items() if time[1] != 13}):
        raise ValueError
    return _STEP_BY_LENGTH[length], times
