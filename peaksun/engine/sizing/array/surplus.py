"""The daily surplus that a zero-export battery stores: as metered where the array is there, and
else estimated.
"""

from collections.abc import Sequence

from peaksun.engine.design import Design
from peaksun.engine.design.metered import Export, metered_export
from peaksun.engine.guidelines.sources import STORAGE
from peaksun.engine.language import gettext as _
from peaksun.engine.quantities.months import month_name
from peaksun.engine.sizing.basis import DesignBasis
from peaksun.engine.working import CalculationSheet, fill, show

from .production import rated_daily_wh

_SOURCE = f"{STORAGE}, §13"


def record_surplus(
    sheet: CalculationSheet, design: Design, basis: DesignBasis, counts: Sequence[int]
) -> float | None:
    export = metered_export(design.usage.export_wh) if design.usage.export_wh else None
    metered_wh = _record_metered(sheet, design, export) if export else 0.0
    if export and design.retrofit:
        return _record(
            sheet, metered_wh, _("the metered export, in place of an estimate"), show(metered_wh)
        )
    if not (pmax_w := design.module and design.module.pmax_w):
        return None
    rules, monthly_wh = basis.rules, rated_daily_wh(basis, counts, pmax_w)
    best_wh, array_wp = max(monthly_wh), sum(counts) * pmax_w
    formula = _("array rating × peak sun hours × PV system efficiency − daytime load")
    if len(set(monthly_wh)) > 1:
        formula = _("{formula}, in {month}").format(
            formula=formula, month=month_name(monthly_wh.index(best_wh))
        )
    values = fill(
        "{} × {} × {} − {}", array_wp, best_wh / array_wp, rules.pv_system, rules.daytime_load_wh
    )
    if export:
        formula = _("metered export + ({estimate})").format(estimate=formula)
        values = f"{show(metered_wh)} + ({values})"
    return _record(
        sheet,
        metered_wh + max(0.0, best_wh * rules.pv_system - rules.daytime_load_wh),
        formula,
        values,
    )


def _record(sheet: CalculationSheet, surplus_wh: float, formula: str, values: str) -> float:
    label = _("Daily surplus in the best month")
    return sheet.record(
        "battery.excess_pv_wh",
        label,
        surplus_wh,
        "Wh",
        formula=formula,
        values=values,
        source=_SOURCE,
    )


def _record_metered(sheet: CalculationSheet, design: Design, export: Export) -> float:
    formula = (
        _("export at weekends in {month} ÷ their days, since weekends export more than weekdays")
        if export.is_of_weekends
        else _("export in {month} ÷ its days")
    )
    message = _(
        "The meter exported {mean} Wh on an average day and {peak} Wh on its highest. The battery "
        "is sized for {sized} Wh, so the array is curtailed on the days above that. Agree this "
        "with the customer."
    )
    figures = {
        "mean": show(export.mean_day_wh),
        "peak": show(export.peak_day_wh),
        "sized": show(export.daily_wh),
    }
    if not design.retrofit:
        message = _(
            "The meter shows export, so the site has solar already, and this design's array is "
            "counted on top of it. If they are one array, choose to add the battery to an existing "
            "array, in the Customer step."
        )
    sheet.report("loads", "metered-export", "note", message.format(**figures))
    return sheet.record(
        "battery.metered_export_wh",
        _("Metered daily export in the best month"),
        export.daily_wh,
        "Wh",
        formula=formula.format(month=month_name(export.month)),
        values=fill("{} ÷ {}", export.total_wh, export.days),
        source=_SOURCE,
    )
