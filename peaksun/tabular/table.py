"""A table under its headings, read a column at a time.

Reading collects problems and questions; `check` raises them.
"""

from collections.abc import Callable, Iterable, Mapping, Sequence
from datetime import datetime
from decimal import Decimal
from typing import TypeVar

from peaksun.engine.language import gettext as _
from peaksun.engine.phrases import plain
from peaksun.engine.schema import InputError, Problem

from .amounts import COMMA, POINT, Amount, amount_in, parse_amount
from .cells import Exact, Uncalculated, Worksheet
from .columns import Column, squeezed
from .dates import (
    DAY_FIRST,
    MONTH_FIRST,
    date_readings,
    moment_of,
    possible_orders,
    split_moment,
    without_ends,
)
from .measures import is_currency, size_of
from .problems import (
    DATE_ORDER,
    DECIMAL_MARK,
    NO_CHOICES,
    CellProblem,
    Choices,
    OpenQuestionError,
    Question,
    column_letter,
    quoted,
)

T = TypeVar("T")

MAX_PROBLEMS = 200
BLANKS = frozenset(
    (
        "",
        "-",
        "--",
        "–",
        "—",
        "n/a",
        "N/A",
        "n.a.",
        "NA",
        "na",
        "null",
        "NULL",
        "NaN",
        "nan",
        "None",
    )
)
YES_OR_NO = {
    **dict.fromkeys(
        ("yes", "y", "true", "1", "x", "✓", "✔", "oui", "vrai", "si", "verdadero", "ja", "wahr"),
        True,
    ),
    **dict.fromkeys(
        ("no", "n", "false", "0", "✗", "non", "faux", "falso", "nein", "falsch"), False
    ),
}
_EVIDENCE_ROWS = 2000


class Table:
    """Every reading method gives one value for each row, with None for an empty or faulty cell."""

    def __init__(
        self,
        sheet: Worksheet,
        headings: Sequence[str],
        row_numbers: Iterable[int],
        columns: Sequence[Column],
        matched: Mapping[str, int],
        choices: Choices = NO_CHOICES,
    ) -> None:
        self.sheet = sheet
        self.headings = list(headings)
        self.row_numbers = list(row_numbers)
        self.rows = [sheet.rows[number - 1] for number in self.row_numbers]
        self.columns = {column.key: column for column in columns}
        self.matched = dict(matched)
        self.choices = choices
        self.heading_row = 0
        self.problems: list[Problem] = []
        self.problem_count = 0
        self.questions: dict[str, Question] = {}
        self.skipped: list[tuple[int, str]] = []
        """The number and first words of each row that was left out, such as a total."""

    def __len__(self) -> int:
        return len(self.rows)

    def __contains__(self, key: str) -> bool:
        return key in self.matched

    @property
    def missing(self) -> list[Column]:
        return [
            column
            for key, column in self.columns.items()
            if column.required and key not in self.matched
        ]

    @property
    def unused(self) -> list[str]:
        return [
            name
            for place, name in enumerate(self.headings)
            if name and place not in self.matched.values()
        ]

    def heading(self, key: str) -> str:
        place = self.matched.get(key, len(self.headings))
        return self.headings[place] if place < len(self.headings) else ""

    def column_name(self, place: int) -> str:
        heading = self.headings[place] if place < len(self.headings) else ""
        return f"{column_letter(place)} ({quoted(heading)})" if heading else column_letter(place)

    def place_of(self, index: int | None, key: str | None) -> tuple[int, str]:
        column = self.column_name(self.matched[key]) if key in self.matched else ""
        return self.heading_row if index is None else self.row_numbers[index], column

    def skip(self, unwanted: Callable[[list[str]], bool]) -> None:
        """Leave out rows, such as the names of sections. Do so before reading any column."""
        kept = {}
        for number, row in zip(self.row_numbers, self.rows, strict=True):
            if unwanted(row):
                self.skipped.append((number, quoted(next(filter(None, row), ""))))
            else:
                kept[number] = row
        self.skipped.sort()
        self.row_numbers, self.rows = list(kept), list(kept.values())

    def replace_cell(self, index: int, key: str, text: str) -> None:
        """In this table only: other readers share the sheet."""
        self.rows[index] = list(self.rows[index])
        self.rows[index][self.matched[key]] = text

    def problem(self, index: int | None, key: str | None, reason: str) -> None:
        """`index` counts the table's rows from 0; None is the row of headings.

        No key means the whole row.
        """
        self.report(*self.place_of(index, key), reason)

    def report(self, row: int, column: str, reason: str) -> None:
        self.problem_count += 1
        if len(self.problems) < MAX_PROBLEMS:
            self.problems.append(
                CellProblem.of(row, column, reason) if row else Problem((), reason)
            )

    def ask(self, question: Question) -> str | None:
        """The user's answer, if there is one yet. Without one, `check` raises."""
        return self.questions.setdefault(question.key, self.choices.answered(question)).answer

    def check(self) -> None:
        """Raises InputError with every problem so far, or OpenQuestionError."""
        lacking = _("has no column for “{label}”")
        problems = [Problem((), lacking.format(label=column.label)) for column in self.missing]
        problems += sorted(self.problems, key=lambda problem: getattr(problem, "row", 0))
        if (more := self.problem_count - len(self.problems)) > 0:
            problems.append(Problem((), _("has {count:,} more problems").format(count=more)))
        if unanswered := [
            question for question in self.questions.values() if question.answer is None
        ]:
            raise OpenQuestionError(*unanswered, problems=tuple(problems))
        if problems:
            raise InputError(*problems)

    def cells(self, key: str) -> list[str]:
        """As they stand. A column that the file lacks is empty."""
        place = self.matched.get(key)
        if place is None:
            return [""] * len(self.rows)
        return [row[place] if place < len(row) else "" for row in self.rows]

    def texts(self, key: str) -> list[str]:
        """On one line each."""
        return [
            text or ""
            for text in self.parsed(key, lambda cell: " ".join(cell.split()), blanks=("",))
        ]

    def parsed(
        self, key: str, parse: Callable[[str], T], blanks: Iterable[str] = BLANKS
    ) -> list[T | None]:
        """`parse` raises ValueError with the reason. It sees each distinct cell once."""
        known: dict[tuple[type, str], T | None] = {(str, blank): None for blank in blanks}
        values: list[T | None] = []
        for index, cell in enumerate(self.cells(key)):
            seen = (type(cell), cell)
            if seen not in known:
                try:
                    known[seen] = (
                        parse_amount(cell) if isinstance(cell, Uncalculated) else parse(cell)
                    )  # type: ignore[assignment]
                except ValueError as error:
                    self.problem(index, key, str(error))
            values.append(known.get(seen))
        return values

    def words(self, key: str, meanings: Mapping[str, T]) -> list[T | None]:
        """One of a few words, in any case and with any punctuation."""
        known = {squeezed(word) or word: meaning for word, meaning in meanings.items()}
        first_words = {meaning: word for word, meaning in reversed(list(meanings.items()))}
        offered = ", ".join(word for word in meanings if word in first_words.values())

        def meaning_of(cell: str) -> T:
            if (word := squeezed(cell) or cell) not in known:
                raise ValueError(
                    _("“{text}” is not one of: {words}").format(text=quoted(cell), words=offered)
                )
            return known[word]

        return self.parsed(key, meaning_of)

    def flags(self, key: str) -> list[bool | None]:
        return self.words(key, YES_OR_NO)

    def numbers(self, key: str) -> list[float | None]:
        """In the column's own unit."""
        return [None if value is None else float(f"{value:.14g}") for value in self.decimals(key)]

    def decimals(self, key: str) -> list[Decimal | None]:
        column = self.columns[key]
        heading_unit = column.unit_in(self.heading(key))
        heading_size = size_of(heading_unit, column.units or {}) if heading_unit else Decimal(1)
        if heading_size is None:
            self.problem(None, key, _wrong_unit(heading_unit, column))
            return [None] * len(self)
        marks: list[str | None] = []

        def value_of(cell: str) -> Decimal | None:
            amount = parse_amount(cell)
            size = size_of(amount.unit, column.units or {}) if amount.unit else heading_size
            if size is None:
                raise ValueError(_wrong_unit(amount.unit, column))
            if (value := amount.value) is None:
                if not marks:
                    marks.append(self.decimal_mark(key, cell))
                value = amount.read_with(marks[0])
            return value if value is None or size == 1 else value * size

        return self.parsed(key, value_of)

    def units_in(self, key: str) -> set[str]:
        """The units or currencies in a column's heading and cells."""
        found = {amount.unit for amount in _amounts(set(self.cells(key)))}
        return (found | {self.columns[key].unit_in(self.heading(key))}) - {""}

    def currencies(self, key: str) -> set[str]:
        return set(filter(is_currency, self.units_in(key)))

    def decimal_mark(self, key: str, cell: str) -> str | None:
        """For a cell with two readings: what the user, its column or the rest of the file says.

        Else it asks.
        """
        if self.choices.answers.get(DECIMAL_MARK) not in (POINT, COMMA):
            proven = _marks(self.cells(key))
            numeric = (other for other in self.matched if self.columns[other].units is not None)
            proven = proven or {mark for other in numeric for mark in _marks(self.cells(other))}
            if not proven:
                proven = _marks(each for row in self.rows[:_EVIDENCE_ROWS] for each in row)
                if self.sheet.delimiter != ",":
                    proven -= {POINT}  # An item number such as 1.2 proves nothing.
                elif "." in cell and not _looks_grouped(cell, self.cells(key)):
                    proven = proven or {POINT}
            if len(proven) == 1:
                return proven.pop()
        amount = parse_amount(cell)
        point, comma = plain(amount.with_point or 0), plain(amount.with_comma or 0)
        text = _(
            "“{text}” in row {row}, column {column} can be read as {one} or as {other}. Which is "
            "the decimal mark?"
        )
        options = (
            (POINT, _("A point: it is {number}").format(number=point)),
            (COMMA, _("A comma: it is {number}").format(number=comma)),
        )
        row, column = self.place_of(self.cells(key).index(cell), key)
        text = text.format(text=cell, row=row, column=column, one=point, other=comma)
        return self.ask(Question(DECIMAL_MARK, text, options))

    def moments(
        self, key: str, time_key: str = "", step_days: float | None = None
    ) -> list[datetime | None]:
        """Dates, with the time from the same cell or from `time_key`.

        `step_days` helps to settle `03/04`.
        """
        parts = [split_moment(cell) for cell in self.cells(key)]
        if time_key in self.matched:
            timed = {
                cell: split_moment(cell) for cell in set(self.cells(time_key))
            }  # It may repeat the date.
            pairs = zip(parts, self.cells(time_key), strict=True)
            parts = [
                timed[cell] if _is_dated(*timed[cell]) else (day, cell or own)
                for (day, own), cell in pairs
            ]
        parts = without_ends(parts)
        if not (order := self._date_order(key, [day for day, _clock in parts], step_days)):
            return [None] * len(self)
        moments = [moment_of(day, clock, order) for day, clock in parts]
        for index, (moment, (day, clock)) in enumerate(zip(moments, parts, strict=True)):
            if moment or day in BLANKS:
                continue
            if order in date_readings(day):
                reason = _("“{text}” is not a time of day").format(text=quoted(clock))
                self.problem(index, time_key if time_key in self.matched else key, reason)
            else:
                reason = _(
                    "“{text}” is not a date, or not in the order of the others. Write it like "
                    "2025-03-31"
                )
                self.problem(index, key, reason.format(text=quoted(day)))
        return moments

    def _date_order(self, key: str, days: list[str], step_days: float | None) -> str | None:
        orders = possible_orders(days, step_days)
        if len(orders) == 1 and DATE_ORDER not in self.choices.answers:
            return orders[0]
        for index, day in enumerate(days):
            readings = date_readings(day)
            one, other = readings.get(DAY_FIRST), readings.get(MONTH_FIRST)
            if one and other and one != other:
                text = _(
                    "“{text}” in row {row}, column {column} can be read two ways. Which comes "
                    "first?"
                )
                options = (
                    (DAY_FIRST, _("The day: it is {date}").format(date=f"{one.day} {one:%B %Y}")),
                    (
                        MONTH_FIRST,
                        _("The month: it is {date}").format(date=f"{other.day} {other:%B %Y}"),
                    ),
                )
                text = text.format(
                    text=day,
                    row=self.row_numbers[index],
                    column=self.column_name(self.matched[key]),
                )
                return self.ask(Question(DATE_ORDER, text, options))
        return orders[0]


class CellColumn(Table):
    """Values that run across a sheet, or stand without a heading, read as the one column
    `column.key`.
    """

    def __init__(
        self, within: Table, places: Sequence[tuple[int, int]], column: Column, heading: str = ""
    ) -> None:
        """Each place is a row's number and a column's place.

        Problems and questions are shared with `within`.
        """
        super().__init__(within.sheet, [heading], (), [column], {column.key: 0}, within.choices)
        self.within, self.places, self.questions = within, places, within.questions
        self.rows = [within.sheet.rows[row - 1][place : place + 1] for row, place in places]

    def place_of(self, index: int | None, key: str | None) -> tuple[int, str]:
        row, place = self.places[index or 0]
        return row, self.within.column_name(place)

    def problem(self, index: int | None, key: str | None, reason: str) -> None:
        self.within.report(*self.place_of(index, key), reason)

    def check(self) -> None:
        self.within.check()


def _looks_grouped(cell: str, column: Sequence[str]) -> bool:
    """A program that wrote one and a half as `1.500` would have written ten as `10.000`."""
    return cell.endswith("0") and any(other.isdecimal() and other.strip("0") for other in column)


def _is_dated(day: str, clock: str) -> bool:
    return bool(clock and date_readings(day))


def _amounts(cells: Iterable[str]) -> Iterable[Amount]:
    return filter(None, map(amount_in, cells))


def _marks(cells: Iterable[str]) -> set[str]:
    spelled = {
        cell for cell in cells if ("." in cell or "," in cell) and not isinstance(cell, Exact)
    }
    return {amount.mark for amount in _amounts(spelled) if amount.mark}


def _wrong_unit(unit: str, column: Column) -> str:
    return _("“{unit}” is not a unit that Peaksun reads for “{label}”").format(
        unit=quoted(unit), label=column.label
    )
