from collections.abc import Sequence

from django import template

from peaksun.engine.schema import InputError, Problem
from peaksun.tabular.problems import CellProblem, OpenQuestionError

register = template.Library()


@register.inclusion_tag("uploads/problems.html")
def upload_problems(error: InputError | None, name: str) -> dict[str, object]:
    """List a file's problems, except its open questions, which the form asks."""
    problems: Sequence[Problem] = ()
    if isinstance(error, OpenQuestionError):
        problems = error.other_problems
    elif error:
        problems = error.problems
    return {
        "name": name,
        "of_file": [problem for problem in problems if not isinstance(problem, CellProblem)],
        "of_cells": [problem for problem in problems if isinstance(problem, CellProblem)],
    }
