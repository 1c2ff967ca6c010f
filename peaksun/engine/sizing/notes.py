"""What the installer should know of a design, beyond its checks."""

from dataclasses import replace

from peaksun.engine.design import Design, Goal
from peaksun.engine.design.checklist import ITEMS
from peaksun.engine.language import gettext as _
from peaksun.engine.working import CalculationSheet, Level, count_of, fill

from .array.modules import size_array
from .basis import DesignBasis
from .generation import Generation
from .loads.efficiency import efficiency_advice

_COLD_BATTERY_ROOM_C = 10
_LONG_BACKUP_DAYS = 3


def add_notes(
    sheet: CalculationSheet, design: Design, basis: DesignBasis, generation: Generation
) -> None:
    _note_cautious_sun(sheet, design, basis, generation)
    _note_battery_use(sheet, design, basis, generation)
    _note_site(sheet, design, basis)
    _note_kind_of_system(sheet, design, basis)
    for advice in efficiency_advice(design):
        message = fill(
            _("{change}: it would save {saved_wh} Wh a day."),
            change=advice.summary,
            saved_wh=advice.saved_wh,
        )
        sheet.report("loads", "efficiency", "note", message)
    if design.retrofit and design.needs_battery_inverter:
        if design.battery_coupling == "ac":
            message = _(
                "The existing PV inverter stays. Confirm that the battery inverter can curtail it "
                "in a power cut."
            )
        elif design.battery_coupling == "hybrid":
            message = _(
                "This coupling replaces the existing PV inverter with a hybrid inverter. a.c. "
                "coupling would keep it."
            )
        else:
            message = _(
                "This coupling replaces the existing PV inverter with a controller and a battery "
                "inverter. a.c. coupling would keep it."
            )
        sheet.report("system", "retrofit-inverter", "note", message)


def is_cyclone_region(design: Design, basis: DesignBasis) -> bool:
    """As stated, else between 5° and 30° of latitude, except in Africa and the South Atlantic."""
    if design.site and design.site.cyclones is not None:
        return design.site.cyclones
    latitude, longitude = basis.sun.latitude, basis.sun.longitude
    if latitude is None or not 5 <= abs(latitude) <= 30:
        return False
    west, east = (-20, 45) if latitude > 0 else (-120, 30)
    return longitude is None or not west <= longitude <= east


def _note_kind_of_system(sheet: CalculationSheet, design: Design, basis: DesignBasis) -> None:
    if design.method == "paho" and not design.backup:
        message = _(
            "PAHO protects a health facility's critical loads with a generator or load shedding. "
            "This has neither."
        )
        sheet.report("backup", "no-backup", "note", message)
    if design.system == "grid-battery" and basis.rules.autonomy_days >= _LONG_BACKUP_DAYS:
        message = _(
            "A backup for several days is better designed as an off-grid system, which plans for "
            "the worst month."
        )
        sheet.report("backup", "long-backup", "note", message)
    inverter = design.pv_inverter
    if design.method == "jica" and inverter and inverter.continuous_va and not inverter.ac_w:
        message = _(
            "The inverter is rated in VA only, so a power factor of 1 is assumed. At less, it must "
            "be larger."
        )
        sheet.report("pv_inverter", "power-factor", "note", message)


def _note_site(sheet: CalculationSheet, design: Design, basis: DesignBasis) -> None:
    if is_cyclone_region(design, basis) and not design.retrofit:
        message = _(
            "Cyclones reach this region: the frame must be designed for Category 5 winds. Expect "
            "mid-clamps over 50 mm long and up to three rails a module; on a large array, use an "
            "end clamp every fourth module."
        )
        sheet.report("site", "cyclone", "note", message)
    if (
        design.has_battery
        and basis.sun.min_temp_c < _COLD_BATTERY_ROOM_C
        and design.assumptions.battery_temp_c is None
    ):
        message = _(
            "Nights are cold here, and a cold battery holds less. Give its lowest temperature "
            "under Assumptions."
        )
        sheet.report("battery", "battery-cold", "note", message)
    for finding in design.survey.findings:
        if finding.status == "problem":
            message = _("The survey marks a problem under “{item}”.").format(
                item=ITEMS[finding.item]
            )
            sheet.report(
                "survey", "survey", "warning", message + f" {finding.note}" * bool(finding.note)
            )


def _note_cautious_sun(
    sheet: CalculationSheet, design: Design, basis: DesignBasis, generation: Generation
) -> None:
    """Say so when the model, and not the printed table, decides the array."""
    planes = basis.sun.planes
    if all(plane.psh == plane.published_psh for plane in planes):
        return
    printed_sun = replace(
        basis.sun, planes=tuple(replace(plane, psh=plane.published_psh) for plane in planes)
    )
    printed = CalculationSheet()
    printed_basis = replace(basis, sun=printed_sun)
    need = size_array(
        printed, design, printed_basis, generation.harvest, generation.paths, generation.layouts
    )
    printed_modules = need.min_modules
    key = "array.min_a" if generation.harvest.counts_current else "array.min_wp"
    ours, theirs = sheet.figures[key], printed.figures[key]
    months = (each.figures["array.design_month"].value for each in (sheet, printed))
    if (
        len(set(months)) == 1
        and printed_modules == generation.need.min_modules
        and ours.text == theirs.text
    ):
        return
    message = fill(
        _(
            "The published table overstates some months, so the lower modelled irradiation is "
            "used: the array needs {modelled} where the table alone gives {published}"
        ),
        modelled=ours.text,
        published=theirs.text,
    )
    if generation.need.min_modules and printed_modules != generation.need.min_modules:
        message += " " + _("({modules}, not {printed_modules})").format(
            modules=count_of(generation.need.min_modules, "module"), printed_modules=printed_modules
        )
    sheet.report("site", "modelled-sun", "note", f"{message}.")


def _note_battery_use(
    sheet: CalculationSheet, design: Design, basis: DesignBasis, generation: Generation
) -> None:
    if generation.excess_wh == 0:
        message = _(
            "The daytime load takes all that the array gives, so there is no surplus to store."
        )
        sheet.report("loads", "zero-export-surplus", "note", message)
    elif generation.excess_wh:
        message = fill(
            _(
                "The site must use {night_wh} Wh each night, or the battery will still be full "
                "next day and the array curtailed."
            ),
            night_wh=generation.excess_wh * basis.rules.battery_wh,
        )
        sheet.report("loads", "zero-export-surplus", "note", message)
    stated_pct = design.battery_inverter and design.battery_inverter.efficiency_pct
    if (
        stated_pct
        and design.needs_battery_inverter
        and stated_pct < (assumed_pct := basis.rules.inverter * 100) - 1e-6
    ):
        message = fill(
            _(
                "The battery inverter is {stated_pct}% efficient, but the sizing assumes "
                "{assumed_pct}%. Lower the assumption to match."
            ),
            stated_pct=stated_pct,
            assumed_pct=assumed_pct,
        )
        level: Level = "warning" if assumed_pct - stated_pct > 5 else "note"
        sheet.report("battery_inverter", "inverter-efficiency", level, message)
    if design.system == "off-grid" and design.goal.but(recharge_days=None) != Goal():
        sheet.report(
            "loads",
            "goal-unused",
            "note",
            _("An off-grid array is sized by its loads; the size wanted is not used."),
        )
    if max(basis.loads.dc_wh) and generation.system_v > 12:
        message = _(
            "The d.c. loads must be made for {system_v} V, or have a d.c. converter."
        ).format(system_v=generation.system_v)
        sheet.report("loads", "dc-load-voltage", "note", message)
