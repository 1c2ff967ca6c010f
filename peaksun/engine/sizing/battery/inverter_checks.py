"""The inverter on the battery, or a hybrid's battery side, held against what it must do."""

from peaksun.engine.design import Design, Slot
from peaksun.engine.equipment.battery_voltage import BatteryVoltage
from peaksun.engine.equipment.ratings import Inverter, InverterKind
from peaksun.engine.guidelines.sources import STORAGE
from peaksun.engine.language import gettext as _
from peaksun.engine.language import gettext_noop
from peaksun.engine.sizing.certifications import check_certifications
from peaksun.engine.sizing.inverters.supply import check_supply, check_utility_limits
from peaksun.engine.working import CalculationSheet, Level, fill

from .inverter import InverterNeeds

_MEND = gettext_noop("Choose a larger inverter, add one in parallel, or run fewer loads together.")


def suitable_kinds(design: Design) -> tuple[InverterKind, ...]:
    """The kinds of inverter that can work on this design's battery."""
    if design.battery_coupling == "hybrid":
        return ("hybrid",)
    if design.system != "off-grid":
        return ("battery", "hybrid")
    # A PV inverter or a generator needs an inverter that also charges.
    charging: tuple[InverterKind, ...] = ("inverter-charger", "battery", "hybrid")
    if design.has_controller and not design.has_generator:
        return (*charging, "stand-alone")
    return charging


def check_inverter(
    sheet: CalculationSheet, design: Design, needs: InverterNeeds, system_v: int
) -> None:
    """Records their count, and checks their power, their voltage and their kind."""
    slot = design.battery_side_slot
    inverter = design.battery_side or Inverter()
    count = inverter.count or 1
    if inverter.rated_va:
        _record_count(sheet, needs, inverter.rated_va, count)
    _check_continuous(sheet, slot, needs, inverter, count)
    _check_surge(sheet, slot, needs, inverter, count)
    _check_watts(sheet, slot, needs, inverter, count)
    _check_voltage(sheet, slot, inverter, BatteryVoltage(system_v))
    if count > 1:
        _check_parallel(sheet, slot, inverter, count)
    if slot == "pv_inverter":  # A hybrid has had the other checks as a PV inverter.
        return
    report_kind(sheet, design, inverter.kind)
    check_supply(sheet, design, slot, inverter, count, inverter.rated_w)
    check_certifications(sheet, design, slot)
    if inverter.rated_w and design.has_controller:
        check_utility_limits(sheet, design, slot, inverter.rated_w * count)


def report_kind(sheet: CalculationSheet, design: Design, kind: InverterKind | None) -> None:
    """Says why an inverter of this kind does not suit the design, if it does not."""
    if kind is None or kind in suitable_kinds(design):
        return
    level: Level = "error"
    if kind == "pv":
        message = _("A PV inverter cannot run from a battery. Choose a battery inverter.")
    elif design.system == "off-grid":
        message = _(
            "A stand-alone inverter cannot charge the battery from a.c. power. Choose an "
            "inverter-charger."
        )
    elif design.has_controller and design.battery_functions == ("backup",):
        level = "warning"
        message = _(
            "This inverter cannot feed the grid. Wire it to dedicated loads or a change-over "
            "switch."
        )
    else:
        message = _(
            "This inverter cannot work in step with the grid. Choose a grid-connect battery "
            "inverter."
        )
    sheet.report("battery_inverter", "inverter-kind", level, message)


def _record_count(
    sheet: CalculationSheet, needs: InverterNeeds, rated_va: float, count: int
) -> None:
    values = _("{largest_va} VA ÷ {rated_va} VA each")
    sheet.record(
        "battery_inverter.count",
        _("Inverters on the battery"),
        count,
        "",
        formula=_("enough for the continuous and surge ratings"),
        values=fill(values, largest_va=needs.largest_va, rated_va=rated_va),
        source=f"{STORAGE}, §11.1",
    )


def _check_continuous(
    sheet: CalculationSheet, slot: Slot, needs: InverterNeeds, inverter: Inverter, count: int
) -> None:
    if needs.largest_va and inverter.rated_va:
        sheet.limit(
            slot,
            "inverter-power",
            needs.largest_va,
            inverter.rated_va * count,
            finding=_rating_finding(is_for_a_lone_load=needs.largest_va > needs.min_va),
            mend=_(_MEND),
            rating=_("continuous rating"),
        )
    elif needs.largest_va:
        what = _("the battery inverter's continuous power")
        sheet.not_checked(slot, "inverter-power", what, _("its rating"))


def _check_surge(
    sheet: CalculationSheet, slot: Slot, needs: InverterNeeds, inverter: Inverter, count: int
) -> None:
    if needs.largest_surge_va and inverter.surge_va:
        sheet.limit(
            slot,
            "inverter-surge",
            needs.largest_surge_va,
            inverter.surge_va * count,
            finding=_rating_finding(is_for_a_lone_load=needs.largest_surge_va > needs.min_surge_va),
            mend=_(_MEND),
            rating=_("surge rating"),
        )
    elif needs.largest_surge_va:
        what = _("the battery inverter's surge power")
        sheet.not_checked(slot, "inverter-surge", what, _("its rating"))


def _rating_finding(*, is_for_a_lone_load: bool) -> str:
    if is_for_a_lone_load:
        return _(
            "The battery inverter's {rating} is {limit} VA; a load that runs alone needs "
            "{value} VA."
        )
    return _("The battery inverter's {rating} is {limit} VA; the design needs {value} VA.")


def _check_watts(
    sheet: CalculationSheet, slot: Slot, needs: InverterNeeds, inverter: Inverter, count: int
) -> None:
    # With one rating alone, the check in volt-amperes has covered the watts.
    if inverter.ac_w and inverter.continuous_va and needs.min_w:
        sheet.limit(
            slot,
            "inverter-watts",
            needs.min_w,
            inverter.ac_w * count,
            finding=_("The battery inverter gives {limit} W; the loads need {value} W."),
            mend=_(_MEND),
        )
    if inverter.rated_w and needs.export_w:
        finding = _(
            "With the battery full the array can deliver {value} W; the inverter passes {limit} W."
        )
        mend = _("The rest is lost, which the yield does not allow for. Choose a larger inverter.")
        sheet.limit(
            slot,
            "inverter-export",
            needs.export_w,
            inverter.rated_w * count,
            level="warning",
            finding=finding,
            mend=mend,
        )


def _check_voltage(
    sheet: CalculationSheet, slot: Slot, inverter: Inverter, voltage: BatteryVoltage
) -> None:
    if not voltage.suits_inverter(inverter):
        message = _(
            "The inverter is for a {battery_v} V battery, but this one is {system_v} V. Choose "
            "another."
        ).format(battery_v=inverter.battery_v, system_v=voltage.nominal_v)
        sheet.report(slot, "inverter-voltage", "error", message)
    elif inverter.battery_v is None and inverter.is_specified:
        what = _("the inverter's battery voltage")
        sheet.not_checked(slot, "inverter-voltage", what, _("its rating"))


def _check_parallel(sheet: CalculationSheet, slot: Slot, inverter: Inverter, count: int) -> None:
    if not inverter.max_parallel:
        what = _("the inverters in parallel")
        sheet.not_checked(slot, "inverter-parallel", what, _("the maker's limit"))
        return
    sheet.limit(
        slot,
        "inverter-parallel",
        count,
        inverter.max_parallel,
        finding=_("Inverters in parallel: {value}; the maker allows {limit}."),
        mend=_("Choose a larger one."),
    )
