"""The maintenance schedule and the standards that go with a design's equipment."""

from django.utils.translation import gettext as _

from peaksun.engine.design import Design
from peaksun.engine.guidelines import published_titles, sources
from peaksun.engine.schema import Record
from peaksun.engine.sizing import Sizing


class Task(Record):
    when: str
    who: str
    what: str


def maintenance(design: Design) -> list[Task]:
    battery = design.battery if design.has_battery else None
    is_lithium = battery is not None and battery.is_lithium
    is_lead_acid = design.has_battery and not is_lithium
    is_flooded = battery is not None and is_lead_acid and bool(battery.flooded)
    has_inverter = any("inverter" in slot for slot in design.slots)
    converters = _("inverter") if has_inverter else _("controller")
    if has_inverter and design.has_controller:
        converters = _("inverter and controller")
    weekly, monthly, yearly = (
        (_("Weekly"), _("You")),
        (_("Monthly"), _("You")),
        (_("Yearly"), _("Installer")),
    )
    rows = (
        (
            True,
            weekly,
            _("Look over the panels from the ground for cracks, stains, leaves and new shade."),
        ),
        (
            True,
            weekly,
            _("Check that the lights on the {converters} show no fault.").format(
                converters=converters
            ),
        ),
        (
            is_lead_acid,
            weekly,
            _("Write down the battery's voltage, and see that it reaches full charge."),
        ),
        (is_lithium, weekly, _("Read the battery's state of charge, and report any alarm.")),
        (
            True,
            monthly,
            _("Rinse the panels with clean water in the cool of the day. Use no soap or scourer."),
        ),
        (
            True,
            monthly,
            _("Keep the {converters} dry, free of dust and open to the air.").format(
                converters=converters
            ),
        ),
        (
            is_lead_acid,
            monthly,
            _("Check the batteries for leaks, swelling and corroded terminals."),
        ),
        (
            is_flooded,
            monthly,
            _("Top up the cells with distilled water only. Wear gloves and goggles."),
        ),
        (
            is_lithium,
            monthly,
            _("Keep the battery cool, dry and clear of stored goods. Never open it."),
        ),
        (
            design.has_generator,
            monthly,
            _("Run the generator under load, outdoors. Check its oil, fuel and battery."),
        ),
        (
            design.has_generator,
            yearly,
            _("Service the generator as its maker directs, and test the transfer switch."),
        ),
        (
            design.backup == "load-shedding",
            yearly,
            _("Test that the contactor sheds the loads at its threshold."),
        ),
        (
            design.system != "off-grid",
            monthly,
            _("Note the energy generated, and compare it with the chart."),
        ),
        (
            True,
            yearly,
            _("Inspect the frame and fixings for rust and looseness; also after every cyclone."),
        ),
        (
            True,
            yearly,
            _(
                "Inspect cables, conduits and boxes for damage and pests. Test the earthing and "
                "isolators."
            ),
        ),
        (
            is_lead_acid,
            yearly,
            _("Tighten the battery connections, and compare the voltage of each battery."),
        ),
        (
            is_flooded,
            yearly,
            _("Measure each cell's specific gravity, and equalise the bank as its maker directs."),
        ),
        (
            is_lithium,
            yearly,
            _("Tighten the battery connections, and read its management system's log."),
        ),
        (
            "backup" in design.battery_functions,
            yearly,
            _("Switch off the mains to test the backup."),
        ),
    )
    return [Task(when=when, who=who, what=what) for applies, (when, who), what in rows if applies]


def guidelines_followed(design: Design) -> list[str]:
    """The published title of the design's own method."""
    usual = {
        "off-grid": sources.WORKSHOP,
        "grid-battery": sources.STORAGE,
        "grid-tied": sources.GRID,
    }[design.system]
    return [
        published_titles()[{"paho": sources.PAHO, "jica": sources.JICA}.get(design.method, usual)]
    ]


def guidelines_cited(sizing: Sizing) -> list[str]:
    """Each guideline that the working takes a formula from, by its short name and its title."""
    cited = [figure.source for figure in sizing.sheet.figures.values()]
    return [
        f"{name}: {title}"
        for name, title in published_titles().items()
        if any(c.startswith(name) for c in cited)
    ]
