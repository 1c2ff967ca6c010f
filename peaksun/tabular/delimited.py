"""CSV files and pasted cells, whichever character separates their columns."""

import csv
import io
import re
from collections import Counter
from itertools import pairwise

from peaksun.engine.language import gettext as _
from peaksun.engine.schema import InputError

from .cells import Worksheet, visible, without_empty_end
from .formats import (
    HEADING_ROWS,
    LAST_SPREADSHEET_ROW,
    MAX_CELLS,
    MAX_COLUMNS,
    MAX_ROWS,
    too_many_cells,
    too_many_rows,
)
from .problems import CellProblem

_SAMPLE_CHARACTERS = 40_000
_DECLARED_DELIMITER = re.compile(r'\s*"?sep=(.)"?[,;\t ]*\n', re.IGNORECASE)
_QUOTED = re.compile(r'"[^"\n]*"')
_ONE_NUMBER = re.compile(r"[+-]?(?P<before_comma>\d[\d. ]*),\d+(\.\d+)?( ?[^\d,]{1,12})?")
_NO_DELIMITER = "\x1f"  # `visible` removes it, so no cell is split.
_BESIDES_COMMA = "\t;|"
_NEARLY_AS_COMMON = 0.6


def read_delimited(text: str) -> Worksheet:
    """Splits text into cells. Raises InputError.

    The delimiter is guessed, unless a first line such as Excel's `sep=;` declares it.
    """
    text = visible(text).replace("\r\n", "\n").replace("\r", "\n").rstrip()
    declared = _DECLARED_DELIMITER.match(text)
    if declared:
        text = text[declared.end() :]  # A spreadsheet does not count this line either.
    if _has_too_many_rows(text):
        raise too_many_rows()
    delimiter = declared[1] if declared and declared[1] != '"' else _guess_delimiter(text)
    if delimiter and text.count(delimiter) > MAX_CELLS:
        raise too_many_cells()
    rows = _split_forgivingly(text, delimiter)
    if max(map(len, rows), default=0) > MAX_COLUMNS:
        raise too_many_cells()
    return Worksheet("", rows, delimiter)


def _has_too_many_rows(text: str) -> bool:
    """This is far quicker than splitting the cells. A line break within a cell counts as a row."""
    lines = text.count("\n")
    if lines <= MAX_ROWS:
        return False
    if lines > LAST_SPREADSHEET_ROW:
        return True
    with_content = sum(1 for line in text.split("\n") if line.strip(' ,;\t|"'))
    return with_content > MAX_ROWS + HEADING_ROWS


def _split_forgivingly(text: str, delimiter: str) -> list[list[str]]:
    """Stray quotation marks, as in `"Big" fan`, are harmless unless they run rows together."""
    try:
        return _split(text, delimiter, strict=True)
    except InputError:
        rows = _split(text, delimiter, strict=False)
        if any("\n" in cell for row in rows for cell in row):
            raise
        return rows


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
    """Returns the mark that most lines hold, or nothing for a single column."""
    lines = _sample_lines(text)
    lines_with = {mark: sum(mark in line for line in lines) for mark in _BESIDES_COMMA + ","}
    most = max(lines_with.values())
    if not most:
        return ""
    # Commas are also found in numbers and names, so any other mark that is nearly as common wins.
    other = max(_BESIDES_COMMA, key=lambda mark: lines_with[mark])
    if lines_with[other] > _NEARLY_AS_COMMON * most and not _is_within_comma_table(lines, other):
        return other
    return "" if _is_column_of_numbers(lines) else ","


def _sample_lines(text: str) -> list[str]:
    """Returns lines from both ends, since notes above a table can be long.

    Quoted text is masked, because it may hold any mark.
    """
    if len(text) >= 2 * _SAMPLE_CHARACTERS:
        text = f"{text[:_SAMPLE_CHARACTERS]}\n{text[-_SAMPLE_CHARACTERS:]}"
    return [line for line in _QUOTED.sub("q", text).split("\n") if line.strip()]


def _is_within_comma_table(lines: list[str], mark: str) -> bool:
    """Tells whether the mark is only text, as a semicolon is in a column of notes.

    It is, if its first line and the line above that both have the usual number of commas.
    """
    first = next(index for index, line in enumerate(lines) if mark in line)
    commas = [line.count(",") for line in lines]
    [(usual, _count)] = Counter(commas).most_common(1)
    return first > 0 and usual > 0 and commas[first - 1] == commas[first] == usual


def _is_column_of_numbers(lines: list[str]) -> bool:
    """`0,52` on each line is one column. `1,52`, `2,48`, `3,50` is a count and a value."""
    numbers = [_ONE_NUMBER.fullmatch(line.strip()) for line in lines if "," in line]
    if not all(numbers):
        return False
    starts = [number["before_comma"] for number in numbers[:12] if number]
    counts = [int(start) for start in starts if start.isdecimal() and len(start) < 10]
    counts_up = all(later == earlier + 1 for earlier, later in pairwise(counts))
    return len(counts) < 3 or not counts_up
