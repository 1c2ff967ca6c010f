"""Many machines on one site, over all its years."""

from collections.abc import Sequence
from dataclasses import dataclass

import numpy as np

from peaksun.engine.design.tariff import BANDS, Tariff
from peaksun.engine.money.operation import Operation
from peaksun.engine.money.tariffs import bands_of
from peaksun.engine.quantities.series import HOURS_IN_YEAR, Floats
from peaksun.engine.quantities.year import MONTH_OF_HOUR

from .balance.dispatch import Flows, Hours, dispatch
from .balance.schedule import with_levels
from .plant.system import SystemModel


@dataclass(frozen=True)
class Outcome:
    operation: Operation
    unmet_pct: Floats
    days_short: Floats
    worst_unmet_pct: Floats
    critical_days_short: Floats


@dataclass(frozen=True)
class Scenario:
    module_w: Floats
    """By array, year and hour."""
    hours: Hours
    tariff: Tariff | None
    on_grid: bool
    refills: bool = True
    """Whether the grid restores what peak shaving took from the battery."""

    @property
    def years(self) -> int:
        return int(self.module_w.shape[1])

    def hour_by_hour(self, model: SystemModel) -> Flows:
        """Each flow by year and hour."""
        flows = self._dispatch([model], np.arange(self.years * HOURS_IN_YEAR), 1)
        return Flows(*(flow.reshape(self.years, HOURS_IN_YEAR) for flow in flows))

    def outcome(self, models: Sequence[SystemModel], output: float | Floats = 1) -> Outcome:
        """`output` is the share of their first year's that the modules give."""
        count, years, load_kwh = len(models), self.years, self.hours.load_w.sum() / 1000
        if self.on_grid:
            flows = self._dispatch(
                models, np.tile(MONTH_OF_HOUR * BANDS + bands_of(self.tariff), years), output
            )
        else:
            flows = self._dispatch(models, np.repeat(np.arange(years), HOURS_IN_YEAR), output)

        def by_band(sums: Floats) -> Floats:
            table = np.zeros((12 * BANDS, count))
            table[: len(sums) * self.on_grid] = sums[: len(sums) * self.on_grid] / years / 1000
            return table.T.reshape(count, 12, BANDS)

        def of_each(name: str) -> Floats:
            return np.array([getattr(model, name) for model in models])

        year = Flows(*(flow.sum(axis=0) / years for flow in flows))
        worn_years = of_each("life_wh") / np.maximum(year.discharged_wh, 1e-9)
        operation = Operation(
            import_kwh=by_band(flows.imported_wh),
            export_kwh=by_band(flows.exported_wh),
            peak_import_kw=by_band(flows.peak_import_w).sum(axis=2),
            served_kwh=np.maximum(load_kwh - year.unmet_wh / 1000, 0),
            generator_h=year.generator_h,
            fuel_l=year.generator_h * of_each("idle_l_per_h")
            + year.generated_wh / 1000 * of_each("l_per_kwh"),
            battery_life_years=np.minimum(of_each("life_years"), worn_years),
        )
        mean_pct, worst_pct = (
            np.minimum(wh / 10 / (load_kwh or 1), 100)
            for wh in (year.unmet_wh, flows.unmet_wh.max(axis=0))
        )
        return Outcome(operation, mean_pct, year.days_short, worst_pct, year.critical_days_short)

    def _dispatch(
        self, models: Sequence[SystemModel], periods: np.ndarray, output: float | Floats
    ) -> Flows:
        modules = np.array([model.modules for model in models]) * np.reshape(output, (-1, 1))
        plants = [model.plant for model in models]
        if self.on_grid:
            mean_day_w = self.module_w.reshape(len(self.module_w), -1, 24).mean(axis=1)
            plants = with_levels(plants, modules @ mean_day_w, self.hours, self.refills)
        return dispatch(plants, modules, self.module_w, self.hours, periods, on_grid=self.on_grid)
