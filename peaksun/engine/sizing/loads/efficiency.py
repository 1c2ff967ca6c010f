"""Loads that are better met another way: energy efficiency and source matching."""

import re
from dataclasses import dataclass

from peaksun.engine.design import Design, Load
from peaksun.engine.language import Translated, gettext_noop

from .assessment import daily_wh

_LED_SHARE = 0.15
_NAMES = {
    "water-heating": r"water heat|hot water|geyser|boiler|electric shower|immersion",
    "cooking": r"\bhob\b|stove|\boven\b|cooker|cooktop|hot ?plate|kettle|\brange\b|fryer|\burn\b",
    "incandescent": r"(incandescent|halogen|filament)(?!.*heater)",  # Last, as there are halogen ovens.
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
    change: str
    loads: tuple[str, ...]
    saved_wh: float
    loads_after: tuple[Load, ...]

    @property
    def summary(self) -> str:
        names = ", ".join(filter(None, self.loads[:3]))
        return f"{self.change} ({names})" if names else self.change


def category_of(load: Load) -> str | None:
    if load.category:
        return load.category
    name = load.name.lower()
    if re.search(_EXCEPTIONS, name):
        return None
    return next(
        (category for category, pattern in _NAMES.items() if re.search(pattern, name)), None
    )


def efficiency_advice(design: Design) -> list[Advice]:
    advice, categories = [], [(load, category_of(load)) for load in design.loads]
    for category, change in _CHANGES.items():
        if not (wasteful := [load for load, own in categories if own == category]):
            continue
        others = [load for load, own in categories if own != category]
        leds = [
            load.but(watts=max(0.01, load.watts * _LED_SHARE), category="other")
            for load in wasteful
        ]
        after = (*others, *(leds if category == "incandescent" else ()))
        if (saved_wh := max(daily_wh(design.loads)) - max(daily_wh(after))) > 1:
            advice.append(
                Advice(
                    change, tuple(dict.fromkeys(load.name for load in wasteful)), saved_wh, after
                )
            )
    return advice
