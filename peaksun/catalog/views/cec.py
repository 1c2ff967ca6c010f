"""Searching the CEC module list, adding from it, and replacing it with a newer one."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import dataclass
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.db import IntegrityError
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.urls import reverse
from django.utils.http import urlencode
from django.utils.translation import gettext as _
from django.views.decorators.http import require_GET, require_http_methods, require_POST

from peaksun.accounts.access import require_admin
from peaksun.accounts.middleware import is_htmx
from peaksun.accounts.models import Company
from peaksun.catalog.importing.cec import ListedModule, read_listing
from peaksun.catalog.importing.kinds import MODULES, comparable_name
from peaksun.catalog.importing.module_lists import (
    current_listing,
    forget_module_list,
    keep_module_list,
)
from peaksun.catalog.importing.plans import CatalogChangedError, Edit, save_edits
from peaksun.catalog.importing.single_items import estimated_price, usable_values
from peaksun.catalog.models import Module
from peaksun.engine.schema import InputError
from peaksun.tabular.sheets import read_sheets
from peaksun.uploads.models import Upload
from peaksun.uploads.staging import confirm

from .previews import CEC, finish, with_upload

_SHOWN = 25
_LONGEST_QUERY = 100


@dataclass(frozen=True)
class Result:
    listed: ListedModule
    values: dict[str, Any]
    faults: dict[str, str]
    pk: int | None
    """Of the same module in the catalog."""

    @property
    def form_url(self) -> str:
        return f"{reverse('admin:catalog_module_add')}?{urlencode(self.values)}"


def _results(modules: Sequence[ListedModule]) -> list[Result]:
    names = Module.objects.values_list("pk", "make", "model") if modules else ()
    stored = {comparable_name(make + model): pk for pk, make, model in names}
    checked = ((module, *usable_values(module)) for module in modules)
    return [
        Result(m, values, found, stored.get(comparable_name(MODULES.label(values))))
        for m, values, found in checked
    ]


@require_GET
def search(request: HttpRequest) -> HttpResponse:
    require_admin(request)
    listing, newer = current_listing()
    query = request.GET.get("q", "")[:_LONGEST_QUERY]
    found = listing.search(query)
    context = {"query": query, "found": len(found), "results": _results(found[:_SHOWN])}
    if request.headers.get("HX-Target") == "cec-results":
        return render(request, "catalog/cec_results.html", context)
    return render(request, "catalog/cec.html", context | {"count": len(listing), "newer": newer})


@require_POST
def add(request: HttpRequest) -> HttpResponse:
    user = require_admin(request)
    module = current_listing()[0].by_name.get(request.POST.get("name", ""))
    if module is None:
        raise Http404
    result, added = _results([module])[0], None
    if result.pk is None and not result.faults:
        notes = _(
            "From the CEC module list, which gives no tolerance, fuse rating or system voltage."
        )
        edit = Edit(
            MODULES,
            0,
            {},
            result.values | estimated_price(MODULES, result.values) | {"notes": notes},
        )
        with suppress(CatalogChangedError, IntegrityError):  # A second click: it is there already.
            save_edits(
                edits=[edit],
                currency=Company.current().currency,
                user=user,
                source=_("CEC module list"),
            )
            added = edit.changes
    if is_htmx(request):
        context = {
            "result": _results([module])[0],
            "added": added,
            "currency": Company.current().currency,
        }
        return render(request, "catalog/cec_result.html", context | {"is_answer": True})
    return redirect(
        f"{reverse('cec-search')}?{urlencode({'q': request.POST.get('q', '')[:_LONGEST_QUERY]})}"
    )


@require_http_methods(["GET", "POST"])
def preview(request: HttpRequest, pk: UUID) -> HttpResponse:
    return with_upload(request, pk, CEC, lambda upload: _preview(request, upload))


def _preview(request: HttpRequest, upload: Upload) -> HttpResponse:
    content = upload.data
    try:
        listing = read_listing(
            read_sheets(content, _("Bring the file “CEC Modules.csv” from SAM."))
        )
    except InputError as error:
        return render(request, "catalog/cec_preview.html", {"upload": upload, "error": error})

    def write() -> dict[str, Any]:
        keep_module_list(name=upload.name, content=content)
        return {
            "message": _("{file} is now the list that is searched.").format(file=upload.name),
            "next": reverse("cec-search"),
        }

    if request.method == "POST":
        return finish(request, confirm(upload=upload, write=write))
    first = [module.catalog_values() for module in list(listing.by_name.values())[:5]]
    context = {
        "upload": upload,
        "count": len(listing),
        "left_out": listing.left_out,
        "first": first,
    }
    return render(request, "catalog/cec_preview.html", context)


@require_POST
def reset(request: HttpRequest) -> HttpResponse:
    require_admin(request)
    forget_module_list()
    messages.success(request, _("The list of 2019 is searched again."))
    return redirect("cec-search")
