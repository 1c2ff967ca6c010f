"""What it costs to install equipment, as far as that depends on which equipment is chosen."""

from dataclasses import dataclass


@dataclass(frozen=True)
class FittingRate:
    """A material, labour or freight rate. `basis` and `systems` take the values of a cost rule's."""

    basis: str
    cost: float
    systems: str = "all"

    def applies_to(self, system: str) -> bool:
        wanted = {
            "grid": system != "off-grid",
            "battery": system != "grid-tied",
            "off-grid": system == "off-grid",
        }
        return wanted.get(self.systems, True)
