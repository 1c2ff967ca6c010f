"""Design files: reading them as people save them, and writing them."""

import json
import os
from pathlib import Path
from typing import Any

from peaksun.engine.design import Design
from peaksun.engine.language import gettext as _
from peaksun.engine.schema import InputError, Problem
from peaksun.irradiation.importing import read_climate
from peaksun.tabular.text import decode

MAX_DESIGN_BYTES = 2_000_000
MAX_WEATHER_BYTES = 20_000_000


def parse_design(content: bytes) -> Design:
    if len(content) > MAX_DESIGN_BYTES:
        raise InputError.at(
            "",
            _("is too large for a design file (the limit is {megabytes} MB)").format(
                megabytes=MAX_DESIGN_BYTES // 10**6
            ),
        )
    text = decode(content).rstrip("\x1a")
    if not text.strip():
        raise InputError.at("", _("is empty"))
    try:
        data = json.loads(text, object_pairs_hook=_without_repeats)
    except json.JSONDecodeError as error:
        reason = _("is not a JSON design file ({cause}: line {line}, column {column})").format(
            cause=error.msg, line=error.lineno, column=error.colno
        )
        raise InputError.at("", reason) from None
    except (RecursionError, ValueError):
        raise InputError.at(
            "", _("is not a design file: it is nested too deeply or holds an endless number")
        ) from None
    version = data.get("format") if isinstance(data, dict) else None
    if isinstance(version, int) and version > 1:
        raise InputError.at(
            "format",
            _("version {version} is newer than this Peaksun reads; upgrade Peaksun").format(
                version=version
            ),
        )
    return Design.parse(data)


def read_design(path: Path) -> Design:
    """Read a design, and the weather file that it names, relative to its own folder."""
    design = parse_design(read_file(path, MAX_DESIGN_BYTES))
    site = design.site
    if not (site and site.weather_file):
        return design
    weather_path = path.parent / site.weather_file
    if site.record and not os.path.exists(weather_path):  # noqa: PTH110 - Path.exists raises on a long name.
        return design  # An exported design carries its own copy.
    place = (
        None if site.latitude is None or site.longitude is None else (site.latitude, site.longitude)
    )
    try:
        record = read_climate(read_file(weather_path, MAX_WEATHER_BYTES), place).record(
            place, site.utc_offset
        )
    except InputError as error:
        problems = (
            Problem(("site", "weather_file"), f"{site.weather_file}: {found}")
            for found in error.problems
        )
        raise InputError(*problems) from None
    return design.but(site=site.but(record=record))


def read_file(path: Path, max_bytes: int) -> bytes:
    try:
        with path.open("rb") as file:
            content = file.read(max_bytes + 1)
    except OSError as error:
        raise InputError.at(
            "", _("cannot be read ({cause})").format(cause=error.strerror)
        ) from None
    if len(content) > max_bytes:
        raise InputError.at(
            "", _("is larger than the limit of {megabytes} MB").format(megabytes=max_bytes // 10**6)
        )
    return content


def write_design(design: Design) -> str:
    data = {name: value for name, value in design.as_data().items() if value not in ({}, [])}
    return json.dumps(data, indent=2, ensure_ascii=False) + "\n"


def _without_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    """JSON readers keep the last of a repeated field, which would drop a value unseen."""
    found: dict[str, Any] = {}
    for name, value in pairs:
        if name in found:
            raise InputError(Problem((name,), _("is given twice")))
        found[name] = value
    return found
