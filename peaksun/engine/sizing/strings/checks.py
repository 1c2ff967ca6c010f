"""The wired strings, held against the ratings of what they plug into."""

from functools import partial

from peaksun.engine.design import Design
from peaksun.engine.equipment.ratings import Module
from peaksun.engine.language import gettext as _
from peaksun.engine.sizing.array.stringing import StringLayout
from peaksun.engine.working import CalculationSheet, Level, count_of

from .limits import StringLimits, code_limit_v


def check_strings(
    sheet: CalculationSheet, design: Design, limits: StringLimits, wiring: StringLayout
) -> None:
    module = design.module or Module()
    _check_cold(sheet, design.pv_slot, module, limits, wiring)
    if (code_v := code_limit_v(design)) and (voc_v := limits.module.cautious_voc_v):
        finding = _(
            "On the coldest morning a string reaches {value} V; NEC 690 allows {limit} V on a "
            "dwelling."
        )
        sheet.limit(
            design.pv_slot,
            "code-voltage",
            wiring.longest * voc_v,
            code_v,
            finding=finding,
            mend=_("Use shorter strings."),
        )
    if design.battery_coupling != "dc-pwm":
        _check_hot(sheet, design.pv_slot, module, limits, wiring)
    _check_current(sheet, design, limits, wiring)
    if idle := sum(not unit for unit in wiring.units):
        message = _("{devices} would have no string. Use fewer, or shorter strings.").format(
            devices=count_of(idle, limits.input.device)
        )
        # A hybrid without strings still serves the loads.
        level: Level = "note" if design.battery_coupling == "hybrid" else "warning"
        sheet.report(design.pv_slot, "idle-units", level, message)


def _check_cold(
    sheet: CalculationSheet, slot: str, module: Module, limits: StringLimits, wiring: StringLayout
) -> None:
    pv_input, extremes, device = limits.input, limits.module, limits.input.device_name
    other = (
        _("an inverter with a higher voltage")
        if pv_input.device == "inverter"
        else _("a controller with a higher voltage")
    )
    mend = (
        _("Use at most {max_modules} in series, or {other_device}.").format(
            max_modules=limits.max_modules, other_device=other
        )
        if limits.max_modules
        else _("Use {other_device}.").format(other_device=other)
    )
    limit = partial(sheet.limit, slot, series=wiring.longest, device=device)
    if extremes.cold_voc_v is None:
        rated_v = wiring.longest * (module.voc_v or 0)
        if pv_input.max_v and rated_v > pv_input.max_v:
            finding = _(
                "Even at 25 °C a string of {series} reaches {value} V; the {device} takes "
                "{limit} V."
            )
            limit("string-max-voltage", rated_v, pv_input.max_v, finding=finding, mend=mend)
        else:
            lacking = _("the module's Voc coefficient") if module.voc_v else _("the module's Voc")
            sheet.not_checked(slot, "string-max-voltage", _("the cold string voltage"), lacking)
        return
    voc_v = wiring.longest * extremes.cold_voc_v
    if pv_input.max_v:
        finding = _(
            "On the coldest morning a string of {series} reaches {value} V; the {device} takes "
            "{limit} V."
        )
        limit("string-max-voltage", voc_v, pv_input.max_v, finding=finding, mend=mend)
    else:
        sheet.not_checked(
            slot,
            "string-max-voltage",
            _("the cold string voltage"),
            _("the {device}'s maximum voltage").format(device=device),
        )
    if module.max_system_v:
        finding = _(
            "On the coldest morning a string of {series} reaches {value} V; the module is "
            "insulated for {limit} V."
        )
        mend_module = _("Use shorter strings.")
        limit(
            "module-system-voltage", voc_v, module.max_system_v, finding=finding, mend=mend_module
        )
    if pv_input.max_tracking_v and extremes.cold_vmp_v:
        finding = _(
            "On the coldest morning a string of {series} works at {value} V; the {device} tracks "
            "up to {limit} V."
        )
        vmp_v = wiring.longest * extremes.cold_vmp_v
        limit("string-mppt-window", vmp_v, pv_input.max_tracking_v, finding=finding, mend=mend)


def _check_hot(
    sheet: CalculationSheet, slot: str, module: Module, limits: StringLimits, wiring: StringLayout
) -> None:
    pv_input, hot_vmp_v, device = limits.input, limits.module.hot_vmp_v, limits.input.device_name
    mend = _("Use at least {min_modules} in series.").format(min_modules=limits.min_modules)
    if pv_input.min_v and hot_vmp_v:
        finding = _(
            "When hottest a string of {series} gives {limit} V; the {device} needs {value} V with "
            "its margin."
        )
        sheet.limit(
            slot,
            "string-min-voltage",
            pv_input.min_v,
            wiring.shortest * hot_vmp_v,
            finding=finding,
            mend=mend,
            series=wiring.shortest,
            device=device,
        )
    else:
        lacking = (
            _("the module's Vmp or its coefficient")
            if pv_input.min_v
            else _("the {device}'s lowest MPPT voltage").format(device=device)
        )
        sheet.not_checked(slot, "string-min-voltage", _("the hot string voltage"), lacking)
    if pv_input.min_cells and module.cells:
        sheet.limit(
            slot,
            "string-min-cells",
            pv_input.min_cells,
            wiring.shortest * module.cells,
            level="warning",
            finding=_(
                "A string has {limit} cells; an MPPT controller needs {value} to charge this "
                "battery well."
            ),
            mend=mend,
        )


def _check_current(
    sheet: CalculationSheet, design: Design, limits: StringLimits, wiring: StringLayout
) -> None:
    pv_input, isc_a, device = limits.input, limits.module.isc_a, limits.input.device_name
    if not (pv_input.max_a and isc_a):
        lacking = (
            _("the {device}'s input current").format(device=device)
            if isc_a
            else _("the module's Isc")
        )
        sheet.not_checked(design.pv_slot, "string-current", _("the input current"), lacking)
        return
    finding = (
        _("An input with {strings} carries {value} A; the {device} takes {limit} A.")
        if pv_input.current_margin == 1
        else _(
            "An input with {strings}, with a margin of {margin}, carries {value} A; the {device} "
            "takes {limit} A."
        )
    )
    if limits.max_parallel:
        mend = _(
            "Put at most {strings} on an input: add another {device}, or choose a larger one."
        ).format(strings=count_of(limits.max_parallel, "string"), device=device)
    else:
        mend = _("Choose a larger {device}.").format(device=device)
    sheet.limit(
        design.pv_slot,
        "string-current",
        wiring.most_parallel * isc_a * pv_input.current_margin,
        pv_input.max_a,
        finding=finding,
        mend=mend,
        strings=count_of(wiring.most_parallel, "string"),
        margin=pv_input.current_margin,
        device=device,
    )
