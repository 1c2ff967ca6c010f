"""Step 5: every figure with its working, and every check."""

from django.http import HttpRequest, HttpResponse
from django.views.decorators.http import require_GET

from ..parts import parts_of
from ..performance import Performance
from ..views import project_for
from ..workbench import Workbench
from .pages import render_step


@require_GET
def view(request: HttpRequest, pk: int) -> HttpResponse:
    project = project_for(request, pk)
    evaluation = Workbench().evaluate(project.design)
    sizing = evaluation.sizing
    context = sizing and {
        "parts": parts_of(sizing),
        "performance": Performance.of(sizing),
        "to_read": sizing.sheet.at_level("error", "warning", "note"),
        "passed": sizing.sheet.at_level("ok"),
    }
    return render_step(request, project, "review", "wizard/review.html", evaluation, **(context or {}))
