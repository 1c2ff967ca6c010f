"""The daily surplus that a zero-export battery stores."""

from collections.abc import Sequence

from peaksun.engine.derivation import Derivation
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
    """The surplus on a day of the best month, in Wh. None when the module's power is not known.

    An existing array's is what its meter exported. A new array's is array rating × peak sun hours
    × PV system efficiency − daytime load (SEIAPI 2020, §13), on top of any metered export.
    """
    export = metered_export(design.usage.export_wh) if design.usage.export_wh else None
    if export:
        _record_metered(sheet, design, export)

    if export and design.retrofit:
        formula = _("the metered export, in place of an estimate")
        surplus = Derivation(export.daily_wh, formula, show(export.daily_wh), _SOURCE)
    elif design.module and design.module.pmax_w:
        surplus = _estimate(basis, counts, design.module.pmax_w)
        if export:
            surplus = _on_top_of(export, surplus)
    else:
        return None
    return surplus.record(sheet, "battery.excess_pv_wh", _("Daily surplus in the best month"), "Wh")


def _estimate(basis: DesignBasis, counts: Sequence[int], pmax_w: float) -> Derivation:
    efficiency = basis.rules.pv_system
    daytime_wh = basis.rules.daytime_load_wh
    daily_wh = rated_daily_wh(basis, counts, pmax_w)
    best_wh = max(daily_wh)
    array_wp = sum(counts) * pmax_w
    formula = _("array rating × peak sun hours × PV system efficiency − daytime load")
    if len(set(daily_wh)) > 1:
        month = month_name(daily_wh.index(best_wh))
        formula = _("{formula}, in {month}").format(formula=formula, month=month)
    values = fill("{} × {} × {} − {}", array_wp, best_wh / array_wp, efficiency, daytime_wh)
    return Derivation(max(0.0, best_wh * efficiency - daytime_wh), formula, values, _SOURCE)


def _on_top_of(export: Export, estimate: Derivation) -> Derivation:
    return Derivation(
        export.daily_wh + estimate.value,
        _("metered export + ({estimate})").format(estimate=estimate.formula),
        f"{show(export.daily_wh)} + ({estimate.values})",
        _SOURCE,
    )


def _record_metered(sheet: CalculationSheet, design: Design, export: Export) -> None:
    if design.retrofit:
        words = _(
            "The meter exported {mean} Wh on an average day and {peak} Wh on its highest. The "
            "battery is sized for {sized} Wh, so the array is curtailed on the days above that. "
            "Agree this with the customer."
        )
        message = fill(
            words, mean=export.mean_day_wh, peak=export.peak_day_wh, sized=export.daily_wh
        )
    else:
        message = _(
            "The meter shows export, so the site has solar already, and this design's array is "
            "counted on top of it. If they are one array, choose to add the battery to an "
            "existing array, in the Customer step."
        )
    sheet.report("loads", "metered-export", "note", message)

    if export.is_of_weekends:
        formula = _(
            "export at weekends in {month} ÷ their days, since weekends export more than weekdays"
        )
    else:
        formula = _("export in {month} ÷ its days")
    sheet.record(
        "battery.metered_export_wh",
        _("Metered daily export in the best month"),
        export.daily_wh,
        "Wh",
        formula=formula.format(month=month_name(export.month)),
        values=fill("{} ÷ {}", export.total_wh, export.days),
        source=_SOURCE,
    )
