from typing import Any

from django import template

from peaksun.engine.schema import InputError
from peaksun.tabular.problems import CellProblem, OpenQuestionError

register = template.Library()


@register.inclusion_tag("uploads/problems.html")
def upload_problems(error: InputError | None, name: str) -> dict[str, Any]:
    """Everything but the open questions, which the form asks."""
    problems = (
        error.other_problems
        if isinstance(error, OpenQuestionError)
        else error.problems
        if error
        else ()
    )
    return {
        "name": name,
        "of_file": [problem for problem in problems if not isinstance(problem, CellProblem)],
        "of_cells": [problem for problem in problems if isinstance(problem, CellProblem)],
    }
