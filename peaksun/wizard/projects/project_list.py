"""The project list. It lives here because it shows each project's quotation and price.

The database does the counting and adding. A design is loaded only when its draft has to be priced
again.
"""

import uuid
from dataclasses import dataclass
from decimal import Decimal
from typing import Any

from django.core.paginator import Paginator
from django.db.models import Count, DecimalField, Q, QuerySet, Sum, Value
from django.db.models.fields.json import KT
from django.db.models.functions import Cast, NullIf
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views.decorators.http import require_safe

from peaksun.accounts.access import user_of
from peaksun.designs.models import Project
from peaksun.designs.projects import searchable
from peaksun.designs.rates import Rates
from peaksun.engine.money.currency import Currency
from peaksun.quotes.draft_totals import rates_key, reprice
from peaksun.quotes.models import Quotation, Status

PAGE_SIZE = 25
PRICED_AT_ONCE = 200
"""After a change of rates. While more drafts are left, the page asks again for their sum."""
_SEARCH_WORDS = 10
_MOST_IDS_LISTED = 900
_TABS = [status for status in Status if status != Status.SUPERSEDED]
_SHOWN = {
    "name": "name",
    "system": "system",
    "site_name": "site__name",
    "listed_site": "site__record__name",
}
"""The little that a row takes from the design."""
_AMOUNT: Any = DecimalField(max_digits=60, decimal_places=4)


@dataclass(frozen=True)
class Row:
    project: Project
    quotation: Quotation | None
    total: str
    has_samples: bool = False


def _current() -> Any:
    return Quotation.objects.filter(superseded_at=None).order_by()


def _drafts(projects: QuerySet[Project]) -> QuerySet[Project]:
    return projects.exclude(pk__in=_current().values("project"))


def _matching(projects: QuerySet[Project], query: str) -> QuerySet[Project]:
    if not (words := searchable(query).split()[:_SEARCH_WORDS]):
        return projects
    matches = projects
    for word in words:
        by_reference = _current().filter(reference__icontains=word).values("project")
        matches = matches.filter(Q(search_text__contains=word) | Q(pk__in=by_reference))
    # Searching reads every row, so the counts, sums and page share one search where they can.
    ids = list(matches.order_by().values_list("pk", flat=True)[: _MOST_IDS_LISTED + 1])
    return matches if len(ids) > _MOST_IDS_LISTED else projects.filter(pk__in=ids)


def _sum_of(text_column: str) -> Sum:
    return Sum(Cast(NullIf(text_column, Value("")), _AMOUNT))


def _draft_tab(projects: QuerySet[Project], rates: Rates, key: str) -> dict[str, Any]:
    def added_up() -> dict[str, Any]:
        return _drafts(projects).aggregate(
            count=Count("*"),
            is_adding=Count("pk", filter=~Q(priced_with=key)),
            has_samples=Count("pk", filter=Q(draft_has_samples=True)),
            amount=_sum_of("draft_total_text"),
        )

    if (tab := added_up())["is_adding"]:
        outdated = (
            _drafts(projects).exclude(priced_with=key).order_by().values_list("pk", flat=True)
        )
        reprice(list(outdated[:PRICED_AT_ONCE]), rates, key)
        tab = added_up()
    is_known = tab["amount"] is not None and not tab["is_adding"]
    return tab | {
        "status": Status.DRAFT,
        "total": rates.company.money.format(tab["amount"]) if is_known else "",
    }


def _quotations_of(projects: QuerySet[Project], is_every_current_one: bool) -> Any:
    if is_every_current_one:  # Quicker by what is left out. An erased project is archived too.
        return _current().exclude(
            project__in=Project.objects.filter(archived__in=[True]).values("pk")
        )
    return _current().filter(project__in=projects.values("pk"))


def _quotation_tabs(quotations: Any, rates: Rates) -> list[dict[str, Any]]:
    """A count for each status, and its sum in each currency."""
    groups = list(
        quotations.values("status", "currency_code").annotate(
            count=Count("*"), amount=_sum_of("total_text")
        )
    )
    own, locale = rates.company.currency, rates.company.number_locale

    def tab_of(status: Status) -> dict[str, Any]:
        rows = sorted(
            (g["currency_code"], g["amount"], g["count"]) for g in groups if g["status"] == status
        )
        amounts = (
            Currency(code, locale).format(amount) + f" {code}" * (code != own)
            for code, amount, _ in rows
        )
        return {
            "status": status,
            "count": sum(count for *_, count in rows),
            "total": " + ".join(amounts),
        }

    return [tab_of(status) for status in _TABS if status != Status.DRAFT]


def _rows(ids: list[int], rates: Rates, key: str) -> list[Row]:
    def listed() -> dict[int, Project]:
        texts = {name: KT(f"document__{path}") for name, path in _SHOWN.items()}
        projects = (
            Project.objects.select_related("customer", "owner")
            .defer("document", "search_text")
            .order_by()
        )
        return projects.annotate(**texts).in_bulk(ids)

    quotations, projects = {q.project_id: q for q in _current().filter(project__in=ids)}, listed()
    if outdated := [
        pk
        for pk, project in projects.items()
        if project.priced_with != key and pk not in quotations
    ]:
        reprice(outdated, rates, key)
        projects = listed()

    def row_of(project: Project) -> Row:
        if quotation := quotations.get(project.pk):
            return Row(project, quotation, quotation.currency.format(quotation.total))
        if not project.draft_total_text or project.priced_with != key:
            return Row(project, None, "")
        total = rates.company.money.format(Decimal(project.draft_total_text))
        return Row(project, None, total, project.draft_has_samples)

    return [row_of(projects[pk]) for pk in ids if pk in projects]


@require_safe
def view(request: HttpRequest) -> HttpResponse:
    query, status, archived = (
        request.GET.get("q", ""),
        request.GET.get("status"),
        "archived" in request.GET,
    )
    # `in`, because SQLite cannot use an index for `NOT archived`.
    projects = _matching(
        Project.visible_to(user_of(request)).filter(archived__in=[archived]), query
    )
    key = rates_key(rates := Rates.current())
    quotations = _quotations_of(projects, user_of(request).is_admin and not query and not archived)
    tabs = [_draft_tab(projects, rates, key), *_quotation_tabs(quotations, rates)]
    if status == Status.DRAFT:
        projects = _drafts(projects)
    elif status in _TABS:
        projects = projects.filter(pk__in=_current().filter(status=status).values("project"))

    counts = {tab["status"]: tab["count"] for tab in tabs}
    paginator = Paginator(projects.values_list("pk", flat=True), PAGE_SIZE)
    paginator.count = counts.get(status, sum(counts.values()))
    page = paginator.get_page(request.GET.get("page"))
    context = {
        "page": page,
        "rows": _rows(list(page), rates, key),
        "tabs": tabs,
        "count": sum(counts.values()),
    }
    context |= {
        "query": query,
        "status": status,
        "archived": archived,
        "creation_key": uuid.uuid4(),
    }
    return render(request, "quotes/project_list.html", context)
