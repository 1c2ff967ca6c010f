"""Feet and degrees Fahrenheit, which exist only in forms and on display."""

from dataclasses import dataclass

METRES_PER_FOOT = 0.3048


@dataclass(frozen=True)
class Unit:
    symbol: str
    per_si: float = 1
    offset: float = 0

    def from_si(self, value: float) -> float:
        return value * self.per_si + self.offset

    def to_si(self, value: float) -> float:
        return (value - self.offset) / self.per_si


IMPERIAL = {
    "°C": Unit("°F", 1.8, 32),
    "m": Unit("ft", 1 / METRES_PER_FOOT),
    "m²": Unit("ft²", METRES_PER_FOOT**-2),
}


def shown_unit(si_symbol: str, imperial: bool) -> Unit:
    return IMPERIAL[si_symbol] if imperial else Unit(si_symbol)
