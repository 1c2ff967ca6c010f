"""Reading equipment and prices from files."""

from typing import Any

from peaksun.engine.schema import InputError
from peaksun.tabular.problems import NO_CHOICES, Choices
from peaksun.tabular.sheets import read_sheets

from .pvsyst import is_component, read_component


def inspect_file(content: bytes, name: str, choices: Choices = NO_CHOICES) -> dict[str, Any] | None:
    """What `peaksun inspect` prints, or None for a file of another kind. It needs no database."""
    if is_component(content, name):
        component = read_component(content)
        return {
            "kind": component.kind,
            component.kind: component.ratings().as_data(),
            "notes": component.remarks(),
        }
    try:
        sheets = read_sheets(content)
    except InputError:
        return None
    from .inspection import (
        inspect_sheets,  # It needs Django's models, which a PVsyst file does not.
    )

    return inspect_sheets(sheets, choices)
