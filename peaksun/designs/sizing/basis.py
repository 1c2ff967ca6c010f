"""What every later step builds on, and that no choice of equipment changes."""

from dataclasses import dataclass

from peaksun.irradiation.library import SiteLibrary
from peaksun.schema import InputError

from ..document import Design
from .loads import Loads, assess_loads
from .rules import Rules
from .sun import Sun, assess_sun
from .working import Sheet


@dataclass(frozen=True)
class Basis:
    rules: Rules
    sun: Sun
    loads: Loads


def establish(sheet: Sheet, design: Design, library: SiteLibrary) -> Basis:
    """Raises InputError when the design does not yet say enough to be sized."""
    rules = Rules.of(design)
    sun = assess_sun(sheet, design, library)
    loads = assess_loads(sheet, design, rules)
    if not loads.uses_energy:
        if design.battery_carries_loads:
            raise InputError.at("loads", "needs at least one appliance that runs for some hours")
        if not (design.has_goal or all(array.modules for array in design.arrays)):
            reason = "give the size wanted: goal.array_kwp, goal.annual_kwh, arrays[].modules or loads"
            raise InputError.at("goal", reason)
    return Basis(rules, sun, loads)
