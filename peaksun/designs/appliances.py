"""Typical appliances, and the load lists that a design can start from."""

import json
from dataclasses import dataclass
from functools import cache
from importlib import resources
from typing import Any

from .document import Load


@dataclass(frozen=True)
class Preset:
    title: str
    loads: tuple[Load, ...]


@cache
def _fixture() -> Any:
    return json.loads((resources.files(__package__) / "fixtures" / "appliances.json").read_text(encoding="utf-8"))


@cache
def appliance_groups() -> dict[str, tuple[Load, ...]]:
    return {group: tuple(map(Load.parse, rows)) for group, rows in _fixture()["appliances"].items()}


@cache
def appliances() -> dict[str, Load]:
    return {load.name: load for loads in appliance_groups().values() for load in loads}


@cache
def presets() -> dict[str, Preset]:
    return {
        key: Preset(
            preset["title"], tuple(Load.parse(appliances()[row["name"]].as_data() | row) for row in preset["loads"])
        )
        for key, preset in _fixture()["presets"].items()
    }
