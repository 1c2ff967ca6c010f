"""The admins' page of the history."""

from django import forms
from django.core.paginator import Paginator
from django.db.models import Q, QuerySet
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_safe

from .access import require_admin
from .models import Action, Company, Event, User

PAGE_SIZE = 50


class FilterForm(forms.Form):
    q = forms.CharField(
        label=_("Item, quotation or file"), required=False, widget=forms.SearchInput
    )
    action = forms.ChoiceField(
        label=_("What"), required=False, choices=[("", _("Everything")), *Action.choices]
    )
    user = forms.ModelChoiceField(
        User.objects.order_by("username"), label=_("Who"), required=False, empty_label=_("Anyone")
    )


@require_safe
def history(request: HttpRequest) -> HttpResponse:
    """A page of events, newest first. A filter that is not valid is ignored."""
    require_admin(request)
    form = FilterForm(request.GET)
    form.is_valid()
    filters = {name: value for name, value in form.cleaned_data.items() if value}
    page = Paginator(_events(**filters), PAGE_SIZE).get_page(request.GET.get("page"))
    project_ids = [event.project_id for event in page]
    erasures = Event.objects.filter(action=Action.CUSTOMER_ERASED, project_id__in=project_ids)
    context = {
        "form": form,
        "page": page,
        "is_filtered": bool(filters),
        "time_zone": Company.current().time_zone,
        "erased": set(erasures.values_list("project_id", flat=True)),
    }
    return render(request, "accounts/history.html", context)


def _events(q: str = "", action: str = "", user: User | None = None) -> QuerySet[Event]:
    events = Event.objects.select_related("user")
    if action:
        events = events.filter(action=action)
    if user:
        events = events.filter(user=user)
    if q:
        events = events.filter(Q(subject__icontains=q) | Q(source__icontains=q))
    return events
