"""The a.c. supply, and how equipment loads its phases."""

from dataclasses import dataclass
from typing import Any

from peaksun.engine.working import Amount, round_up

from .ratings import AcEquipment, Generator

DEFAULT_SUPPLY_V = 230
THREE_PHASES = 3
MOST_IMBALANCE_W = 5000
"""The most that single-phase units may put on one phase beyond another."""


@dataclass(frozen=True, slots=True)
class AcSupply:
    """The supply that a system joins or makes.

    The methods that judge balance take numbers, or numpy columns of them for many items at once.
    """

    voltage_v: int = DEFAULT_SUPPLY_V
    """From line to neutral."""
    phases: int | None = None
    """None when either will do."""

    @property
    def is_three_phase(self) -> bool:
        """Whether it is stated to be."""
        return self.phases == THREE_PHASES

    def phases_of(self, item: AcEquipment) -> int:
        """The phases that one unit uses.

        A generator that does not say is ordered to suit the supply. An inverter that does not say
        may be single-phase, which draws the higher current.
        """
        if isinstance(item, Generator):
            return item.phases or self.phases or 1
        return item.phases or 1

    def line_current_a(self, power_va: float, phases: int = 1) -> float:
        """I = S ÷ line-to-neutral voltage ÷ the phases that share it."""
        return power_va / self.voltage_v / phases

    def per_phase_va(self, total_va: float) -> float:
        """On each phase, for loads that are spread evenly."""
        return total_va / (self.phases or 1)

    def units_on_busiest_phase(self, item: AcEquipment, count: int) -> int:
        """Single-phase units are spread over a three-phase supply. Any others all share a phase."""
        if self.is_three_phase and self.phases_of(item) == 1:
            return round_up(count / THREE_PHASES)
        return count

    def takes_phases(self, item_phases: int | None) -> bool:
        """False for three-phase equipment on a single-phase supply."""
        return not (item_phases == THREE_PHASES and self.phases == 1)

    def needs_sets_of_three(self, item_phases: Any) -> Any:
        """Whether units that make the supply themselves must come one to each phase."""
        return (item_phases != THREE_PHASES) & self.is_three_phase

    def leaves_a_phase_unfed(self, item_phases: Any, count: Any) -> Any:
        """Whether these units are too few to reach every phase."""
        return (item_phases == 1) & self.is_three_phase & (count < THREE_PHASES)

    def is_unbalanced_by(self, item_phases: Any, rated_w: Any, count: Any) -> Any:
        """Whether one phase has a unit more than another, and that unit is over the limit."""
        is_large_single = (item_phases == 1) & self.is_three_phase & (rated_w > MOST_IMBALANCE_W)
        return is_large_single & (count % THREE_PHASES > 0)


def in_sets_of_three(count: Amount) -> Amount:
    """The count, rounded up so that every phase has as many units."""
    rounded: Amount = count + -count % THREE_PHASES
    return rounded
