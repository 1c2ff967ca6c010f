"""Choosing a conductor or a protective device from the table."""

from collections.abc import Sequence
from dataclasses import dataclass

from peaksun.engine.working import is_within

from .parts import PartKind, WiringPart

WARM_RESISTANCE = 1.2
"""Copper at 70 °C against the table's 20 °C."""
GROUPING = (1, 0.8, 0.7, 0.65, 0.6, 0.57)
"""What is left of the rating with one to six runs bunched together (IEC 60364-5-52, table B.52.17).
"""
IEC_THREE_PHASE = 0.87
"""IEC rates a conductor as one of two that are loaded; NEC, as one of three."""


@dataclass(frozen=True)
class Conductor:
    part: WiringPart
    runs: int
    """In parallel, for each pole or phase."""
    drop_pct: float
    rating_a: float
    """Of all the runs together, as installed."""

    @property
    def size(self) -> str:
        return self.part.size if self.runs == 1 else f"{self.runs} × {self.part.size}"


@dataclass(frozen=True)
class PartTable:
    parts: Sequence[WiringPart]
    code: str

    def of_kind(self, kind: PartKind) -> list[WiringPart]:
        suited = (part for part in self.parts if part.kind == kind and part.code in ("", self.code))
        return sorted(suited, key=lambda part: part.rating_a)

    def device(self, kind: PartKind, least_a: float) -> WiringPart | None:
        return next(
            (part for part in self.of_kind(kind) if is_within(least_a, part.rating_a)), None
        )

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
        """The smallest that carries `carry_a` and, at `current_a`, keeps the drop within its limit."""
        loaded = IEC_THREE_PHASE if (self.code, phases) == ("iec", 3) else 1
        for runs, grouping in enumerate(GROUPING, 1):
            for part in self.of_kind("conductor"):
                ohm_per_km, rating_a = (
                    part.ohm_per_km or 0,
                    part.rating_a * runs * grouping * loaded,
                )
                drop_pct = voltage_drop_pct(current_a, loop_m, ohm_per_km / runs, volts)
                if (
                    is_within(carry_a, rating_a)
                    and ohm_per_km <= most_ohm_km
                    and is_within(drop_pct, most_drop_pct)
                ):
                    return Conductor(part, runs, drop_pct, rating_a)
        return None


def voltage_drop_pct(current_a: float, loop_m: float, ohm_per_km: float, volts: float) -> float:
    """I × R × length of conductor ÷ V, with the conductor warm."""
    return 100 * current_a * ohm_per_km * WARM_RESISTANCE * loop_m / 1000 / volts
