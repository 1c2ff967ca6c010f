"""The simulation's results, each with its working."""

from typing import TYPE_CHECKING

import numpy as np

from peaksun.engine.language import gettext as _
from peaksun.engine.quantities.series import Floats
from peaksun.engine.simulation.balance.outage import LONGEST_CUT_H
from peaksun.engine.working import CalculationSheet, Value, fill, show

if TYPE_CHECKING:
    from peaksun.engine.simulation.service import Simulation


class _Recorder:
    def __init__(self, sheet: CalculationSheet, simulation: "Simulation") -> None:
        self.sheet, self.run, self.flows = sheet, simulation, simulation.flows
        self.unmetered_kwh = 0.0
        """What an existing array gave the site directly, which its meter never saw."""
        if simulation.use.replaces_array:
            unmetered_wh = simulation.solar_ac_w.mean(axis=0).sum() - np.sum(
                simulation.use.hours.other_solar_w
            )
            self.unmetered_kwh = max(float(unmetered_wh) / 1000, 0)
        self.load_kwh = float(simulation.use.hours.load_w.sum() / 1000) + self.unmetered_kwh

    def record(
        self, name: str, label: str, value: Value, unit: str, formula: str, values: str
    ) -> None:
        source = _("The hourly simulation")
        self.sheet.record(
            f"simulation.{name}", label, value, unit, formula=formula, values=values, source=source
        )

    def yearly(self, name: str, label: str, by_year: Floats, unit: str, formula: str) -> float:
        values = _("the mean of the years: {values}").format(
            values="; ".join(show(float(v)) for v in by_year)
        )
        self.record(name, label, float(by_year.mean()), unit, formula, values)
        return float(by_year.mean())

    def energy(self, name: str, label: str, hourly_wh: Floats, formula: str) -> float:
        return self.yearly(name, label, hourly_wh.sum(axis=1) / 1000, "kWh", formula)

    def share(self, name: str, label: str, part: float, whole: float, formula: str) -> None:
        pct = min(max(100 * part / whole, 0.0), 100.0) if whole else 0.0
        self.record(name, label, pct, "%", formula, fill("{} ÷ {}", part, whole))

    def sun(self) -> None:
        run, solar = self.run, self.run.solar
        kind = (
            _("generated from monthly means") if solar.is_generated else _("from the weather file")
        )
        self.record(
            "years", _("Years simulated"), run.scenario.years, "", _("8,760 hours each"), kind
        )
        by_year = np.average(solar.plane_w_m2.sum(axis=2), axis=0, weights=run.model.modules) / 1000
        formula = _(
            "Σ hourly irradiance on the modules, after shade and before reflection and dirt"
        )
        self.yearly("plane_kwh_m2", _("Sunlight on the array"), by_year, "kWh/m²", formula)
        formula = _(
            "Σ hourly output after reflection, dirt, heat, tolerance, cables and converters, used "
            "or not"
        )
        self.energy("pv_ac_kwh", _("Solar energy available"), run.solar_ac_w, formula)
        self.record(
            "monthly_kwh",
            _("The same by month"),
            run.monthly_solar_kwh,
            "kWh",
            formula,
            _("January first"),
        )
        self.record(
            "load_kwh", _("Energy wanted"), self.load_kwh, "kWh", _("Σ hourly load"), run.use.source
        )

    def shortage(self) -> None:
        flows, unmet = self.flows, _("Σ hourly load that was not served")
        unmet_kwh = self.energy("unmet_kwh", _("Energy not supplied"), flows.unmet_wh, unmet)
        formula = _("energy not supplied ÷ energy wanted")
        self.share("unmet_pct", _("Share not supplied"), unmet_kwh, self.load_kwh, formula)
        days = _("days with any load unserved in any hour")
        self.yearly("days_short", _("Days short"), flows.days_short.sum(axis=1), "", days)
        if self.run.scenario.on_grid:
            return
        hours = (flows.unmet_wh > 0).sum(axis=1).astype(float)
        self.yearly("hours_short", _("Hours short"), hours, "h", _("hours with any load unserved"))
        worst_kwh = float(flows.unmet_wh.sum(axis=1).max() / 1000)
        self.share(
            "worst_unmet_pct",
            _("Share not supplied in the worst year"),
            worst_kwh,
            self.load_kwh,
            formula,
        )
        self.worst("worst_days_short", _("Days short in the worst year"), flows.days_short, days)
        if not (critical_kwh := float(self.run.use.hours.critical_w.sum() / 1000)):
            return
        by_year = flows.unmet_critical_wh.sum(axis=1) / 1000
        for name, label, kwh in (
            ("critical_unmet_pct", _("Critical loads: share not supplied"), by_year.mean()),
            (
                "critical_worst_unmet_pct",
                _("Critical loads: share not supplied in the worst year"),
                by_year.max(),
            ),
        ):
            self.share(name, label, float(kwh), critical_kwh, formula)
        short = flows.critical_days_short
        self.yearly(
            "critical_days_short", _("Critical loads: days short"), short.sum(axis=1), "", days
        )
        self.worst(
            "critical_worst_days_short",
            _("Critical loads: days short in the worst year"),
            short,
            days,
        )

    def worst(self, name: str, label: str, hourly: Floats, formula: str) -> None:
        self.record(
            name, label, float(hourly.sum(axis=1).max()), "", formula, _("the highest of the years")
        )

    def solar_use(self) -> None:
        flows, formula = (
            self.flows,
            _("Σ hourly solar energy that nothing could use, store or export"),
        )
        curtailed_kwh = self.energy(
            "curtailed_kwh", _("Solar energy turned away"), flows.curtailed_wh, formula
        )
        solar_kwh, exported_kwh = (
            float(flows.solar_wh.mean(axis=0).sum() / 1000) + self.unmetered_kwh,
            0.0,
        )
        if self.run.scenario.on_grid:
            imported_kwh = self.energy(
                "import_kwh", _("Bought from the grid"), flows.imported_wh, _("Σ hourly import")
            )
            exported_kwh = self.energy(
                "export_kwh", _("Sent to the grid"), flows.exported_wh, _("Σ hourly export")
            )
            formula = _("(energy wanted − energy bought) ÷ energy wanted")
            self.share(
                "solar_share_pct",
                _("Use met by the sun"),
                self.load_kwh - imported_kwh,
                self.load_kwh,
                formula,
            )
            peak_kw = float(flows.imported_wh.max() / 1000)
            self.record(
                "peak_import_kw",
                _("Highest import"),
                peak_kw,
                "kW",
                _("the highest hour's mean"),
                show(peak_kw),
            )
        formula = _("(solar energy − exported − turned away) ÷ solar energy")
        used_kwh = solar_kwh - exported_kwh - curtailed_kwh
        self.share(
            "self_consumed_pct", _("Solar energy used on site"), used_kwh, solar_kwh, formula
        )

    def generator(self) -> None:
        model, hours = self.run.model, self.flows.generator_h.sum(axis=1)
        run_h = self.yearly(
            "generator_h", _("Generator running"), hours, "h", _("hours in which it is on")
        )
        formula = _("Σ hourly output, never below its least load")
        kwh = self.energy("generator_kwh", _("Generator energy"), self.flows.generated_wh, formula)
        values = fill("{} × {} + {} × {}", run_h, model.idle_l_per_h, kwh, model.l_per_kwh)
        fuel_l = run_h * model.idle_l_per_h + kwh * model.l_per_kwh
        self.record(
            "fuel_l",
            _("Fuel"),
            fuel_l,
            "L",
            _("hours × idle litres an hour + kWh × litres a kWh"),
            values,
        )

    def battery(self) -> None:
        model, given_wh = self.run.model, float(self.flows.discharged_wh.mean(axis=0).sum())
        values = fill("{} ÷ {}", given_wh / 1000, model.plant.usable_wh / 1000)
        cycles, formula = given_wh / model.plant.usable_wh, _("kWh discharged ÷ usable kWh")
        self.record("battery_cycles", _("Battery cycles a year"), cycles, "", formula, values)
        formula = _(
            "the lesser of its life in years, and the kWh it gives in its life ÷ kWh discharged a "
            "year"
        )
        values = fill("{}; {} ÷ {}", model.life_years, model.life_wh / 1000, given_wh / 1000)
        years = float(min(model.life_years, model.life_wh / max(given_wh, 1e-9)))
        self.record("battery_life_years", _("Battery life"), years, _("years"), formula, values)
        lowest_pct, formula = (
            float(self.run.charge_pct.min()),
            _("the lowest state of charge in any hour"),
        )
        values = _("the lowest allowed is {pct}%").format(pct=show(model.floor_pct))
        self.record("lowest_charge_pct", _("Lowest charge"), lowest_pct, "%", formula, values)
        if (lasted_h := self.run.backup_h) is None:
            return
        values = _(
            "{count:,} power cuts at all times of day and year, each followed for up to {hours} "
            "hours"
        )
        values = values.format(count=len(lasted_h), hours=LONGEST_CUT_H)
        typical_h, least_h = float(np.median(lasted_h)), float(lasted_h.min())
        self.record(
            "backup_h", _("Backup in a typical power cut"), typical_h, "h", _("the median"), values
        )
        self.record(
            "least_backup_h",
            _("Backup in the worst power cut"),
            least_h,
            "h",
            _("the shortest"),
            values,
        )


def record_figures(sheet: CalculationSheet, simulation: "Simulation") -> None:
    """For a year, before the modules age."""
    recorder = _Recorder(sheet, simulation)
    recorder.sun()
    recorder.shortage()
    recorder.solar_use()
    if simulation.model.plant.generator_w:
        recorder.generator()
    if simulation.model.plant.usable_wh:
        recorder.battery()
