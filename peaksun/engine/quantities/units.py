"""Feet and degrees Fahrenheit, which exist only in forms and on display."""

from dataclasses import dataclass

METRES_PER_FOOT = 0.3048


@dataclass(frozen=True)
class Unit:
    """A unit to show values in: shown = SI value × `per_si` + `offset`."""

    symbol: str
    per_si: float = 1
    offset: float = 0

    def from_si(self, value: float) -> float:
        """Convert a stored value to this unit."""
        return value * self.per_si + self.offset

    def to_si(self, value: float) -> float:
        """Convert a value that was typed in this unit to the stored one."""
        return (value - self.offset) / self.per_si


IMPERIAL = {
    "°C": Unit("°F", per_si=1.8, offset=32),
    "m": Unit("ft", per_si=1 / METRES_PER_FOOT),
    "m²": Unit("ft²", per_si=METRES_PER_FOOT**-2),
}


def shown_unit(si_symbol: str, imperial: bool) -> Unit:
    """Return the unit in which a company shows "°C", "m" or "m²"."""
    return IMPERIAL[si_symbol] if imperial else Unit(si_symbol)
