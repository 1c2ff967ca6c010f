"""How long a string may be, and how many may share an input."""

from dataclasses import dataclass

from peaksun.engine.design import Design
from peaksun.engine.equipment.ratings import Controller, Inverter, Module
from peaksun.engine.guidelines.sources import GRID, PAHO, STORAGE
from peaksun.engine.language import gettext as _
from peaksun.engine.phrases import DEVICE_NAMES
from peaksun.engine.sizing.array.derating import STC_TEMP_C
from peaksun.engine.sizing.array.harvest import CELLS_PER_NOMINAL_VOLT, pwm_series
from peaksun.engine.sizing.basis import DesignBasis
from peaksun.engine.working import Amount, CalculationSheet, fill, round_down, round_up

CAUTIOUS_VOC_COEFF_PCT = -0.4
NEC_DWELLING_V = 600
MPPT_MARGIN = 1.1
CURRENT_MARGIN = 1.25
PAHO_PWM_MARGIN = 1.3
CHARGING_PER_NOMINAL_V = 1.25  # A flooded 12 V battery charges at up to 15 V.


@dataclass(frozen=True)
class ModuleExtremes:
    cold_voc_v: float | None
    cold_vmp_v: float | None
    hot_vmp_v: float | None
    isc_a: float | None
    cautious_voc_v: float | None
    """The cold Voc, or where the module gives no coefficient, a cautious stand-in for laying out
    strings.
    """


@dataclass(frozen=True)
class Input:
    """One PV input of a controller or an inverter. None stands for a rating that is not given."""

    device: str
    max_v: float | None
    max_tracking_v: float | None
    min_v: float | None
    """With its margin."""
    min_cells: int | None
    max_a: float | None
    current_margin: float

    @property
    def device_name(self) -> str:
        return DEVICE_NAMES[self.device]


@dataclass(frozen=True)
class StringLimits:
    module: ModuleExtremes
    input: Input
    min_modules: int | None
    max_modules: int | None
    max_parallel: int | None


def least_cells_for_mppt(system_v: int) -> int:
    """Table 6 of SEIAPI 2020: 54, 90 and 162 cells for 12, 24 and 48 V."""
    return system_v * CELLS_PER_NOMINAL_VOLT + 18


def code_limit_v(design: Design) -> float | None:
    cables = design.cables
    return NEC_DWELLING_V if cables and cables.code == "nec" and cables.dwelling else None


def limit_strings(
    sheet: CalculationSheet, design: Design, basis: DesignBasis, system_v: int
) -> StringLimits:
    module = design.module or Module()
    extremes = _module_extremes(sheet, module, basis)
    if design.has_controller:
        is_pwm, is_paho = design.battery_coupling == "dc-pwm", design.method == "paho"
        pv_input = controller_input(design.controller or Controller(), system_v, is_pwm, is_paho)
    else:
        pv_input = inverter_input(design.pv_inverter or Inverter())
    if design.battery_coupling == "dc-pwm":
        shortest = longest = pwm_series(module, system_v)
    else:
        shortest = _shortest(sheet, module, extremes, pv_input, system_v)
        longest = _longest(sheet, module, extremes, pv_input, code_limit_v(design))

    max_parallel = None
    if pv_input.max_a and extremes.isc_a:
        margin = pv_input.current_margin
        max_parallel = sheet.record(
            "strings.max_parallel",
            _("Most strings on one input"),
            round_down(pv_input.max_a / margin / extremes.isc_a),
            "",
            formula=_("input current rating ÷ (margin × short-circuit current), rounded down"),
            values=fill("{} ÷ ({} × {})", pv_input.max_a, margin, extremes.isc_a),
            source=f"{STORAGE}, §19.3 and §19.4" if design.has_controller else f"{STORAGE}, §20.1",
        )
    return StringLimits(extremes, pv_input, shortest, longest, max_parallel)


def _module_extremes(sheet: CalculationSheet, module: Module, basis: DesignBasis) -> ModuleExtremes:
    cold_c, hot_c = basis.sun.min_temp_c, basis.sun.max_cell_temp_c
    cold_voc_v = cold_vmp_v = hot_vmp_v = None
    if module.voc_v and module.voc_coeff_pct is not None:
        cold_voc_v = sheet.record(
            "strings.cold_voc_v",
            _("Module Voc on the coldest morning"),
            at_temperature(module.voc_v, module.voc_coeff_pct, cold_c),
            "V",
            formula=_("Voc × (1 + Voc coefficient × (coldest morning − 25 °C))"),
            values=fill(
                "{} × (1 − {}% × ({} − 25))", module.voc_v, abs(module.voc_coeff_pct), cold_c
            ),
            source=f"{GRID}, Maximum voltage window",
        )
    vmp_coeff_pct = module.pmax_coeff_pct if module.vmp_coeff_pct is None else module.vmp_coeff_pct
    if module.vmp_v and vmp_coeff_pct is not None:
        cable = basis.rules.dc_cable
        cold_vmp_v = at_temperature(module.vmp_v, vmp_coeff_pct, cold_c)
        hot_vmp_v = sheet.record(
            "strings.hot_vmp_v",
            _("Module Vmp when hottest, after the cable"),
            at_temperature(module.vmp_v, vmp_coeff_pct, hot_c) * cable,
            "V",
            formula=_("Vmp × (1 + Vmp coefficient × (hottest cell − 25 °C)) × cable"),
            values=fill(
                "{} × (1 − {}% × ({} − 25)) × {}", module.vmp_v, abs(vmp_coeff_pct), hot_c, cable
            ),
            source=f"{GRID}, Minimum voltage window",
        )
    isc_a = module.isc_a
    if isc_a and module.isc_coeff_pct:
        isc_a = sheet.record(
            "strings.hot_isc_a",
            _("Module Isc when hottest"),
            at_temperature(isc_a, module.isc_coeff_pct, hot_c),
            "A",
            formula=_("Isc × (1 + Isc coefficient × (hottest cell − 25 °C))"),
            values=fill("{} × (1 + {}% × ({} − 25))", isc_a, module.isc_coeff_pct, hot_c),
            source=f"{PAHO}, §6.2",
        )
    stand_in_v = module.voc_v and at_temperature(
        module.voc_v, CAUTIOUS_VOC_COEFF_PCT, min(cold_c, STC_TEMP_C)
    )
    return ModuleExtremes(cold_voc_v, cold_vmp_v, hot_vmp_v, isc_a, cold_voc_v or stand_in_v)


def at_temperature(rating: Amount, coeff_pct: Amount, cell_temp_c: float) -> Amount:
    return rating * (1 + coeff_pct / 100 * (cell_temp_c - STC_TEMP_C))


def inverter_input(inverter: Inverter) -> Input:
    min_v = inverter.mppt_min_v and inverter.mppt_min_v * MPPT_MARGIN
    return Input(
        "inverter", inverter.max_dc_v, inverter.mppt_max_v, min_v, None, inverter.max_input_a, 1.0
    )


def controller_input(controller: Controller, system_v: int, is_pwm: bool, is_paho: bool) -> Input:
    margin = 1.0 if controller.current_limited else CURRENT_MARGIN
    if is_pwm:
        margin = PAHO_PWM_MARGIN if is_paho else margin
        return Input(
            "controller", controller.max_pv_v, None, None, None, controller.rated_a, margin
        )
    min_v = max(system_v * CHARGING_PER_NOMINAL_V, (controller.min_pv_v or 0) * MPPT_MARGIN)
    min_cells = least_cells_for_mppt(system_v)
    return Input(
        "controller", controller.max_pv_v, None, min_v, min_cells, controller.max_input_a, margin
    )


def _shortest(
    sheet: CalculationSheet,
    module: Module,
    extremes: ModuleExtremes,
    pv_input: Input,
    system_v: int,
) -> int | None:
    bounds: list[tuple[float, float, str, str]] = []
    if pv_input.min_cells and module.cells:
        formula = _("cells that a {system_v} V battery needs ÷ cells of a module").format(
            system_v=system_v
        )
        bounds.append(
            (pv_input.min_cells, float(module.cells), formula, f"{STORAGE}, §19.2, table 6")
        )
    if pv_input.min_v and extremes.hot_vmp_v:
        formula = _("lowest working voltage, with its margin ÷ hot Vmp")
        bounds.append(
            (pv_input.min_v, extremes.hot_vmp_v, formula, f"{GRID}, Minimum voltage window")
        )
    if not bounds:
        return None
    needed, each, formula, source = max(bounds, key=lambda bound: round_up(bound[0] / bound[1]))
    return sheet.record(
        "strings.min_modules",
        _("Fewest modules in a string"),
        round_up(needed / each),
        "",
        formula=_("{formula}, rounded up").format(formula=formula),
        values=fill("{} ÷ {} = {}", needed, each, needed / each),
        source=source,
    )


def _longest(
    sheet: CalculationSheet,
    module: Module,
    extremes: ModuleExtremes,
    pv_input: Input,
    code_v: float | None,
) -> int | None:
    candidates = (
        (
            pv_input.max_v,
            extremes.cautious_voc_v,
            _("the {device}'s maximum voltage ÷ cold Voc").format(device=pv_input.device_name),
        ),
        (
            module.max_system_v,
            extremes.cautious_voc_v,
            _("the module's maximum system voltage ÷ cold Voc"),
        ),
        (code_v, extremes.cautious_voc_v, _("NEC 690's limit on a dwelling ÷ cold Voc")),
        (pv_input.max_tracking_v, extremes.cold_vmp_v, _("the highest MPPT voltage ÷ cold Vmp")),
    )
    bounds = [
        (limit_v, each_v, formula) for limit_v, each_v, formula in candidates if limit_v and each_v
    ]
    # The module's own limit says nothing of what the strings plug into.
    if not bounds or not (pv_input.max_v or pv_input.max_tracking_v):
        return None
    limit_v, each_v, formula = min(bounds, key=lambda bound: bound[0] / bound[1])
    if extremes.cold_voc_v is None:  # Not a figure to publish.
        return round_down(limit_v / each_v)
    return sheet.record(
        "strings.max_modules",
        _("Most modules in a string"),
        round_down(limit_v / each_v),
        "",
        formula=_("{formula}, rounded down").format(formula=formula),
        values=fill("{} ÷ {} = {}", limit_v, each_v, limit_v / each_v),
        source=f"{GRID}, Maximum voltage window",
    )
