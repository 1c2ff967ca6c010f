"""A load sheet's rows: which of them are appliances, and what their cells say."""

import re
from collections.abc import Sequence
from typing import Any

from peaksun.engine.language import gettext as _
from peaksun.tabular.amounts import amount_in
from peaksun.tabular.columns import squeezed
from peaksun.tabular.problems import Question
from peaksun.tabular.table import Table
from peaksun.tabular.totals import is_total_label

from ..seasons import parse_seasons
from ..times_of_use import parse_times
from .load_columns import CATEGORIES, SUPPLIES

_FLAGS = ("coincident", "starts_together", "critical", "motor")
_SUMS = ("total_watts", "energy")
_SECTION = re.compile(r"\b([ad])\.?c\b", re.IGNORECASE)
_SEVERAL = re.compile(r"([1-9]\d{0,2}) ?[x×*] ?(\d.*)", re.IGNORECASE)
_COUNT_IN_NAME = re.compile(r"^([1-9]\d{0,2}) ?[x×] (?=[^\W\d])| \(?[x×] ?([1-9]\d{0,2})\)?$")
_ALL_DAY = ("24/7", "24x7", "24/24", "24h/24")
_LARGEST_LIKELY_KW = 10

LoadValues = dict[str, Any]


def skip_sections(table: Table) -> list[tuple[int, str]]:
    """Leaves out titles such as `Kitchen`, and the blank lines of a form.

    Returns those that say a.c. or d.c.
    """
    telling = [place for key, place in table.matched.items() if key not in ("name", *_SUMS)]
    sums = [place for key, place in table.matched.items() if key in _SUMS]
    name_place = table.matched.get("name", -1)
    last_total = max(
        (number for number, text in table.skipped if is_total_label(text)),
        default=len(table.sheet.rows),
    )
    below_total = {
        id(row)
        for number, row in zip(table.row_numbers, table.rows, strict=True)
        if number > last_total
    }
    own = table.sheet.rows[table.heading_row - 1]

    def holds_no_load(row: list[str]) -> bool:
        cells = dict(enumerate(row))
        name = cells.get(name_place, "")
        if (
            is_total_label(name)
            or (len(row) > 2 and row[1:] == own[1:])
            or not "".join(row).strip("0.,-")
        ):
            return True
        if any(cells.get(place) for place in telling if place or len(row) > 1):
            return False
        # Below the last total come the sheet's own workings, such as losses.
        return id(row) in below_total or not (
            name and any(cells.get(place, "").strip("0.,-") for place in sums)
        )

    table.skip(holds_no_load)
    above = [
        (number, " ".join(row))
        for number, row in enumerate(table.sheet.rows[: table.heading_row], 1)
        if row
    ]
    if "dc_watts" in table:
        above = above[:-1]
    titles = [
        *above[-2:],
        *((number, text) for number, text in table.skipped if "total" not in text.lower()),
    ]
    kinds = (
        (number, {letter.lower() for letter in _SECTION.findall(text)}) for number, text in titles
    )
    return [(number, f"{letters.pop()}c") for number, letters in kinds if len(letters) == 1]


def read_rows(table: Table) -> tuple[list[LoadValues], list[str]]:
    """Each row's cells that have a value, and notes."""
    several = _take_multipliers(table)
    for index, cell in enumerate(table.cells("hours")):
        if cell.lower().replace(" ", "") in _ALL_DAY:
            table.replace_cell(index, "hours", "24 h")
    columns = _columns(table)
    rows = [
        {key: cells[index] for key, cells in columns.items() if cells[index] is not None}
        for index in range(len(table))
    ]
    for index, (row, volts) in enumerate(zip(rows, table.cells("volts"), strict=True)):
        if row.get("dc_watts") and row.get("watts"):
            table.problem(
                index, "dc_watts", _("is given beside a.c. watts: keep the one that applies")
            )
        elif row.get("dc_watts"):
            row |= {"watts": row["dc_watts"], "supply": "dc"}
        if "dc" in squeezed(volts):
            row.setdefault("supply", "dc")
    _ask_power_unit(table, rows)
    return rows, _multiply(table, rows, several) + _fill_counts(table, rows)


def _columns(table: Table) -> dict[str, Sequence[Any]]:
    columns: dict[str, Sequence[Any]] = {
        "name": [name or None for name in table.texts("name")],
        "supply": table.words("supply", SUPPLIES),
        "seasons": table.parsed("seasons", parse_seasons),
        **{
            key: table.parsed(key, lambda cell: parse_times(cell) or None)
            for key in ("times", "weekend_times")
        },
        **{key: table.flags(key) for key in _FLAGS},
    }
    # `Category` is as often a room or a trade, which says nothing that sizing uses.
    known = {squeezed(word): kind for word, kind in CATEGORIES.items()}
    columns["category"] = [known.get(squeezed(cell)) for cell in table.cells("category")]
    has_watts = "watts" in table and all(table.cells("watts"))
    for key in table.matched:
        is_needless = has_watts and key in ("volts", "amps", "volt_amps")
        if table.columns[key].units is not None and not is_needless:
            columns[key] = table.numbers(key)
    return columns


def _take_multipliers(table: Table) -> dict[int, int]:
    """`2 x 9W` becomes `9W`. Returns each such row's index and its 2."""
    several = {}
    for index, cell in enumerate(table.cells("watts")):
        if found := _SEVERAL.fullmatch(cell):
            several[index] = int(found[1])
            table.replace_cell(index, "watts", found[2])
    return several


def _multiply(table: Table, rows: list[LoadValues], several: dict[int, int]) -> list[str]:
    notes = []
    for index, times in several.items():
        row = rows[index]
        if "count" not in row or times == 1:
            row.setdefault("count", times)
        elif row["count"] == times:
            reason = _(
                "says {times} ×, as the count does: give the watts of one appliance as a single "
                "number"
            )
            table.problem(index, "watts", reason.format(times=times))
        elif "watts" in row:
            row["watts"] *= times
            note = _("Row {row}: each appliance is taken as {times} parts, and {watts:g} W in all.")
            notes.append(note.format(row=table.row_numbers[index], times=times, watts=row["watts"]))
    return notes


def _fill_counts(table: Table, rows: list[LoadValues]) -> list[str]:
    named, lacking = [], []
    for number, row in zip(table.row_numbers, rows, strict=True):
        if "count" not in row and (found := _COUNT_IN_NAME.search(row.get("name", ""))):
            row |= {"count": int(found[1] or found[2]), "name": _COUNT_IN_NAME.sub("", row["name"])}
            named.append(str(number))
        elif "count" not in row:
            lacking.append(str(number))
    notes = (
        [_("Rows whose count is taken from their name: {rows}.").format(rows=", ".join(named))]
        if named
        else []
    )
    if "count" not in table and len(lacking) == len(rows):
        notes.append(_("No column gives a count, so there is one of each."))
    elif lacking:
        notes.append(
            _("Rows that give no count, and are taken as one each: {rows}.").format(
                rows=", ".join(lacking)
            )
        )
    return notes


def _ask_power_unit(table: Table, rows: list[LoadValues]) -> None:
    """Figures such as 0.06 and 1.5 under a bare `Power` are more likely kilowatts."""
    if table.columns["watts"].unit_in(table.heading("watts")):
        return
    cells = zip(rows, map(amount_in, table.cells("watts")), strict=True)
    bare = [
        row
        for row, amount in cells
        if amount and amount.value and not amount.unit and row.get("watts")
    ]
    figures = [row["watts"] for row in bare]
    if figures and max(figures) < _LARGEST_LIKELY_KW and any(figure % 1 for figure in figures):
        text = _("Column {column} gives no unit, and its figures are small. Which is it?")
        column = table.column_name(table.matched["watts"])
        if (
            table.ask(
                Question("power_unit", text.format(column=column), (("kW", "kW"), ("W", "W")))
            )
            == "kW"
        ):
            for row in bare:
                row["watts"] = round(row["watts"] * 1000, 6)
