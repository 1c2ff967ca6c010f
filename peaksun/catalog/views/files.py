"""Choosing a file to bring, and taking the catalog away as one."""

from collections.abc import Sequence
from typing import Any

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.http import content_disposition_header
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_GET, require_http_methods

from peaksun.accounts.access import require_admin
from peaksun.accounts.models import Company, User
from peaksun.catalog.importing.exporting import as_csv, as_xlsx, choices_of
from peaksun.catalog.importing.kinds import KINDS, ItemKind
from peaksun.catalog.importing.pvsyst import is_component
from peaksun.uploads.forms import UploadForm

from .previews import CEC, PRICES, PVSYST, purpose_of

_BRING = {
    PRICES: _("Ask the supplier for the list as a spreadsheet, or paste its table here."),
    PVSYST: _("Bring the maker's PAN or OND file."),
    CEC: _("Bring the file “CEC Modules.csv” from SAM."),
}
_FORMATS = {
    "csv": (as_csv, "text/csv; charset=utf-8"),
    "xlsx": (as_xlsx, "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"),
}


@require_GET
def overview(request: HttpRequest) -> HttpResponse:
    require_admin(request)
    return render(
        request,
        "catalog/files.html",
        {"kinds": [(k, k.model.objects.count()) for k in KINDS.values()]},
    )


@require_http_methods(["GET", "POST"])
def upload(request: HttpRequest, subject: str) -> HttpResponse:
    user = require_admin(request)
    kind = None if subject in _BRING else _kind(subject)
    sent = (request.POST, request.FILES) if request.method == "POST" else ()
    form = UploadForm(*sent, bring=str(_BRING.get(subject, "")), paste=subject not in (PVSYST, CEC))
    if form.is_valid():
        return _stage(form, user, subject)
    context = {
        "form": form,
        "subject": subject,
        "kind": kind,
        "columns": _column_guide(kind) if kind else (),
    }
    return render(request, "catalog/upload.html", context, status=422 if form.is_bound else 200)


def _stage(form: UploadForm, user: User, subject: str) -> HttpResponse:
    if subject == PVSYST or is_component(form.cleaned_data["content"], form.cleaned_data["name"]):
        return redirect("catalog-component-preview", form.stage(user, purpose_of(PVSYST)).pk)
    staged = form.stage(user, purpose_of(subject))
    if subject == CEC:
        return redirect("cec-preview", staged.pk)
    return redirect("catalog-import-preview", subject, staged.pk)


def _column_guide(kind: ItemKind) -> list[dict[str, Any]]:
    return [
        {
            "heading": kind.headings[name],
            "required": name in kind.required,
            "help": f.help_text,
            "words": choices_of(f),
        }
        for name, f in kind.fields.items()
    ]


@require_GET
def export(request: HttpRequest, slug: str, extension: str) -> HttpResponse:
    require_admin(request)
    kind = _kind(slug)
    return _download(kind, kind.stored(), slug, extension)


@require_GET
def template(request: HttpRequest, slug: str, extension: str) -> HttpResponse:
    require_admin(request)
    return _download(_kind(slug), [], f"{slug}-template", extension)


def _kind(slug: str) -> ItemKind:
    if slug not in KINDS:
        raise Http404
    return KINDS[slug]


def _download(
    kind: ItemKind, items: Sequence[dict[str, Any]], name: str, extension: str
) -> HttpResponse:
    write, content_type = _FORMATS[extension]
    headers = {"Content-Disposition": content_disposition_header(True, f"{name}.{extension}") or ""}
    return HttpResponse(
        write(kind, items, Company.current().currency), content_type=content_type, headers=headers
    )
