"""The load in each hour: from the appliances, the meter or the bills."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from peaksun.engine.design import Design, Load
from peaksun.engine.language import gettext as _
from peaksun.engine.quantities.months import DAYS_IN_MONTH, DAYS_IN_YEAR
from peaksun.engine.quantities.series import HOURS_IN_YEAR, Floats, unpack
from peaksun.engine.quantities.year import FIRST_DAYS, MONTH_OF_HOUR
from peaksun.engine.simulation.balance.dispatch import Hours
from peaksun.engine.sizing import Sizing

from .appliances import cover_of, hourly_w
from .shapes import usual_shape, year_of

_DAYTIME = np.tile(cover_of([(8, 16)]), DAYS_IN_YEAR)


@dataclass(frozen=True)
class SiteUse:
    hours: Hours
    source: str
    """A sentence for the quotation."""
    is_known: bool = True
    replaces_array: bool = False
    """The meter has the existing array in it already, so that array must not be modelled again."""


def by_month(hourly: Floats) -> Floats:
    """The sums of the last axis' twelve months."""
    sums: Floats = np.add.reduceat(hourly, 24 * FIRST_DAYS, axis=-1)
    return sums


def listed_hours(design: Design) -> Hours:
    """The first loads are those that the wiring favours."""

    def is_first(load: Load) -> bool:
        if design.backup == "generator-critical":
            return load.critical or load.supply == "dc"
        return load.critical or design.backup != "load-shedding"

    first, second, shares = [], [], []
    for supply in ("ac", "dc"):
        loads = [load for load in design.loads if load.supply == supply]
        critical_w = hourly_w(load for load in loads if load.critical)
        first.append(
            critical_w + hourly_w(load for load in loads if is_first(load) and not load.critical)
        )
        second.append(hourly_w(load for load in loads if not is_first(load)))
        shares.append(_share(critical_w, first[-1]))
    return Hours(*first, *second, *shares)


def site_use(sizing: Sizing, existing_solar_w: Callable[[], Floats]) -> SiteUse:
    """`existing_solar_w` gives a retrofit's output by year and hour."""
    design, listed = sizing.design, listed_hours(sizing.design)
    usage = design.usage
    if usage.import_wh:
        return _metered(design, listed, existing_solar_w)
    if design.system == "off-grid":
        return SiteUse(
            listed, _("The appliances run for their listed hours, at their usual times of day.")
        )

    annual_kwh = (
        design.goal.annual_kwh
        if design.savings.annual_use_kwh is None
        else design.savings.annual_use_kwh
    )
    if usage.monthly_kwh and design.savings.annual_use_kwh is None:
        month_wh = np.array(usage.monthly_kwh) * 1000
        hours = _filled_to(month_wh, listed, design)
        if design.retrofit:
            hours = _filled_to(
                _use_behind(month_wh, hours.load_w, existing_solar_w()), listed, design
            )
        return SiteUse(
            hours, _("The site's use follows its twelve bills, spread over a typical day.")
        )
    if annual_kwh is not None:
        source = _("The site uses {kwh:,.0f} kWh a year, spread over a typical day.").format(
            kwh=annual_kwh
        )
        return SiteUse(_filled_to(_spread_over_months(annual_kwh), listed, design), source)

    listed_kwh = listed.load_w.sum() / 1000
    array_kwh = sizing.production.annual_kwh if sizing.production else 0
    if listed_kwh and not design.battery_carries_loads and not sizing.basis.rules.daytime_load_wh:
        return SiteUse(
            listed, _("The site uses what the listed appliances do, at their usual times of day.")
        )
    daytime_wh = np.array(DAYS_IN_MONTH) * (design.assumptions.daytime_load_wh or 0)
    least_wh = by_month(listed.load_w * (1 - _DAYTIME)) + np.maximum(
        by_month(listed.load_w * _DAYTIME), daytime_wh
    )
    hours = _filled_to(np.maximum(_spread_over_months(array_kwh), least_wh), listed, design)
    source = _(
        "The site's use is not known. It is taken to be {kwh:,.0f} kWh a year, spread over a "
        "typical day."
    )
    return SiteUse(hours, source.format(kwh=hours.load_w.sum() / 1000), is_known=False)


def _metered(design: Design, listed: Hours, existing_solar_w: Callable[[], Floats]) -> SiteUse:
    usage, source = design.usage, _("The site's use in each hour is as its meter recorded.")
    load_w = unpack(usage.import_wh or "")[-1]
    if design.system == "off-grid":
        critical_w = np.minimum(listed.critical_w, load_w)
        if design.backup in ("generator-critical", "load-shedding"):
            return SiteUse(
                Hours(critical_w, second_ac_w=load_w - critical_w, critical_ac_share=1), source
            )
        return SiteUse(Hours(load_w, critical_ac_share=_share(critical_w, load_w)), source)
    if usage.export_wh:
        if design.retrofit:
            source = _(
                "The pictures show what the meter recorded: use that the array left to buy, and "
                "its surplus."
            )
        return SiteUse(
            Hours(load_w, other_solar_w=unpack(usage.export_wh)[-1]),
            source,
            replaces_array=design.retrofit,
        )
    return (
        SiteUse(Hours(load_w), source)
        if not design.retrofit
        else _behind_meter(load_w, design, existing_solar_w())
    )


def _behind_meter(import_w: Floats, design: Design, solar_w: Floats) -> SiteUse:
    month_wh, nothing = by_month(import_w), Hours(np.zeros(HOURS_IN_YEAR))
    hours = _filled_to(
        _use_behind(month_wh, _filled_to(month_wh, nothing, design).load_w, solar_w),
        nothing,
        design,
    )
    source = _(
        "The meter recorded no export, so the site's use follows its monthly totals, spread over a "
        "typical day."
    )
    return SiteUse(hours, source)


def _share(part: Floats, whole: Floats) -> Floats:
    share: Floats = np.divide(part, whole, out=np.zeros(len(whole)), where=whole > 0)
    return share


def _spread_over_months(annual_kwh: float) -> Floats:
    return np.array(DAYS_IN_MONTH, np.float64) * (annual_kwh * 1000 / DAYS_IN_YEAR)


def _filled_to(month_wh: Floats, listed: Hours, design: Design) -> Hours:
    """The listed appliances, and the rest of each month's use in a typical shape."""
    shape, known_w = (
        year_of(design.usage.shape or usual_shape(month_wh.sum() / 1000)),
        np.zeros(HOURS_IN_YEAR),
    )
    if (daytime_wh := design.assumptions.daytime_load_wh) and not design.usage.shape:
        listed_wh = (listed.load_w * _DAYTIME).sum() / DAYS_IN_YEAR
        shape, known_w = (
            shape * (1 - _DAYTIME),
            _DAYTIME * max(daytime_wh - listed_wh, 0) / _DAYTIME[:24].sum(),
        )
    known_wh = by_month(listed.load_w + known_w)
    kept = np.minimum(_share(month_wh, known_wh), 1)[
        MONTH_OF_HOUR
    ]  # The bills are the better evidence.
    rest_w = shape * (np.maximum(month_wh - known_wh, 0) / by_month(shape))[MONTH_OF_HOUR]
    return Hours((listed.first_ac_w + known_w) * kept + rest_w, listed.first_dc_w * kept)


def _use_behind(billed_wh: Floats, shape: Floats, solar_w: Floats) -> Floats:
    """Each month's whole use, given what was bought after an existing array had served its part.

    By bisection.
    """
    unit, solar_w = _share(shape, by_month(shape)[MONTH_OF_HOUR]), solar_w[:3]
    low, high = billed_wh, billed_wh + by_month(solar_w).mean(axis=0)
    for _step in range(12):
        middle = (low + high) / 2
        is_over = (
            by_month(np.maximum(unit * middle[MONTH_OF_HOUR] - solar_w, 0)).mean(axis=0) > billed_wh
        )
        low, high = np.where(is_over, low, middle), np.where(is_over, middle, high)
    return low
