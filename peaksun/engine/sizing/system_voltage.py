"""The battery system voltage."""

from peaksun.engine.design import Design
from peaksun.engine.guidelines.sources import STORAGE
from peaksun.engine.language import gettext as _
from peaksun.engine.working import CalculationSheet, fill, is_within

STANDARD_VOLTAGES = (12, 24, 48)
MAX_CONTINUOUS_A = 150
MOST_DAILY_WH = {12: 1000, 24: 4000}


def system_voltage(
    design: Design, daily_wh: float, continuous_w: float, equipment_v: int
) -> tuple[int, str]:
    """The voltage, and the reasons for it in words."""
    if design.assumptions.system_v:
        return design.assumptions.system_v, _("set by the installer")
    volts = next((v for v, most_wh in MOST_DAILY_WH.items() if is_within(daily_wh, most_wh)), 48)
    reasons = [fill(_("{daily_wh} Wh a day gives {volts} V"), daily_wh=daily_wh, volts=volts)]
    if volts == 12 and design.system != "off-grid":
        volts = 24
        reasons.append(_("grid-connect inverters start at 24 V"))
    while volts < 48 and not is_within(continuous_w / volts, MAX_CONTINUOUS_A):
        reasons.append(
            fill(_("{amps} A at {volts} V is too much"), amps=continuous_w / volts, volts=volts)
        )
        volts *= 2
    if equipment_v > volts:
        volts = equipment_v
        reasons.append(_("the equipment needs {volts} V").format(volts=volts))
    return volts, "; ".join(reasons)


def record_voltage(
    sheet: CalculationSheet, design: Design, system_v: int, reasons: str, continuous_w: float
) -> None:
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
    sheet.limit(
        "system",
        "battery-current",
        continuous_w / system_v,
        MAX_CONTINUOUS_A,
        level="warning",
        finding=_("The battery carries up to {value} A; the guideline's limit is {limit} A."),
        mend=(
            _("Raise the system voltage.")
            if system_v < 48
            else _("Split it into clusters, each with its own inverter.")
        ),
    )
    if system_v == 12 and design.system != "off-grid":
        message = _("Grid-connect battery inverters are not made for 12 V. Use 24 V or 48 V.")
        sheet.report("system", "system-voltage", "error", message)
    if system_v > 48:
        message = _(
            "A {system_v} V battery passes 60 V d.c., which can kill and falls under stricter "
            "wiring rules."
        ).format(system_v=system_v)
        sheet.report("system", "system-voltage", "warning", message)


def equipment_voltage(design: Design) -> int:
    """The lowest system voltage that the given equipment works at."""
    needs = [0]
    if design.battery and (unit_v := design.battery.nominal_v) and unit_v % 12 == 0:
        needs.append(int(unit_v))
    if design.has_controller and design.controller and design.controller.battery_voltages_v:
        needs.append(min(design.controller.battery_voltages_v))
    inverter = design.battery_side
    if design.needs_battery_inverter and inverter and inverter.battery_v:
        needs.append(inverter.battery_v)
    return max(needs)
