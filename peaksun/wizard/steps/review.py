"""Step 5: every figure with its working, and every check."""

from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.views.decorators.http import require_GET

from peaksun.designs.designer import Designer, Evaluation
from peaksun.designs.downloads import download
from peaksun.designs.rates import Rates
from peaksun.engine.drawings.sheets import diagram, layout_drawings
from peaksun.engine.sizing import Sizing
from peaksun.engine.sizing.parts import parts_of
from peaksun.engine.sizing.performance import Performance
from peaksun.quotes.advice import priced_advice
from peaksun.quotes.documents import performance_chart
from peaksun.wizard.common.access import project_for
from peaksun.wizard.common.pages import render_step
from peaksun.wizard.common.step_form import Context
from peaksun.wizard.optional.simulation import simulation_context


@require_GET
def view(request: HttpRequest, pk: int) -> HttpResponse:
    project = project_for(request, pk)
    designer = Designer()
    evaluation = designer.evaluate(project.design)
    context: Context = {}
    if evaluation.sizing:
        context = {
            **_results(evaluation.sizing, designer.company.imperial_units),
            **simulation_context(evaluation.sizing),
            "advice": load_advice(evaluation, designer),
        }
    return render_step(request, project, "review", "wizard/review.html", evaluation, **context)


def _results(sizing: Sizing, imperial: bool) -> Context:
    performance = Performance.of(sizing)
    return {
        "parts": parts_of(sizing),
        "imperial": imperial,
        "diagram": diagram(sizing),
        "drawings": layout_drawings(sizing, imperial),
        "performance": performance,
        "performance_chart": performance_chart(performance),
        "to_read": sizing.sheet.at_level("error", "warning", "note"),
        "passed": sizing.sheet.at_level("ok"),
        "working": list(sizing.sheet.groups()),
    }


def load_advice(evaluation: Evaluation, designer: Designer | None = None) -> list[str]:
    """What each change of appliances would save. It designs and prices the system for each."""
    return priced_advice(evaluation.design, Rates.current(), designer or Designer())


@require_GET
def diagram_file(request: HttpRequest, pk: int) -> HttpResponse:
    """The single-line diagram, as an SVG file to download."""
    project = project_for(request, pk)
    sizing = Designer().evaluate(project.design).sizing
    if sizing is None:
        return redirect(project)
    title = f"single-line diagram {project}"
    return download(diagram(sizing).svg.encode(), "image/svg+xml", title, "svg")
