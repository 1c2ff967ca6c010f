"""What a file cannot settle by itself: its problems, the questions it raises, and their answers."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Self

from peaksun.engine.language import gettext as _
from peaksun.engine.schema import InputError, Problem

# The keys of the questions that any table can raise.
DECIMAL_MARK = "decimal_mark"
DATE_ORDER = "date_order"
SHEET = "sheet"

_LETTERS = 26
_LONGEST_QUOTED = 40


@dataclass(frozen=True)
class CellProblem(Problem):
    """A problem in one row of a file, or in one cell."""

    row: int = 0
    column: str = ""
    """Its letter and heading, or nothing where the whole row is at fault."""

    @classmethod
    def of(cls, row: int, column: str, reason: str) -> Self:
        """Returns the problem with its location in words, such as `row 4, column B (Watts)`."""
        place = _("row {row}, column {column}") if column else _("row {row}")
        return cls((place.format(row=row, column=column),), reason, row=row, column=column)


@dataclass(frozen=True)
class Question:
    """Something that only the user can tell about a file, such as its decimal mark."""

    key: str
    text: str
    options: tuple[tuple[str, str], ...]
    """Each is a value and its label."""
    answer: str | None = None


class OpenQuestionError(InputError):
    """The file can be read in more than one way."""

    def __init__(self, *questions: Question, problems: tuple[Problem, ...] = ()) -> None:
        super().__init__(*(Problem((), question.text) for question in questions), *problems)
        self.questions = questions
        self.other_problems = problems


@dataclass(frozen=True)
class Choices:
    """What the user has said about a file, in its preview or on the command line."""

    answers: Mapping[str, str] = field(default_factory=dict)
    """By the question's key."""
    columns: Mapping[str, int | None] = field(default_factory=dict)
    """Overrules the guess: a column's place from 0, or None where the file does not have it."""

    def answered(self, question: Question) -> Question:
        """Returns the question with the user's answer, provided that it is one of the options."""
        answer = self.answers.get(question.key)
        is_offered = answer in dict(question.options)
        return replace(question, answer=answer if is_offered else None)


NO_CHOICES = Choices()


def column_letter(index: int) -> str:
    """Returns a column's name in a spreadsheet: 0 is A, and 26 is AA."""
    rounds, last = divmod(index, _LETTERS)
    start = column_letter(rounds - 1) if rounds > 0 else ""
    return start + chr(ord("A") + last)


def column_place(letter: str) -> int:
    """Returns the place of the column that a spreadsheet names so: A is 0, and AA is 26."""
    number = 0
    for each in letter.upper():
        number = number * _LETTERS + ord(each) - ord("A") + 1
    return number - 1


def quoted(text: str) -> str:
    """Returns a cell's text, cut short enough for a message."""
    if len(text) <= _LONGEST_QUOTED:
        return text
    return text[: _LONGEST_QUOTED - 1] + "…"
