"""The inverter on the battery, or a hybrid's battery side."""

from dataclasses import dataclass

from peaksun.engine.design import Design
from peaksun.engine.equipment.ratings import Inverter, InverterKind
from peaksun.engine.guidelines.sources import PAHO, STORAGE
from peaksun.engine.language import gettext as _
from peaksun.engine.language import gettext_noop
from peaksun.engine.quantities.months import annual_mean
from peaksun.engine.sizing.basis import DesignBasis
from peaksun.engine.sizing.certifications import check_certifications
from peaksun.engine.sizing.generation import Generation
from peaksun.engine.sizing.inverters.supply import check_supply, check_utility_limits
from peaksun.engine.sizing.loads.assessment import demand_va, running_va
from peaksun.engine.working import CalculationSheet, Level, fill, round_up

SAFETY_MARGIN = 1.1
PAHO_MARGIN = 1.25
PAHO_MOTOR_FACTOR = 3
_MEND = gettext_noop("Choose a larger inverter, add one in parallel, or run fewer loads together.")


@dataclass(frozen=True)
class InverterNeeds:
    min_va: float
    min_surge_va: float
    largest_va: float
    """As `min_va`, but also allowing for a load that the maximum demand leaves out."""
    largest_surge_va: float

    min_w: float
    export_w: float
    """What a d.c.-coupled array sends through the inverter once the battery is full."""

    def units_of(self, inverter: Inverter) -> int:
        pairs = (
            (self.largest_va, inverter.rated_va),
            (self.largest_surge_va, inverter.surge_va),
            (max(self.min_w, self.export_w), inverter.rated_w),
        )
        return max([1, *(round_up(needed / rating) for needed, rating in pairs if rating)])


def suitable_kinds(design: Design) -> tuple[InverterKind, ...]:
    if design.battery_coupling == "hybrid":
        return ("hybrid",)
    if design.system != "off-grid":
        return ("battery", "hybrid")
    # A PV inverter or a generator needs an inverter that also charges.
    return (
        "inverter-charger",
        "battery",
        "hybrid",
        *(("stand-alone",) if design.has_controller and not design.has_generator else ()),
    )


def assess_inverter(
    sheet: CalculationSheet, design: Design, basis: DesignBasis, generation: Generation
) -> InverterNeeds:
    loads, is_paho = basis.loads, design.method == "paho"
    margin, source = (
        (PAHO_MARGIN, f"{PAHO}, §6") if is_paho else (SAFETY_MARGIN, f"{STORAGE}, §11.1")
    )
    continuous, surge = [], []
    if design.battery_carries_loads:
        values = fill("{} × {}", loads.max_demand_va, margin)
        continuous.append(
            (loads.max_demand_va * margin, _("maximum demand × safety margin"), values, source)
        )
        if is_paho and (
            motor_va := sum(
                demand_va(load) for load in design.loads if load.motor and load.supply == "ac"
            )
        ):
            other_va, formula = (
                loads.max_demand_va - motor_va,
                _("3 × motors and compressors + safety margin × the rest"),
            )
            values = fill("3 × {} + {} × {}", motor_va, margin, other_va)
            continuous.append(
                (PAHO_MOTOR_FACTOR * motor_va + margin * other_va, formula, values, source)
            )
        surge_margin = 1.0 if is_paho else margin
        values = fill("{} × {}", loads.surge_va, surge_margin)
        surge.append(
            (loads.surge_va * surge_margin, _("design surge × safety margin"), values, source)
        )
        if multiple := basis.rules.surge_multiple:
            values = fill("{} × {}", loads.max_demand_va, multiple)
            surge.append(
                (
                    loads.max_demand_va * multiple,
                    _("maximum demand × surge multiple"),
                    values,
                    source,
                )
            )
        if not design.has_controller and (array_wp := generation.array_wp):
            formula = _("the array's rating, which is more than the loads need")
            continuous.append((array_wp, formula, fill("{}", array_wp), f"{STORAGE}, §11.1"))
    if design.stores_surplus and (output_w := generation.output_w):
        continuous.append(
            (
                output_w,
                _("the most that the PV side gives"),
                fill("{}", output_w),
                f"{STORAGE}, §13.1",
            )
        )

    found = []
    for key, label, options in (
        ("min_va", _("Continuous rating needed"), continuous),
        ("min_surge_va", _("Surge rating needed"), surge),
    ):
        needed_va, formula, values, cited = max(
            options, key=lambda option: option[0], default=(0.0, "", "", "")
        )
        found.append(needed_va)
        if options:
            sheet.record(
                f"battery_inverter.{key}",
                label,
                needed_va,
                "VA",
                formula=formula,
                values=values,
                source=cited,
            )
    alone = (
        [load for load in loads.alone if load.supply == "ac"]
        if design.battery_carries_loads
        else []
    )
    listed_w = loads.max_demand_w * margin if design.battery_carries_loads else 0
    return InverterNeeds(
        min_va=found[0],
        min_surge_va=found[1],
        largest_va=max(
            [
                found[0],
                *(
                    running_va(load) * (PAHO_MOTOR_FACTOR if is_paho and load.motor else 1)
                    for load in alone
                ),
            ]
        ),
        largest_surge_va=max([found[1], *(running_va(load) * load.surge_factor for load in alone)]),
        min_w=max([listed_w, *(load.total_w for load in alone)]),
        export_w=_export_w(design, basis, generation),
    )


def _export_w(design: Design, basis: DesignBasis, generation: Generation) -> float:
    if design.system == "off-grid" or not (design.has_controller and generation.arrangement):
        return 0.0
    module_w = (
        generation.harvest.module_w(design.arrays[0].mounting, annual_mean(basis.sun.day_temp_c))
        or 0
    )
    return generation.arrangement.modules * module_w * generation.paths.direct_efficiency


def _check_watts(
    sheet: CalculationSheet, slot: str, needs: InverterNeeds, inverter: Inverter, count: int
) -> None:
    if inverter.ac_w and inverter.continuous_va and needs.min_w:
        finding = _("The battery inverter gives {limit} W; the loads need {value} W.")
        sheet.limit(
            slot,
            "inverter-watts",
            needs.min_w,
            inverter.ac_w * count,
            finding=finding,
            mend=_(_MEND),
        )
    if inverter.rated_w and needs.export_w:
        sheet.limit(
            slot,
            "inverter-export",
            needs.export_w,
            inverter.rated_w * count,
            level="warning",
            finding=_(
                "With the battery full the array can deliver {value} W; the inverter passes "
                "{limit} W."
            ),
            mend=_(
                "The rest is lost, which the yield does not allow for. Choose a larger inverter."
            ),
        )


def check_inverter(
    sheet: CalculationSheet, design: Design, needs: InverterNeeds, system_v: int
) -> None:
    slot, inverter = design.battery_side_slot, design.battery_side or Inverter()
    count = inverter.count or 1
    if inverter.is_specified:
        sheet.record(
            "battery_inverter.count",
            _("Inverters on the battery"),
            count,
            "",
            formula=_("enough for the continuous and surge ratings"),
            values=fill(
                _("{largest_va} VA ÷ {rated_va} VA each"),
                largest_va=needs.largest_va,
                rated_va=inverter.rated_va or 0,
            ),
            source=f"{STORAGE}, §11.1",
        )
    for code, what, unchecked, needed_va, largest_va, rating_va in (
        (
            "inverter-power",
            _("continuous rating"),
            _("the battery inverter's continuous power"),
            needs.min_va,
            needs.largest_va,
            inverter.rated_va,
        ),
        (
            "inverter-surge",
            _("surge rating"),
            _("the battery inverter's surge power"),
            needs.min_surge_va,
            needs.largest_surge_va,
            inverter.surge_va,
        ),
    ):
        if largest_va and rating_va:
            finding = (
                _(
                    "The battery inverter's {rating} is {limit} VA; a load that runs alone needs "
                    "{value} VA."
                )
                if largest_va > needed_va
                else _(
                    "The battery inverter's {rating} is {limit} VA; the design needs {value} VA."
                )
            )
            sheet.limit(
                slot,
                code,
                largest_va,
                rating_va * count,
                finding=finding,
                mend=_(_MEND),
                rating=what,
            )
        elif largest_va:
            sheet.not_checked(slot, code, unchecked, _("its rating"))
    _check_watts(sheet, slot, needs, inverter, count)

    if inverter.battery_v not in (None, system_v):
        message = _(
            "The inverter is for a {battery_v} V battery, but this one is {system_v} V. Choose "
            "another."
        ).format(battery_v=inverter.battery_v, system_v=system_v)
        sheet.report(slot, "inverter-voltage", "error", message)
    elif inverter.battery_v is None and inverter.is_specified:
        sheet.not_checked(
            slot, "inverter-voltage", _("the inverter's battery voltage"), _("its rating")
        )
    if count > 1 and inverter.max_parallel:
        finding = _("Inverters in parallel: {value}; the maker allows {limit}.")
        sheet.limit(
            slot,
            "inverter-parallel",
            count,
            inverter.max_parallel,
            finding=finding,
            mend=_("Choose a larger one."),
        )
    elif count > 1:
        sheet.not_checked(
            slot, "inverter-parallel", _("the inverters in parallel"), _("the maker's limit")
        )
    if slot == "battery_inverter":  # A hybrid has had these checks as a PV inverter.
        report_kind(sheet, design, inverter.kind)
        check_supply(sheet, design, slot, inverter, count, inverter.rated_w)
        check_certifications(sheet, design, slot)
        if inverter.rated_w and design.has_controller:
            check_utility_limits(sheet, design, slot, inverter.rated_w * count)


def report_kind(sheet: CalculationSheet, design: Design, kind: InverterKind | None) -> None:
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
        level, message = (
            "warning",
            _(
                "This inverter cannot feed the grid. Wire it to dedicated loads or a change-over "
                "switch."
            ),
        )
    else:
        message = _(
            "This inverter cannot work in step with the grid. Choose a grid-connect battery "
            "inverter."
        )
    sheet.report("battery_inverter", "inverter-kind", level, message)
