"""A generator with its charger, or load shedding in its place: PAHO's three wirings."""

from dataclasses import dataclass

from peaksun.engine.design import Design, Load
from peaksun.engine.equipment.ratings import Generator, Inverter
from peaksun.engine.guidelines.sources import PAHO, WORKSHOP
from peaksun.engine.language import gettext as _
from peaksun.engine.sizing.basis import DesignBasis
from peaksun.engine.sizing.battery.bank import BatteryBank
from peaksun.engine.sizing.battery.needs import share_left_when_cold
from peaksun.engine.sizing.inverters.supply import check_supply
from peaksun.engine.sizing.loads.assessment import daily_wh, design_surge_va, peak_va, running_va
from peaksun.engine.working import CalculationSheet, fill

MARGIN = 1.1
LEAST_LOADING_PCT = 50
CHARGING_PER_NOMINAL_V = 1.2
# Skarstein and Uhlen, 1989.
IDLE_LITRES_PER_KWH = 0.08415
LOAD_LITRES_PER_KWH = 0.246
STARTING_PER_RATED = 2  # What an alternator gives for a moment, with a dip that motors tolerate.
_SHED_ABOVE_FLOOR_PCT = 20


@dataclass(frozen=True)
class GeneratorNeeds:
    min_va: float
    min_w: float
    running_w: float
    """The mean load with the charger on."""
    starting_va: float
    charge_a: float


def backed_up_loads(design: Design) -> list[Load]:
    """The a.c. loads that the generator carries.

    The d.c. loads stay on the battery, which it charges.
    """
    loads = [load for load in design.loads if load.supply == "ac"]
    return loads if design.backup == "generator-all" else [load for load in loads if load.critical]


def assess_generator(
    sheet: CalculationSheet,
    design: Design,
    basis: DesignBasis,
    system_v: int,
    bank: BatteryBank | None,
) -> GeneratorNeeds:
    loads, source = (
        backed_up_loads(design),
        f"{WORKSHOP}, auxiliary charging; {PAHO}, Wiring configurations",
    )
    charge_a = _charging_current(sheet, design, bank)
    charger_w = charge_a * system_v * CHARGING_PER_NOMINAL_V / basis.rules.charger
    sheet.record(
        "generator.charger_w",
        _("Power that the charger draws"),
        charger_w,
        "W",
        formula=_("charging current × charging voltage ÷ charger efficiency"),
        values=fill(
            "{} × {} ÷ {}", charge_a, system_v * CHARGING_PER_NOMINAL_V, basis.rules.charger
        ),
        source=source,
    )
    which = _("all a.c. loads") if design.backup == "generator-all" else _("the critical loads")
    min_va = sheet.record(
        "generator.min_va",
        _("Generator rating needed"),
        (peak_va(loads) + charger_w) * MARGIN,
        "VA",
        formula=_("(maximum demand of {loads} + charger) × safety margin").format(loads=which),
        values=fill("({} + {}) × {}", peak_va(loads), charger_w, MARGIN),
        source=source,
    )
    peak_w = max(
        [sum(load.total_w for load in loads if load.coincident), *(load.total_w for load in loads)]
    )
    starting_va = max(
        [
            sum(map(design_surge_va, loads)),
            *(running_va(load) * load.surge_factor for load in loads),
        ]
    )
    return GeneratorNeeds(
        min_va,
        peak_w + charger_w,
        max(daily_wh(loads)) / 24 + charger_w,
        starting_va + charger_w,
        charge_a,
    )


def _charging_current(sheet: CalculationSheet, design: Design, bank: BatteryBank | None) -> float:
    inverter, stated_a = design.battery_side or Inverter(), design.assumptions.charger_a
    charger_a = inverter.charger_a and inverter.charger_a * (inverter.count or 1)
    battery_a = bank.max_charge_a if bank else None
    charge_a = stated_a or min(filter(None, (charger_a, battery_a)), default=0.0)
    sides = ((_("charger {} A"), charger_a), (_("battery {} A"), battery_a))
    known = [fill(words, amps) for words, amps in sides if amps]
    sheet.record(
        "generator.charge_a",
        _("Charging current to set"),
        charge_a,
        "A",
        formula=(
            _("set by the installer")
            if stated_a
            else _("the lower of what the charger gives and the battery accepts")
        ),
        values="; ".join(known) or _("neither is known"),
        source=f"{WORKSHOP}, auxiliary charging",
    )
    for code, whose, limit_a in (
        ("charger-battery", _("the battery's limit"), battery_a),
        ("charger-rating", _("the charger's limit"), charger_a),
    ):
        if limit_a:
            finding = _("The generator charges at {value} A; {whose_limit} is {limit} A.")
            sheet.limit(
                "charger",
                code,
                charge_a,
                limit_a,
                finding=finding,
                mend=_("Lower the charging current."),
                whose_limit=whose,
            )
        else:
            sheet.not_checked("charger", code, _("the charging current"), whose)
    return charge_a


def note_joint_charging(
    sheet: CalculationSheet, bank: BatteryBank | None, charge_a: float, array_a: float
) -> None:
    if bank and bank.max_charge_a and charge_a + array_a > bank.max_charge_a:
        message = fill(
            _(
                "In full sun the generator and array together can charge at {total_a} A; the "
                "battery accepts {max_charge_a} A. Limit their total current, or run the generator "
                "only in poor sun."
            ),
            total_a=charge_a + array_a,
            max_charge_a=bank.max_charge_a,
        )
        sheet.report("charger", "joint-charging", "note", message)


def check_generator(sheet: CalculationSheet, design: Design, needs: GeneratorNeeds) -> None:
    generator = design.generator or Generator()
    if not (rated_w := generator.rated_w):
        sheet.not_checked("generator", "generator-power", _("the generator"), _("its rating"))
        return
    mend = _("Choose a larger generator, or lower the charging current.")
    for code, unit, needed, rating in (
        ("generator-power", "VA", needs.min_va, generator.rated_va or rated_w),
        ("generator-watts", "W", needs.min_w, rated_w),
    ):
        finding = _(
            "The generator gives {limit} {unit}; the loads and charger need {value} {unit}."
        )
        sheet.limit("generator", code, needed, rating, finding=finding, mend=mend, unit=unit)
    sheet.limit(
        "generator",
        "generator-surge",
        needs.starting_va,
        STARTING_PER_RATED * (generator.rated_va or rated_w),
        level="warning",
        finding=_(
            "As motors start, the loads and charger draw {value} VA; the generator gives about "
            "{limit} VA for a moment."
        ),
        mend=_("Choose a larger generator, or fit a soft starter."),
    )
    check_supply(sheet, design, "generator", generator, 1, rated_w)
    loading_pct = sheet.record(
        "generator.loading_pct",
        _("Generator loading while charging"),
        100 * needs.running_w / rated_w,
        "%",
        formula=_("(mean load + charger) ÷ generator rating"),
        values=fill("{} ÷ {}", needs.running_w, rated_w),
        source=f"{WORKSHOP}, auxiliary charging",
    )
    sheet.limit(
        "generator",
        "generator-loading",
        LEAST_LOADING_PCT,
        loading_pct,
        level="warning",
        finding=_("The generator runs at {limit}% of its rating; it should be above {value}%."),
        mend=_(
            "Light running shortens its life. Charge faster, or back up fewer loads with a smaller "
            "one."
        ),
    )
    idle = (
        IDLE_LITRES_PER_KWH
        if generator.idle_litres_per_kwh is None
        else generator.idle_litres_per_kwh
    )
    loaded = generator.load_litres_per_kwh or LOAD_LITRES_PER_KWH
    sheet.record(
        "generator.fuel_l_per_h",
        _("Fuel at that load"),
        (idle * rated_w + loaded * needs.running_w) / 1000,
        "L/h",
        formula=_("idle rate × rated kW + load rate × output kW"),
        values=fill("{} × {} + {} × {}", idle, rated_w / 1000, loaded, needs.running_w / 1000),
        source="Skarstein and Uhlen, 1989",
    )


def size_shedding(
    sheet: CalculationSheet,
    design: Design,
    basis: DesignBasis,
    bank: BatteryBank | None,
    depth: float,
) -> None:
    floor_pct, source = 100 - 100 * depth, f"{PAHO}, Wiring configurations"
    stated_pct = design.assumptions.shed_at_pct
    shed_pct = sheet.record(
        "shedding.threshold_pct",
        _("State of charge at which other loads are shed"),
        stated_pct or min(95.0, floor_pct + _SHED_ABOVE_FLOOR_PCT),
        "%",
        formula=(
            _("set by the installer")
            if stated_pct
            else _("the lowest allowed state of charge + 20 points")
        ),
        values=fill(_("the lowest allowed is {floor_pct}%"), floor_pct=floor_pct),
        source=source,
    )
    sheet.limit(
        "battery",
        "shedding-threshold",
        floor_pct + 1,
        shed_pct,
        finding=_("Loads are shed at {limit}% charge, and the battery stops at {floor_pct}%."),
        mend=_("Raise the threshold, or nothing is left for the critical loads."),
        floor_pct=floor_pct,
    )
    if bank and (critical_wh := _critical_wh(design, basis)):
        reserve_wh = (
            bank.rated_wh * share_left_when_cold(design) * max(0.0, shed_pct - floor_pct) / 100
        )
        sheet.record(
            "shedding.reserve_h",
            _("Hours that the critical loads then run"),
            24 * reserve_wh / critical_wh,
            "h",
            formula=_(
                "capacity between the threshold and the lowest charge ÷ the critical loads' daily "
                "energy × 24"
            ),
            values=fill("{} ÷ {} × 24", reserve_wh, critical_wh),
            source=source,
        )


def _critical_wh(design: Design, basis: DesignBasis) -> float:
    ac_wh, dc_wh = (
        daily_wh(x for x in design.loads if x.critical and x.supply == supply)
        for supply in ("ac", "dc")
    )
    return max(ac / basis.rules.inverter + dc for ac, dc in zip(ac_wh, dc_wh, strict=True))
