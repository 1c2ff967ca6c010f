"""The project list. It lives here because it shows each project's quotation and price."""

import uuid
from collections import defaultdict
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from django.core.paginator import Paginator
from django.db.models import QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from peaksun.accounts.access import user_of
from peaksun.accounts.money import Currency
from peaksun.designs.models import Project
from peaksun.designs.projects import searchable

from ..models import Quotation, Status
from ..price import Price
from ..pricing import Rates, price_design

PAGE_SIZE = 25
_SEARCH_WORDS = 10
_MOST_DRAFTS_SUMMED = 200
"""A draft has no stored price, so each has to be priced afresh."""
_TABS = [status for status in Status if status != Status.SUPERSEDED]


@dataclass(frozen=True)
class Row:
    project: Project
    quotation: Quotation | None
    total: str
    has_samples: bool = False


def _row(project: Project, quotation: Quotation | None, rates: Rates) -> Row:
    if quotation:
        return Row(project, quotation, quotation.currency.format(quotation.total))
    if not (price := _draft_price(project, rates)):
        return Row(project, None, "")
    return Row(project, None, price.currency.format(price.total), price.has_samples)


def _draft_price(project: Project, rates: Rates) -> Price | None:
    bill = project.bill
    return price_design(project.design, bill, rates) if bill and bill.is_complete else None


def _tabs(projects: QuerySet[Project], current: Any, rates: Rates) -> list[dict[str, Any]]:
    """A count for each status, and its sum in each currency."""
    counts: dict[str, int] = defaultdict(int)
    sums: dict[str, dict[str, Decimal]] = defaultdict(lambda: defaultdict(Decimal))
    for status, code, total in current.filter(project__in=projects).values_list(
        "status", "currency_code", "total_text"
    ):
        counts[status] += 1
        sums[status][code] += Decimal(total)
    counts[Status.DRAFT] = projects.count() - sum(counts.values())
    drafts = projects.exclude(pk__in=current.values("project")) if counts[Status.DRAFT] <= _MOST_DRAFTS_SUMMED else []
    draft_prices = [price for project in drafts if (price := _draft_price(project, rates))]
    for price in draft_prices:
        sums[Status.DRAFT][price.currency_code] += price.total
    sampled = {Status.DRAFT: any(price.has_samples for price in draft_prices)}

    def total_of(status: str) -> str:
        own, locale = rates.company.currency, rates.company.number_locale
        amounts = (Currency(c, locale).format(total) + f" {c}" * (c != own) for c, total in sums[status].items())
        return " + ".join(amounts)

    return [
        {"status": status, "count": counts[status], "total": total_of(status), "has_samples": sampled.get(status)}
        for status in _TABS
    ]


@require_safe
def view(request: HttpRequest) -> HttpResponse:
    query, status, archived = request.GET.get("q", ""), request.GET.get("status"), "archived" in request.GET
    projects = Project.visible_to(user_of(request)).filter(archived=archived)
    current: Any = Quotation.objects.filter(superseded_at=None).order_by()
    for word in searchable(query).split()[:_SEARCH_WORDS]:
        by_reference = current.filter(reference__icontains=word).values("project")
        projects = projects.filter(search_text__contains=word) | projects.filter(pk__in=by_reference)
    rates = Rates.current()
    tabs = _tabs(projects, current, rates)
    if status == Status.DRAFT:
        projects = projects.exclude(pk__in=current.values("project"))
    elif status in _TABS:
        projects = projects.filter(pk__in=current.filter(status=status).values("project"))

    page = Paginator(projects, PAGE_SIZE).get_page(request.GET.get("page"))
    quotations = {q.project_id: q for q in current.filter(project__in=[project.pk for project in page])}
    rows = [_row(project, quotations.get(project.pk), rates) for project in page]
    context = {"page": page, "rows": rows, "tabs": tabs, "query": query, "status": status, "archived": archived}
    return render(
        request,
        "quotes/project_list.html",
        context | {"count": sum(tab["count"] for tab in tabs), "creation_key": uuid.uuid4()},
    )
