"""The PV inverter's power, or that of a hybrid's PV side."""

from peaksun.catalog.ratings import Inverter
from peaksun.irradiation.months import annual_mean

from ..document import Design
from .arrangement import Arrangement
from .basis import Basis
from .derating import Derating
from .sources import GRID, JICA
from .working import Sheet, at_most, fill


def size_pv_inverter(sheet: Sheet, design: Design, basis: Basis, arrangement: Arrangement) -> None:
    inverter, pmax_w = design.pv_inverter or Inverter(), design.module and design.module.pmax_w
    wanted_kind = "hybrid" if design.battery_coupling == "hybrid" else "pv"
    if inverter.kind not in (None, wanted_kind, "hybrid"):
        message = f"This system needs a {'PV' if wanted_kind == 'pv' else 'hybrid'} inverter. Choose another."
        sheet.report("pv_inverter", "pv-inverter-kind", "error", message)
    if not pmax_w:
        return
    min_w = _record_least_power(sheet, design, basis, arrangement, pmax_w)
    if inverter.is_specified:
        sheet.record(
            "pv_inverter.count",
            "Inverters",
            arrangement.units,
            "",
            formula="enough for the array's power and strings",
            values=arrangement.wiring.describe_units("inverter") if arrangement.wiring else "as given",
            source=f"{GRID}, Inverter selection",
        )

    mend = "Add another inverter, choose a larger one, or use fewer modules."
    if inverter.max_array_w:
        wiring = arrangement.wiring
        on_one = wiring.most_modules_on_a_unit if wiring else arrangement.modules / arrangement.units
        finding = "An inverter has {} Wp of array; its maker allows {} Wp."
        sheet.limit(
            "pv_inverter",
            "pv-inverter-array",
            on_one * pmax_w,
            inverter.max_array_w,
            finding=finding,
            mend=mend,
        )
    if not inverter.rated_w:
        sheet.not_checked("pv_inverter", "pv-inverter-power", "the inverter's power", "its a.c. rating")
        return
    rated_w = inverter.rated_w * arrangement.units
    # SEIAPI puts the maker's array limit before its own rule. JICA has no such exception.
    follows_maker = inverter.max_array_w and design.method != "jica"
    far_short = not at_most(min_w, 1.25 * rated_w)
    sheet.limit(
        "pv_inverter",
        "pv-inverter-power",
        min_w,
        rated_w,
        level="note" if follows_maker else "error" if far_short and design.method != "jica" else "warning",
        finding="The array calls for {} W of inverter; it has {} W.",
        mend="Some midday power will be clipped." if follows_maker else f"Midday power will be clipped. {mend}",
    )


def _record_least_power(sheet: Sheet, design: Design, basis: Basis, arrangement: Arrangement, pmax_w: float) -> float:
    """JICA asks for the array's whole rating, SEIAPI for the derated one."""
    derating, air_temp_c = Derating.of(design, basis.rules), annual_mean(basis.sun.day_temp_c)
    is_jica, array_wp = design.method == "jica", arrangement.modules * pmax_w
    factors = [1.0 if is_jica else derating.power(array.mounting, air_temp_c) for array in design.arrays]
    min_w = sum(count * pmax_w * factor for count, factor in zip(arrangement.counts, factors, strict=True))
    return sheet.record(
        "pv_inverter.min_w",
        "Inverter power needed",
        min_w,
        "W",
        formula="the array's rating" if is_jica else "array rating × temperature × dirt × tolerance",
        values=fill("{}" if is_jica else "{} × {}", array_wp, min_w / array_wp),
        source=f"{JICA}, §3.3" if is_jica else f"{GRID}, Inverter sizing",
    )
