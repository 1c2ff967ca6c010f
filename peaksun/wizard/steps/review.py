"""Step 5: every figure with its working, and every check."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_GET

from peaksun.designs.designer import Designer
from peaksun.designs.downloads import download
from peaksun.engine.drawings.sheets import diagram, layout_drawings
from peaksun.engine.sizing.parts import parts_of
from peaksun.engine.sizing.performance import Performance
from peaksun.wizard.common.access import project_for
from peaksun.wizard.common.pages import render_step
from peaksun.wizard.optional.simulation import simulation_context


@require_GET
def view(request: HttpRequest, pk: int) -> HttpResponse:
    project, designer = project_for(request, pk), Designer()
    evaluation = designer.evaluate(project.design)
    sizing = evaluation.sizing
    context = sizing and {
        "parts": parts_of(sizing),
        "imperial": designer.company.imperial_units,
        "diagram": diagram(sizing),
        "drawings": layout_drawings(sizing, designer.company.imperial_units),
        "performance": Performance.of(sizing),
        "to_read": sizing.sheet.at_level("error", "warning", "note"),
        "passed": sizing.sheet.at_level("ok"),
        **simulation_context(sizing),
    }
    return render_step(
        request, project, "review", "wizard/review.html", evaluation, **(context or {})
    )


@require_GET
def diagram_file(request: HttpRequest, pk: int) -> HttpResponse:
    project = project_for(request, pk)
    if not (sizing := Designer().evaluate(project.design).sizing):
        return redirect(project)
    return download(
        diagram(sizing).svg.encode(), "image/svg+xml", f"single-line diagram {project}", "svg"
    )
