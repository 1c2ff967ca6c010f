"""Conductors, protective devices and switchgear, as plain values."""

import json
from functools import cache
from importlib import resources
from typing import Annotated, Any, Literal, Self

from pydantic import Field, model_validator

from peaksun.engine.language import gettext as _
from peaksun.engine.schema import FieldConflictError, Number, Record, Text

PartKind = Literal["conductor", "fuse", "breaker", "isolator", "transfer-switch", "contactor"]


class WiringPart(Record):
    name: Text
    kind: PartKind
    code: Literal["", "iec", "nec"] = ""
    rating_a: Annotated[Number, Field(ge=0.5, le=10_000)]
    size: Text = ""
    ohm_per_km: Annotated[Number, Field(ge=0.001, le=100)] | None = None
    basis: Text = ""

    @model_validator(mode="after")
    def _conductor_is_described(self) -> Self:
        for name in ("size", "ohm_per_km"):
            if self.kind == "conductor" and not getattr(self, name):
                raise FieldConflictError(name, _("is required for a conductor"))
        return self


def bundled_rows() -> list[dict[str, Any]]:
    """The table that ships with Peaksun, with a sample cost in each row."""
    path = resources.files(__package__) / "fixtures" / "wiring-parts.json"
    rows: list[dict[str, Any]] = json.loads(path.read_text(encoding="utf-8"))
    return rows


@cache
def bundled_parts() -> tuple[WiringPart, ...]:
    """The ratings in that table, for sizing with no database."""
    return tuple(
        WiringPart.parse({name: value for name, value in row.items() if name != "cost"})
        for row in bundled_rows()
    )
