"""The charge controller's ratings."""

from peaksun.engine.design import Design
from peaksun.engine.equipment.ratings import Controller, Module
from peaksun.engine.guidelines.sources import PAHO, STORAGE
from peaksun.engine.language import gettext as _
from peaksun.engine.phrases import one_of
from peaksun.engine.sizing.array.harvest import CELLS_PER_NOMINAL_VOLT, pwm_series
from peaksun.engine.sizing.basis import DesignBasis
from peaksun.engine.sizing.strings.arrangement import Arrangement
from peaksun.engine.sizing.strings.limits import StringLimits
from peaksun.engine.working import CalculationSheet, fill, round_up


def size_controller(
    sheet: CalculationSheet,
    design: Design,
    basis: DesignBasis,
    limits: StringLimits,
    arrangement: Arrangement,
    min_modules: int | None,
    system_v: int,
) -> float | None:
    """Returns the most power that reaches the battery, where the ratings say."""
    controller, module = design.controller or Controller(), design.module or Module()
    # PAHO rates the controller before the array is rounded to strings. A count that the installer
    # sets is real.
    is_unrounded = design.method == "paho" and not any(array.modules for array in design.arrays)
    modules = min_modules if is_unrounded and min_modules else arrangement.modules
    if design.battery_coupling == "dc-pwm":
        output_w = _size_pwm(sheet, design, limits, arrangement, modules, system_v)
    else:
        output_w = _size_mppt(sheet, design, limits, arrangement, modules, system_v)
    if controller.is_specified:
        sheet.record(
            "controller.count",
            _("Controllers"),
            arrangement.units,
            "",
            formula=_("enough for the array's current and power, in whole strings"),
            values=(
                arrangement.wiring.describe_units("controller")
                if arrangement.wiring
                else _("as given")
            ),
            source=f"{PAHO}, Sizing the solar charge controller",
        )
    _check_kind(sheet, design, controller, module, system_v)
    if (
        basis.loads.dc_demand_w
        and (controller.max_load_a or 0) < basis.loads.dc_demand_w / system_v
    ):
        message = fill(
            _(
                "The d.c. loads draw {load_a} A at {system_v} V, which the controller has no load "
                "terminal for. Feed them from the battery through a low-voltage disconnect."
            ),
            load_a=basis.loads.dc_demand_w / system_v,
            system_v=system_v,
        )
        sheet.report("controller", "controller-load", "note", message)
    return output_w


def _size_pwm(
    sheet: CalculationSheet,
    design: Design,
    limits: StringLimits,
    arrangement: Arrangement,
    modules: int,
    system_v: int,
) -> float | None:
    module = design.module or Module()
    series, isc_a, margin = (
        pwm_series(module, system_v),
        limits.module.isc_a,
        limits.input.current_margin,
    )
    if not (series and isc_a):
        return None
    strings = (
        arrangement.wiring.strings if arrangement.wiring else round_up(arrangement.modules / series)
    )
    rated_strings = strings if modules == arrangement.modules else round_up(modules / series)
    sheet.record(
        "controller.min_a",
        _("Controller current needed"),
        margin * rated_strings * isc_a,
        "A",
        formula=_("margin × strings × short-circuit current"),
        values=fill("{} × {} × {}", margin, rated_strings, isc_a),
        source=f"{PAHO}, §5.1" if design.method == "paho" else f"{STORAGE}, §19.3",
    )
    output_w = strings * (module.isc_a or isc_a) * system_v
    if (
        design.method == "paho"
        and module.pmax_w
        and output_w < (array_wp := arrangement.modules * module.pmax_w)
    ):
        message = _(
            "PAHO's method counts on the array's full rating, but at battery voltage a PWM "
            "controller takes at most {share} of it. Use an MPPT controller, or add modules."
        ).format(share=f"{output_w / array_wp:.0%}")
        sheet.report("system", "paho-pwm", "warning", message)
    return output_w


def _size_mppt(
    sheet: CalculationSheet,
    design: Design,
    limits: StringLimits,
    arrangement: Arrangement,
    modules: int,
    system_v: int,
) -> float | None:
    pmax_w, wiring = design.module and design.module.pmax_w, arrangement.wiring
    if not pmax_w:
        return None
    sheet.record(
        "controller.min_a",
        _("Controller current needed, battery side"),
        modules * pmax_w / system_v,
        "A",
        formula=_("modules × rated power ÷ system voltage"),
        values=fill("{} × {} ÷ {}", modules, pmax_w, system_v),
        source=f"{PAHO}, §5.2",
    )
    if wiring and (isc_a := limits.module.isc_a):
        margin = limits.input.current_margin
        sheet.record(
            "controller.min_input_a",
            _("Controller current needed, PV side"),
            margin * wiring.strings * isc_a,
            "A",
            formula=_("margin × strings × short-circuit current"),
            values=fill("{} × {} × {}", margin, wiring.strings, isc_a),
            source=f"{STORAGE}, §19.4",
        )
    if max_array_w := (design.controller or Controller()).max_array_w(system_v):
        sheet.limit(
            "controller",
            "controller-power",
            arrangement.most_modules_on_a_unit * pmax_w,
            max_array_w,
            finding=_("A controller has {value} Wp of array; at {system_v} V it takes {limit} Wp."),
            mend=_("Add another controller, or choose a larger one."),
            system_v=system_v,
        )
    else:
        sheet.not_checked(
            "controller", "controller-power", _("the controller's power"), _("its rated current")
        )
    return arrangement.modules * pmax_w


def _check_kind(
    sheet: CalculationSheet, design: Design, controller: Controller, module: Module, system_v: int
) -> None:
    kind = "pwm" if design.battery_coupling == "dc-pwm" else "mppt"
    if controller.kind not in (None, kind):
        message = _(
            "The design is sized for {kind}, and this controller is not. Change one of them."
        ).format(kind=kind.upper())
        sheet.report("controller", "controller-kind", "error", message)
    if controller.battery_voltages_v and system_v not in controller.battery_voltages_v:
        voltages = one_of(map(str, controller.battery_voltages_v))
        message = _(
            "The controller charges at {voltages} V, but the battery is {system_v} V. Choose "
            "another."
        ).format(voltages=voltages, system_v=system_v)
        sheet.report("controller", "controller-voltage", "error", message)
    if kind != "pwm":
        return
    if module.cells is None:
        sheet.not_checked(
            "module", "pwm-module", _("the module's nominal voltage"), _("its number of cells")
        )
        return
    wanted_cells = system_v * CELLS_PER_NOMINAL_VOLT
    lengths = {array.series for array in design.arrays if array.series} or {
        pwm_series(module, system_v) or 1
    }
    if any(series * module.cells != wanted_cells for series in lengths):
        message = _(
            "A PWM controller on {system_v} V needs strings of {wanted_cells} cells, which these "
            "strings of {cells}-cell modules do not make. Use 36- or 72-cell modules to suit, or "
            "an MPPT controller."
        ).format(system_v=system_v, wanted_cells=wanted_cells, cells=module.cells)
        sheet.report("module", "pwm-module", "error", message)
