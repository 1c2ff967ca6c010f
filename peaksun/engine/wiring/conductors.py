"""Looking up a conductor or a protective device in the table of parts."""

from collections.abc import Sequence
from dataclasses import dataclass

from peaksun.engine.equipment.supply import THREE_PHASES
from peaksun.engine.working import is_within

from . import CODES
from .parts import ANY_CODE, PartKind, WiringPart

WARM_RESISTANCE = 1.2
"""The resistance of copper at 70 °C, for each ohm at the table's 20 °C."""
GROUPING = (1, 0.8, 0.7, 0.65, 0.6, 0.57)
"""What is left of a conductor's rating with one to six runs bunched together.

The source is IEC 60364-5-52, table B.52.17. Peaksun uses it under every code.
"""


@dataclass(frozen=True)
class Conductor:
    """The conductor chosen for a circuit."""

    part: WiringPart
    runs: int
    """In parallel, for each pole or phase."""
    drop_pct: float
    rating_a: float
    """Of all the runs together, as installed."""

    @property
    def size(self) -> str:
        """Such as `6 mm²`, or `2 × 95 mm²` for runs in parallel."""
        if self.runs == 1:
            return self.part.size
        return f"{self.runs} × {self.part.size}"


@dataclass(frozen=True)
class PartTable:
    """The company's parts, as far as one installation code may use them."""

    parts: Sequence[WiringPart]
    code: str
    """The name of the installation code."""

    def of_kind(self, kind: PartKind) -> list[WiringPart]:
        """The parts of this kind, from the lowest rating up."""
        usable = (ANY_CODE, CODES[self.code].parts_code)
        suited = (part for part in self.parts if part.kind == kind and part.code in usable)
        return sorted(suited, key=lambda part: part.rating_a)

    def device(self, kind: PartKind, least_a: float) -> WiringPart | None:
        """The smallest device rated for `least_a` or more. None when the table has none."""
        for part in self.of_kind(kind):
            if is_within(least_a, part.rating_a):
                return part
        return None

    def conductor(
        self,
        *,
        carry_a: float,
        current_a: float,
        loop_m: float,
        volts: float,
        most_drop_pct: float,
        most_ohm_km: float,
        phases: int = 1,
    ) -> Conductor | None:
        """The smallest conductor that carries `carry_a` and keeps the drop at `current_a` in limit.

        It carries its tabled rating × runs × grouping factor × the code's three-phase derating.
        Runs are put in parallel only when no fewer will do. None when six runs will not.
        """
        derating = CODES[self.code].three_phase_derating if phases == THREE_PHASES else 1
        conductors = self.of_kind("conductor")
        for runs, grouping in enumerate(GROUPING, start=1):
            for part in conductors:
                ohm_per_km = part.ohm_per_km or 0
                rating_a = part.rating_a * runs * grouping * derating
                if ohm_per_km > most_ohm_km or not is_within(carry_a, rating_a):
                    continue
                drop_pct = voltage_drop_pct(current_a, loop_m, ohm_per_km / runs, volts)
                if is_within(drop_pct, most_drop_pct):
                    return Conductor(part, runs, drop_pct, rating_a)
        return None


def voltage_drop_pct(current_a: float, loop_m: float, ohm_per_km: float, volts: float) -> float:
    """The voltage lost in a warm conductor, as a percentage of `volts`.

    By Ohm's law, drop = current (A) × resistance at 20 °C (Ω/km) × 1.2 × length (km) ÷ voltage (V).
    """
    return 100 * current_a * ohm_per_km * WARM_RESISTANCE * loop_m / 1000 / volts
