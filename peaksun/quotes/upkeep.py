"""The maintenance schedule and the standards that go with a design's equipment."""

from peaksun.designs.document import Design
from peaksun.designs.sizing import Sizing, sources
from peaksun.schema import Record


class Task(Record):
    when: str
    who: str
    what: str


def maintenance(design: Design) -> list[Task]:
    battery = design.battery if design.has_battery else None
    is_lithium = battery is not None and battery.is_lithium
    is_lead_acid = design.has_battery and not is_lithium
    is_flooded = battery is not None and is_lead_acid and bool(battery.flooded)
    converters = " and ".join(
        name
        for name, present in (
            ("inverter", any("inverter" in slot for slot in design.slots)),
            ("controller", design.has_controller),
        )
        if present
    )
    weekly, monthly, yearly = ("Weekly", "You"), ("Monthly", "You"), ("Yearly", "Installer")
    rows = (
        (True, weekly, "Look over the panels from the ground for cracks, stains, leaves and new shade."),
        (True, weekly, f"Check that the lights on the {converters} show no fault."),
        (is_lead_acid, weekly, "Write down the battery's voltage, and see that it reaches full charge."),
        (is_lithium, weekly, "Read the battery's state of charge, and report any alarm."),
        (True, monthly, "Rinse the panels with clean water in the cool of the day. Use no soap or scourer."),
        (True, monthly, f"Keep the {converters} dry, free of dust and open to the air."),
        (is_lead_acid, monthly, "Check the batteries for leaks, swelling and corroded terminals."),
        (is_flooded, monthly, "Top up the cells with distilled water only. Wear gloves and goggles."),
        (is_lithium, monthly, "Keep the battery cool, dry and clear of stored goods. Never open it."),
        (design.has_generator, monthly, "Run the generator under load, outdoors. Check its oil, fuel and battery."),
        (design.has_generator, yearly, "Service the generator as its maker directs, and test the transfer switch."),
        (design.backup == "load-shedding", yearly, "Test that the contactor sheds the loads at its threshold."),
        (design.system != "off-grid", monthly, "Note the energy generated, and compare it with the chart."),
        (True, yearly, "Inspect the frame and fixings for rust and looseness; also after every cyclone."),
        (True, yearly, "Inspect cables, conduits and boxes for damage and pests. Test the earthing and isolators."),
        (is_lead_acid, yearly, "Tighten the battery connections, and compare the voltage of each battery."),
        (is_flooded, yearly, "Measure each cell's specific gravity, and equalise the bank as its maker directs."),
        (is_lithium, yearly, "Tighten the battery connections, and read its management system's log."),
        ("backup" in design.battery_functions, yearly, "Switch off the mains to test the backup."),
    )
    return [Task(when=when, who=who, what=what) for applies, (when, who), what in rows if applies]


def guidelines_followed(design: Design) -> list[str]:
    """The published title of the design's own method."""
    usual = {"off-grid": sources.WORKSHOP, "grid-battery": sources.STORAGE, "grid-tied": sources.GRID}[design.system]
    return [sources.TITLES[{"paho": sources.PAHO, "jica": sources.JICA}.get(design.method, usual)]]


def guidelines_cited(sizing: Sizing) -> list[str]:
    """Each guideline that the working takes a formula from, by its short name and its title."""
    cited = [figure.source for figure in sizing.sheet.figures.values()]
    return [f"{name}: {title}" for name, title in sources.TITLES.items() if any(c.startswith(name) for c in cited)]
