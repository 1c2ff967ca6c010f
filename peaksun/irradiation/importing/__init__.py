"""Weather files, known by their content and not by their name. Nothing here needs the database."""

import json
import re
from typing import Any

from peaksun.engine.language import gettext as _
from peaksun.engine.schema import InputError
from peaksun.engine.sun.records import SiteRecord
from peaksun.tabular.archives import unpacked
from peaksun.tabular.formats import is_zip
from peaksun.tabular.problems import NO_CHOICES, Choices
from peaksun.tabular.sheets import Worksheet, read_sheets, read_text

from . import nasa, pvgis, typical_years
from .climate import Climate, Place
from .horizon import Horizon
from .monthly import MonthlyValues, what_to_bring
from .published import split_at_spaces
from .review import distance_warning, warnings_for

__all__ = [
    "Climate",
    "Horizon",
    "Place",
    "inspect_file",
    "read_climate",
    "read_weather",
    "what_to_bring",
]

_WEATHER_JSON = re.compile(
    r"NASA\\?/POWER|ALLSKY_SFC|\"(tmy_hourly|horizon_profile|radiation_db)\""
)


class _NotWeatherError(InputError):
    """Another importer may know the file."""


def read_weather(
    content: bytes, near: Place | None = None, choices: Choices = NO_CHOICES
) -> Climate | Horizon:
    """`near` picks the point of a regional file. Raises InputError, or OpenQuestionError."""
    found = _published_or_monthly(content, near, choices)
    return found.climate() if isinstance(found, MonthlyValues) else found


def read_climate(
    content: bytes, near: Place | None = None, choices: Choices = NO_CHOICES
) -> Climate:
    found = read_weather(content, near, choices)
    if isinstance(found, Horizon):
        raise InputError.at(
            "", _("is a horizon, and holds no irradiation. {bring}").format(bring=what_to_bring())
        )
    return found


def inspect_file(
    content: bytes, name: str, choices: Choices = NO_CHOICES, near: Place | None = None
) -> dict[str, Any] | None:
    """What is read from a weather file or a horizon, or None for any other file. Raises InputError."""
    try:
        found = _published_or_monthly(content, near, choices)
    except _NotWeatherError:
        return None
    if isinstance(found, MonthlyValues):
        if not found.is_surely_weather:
            return None
        found = found.climate()
    if isinstance(found, Horizon):
        return {
            "kind": "horizon",
            **(
                dict(zip(("latitude", "longitude"), found.place, strict=True))
                if found.place
                else {}
            ),
            "obstacles": [obstacle.as_data() for obstacle in found.obstacles],
            "notes": distance_warning(found.place, near),
        }
    if found.place is None and near is None:
        if not all(0.1 <= psh <= 12 for psh in found.horizontal_psh):
            raise InputError.at(
                "horizontal_psh", _("must be from 0.1 to 12 kWh/m² a day; check the unit")
            )
        means = {
            "horizontal_psh": list(found.horizontal_psh),
            "day_temp_c": list(found.day_temp_c or ()) or None,
        }
        return {"kind": "weather", "source": found.source, **means, "notes": list(found.notes)}
    record = found.record(near)
    return {
        "kind": "weather",
        **_described(record),
        "notes": [*warnings_for(record, near), *found.notes],
    }


def _described(record: SiteRecord) -> dict[str, Any]:
    data = record.model_dump(mode="json", exclude={"tilted_rows", "hourly"})
    data["horizontal_psh"] = list(record.horizontal_psh)
    if record.hourly:
        series = list(record.hourly.model_dump(exclude={"centre_h"}, exclude_none=True))
        data["hourly"] = {
            "years": record.hourly.years,
            "centre_h": record.hourly.centre_h,
            "series": series,
        }
    return data


def _published_or_monthly(
    content: bytes, near: Place | None, choices: Choices
) -> Climate | Horizon | MonthlyValues:
    try:
        content = unpacked(content)
        text = "" if is_zip(content) else read_text(content, what_to_bring())
        if not choices.answers and (plain := typical_years.read_plain_year(text)):
            return plain
        sheets = [] if text.lstrip().startswith("{") else read_sheets(content, what_to_bring())
    except InputError as error:
        raise _NotWeatherError(*error.problems) from None
    if not sheets:
        return _read_json(text, near)
    for sheet in sheets:
        if found := _read_published(sheet, near, choices):
            return found
    return MonthlyValues.find(sheets, text, choices)


def _read_published(
    sheet: Worksheet, near: Place | None, choices: Choices
) -> Climate | Horizon | None:
    if typical_years.is_epw_sheet(sheet):
        return typical_years.read_epw_sheet(sheet, choices)
    if typical_years.is_tmy3_sheet(sheet):
        return typical_years.read_tmy3_sheet(sheet, choices)
    if typical_years.is_sam_sheet(sheet):
        return typical_years.read_sam_sheet(sheet, choices)
    sheet = split_at_spaces(sheet)
    if nasa.is_nasa_sheet(sheet):
        return nasa.read_sheet(sheet, near, choices)
    return pvgis.read_sheet(sheet, choices) if pvgis.is_pvgis_sheet(sheet) else None


def _read_json(text: str, near: Place | None) -> Climate | Horizon:
    try:
        data = json.loads(text.strip().rstrip("\x1a\0"))
    except (ValueError, RecursionError):
        kind = InputError if _WEATHER_JSON.search(text) else _NotWeatherError
        raise kind.at(
            "", _("is damaged or cut short: it is not complete JSON. Download it again")
        ) from None
    if nasa.is_nasa_json(data):
        return nasa.read_json(data, near)
    if pvgis.is_pvgis_json(data):
        return pvgis.read_json(data)
    raise _NotWeatherError.at(
        "", _("holds no weather that Peaksun knows. {bring}").format(bring=what_to_bring())
    )
