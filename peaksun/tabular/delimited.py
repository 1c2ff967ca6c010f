"""CSV files and pasted cells, whatever parts their columns."""

import csv
import io
import re
from collections import Counter
from itertools import pairwise

from peaksun.engine.language import gettext as _
from peaksun.engine.schema import InputError

from .cells import Worksheet, visible, without_empty_end
from .formats import MAX_CELLS, MAX_COLUMNS, MAX_ROWS, too_many_cells, too_many_rows
from .problems import CellProblem

HEADING_ROWS = 100
"""Allowed on top of the limit, for a title and headings."""
_LAST_ROW = 1_048_576  # Spreadsheets can save empty rows down to their last.
_SAMPLE_CHARACTERS = 40_000
_DECLARED = re.compile(r'\s*"?sep=(.)"?[,;\t ]*\n', re.IGNORECASE)
_QUOTED = re.compile(r'"[^"\n]*"')
_ONE_NUMBER = re.compile(r"[+-]?(\d[\d. ]*),\d+(\.\d+)?( ?[^\d,]{1,12})?")
_NO_DELIMITER = "\x1f"


def read_delimited(text: str) -> Worksheet:
    text = visible(text).replace("\r\n", "\n").replace("\r", "\n").rstrip()
    if declared := _DECLARED.match(text):
        text = text[declared.end() :]  # A spreadsheet does not count this line either.
    lines = text.count("\n")
    if lines > _LAST_ROW or (
        lines > MAX_ROWS and _rows_with_content(text) > MAX_ROWS + HEADING_ROWS
    ):
        raise too_many_rows()
    delimiter = declared[1] if declared and declared[1] != '"' else _guess_delimiter(text)
    if delimiter and text.count(delimiter) > MAX_CELLS:
        raise too_many_cells()
    try:
        rows = _split(text, delimiter, strict=True)
    except InputError:
        # Quotation marks that are only text, as in `"Big" fan`, are harmless unless they swallow
        # rows.
        rows = _split(text, delimiter, strict=False)
        if any("\n" in cell for row in rows for cell in row):
            raise
    if max(map(len, rows), default=0) > MAX_COLUMNS:
        raise too_many_cells()
    return Worksheet("", rows, delimiter)


def _rows_with_content(text: str) -> int:
    """Far quicker than splitting the cells. A line break within quotation marks counts as a row."""
    return sum(1 for line in text.split("\n") if line.strip(' ,;\t|"'))


def _split(text: str, delimiter: str, *, strict: bool) -> list[list[str]]:
    rows: list[list[str]] = []
    lines = csv.reader(
        io.StringIO(text),
        delimiter=delimiter or _NO_DELIMITER,
        skipinitialspace=True,
        strict=strict,
    )
    try:
        for cells in lines:
            rows.append(without_empty_end([cell.strip() for cell in cells]))
    except csv.Error:
        reason = _("has a quotation mark that is not closed, or a cell of endless length")
        raise InputError(CellProblem.of(len(rows) + 1, "", reason)) from None
    return rows


def _guess_delimiter(text: str) -> str:
    """Both ends are looked at, since notes above a table can be long."""
    sample = (
        text
        if len(text) < 2 * _SAMPLE_CHARACTERS
        else f"{text[:_SAMPLE_CHARACTERS]}\n{text[-_SAMPLE_CHARACTERS:]}"
    )
    lines = [line for line in _QUOTED.sub("q", sample).split("\n") if line.strip()]
    holding = Counter({mark: sum(mark in line for line in lines) for mark in "\t;|,"})
    most = max(holding.values())
    if not most:
        return ""
    # Commas are also found in numbers and names, so any other mark that is nearly as common wins.
    delimiter = max("\t;|", key=lambda mark: holding[mark])
    if holding[delimiter] > 0.6 * most and not _is_within_comma_table(lines, delimiter):
        return delimiter
    return "" if _is_column_of_numbers(lines) else ","


def _is_within_comma_table(lines: list[str], mark: str) -> bool:
    """As when notes hold semicolons: the mark first shows below a line that commas part just like
    its own.
    """
    first = next(place for place, line in enumerate(lines) if mark in line)
    usual = Counter(line.count(",") for line in lines).most_common(1)[0][0]
    return bool(first and usual) and lines[first - 1].count(",") == lines[first].count(",") == usual


def _is_column_of_numbers(lines: list[str]) -> bool:
    """`0,52` on each line is one column. `1,52`, `2,48`, `3,50` is a count and a value."""
    found = [_ONE_NUMBER.fullmatch(line.strip()) for line in lines if "," in line]
    if not all(found):
        return False
    firsts = [
        int(match[1])
        for match in found[:12]
        if match and match[1].isdecimal() and len(match[1]) < 10
    ]
    return len(firsts) < 3 or any(later != earlier + 1 for earlier, later in pairwise(firsts))
