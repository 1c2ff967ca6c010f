"""The published guidelines, each behind one interface.

To add one, write its file beside these, and list it here.
"""

from .guideline import Guideline
from .jica import Jica
from .paho import Paho
from .seiapi import Seiapi

_LISTED = (
    Seiapi(),
    Paho(),
    Jica(),
)

GUIDELINES: dict[str, Guideline] = {guideline.name: guideline for guideline in _LISTED}
"""By the name that a design file gives as its `method`."""

DEFAULT_GUIDELINE: Guideline = _LISTED[0]
"""For a design that names none. It covers every kind of system."""


def published_titles() -> dict[str, str]:
    """The full title of each publication, by the short name that the working cites."""
    return {
        short_name: title
        for guideline in GUIDELINES.values()
        for short_name, title in guideline.titles.items()
    }


__all__ = ["DEFAULT_GUIDELINE", "GUIDELINES", "Guideline", "published_titles"]
