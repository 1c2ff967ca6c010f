"""The wired strings, held against the ratings of what they plug into."""

from peaksun.catalog.ratings import Module

from ..document import Design
from .strings import StringLimits, code_limit_v
from .wiring import Wiring
from .working import Level, Sheet, count_of


def check_strings(sheet: Sheet, design: Design, limits: StringLimits, wiring: Wiring) -> None:
    module = design.module or Module()
    _check_cold(sheet, design.pv_slot, module, limits, wiring)
    if (code_v := code_limit_v(design)) and (voc_v := limits.module.cautious_voc_v):
        finding = "On the coldest morning a string reaches {} V; NEC 690 allows {} V on a dwelling."
        sheet.limit(
            design.pv_slot, "code-voltage", wiring.longest * voc_v, code_v, finding=finding, mend="Use shorter strings."
        )
    if design.battery_coupling != "dc-pwm":
        _check_hot(sheet, design.pv_slot, module, limits, wiring)
    _check_current(sheet, design, limits, wiring)
    if idle := sum(not unit for unit in wiring.units):
        message = f"{count_of(idle, limits.input.device)} would have no string. Use fewer, or shorter strings."
        # A hybrid without strings still serves the loads.
        level: Level = "note" if design.battery_coupling == "hybrid" else "warning"
        sheet.report(design.pv_slot, "idle-units", level, message)


def _check_cold(sheet: Sheet, slot: str, module: Module, limits: StringLimits, wiring: Wiring) -> None:
    pv_input, extremes, device = limits.input, limits.module, limits.input.device
    shorten = f"Use at most {limits.max_modules} in series, or" if limits.max_modules else "Use"
    mend = f"{shorten} a{'n' * (device == 'inverter')} {device} with a higher voltage."
    string = f"On the coldest morning a string of {wiring.longest}"
    if extremes.cold_voc_v is None:
        rated_v = wiring.longest * (module.voc_v or 0)
        if pv_input.max_v and rated_v > pv_input.max_v:
            finding = f"Even at 25 °C a string of {wiring.longest} reaches {{}} V; the {device} takes {{}} V."
            sheet.limit(slot, "string-max-voltage", rated_v, pv_input.max_v, finding=finding, mend=mend)
        else:
            lacking = "the module's Voc coefficient" if module.voc_v else "the module's Voc"
            sheet.not_checked(slot, "string-max-voltage", "the cold string voltage", lacking)
        return
    voc_v = wiring.longest * extremes.cold_voc_v
    if pv_input.max_v:
        finding = f"{string} reaches {{}} V; the {device} takes {{}} V."
        sheet.limit(slot, "string-max-voltage", voc_v, pv_input.max_v, finding=finding, mend=mend)
    else:
        sheet.not_checked(slot, "string-max-voltage", "the cold string voltage", f"the {device}'s maximum voltage")
    if module.max_system_v:
        finding = f"{string} reaches {{}} V; the module is insulated for {{}} V."
        mend_module = "Use shorter strings."
        sheet.limit(slot, "module-system-voltage", voc_v, module.max_system_v, finding=finding, mend=mend_module)
    if pv_input.max_tracking_v and extremes.cold_vmp_v:
        finding = f"{string} works at {{}} V; the {device} tracks up to {{}} V."
        vmp_v = wiring.longest * extremes.cold_vmp_v
        sheet.limit(slot, "string-mppt-window", vmp_v, pv_input.max_tracking_v, finding=finding, mend=mend)


def _check_hot(sheet: Sheet, slot: str, module: Module, limits: StringLimits, wiring: Wiring) -> None:
    pv_input, hot_vmp_v, device = limits.input, limits.module.hot_vmp_v, limits.input.device
    mend = f"Use at least {limits.min_modules} in series."
    if pv_input.min_v and hot_vmp_v:
        finding = (
            f"When hottest a string of {wiring.shortest} gives {{1}} V; the {device} needs {{0}} V with its margin."
        )
        sheet.limit(slot, "string-min-voltage", pv_input.min_v, wiring.shortest * hot_vmp_v, finding=finding, mend=mend)
    else:
        lacking = "the module's Vmp or its coefficient" if pv_input.min_v else f"the {device}'s lowest MPPT voltage"
        sheet.not_checked(slot, "string-min-voltage", "the hot string voltage", lacking)
    if pv_input.min_cells and module.cells:
        sheet.limit(
            slot,
            "string-min-cells",
            pv_input.min_cells,
            wiring.shortest * module.cells,
            level="warning",
            finding="A string has {1} cells; an MPPT controller needs {0} to charge this battery well.",
            mend=mend,
        )


def _check_current(sheet: Sheet, design: Design, limits: StringLimits, wiring: Wiring) -> None:
    pv_input, isc_a, device = limits.input, limits.module.isc_a, limits.input.device
    if not (pv_input.max_a and isc_a):
        lacking = f"the {device}'s input current" if isc_a else "the module's Isc"
        sheet.not_checked(design.pv_slot, "string-current", "the input current", lacking)
        return
    margin = "" if pv_input.current_margin == 1 else f", with a margin of {pv_input.current_margin:g},"
    strings = count_of(wiring.most_parallel, "string")
    fewer = f"Put at most {count_of(limits.max_parallel, 'string')} on an input: add" if limits.max_parallel else ""
    sheet.limit(
        design.pv_slot,
        "string-current",
        wiring.most_parallel * isc_a * pv_input.current_margin,
        pv_input.max_a,
        finding=f"An input with {strings}{margin} carries {{}} A; the {device} takes {{}} A.",
        mend=f"{fewer} another {device}, or choose a larger one." if fewer else f"Choose a larger {device}.",
    )
