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
_LONGEST_APPLIANCE_NAME = 40
_ROUNDING_ERROR = 1e-6


def years(count: float) -> str:
    """A period in words, such as "1 year" or "7.5 years"."""
    words = ngettext("{count} year", "{count} years", _plural_of(count))
    return words.format(count=plain(round(count, 1)))


def _plural_of(count: float) -> int:
    """gettext counts in whole numbers. A fraction takes the plural."""
    return int(count) if count == int(count) else 2


def headline(sizing: Sizing) -> str:
    """What is offered, in a few words: the quotation's title."""
    if sizing.design.retrofit and sizing.bank:
        size = labels.energy(sizing.bank.rated_wh)
        return _("{size} battery for your existing solar system").format(size=size)
    if sizing.design.retrofit:
        return _("Battery for your existing solar system")
    words_by_system = {
        "off-grid": _("{size} off-grid solar system"),
        "grid-battery": _("{size} grid-connected solar system with a battery"),
        "grid-tied": _("{size} grid-connected solar system"),
    }
    array_wp = sizing.generation.array_wp
    size = labels.array_size(array_wp) if array_wp else ""
    return labels.sentence_case(words_by_system[sizing.design.system].format(size=size).strip())


def key_figures(sizing: Sizing) -> list[tuple[str, str]]:
    """The large numbers on the cover, each with the words that follow it."""
    figures = []
    array_wp = sizing.generation.array_wp
    if array_wp:
        meaning = _("of existing panels") if sizing.design.retrofit else _("of solar panels")
        figures.append((labels.array_size(array_wp), meaning))
    if sizing.bank:
        figures.append((labels.energy(sizing.bank.usable_wh), _("of usable storage")))
    # The owner of an existing array knows its yield already.
    if sizing.production and not sizing.design.retrofit:
        figures.append((f"{sizing.production.annual_kwh:,.0f} kWh", _("of solar energy a year")))
    return figures


def what_you_get(sizing: Sizing) -> list[str]:
    """A sentence for each kind of equipment that is supplied."""
    return [
        *_panels(sizing),
        *_battery(sizing),
        *_controllers(sizing),
        *_inverters(sizing),
        *_second_source(sizing),
        *_what_stays(sizing.design),
    ]


def _panels(sizing: Sizing) -> Iterator[str]:
    module = sizing.design.module
    array_wp = sizing.generation.array_wp
    if sizing.design.retrofit or module is None or not array_wp:
        return
    count = sizing.quantity("module")
    words = ngettext(
        "{count:,} solar panel of {watts} W.",
        "{count:,} solar panels of {watts} W, {size} in all.",
        count,
    )
    yield words.format(
        count=count, watts=show(module.pmax_w or 0), size=labels.array_size(array_wp)
    )


def _battery(sizing: Sizing) -> Iterator[str]:
    battery = sizing.design.battery
    if battery is None or sizing.bank is None:
        return
    if battery.is_lithium:
        words = _("A {volts} V lithium battery that holds {rated}, of which you can use {usable}.")
    else:
        words = _(
            "A {volts} V lead-acid battery that holds {rated}, of which you can use {usable}."
        )
    yield words.format(
        volts=sizing.generation.system_v,
        rated=labels.energy(sizing.bank.rated_wh),
        usable=labels.energy(sizing.bank.usable_wh),
    )


def _controllers(sizing: Sizing) -> Iterator[str]:
    count = sizing.quantity("controller")
    if count:
        words = ngettext(
            "{count} charge controller, to charge the battery safely.",
            "{count} charge controllers, to charge the battery safely.",
            count,
        )
        yield words.format(count=count)


def _inverters(sizing: Sizing) -> Iterator[str]:
    design = sizing.design
    slots: tuple[Slot, ...] = ("pv_inverter", "battery_inverter")
    for slot in slots:
        count = sizing.quantity(slot)
        if count and slot not in design.existing_slots:
            rating = inverter_rating(getattr(design, slot))
            words = _inverter_wording(design, slot)
            yield words.format(inverters=count_of(count, "inverter"), rating=rating)


def _inverter_wording(design: Design, slot: Slot) -> str:
    if design.battery_coupling == "hybrid":
        return _(
            "{inverters} of {rating}, to make ordinary a.c. power from the panels and battery."
        )
    if slot == "pv_inverter":
        return _("{inverters} of {rating}, to make ordinary a.c. power from the panels.")
    return _("{inverters} of {rating}, to make ordinary a.c. power from the battery.")


def _second_source(sizing: Sizing) -> Iterator[str]:
    design = sizing.design
    shedding = sizing.sheet.figures.get("shedding.threshold_pct")
    if design.generator and sizing.quantity("generator"):
        if design.backup == "generator-all":
            words = _(
                "A {rating} generator with a transfer switch, to run all the a.c. appliances and "
                "charge the battery."
            )
        else:
            words = _(
                "A {rating} generator with a transfer switch, to run the critical appliances and "
                "charge the battery."
            )
        yield words.format(rating=labels.power(design.generator.rated_w or 0))
    elif shedding:
        words = _(
            "A contactor that switches off all but the critical appliances at {level} of charge."
        )
        yield words.format(level=shedding.text)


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
    """What the system supplies, from its battery and on the grid."""
    lines: list[str] = []
    if sizing.design.battery_carries_loads:
        lines += _runs_from_battery(sizing)
    if sizing.design.system != "off-grid":
        lines += _runs_on_grid(sizing)
    return lines


def _runs_from_battery(sizing: Sizing) -> Iterator[str]:
    if sizing.design.system == "off-grid":
        words = _("Every day: {appliances}. Together they use up to {energy} a day.")
    else:
        words = _("From the battery: {appliances}. Together they use up to {energy} a day.")
    daily = labels.energy(max(sizing.basis.loads.total_wh))
    yield words.format(appliances=_appliances(sizing.design.loads), energy=daily)
    reserve = _reserve(sizing)
    if reserve:
        yield _("With no sun at all, a full battery holds {reserve}.").format(reserve=reserve)


def _runs_on_grid(sizing: Sizing) -> Iterator[str]:
    design = sizing.design
    production = sizing.production
    if production and not design.retrofit:
        words = _(
            "About {kwh:,.0f} kWh a year, or {energy} on an average day, for anything in the "
            "building. The grid supplies the rest."
        )
        daily = labels.energy(production.mean_daily_wh)
        yield words.format(kwh=production.annual_kwh, energy=daily)
    if "peak-offset" in design.battery_functions:
        yield _("The battery supplies these loads in the hours when grid power costs most.")
    if design.stores_surplus:
        yield _(
            "Solar energy that you do not use by day is stored for the night. None goes to the "
            "grid."
        )
    if not design.has_battery:
        yield _("For safety it switches off during a power cut.")
    elif "backup" not in design.battery_functions:
        yield _("It is not designed to supply you during a power cut.")


def limits(sizing: Sizing) -> list[str]:
    """What a battery system cannot do. Systems fail when their owners expect more."""
    design = sizing.design
    if not design.has_battery:
        return []
    lines = list(_load_limits(sizing)) if design.battery_carries_loads else []
    if design.backup in ("generator-critical", "load-shedding"):
        lines.append(_critical_loads_only(design))
    if design.system == "grid-battery" and "backup" in design.battery_functions:
        lines.append(_("Only the listed appliances are supplied in a power cut."))
    elif design.system == "grid-battery":
        lines.append(_("It is not sized for power cuts."))
    if design.stores_surplus:
        words = _("When the battery is full the panels are turned down, and that energy is lost.")
        lines.append(words)
    if sizing.bank:
        words = _(
            "The battery must not be run below {share:.0%} of its charge, or it will fail early. "
            "It wears with use, and will need replacing before the panels do."
        )
        lines.append(words.format(share=1 - sizing.bank.depth))
    return lines


def _critical_loads_only(design: Design) -> str:
    if design.has_generator:
        words = _(
            "While the generator runs, only the critical appliances are sure of power: "
            "{appliances}."
        )
    else:
        words = _(
            "When the battery is low, only the critical appliances are sure of power: {appliances}."
        )
    critical = tuple(load for load in design.loads if load.critical)
    return words.format(appliances=_appliances(critical))


def _load_limits(sizing: Sizing) -> Iterator[str]:
    design = sizing.design
    words = _(
        "The system is sized for the appliances on the load sheet, for the hours shown: up to "
        "{energy} a day. More appliances or longer hours will empty the battery."
    )
    yield words.format(energy=labels.energy(max(sizing.basis.loads.total_wh)))
    if any(load.supply == "ac" and load.count for load in design.loads):
        yield _power_limit(sizing)
    elif not design.needs_battery_inverter:
        words = _("It has no inverter: only {volts} V d.c. appliances can be used.")
        yield words.format(volts=sizing.generation.system_v)
    reserve = _reserve(sizing)
    if reserve:
        holds = _("Without sun, a full battery holds {reserve}.").format(reserve=reserve)
        yield f"{holds} {_when_empty(design)}"


def _power_limit(sizing: Sizing) -> str:
    loads = sizing.basis.loads
    alone_va = [running_va(load) for load in loads.alone if load.supply == "ac"]
    power = labels.power(max([loads.max_demand_va, *alone_va]), "VA")
    sentences = [_("It is sized for {power} of a.c. appliances at one time.").format(power=power)]
    if any(not load.coincident for load in sizing.design.loads):
        sentences.append(_("Appliances marked * must not run at the same time as the others."))
    sentences.append(_("Ask us before adding a kettle, iron, cooker, pump or air conditioner."))
    return " ".join(sentences)


def _when_empty(design: Design) -> str:
    if design.has_generator:
        return _("In a long dull spell you must run the generator, so keep fuel for it.")
    if design.system == "off-grid":
        return _("In a long dull spell you must use less, or the power will go off.")
    if "backup" in design.battery_functions:
        return _("In a long power cut you must use less, or the power will go off.")
    return _("After that the grid supplies the loads.")


def below_guideline(sizing: Sizing, is_short: bool = False) -> str:
    """Empty unless the simulation chose less equipment than the guideline asks for.

    `is_short` tells that the simulation misses its reliability target too.
    """
    if sizing.design.sized_by != "simulation" or not sizing.is_below_guideline:
        return ""
    if not sizing.design.battery_carries_loads:
        return _("This system is smaller than the guideline's for the size that was asked for.")
    if is_short:
        verdict = _("In the hour-by-hour simulation it runs short too often for the listed use.")
    else:
        verdict = _(
            "The size comes from an hour-by-hour simulation, and leaves less in hand for dull "
            "weather or extra use."
        )
    return f"{_what_is_smaller(sizing)} {verdict}"


def _what_is_smaller(sizing: Sizing) -> str:
    failed = {check.code for check in sizing.sheet.at_level("error", "warning")}
    if "array-energy" not in failed:
        return _("The battery is smaller than the guideline's.")
    if "battery-energy" not in failed:
        return _("The solar array is smaller than the guideline's.")
    return _("The solar array and the battery are smaller than the guideline's.")


def mounting(sizing: Sizing) -> list[str]:
    """How each array is mounted, and what cyclones ask of a new frame."""
    planes = sizing.basis.sun.planes
    arrangement = sizing.generation.arrangement
    counts = arrangement.counts if arrangement else [0 for _plane in planes]
    lines = []
    for count, plane in zip(counts, planes, strict=True):
        if plane.tilt:
            words = _("{modules}, {mounting}, tilted {tilt}° and facing {direction}.")
        else:
            words = _("{modules}, {mounting}, lying flat.")
        line = words.format(
            modules=count_of(count, "module") if count else _("Modules"),
            mounting=labels.MOUNTINGS[plane.mounting].lower(),
            tilt=show(plane.tilt),
            direction=labels.compass(plane.azimuth),
        )
        lines.append(line)
    if is_cyclone_region(sizing.design, sizing.basis) and not sizing.design.retrofit:
        line = _(
            "Cyclones reach this region, so the frame and its fixings must be rated for "
            "Category 5 winds."
        )
        lines.append(line)
    return lines


def _appliances(loads: tuple[Load, ...]) -> str:
    """The appliances that use most, by name, and a count of the rest."""
    present = [load for load in loads if load.count]
    largest_first = sorted(present, key=lambda load: -max(daily_wh([load])))
    names = []
    for load in largest_first[:_APPLIANCES_NAMED]:
        name = Truncator(load.name or _("appliance")).chars(_LONGEST_APPLIANCE_NAME)
        names.append(f"{load.count}\N{NO-BREAK SPACE}×\N{NO-BREAK SPACE}{name}")
    unnamed_count = len(largest_first) - len(names)
    if unnamed_count:
        names.append(_("and {count} more on the load sheet").format(count=unnamed_count))
    return "; ".join(names)


def _reserve(sizing: Sizing) -> str:
    """How long a full battery carries the loads in their heaviest month."""
    if sizing.bank is None:
        return ""
    delivered_share = sizing.design.guideline.delivered_share_of_storage(sizing.basis.rules)
    exact_days = sizing.bank.usable_wh * delivered_share / max(sizing.basis.loads.battery_wh)
    # Rounded down to a tenth, since the customer will hold the company to it.
    days = int(exact_days * 10 + _ROUNDING_ERROR) / 10
    words = ngettext(
        "about {days:g} day of the listed use",
        "about {days:g} days of the listed use",
        _plural_of(days),
    )
    return words.format(days=days)
