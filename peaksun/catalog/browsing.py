"""The catalog as installers read it. They see costs here, as they do on a project's Quotation step."""

from typing import Any

from django.core.paginator import Paginator
from django.db.models import Q
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.text import capfirst
from django.utils.translation import gettext as _
from django.views.decorators.http import require_safe

from peaksun.accounts.models import Company
from peaksun.engine.phrases import plain

from .models import PRICED_MODELS

PAGE_SIZE = 40
_KINDS = {model._meta.model_name: model for model in PRICED_MODELS}
_SEARCHED = ("make", "model", "name", "sku", "certifications")
_IN_THE_HEADING = ("id", "make", "model", "name", "cost", "price_is_sample", "active")
_SEARCH_WORDS = 10


def _ratings(item: Any) -> list[tuple[str, str]]:
    shown = []
    for field in item._meta.concrete_fields:
        value = getattr(item, field.name)
        if (
            field.name in _IN_THE_HEADING
            or not field.editable
            or value is None
            or value is False
            or value == ""
        ):
            continue
        if field.choices:
            value = getattr(item, f"get_{field.name}_display")()
        text = _("Yes") if value is True else value if isinstance(value, str) else plain(value)
        shown.append((capfirst(field.verbose_name), text))
    return shown


@require_safe
def browse(request: HttpRequest, kind: str = "module") -> HttpResponse:
    if kind not in _KINDS:
        raise Http404
    model, query, money = (
        _KINDS[kind],
        request.GET.get("q", "").replace("\0", ""),
        Company.current().money,
    )
    items = model.objects.filter(active=True)
    for word in query.split()[:_SEARCH_WORDS]:
        matches = {f"{name}__icontains": word for name in _SEARCHED if hasattr(model, name)}
        items = items.filter(Q(*matches.items(), _connector=Q.OR))
    page = Paginator(items, PAGE_SIZE).get_page(request.GET.get("page"))
    context = {
        "kind": kind,
        "kinds": [
            (slug, capfirst(each._meta.verbose_name_plural)) for slug, each in _KINDS.items()
        ],
        "query": query,
        "page": page,
        "rows": [(item, money.format(item.cost), _ratings(item)) for item in page],
    }
    return render(request, "catalog/browse.html", context)
