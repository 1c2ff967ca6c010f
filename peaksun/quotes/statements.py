"""The system in plain words, for the customer."""

from collections.abc import Iterator

from django.utils.text import Truncator
from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from peaksun.engine.design import Design, Load, Slot, labels
from peaksun.engine.phrases import plain
from peaksun.engine.sizing import Sizing
from peaksun.engine.sizing.loads.assessment import daily_wh, running_va
from peaksun.engine.sizing.notes import is_cyclone_region
from peaksun.engine.sizing.parts import inverter_rating
from peaksun.engine.working import count_of, show

_APPLIANCES_NAMED = 8


def years(count: float) -> str:
    return ngettext("{count} year", "{count} years", _plural_of(count)).format(
        count=plain(round(count, 1))
    )


def _plural_of(count: float) -> int:
    """gettext counts in whole numbers. A fraction takes the plural."""
    return int(count) if count == int(count) else 2


def headline(sizing: Sizing) -> str:
    if sizing.design.retrofit and sizing.bank:
        return _("{size} battery for your existing solar system").format(
            size=labels.energy(sizing.bank.rated_wh)
        )
    if sizing.design.retrofit:
        return _("Battery for your existing solar system")
    words = {
        "off-grid": _("{size} off-grid solar system"),
        "grid-battery": _("{size} grid-connected solar system with a battery"),
        "grid-tied": _("{size} grid-connected solar system"),
    }[sizing.design.system]
    array_wp = sizing.generation.array_wp
    return labels.sentence_case(
        words.format(size=labels.array_size(array_wp) if array_wp else "").strip()
    )


def key_figures(sizing: Sizing) -> list[tuple[str, str]]:
    figures = []
    if array_wp := sizing.generation.array_wp:
        meaning = _("of existing panels") if sizing.design.retrofit else _("of solar panels")
        figures.append((labels.array_size(array_wp), meaning))
    if sizing.bank:
        figures.append((labels.energy(sizing.bank.usable_wh), _("of usable storage")))
    if (
        sizing.production and not sizing.design.retrofit
    ):  # Its owner knows the existing array's yield.
        figures.append((f"{sizing.production.annual_kwh:,.0f} kWh", _("of solar energy a year")))
    return figures


def what_you_get(sizing: Sizing) -> list[str]:
    design, lines = sizing.design, []
    if design.module and not design.retrofit and (array_wp := sizing.generation.array_wp):
        count, watts = sizing.quantity("module"), show(design.module.pmax_w or 0)
        words = ngettext(
            "{count:,} solar panel of {watts} W.",
            "{count:,} solar panels of {watts} W, {size} in all.",
            count,
        )
        lines.append(words.format(count=count, watts=watts, size=labels.array_size(array_wp)))
    if design.battery and (bank := sizing.bank):
        words = _(
            "A {volts} V lead-acid battery that holds {rated}, of which you can use {usable}."
        )
        if design.battery.is_lithium:
            words = _(
                "A {volts} V lithium battery that holds {rated}, of which you can use {usable}."
            )
        rated, usable = labels.energy(bank.rated_wh), labels.energy(bank.usable_wh)
        lines.append(words.format(volts=sizing.generation.system_v, rated=rated, usable=usable))
    if count := sizing.quantity("controller"):
        words = ngettext(
            "{count} charge controller, to charge the battery safely.",
            "{count} charge controllers, to charge the battery safely.",
            count,
        )
        lines.append(words.format(count=count))
    return [*lines, *_inverters(sizing), *_second_source(sizing), *_what_stays(design)]


def _inverters(sizing: Sizing) -> Iterator[str]:
    design = sizing.design
    wording: dict[Slot, str] = {
        "pv_inverter": _("{inverters} of {rating}, to make ordinary a.c. power from the panels."),
        "battery_inverter": _(
            "{inverters} of {rating}, to make ordinary a.c. power from the battery."
        ),
    }
    for slot, words in wording.items():
        if (count := sizing.quantity(slot)) and slot not in design.existing_slots:
            if design.battery_coupling == "hybrid":
                words = _(
                    "{inverters} of {rating}, to make ordinary a.c. power from the panels and "
                    "battery."
                )
            yield words.format(
                inverters=count_of(count, "inverter"), rating=inverter_rating(getattr(design, slot))
            )


def _second_source(sizing: Sizing) -> Iterator[str]:
    design = sizing.design
    if design.generator and sizing.quantity("generator"):
        words = _(
            "A {rating} generator with a transfer switch, to run the critical appliances and "
            "charge the battery."
        )
        if design.backup == "generator-all":
            words = _(
                "A {rating} generator with a transfer switch, to run all the a.c. appliances and "
                "charge the battery."
            )
        yield words.format(rating=labels.power(design.generator.rated_w or 0))
    elif shed := sizing.sheet.figures.get("shedding.threshold_pct"):
        yield _(
            "A contactor that switches off all but the critical appliances at {level} of charge."
        ).format(level=shed.text)


def _what_stays(design: Design) -> Iterator[str]:
    if not design.retrofit:
        return
    if "pv_inverter" in design.existing_slots:
        stays = _("Your panels and inverter stay.")
    elif design.needs_battery_inverter:
        stays = _("Your panels stay; your inverter is replaced.")
    else:
        stays = _("Your panels stay.")
    yield stays + " " + _("What stays is not in the price or the warranty.")


def what_it_runs(sizing: Sizing) -> list[str]:
    design, lines = sizing.design, []
    if design.battery_carries_loads:
        words = _("From the battery: {appliances}. Together they use up to {energy} a day.")
        if design.system == "off-grid":
            words = _("Every day: {appliances}. Together they use up to {energy} a day.")
        daily = labels.energy(max(sizing.basis.loads.total_wh))
        lines.append(words.format(appliances=_appliances(design.loads), energy=daily))
        if reserve := _reserve(sizing):
            lines.append(
                _("With no sun at all, a full battery holds {reserve}.").format(reserve=reserve)
            )
    if design.system != "off-grid" and not design.retrofit and (production := sizing.production):
        words = _(
            "About {kwh:,.0f} kWh a year, or {energy} on an average day, for anything in the "
            "building. The grid supplies the rest."
        )
        lines.append(
            words.format(kwh=production.annual_kwh, energy=labels.energy(production.mean_daily_wh))
        )
    if "peak-offset" in design.battery_functions:
        lines.append(_("The battery supplies these loads in the hours when grid power costs most."))
    if design.stores_surplus:
        lines.append(
            _(
                "Solar energy that you do not use by day is stored for the night. None goes to the "
                "grid."
            )
        )
    if design.system != "off-grid" and "backup" not in design.battery_functions:
        unbacked = _("It is not designed to supply you during a power cut.")
        lines.append(
            unbacked if design.has_battery else _("For safety it switches off during a power cut.")
        )
    return lines


def limits(sizing: Sizing) -> list[str]:
    """What a battery system cannot do. Systems fail when their owners expect more."""
    design, bank = sizing.design, sizing.bank
    if not design.has_battery:
        return []
    lines = list(_load_limits(sizing)) if design.battery_carries_loads else []
    if design.backup in ("generator-critical", "load-shedding"):
        words = _(
            "When the battery is low, only the critical appliances are sure of power: {appliances}."
        )
        if design.has_generator:
            words = _(
                "While the generator runs, only the critical appliances are sure of power: "
                "{appliances}."
            )
        lines.append(
            words.format(
                appliances=_appliances(tuple(load for load in design.loads if load.critical))
            )
        )
    if design.system == "grid-battery":
        backed_up = _("Only the listed appliances are supplied in a power cut.")
        lines.append(
            backed_up
            if "backup" in design.battery_functions
            else _("It is not sized for power cuts.")
        )
    if design.stores_surplus:
        lines.append(
            _("When the battery is full the panels are turned down, and that energy is lost.")
        )
    if bank:
        words = _(
            "The battery must not be run below {share:.0%} of its charge, or it will fail early. "
            "It wears with use, and will need replacing before the panels do."
        )
        lines.append(words.format(share=1 - bank.depth))
    return lines


def _load_limits(sizing: Sizing) -> Iterator[str]:
    design, loads = sizing.design, sizing.basis.loads
    yield _(
        "The system is sized for the appliances on the load sheet, for the hours shown: up to "
        "{energy} a day. More appliances or longer hours will empty the battery."
    ).format(energy=labels.energy(max(loads.total_wh)))
    if any(load.supply == "ac" and load.count for load in design.loads):
        at_once_va = max(
            [
                loads.max_demand_va,
                *(running_va(load) for load in loads.alone if load.supply == "ac"),
            ]
        )
        said = [
            _("It is sized for {power} of a.c. appliances at one time.").format(
                power=labels.power(at_once_va, "VA")
            )
        ]
        if any(not load.coincident for load in design.loads):
            said.append(_("Appliances marked * must not run at the same time as the others."))
        yield " ".join(
            [*said, _("Ask us before adding a kettle, iron, cooker, pump or air conditioner.")]
        )
    elif not design.needs_battery_inverter:
        yield _("It has no inverter: only {volts} V d.c. appliances can be used.").format(
            volts=sizing.generation.system_v
        )
    if reserve := _reserve(sizing):
        yield (
            _("Without sun, a full battery holds {reserve}.").format(reserve=reserve)
            + " "
            + _when_empty(design)
        )


def _when_empty(design: Design) -> str:
    if design.has_generator:
        return _("In a long dull spell you must run the generator, so keep fuel for it.")
    if design.system == "off-grid":
        return _("In a long dull spell you must use less, or the power will go off.")
    if "backup" in design.battery_functions:
        return _("In a long power cut you must use less, or the power will go off.")
    return _("After that the grid supplies the loads.")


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
        return (
            what
            + " "
            + _("In the hour-by-hour simulation it runs short too often for the listed use.")
        )
    why = _(
        "The size comes from an hour-by-hour simulation, and leaves less in hand for dull weather "
        "or extra use."
    )
    return f"{what} {why}"


def mounting(sizing: Sizing) -> list[str]:
    arrangement = sizing.generation.arrangement
    counts = arrangement.counts if arrangement else (0,) * len(sizing.basis.sun.planes)
    in_cyclones = is_cyclone_region(sizing.design, sizing.basis) and not sizing.design.retrofit
    lines = []
    for count, plane in zip(counts, sizing.basis.sun.planes, strict=True):
        tilted = _("{modules}, {mounting}, tilted {tilt}° and facing {direction}.")
        lines.append(
            (tilted if plane.tilt else _("{modules}, {mounting}, lying flat.")).format(
                modules=count_of(count, "module") if count else _("Modules"),
                mounting=labels.MOUNTINGS[plane.mounting].lower(),
                tilt=show(plane.tilt),
                direction=labels.compass(plane.azimuth),
            )
        )
    if in_cyclones:
        lines.append(
            _(
                "Cyclones reach this region, so the frame and its fixings must be rated for "
                "Category 5 winds."
            )
        )
    return lines


def _appliances(loads: tuple[Load, ...]) -> str:
    largest_first = sorted(
        (load for load in loads if load.count), key=lambda load: -max(daily_wh([load]))
    )
    named = (
        (load.count, load.name or _("appliance")) for load in largest_first[:_APPLIANCES_NAMED]
    )
    names = [f"{count}\xa0×\xa0{Truncator(name).chars(40)}" for count, name in named]
    if more := len(largest_first) - len(names):
        names.append(_("and {count} more on the load sheet").format(count=more))
    return "; ".join(names)


def _reserve(sizing: Sizing) -> str:
    if sizing.bank is None:
        return ""
    rules = sizing.basis.rules
    efficiency = rules.battery_wh if sizing.design.method == "paho" else 1
    # Rounded down: the customer will hold us to it.
    days = (
        int(sizing.bank.usable_wh * efficiency / max(sizing.basis.loads.battery_wh) * 10 + 1e-6)
        / 10
    )
    words = ngettext(
        "about {days:g} day of the listed use",
        "about {days:g} days of the listed use",
        _plural_of(days),
    )
    return words.format(days=days)
