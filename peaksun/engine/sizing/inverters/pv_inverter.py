"""The PV inverter's power, or that of a hybrid's PV side."""

from peaksun.engine.design import Design
from peaksun.engine.equipment.ratings import Inverter
from peaksun.engine.guidelines.sources import GRID, JICA
from peaksun.engine.language import gettext as _
from peaksun.engine.quantities.months import annual_mean
from peaksun.engine.sizing.array.derating import Derating
from peaksun.engine.sizing.basis import DesignBasis
from peaksun.engine.sizing.strings.arrangement import Arrangement
from peaksun.engine.working import CalculationSheet, Level, fill, is_within

from .supply import check_supply, check_utility_limits

FAR_SHORT = 1.25


def size_pv_inverter(
    sheet: CalculationSheet, design: Design, basis: DesignBasis, arrangement: Arrangement
) -> None:
    inverter, pmax_w = design.pv_inverter or Inverter(), design.module and design.module.pmax_w
    wanted_kind = "hybrid" if design.battery_coupling == "hybrid" else "pv"
    if inverter.kind not in (None, wanted_kind, "hybrid"):
        message = (
            _("This system needs a PV inverter. Choose another.")
            if wanted_kind == "pv"
            else _("This system needs a hybrid inverter. Choose another.")
        )
        sheet.report("pv_inverter", "pv-inverter-kind", "error", message)
    check_supply(sheet, design, "pv_inverter", inverter, arrangement.units, inverter.rated_w)
    if inverter.rated_w:
        check_utility_limits(sheet, design, "pv_inverter", inverter.rated_w * arrangement.units)
    if not pmax_w:
        return
    min_w = _record_least_power(sheet, design, basis, arrangement, pmax_w)
    if inverter.is_specified:
        sheet.record(
            "pv_inverter.count",
            _("Inverters"),
            arrangement.units,
            "",
            formula=_("enough for the array's power and strings"),
            values=arrangement.wiring.describe_units("inverter")
            if arrangement.wiring
            else _("as given"),
            source=f"{GRID}, Inverter selection",
        )

    _check_power(sheet, design, inverter, arrangement, pmax_w, min_w)


def _check_power(
    sheet: CalculationSheet,
    design: Design,
    inverter: Inverter,
    arrangement: Arrangement,
    pmax_w: float,
    min_w: float,
) -> None:
    """On the inverter with the most modules: spare capacity in another is no help to it."""
    on_one, mend = (
        arrangement.most_modules_on_a_unit,
        _("Add another inverter, choose a larger one, or use fewer modules."),
    )
    if inverter.max_array_w:
        finding = _("An inverter has {value} Wp of array; its maker allows {limit} Wp.")
        sheet.limit(
            "pv_inverter",
            "pv-inverter-array",
            on_one * pmax_w,
            inverter.max_array_w,
            finding=finding,
            mend=mend,
        )
    if not inverter.rated_w:
        sheet.not_checked(
            "pv_inverter", "pv-inverter-power", _("the inverter's power"), _("its a.c. rating")
        )
        return
    needed_w = min_w * on_one / arrangement.modules
    is_far_short = not is_within(needed_w, FAR_SHORT * inverter.rated_w)
    level: Level = "warning"
    if (
        design.method != "jica" and inverter.max_array_w
    ):  # SEIAPI puts the maker's limit before its own rule.
        level = "warning" if is_far_short else "note"
    elif design.method != "jica" and is_far_short:
        level = "error"
    sheet.limit(
        "pv_inverter",
        "pv-inverter-power",
        needed_w,
        inverter.rated_w,
        level=level,
        finding=_("The modules on an inverter call for {value} W; it is rated {limit} W."),
        mend=_("Midday power will be clipped, which the yield does not allow for.")
        + f" {mend}" * (level != "note"),
    )


def _record_least_power(
    sheet: CalculationSheet,
    design: Design,
    basis: DesignBasis,
    arrangement: Arrangement,
    pmax_w: float,
) -> float:
    """JICA asks for the array's whole rating, SEIAPI for the derated one."""
    derating, air_temp_c = Derating.of(design, basis.rules), annual_mean(basis.sun.day_temp_c)
    is_jica, array_wp = design.method == "jica", arrangement.modules * pmax_w
    factors = [
        1.0 if is_jica else derating.power(array.mounting, air_temp_c) for array in design.arrays
    ]
    min_w = sum(
        count * pmax_w * factor for count, factor in zip(arrangement.counts, factors, strict=True)
    )
    return sheet.record(
        "pv_inverter.min_w",
        _("Inverter power needed"),
        min_w,
        "W",
        formula=_("the array's rating")
        if is_jica
        else _("array rating × temperature × dirt × tolerance"),
        values=fill("{}" if is_jica else "{} × {}", array_wp, min_w / array_wp),
        source=f"{JICA}, §3.3" if is_jica else f"{GRID}, Inverter sizing",
    )
