"""The system in plain words, for the customer."""

from django.utils.text import Truncator
from django.utils.translation import gettext as _

from peaksun.designs import labels
from peaksun.designs.document import Load, Slot
from peaksun.designs.parts import inverter_rating
from peaksun.designs.sizing import Sizing
from peaksun.designs.sizing.loads import daily_wh, running_va
from peaksun.designs.sizing.notes import is_cyclone_region
from peaksun.designs.sizing.working import count_of, show

_APPLIANCES_NAMED = 8
_KIND_IN_WORDS = {
    "off-grid": "off-grid solar system",
    "grid-battery": "grid-connected solar system with a battery",
    "grid-tied": "grid-connected solar system",
}


def headline(sizing: Sizing) -> str:
    if sizing.design.retrofit:
        size = f"{labels.energy(sizing.bank.rated_wh)} battery" if sizing.bank else "Battery"
        return f"{size} for your existing solar system"
    kind, array_wp = _KIND_IN_WORDS[sizing.design.system], sizing.generation.array_wp
    return f"{labels.array_size(array_wp)} {kind}" if array_wp else labels.sentence_case(kind)


def key_figures(sizing: Sizing) -> list[tuple[str, str]]:
    figures = []
    if array_wp := sizing.generation.array_wp:
        figures.append(
            (labels.array_size(array_wp), "of existing panels" if sizing.design.retrofit else "of solar panels")
        )
    if sizing.bank:
        figures.append((labels.energy(sizing.bank.usable_wh), "of usable storage"))
    if sizing.production:
        figures.append((f"{sizing.production.annual_kwh:,.0f} kWh", "of solar energy a year"))
    return figures


def what_you_get(sizing: Sizing) -> list[str]:
    design, lines = sizing.design, []
    if design.module and not design.retrofit and (array_wp := sizing.generation.array_wp):
        panels = count_of(sizing.quantity("module"), "solar panel")
        in_all = f", {labels.array_size(array_wp)} in all" if array_wp != design.module.pmax_w else ""
        lines.append(f"{panels} of {show(design.module.pmax_w or 0)} W{in_all}.")
    if design.battery and (bank := sizing.bank):
        lines.append(
            f"A {sizing.generation.system_v} V {design.battery.chemistry or 'lead-acid'} battery that holds "
            f"{labels.energy(bank.rated_wh)}, of which you can use {labels.energy(bank.usable_wh)}."
        )
    if count := sizing.quantity("controller"):
        lines.append(f"{count_of(count, 'charge controller')}, to charge the battery safely.")
    slots: tuple[Slot, ...] = ("pv_inverter", "battery_inverter")
    for slot in slots:
        if (count := sizing.quantity(slot)) and slot not in design.existing_slots:
            source = {"pv_inverter": "panels", "battery_inverter": "battery"}[slot]
            source = "panels and battery" if design.battery_coupling == "hybrid" else source
            rating = inverter_rating(getattr(design, slot))
            lines.append(f"{count_of(count, 'inverter')} of {rating}, to make ordinary a.c. power from the {source}.")
    if design.generator and sizing.quantity("generator"):
        carried = "all the a.c. appliances" if design.backup == "generator-all" else "the critical appliances"
        rating = labels.power(design.generator.rated_w or 0)
        lines.append(f"A {rating} generator with a transfer switch, to run {carried} and charge the battery.")
    elif shed := sizing.sheet.figures.get("shedding.threshold_pct"):
        lines.append(f"A contactor that switches off all but the critical appliances at {shed.text} of charge.")
    if design.retrofit:
        stays = "stay; your inverter is replaced" if design.needs_battery_inverter else "stay"
        stays = "and inverter stay" if "pv_inverter" in design.existing_slots else stays
        lines.append(f"Your panels {stays}. What stays is not in the price or the warranty.")
    return lines


def what_it_runs(sizing: Sizing) -> list[str]:
    design, lines = sizing.design, []
    if design.battery_carries_loads:
        daily = labels.energy(max(sizing.basis.loads.total_wh))
        when = "Every day" if design.system == "off-grid" else "From the battery"
        lines.append(f"{when}: {_appliances(design.loads)}. Together they use up to {daily} a day.")
        if reserve := _reserve(sizing):
            lines.append(f"With no sun at all, a full battery holds {reserve}.")
    if design.system != "off-grid" and (production := sizing.production):
        lines.append(
            f"About {production.annual_kwh:,.0f} kWh a year, or {labels.energy(production.mean_daily_wh)} on an "
            "average day, for anything in the building. The grid supplies the rest."
        )
    if "peak-offset" in design.battery_functions:
        lines.append("The battery supplies these loads in the hours when grid power costs most.")
    if design.stores_surplus:
        lines.append("Solar energy that you do not use by day is stored for the night. None goes to the grid.")
    if design.system != "off-grid" and "backup" not in design.battery_functions:
        reason = "It is not designed to supply you" if design.has_battery else "For safety it switches off"
        lines.append(f"{reason} during a power cut.")
    return lines


def limits(sizing: Sizing) -> list[str]:
    """What a battery system cannot do. Systems fail when their owners expect more."""
    design, loads, bank = sizing.design, sizing.basis.loads, sizing.bank
    if not design.has_battery:
        return []
    lines = []
    if design.battery_carries_loads:
        lines.append(
            f"The system is sized for the appliances on the load sheet, for the hours shown: up to "
            f"{labels.energy(max(loads.total_wh))} a day. More appliances or longer hours will empty the battery."
        )
        if any(load.supply == "ac" and load.count for load in design.loads):
            at_once_va = max([loads.max_demand_va, *(running_va(load) for load in loads.alone if load.supply == "ac")])
            apart = " Appliances marked * must not run at the same time as the others."
            lines.append(
                f"It is sized for {labels.power(at_once_va, 'VA')} of a.c. appliances at one time."
                + (apart if any(not load.coincident for load in design.loads) else "")
                + " Ask us before adding a kettle, iron, cooker, pump or air conditioner."
            )
        elif not design.needs_battery_inverter:
            lines.append(f"It has no inverter: only {sizing.generation.system_v} V d.c. appliances can be used.")
        if reserve := _reserve(sizing):
            after = "After that the grid supplies the loads."
            if design.system == "off-grid" or "backup" in design.battery_functions:
                spell = "dull spell" if design.system == "off-grid" else "power cut"
                after = f"In a long {spell} you must use less, or the power will go off."
            if design.has_generator:
                after = "In a long dull spell you must run the generator, so keep fuel for it."
            lines.append(f"Without sun, a full battery holds {reserve}. {after}")
    if design.backup in ("generator-critical", "load-shedding"):
        when = "While the generator runs" if design.has_generator else "When the battery is low"
        critical = _appliances(tuple(load for load in design.loads if load.critical))
        lines.append(f"{when}, only the critical appliances are sure of power: {critical}.")
    if design.system == "grid-battery":
        backed_up = "backup" in design.battery_functions
        lines.append(
            "Only the listed appliances are supplied in a power cut."
            if backed_up
            else "It is not sized for power cuts."
        )
    if design.stores_surplus:
        lines.append("When the battery is full the panels are turned down, and that energy is lost.")
    if bank:
        lines.append(
            f"The battery must not be run below {100 - bank.depth * 100:.0f}% of its charge, or it will fail early. "
            "It wears with use, and will need replacing before the panels do."
        )
    return lines


def below_guideline(sizing: Sizing, is_short: bool = False) -> str:
    """Empty unless the simulation chose less equipment than the guideline asks for."""
    if sizing.design.sized_by != "simulation" or not sizing.is_below_guideline:
        return ""
    failed = {check.code for check in sizing.sheet.at_level("error", "warning")}
    array, battery = "array-energy" in failed, "battery-energy" in failed
    if not sizing.design.battery_carries_loads:
        return _("This system is smaller than the guideline's for the size that was asked for.")
    if array and battery:
        what = _("The solar array and the battery are smaller than the guideline's.")
    elif array:
        what = _("The solar array is smaller than the guideline's.")
    else:
        what = _("The battery is smaller than the guideline's.")
    if is_short:
        return what + " " + _("In the hour-by-hour simulation it runs short too often for the listed use.")
    why = _("The size comes from an hour-by-hour simulation, and leaves less in hand for dull weather or extra use.")
    return f"{what} {why}"


def mounting(sizing: Sizing) -> list[str]:
    arrangement = sizing.generation.arrangement
    counts = arrangement.counts if arrangement else (0,) * len(sizing.basis.sun.planes)
    in_cyclones = is_cyclone_region(sizing.design, sizing.basis) and not sizing.design.retrofit
    return [
        f"{count_of(count, 'module') if count else 'Modules'}, {labels.MOUNTINGS[plane.mounting].lower()}, "
        + (f"tilted {show(plane.tilt)}° and facing {labels.compass(plane.azimuth)}." if plane.tilt else "lying flat.")
        for count, plane in zip(counts, sizing.basis.sun.planes, strict=True)
    ] + ["Cyclones reach this region, so the frame and its fixings must be rated for Category 5 winds."] * in_cyclones


def _appliances(loads: tuple[Load, ...]) -> str:
    largest_first = sorted((load for load in loads if load.count), key=lambda load: -max(daily_wh([load])))
    names = [
        f"{load.count}\xa0×\xa0{Truncator(load.name or 'appliance').chars(40)}"
        for load in largest_first[:_APPLIANCES_NAMED]
    ]
    if more := len(largest_first) - len(names):
        names.append(f"and {more} more on the load sheet")
    return "; ".join(names)


def _reserve(sizing: Sizing) -> str:
    if sizing.bank is None:
        return ""
    rules = sizing.basis.rules
    efficiency = rules.battery_wh if sizing.design.method == "paho" else 1
    # Rounded down: the customer will hold us to it.
    days = int(sizing.bank.usable_wh * efficiency / max(sizing.basis.loads.battery_wh) * 10 + 1e-6) / 10
    return f"about {days:g} day{'' if days == 1 else 's'} of the listed use"
