"""The generating side as a whole: system voltage, array, strings and what they plug into."""

from dataclasses import dataclass

from peaksun.engine.design import Design
from peaksun.engine.equipment.battery_voltage import BatteryVoltage
from peaksun.engine.guidelines.sources import GRID, STORAGE
from peaksun.engine.language import gettext as _
from peaksun.engine.working import CalculationSheet, fill

from .array.demands import ArrayNeed
from .array.harvest import Harvest
from .array.layout import Layout, check_layouts, layouts_of
from .array.modules import size_array
from .array.paths import EnergyPaths, paths_of
from .array.surplus import record_surplus
from .basis import DesignBasis
from .certifications import check_certifications
from .inverters.charge_controller import size_controller
from .inverters.pv_inverter import size_pv_inverter
from .strings.arrangement import Arrangement, arrange
from .strings.checks import check_strings
from .strings.limits import StringLimits, limit_strings
from .system_voltage import MAX_CONTINUOUS_A, record_voltage, system_voltage


@dataclass(frozen=True)
class Generation:
    system_v: int
    """0 where there is no battery."""
    harvest: Harvest
    paths: EnergyPaths
    need: ArrayNeed
    limits: StringLimits
    layouts: tuple[Layout | None, ...]
    arrangement: Arrangement | None = None
    array_wp: float | None = None
    output_w: float | None = None
    """The most that the PV side can push into the battery."""
    excess_wh: float | None = None

    @property
    def voltage(self) -> BatteryVoltage:
        return BatteryVoltage(self.system_v)


def _peak_discharge_w(design: Design, basis: DesignBasis) -> float:
    return (
        basis.loads.battery_peaks_w(basis.rules.inverter)[0]
        if design.battery_carries_loads
        else 0.0
    )


def load_voltage(design: Design, basis: DesignBasis, equipment_v: int) -> tuple[int, str]:
    """The system voltage that the loads alone call for."""
    if not design.has_battery:
        return 0, ""
    daily_wh = max(basis.loads.battery_wh) if design.battery_carries_loads else 0
    return system_voltage(design, daily_wh, _peak_discharge_w(design, basis), equipment_v)


def size_generation(
    sheet: CalculationSheet, design: Design, basis: DesignBasis, equipment_v: int
) -> Generation:
    """`equipment_v` is the lowest system voltage that the equipment allows."""
    system_v, reasons = load_voltage(design, basis, equipment_v)
    continuous_w = _peak_discharge_w(design, basis)
    if design.array_sets_voltage:
        # The array sets the voltage, and the voltage the strings: size once to learn what the array
        # gives.
        trial = _size_at(CalculationSheet(), design, basis, system_v)
        daily_wh = max(
            trial.excess_wh or 0, max(basis.loads.battery_wh) if design.battery_carries_loads else 0
        )
        continuous_w = max(continuous_w, trial.output_w or 0)
        system_v, reasons = system_voltage(design, daily_wh, continuous_w, equipment_v)
    if design.has_battery:
        record_voltage(sheet, design, system_v, reasons, continuous_w)
    generation = _size_at(sheet, design, basis, system_v)
    charging_a = (generation.output_w or 0) / system_v if design.has_controller else 0
    if system_v < 48 and charging_a > max(MAX_CONTINUOUS_A, continuous_w / (system_v or 1)):
        message = fill(
            _(
                "The array charges at up to {charging_a} A, past the guideline's {max_continuous_a}"
                " A. Raise the system voltage."
            ),
            charging_a=charging_a,
            max_continuous_a=MAX_CONTINUOUS_A,
        )
        sheet.report("system", "charging-current", "warning", message)
    return generation


def _size_at(
    sheet: CalculationSheet, design: Design, basis: DesignBasis, system_v: int
) -> Generation:
    harvest, paths = Harvest.of(design, basis.rules, system_v), paths_of(design, basis.rules)
    layouts = layouts_of(design, basis.sun)
    need = size_array(sheet, design, basis, harvest, paths, layouts)
    limits = limit_strings(sheet, design, basis, system_v)
    if design.module and not harvest.is_paho:
        harvest.derating.check_module(sheet)
    check_certifications(sheet, design, "module", design.pv_slot)
    if need.counts is None:
        lacking = (
            _("the module's current or number of cells")
            if harvest.counts_current
            else _("the module's power")
        )
        sheet.not_checked("module", "array-energy", _("the array"), lacking)
        return Generation(system_v, harvest, paths, need, limits, layouts)

    arrangement = arrange(sheet, design, limits, need, system_v)
    array_wp = _record_array(sheet, design, arrangement, need)
    check_layouts(sheet, design, layouts, arrangement.counts, arrangement.wiring)
    if arrangement.wiring:
        check_strings(sheet, design, limits, arrangement.wiring)
    if design.has_controller:
        output_w = size_controller(
            sheet, design, basis, limits, arrangement, need.min_modules, system_v
        )
    else:
        size_pv_inverter(sheet, design, basis, arrangement)
        output_w = _inverter_output_w(design, arrangement, array_wp)
    excess_wh = record_excess(sheet, design, basis, arrangement) if design.stores_surplus else None
    return Generation(
        system_v, harvest, paths, need, limits, layouts, arrangement, array_wp, output_w, excess_wh
    )


def _record_array(
    sheet: CalculationSheet, design: Design, arrangement: Arrangement, need: ArrayNeed
) -> float | None:
    rounded = (
        _("the most that fit, rounded down to equal strings")
        if need.is_ceiling
        else _("the modules needed, rounded up to equal strings")
    )
    sheet.record(
        "array.modules",
        _("Modules"),
        arrangement.modules,
        "",
        formula=_("set by the installer") if design.has_fixed_counts else rounded,
        values=(
            arrangement.wiring.describe()
            if arrangement.wiring
            else " + ".join(map(str, arrangement.counts))
        ),
        source=f"{STORAGE}, §19.4",
    )
    if need.min_modules:
        finding = (
            _("Modules in the array: {limit}; the loads need {value}.")
            if design.battery_carries_loads
            else _("Modules in the array: {limit}; the size wanted needs {value}.")
        )
        sheet.limit(
            "array",
            "array-energy",
            need.min_modules,
            arrangement.modules,
            level="error" if design.system == "off-grid" else "warning",
            finding=finding,
            mend=(
                _("Add modules, or cut the load.")
                if design.battery_carries_loads
                else _("Add modules.")
            ),
        )
    if need.max_modules is not None:
        sheet.limit(
            "array",
            "array-ceiling",
            arrangement.modules,
            need.max_modules,
            level="warning",
            finding=_(
                "Modules in the array: {value}; the limit on its area, export or size allows "
                "{limit}."
            ),
            mend=_("Lower the size wanted or the load, or lift that limit."),
        )
    if not (pmax_w := design.module and design.module.pmax_w):
        return None
    return sheet.record(
        "array.rated_wp",
        _("Array rating"),
        arrangement.modules * pmax_w,
        "Wp",
        formula=_("modules × rated power"),
        values=fill("{} × {}", arrangement.modules, pmax_w),
        source=f"{GRID}, Inverter sizing",
    )


def _inverter_output_w(
    design: Design, arrangement: Arrangement, array_wp: float | None
) -> float | None:
    rated_w = design.pv_inverter and design.pv_inverter.rated_w
    if rated_w and design.battery_coupling == "ac":
        return rated_w * arrangement.units
    # A hybrid charges straight from its array. For zero export the guideline also counts its rated
    # output.
    if rated_w and array_wp and design.stores_surplus:
        return max(rated_w * arrangement.units, array_wp)
    return array_wp


def record_excess(
    sheet: CalculationSheet, design: Design, basis: DesignBasis, arrangement: Arrangement
) -> float | None:
    return record_surplus(sheet, design, basis, arrangement.counts)
