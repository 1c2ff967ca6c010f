"""The energy that the system delivers in its first year."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from peaksun.engine.design import Design
from peaksun.engine.guidelines.sources import GRID
from peaksun.engine.language import gettext as _
from peaksun.engine.quantities.months import (
    DAYS_IN_MONTH,
    DAYS_IN_YEAR,
    Months,
    annual_mean,
    annual_total,
)
from peaksun.engine.sizing.basis import DesignBasis
from peaksun.engine.working import CalculationSheet, fill, show

from .derating import JICA_LOSS_COEFFICIENT
from .harvest import Harvest
from .paths import EnergyPaths


@dataclass(frozen=True)
class Production:
    monthly_kwh: Months
    """At the loads or the switchboard. Off the grid it is what is available, used or not."""
    losses: tuple[tuple[str, float], ...]
    """Each loss by name, as a fraction of the energy that reaches it."""

    @property
    def annual_kwh(self) -> float:
        return sum(self.monthly_kwh)

    @property
    def mean_daily_wh(self) -> float:
        return self.annual_kwh * 1000 / DAYS_IN_YEAR


def _module_daily_wh(basis: DesignBasis, harvest: Harvest) -> list[Months] | None:
    """One module's daily energy by month, for each array."""
    rows = [
        tuple(
            (harvest.module_w(plane.mounting, air_temp_c) or 0.0) * psh
            for air_temp_c, psh in zip(basis.sun.day_temp_c, plane.psh, strict=True)
        )
        for plane in basis.sun.planes
    ]
    return rows if all(map(all, rows)) else None


def annual_kwh_per_module(
    basis: DesignBasis, harvest: Harvest, paths: EnergyPaths
) -> tuple[float, ...] | None:
    rows = _module_daily_wh(basis, harvest) or ()
    return tuple(annual_total(row) * paths.direct_efficiency / 1000 for row in rows) or None


def _summed(rows: Sequence[Months], counts: Sequence[int]) -> Months:
    return tuple(
        sum(row[month] * count for row, count in zip(rows, counts, strict=True))
        for month in range(12)
    )


def rated_daily_wh(basis: DesignBasis, counts: Sequence[int], pmax_w: float) -> Months:
    """Array rating × peak sun hours: the energy if nothing were lost."""
    return tuple(pmax_w * psh for psh in _summed([plane.psh for plane in basis.sun.planes], counts))


def estimate_production(
    sheet: CalculationSheet,
    design: Design,
    basis: DesignBasis,
    harvest: Harvest,
    paths: EnergyPaths,
    counts: Sequence[int],
) -> Production | None:
    rows, pmax_w = _module_daily_wh(basis, harvest), harvest.derating.module.pmax_w
    if rows is None or pmax_w is None:
        return None
    ideal_wh, array_wh = rated_daily_wh(basis, counts, pmax_w), _summed(rows, counts)
    daily_wh = _delivered_wh(design, basis, paths, array_wh)
    efficiency = annual_total(daily_wh) / annual_total(array_wh)
    chain = (
        _("efficiency from array to loads")
        if design.has_battery
        else " × ".join(map(_, paths.direct_ac))
    )
    factors = [efficiency] if design.has_battery else list(paths.direct_ac.values())
    formula, source = (
        _("modules × module output × peak sun hours × days × {efficiency}").format(
            efficiency=chain
        ),
        paths.source,
    )
    values = fill(
        _("{array_kwh} kWh from the array × {factors}"),
        array_kwh=annual_total(array_wh) / 1000,
        factors=" × ".join(map(show, factors)),
    )
    losses = _shade_losses(basis, counts, ideal_wh, pmax_w) + _module_losses(
        harvest, annual_total(array_wh) / annual_total(ideal_wh)
    )
    losses += _path_losses(design, paths, efficiency)

    monthly_kwh = tuple(wh * days / 1000 for wh, days in zip(daily_wh, DAYS_IN_MONTH, strict=True))
    sheet.record(
        "yield.annual_kwh",
        _("Energy in the first year"),
        sum(monthly_kwh),
        "kWh",
        formula=_("Σ over the months of {formula}").format(formula=formula),
        values=values,
        source=source,
    )
    sheet.record(
        "yield.monthly_kwh",
        _("Energy by month"),
        monthly_kwh,
        "kWh",
        formula=formula,
        values=_("with each month's sun and temperature, January first"),
        source=source,
    )
    _record_ratios(
        sheet, sum(monthly_kwh), sum(counts) * pmax_w / 1000, annual_total(ideal_wh) / 1000
    )
    return Production(monthly_kwh, tuple(losses))


def _delivered_wh(
    design: Design, basis: DesignBasis, paths: EnergyPaths, array_wh: Months
) -> Months:
    """The listed loads take their own paths. Off the grid, so does the rest of the energy.

    On the grid the rest is used directly; under zero export, only up to the daytime load, and then
    stored.
    """
    load_wh, required_wh = basis.loads.total_wh, paths.monthly_required_wh(basis.loads)
    mean_efficiency = (
        annual_mean(load_wh) / annual_mean(required_wh) if annual_mean(required_wh) else 0.0
    )
    most_direct_wh = (
        basis.rules.daytime_load_wh / paths.direct_efficiency if design.stores_surplus else math.inf
    )
    delivered = []
    for generated, load, required in zip(array_wh, load_wh, required_wh, strict=True):
        efficiency = load / required if required else mean_efficiency
        for_loads = generated if design.system == "off-grid" else min(generated, required)
        direct = min(generated - for_loads, most_direct_wh)
        stored = generated - for_loads - direct
        delivered.append(
            for_loads * efficiency
            + direct * paths.direct_efficiency
            + stored * paths.stored_efficiency
        )
    return tuple(delivered)


def _shade_losses(
    basis: DesignBasis, counts: Sequence[int], shaded_wh: Months, pmax_w: float
) -> list[tuple[str, float]]:
    if not any(any(plane.shade_loss) for plane in basis.sun.planes):
        return []
    open_psh = [plane.unshaded_psh for plane in basis.sun.planes]
    return [
        (
            _("Shade"),
            1 - annual_total(shaded_wh) / (pmax_w * annual_total(_summed(open_psh, counts))),
        )
    ]


def _module_losses(harvest: Harvest, kept: float) -> list[tuple[str, float]]:
    derating = harvest.derating
    if harvest.is_paho:
        return []
    if derating.is_jica:
        fixed = [(_("Dirt, tolerance and cables"), JICA_LOSS_COEFFICIENT)]
    else:
        fixed = [(_("Dirt"), derating.dirt), (_("Module tolerance"), derating.tolerance)]
    for _name, factor in fixed:
        kept /= factor
    first = _("Running at battery voltage") if harvest.counts_current else _("Heat")
    return [(name, 1 - factor) for name, factor in ((first, kept), *fixed)]


def _path_losses(design: Design, paths: EnergyPaths, efficiency: float) -> list[tuple[str, float]]:
    if design.has_battery:
        name = (
            _("Heat, dirt, battery and conversion")
            if design.method == "paho"
            else _("Battery, conversion and cables")
        )
        return [(name, 1 - efficiency)]
    return [
        (_("Transformer") if name == "transformer" else _(name), 1 - kept)
        for name, kept in paths.direct_ac.items()
    ]


def _record_ratios(
    sheet: CalculationSheet, annual_kwh: float, array_kwp: float, ideal_kwh: float
) -> None:
    sheet.record(
        "yield.kwh_per_kwp",
        _("Specific yield"),
        annual_kwh / array_kwp,
        "kWh/kWp",
        formula=_("annual energy ÷ array rating"),
        values=fill("{} ÷ {}", annual_kwh, array_kwp),
        source=f"{GRID}, Specific energy yield",
    )
    sheet.record(
        "yield.performance_ratio",
        _("Performance ratio"),
        annual_kwh / ideal_kwh,
        "",
        formula=_("annual energy ÷ (array rating × annual irradiation)"),
        values=fill("{} ÷ {}", annual_kwh, ideal_kwh),
        source=f"{GRID}, Performance ratio",
    )
