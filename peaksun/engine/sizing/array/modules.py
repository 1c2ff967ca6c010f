"""How many modules the loads, or the size wanted, call for."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from peaksun.engine.design import Design
from peaksun.engine.guidelines.sources import PAHO, STORAGE, WORKSHOP
from peaksun.engine.language import gettext as _
from peaksun.engine.quantities.months import annual_mean, month_name
from peaksun.engine.sizing.basis import DesignBasis
from peaksun.engine.working import CalculationSheet, fill

from .demands import ArrayNeed, Demand, Sharing, across_arrays
from .goals import goal_ceilings, goal_demands
from .harvest import Harvest
from .layout import Layout
from .paths import EnergyPaths


@dataclass(frozen=True)
class SizingPeriod:
    """A month, or the mean of the year."""

    name: str
    ac_wh: float
    dc_wh: float
    psh: tuple[float, ...]
    """For each array."""
    air_temp_c: float


def size_array(
    sheet: CalculationSheet,
    design: Design,
    basis: DesignBasis,
    harvest: Harvest,
    paths: EnergyPaths,
    layouts: Sequence[Layout | None],
) -> ArrayNeed:
    periods = _periods(design, basis)
    period, demands = periods[0], _demands(design, basis, harvest, paths, periods)
    if _is_sized_for_loads(design, basis):
        period = _record_energy(sheet, design, basis, paths, periods)
        _record_least_rating(sheet, design, basis, harvest, paths, period)

    if harvest.counts_current:
        harvest.derating.record_current(sheet)
    elif not harvest.is_paho:
        harvest.derating.record_power(sheet, design.arrays[0].mounting, period.air_temp_c)
    step = harvest.pwm_series if harvest.counts_current and harvest.pwm_series else 1
    sharing = Sharing(design, layouts)
    need = sharing.at_least(
        sheet, demands, step, harvest.counts_current and basis.rules.round_strings == "nearest"
    )
    if design.system == "off-grid":
        return need
    return sharing.within(sheet, need, goal_ceilings(design, basis))


def array_demands(
    design: Design, basis: DesignBasis, harvest: Harvest, paths: EnergyPaths
) -> list[Demand]:
    """Everything that the modules must add up to."""
    return _demands(design, basis, harvest, paths, _periods(design, basis))


def _is_sized_for_loads(design: Design, basis: DesignBasis) -> bool:
    return design.battery_carries_loads or (basis.loads.uses_energy and not design.has_goal)


def _demands(
    design: Design,
    basis: DesignBasis,
    harvest: Harvest,
    paths: EnergyPaths,
    periods: list[SizingPeriod],
) -> list[Demand]:
    demands = goal_demands(design, basis, harvest, paths) if design.has_goal else []
    if not _is_sized_for_loads(design, basis):
        return demands
    # Every month is tried: a hotter month can need more modules than the one with the least sun.
    energy = [
        demand
        for each in periods
        if (demand := _energy_demand(design, basis, harvest, paths, each))
    ]
    return demands + energy + _recharge_demands(design, basis, paths, energy)


def _recharge_demands(
    design: Design, basis: DesignBasis, paths: EnergyPaths, energy: list[Demand]
) -> list[Demand]:
    """Refilling the autonomy within some days. Off the grid the loads go on meanwhile."""
    if not ((days := design.goal.recharge_days) and design.battery_carries_loads):
        return []
    stored_wh = max(basis.loads.battery_wh) * basis.rules.autonomy_days
    efficiency = math.prod(paths.stored_dc.values())
    demands = []
    for demand in energy:
        meanwhile_wh = demand.amount / basis.rules.oversize if design.system == "off-grid" else 0
        formula = _(
            "(energy for the autonomy ÷ charging efficiency ÷ days + the loads meanwhile) ÷ one "
            "module's daily energy"
        )
        values = fill(
            "({} ÷ {} ÷ {} + {}) ÷ {}",
            stored_wh,
            efficiency,
            days,
            meanwhile_wh,
            across_arrays(design, demand.per_module),
        )
        amount = stored_wh / efficiency / days + meanwhile_wh
        demands.append(Demand(amount, demand.per_module, formula, values, f"{STORAGE}, §14"))
    return demands


def _periods(design: Design, basis: DesignBasis) -> list[SizingPeriod]:
    loads, sun = basis.loads, basis.sun
    if design.system == "off-grid":
        return [
            SizingPeriod(
                month_name(m),
                loads.ac_wh[m],
                loads.dc_wh[m],
                tuple(p.psh[m] for p in sun.planes),
                sun.day_temp_c[m],
            )
            for m in range(12)
        ]
    mean_psh = tuple(annual_mean(plane.psh) for plane in sun.planes)
    ac_wh, dc_wh, air_temp_c = map(annual_mean, (loads.ac_wh, loads.dc_wh, sun.day_temp_c))
    return [SizingPeriod(_("the annual mean"), ac_wh, dc_wh, mean_psh, air_temp_c)]


def _record_energy(
    sheet: CalculationSheet,
    design: Design,
    basis: DesignBasis,
    paths: EnergyPaths,
    periods: list[SizingPeriod],
) -> SizingPeriod:
    period = max(
        periods, key=lambda p: paths.required_wh(p.ac_wh, p.dc_wh) / across_arrays(design, p.psh)
    )
    psh = across_arrays(design, period.psh)
    if design.system == "off-grid":
        sheet.record(
            "array.design_month",
            _("Design month"),
            periods.index(period) + 1,
            "",
            formula=_("the month with the least sun for its load"),
            values=fill(
                _("{period}: {psh} kWh/m²/day for {load_wh} Wh"),
                period=period.name,
                psh=psh,
                load_wh=period.ac_wh + period.dc_wh,
            ),
            source=f"{WORKSHOP}, Introduction",
        )
    formula, values = paths.working(period.ac_wh, period.dc_wh)
    sheet.record(
        "array.required_wh",
        _("Daily energy from the array"),
        paths.required_wh(period.ac_wh, period.dc_wh),
        "Wh",
        formula=formula,
        values=values,
        source=paths.source,
    )
    return period


def _record_least_rating(
    sheet: CalculationSheet,
    design: Design,
    basis: DesignBasis,
    harvest: Harvest,
    paths: EnergyPaths,
    period: SizingPeriod,
) -> None:
    """The array's size before any module is chosen."""
    required_wh, oversize = paths.required_wh(period.ac_wh, period.dc_wh), basis.rules.oversize
    psh = across_arrays(design, period.psh)
    if harvest.counts_current:
        sheet.record(
            "array.min_a",
            _("Array current needed"),
            required_wh / harvest.system_v * oversize / psh,
            "A",
            formula=_("daily energy ÷ system voltage × oversizing ÷ peak sun hours"),
            values=fill("{} ÷ {} × {} ÷ {}", required_wh, harvest.system_v, oversize, psh),
            source=f"{WORKSHOP}, Oversize factor",
        )
        return
    factor = across_arrays(
        design, [harvest.power_factor(a.mounting, period.air_temp_c) for a in design.arrays]
    )
    sheet.record(
        "array.min_wp",
        _("Array rating needed"),
        required_wh * oversize / psh / factor,
        "Wp",
        formula=(
            _("daily energy × oversizing ÷ peak sun hours")
            if harvest.is_paho
            else _("daily energy × oversizing ÷ peak sun hours ÷ derating")
        ),
        values=fill(
            "{} × {} ÷ {}" + ("" if harvest.is_paho else " ÷ {}"),
            required_wh,
            oversize,
            psh,
            factor,
        ),
        source=f"{PAHO}, §4.2" if harvest.is_paho else paths.source,
    )


def _energy_demand(
    design: Design, basis: DesignBasis, harvest: Harvest, paths: EnergyPaths, period: SizingPeriod
) -> Demand | None:
    module_w = [
        harvest.module_w(array.mounting, period.air_temp_c) or 0.0 for array in design.arrays
    ]
    if not all(module_w):
        return None
    required_wh, oversize = paths.required_wh(period.ac_wh, period.dc_wh), basis.rules.oversize
    output = (
        _("derated current × system voltage ÷ modules in series")
        if harvest.counts_current
        else _("module power")
    )

    def values() -> str:
        means = across_arrays(design, module_w), across_arrays(design, period.psh)
        return fill("{} × {} ÷ ({} × {})", required_wh, oversize, *means)

    return Demand(
        amount=required_wh * oversize,
        per_module=tuple(watts * psh for watts, psh in zip(module_w, period.psh, strict=True)),
        formula=fill(
            _("daily energy × oversizing ÷ ({output} × peak sun hours), for {period}"),
            output=output,
            period=period.name,
        ),
        values=values,
        source=f"{PAHO}, §4.3" if harvest.is_paho else paths.source,
    )
