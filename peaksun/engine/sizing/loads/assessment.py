"""The load assessment: daily energy by month, maximum demand and surge."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from peaksun.engine.derivation import Derivation
from peaksun.engine.design import Design, Load
from peaksun.engine.guidelines.rules import Rules
from peaksun.engine.guidelines.sources import STORAGE
from peaksun.engine.language import gettext as _
from peaksun.engine.quantities.months import Months, month_name
from peaksun.engine.working import CalculationSheet, fill, show

_TERMS_SHOWN = 12
_DEMAND_SOURCE = f"{STORAGE}, §7"


class BatteryPeaks(NamedTuple):
    """The highest power that the loads take from the battery."""

    running_w: float
    starting_w: float


@dataclass(frozen=True)
class Loads:
    """The appliances in sum. Energies are for a day of each month."""

    ac_wh: Months
    dc_wh: Months
    battery_wh: Months
    max_demand_va: float
    surge_va: float
    dc_demand_w: float
    dc_surge_w: float
    max_demand_w: float
    alone: tuple[Load, ...]
    """The loads left out of the maximum demand. Each must still be able to run by itself."""

    @property
    def total_wh(self) -> Months:
        """The a.c. and d.c. energy together."""
        return tuple(ac + dc for ac, dc in zip(self.ac_wh, self.dc_wh, strict=True))

    @property
    def uses_energy(self) -> bool:
        """Whether any appliance runs in any month."""
        return max(self.total_wh) > 0

    def battery_demand_w(self, inverter: float) -> float:
        """P = a.c. demand ÷ inverter efficiency + d.c. demand (SEIAPI 2020, §11.2)."""
        return self.max_demand_va / inverter + self.dc_demand_w

    def battery_surge_w(self, inverter: float) -> float:
        """P = a.c. surge ÷ inverter efficiency + d.c. surge (SEIAPI 2020, §11.2)."""
        return self.surge_va / inverter + self.dc_surge_w

    def battery_peaks_w(self, inverter: float) -> BatteryPeaks:
        """The demand and the surge, or more where a load that runs alone draws more."""
        running_w = self.battery_demand_w(inverter)
        starting_w = self.battery_surge_w(inverter)
        for load in self.alone:
            efficiency = inverter if load.supply == "ac" else 1
            load_w = running_va(load) / efficiency
            running_w = max(running_w, load_w)
            starting_w = max(starting_w, load_w * load.surge_factor)
        return BatteryPeaks(running_w, starting_w)


def daily_wh(loads: Iterable[Load]) -> Months:
    """E = Σ count × watts × hours, for a day of each month (SEIAPI 2020, §7)."""
    rows = [(load.total_w, load.hours) for load in loads]
    return tuple(float(sum(watts * hours[month] for watts, hours in rows)) for month in range(12))


def running_va(load: Load) -> float:
    """S = count × watts ÷ power factor. A d.c. load has no power factor (SEIAPI 2020, §7)."""
    return load.total_w / load.power_factor if load.supply == "ac" else load.total_w


def starting_va(load: Load) -> float:
    """S = running power × surge factor."""
    return running_va(load) * load.surge_factor


def demand_va(load: Load) -> float:
    """The appliance's share of the maximum demand: nothing, if it runs alone."""
    return running_va(load) if load.coincident else 0.0


def design_surge_va(load: Load) -> float:
    """Its share of the design surge: its demand, × its surge factor if it starts with others."""
    return demand_va(load) * (load.surge_factor if load.starts_together else 1)


def peak_va(loads: list[Load]) -> float:
    """The maximum demand of these loads, or the largest of them alone if that is more."""
    return max([sum(map(demand_va, loads)), *map(running_va, loads)])


def assess_loads(sheet: CalculationSheet, design: Design, rules: Rules) -> Loads:
    """Sums the appliances, and records the energy, the demand and the surge."""
    ac = [load for load in design.loads if load.supply == "ac" and load.count]
    dc = [load for load in design.loads if load.supply == "dc" and load.count]
    ac_wh = daily_wh(ac)
    dc_wh = daily_wh(dc)
    from_battery = [
        design.guideline.battery_load_wh(month_ac_wh, month_dc_wh, rules)
        for month_ac_wh, month_dc_wh in zip(ac_wh, dc_wh, strict=True)
    ]
    loads = Loads(
        ac_wh=ac_wh,
        dc_wh=dc_wh,
        battery_wh=tuple(month.value for month in from_battery),
        max_demand_va=sum(map(demand_va, ac)),
        surge_va=sum(map(design_surge_va, ac)),
        dc_demand_w=sum(map(demand_va, dc)),
        dc_surge_w=sum(map(design_surge_va, dc)),
        max_demand_w=sum(load.total_w for load in ac if load.coincident),
        alone=tuple(load for load in (*ac, *dc) if not load.coincident),
    )
    if not design.loads:
        return loads

    source = design.guideline.citations.load_energy
    ac_energy = _highest_energy(ac, ac_wh, source)
    ac_energy.record(sheet, "loads.ac_wh", _("Daily energy of the a.c. loads"), "Wh")
    if dc:
        dc_energy = _highest_energy(dc, dc_wh, source)
        dc_energy.record(sheet, "loads.dc_wh", _("Daily energy of the d.c. loads"), "Wh")
    if design.has_battery:
        highest = from_battery[_highest_month(loads.battery_wh)]
        highest = highest._replace(formula=_in_highest_month(highest.formula, loads.battery_wh))
        highest.record(sheet, "loads.battery_wh", _("Daily energy from the battery"), "Wh")
    _record_demand(sheet, loads, ac, dc)
    return loads


def _highest_energy(loads: Sequence[Load], monthly_wh: Months, source: str) -> Derivation:
    month = _highest_month(monthly_wh)
    terms = [fill("{} × {} × {}", load.count, load.watts, load.hours[month]) for load in loads]
    formula = _in_highest_month(_("Σ count × watts × hours"), monthly_wh)
    return Derivation(monthly_wh[month], formula, _sum_of(terms), source)


def _record_demand(
    sheet: CalculationSheet, loads: Loads, ac: Sequence[Load], dc: Sequence[Load]
) -> None:
    sheet.record(
        "loads.max_demand_va",
        _("Maximum a.c. demand"),
        loads.max_demand_va,
        "VA",
        formula=_("Σ count × watts ÷ power factor, of the loads that run together"),
        values=_sum_of_coincident(ac, demand_va),
        source=_DEMAND_SOURCE,
    )
    surge_formula = _(
        "Σ demand × surge factor of the loads that start together, plus the demand of the rest"
    )
    sheet.record(
        "loads.surge_va",
        _("Design surge"),
        loads.surge_va,
        "VA",
        formula=surge_formula,
        values=_sum_of_coincident(ac, design_surge_va),
        source=_DEMAND_SOURCE,
    )
    if dc:
        sheet.record(
            "loads.dc_demand_w",
            _("Maximum d.c. demand"),
            loads.dc_demand_w,
            "W",
            formula=_("Σ count × watts, of the loads that run together"),
            values=_sum_of_coincident(dc, demand_va),
            source=_DEMAND_SOURCE,
        )


def _highest_month(monthly: Months) -> int:
    return monthly.index(max(monthly))


def _in_highest_month(formula: str, monthly: Months) -> str:
    if len(set(monthly)) == 1:
        return formula
    month = month_name(_highest_month(monthly))
    return _("{formula}, in the highest month ({month})").format(formula=formula, month=month)


def _sum_of_coincident(loads: Sequence[Load], share_of: Callable[[Load], float]) -> str:
    return _sum_of([show(share_of(load)) for load in loads if load.coincident])


def _sum_of(terms: Sequence[str]) -> str:
    shown = list(terms[:_TERMS_SHOWN])
    if len(terms) > _TERMS_SHOWN:
        shown.append(_("{count} more on the load sheet").format(count=len(terms) - _TERMS_SHOWN))
    return " + ".join(shown) or _("no such loads")
