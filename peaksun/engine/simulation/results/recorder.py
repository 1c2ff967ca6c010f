"""Puts the simulation's results on a calculation sheet, each with its working."""

from peaksun.engine.language import gettext as _
from peaksun.engine.quantities.series import Floats
from peaksun.engine.working import CalculationSheet, Value, fill, show

KEY_PREFIX = "simulation."


class Recorder:
    """Each method records one figure. Hourly values are by year and hour."""

    def __init__(self, sheet: CalculationSheet) -> None:
        self.sheet = sheet

    def value(
        self, name: str, label: str, value: Value, unit: str, formula: str, values: str
    ) -> None:
        """Records any value, with the simulation as its source."""
        source = _("The hourly simulation")
        self.sheet.record(
            KEY_PREFIX + name, label, value, unit, formula=formula, values=values, source=source
        )

    def mean_year(self, name: str, label: str, by_year: Floats, unit: str, formula: str) -> float:
        """Records and returns the mean of the years. The working lists each of them."""
        mean = float(by_year.mean())
        each_year = "; ".join(show(float(value)) for value in by_year)
        values = _("the mean of the years: {values}").format(values=each_year)
        self.value(name, label, mean, unit, formula, values)
        return mean

    def worst_year(self, name: str, label: str, by_year: Floats, formula: str) -> None:
        """Records the highest of the years."""
        self.value(name, label, float(by_year.max()), "", formula, _("the highest of the years"))

    def energy(self, name: str, label: str, hourly_wh: Floats, formula: str) -> float:
        """Records and returns the kWh of a mean year."""
        return self.mean_year(name, label, hourly_wh.sum(axis=1) / 1000, "kWh", formula)

    def share(self, name: str, label: str, part: float, whole: float, formula: str) -> None:
        """Records part ÷ whole, held between 0 and 100%."""
        pct = min(max(100 * part / whole, 0.0), 100.0) if whole else 0.0
        self.value(name, label, pct, "%", formula, fill("{} ÷ {}", part, whole))
