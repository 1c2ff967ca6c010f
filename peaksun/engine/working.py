"""The record of a calculation: each figure with its working, and each check with its verdict."""

import math
from dataclasses import dataclass, field
from functools import lru_cache
from typing import Any, Literal, TypeVar

from numpy.typing import NDArray

from .language import Translated, gettext_noop
from .language import gettext as _
from .phrases import count_of as count_of
from .quantities.months import month_name

Level = Literal["ok", "note", "warning", "error"]
Value = float | int | str | tuple[float, ...]
V = TypeVar("V", bound=Value)
Column = NDArray[Any]
"""One value for each of many candidates."""
Amount = TypeVar("Amount", float, Column)

_SLACK = 1e-9
"""Floating-point noise must not buy a module or fail a check."""

GROUP_TITLES = Translated(
    {
        "site": gettext_noop("Sun and temperature"),
        "tilt": gettext_noop("Tilt"),
        "loads": gettext_noop("Loads"),
        "array": gettext_noop("Array"),
        "layout": gettext_noop("Layout"),
        "strings": gettext_noop("String limits"),
        "controller": gettext_noop("Charge controller"),
        "pv_inverter": gettext_noop("PV inverter"),
        "battery": gettext_noop("Battery"),
        "battery_inverter": gettext_noop("Battery inverter"),
        "generator": gettext_noop("Generator"),
        "shedding": gettext_noop("Load shedding"),
        "cables": gettext_noop("Cables and protection"),
        "yield": gettext_noop("Yield"),
    }
)


def round_up(value: float) -> int:
    return math.ceil(value - _SLACK)


def round_down(value: float) -> int:
    return math.floor(value + _SLACK)


def is_within(value: float, limit: float) -> bool:
    return value <= limit * (1 + _SLACK)


def show(value: Value) -> str:
    """A value for reading: four significant digits, or whole from 1,000 up."""
    if isinstance(value, str):
        return value
    if isinstance(value, tuple):
        return show(value[0]) if len(set(value)) == 1 else "; ".join(map(show, value))
    if abs(value) >= 999.95:
        return f"{value:,.0f}"
    return f"{round(value, 4):.4g}"


@lru_cache(maxsize=4096)  # The selection's trials word the same figures again and again.
def fill(template: str, *values: Value, **named: Value) -> str:
    return template.format(
        *map(show, values), **{name: show(value) for name, value in named.items()}
    )


@dataclass(frozen=True)
class Figure:
    key: str
    label: str
    value: Value
    unit: str
    formula: str
    values: str
    source: str

    @property
    def text(self) -> str:
        if (
            isinstance(self.value, str) and self.key == "battery.governed_by"
        ):  # Programs read it, so it is in English.
            return _(self.value)
        return show(self.value) + (self.unit if self.unit in ("", "%", "°") else f" {self.unit}")

    @property
    def varies_by_month(self) -> bool:
        return isinstance(self.value, tuple) and len(set(self.value)) > 1

    @property
    def brief(self) -> str:
        """As `text`, with twelve months as their range and a month by its name."""
        if isinstance(self.value, tuple) and self.varies_by_month:
            return _("{lowest} to {highest} {unit}").format(
                lowest=show(min(self.value)), highest=show(max(self.value)), unit=self.unit
            )
        if isinstance(self.value, int) and self.key == "array.design_month":
            return month_name(self.value - 1)
        return self.text


@dataclass(frozen=True)
class Check:
    code: str
    level: Level
    message: str
    subject: str
    """What to change in order to mend it: a piece of equipment, or a part of the design such as
    `site`.
    """
    finding: str = field(default="", compare=False)
    """Of a limit that is passed: the message without its advice."""


@dataclass
class CalculationSheet:
    figures: dict[str, Figure] = field(default_factory=dict)
    checks: list[Check] = field(default_factory=list)

    def record(
        self, key: str, label: str, value: V, unit: str, *, formula: str, values: str, source: str
    ) -> V:
        self.figures[key] = Figure(key, label, value, unit, formula, values, source)
        return value

    def report(self, subject: str, code: str, level: Level, message: str) -> None:
        self.checks.append(Check(code, level, message, subject))

    def not_checked(self, subject: str, code: str, what: str, lacking: str) -> None:
        self.report(
            subject,
            code,
            "note",
            _("The check of {what} was not made: {lacking} is not given.").format(
                what=what, lacking=lacking
            ),
        )

    def limit(
        self,
        subject: str,
        code: str,
        value: float,
        limit: float,
        *,
        finding: str,
        mend: str,
        level: Level = "error",
        **details: Value,
    ) -> None:
        """Check that `value` is at most `limit`.

        `finding` has places for them and the details, by name or in order.
        """
        message = fill(finding, value, limit, value=value, limit=limit, **details)
        if is_within(value, limit):
            self.report(subject, code, "ok", message)
        else:
            self.checks.append(Check(code, level, f"{message} {mend}", subject, message))

    def at_level(self, *levels: Level) -> list[Check]:
        return [check for level in levels for check in self.checks if check.level == level]

    def groups(self) -> list[tuple[str, list[Figure]]]:
        grouped = (
            (title, [figure for key, figure in self.figures.items() if key.startswith(f"{group}.")])
            for group, title in GROUP_TITLES.items()
        )
        return [(title, figures) for title, figures in grouped if figures]

    def as_data(self) -> dict[str, Any]:
        data: dict[str, Any] = {}
        working = {}
        for key, figure in self.figures.items():
            group, name = key.split(".")
            data.setdefault(group, {})[name] = (
                list(figure.value) if isinstance(figure.value, tuple) else figure.value
            )
            working[key] = {
                part: getattr(figure, part)
                for part in ("label", "unit", "formula", "values", "source")
            }
        checks = [
            {"code": check.code, "level": check.level, "message": check.message}
            for check in self.checks
        ]
        return data | {"checks": checks, "working": working}
