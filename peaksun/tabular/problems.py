"""What a file cannot settle by itself: problems by row and column, questions, and the user's
answers.
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Self

from peaksun.engine.language import gettext as _
from peaksun.engine.schema import InputError, Problem

DECIMAL_MARK = "decimal_mark"
DATE_ORDER = "date_order"
SHEET = "sheet"


@dataclass(frozen=True)
class CellProblem(Problem):
    row: int = 0
    column: str = ""
    """Its letter and heading, or nothing where the whole row is at fault."""

    @classmethod
    def of(cls, row: int, column: str, reason: str) -> Self:
        place = _("row {row}, column {column}") if column else _("row {row}")
        return cls((place.format(row=row, column=column),), reason, row=row, column=column)


@dataclass(frozen=True)
class Question:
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
    answers: Mapping[str, str] = field(default_factory=dict)
    """By the question's key."""
    columns: Mapping[str, int | None] = field(default_factory=dict)
    """Overrules the guess: a column's place from 0, or None where the file does not have it."""

    def answered(self, question: Question) -> Question:
        answer = self.answers.get(question.key)
        return Question(
            question.key,
            question.text,
            question.options,
            answer if answer in dict(question.options) else None,
        )


NO_CHOICES = Choices()


def column_letter(index: int) -> str:
    """As a spreadsheet names it: 0 is A, and 26 is AA."""
    return (column_letter(index // 26 - 1) if index >= 26 else "") + chr(ord("A") + index % 26)


def quoted(text: str) -> str:
    """A cell, short enough for a message."""
    return text if len(text) <= 40 else text[:39] + "…"


def column_place(letter: str) -> int:
    return (
        sum(
            (ord(each) - ord("A") + 1) * 26**power
            for power, each in enumerate(reversed(letter.upper()))
        )
        - 1
    )
