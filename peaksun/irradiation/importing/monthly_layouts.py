"""Finding runs of twelve monthly values in cells pasted from anywhere."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from itertools import groupby, pairwise

from peaksun.tabular.amounts import amount_in
from peaksun.tabular.cells import Worksheet
from peaksun.tabular.dates import month_named

Rows = list[list[str]]

_LEAST_MONTHS = 6
_SPACED_DECIMAL_COMMA = re.compile(r" \d+,\d+(?=[,;]?(\s|$))")
_MONTH_AND_YEAR = re.compile(
    r"([^\W\d]+)\.?(?:[ /-]\d{2,4})?:?|\d{4}[/-](\d\d?)(?:-01)?|(\d\d?)/\d{4}"
)


@dataclass(frozen=True)
class Run:
    label: str
    cells: list[str]
    month_indexes: list[int] | None = None
    """None where no month is named."""


def cells_of(sheet: Worksheet, text: str) -> tuple[Rows, bool]:
    """The rows with content, and whether their cells stand in columns.

    `text` is nothing for a workbook.
    """
    if sheet.delimiter == "," and len(_SPACED_DECIMAL_COMMA.findall(text)) >= _LEAST_MONTHS:
        return [_split_at_spaces(line) for line in text.splitlines() if line.strip()], False
    rows = [[_unbracketed(cell) for cell in row] for row in sheet.rows if row]
    if sheet.name or (sheet.delimiter and sum(len(row) > 1 for row in rows) >= len(rows) / 4):
        return [_paired(row) for row in rows], True
    return [_split_at_spaces(" ".join(row)) for row in rows], False


def runs_in(rows: Rows, *, in_columns: bool) -> list[Run]:
    for layout in (_months_across, _months_down, _no_months):
        if runs := list(layout(rows, in_columns)):
            return runs
    return []


def _split_at_spaces(line: str) -> list[str]:
    """Each number and month by itself, and the words between them together."""
    line = re.sub(r"(?<=[^\W\d]{3})[:=]", " ", line)
    words = [word.strip(",;[]") for word in line.split()]
    groups = groupby(filter(None, words), lambda word: bool(_is_figure(word) or month_named(word)))
    return [
        cell for is_value, group in groups for cell in (group if is_value else [" ".join(group)])
    ]


def _unbracketed(cell: str) -> str:
    """The ends of a list copied from code."""
    return cell.strip("[]") if ("[" in cell) != ("]" in cell) else cell


def _paired(row: list[str]) -> list[str]:
    """`Jan 5.1, Feb 5.2` has a month and its value in each cell."""
    parts = [_split_at_spaces(cell) for cell in row]
    is_paired = len(row) >= _LEAST_MONTHS and all(
        len(part) > 1 and "." in part[-1] for part in parts
    )
    return [cell for part in parts for cell in part] if is_paired else row


def _is_figure(cell: str) -> bool:
    amount = amount_in(cell)
    return amount is not None and (
        not amount.unit or "/m" in amount.unit or amount.unit in ("h", "°C", "°F")
    )


def _month_index(cell: str) -> int | None:
    if not (found := _MONTH_AND_YEAR.fullmatch(cell[:30])):
        return None
    month = month_named(found[1]) if found[1] else int(found[2] or found[3])
    return month - 1 if month and month <= 12 else None


def _named_months(cells: list[str]) -> dict[int, int]:
    """Each month's index by its place: from names, or from the numbers 1 to 12 in order."""
    named = {
        place: index
        for place, cell in enumerate(cells)
        if (index := _month_index(cell)) is not None
    }
    if len(set(named.values())) >= _LEAST_MONTHS:
        return named
    counted = {
        place: int(cell) - 1
        for place, cell in enumerate(cells)
        if cell.isdecimal() and len(cell) < 3
    }
    return (
        counted
        if counted and list(counted.values()) == list(range(12)) * (len(counted) // 12)
        else {}
    )


def _run(label: str, cells: list[str], months: dict[int, int]) -> Iterator[Run]:
    found = [cells[place] if place < len(cells) else "" for place in months]
    if sum(map(_is_figure, found)) >= _LEAST_MONTHS:
        yield Run(label, found, list(months.values()))


def _months_across(rows: Rows, in_columns: bool) -> Iterator[Run]:
    months: dict[int, int] = {}
    for row in rows:
        if named := _named_months(row):
            months = named
            if all(
                later - earlier > 1 for earlier, later in pairwise(named)
            ):  # Each is followed by its value.
                yield from _run(" ".join(row[: min(named)]), row[1:], months)
        elif months:
            # Headings copied from a page often lack the corner cell.
            is_aligned = in_columns and (min(months) > 0 or _is_figure(row[0]) or not row[0])
            figures = [place for place, cell in enumerate(row) if _is_figure(cell)]
            first = min(months) if is_aligned else _start_of_values(figures)
            label = " ".join(
                filter(
                    None, row[:first] + [c for c in row[first + len(months) :] if not _is_figure(c)]
                )
            )
            if is_aligned:
                yield from _run(label, row, months)
            elif len(values := [cell for cell in row[first:] if _is_figure(cell)]) == len(months):
                yield Run(label, values, list(months.values()))
            elif len(values) >= _LEAST_MONTHS and list(months.values()) == list(range(12)):
                yield Run(label, values)


def _start_of_values(places: list[int]) -> int:
    """A label such as `Tilt 0 deg` holds a number too."""
    starts = [later for earlier, later in pairwise([-2, *places]) if later - earlier > 1]
    taken = set(places)
    return max(
        starts, key=lambda start: len(taken.intersection(range(start, start + 12))), default=0
    )


def _months_down(rows: Rows, in_columns: bool) -> Iterator[Run]:
    width = min(max(map(len, rows)), 60)
    columns = [[row[place] if place < len(row) else "" for row in rows] for place in range(width)]
    named = {
        place: months
        for place, column in enumerate(columns[:4])
        if (months := _named_months(column))
    }
    if not named:
        return
    months = named[min(named)]
    above = rows[max(0, min(months) - 2) : min(months)] if in_columns else []
    headings = [row for row in above if len(row) > 1]
    if width == 1 and all(later - earlier > 1 for earlier, later in pairwise(months)):
        yield from _run("", columns[0][1:], months)
    for place, column in enumerate(columns):
        if place not in named:
            yield from _run(
                " ".join(row[place] for row in headings if place < len(row)).strip(), column, months
            )


def _no_months(rows: Rows, in_columns: bool) -> Iterator[Run]:
    figures = [[cell for cell in row if _is_figure(cell)] for row in rows]
    labels = [" ".join(cell for cell in row if not _is_figure(cell)) for row in rows]
    if long_rows := [at for at, cells in enumerate(figures) if len(cells) > 10]:
        yield from (Run(labels[at], figures[at]) for at in long_rows)
        return
    # A title may hold a year or a coordinate, but a row of values has a figure first.
    kept = [at for at, row in enumerate(rows) if _is_figure(next(filter(None, row), ""))]
    if len(kept) > 10 and (width := max(len(rows[at]) for at in kept)) > 1:
        headings = rows[kept[0] - 1] if kept[0] and in_columns else []
        for place in range(min(width, 60)):
            cells = [rows[at][place] if place < len(rows[at]) else "" for at in kept]
            if sum(map(_is_figure, cells)) >= _LEAST_MONTHS:
                yield Run(headings[place] if place < len(headings) else "", cells)
    elif kept:
        yield Run("", [cell for at in kept for cell in figures[at]])
