"""Upload, preview and confirm, for a project's load sheet, bills or meter record."""

import csv
import io
import uuid
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

from django.contrib import messages
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext, gettext_lazy
from django.views.decorators.http import require_GET, require_http_methods
from django_stubs_ext import StrOrPromise

from peaksun.accounts.access import user_of
from peaksun.designs.designer import Designer
from peaksun.designs.downloads import download
from peaksun.designs.importing import proposals
from peaksun.designs.importing.load_columns import template_rows
from peaksun.designs.importing.proposals import Proposal
from peaksun.designs.models import Project
from peaksun.designs.projects import StaleProjectError, save_design
from peaksun.engine.design import Design
from peaksun.engine.schema import InputError
from peaksun.engine.selection import reopen
from peaksun.tabular.problems import Choices
from peaksun.uploads import staging
from peaksun.uploads.forms import ChoicesForm, UploadForm, posted_choices
from peaksun.uploads.models import Upload
from peaksun.wizard.common.access import project_for
from peaksun.wizard.common.navigation import step_url
from peaksun.wizard.common.pages import seen_revision

from . import loads

_REMOVE_USAGE = "remove-usage"


@dataclass(frozen=True)
class Kind:
    title: StrOrPromise
    bring: StrOrPromise
    propose: Callable[[Design, bytes, Choices, str], Proposal]


KINDS = {
    "sheet": Kind(
        gettext_lazy("Import a load sheet"),
        gettext_lazy(
            "Bring the list of appliances as a CSV or Excel (.xlsx) file, or paste its cells."
        ),
        proposals.propose_loads,
    ),
    "bills": Kind(
        gettext_lazy("Import bills"),
        gettext_lazy(
            "Type or paste each month's kWh, or bring them as a CSV or Excel (.xlsx) file."
        ),
        proposals.propose_usage,
    ),
    "meter": Kind(
        gettext_lazy("Import a meter's record"),
        gettext_lazy(
            "Ask the utility for interval data as NEM12 or CSV, or export CSV from the logger."
        ),
        proposals.propose_usage,
    ),
}


@require_GET
def template(request: HttpRequest) -> HttpResponse:
    text = io.StringIO()
    csv.writer(text).writerows(template_rows())
    return download(
        text.getvalue().encode("utf-8-sig"), "text/csv; charset=utf-8", "load sheet", "csv"
    )


@require_http_methods(["GET", "POST"])
def leave_step(request: HttpRequest, pk: int) -> HttpResponse:
    """Saves the Loads step on the way to an import, so that nothing typed is lost."""
    if request.method == "GET":
        return redirect(step_url(project_for(request, pk), "loads"))
    response, wanted = loads.view(request, pk), request.POST.get("goto", "")
    if response.status_code != 302 or wanted not in (*KINDS, _REMOVE_USAGE):
        return response
    if wanted in KINDS:
        return redirect("loads-import", pk, wanted)
    project = project_for(request, pk)
    try:
        evaluation = Designer().revise(
            project.design, proposals.without_usage(reopen(project.design))
        )
        save_design(project=project, evaluation=evaluation)
        messages.success(
            request, gettext("The bills or meter record are removed. The size wanted is as it was.")
        )
    except StaleProjectError:
        messages.error(request, gettext("The project was changed elsewhere just now. Try again."))
    return redirect(step_url(project, "loads"))


def _kind(slug: str) -> Kind:
    if slug not in KINDS:
        raise Http404
    return KINDS[slug]


@require_http_methods(["GET", "POST"])
def upload(request: HttpRequest, pk: int, kind: str) -> HttpResponse:
    project, sent = (
        project_for(request, pk),
        (request.POST, request.FILES) if request.method == "POST" else (),
    )
    form = UploadForm(*sent, bring=str(_kind(kind).bring))
    if form.is_valid():
        return redirect("loads-preview", pk, kind, form.stage(user_of(request), f"{kind}:{pk}").pk)
    context = {"project": project, "form": form, "kind": kind, "title": KINDS[kind].title}
    return render(request, "load_imports/upload.html", context)


@require_http_methods(["GET", "POST"])
def preview(request: HttpRequest, pk: int, kind: str, upload_pk: uuid.UUID) -> HttpResponse:
    project, importer = project_for(request, pk), _kind(kind)
    if not (staged := staging.find_upload(request, upload_pk, f"{kind}:{pk}")):
        messages.error(request, gettext("That upload is no longer kept. Bring the file again."))
        return redirect("loads-import", pk, kind)
    if staged.confirmed_at:
        return _done(request, project, staged)
    seen = staged.choices
    if request.method == "POST":
        staging.save_choices(upload=staged, choices=posted_choices(request.POST, seen))
        if request.POST.get("action") != "confirm":
            return redirect(request.path)
    design = reopen(project.design)
    proposal = importer.propose(design, staged.data, staged.choices, str(importer.bring))
    if request.method == "POST" and not proposal.error:
        try:
            if _is_as_previewed(proposal, importer.propose(design, staged.data, seen, "")):
                return _confirm(request, project, staged, proposal)
            messages.warning(
                request, gettext("Your choices changed what is read. Look again, then import.")
            )
        except StaleProjectError:
            messages.error(
                request,
                gettext("The project was changed since this preview. Look again, then import."),
            )
            return redirect(request.path)
        except InputError as error:
            proposal = replace(proposal, error=error)
    context = {
        "project": project,
        "kind": kind,
        "title": importer.title,
        "upload": staged,
        "proposal": proposal,
        "choices": ChoicesForm(proposal.table),
        "can_be_goal": proposal.summary and proposals.can_be_goal(design, proposal.summary.usage),
        "is_usually_goal": proposals.is_usually_goal(design),
    }
    return render(request, "load_imports/preview.html", context)


def _is_as_previewed(proposal: Proposal, previewed: Proposal) -> bool:
    return (proposal.merger, proposal.summary) == (previewed.merger, previewed.summary)


def _confirm(
    request: HttpRequest, project: Project, staged: Upload, proposal: Proposal
) -> HttpResponse:
    design = reopen(project.design)
    if merger := proposal.merger:
        design = proposals.with_loads(
            design, merger, keep_others=request.POST.get("others") != "remove"
        )
        outcomes = [outcome for _load, outcome in merger.outcomes]
        message = gettext("Appliances imported: {new} new, {changed} updated and {same} unchanged.")
        message = message.format(
            **{outcome: outcomes.count(outcome) for outcome in ("new", "changed", "same")}
        )
    elif summary := proposal.summary:
        design = proposals.with_usage(design, summary.usage, as_goal="as_goal" in request.POST)
        message = gettext("Imported: {kwh:,.0f} kWh a year from the grid.").format(
            kwh=summary.annual_kwh
        )
    evaluation = Designer().revise(project.design, design)  # Slow, so outside the transaction.

    def write() -> dict[str, Any]:
        save_design(
            project=project, evaluation=evaluation, seen_revision=seen_revision(request, project)
        )
        return {"message": message}

    staging.confirm(upload=staged, write=write)
    return _done(request, project, staged)


def _done(request: HttpRequest, project: Project, staged: Upload) -> HttpResponse:
    messages.success(request, staged.outcome["message"])
    return redirect(step_url(project, "loads"))
