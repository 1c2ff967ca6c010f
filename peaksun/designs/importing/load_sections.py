"""Which rows of a load sheet are appliances, and which are titles, totals or blank lines."""

import re
from typing import NamedTuple

from peaksun.tabular.cells import cell_at
from peaksun.tabular.table import Table
from peaksun.tabular.totals import is_total_label

_SUM_KEYS = ("total_watts", "energy")
_AC_OR_DC = re.compile(r"\b([ad])\.?c\b", re.IGNORECASE)


class SupplySection(NamedTuple):
    """A title such as `DC loads`, which gives the supply of the rows below it."""

    row_number: int
    supply: str


def skip_sections(table: Table) -> list[SupplySection]:
    """Leaves out titles such as `Kitchen`, totals, and the blank lines of a form.

    Returns the titles that say a.c. or d.c., from the top down.
    """
    _skip_rows_without_a_load(table)
    sections = []
    for number, text in _titles(table):
        letters = {letter.lower() for letter in _AC_OR_DC.findall(text)}
        if len(letters) == 1:
            sections.append(SupplySection(number, f"{letters.pop()}c"))
    return sections


def supply_at(row_number: int, sections: list[SupplySection]) -> str | None:
    """Returns the supply that the nearest title above a row gives, if any does."""
    above = [section for section in sections if section.row_number < row_number]
    return above[-1].supply if above else None


def _skip_rows_without_a_load(table: Table) -> None:
    name_place = table.matched.get("name")
    sum_places = [place for key, place in table.matched.items() if key in _SUM_KEYS]
    detail_places = [
        place for key, place in table.matched.items() if key != "name" and key not in _SUM_KEYS
    ]
    headings = table.sheet.rows[table.heading_row - 1]
    below_last_total = _rows_below_last_total(table)

    def holds_no_load(row: list[str]) -> bool:
        name = "" if name_place is None else cell_at(row, name_place)
        repeats_headings = len(row) > 2 and row[1:] == headings[1:]
        if is_total_label(name) or repeats_headings or _is_blank("".join(row)):
            return True
        # A title stands alone in the first column, whichever column that is.
        if len(row) > 1 and any(cell_at(row, place) for place in detail_places):
            return False
        if id(row) in below_last_total:
            return True  # There come the sheet's own workings, such as losses.
        return not name or all(_is_blank(cell_at(row, place)) for place in sum_places)

    table.skip(holds_no_load)


def _is_blank(text: str) -> bool:
    """The formulas in a form's unused lines show zeros or dashes."""
    return not text.strip("0.,-")


def _rows_below_last_total(table: Table) -> set[int]:
    """Returns the `id` of each such row, since `Table.skip` shows a row without its number."""
    totals = [skipped.number for skipped in table.skipped if is_total_label(skipped.first_words)]
    last_total = max(totals, default=len(table.sheet.rows))
    rows = zip(table.row_numbers, table.rows, strict=True)
    return {id(row) for number, row in rows if number > last_total}


def _titles(table: Table) -> list[tuple[int, str]]:
    """Returns the number and text of the headings, the row above them, and each skipped title."""
    top_rows = enumerate(table.sheet.rows[: table.heading_row], 1)
    top = [(number, " ".join(row)) for number, row in top_rows if row]
    if "dc_watts" in table:
        top = top[:-1]  # The headings say d.c. of one column, and not of the whole table.
    skipped = [(number, text) for number, text in table.skipped if "total" not in text.lower()]
    return top[-2:] + skipped
