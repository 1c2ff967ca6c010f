"""The admins' page for a customer who asks for their data, or for its erasure."""

import tempfile

from django.contrib import messages
from django.db.models import Count, QuerySet
from django.http import FileResponse, HttpRequest, HttpResponse, HttpResponseBase
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import ngettext
from django.views.decorators.http import require_GET, require_POST, require_safe

from peaksun.accounts.access import require_admin
from peaksun.designs.models import Project

from .. import privacy
from ..models import Quotation
from .files import issued_pdf

MOST_SHOWN = 100


def _listed(projects: QuerySet[Project]) -> list[Project]:
    counted = projects.annotate(photo_count=Count("photos")).order_by("-updated_at")
    listed: list[Project] = list(
        counted.select_related("customer", "owner").prefetch_related("quotations")[: MOST_SHOWN + 1]
    )
    for project in listed:
        vars(project)["other_names"] = privacy.other_names(project)
    return listed


def _ticked(request: HttpRequest) -> QuerySet[Project]:
    keys = [
        int(key) for key in request.POST.getlist("project") if key.isdecimal() and len(key) < 18
    ]
    return Project.objects.filter(pk__in=keys[:MOST_SHOWN])


def _none_ticked(request: HttpRequest) -> HttpResponse:
    messages.error(request, _("Find the customer, and tick at least one of their projects."))
    return redirect("customers")


@require_safe
def search(request: HttpRequest) -> HttpResponse:
    require_admin(request)
    query = request.GET.get("q", "")
    projects = _listed(privacy.find_projects(query))
    context = {
        "query": query,
        "projects": projects[:MOST_SHOWN],
        "has_more": len(projects) > MOST_SHOWN,
    }
    return render(request, "accounts/customers.html", context)


@require_POST
def export(request: HttpRequest) -> HttpResponseBase:
    admin = require_admin(request)
    if not (projects := list(_ticked(request))):
        return _none_ticked(request)
    archive = tempfile.TemporaryFile()  # noqa: SIM115 (the response closes it)
    privacy.export(projects=projects, into=archive, by=admin)
    archive.seek(0)
    return FileResponse(archive, as_attachment=True, filename="customer-data.zip")


@require_POST
def erase(request: HttpRequest) -> HttpResponse:
    admin = require_admin(request)
    projects = _listed(_ticked(request).filter(erased_at=None))
    if "confirmed" in request.POST:
        count = privacy.erase(project_ids=[project.pk for project in projects], by=admin)
        done = ngettext(
            "The data of {count} project is erased.",
            "The data of {count} projects is erased.",
            count,
        )
        messages.success(
            request, done.format(count=count) if count else _("That data is erased already.")
        )
        return redirect("customers")
    return (
        render(request, "accounts/erase.html", {"projects": projects})
        if projects
        else _none_ticked(request)
    )


@require_GET
def kept_pdf(request: HttpRequest, pk: int) -> HttpResponse:
    """The one way to a quotation whose project is erased."""
    require_admin(request)
    return issued_pdf(get_object_or_404(Quotation, pk=pk))
