"""A sheet is rows of cells, and every cell is text."""

import re
from dataclasses import dataclass

_UNSEEN = re.compile(
    "\x1b\\[[0-9;]*m|[\x00-\x08\x0e-\x1f\x7f\u00ad\u200b\u200e\u200f\u202a-\u202e\u2060\ufeff\ud800-\udfff]"
)


class Exact(str):
    """A number that a workbook stored as one.

    Its point is a decimal point, whatever the text cells use.
    """

    __slots__ = ()


class Uncalculated(str):
    """A formula that was saved without its result."""

    __slots__ = ()


@dataclass(frozen=True)
class Worksheet:
    name: str
    rows: list[list[str]]
    """`rows[0]` is row 1.

    Cells are trimmed, and a row ends at its last cell with content, so an empty row is [].
    """
    delimiter: str = ""
    """Nothing for a workbook, or for a single column of text."""


def visible(text: str) -> str:
    return _UNSEEN.sub("", text)


def without_empty_end(row: list[str]) -> list[str]:
    while row and not row[-1]:
        row.pop()
    return row
