"""Loads that are better met another way: energy efficiency and source matching."""

import re
from dataclasses import dataclass

from peaksun.engine.design import Design, Load
from peaksun.engine.language import Translated, gettext_noop

from .assessment import daily_wh

_LED_SHARE = 0.15
"""Of an incandescent lamp's power, for the same light."""
_LEAST_LOAD_W = 0.01
_LEAST_SAVING_WH = 1
_LOADS_NAMED = 3
_NAME_PATTERNS = {
    "water-heating": r"water heat|hot water|geyser|boiler|electric shower|immersion",
    "cooking": r"\bhob\b|stove|\boven\b|cooker|cooktop|hot ?plate|kettle|\brange\b|fryer|\burn\b",
    # Last, as there are halogen ovens.
    "incandescent": r"(incandescent|halogen|filament)(?!.*heater)",
}
_EXCEPTIONS = r"microwave|extender|\b(gas|solar|led|hood|pump|fan)\b"
_CHANGES = Translated(
    {
        "incandescent": gettext_noop("Change to LED lamps"),
        "water-heating": gettext_noop("Heat water with a solar water heater, or gas"),
        "cooking": gettext_noop("Cook and boil water with gas or wood"),
    }
)


@dataclass(frozen=True)
class Advice:
    """A change of appliances, and what it would save on the day of highest use."""

    change: str
    loads: tuple[str, ...]
    """The names of the appliances that would go."""
    saved_wh: float
    loads_after: tuple[Load, ...]

    @property
    def summary(self) -> str:
        """The change, with the first few appliances that it concerns."""
        names = ", ".join(filter(None, self.loads[:_LOADS_NAMED]))
        return f"{self.change} ({names})" if names else self.change


def category_of(load: Load) -> str | None:
    """As stated, else guessed from the appliance's name."""
    if load.category:
        return load.category
    name = load.name.lower()
    if re.search(_EXCEPTIONS, name):
        return None
    for category, pattern in _NAME_PATTERNS.items():
        if re.search(pattern, name):
            return category
    return None


def efficiency_advice(design: Design) -> list[Advice]:
    """A piece of advice for each kind of wasteful appliance that the design has."""
    categories = [(load, category_of(load)) for load in design.loads]
    advice = []
    for category, change in _CHANGES.items():
        wasteful = [load for load, own in categories if own == category]
        if not wasteful:
            continue
        loads_after = [load for load, own in categories if own != category]
        if category == "incandescent":
            loads_after += map(_as_led, wasteful)
        saved_wh = max(daily_wh(design.loads)) - max(daily_wh(loads_after))
        if saved_wh > _LEAST_SAVING_WH:
            names = tuple(dict.fromkeys(load.name for load in wasteful))
            advice.append(Advice(change, names, saved_wh, tuple(loads_after)))
    return advice


def _as_led(lamp: Load) -> Load:
    return lamp.but(watts=max(_LEAST_LOAD_W, lamp.watts * _LED_SHARE), category="other")
