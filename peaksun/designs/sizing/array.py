"""How many modules the loads, or the size wanted, call for."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from peaksun.irradiation.months import DAYS_IN_YEAR, MONTH_NAMES, annual_mean

from ..document import Design
from .basis import Basis
from .harvest import Harvest
from .paths import Paths
from .production import annual_kwh_per_module
from .sources import GRID, PAHO, STORAGE, WORKSHOP
from .working import Sheet, fill, round_up


@dataclass(frozen=True)
class Period:
    """A month, or the mean of the year."""

    name: str
    ac_wh: float
    dc_wh: float
    psh: tuple[float, ...]
    """For each array."""
    air_temp_c: float


@dataclass(frozen=True)
class Demand:
    """Something that the modules must add up to, and what one module of each array gives."""

    amount: float
    per_module: tuple[float, ...]
    formula: str
    values: str
    source: str


@dataclass(frozen=True)
class ArrayNeed:
    min_modules: int | None
    least_counts: tuple[int, ...] | None
    """For each array: its fixed count, or its share of the need. None when the module is not known."""


def size_array(sheet: Sheet, design: Design, basis: Basis, harvest: Harvest, paths: Paths) -> ArrayNeed:
    demands = _goal_demands(design, basis, harvest, paths) if design.has_goal else []
    periods = _periods(design, basis)
    period = periods[0]
    if design.battery_carries_loads or (basis.loads.uses_energy and not design.has_goal):
        period = _record_energy(sheet, design, basis, paths, periods)
        _record_least_rating(sheet, design, basis, harvest, paths, period)
        # Every month is tried: a hotter month can need more modules than the one with the least sun.
        demands += filter(None, (_energy_demand(design, basis, harvest, paths, each) for each in periods))

    if harvest.counts_current:
        harvest.derating.record_current(sheet)
    elif not harvest.is_paho:
        harvest.derating.record_power(sheet, design.arrays[0].mounting, period.air_temp_c)
    return _count_modules(sheet, design, basis, harvest, demands)


def _periods(design: Design, basis: Basis) -> list[Period]:
    loads, sun = basis.loads, basis.sun
    if design.system == "off-grid":
        return [
            Period(name, loads.ac_wh[m], loads.dc_wh[m], tuple(p.psh[m] for p in sun.planes), sun.day_temp_c[m])
            for m, name in enumerate(MONTH_NAMES)
        ]
    mean_psh = tuple(annual_mean(plane.psh) for plane in sun.planes)
    ac_wh, dc_wh, air_temp_c = map(annual_mean, (loads.ac_wh, loads.dc_wh, sun.day_temp_c))
    return [Period("the annual mean", ac_wh, dc_wh, mean_psh, air_temp_c)]


def _across_arrays(design: Design, values: Sequence[float]) -> float:
    """A mean weighted by the arrays' module counts, where all are fixed."""
    counts = [array.modules or 0 for array in design.arrays]
    weights = counts if all(counts) else [1] * len(counts)
    return sum(value * weight for value, weight in zip(values, weights, strict=True)) / sum(weights)


def _record_energy(sheet: Sheet, design: Design, basis: Basis, paths: Paths, periods: list[Period]) -> Period:
    period = max(periods, key=lambda p: paths.required_wh(p.ac_wh, p.dc_wh) / _across_arrays(design, p.psh))
    psh = _across_arrays(design, period.psh)
    if design.system == "off-grid":
        sheet.record(
            "array.design_month",
            "Design month",
            periods.index(period) + 1,
            "",
            formula="the month with the least sun for its load",
            values=fill("{}: {} kWh/m²/day for {} Wh", period.name, psh, period.ac_wh + period.dc_wh),
            source=f"{WORKSHOP}, Introduction",
        )
    formula, values = paths.working(period.ac_wh, period.dc_wh)
    sheet.record(
        "array.required_wh",
        "Daily energy from the array",
        paths.required_wh(period.ac_wh, period.dc_wh),
        "Wh",
        formula=formula,
        values=values,
        source=paths.source,
    )
    return period


def _record_least_rating(
    sheet: Sheet, design: Design, basis: Basis, harvest: Harvest, paths: Paths, period: Period
) -> None:
    """The array's size before any module is chosen."""
    required_wh, oversize = paths.required_wh(period.ac_wh, period.dc_wh), basis.rules.oversize
    psh = _across_arrays(design, period.psh)
    if harvest.counts_current:
        sheet.record(
            "array.min_a",
            "Array current needed",
            required_wh / harvest.system_v * oversize / psh,
            "A",
            formula="daily energy ÷ system voltage × oversizing ÷ peak sun hours",
            values=fill("{} ÷ {} × {} ÷ {}", required_wh, harvest.system_v, oversize, psh),
            source=f"{WORKSHOP}, Oversize factor",
        )
        return
    factor = _across_arrays(design, [harvest.power_factor(a.mounting, period.air_temp_c) for a in design.arrays])
    sheet.record(
        "array.min_wp",
        "Array rating needed",
        required_wh * oversize / psh / factor,
        "Wp",
        formula="daily energy × oversizing ÷ peak sun hours" + ("" if harvest.is_paho else " ÷ derating"),
        values=fill("{} × {} ÷ {}" + ("" if harvest.is_paho else " ÷ {}"), required_wh, oversize, psh, factor),
        source=f"{PAHO}, §4.2" if harvest.is_paho else paths.source,
    )


def _energy_demand(design: Design, basis: Basis, harvest: Harvest, paths: Paths, period: Period) -> Demand | None:
    module_w = [harvest.module_w(array.mounting, period.air_temp_c) or 0.0 for array in design.arrays]
    if not all(module_w):
        return None
    required_wh, oversize = paths.required_wh(period.ac_wh, period.dc_wh), basis.rules.oversize
    output = "derated current × system voltage ÷ modules in series" if harvest.counts_current else "module power"
    means = _across_arrays(design, module_w), _across_arrays(design, period.psh)
    return Demand(
        amount=required_wh * oversize,
        per_module=tuple(watts * psh for watts, psh in zip(module_w, period.psh, strict=True)),
        formula=f"daily energy × oversizing ÷ ({output} × peak sun hours), for {period.name}",
        values=fill("{} × {} ÷ ({} × {})", required_wh, oversize, *means),
        source=f"{PAHO}, §4.3" if harvest.is_paho else paths.source,
    )


def _goal_demands(design: Design, basis: Basis, harvest: Harvest, paths: Paths) -> list[Demand]:
    demands = []
    source = f"{STORAGE}, §14" if design.has_battery else f"{GRID}, Introduction"
    if design.goal.array_kwp and (pmax_w := harvest.derating.module.pmax_w):
        wanted_w = design.goal.array_kwp * 1000
        values = fill("{} ÷ {}", wanted_w, pmax_w)
        demands.append(Demand(wanted_w, (pmax_w,) * len(design.arrays), "Wp wanted ÷ module power", values, source))
    if design.goal.annual_kwh and (per_module := annual_kwh_per_module(basis, harvest, paths)):
        wanted_kwh = design.goal.annual_kwh
        if design.has_battery:  # What the battery loses has to be generated too.
            load_wh = annual_mean(basis.loads.total_wh)
            required_wh = annual_mean(paths.monthly_required_wh(basis.loads))
            wanted_kwh += (required_wh * paths.direct_efficiency - load_wh) * DAYS_IN_YEAR / 1000
        values = fill("{} ÷ {}", wanted_kwh, _across_arrays(design, per_module))
        demands.append(Demand(wanted_kwh, per_module, "kWh a year wanted ÷ one module's yield", values, source))
    return demands


def _modules_for(design: Design, demand: Demand) -> float:
    """Unrounded: the modules in each open array, or in all when every count is fixed."""
    pairs = list(zip(design.arrays, demand.per_module, strict=True))
    if all(array.modules for array in design.arrays):
        return demand.amount / _across_arrays(design, demand.per_module)
    from_fixed = sum(array.modules * each for array, each in pairs if array.modules)
    return (demand.amount - from_fixed) / sum(each for array, each in pairs if not array.modules)


def _count_modules(sheet: Sheet, design: Design, basis: Basis, harvest: Harvest, demands: list[Demand]) -> ArrayNeed:
    fixed = tuple(array.modules or 0 for array in design.arrays)
    if not demands:
        return ArrayNeed(None, fixed if all(fixed) else None)
    demand = max(demands, key=lambda each: _modules_for(design, each))
    exact = _modules_for(design, demand)

    step = harvest.pwm_series if harvest.counts_current and harvest.pwm_series else 1
    to_nearest = harvest.counts_current and basis.rules.round_strings == "nearest"
    count = step * max(1, math.floor(exact / step + 0.5) if to_nearest else round_up(exact / step))
    counts = tuple(modules or count for modules in fixed)
    rounding = "to the nearest string" if to_nearest else "up to whole strings" if step > 1 else "up"
    rounding += ", and never to none" if exact <= 0 else ""
    shared = " in each open array" if len(fixed) > 1 and not all(fixed) else ""
    min_modules = sheet.record(
        "array.min_modules",
        "Modules needed",
        count if all(fixed) else sum(counts),
        "",
        formula=demand.formula + (", less what the fixed arrays give" if any(fixed) and shared else ""),
        values=fill("{} gives {}{}, rounded {}", demand.values, max(exact, 0), shared, rounding),
        source=demand.source,
    )
    return ArrayNeed(min_modules, counts)
