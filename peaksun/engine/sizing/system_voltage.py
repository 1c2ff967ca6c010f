"""Choosing the battery's system voltage."""

from peaksun.engine.design import Design
from peaksun.engine.equipment.battery_voltage import BatteryVoltage, least_system_v
from peaksun.engine.guidelines.sources import STORAGE
from peaksun.engine.language import gettext as _
from peaksun.engine.working import CalculationSheet, fill, is_within

STANDARD_VOLTAGES = (12, 24, 48)
MAX_CONTINUOUS_A = 150
MOST_DAILY_WH = {12: 1000, 24: 4000}
"""For each voltage below the highest."""
_HIGHEST_STANDARD_V = STANDARD_VOLTAGES[-1]
_LEAST_ON_GRID_V = 24


def system_voltage(
    design: Design, daily_wh: float, continuous_w: float, equipment_v: int
) -> tuple[int, str]:
    """The nominal voltage, and the reasons for it in words.

    It is 12 V to 1 kWh a day, 24 V to 4 kWh, and else 48 V. It is doubled while the current passes
    150 A (SEIAPI 2020, §8), and raised to `equipment_v`.
    """
    if design.assumptions.system_v:
        return design.assumptions.system_v, _("set by the installer")

    enough = (volts for volts, most_wh in MOST_DAILY_WH.items() if is_within(daily_wh, most_wh))
    system_v = next(enough, _HIGHEST_STANDARD_V)
    reasons = [fill(_("{daily_wh} Wh a day gives {volts} V"), daily_wh=daily_wh, volts=system_v)]
    if _is_too_low_for_the_grid(design, system_v):
        system_v = _LEAST_ON_GRID_V
        reasons.append(_("grid-connect inverters start at 24 V"))
    while system_v < _HIGHEST_STANDARD_V:
        current_a = BatteryVoltage(system_v).current_a(continuous_w)
        if is_within(current_a, MAX_CONTINUOUS_A):
            break
        reasons.append(fill(_("{amps} A at {volts} V is too much"), amps=current_a, volts=system_v))
        system_v *= 2
    if equipment_v > system_v:
        system_v = equipment_v
        reasons.append(_("the equipment needs {volts} V").format(volts=system_v))
    return system_v, "; ".join(reasons)


def equipment_voltage(design: Design) -> int:
    """The lowest system voltage that the design's equipment works at; 0 when none of it says."""
    return least_system_v(
        battery=design.battery,
        controller=design.controller if design.has_controller else None,
        inverter=design.battery_side if design.needs_battery_inverter else None,
    )


def record_voltage(
    sheet: CalculationSheet, design: Design, system_v: int, reasons: str, continuous_w: float
) -> None:
    """Records the voltage, and checks it against the current and the kind of system."""
    sheet.record(
        "battery.system_v",
        _("System voltage"),
        system_v,
        "V",
        formula=_(
            "12 V to 1 kWh a day, 24 V to 4 kWh, else 48 V; higher if the current passes 150 A"
        ),
        values=reasons,
        source=f"{STORAGE}, §8",
    )
    if system_v < _HIGHEST_STANDARD_V:
        mend = _("Raise the system voltage.")
    else:
        mend = _("Split it into clusters, each with its own inverter.")
    sheet.limit(
        "system",
        "battery-current",
        BatteryVoltage(system_v).current_a(continuous_w),
        MAX_CONTINUOUS_A,
        level="warning",
        finding=_("The battery carries up to {value} A; the guideline's limit is {limit} A."),
        mend=mend,
    )
    if _is_too_low_for_the_grid(design, system_v):
        message = _("Grid-connect battery inverters are not made for 12 V. Use 24 V or 48 V.")
        sheet.report("system", "system-voltage", "error", message)
    if system_v > _HIGHEST_STANDARD_V:
        message = _(
            "A {system_v} V battery passes 60 V d.c., which can kill and falls under stricter "
            "wiring rules."
        )
        sheet.report("system", "system-voltage", "warning", message.format(system_v=system_v))


def check_charging_current(
    sheet: CalculationSheet, voltage: BatteryVoltage, charging_w: float, continuous_w: float
) -> None:
    """Warns of a charging current that the check of `continuous_w` has not already covered."""
    charging_a = voltage.current_a(charging_w)
    checked_a = max(MAX_CONTINUOUS_A, voltage.current_a(continuous_w))
    if voltage.nominal_v < _HIGHEST_STANDARD_V and charging_a > checked_a:
        words = _(
            "The array charges at up to {charging_a} A, past the guideline's {max_continuous_a} A. "
            "Raise the system voltage."
        )
        message = fill(words, charging_a=charging_a, max_continuous_a=MAX_CONTINUOUS_A)
        sheet.report("system", "charging-current", "warning", message)


def _is_too_low_for_the_grid(design: Design, system_v: int) -> bool:
    return design.system != "off-grid" and system_v < _LEAST_ON_GRID_V
