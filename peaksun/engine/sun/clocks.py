"""The standard time that a place most likely keeps."""

from datetime import datetime, timedelta
from functools import cache
from importlib import resources
from zoneinfo import ZoneInfo

from .geometry import distance_km
from .library import read_fixture

_REACH_KM = 1500
_RULES_OF = 2026  # A fixed year, so that the same file always gives the same design.


def solar_utc_offset(longitude: float) -> float:
    """The offset of the 15° band that holds the longitude."""
    return float(round(longitude / 15))


def likely_utc_offset(latitude: float, longitude: float) -> float:
    """That of the nearest built-in site or time zone's main city.

    Near a border it can be an hour out.
    """
    here = latitude, longitude
    sites = {
        (site["latitude"], site["longitude"]): site["utc_offset"]
        for site in read_fixture("sites").values()
    }
    nearest = min([*sites, *_zones()], key=lambda place: distance_km(here, place))
    if distance_km(here, nearest) > _REACH_KM:
        return solar_utc_offset(longitude)
    return float(sites[nearest]) if nearest in sites else _standard_offset(_zones()[nearest])


def utc_label(utc_offset: float) -> str:
    hours, minutes = divmod(round(abs(utc_offset) * 60), 60)
    return f"UTC{'−' if utc_offset < 0 else '+'}{hours}" + (f":{minutes:02}" if minutes else "")


@cache
def _zones() -> dict[tuple[float, float], str]:
    table = (resources.files("tzdata") / "zoneinfo" / "zone.tab").read_text(encoding="utf-8")
    rows = (line.split("\t") for line in table.splitlines() if not line.startswith("#"))
    return {_place(row[1]): row[2] for row in rows}


def _place(iso_6709: str) -> tuple[float, float]:
    """From ±DDMM±DDDMM or ±DDMMSS±DDDMMSS, to the minute."""
    split = len(iso_6709) // 2
    north, east = iso_6709[:split], iso_6709[split:]
    return float(north[:3]) + float(north[0] + north[3:5]) / 60, float(east[:4]) + float(
        east[0] + east[4:6]
    ) / 60


def _standard_offset(zone: str) -> float:
    offsets = (
        datetime(_RULES_OF, month, 1, tzinfo=ZoneInfo(zone)).utcoffset() or timedelta()
        for month in (1, 7)
    )
    return min(offsets) / timedelta(hours=1)
