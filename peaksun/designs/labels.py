"""The design's choices in words."""

from .document import Design

SYSTEMS = {"off-grid": "Off-grid", "grid-battery": "Grid with battery", "grid-tied": "Grid-tied"}
FUNCTIONS = {
    "backup": "Backup in a power cut",
    "peak-offset": "Offset peak-rate use",
    "zero-export": "Export nothing (store the surplus)",
}
COUPLINGS = {
    "dc-mppt": "MPPT charge controller",
    "dc-pwm": "PWM charge controller",
    "hybrid": "Hybrid inverter",
    "ac": "a.c. coupled (PV inverter and battery inverter)",
}
MOUNTINGS = {
    "roof-gap": "Parallel to the roof, with a gap over 150 mm",
    "roof-flush": "Parallel to the roof, with a gap under 150 mm",
    "roof-tilted": "On a frame tilted 20° or more up from the roof",
    "ground": "On a ground frame",
}
FINDINGS = {"ok": "Good", "problem": "A problem", "not-applicable": "Does not apply"}
BACKUPS = {
    "generator-all": "A generator that can run all the loads",
    "generator-critical": "A generator for the critical loads only",
    "load-shedding": "No generator: shed the other loads when the battery is low",
}
_COMPASS = ("north", "north-east", "east", "south-east", "south", "south-west", "west", "north-west")


def compass(azimuth: float) -> str:
    return _COMPASS[round(azimuth / 45) % 8]


def sentence_case(text: str) -> str:
    return text[:1].upper() + text[1:]


def place_of(design: Design) -> str:
    if design.site is None:
        return ""
    return design.site.name or (design.site.record.name if design.site.record else "Custom site")


def energy(wh: float) -> str:
    return f"{wh:,.0f} Wh" if wh < 999.5 else f"{_short(wh / 1000)} kWh"


def array_size(wp: float) -> str:
    return f"{wp:,.0f} Wp" if wp < 999.5 else f"{_short(wp / 1000)} kWp"


def power(value: float, unit: str = "W") -> str:
    return f"{value:,.0f} {unit}" if value < 999.5 else f"{_short(value / 1000)} k{unit}"


def _short(value: float) -> str:
    return f"{value:,.{2 if value < 100 else 1}f}".rstrip("0").rstrip(".")
