"""Design files: reading them as people save them, and writing them."""

import json
import os
from pathlib import Path

from peaksun.engine.design import Design, Site
from peaksun.engine.language import gettext as _
from peaksun.engine.schema import InputError, Problem
from peaksun.engine.sun.records import SiteRecord
from peaksun.irradiation.importing import read_climate
from peaksun.tabular.text import decode

MAX_DESIGN_BYTES = 2_000_000
MAX_WEATHER_BYTES = 20_000_000
_NEWEST_FORMAT = 1


def parse_design(content: bytes) -> Design:
    """The design in a file's bytes, in any usual encoding. Raises InputError."""
    if len(content) > MAX_DESIGN_BYTES:
        reason = _("is too large for a design file (the limit is {megabytes} MB)")
        raise InputError.at("", reason.format(megabytes=MAX_DESIGN_BYTES // 10**6))
    text = decode(content).rstrip("\x1a")  # Some editors end a file with Ctrl-Z.
    if not text.strip():
        raise InputError.at("", _("is empty"))
    data = _parse_json(text)
    version = data.get("format") if isinstance(data, dict) else None
    if isinstance(version, int) and version > _NEWEST_FORMAT:
        reason = _("version {version} is newer than this Peaksun reads; upgrade Peaksun")
        raise InputError.at("format", reason.format(version=version))
    return Design.parse(data)


def _parse_json(text: str) -> object:
    try:
        return json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        words = _("is not a JSON design file ({cause}: line {line}, column {column})")
        reason = words.format(cause=error.msg, line=error.lineno, column=error.colno)
    except (RecursionError, ValueError):
        reason = _("is not a design file: it is nested too deeply or holds an endless number")
    raise InputError.at("", reason)


def read_design(path: Path) -> Design:
    """Read a design, and the weather file that it names, relative to its own folder."""
    design = parse_design(read_file(path, MAX_DESIGN_BYTES))
    site = design.site
    if not (site and site.weather_file):
        return design
    weather_path = path.parent / site.weather_file
    # `Path.exists` would raise on a name that is too long.
    if site.record and not os.path.exists(weather_path):  # noqa: PTH110
        return design  # An exported design carries its own copy.
    return design.but(site=site.but(record=_read_weather(weather_path, site)))


def _read_weather(path: Path, site: Site) -> SiteRecord:
    place = None
    if site.latitude is not None and site.longitude is not None:
        place = (site.latitude, site.longitude)
    try:
        climate = read_climate(read_file(path, MAX_WEATHER_BYTES), place)
        return climate.record(place, site.utc_offset)
    except InputError as error:
        reasons = [f"{site.weather_file}: {problem}" for problem in error.problems]
        raise InputError(*(Problem(("site", "weather_file"), each) for each in reasons)) from None


def read_file(path: Path, max_bytes: int) -> bytes:
    """The file's bytes. Raises InputError if it cannot be read, or is too large."""
    try:
        with path.open("rb") as file:
            content = file.read(max_bytes + 1)
    except OSError as error:
        reason = _("cannot be read ({cause})")
        raise InputError.at("", reason.format(cause=error.strerror)) from None
    if len(content) > max_bytes:
        reason = _("is larger than the limit of {megabytes} MB")
        raise InputError.at("", reason.format(megabytes=max_bytes // 10**6))
    return content


def write_design(design: Design) -> str:
    """The design as indented JSON, without its empty sections."""
    data = {name: value for name, value in design.as_data().items() if value not in ({}, [])}
    return json.dumps(data, indent=2, ensure_ascii=False) + "\n"


def _without_repeats(pairs: list[tuple[str, object]]) -> dict[str, object]:
    """JSON readers keep the last of a repeated field, which would drop a value unseen."""
    found: dict[str, object] = {}
    for name, value in pairs:
        if name in found:
            raise InputError(Problem((name,), _("is given twice")))
        found[name] = value
    return found
