"""What every later step builds on, and that no choice of equipment changes."""

from dataclasses import dataclass

from peaksun.engine.design import Design
from peaksun.engine.design.metered import SUN_HOURS, annual_use_kwh
from peaksun.engine.guidelines.sources import STORAGE
from peaksun.engine.language import gettext as _
from peaksun.engine.schema import InputError
from peaksun.engine.sun.library import SiteLibrary
from peaksun.engine.working import CalculationSheet

from .loads.assessment import Loads, assess_loads
from .rules import Rules
from .site.sun import Sun, assess_sun


@dataclass(frozen=True)
class DesignBasis:
    rules: Rules
    sun: Sun
    loads: Loads


def assess_basis(sheet: CalculationSheet, design: Design, library: SiteLibrary) -> DesignBasis:
    """Raises InputError when the design does not yet say enough to be sized."""
    rules = Rules.of(design)
    sun = assess_sun(sheet, design, library)
    loads = assess_loads(sheet, design, rules)
    has_critical = any(load.critical and load.count for load in design.loads)
    if (
        design.backup in ("generator-critical", "load-shedding")
        and design.loads
        and not has_critical
    ):
        raise InputError.at(
            "loads.critical", _("mark at least one load as critical for this wiring")
        )
    if not loads.uses_energy:
        if design.battery_carries_loads:
            raise InputError.at("loads", _("needs at least one appliance that runs for some hours"))
        if not (design.has_goal or design.retrofit or design.has_fixed_counts):
            if design.goal.budget:
                raise InputError.at(
                    "goal.budget",
                    _("needs prices, so it works in the wizard and in `peaksun quote`"),
                )
            reason = _(
                "give the size wanted: goal.array_kwp, goal.annual_kwh, arrays[].modules or loads"
            )
            raise InputError.at("goal", reason)
    _require_workable_goal(design, rules, loads)
    _require_existing(design)
    if design.assumptions.daytime_load_wh is None and rules.daytime_load_wh:
        _record_daytime_load(sheet, design, rules)
    return DesignBasis(rules, sun, loads)


def _record_daytime_load(sheet: CalculationSheet, design: Design, rules: Rules) -> None:
    if design.stores_surplus or design.goal.no_export:
        formula = _(
            "mean use from {start}:00 to {end}:00, on weekdays or at weekends, whichever is less"
        )
        sheet.record(
            "loads.metered_daytime_wh",
            _("Daytime load"),
            rules.daytime_load_wh,
            "Wh",
            formula=formula.format(start=SUN_HOURS[0], end=SUN_HOURS[1]),
            values=_("from the meter's record"),
            source=f"{STORAGE}, §13",
        )


def _require_existing(design: Design) -> None:
    for slot in design.existing_slots:
        if not ((item := getattr(design, slot)) and item.is_specified):
            reason = (
                _("describe the existing modules")
                if slot == "module"
                else _("describe the existing PV inverter")
            )
            raise InputError.at(slot, reason)
    if design.retrofit and not design.has_fixed_counts:
        raise InputError.at("arrays", _("give the number of modules in each existing array"))


def _require_workable_goal(design: Design, rules: Rules, loads: Loads) -> None:
    goal, module = design.goal, design.module
    if design.system == "off-grid":
        return
    if goal.recharge_days and not design.battery_carries_loads:
        raise InputError.at(
            "goal.recharge_days", _("needs a battery that carries loads, for backup or peak offset")
        )
    if goal.bill_share_pct and not (
        goal.annual_kwh or annual_use_kwh(design.usage) or loads.uses_energy
    ):
        raise InputError.at("goal.annual_kwh", _("is required for a share of the bill"))
    if goal.fill_areas and not all(array.area or array.modules for array in design.arrays):
        raise InputError.at(
            "goal.fill_areas",
            _("needs an area for each array; give their sizes under Layout first"),
        )
    if goal.no_export and not (rules.daytime_load_wh or design.battery_carries_loads):
        raise InputError.at(
            "assumptions.daytime_load_wh", _("is required to size an array that exports nothing")
        )
    if (
        (goal.area_m2 or goal.fill_areas)
        and module
        and module.is_specified
        and not (module.length_m and module.width_m)
    ):
        raise InputError.at(
            "module.length_m", _("and width_m are required to size an array by area")
        )
