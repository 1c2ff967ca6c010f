"""Finding the table in a file: its sheet, its headings below any title, and its rows without the
totals.
"""

import re
from collections.abc import Sequence
from itertools import islice

from peaksun.engine.language import gettext as _

from .cells import Worksheet
from .columns import Column, guess_columns, words_of
from .headings import headings_at
from .problems import NO_CHOICES, SHEET, Choices, Question
from .table import Table

_ROWS_SEARCHED = 60
_WIDEST_SEARCHED = 300
_TOTAL = re.compile(
    r"\b(sub ?-?|sous[ -])?(totals?|totale?s|totaux|totaal|sum|somme|suma|summe|gesamt)\b",
    re.IGNORECASE,
)
_BESIDE_TOTAL = frozenset((
    "grand", "sub", "sous", "general", "daily", "day", "per", "of", "all", "the", "load", "loads", "energy", "power",
    "ac", "dc", "a", "c", "d", "w", "kw", "wh", "kwh", "watts", "usage", "use", "consumption", "annual", "year",
    "connected", "demand", "price", "cost", "amount", "value", "items", "incl", "excl", "tax", "vat",
    "journalier", "journaliere", "jour", "par", "diario", "dia", "por", "consommation", "consumo", "verbruik", "dag",
))  # fmt: skip
_NUMBER = re.compile(r"[-+$€£]?[\d.,:/ -]*\d[\d.,:/ -]*")


def find_table(
    sheets: Sequence[Worksheet], columns: Sequence[Column], choices: Choices = NO_CHOICES
) -> Table:
    """The table whose headings fit best. It never raises: see `Table.missing` and `Table.check`."""
    found = [(*_best_heading_row(sheet, columns), sheet) for sheet in sheets]
    required = sum(column.required for column in columns)
    best = max(found, key=lambda each: each[0])
    rivals = [
        each
        for each in found
        if each[0][0] == required and each[0][1] >= max(1, min(2, best[0][1]))
    ]
    chosen = next((each for each in found if each[2].name == choices.answers.get(SHEET)), None)
    _fit, heading_row, sheet = chosen or best
    table = table_at(sheet, heading_row, columns, choices)
    if len(sheets) > 1:
        text = _("The workbook has several sheets. Which one is to be read?")
        options = tuple((each.name, each.name) for each in sheets)
        answer = sheet.name if chosen or len(rivals) < 2 else None
        table.questions[SHEET] = Question(SHEET, text, options, answer)
    return table


def table_at(
    sheet: Worksheet, heading_row: int, columns: Sequence[Column], choices: Choices = NO_CHOICES
) -> Table:
    """The table under a known row of headings, counted from 1.

    With 0 there are none, and `choices` matches them.
    """
    found = headings_at(sheet, heading_row, columns)
    headings, first = list(found.names), found.last_row + 1
    own = sheet.rows[max(found.first_row - 1, 0) : found.last_row]
    numbers = [
        number
        for number, row in enumerate(sheet.rows[first - 1 :], first)
        if row and row not in own and not _is_ruled(row)
    ]
    width = max((len(sheet.rows[number - 1]) for number in numbers), default=0)
    named_width = len(headings)
    headings += [""] * (width - named_width)

    guessed, ties = guess_columns(headings[:_WIDEST_SEARCHED], columns)
    keys = {column.key for column in columns}
    chosen = {
        k: place
        for k, place in choices.columns.items()
        if k in keys and place in range(len(headings))
    }
    matched = {
        k: place
        for k, place in guessed.items()
        if k not in choices.columns and place not in chosen.values()
    }
    matched |= {key: place for key, place in chosen.items() if place is not None}
    table = Table(sheet, headings, numbers, columns, matched, choices)
    table.heading_row = found.first_row
    for key, places in ties.items():
        if key not in choices.columns and key in matched:
            reason = _("columns {columns} both look like “{label}”: choose one")
            names = ", ".join(map(table.column_name, places))
            table.problem(None, None, reason.format(columns=names, label=table.columns[key].label))

    needed = [
        matched[column.key] for column in columns if column.required and column.key in matched
    ]
    table.skip(
        lambda row: (
            _is_total(row, needed) or (len(row) == 1 and row[0].startswith("#") and named_width > 1)
        )
    )
    if heading_row and sheet.delimiter == ",":
        _report_spills(table, named_width)
    return table


def _best_heading_row(sheet: Worksheet, columns: Sequence[Column]) -> tuple[tuple[int, int], int]:
    """How many required columns and how many in all it names, and its number.

    Failing any, the first widest row.
    """
    required = {column.key for column in columns if column.required}
    rows = list(
        islice(((number, row) for number, row in enumerate(sheet.rows, 1) if row), _ROWS_SEARCHED)
    )
    best, best_row, rows_of_figures = (0, 0, 0), 0, 0
    for number, row in rows:
        figures = sum(bool(_NUMBER.fullmatch(cell[:40])) for cell in row)
        rows_of_figures += figures > 1
        if rows_of_figures > 15 and best_row:
            break
        matched, _ties = guess_columns(
            [
                cell if cell[:1].isalpha() or not _NUMBER.fullmatch(cell[:40]) else ""
                for cell in row[:_WIDEST_SEARCHED]
            ],
            columns,
        )
        # Of two rows that name as much, a title is the one with a single cell.
        fit = (
            len(required & matched.keys()),
            len(matched),
            (sum(map(bool, row)) > 1) * (1 + (not figures)),
        )
        if matched and fit > best:
            best, best_row = fit, number
    if not best_row and rows:
        best_row, row = max(rows, key=lambda each: sum(map(bool, each[1])))
        if any(_NUMBER.fullmatch(cell[:40]) for cell in row):
            best_row = 0
    return best[:2], best_row


def _is_ruled(row: list[str]) -> bool:
    """A line of dashes."""
    return row[-1][0] in "-–—=_" and not "".join(row).strip("-–—=_")


def is_total_label(label: str) -> bool:
    """Whether it can only be a total, whatever else its row holds."""
    found = _TOTAL.search(label[:80])
    return bool(
        found and (found[1] or _BESIDE_TOTAL.issuperset(words_of(_TOTAL.sub("", label[:80]))))
    )


def _is_total(row: list[str], needed: list[int]) -> bool:
    """`Total daily load` is a total. `Total station`, with all that a row needs, is not."""
    label = next(filter(None, row))
    if len(label) > 80 or not (found := _TOTAL.search(label)):
        return False
    if (not needed and found.end() == len(label.rstrip(":. "))) or is_total_label(label):
        return True
    return any(place >= len(row) or not row[place] for place in needed)


def _report_spills(table: Table, named_width: int) -> None:
    """A comma within a number or a name, left unquoted, moves every later cell along."""
    for index, row in enumerate(table.rows):
        if len(row) > named_width and not any(
            place >= named_width for place in table.matched.values()
        ):
            reason = _(
                "has more cells than there are headings: put quotation marks round any value with "
                "a comma in it"
            )
            table.problem(index, None, reason)
