"""What a material, labour or freight rate is counted for, and on which systems.

The price, the selection and the catalog's table of rates all take these from here.
"""

from dataclasses import dataclass
from enum import StrEnum


class RateBasis(StrEnum):
    """What a rate is charged for each of."""

    SYSTEM = "system"
    MODULE = "module"
    KWP = "kwp"
    METRE = "metre"
    BATTERY_KWH = "battery-kwh"
    BATTERY_STRING = "battery-string"
    CONVERTER = "converter"


class RateScope(StrEnum):
    """The kinds of system that a rate is charged on."""

    ALL = "all"
    GRID = "grid"
    BATTERY = "battery"
    OFF_GRID = "off-grid"


def is_in_scope(system: str, scope: str) -> bool:
    """Whether a rate with this scope is charged on a design whose `system` is this one."""
    match scope:
        case RateScope.GRID:
            return system != "off-grid"
        case RateScope.BATTERY:
            return system != "grid-tied"
        case RateScope.OFF_GRID:
            return system == "off-grid"
    return True


@dataclass(frozen=True)
class FittingRate:
    """A rate as the selection sees it, so that equipment is compared at its installed cost."""

    basis: str
    """A `RateBasis`."""
    cost: float
    """For one of the basis, before markup and tax."""
    systems: str = RateScope.ALL.value

    def applies_to(self, system: str) -> bool:
        return is_in_scope(system, self.systems)
