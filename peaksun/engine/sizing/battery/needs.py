"""What the battery must hold and deliver, before any battery is chosen."""

from dataclasses import dataclass

from peaksun.engine.design import Design
from peaksun.engine.equipment.ratings import Battery
from peaksun.engine.guidelines.sources import PAHO, STORAGE, WORKSHOP
from peaksun.engine.language import gettext as _
from peaksun.engine.sizing.basis import DesignBasis
from peaksun.engine.sizing.generation import Generation
from peaksun.engine.sizing.rules import depth_of_discharge
from peaksun.engine.working import CalculationSheet, fill

# The workshop says only that capacity falls below about 20 °C. The slopes are the trade's rules of
# thumb.
RATED_TEMP_C = 20
LEAD_ACID_COLD_LOSS_PCT = 1.0
LITHIUM_COLD_LOSS_PCT = 0.5
LEAD_ACID_CHARGE_RATE = 0.1
"""Amperes for each ampere-hour of C10 capacity."""


@dataclass(frozen=True)
class BatteryNeeds:
    system_v: int
    depth: float
    min_wh: float | None
    """Rated capacity."""
    discharge_w: float
    surge_w: float
    charge_w: float
    peak_w: float
    """As `discharge_w` and `surge_w`, or more where a load that runs alone draws more."""
    peak_surge_w: float


def assess_battery(
    sheet: CalculationSheet, design: Design, basis: DesignBasis, generation: Generation
) -> BatteryNeeds:
    battery, loads = design.battery or Battery(), basis.loads
    depth = depth_of_discharge(design, battery)
    inverter, carries = basis.rules.inverter, design.battery_carries_loads
    peak_w, peak_surge_w = loads.battery_peaks_w(inverter) if carries else (0.0, 0.0)
    needs = BatteryNeeds(
        system_v=generation.system_v,
        depth=depth,
        min_wh=_record_energy(sheet, design, basis, generation, depth),
        discharge_w=loads.battery_demand_w(inverter) if carries else 0.0,
        surge_w=loads.battery_surge_w(inverter) if carries else 0.0,
        peak_w=peak_w,
        peak_surge_w=peak_surge_w,
        charge_w=generation.output_w or 0.0,
    )
    (_record_lithium_rates if battery.is_lithium else _record_lead_acid_rates)(sheet, basis, needs)
    return needs


def _record_energy(
    sheet: CalculationSheet,
    design: Design,
    basis: DesignBasis,
    generation: Generation,
    depth: float,
) -> float | None:
    days, daily_wh = basis.rules.autonomy_days, max(basis.loads.battery_wh)
    options = []
    if design.method == "paho":
        efficiency = basis.rules.battery_wh
        formula = _("daily energy × days of autonomy ÷ (battery efficiency × depth of discharge)")
        values = fill("{} × {} ÷ ({} × {})", daily_wh, days, efficiency, depth)
        options.append((daily_wh * days / efficiency / depth, formula, values, f"{PAHO}, §3"))
    elif design.battery_carries_loads:
        source = (
            f"{WORKSHOP}, Battery capacity" if design.system == "off-grid" else f"{STORAGE}, §11.2"
        )
        formula = _("daily energy from the battery × days of autonomy ÷ depth of discharge")
        options.append(
            (daily_wh * days / depth, formula, fill("{} × {} ÷ {}", daily_wh, days, depth), source)
        )
    if (excess_wh := generation.excess_wh) is not None:
        values = fill("{} ÷ {}", excess_wh, depth)
        options.append(
            (
                excess_wh / depth,
                _("daily surplus ÷ depth of discharge"),
                values,
                f"{STORAGE}, §13.2",
            )
        )
    if not options:
        return None

    min_wh, formula, values, source = max(options, key=lambda option: option[0])
    if (allowance := cold_allowance(sheet, design)) != 1:
        min_wh, formula, values = (
            min_wh * allowance,
            _("{formula} × allowance").format(formula=formula),
            fill("{} × {}", values, allowance),
        )
    if len(options) > 1:
        formula = _("{formula}, the larger of the backup and zero-export needs").format(
            formula=formula
        )
    sheet.record(
        "battery.min_wh",
        _("Capacity for the energy"),
        min_wh,
        "Wh",
        formula=formula,
        values=values,
        source=source,
    )
    sheet.record(
        "battery.min_ah",
        _("The same in Ah, at the system voltage"),
        min_wh / generation.system_v,
        "Ah",
        formula=_("capacity ÷ system voltage"),
        values=fill("{} ÷ {}", min_wh, generation.system_v),
        source=source,
    )
    return min_wh


def _cold_loss(design: Design) -> tuple[float, float]:
    """The percentage lost for each degree, and the degrees below the rated temperature."""
    temp_c, is_lithium = (
        design.assumptions.battery_temp_c,
        design.battery and design.battery.is_lithium,
    )
    below_c = 0 if temp_c is None else max(0, RATED_TEMP_C - temp_c)
    return LITHIUM_COLD_LOSS_PCT if is_lithium else LEAD_ACID_COLD_LOSS_PCT, below_c


def share_left_when_cold(design: Design) -> float:
    loss_pct_per_c, below_c = _cold_loss(design)
    return 1 - below_c * loss_pct_per_c / 100


def cold_allowance(sheet: CalculationSheet, design: Design) -> float:
    temp_c, extra_pct = (
        design.assumptions.battery_temp_c,
        design.assumptions.battery_allowance_pct or 0,
    )
    is_lithium = bool(design.battery and design.battery.is_lithium)
    loss_pct_per_c, below_c = _cold_loss(design)
    if is_lithium and temp_c is not None and temp_c <= 0:
        message = _(
            "Lithium must not be charged at or below 0 °C. Keep it warmer, or choose lead-acid."
        )
        sheet.report("battery", "battery-freezing", "error", message)
    if not (below_c or extra_pct):
        return 1
    return sheet.record(
        "battery.cold_allowance",
        _("Allowance for temperature"),
        (1 + extra_pct / 100) / share_left_when_cold(design),
        "",
        formula=_("(1 + extra allowance) ÷ (1 − loss for each degree × degrees below 20 °C)"),
        values=fill("(1 + {}%) ÷ (1 − {}% × {})", extra_pct, loss_pct_per_c, below_c),
        source=f"{WORKSHOP}, Battery temperature derating",
    )


def _record_lead_acid_rates(
    sheet: CalculationSheet, basis: DesignBasis, needs: BatteryNeeds
) -> None:
    volts = needs.system_v
    if needs.discharge_w:
        sheet.record(
            "battery.min_c5_ah",
            _("C5 capacity for the maximum demand"),
            needs.discharge_w / volts * 5,
            "Ah",
            formula=_("(a.c. demand ÷ inverter efficiency + d.c. demand) ÷ system voltage × 5 h"),
            values=fill("{} ÷ {} × 5", needs.discharge_w, volts),
            source=f"{STORAGE}, §11.2",
        )
        sheet.record(
            "battery.min_c1_ah",
            _("C1 capacity for the surge"),
            needs.surge_w / volts,
            "Ah",
            formula=_("(a.c. surge ÷ inverter efficiency + d.c. surge) ÷ system voltage × 1 h"),
            values=fill("{} ÷ {} × 1", needs.surge_w, volts),
            source=f"{STORAGE}, §11.2",
        )
    if needs.charge_w:
        sheet.record(
            "battery.min_c10_ah",
            _("C10 capacity for the charging current"),
            needs.charge_w / volts / LEAD_ACID_CHARGE_RATE,
            "Ah",
            formula=_("PV output ÷ (system voltage × 0.1)"),
            values=fill("{} ÷ ({} × 0.1)", needs.charge_w, volts),
            source=f"{STORAGE}, §13.2",
        )


def _record_lithium_rates(sheet: CalculationSheet, basis: DesignBasis, needs: BatteryNeeds) -> None:
    loads, inverter = basis.loads, basis.rules.inverter
    if needs.discharge_w:
        sheet.record(
            "battery.min_discharge_w",
            _("Continuous power needed"),
            needs.discharge_w,
            "W",
            formula=_("a.c. demand ÷ inverter efficiency + d.c. demand"),
            values=fill("{} ÷ {} + {}", loads.max_demand_va, inverter, loads.dc_demand_w),
            source=f"{STORAGE}, §11.2",
        )
        sheet.record(
            "battery.min_surge_w",
            _("Surge power needed"),
            needs.surge_w,
            "W",
            formula=_("a.c. surge ÷ inverter efficiency + d.c. surge"),
            values=fill("{} ÷ {} + {}", loads.surge_va, inverter, loads.dc_surge_w),
            source=f"{STORAGE}, §11.2",
        )
    if needs.charge_w:
        sheet.record(
            "battery.min_charge_w",
            _("Charging power to accept"),
            needs.charge_w,
            "W",
            formula=_("the most that the PV side gives"),
            values=fill("{}", needs.charge_w),
            source=f"{STORAGE}, §13.2",
        )
