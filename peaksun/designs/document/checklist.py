"""The site survey's checklist. Its keys are stored in designs, so none may be renamed.

It gathers the site-visit lists of SEIAPI 2012 and 2020 (§6), PAHO's considerations for roofs, and JICA's
requirements and criteria (tables 2-1 and 2-2).
"""

SECTIONS = {
    "The customer": {
        "energy-needs": "Energy needs talked through, and the load sheet filled in together",
        "efficiency": "Savings talked through: lamps, appliances, water heating",
        "owner-approval": "The site's owner approves",
        "operators": "Someone on site can run and look after the system",
        "monitoring": "Whether a display is wanted, and where",
    },
    "Sun and roof": {
        "solar-access": "Good sun, with shade measured",
        "plane": "Tilt and direction measured",
        "area": "Enough area, with room for maintenance",
        "structure": "The structure can take the weight, foot traffic and wind uplift",
        "roof-life": "The roof will last as long as the modules",
        "mounting": "How the frame is fixed, and its holes sealed",
    },
    "Equipment": {
        "inverter-place": "A place for the inverter and boxes",
        "battery-place": "A cool, ventilated place for the battery",
        "generator-place": "A place for the generator: fuel, spills, noise, exhaust",
        "cable-route": "Cable routes found and measured",
    },
    "The grid": {
        "connection-point": "The point of connection",
        "grid-capacity": "The transformer and lines can take the system",
        "power-quality": "The load, power quality and protection relays suit it",
    },
    "The work": {
        "safety": "Risks to workers and to the public assessed",
        "access": "Room to carry in, store and install the equipment",
        "outage": "How long the power may be off during the work",
        "security": "The risk of theft, damage and mistakes",
        "surroundings": "It suits its surroundings",
    },
}
ITEMS = {key: words for items in SECTIONS.values() for key, words in items.items()}

GRID_ITEMS = frozenset(SECTIONS["The grid"]) | {"outage"}
