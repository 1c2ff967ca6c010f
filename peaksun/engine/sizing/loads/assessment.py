"""The load assessment: daily energy by month, maximum demand and surge."""

from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass

from peaksun.engine.design import Design, Load
from peaksun.engine.guidelines.sources import PAHO, STORAGE
from peaksun.engine.language import gettext as _
from peaksun.engine.quantities.months import Months, month_name
from peaksun.engine.sizing.rules import Rules
from peaksun.engine.working import CalculationSheet, fill, show

_TERMS_SHOWN = 12


@dataclass(frozen=True)
class Loads:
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
        return tuple(ac + dc for ac, dc in zip(self.ac_wh, self.dc_wh, strict=True))

    @property
    def uses_energy(self) -> bool:
        return max(self.total_wh) > 0

    def battery_demand_w(self, inverter: float) -> float:
        return self.max_demand_va / inverter + self.dc_demand_w

    def battery_surge_w(self, inverter: float) -> float:
        return self.surge_va / inverter + self.dc_surge_w

    def battery_peaks_w(self, inverter: float) -> tuple[float, float]:
        """The highest running and starting power from the battery, counting the loads that run
        alone.
        """
        alone = [
            (running_va(load) / (inverter if load.supply == "ac" else 1), load.surge_factor)
            for load in self.alone
        ]
        return (
            max([self.battery_demand_w(inverter), *(watts for watts, _factor in alone)]),
            max([self.battery_surge_w(inverter), *(watts * factor for watts, factor in alone)]),
        )


def daily_wh(loads: Iterable[Load]) -> Months:
    """Σ count × watts × hours, for each month."""
    rows = [(load.total_w, load.hours) for load in loads]
    return tuple(float(sum(watts * hours[month] for watts, hours in rows)) for month in range(12))


def running_va(load: Load) -> float:
    return load.total_w / load.power_factor if load.supply == "ac" else load.total_w


def demand_va(load: Load) -> float:
    """The appliance's share of the maximum demand."""
    return running_va(load) if load.coincident else 0.0


def design_surge_va(load: Load) -> float:
    return demand_va(load) * (load.surge_factor if load.starts_together else 1)


def peak_va(loads: list[Load]) -> float:
    return max([sum(map(demand_va, loads)), *map(running_va, loads)], default=0.0)


def assess_loads(sheet: CalculationSheet, design: Design, rules: Rules) -> Loads:
    ac = [load for load in design.loads if load.supply == "ac" and load.count]
    dc = [load for load in design.loads if load.supply == "dc" and load.count]
    ac_wh, dc_wh = daily_wh(ac), daily_wh(dc)
    # PAHO takes the appliances' own energy, and allows for every loss further on.
    inverter = 1.0 if design.method == "paho" else rules.inverter
    max_demand_va, surge_va = sum(map(demand_va, ac)), sum(map(design_surge_va, ac))
    loads = Loads(
        ac_wh=ac_wh,
        dc_wh=dc_wh,
        battery_wh=tuple(a / inverter + d for a, d in zip(ac_wh, dc_wh, strict=True)),
        max_demand_va=max_demand_va,
        surge_va=surge_va,
        dc_demand_w=sum(map(demand_va, dc)),
        dc_surge_w=sum(map(design_surge_va, dc)),
        max_demand_w=sum(load.total_w for load in ac if load.coincident),
        alone=tuple(load for load in (*ac, *dc) if not load.coincident),
    )
    if design.loads:
        _record_energy(sheet, design, loads, ac, dc, inverter)
        _record_demand(sheet, loads, ac, dc)
    return loads


def _record_energy(
    sheet: CalculationSheet,
    design: Design,
    loads: Loads,
    ac: Sequence[Load],
    dc: Sequence[Load],
    inverter: float,
) -> None:
    source = f"{PAHO}, §1" if design.method == "paho" else f"{STORAGE}, §7"
    for key, label, rows, monthly_wh in (
        ("ac_wh", _("Daily energy of the a.c. loads"), ac, loads.ac_wh),
        ("dc_wh", _("Daily energy of the d.c. loads"), dc, loads.dc_wh),
    ):
        month = monthly_wh.index(max(monthly_wh))
        if rows or key == "ac_wh":
            terms = [
                fill("{} × {} × {}", load.count, load.watts, load.hours[month]) for load in rows
            ]
            sheet.record(
                f"loads.{key}",
                label,
                monthly_wh[month],
                "Wh",
                formula=_in_month(_("Σ count × watts × hours"), monthly_wh, month),
                values=_sum_of(terms),
                source=source,
            )
    if design.has_battery:
        month = loads.battery_wh.index(max(loads.battery_wh))
        is_paho = design.method == "paho"
        formula = (
            _("a.c. energy + d.c. energy")
            if is_paho
            else _("a.c. energy ÷ inverter efficiency + d.c. energy")
        )
        sheet.record(
            "loads.battery_wh",
            _("Daily energy from the battery"),
            loads.battery_wh[month],
            "Wh",
            formula=_in_month(formula, loads.battery_wh, month),
            values=fill(
                "{0} + {2}" if is_paho else "{} ÷ {} + {}",
                loads.ac_wh[month],
                inverter,
                loads.dc_wh[month],
            ),
            source=f"{PAHO}, §3" if is_paho else f"{STORAGE}, §9",
        )


def _record_demand(
    sheet: CalculationSheet, loads: Loads, ac: Sequence[Load], dc: Sequence[Load]
) -> None:
    def terms(rows: Sequence[Load], share: Callable[[Load], float]) -> str:
        return _sum_of([show(share(load)) for load in rows if load.coincident])

    sheet.record(
        "loads.max_demand_va",
        _("Maximum a.c. demand"),
        loads.max_demand_va,
        "VA",
        formula=_("Σ count × watts ÷ power factor, of the loads that run together"),
        values=terms(ac, demand_va),
        source=f"{STORAGE}, §7",
    )
    sheet.record(
        "loads.surge_va",
        _("Design surge"),
        loads.surge_va,
        "VA",
        formula=_(
            "Σ demand × surge factor of the loads that start together, plus the demand of the rest"
        ),
        values=terms(ac, design_surge_va),
        source=f"{STORAGE}, §7",
    )
    if dc:
        sheet.record(
            "loads.dc_demand_w",
            _("Maximum d.c. demand"),
            loads.dc_demand_w,
            "W",
            formula=_("Σ count × watts, of the loads that run together"),
            values=terms(dc, demand_va),
            source=f"{STORAGE}, §7",
        )


def _in_month(formula: str, monthly: Months, month: int) -> str:
    return (
        formula
        if len(set(monthly)) == 1
        else _("{formula}, in the highest month ({month})").format(
            formula=formula, month=month_name(month)
        )
    )


def _sum_of(terms: Sequence[str]) -> str:
    more = (
        [_("{count} more on the load sheet").format(count=len(terms) - _TERMS_SHOWN)]
        if len(terms) > _TERMS_SHOWN
        else []
    )
    return " + ".join([*terms[:_TERMS_SHOWN], *more]) or _("no such loads")
