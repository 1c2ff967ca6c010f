"""Reading equipment and prices from files.

A table of items (`entries`, `items`) or a price list (`prices`) is compared with the catalog. That
gives a `Plan` of edits, which is previewed (`summary`) before it is saved (`plans`). One item at a
time comes from a PVsyst file (`pvsyst`) or from the CEC list (`cec`).
"""

from typing import Any

from peaksun.engine.schema import InputError
from peaksun.tabular.problems import NO_CHOICES, Choices
from peaksun.tabular.sheets import read_sheets

from .pvsyst import is_component, read_component


def inspect_file(content: bytes, name: str, choices: Choices = NO_CHOICES) -> dict[str, Any] | None:
    """Returns what `peaksun inspect` prints, or None for a file of another kind.

    It needs no database. Raises InputError.
    """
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
    # This import needs Django's models, which a PVsyst file does not.
    from .inspection import inspect_sheets

    return inspect_sheets(sheets, choices)
