"""Showing a step, previewing it and saving it."""

from collections.abc import Callable
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext_lazy as _

from peaksun.accounts.access import user_of
from peaksun.accounts.middleware import is_htmx
from peaksun.accounts.submissions import Submission
from peaksun.designs.designer import Designer, Evaluation
from peaksun.designs.models import Project
from peaksun.designs.projects import StaleProjectError, save_design

from .access import project_for
from .glossary import terms_on
from .navigation import OPTIONAL_PAGES, STEP_SLUGS, step_of, step_titles, step_url, what_to_do
from .panel import panel_rows
from .step_form import StepForm

UNPROCESSABLE = 422
_CONFLICT = _(
    "This project was saved from another tab or by someone else after you opened this step. "
    "What you typed is still here: save again to use it, or reload to see their version."
)


def render_step(
    request: HttpRequest,
    project: Project,
    step: str,
    template: str,
    evaluation: Evaluation,
    **context: Any,
) -> HttpResponse:
    titles, index = step_titles(project.design), STEP_SLUGS.index(step) if step in STEP_SLUGS else 0
    context |= _panel_context(project, evaluation) | {
        "step": step,
        "step_title": {**titles, **OPTIONAL_PAGES}[step],
        "optional_pages": [
            (slug, title, step_url(project, slug)) for slug, title in OPTIONAL_PAGES.items()
        ],
        "terms": terms_on(step),
        "is_optional": step in OPTIONAL_PAGES,
        "steps": [(slug, title, step_url(project, slug)) for slug, title in titles.items()],
        "previous_step": STEP_SLUGS[index - 1] if index else None,
    }
    return with_form_status(request, render(request, template, context), context.get("form"))


def with_form_status(request: HttpRequest, response: HttpResponse, form: Any) -> HttpResponse:
    if request.method == "POST" and is_htmx(request):
        response["HX-Push-Url"] = "false"
        if getattr(form, "problem_count", 0):
            response.status_code = UNPROCESSABLE
    return response


def _panel_context(project: Project, evaluation: Evaluation) -> dict[str, Any]:
    lacking = evaluation.lacking[0] if evaluation.lacking else None
    return {
        "project": project,
        "evaluation": evaluation,
        "panel_rows": panel_rows(evaluation),
        "to_do": lacking and what_to_do(lacking),
        "to_do_step": lacking and step_of(lacking),
        "to_do_url": lacking and step_url(project, step_of(lacking)),
    }


def edit_step(request: HttpRequest, pk: int, form_class: Callable[..., StepForm]) -> HttpResponse:
    project, designer = project_for(request, pk), Designer()
    posted = request.POST if request.method == "POST" else None
    form = form_class(posted, saved=project.design, designer=designer)
    evaluation, revision = None, seen_revision(request, project)
    if posted is not None and "preview" in request.GET:
        return _preview(request, project, form)
    submission = Submission.of(request)
    if submission and revision != project.revision and submission.repeats(project.last_submission):
        return _saved(request, project, form.step)  # It arrived before, and its answer was lost.
    if posted is not None and (rearranged := form.edit_in_place()):
        form = rearranged
    elif posted is not None and (evaluation := _evaluate(request, project, form)):
        try:
            by = user_of(request)
            save_design(
                project=project,
                evaluation=evaluation,
                seen_revision=revision,
                submission=submission,
                by=by,
            )
            return _saved(request, project, form.step)
        except StaleProjectError:
            messages.error(request, _CONFLICT)
            revision = project_for(request, pk).revision
    evaluation = evaluation or designer.evaluate(project.design)
    context = {"form": form, "revision": revision, **form.live_context(evaluation)}
    return render_step(request, project, form.step, form.template, evaluation, **context)


def _saved(request: HttpRequest, project: Project, step: str) -> HttpResponse:
    if step in OPTIONAL_PAGES:
        messages.success(request, _("Saved: {page}.").format(page=OPTIONAL_PAGES[step].lower()))
    return redirect(step_url(project, _destination(request, step)))


def seen_revision(request: HttpRequest, project: Project) -> int:
    seen = request.POST.get("revision", "")
    return int(seen) if seen.isdecimal() and len(seen) < 10 else project.revision


def _destination(request: HttpRequest, step: str) -> str:
    if (wanted := request.POST.get("goto") or request.GET.get("then")) in (
        *STEP_SLUGS,
        *OPTIONAL_PAGES,
    ):
        return str(wanted)
    if "repick" in request.POST or step in OPTIONAL_PAGES:
        return step
    return STEP_SLUGS[min(STEP_SLUGS.index(step) + 1, len(STEP_SLUGS) - 1)]


def _evaluate(request: HttpRequest, project: Project, form: StepForm) -> Evaluation | None:
    """None when the form has something to mend. Only moving on demands that the step be finished."""
    if (asked := form.edited_design()) is None:
        return None
    if "repick" in request.POST:
        return form.designer.complete(asked)
    evaluation = form.designer.revise(project.design, asked)
    own = [problem for problem in evaluation.lacking if step_of(problem) == form.step]
    if own and ("goto" not in request.POST or own[0].field.startswith("site.")):
        form.add_problems(own)
        return None
    return evaluation


def _preview(request: HttpRequest, project: Project, form: StepForm) -> HttpResponse:
    """The side panel for what is typed so far. Nothing is saved."""
    asked = form.edited_design()
    evaluation = (
        form.designer.revise(project.design, asked)
        if asked
        else form.designer.evaluate(project.design)
    )
    context = _panel_context(project, evaluation) | {"form": form, "is_unreadable": asked is None}
    return render(request, "wizard/preview.html", context | form.live_context(evaluation))
