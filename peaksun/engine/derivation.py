"""A value with its working, before it is recorded."""

from collections.abc import Iterable
from operator import attrgetter
from typing import NamedTuple

from .working import CalculationSheet


class Derivation(NamedTuple):
    """One way to reach a figure. Where several rules bear on a figure, each gives one."""

    value: float
    formula: str
    values: str
    source: str

    def record(self, sheet: CalculationSheet, key: str, label: str, unit: str) -> float:
        """Puts it on the sheet, and returns the value."""
        return sheet.record(
            key,
            label,
            self.value,
            unit,
            formula=self.formula,
            values=self.values,
            source=self.source,
        )


def largest(derivations: Iterable[Derivation]) -> Derivation:
    """The one that governs. Of equals, it is the first."""
    return max(derivations, key=attrgetter("value"))
