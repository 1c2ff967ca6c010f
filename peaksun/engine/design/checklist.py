"""The site survey's checklist. Its keys are stored in designs, so none may be renamed.

It gathers the site-visit lists of SEIAPI 2012 and 2020 (§6), PAHO's considerations for roofs, and
JICA's requirements and criteria (tables 2-1 and 2-2).
"""

from peaksun.engine.language import Translated, gettext_noop

_SECTIONS = {
    gettext_noop("The customer"): {
        "energy-needs": gettext_noop(
            "Energy needs talked through, and the load sheet filled in together"
        ),
        "efficiency": gettext_noop("Savings talked through: lamps, appliances, water heating"),
        "owner-approval": gettext_noop("The site's owner approves"),
        "operators": gettext_noop("Someone on site can run and look after the system"),
        "monitoring": gettext_noop("Whether a display is wanted, and where"),
    },
    gettext_noop("Sun and roof"): {
        "solar-access": gettext_noop("Good sun, with shade measured"),
        "plane": gettext_noop("Tilt and direction measured"),
        "area": gettext_noop("Enough area, with room for maintenance"),
        "structure": gettext_noop(
            "The structure can take the weight, foot traffic and wind uplift"
        ),
        "roof-life": gettext_noop("The roof will last as long as the modules"),
        "mounting": gettext_noop("How the frame is fixed, and its holes sealed"),
    },
    gettext_noop("Equipment"): {
        "inverter-place": gettext_noop("A place for the inverter and boxes"),
        "battery-place": gettext_noop("A cool, ventilated place for the battery"),
        "generator-place": gettext_noop("A place for the generator: fuel, spills, noise, exhaust"),
        "cable-route": gettext_noop("Cable routes found and measured"),
    },
    gettext_noop("The grid"): {
        "connection-point": gettext_noop("The point of connection"),
        "grid-capacity": gettext_noop("The transformer and lines can take the system"),
        "power-quality": gettext_noop("The load, power quality and protection relays suit it"),
    },
    gettext_noop("The work"): {
        "safety": gettext_noop("Risks to workers and to the public assessed"),
        "access": gettext_noop("Room to carry in, store and install the equipment"),
        "outage": gettext_noop("How long the power may be off during the work"),
        "security": gettext_noop("The risk of theft, damage and mistakes"),
        "surroundings": gettext_noop("It suits its surroundings"),
    },
}
SECTIONS = {title: Translated(items) for title, items in _SECTIONS.items()}
"""By their English titles, which are translated where they are shown."""
ITEMS = Translated({key: words for items in _SECTIONS.values() for key, words in items.items()})
"""The words of every item, by its key."""

GRID_ITEMS = frozenset(SECTIONS["The grid"]) | {"outage"}
"""The items that do not apply off the grid."""
