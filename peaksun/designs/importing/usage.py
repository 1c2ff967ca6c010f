"""Telling bills from a meter's record, and one layout from another."""

import re
from collections.abc import Callable, Sequence

from peaksun.engine.language import gettext as _
from peaksun.engine.schema import InputError
from peaksun.tabular.amounts import amount_in
from peaksun.tabular.cells import Worksheet
from peaksun.tabular.columns import unit_candidates, words_of
from peaksun.tabular.dates import date_readings, parse_clock, split_moment
from peaksun.tabular.finding import find_table, table_at
from peaksun.tabular.measures import is_currency
from peaksun.tabular.problems import NO_CHOICES, Choices
from peaksun.tabular.table import CellColumn, Table

from .bills import is_month, parse_month, read_bills, read_kwh, read_months
from .intervals import LONGEST_INTERVAL_MINUTES, read_intervals, read_times
from .nem12 import is_nem, read_nem12
from .profiles import (
    clock_columns,
    is_typical_day,
    is_year_of_values,
    read_days_across,
    read_year_of_values,
)
from .readings import UsageReading
from .usage_columns import ADDED_KEYS, NOT_TAKEN, UNIT, usage_columns, value_column

_WHEN = ("date", "time", "end", "month")
_SAMPLE_ROWS = 50
_BLOCK = re.compile(r"Energy\s+(Delivered|Received)\s+time period", re.IGNORECASE)
_OTHER_FUEL = re.compile(r"\b(gas|water)\b(?! heat)", re.IGNORECASE)


def find_usage_table(sheets: Sequence[Worksheet], choices: Choices = NO_CHOICES) -> Table:
    if nem := next(filter(is_nem, sheets), None):
        return Table(
            nem, (), (number for number, row in enumerate(nem.rows, 1) if row), (), {}, choices
        )
    table = find_table(
        [_split_at_spaces(_with_blocks_marked(sheet)) for sheet in sheets], usage_columns(), choices
    )
    if table.heading_row and _starts_with_a_reading(table.sheet.rows[table.heading_row - 1]):
        table, questions = table_at(table.sheet, 0, usage_columns(), choices), table.questions
        table.questions |= questions
    if "direction" in table:
        kind = table.matched["direction"]
        table.skip(lambda row: bool(_OTHER_FUEL.search("".join(row[kind : kind + 1]))))
    if len(table.headings) > 1 and "import" in table:
        place = table.matched["import"]
        table.skip(
            lambda row: (
                len(row) == 1
                and place > 0
                and not (_is_date(row[0]) or is_month(row[0]) or _is_number(row[0]))
            )
        )
    _match_by_content(table)
    _split_periods(table)
    # Beside a total, each tariff's share would be counted twice.
    for key in (
        ADDED_KEYS if re.search(r"total|\ball\b", table.heading("import"), re.IGNORECASE) else ()
    ):
        if key not in choices.columns:
            table.matched.pop(key, None)
    return table


def _split_periods(table: Table) -> None:
    """`5 Jan 2025 - 4 Feb 2025` in one cell becomes a start and an end."""
    key = next((key for key in ("date", "time") if key in table), None)
    if not key or "end" in table or not 0 < len(table) < 200:
        return
    periods = [re.split(r" (?:-|–|to|au) ", cell) for cell in table.cells(key)]
    if all(len(period) == 2 and all(map(date_readings, period)) for period in periods):
        place, width = table.matched.pop(key), len(table.headings)
        table.rows = [
            [*row[:place], start, *row[place + 1 :], *[""] * (width - len(row)), end]
            for row, (start, end) in zip(table.rows, periods, strict=True)
        ]
        table.matched |= {"date": place, "end": width}
        table.headings.append(table.headings[place])


def _with_blocks_marked(sheet: Worksheet) -> Worksheet:
    """Southern California Edison's Green Button file has a block taken and a block sent for each
    day.
    """
    if not any(row and _BLOCK.fullmatch(row[0]) for row in sheet.rows[:_SAMPLE_ROWS]):
        return sheet
    rows, direction = [], ""
    for row in sheet.rows:
        if (
            len(row) > 1
            and (block := _BLOCK.fullmatch(row[0]))
            and "kilowatt-hours" in row[1].lower()
        ):
            direction = block[1]
            rows.append(["Time period", "Usage (kWh)", "Direction"])
        else:
            rows.append(
                [*row[:2], direction] if direction and len(row) > 1 else [] if direction else row
            )
    return Worksheet(sheet.name, rows, sheet.delimiter)


def _split_at_spaces(sheet: Worksheet) -> Worksheet:
    """Twelve numbers typed on a line, or a month and a number on each of twelve."""
    rows = [row for row in sheet.rows[:_SAMPLE_ROWS] if row]
    if len(rows) == 1 and len(rows[0]) == 1 and len(cells := rows[0][0].split()) == 12:
        return Worksheet(sheet.name, [cells])
    pairs = [
        (
            re.fullmatch(r"([^\W\d]{3,10}\.?(?:[ -]\d{4})?):? +(\d.*)", row[0])
            if len(row) == 1
            else None
        )
        for row in rows
    ]
    if len(sheet.rows) < _SAMPLE_ROWS and all(pair and is_month(pair[1]) for pair in pairs):
        return Worksheet(sheet.name, [[pair[1], pair[2]] for pair in pairs if pair])
    return sheet


def _starts_with_a_reading(row: list[str]) -> bool:
    """Then it was no row of headings, though `350 kWh` holds a heading's word."""
    return (
        len(row) < 24
        and any(map(_is_number, row))
        and all(
            not cell or _is_number(cell) or _is_date(cell) or is_month(cell) or parse_clock(cell)
            for cell in row
        )
    )


def _is_number(cell: str) -> bool:
    return bool(amount_in(cell))


def _is_date(cell: str) -> bool:
    return bool(date_readings(split_moment(cell)[0]))


def _match_by_content(table: Table) -> None:
    """For columns with no heading, or with one that says too little."""

    def match(key: str, places: list[int]) -> None:
        if len(places) == 1 and key not in table and key not in table.choices.columns:
            table.matched[key] = places[0]

    def holding(test: Callable[[str], object]) -> list[int]:
        found = []
        for place in set(range(min(len(table.headings), 30))) - set(table.matched.values()):
            cells = [
                row[place] for row in table.rows[:_SAMPLE_ROWS] if place < len(row) and row[place]
            ]
            if cells and sum(map(bool, map(test, cells))) > 0.8 * len(cells):
                found.append(place)
        return found

    # On a bill, `Units` are kilowatt-hours.
    if (
        UNIT in table
        and UNIT not in table.choices.columns
        and all(map(_is_number, filter(None, table.cells(UNIT)[:_SAMPLE_ROWS])))
    ):
        place = table.matched.pop(UNIT)
        if "reading" in table.heading("import").lower() and "import" not in table.choices.columns:
            del table.matched["import"]
        match("import", [place])
    if not any(key in table for key in ("date", "end", "month")):
        match("date", holding(lambda cell: _is_date(cell) and not _is_number(cell)))
        match("month", holding(lambda cell: is_month(cell) and not _is_number(cell)))
    if "date" in table and "end" not in table and not clock_columns(table):
        match("time", holding(lambda cell: ":" in cell and parse_clock(cell)))
    if not clock_columns(table):
        numeric = sorted(holding(_is_number))
        if (
            not table.heading_row
            and len(numeric) == 2
            and [row[0] for row in table.rows[:3]] in (["0", "1", "2"], ["1", "2", "3"])
        ):
            numeric = numeric[1:]
        is_series = len(table.headings) <= 2 and len(table) > 23
        match(
            "import",
            [
                place
                for place in numeric
                if not table.headings[place] or (is_series and _could_be_use(table.headings[place]))
            ],
        )


def _could_be_use(heading: str) -> bool:
    words = words_of(heading)
    return not (
        set(words) & set(NOT_TAKEN)
        or any(unit_candidates(heading)[0])
        or any(map(is_currency, heading.split()))
    )


def is_usage(table: Table) -> bool:
    has_when = any(key in table for key in _WHEN)
    is_bare = len(_values_across(table)) == 12 or is_year_of_values(len(_values_across(table)))
    return (
        is_nem(table.sheet)
        or is_bare
        or bool(_months_across(table.sheet))
        or ("date" in table and bool(clock_columns(table)))
        or (
            "import" in table
            and (has_when or len(table.headings) <= 2 or is_year_of_values(len(table)))
        )
    )


def read_usage(table: Table, site_offset: float | None = None) -> UsageReading:
    """`site_offset` is the site's standard time, in hours from UTC. Raises InputError."""
    if is_nem(table.sheet):
        return read_nem12(table)
    if across := _months_across(table.sheet):
        return _read_months_across(table, across)
    if places := _values_across(table):
        return _read_undated(CellColumn(table, places, value_column()), table)
    if not len(table):
        raise InputError.at("", _("has headings and no readings"))
    if "date" in table and clock_columns(table):
        return read_days_across(table)
    if "import" not in table:
        table.report(
            0,
            "",
            _(
                "has no column of energy in kWh, or of power in kW; money alone does not tell "
                "the use"
            ),
        )
    table.check()
    if is_typical_day(table):
        return read_year_of_values(table)
    when = next((key for key in _WHEN if key in table and any(table.cells(key))), None)
    first_cells = table.cells(when or "date")[:_SAMPLE_ROWS]
    is_dated = any(_is_date(cell) for cell in first_cells) or (
        "year" in table and "month" in table and "time" in table
    )
    if not when or (not is_dated and is_year_of_values(len(table))):
        return _read_undated(table, table)
    has_clocks = (
        any(table.cells("time"))
        or any(
            ":" in split_moment(cell)[1]
            for key in ("date", "end")
            for cell in table.cells(key)[:_SAMPLE_ROWS]
        )
        or (len(table) > 23 and any(map(parse_clock, table.cells("end")[:1])))
    )
    if has_clocks and (is_dated or len(table) > _SAMPLE_ROWS or any(map(parse_clock, first_cells))):
        if when == "time" and any(map(parse_clock, first_cells)):
            raise InputError.at("", _("has times but no dates: add a column for the date"))
        times = read_times(table, site_offset)
        if times.step <= LONGEST_INTERVAL_MINUTES:
            return read_intervals(times)
    return read_bills(table)


def _read_undated(values: Table, table: Table) -> UsageReading:
    if is_year_of_values(len(values)):
        return read_year_of_values(values)
    if len(values) != 12:
        reason = _(
            "has {count:,} values and no dates. Without dates it needs 12 months or 8,760 hours"
        )
        raise InputError.at("", reason.format(count=len(values)))
    note = _("Twelve values without dates, taken as kWh from January to December.")
    return read_months(values, [(None, month) for month in range(1, 13)], read_kwh(values), [note])


def _values_across(table: Table) -> list[tuple[int, int]]:
    """The places of the cells, where the whole file is one row of numbers."""
    rows = [(number, row) for number, row in enumerate(table.sheet.rows[:_SAMPLE_ROWS], 1) if row]
    if len(rows) != 1 or len(rows[0][1]) < 3 or not all(map(_is_number, rows[0][1])):
        return []
    return [(rows[0][0], place) for place in range(len(rows[0][1]))]


def _months_across(sheet: Worksheet) -> int:
    """The number of a row that names the months, or 0."""
    for number, row in enumerate(sheet.rows[:_SAMPLE_ROWS], 1):
        if sum(is_month(cell) and not _is_number(cell) for cell in row[:40]) >= 6:
            return number
    return 0


def _read_months_across(table: Table, number: int) -> UsageReading:
    sheet = table.sheet
    months = {
        place: parse_month(cell)
        for place, cell in enumerate(sheet.rows[number - 1])
        if is_month(cell)
    }
    labels = {
        n: " ".join(row[: min(months)])
        for n, row in enumerate(sheet.rows[number:], number + 1)
        if len(row) > min(months)
    }
    column = next(column for column in usage_columns() if column.key == "import")
    rows = (
        list(labels)
        if len(labels) == 1 and not any(labels.values())
        else [n for n, label in labels.items() if column.score(label)]
    )
    table.headings, table.matched, table.problems, table.problem_count = [], {}, [], 0
    if len(rows) != 1:
        raise InputError.at(
            "", _("has months across the top, and needs one row below them, labelled kWh")
        )
    cells = CellColumn(
        table, [(rows[0], place) for place in months], value_column(), labels[rows[0]]
    )
    return read_months(cells, list(months.values()), read_kwh(cells), [])
