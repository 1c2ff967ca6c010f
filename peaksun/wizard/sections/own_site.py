"""A site that is not on the list: typed in, or brought from a weather file and perhaps typed over."""

from typing import Any

from peaksun.designs.form_fields import given
from peaksun.engine.sun.records import SiteRecord

OWN_DATA = ("latitude", "longitude", "utc_offset", "horizontal_psh")


def shown_data(record: SiteRecord) -> dict[str, Any]:
    """What the form's fields show of an imported record."""
    shown = {name: getattr(record, name) for name in OWN_DATA}
    return shown | {"horizontal_psh": tuple(round(psh, 2) for psh in record.horizontal_psh)}


def own_site(typed: dict[str, Any], imported: SiteRecord | None) -> dict[str, Any]:
    """The site states only what differs from the imported record, so that its hourly weather stays
    in use.
    """
    site = {name: typed[name] for name in OWN_DATA} | given(name=typed["name"])
    if imported is None:
        return site
    record = imported.but(hourly=None) if typed["drop_hourly"] else imported
    if typed["utc_offset"] is not None and -12 <= typed["utc_offset"] <= 14:
        record = record.on_clock(typed["utc_offset"])
    shown = shown_data(record)
    unchanged = {name for name in OWN_DATA if same_values(typed[name], shown[name])}
    if not {"latitude", "longitude"} <= unchanged:
        unchanged -= {"latitude", "longitude"}
    return site | dict.fromkeys(unchanged) | {"record": record}


def same_values(typed: float | list[float] | None, saved: float | tuple[float, ...] | None) -> bool:
    return saved in (typed, tuple(typed) if isinstance(typed, list) else (typed,) * 12)
