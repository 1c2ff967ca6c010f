"""The hourly simulation of one design."""

from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np

from peaksun.engine.design import Design
from peaksun.engine.design.tariff import BANDS, Tariff
from peaksun.engine.language import gettext as _
from peaksun.engine.money.operation import Operation
from peaksun.engine.quantities.series import HOURS_IN_YEAR, Floats
from peaksun.engine.schema import InputError
from peaksun.engine.sizing import Sizing
from peaksun.engine.working import CalculationSheet, Figure

from .balance.dispatch import Flows, Hours, Plant, dispatch
from .balance.outage import backup_hours
from .balance.schedule import scheduled
from .plant.system import SystemModel, model_of, with_pv_inverter
from .results.figures import record_figures
from .results.sentences import sentences_of
from .scenario import Scenario
from .solar.output import Solar, solar_of
from .use.site_use import SiteUse, by_month, listed_hours, site_use

# A generator at half load: 0.08415 ÷ 0.5 + 0.246 (Skarstein and Uhlen, 1989).
GENERATOR_LITRES_PER_KWH = 0.41


@dataclass(frozen=True)
class Simulation:
    """Nothing is run until it is asked for."""

    sizing: Sizing
    solar: Solar
    use: SiteUse
    model: SystemModel
    scenario: Scenario

    @property
    def design(self) -> Design:
        return self.sizing.design

    @cached_property
    def flows(self) -> Flows:
        """Each by year and hour."""
        return self.scenario.hour_by_hour(self.model)

    @cached_property
    def array_flows(self) -> Flows:
        """For the modelled array alone, even where a meter stands in for it."""
        if self.use.replaces_array or np.any(self.use.hours.other_solar_w):
            return _unloaded(self.solar).hour_by_hour(self.model)
        return self.flows

    @cached_property
    def solar_ac_w(self) -> Floats:
        """By year and hour: the array's output as a.c. power, before any is turned away."""
        has_inverter = self.design.needs_battery_inverter
        flows, efficiency = (
            self.array_flows,
            self.model.plant.inverter_efficiency if has_inverter else 1,
        )
        return flows.solar_ac_wh + flows.solar_dc_wh * efficiency

    @property
    def monthly_solar_kwh(self) -> tuple[float, ...]:
        return tuple(map(float, by_month(self.solar_ac_w.mean(axis=0)) / 1000))

    @property
    def monthly_use_kwh(self) -> tuple[float, ...]:
        return tuple(map(float, by_month(self.use.hours.load_w) / 1000))

    @cached_property
    def charge_pct(self) -> Floats:
        """The state of charge as each hour ends."""
        return self.model.floor_pct + 100 * self.flows.stored_wh / (self.model.rated_wh or 1)

    @cached_property
    def backup_h(self) -> Floats | None:
        """How long the battery lasts, for power cuts that begin at all times of the day and the
        year.
        """
        if self.design.system != "grid-battery":
            return None
        listed = listed_hours(self.design)
        hours = listed if listed.load_w.any() else self.use.hours
        return backup_hours(self.model.plant, hours, self.array_flows, self.flows.stored_wh)

    @cached_property
    def sheet(self) -> CalculationSheet:
        record_figures(sheet := CalculationSheet(), self)
        return sheet

    @cached_property
    def figures(self) -> dict[str, float]:
        """The sheet's single values, by their names."""
        named = (
            (key.removeprefix("simulation."), figure.value)
            for key, figure in self.sheet.figures.items()
        )
        return {name: value for name, value in named if isinstance(value, int | float)}

    @property
    def telling_figures(self) -> list[Figure]:
        """For people. On the grid nothing is ever short."""
        idle = ("unmet_kwh", "unmet_pct", "days_short") * self.scenario.on_grid
        return [
            figure
            for key, figure in self.sheet.figures.items()
            if key.removeprefix("simulation.") not in idle
        ]

    @property
    def sentences(self) -> tuple[str, ...]:
        """For the customer. The first says most."""
        return tuple(sentences_of(self.design, self.figures, self.use.is_known))

    @property
    def sources(self) -> tuple[str, str]:
        return self.solar.source, self.use.source

    @cached_property
    def operation(self) -> Operation:
        return self.aged(1)

    def aged(self, output: float) -> Operation:
        """With the modules at this share of their first year's output."""
        return self.scenario.outcome([self.model], output).operation

    @cached_property
    def baseline(self) -> Operation:
        return self.aged_baseline(1)

    def aged_baseline(self, output: float) -> Operation:
        """The same use without the system: from the grid and any existing array, or else from a
        generator.
        """
        design, scenario, before = (
            self.design,
            self.scenario,
            SystemModel(Plant(), self.model.modules),
        )
        if design.system != "off-grid":
            if design.retrofit and not self.use.replaces_array:
                scenario, before = (
                    replace(scenario, module_w=_tracked(self.sizing).module_w),
                    _existing(self.sizing),
                )
            return scenario.outcome([before], output).operation
        load_w, no_bands = self.use.hours.load_w, np.zeros((1, 12, BANDS))
        load_kwh = np.array([load_w.sum() / 1000])
        fuel_l = load_kwh * (design.savings.generator_litres_per_kwh or GENERATOR_LITRES_PER_KWH)
        running_h = np.array([float(np.count_nonzero(load_w))])
        return Operation(
            no_bands, no_bands, np.zeros((1, 12)), load_kwh, running_h, fuel_l, np.array([np.inf])
        )


def simulate(sizing: Sizing, tariff: Tariff | None = None) -> Simulation:
    """Raises InputError when the design says too little.

    The tariff sets the hours in which a battery works.
    """
    design = sizing.design
    solar = solar_of(design, sizing.basis, sizing.generation.system_v)
    if sizing.generation.arrangement is None:
        raise InputError.at(
            "module",
            _("needs cells, isc_a and imp_a to size a PWM array; or give arrays[].modules"),
        )
    use = site_use(
        sizing, lambda: _unloaded(_tracked(sizing)).hour_by_hour(_existing(sizing)).solar_ac_wh
    )
    module_w = np.zeros_like(solar.module_w) if use.replaces_array else solar.module_w
    hours, refills = scheduled(use.hours, design, tariff), design.control.grid_charging is not False
    scenario = Scenario(module_w, hours, tariff, design.system != "off-grid", refills)
    return Simulation(sizing, solar, use, model_of(sizing), scenario)


def _unloaded(solar: Solar) -> Scenario:
    return Scenario(solar.module_w, Hours(np.zeros(HOURS_IN_YEAR)), None, on_grid=True)


def _tracked(sizing: Sizing) -> Solar:
    """An array that feeds the grid today has a tracker, whatever is to replace it."""
    return solar_of(sizing.design.but(coupling="ac"), sizing.basis, sizing.generation.system_v)


def _existing(sizing: Sizing) -> SystemModel:
    """A retrofit's array, as it feeds the grid today.

    Where its inverter is to go, a usual one stands in.
    """
    design, arrangement = sizing.design, sizing.generation.arrangement
    if "pv_inverter" not in design.existing_slots:
        sizing = replace(sizing, design=design.but(coupling="ac", pv_inverter=None))
    limit_kw = design.supply.export_limit_kw
    plant = Plant() if limit_kw is None else Plant(export_limit_w=limit_kw * 1000)
    return SystemModel(with_pv_inverter(plant, sizing), arrangement.counts if arrangement else ())


def warm_up() -> None:
    """Import pvlib, and load or compile the kernel, so that no request waits for either."""
    import pvlib  # noqa: F401

    day = np.zeros(24)
    flows = dispatch([Plant()], [1], day[None], Hours(day), np.arange(24), on_grid=False)
    backup_hours(Plant(), Hours(day), Flows(*(flow.T for flow in flows)), day[None])
