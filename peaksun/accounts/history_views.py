"""The admins' page of the history."""

from django import forms
from django.core.paginator import Paginator
from django.db.models import Q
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
    require_admin(request)
    form = FilterForm(request.GET)
    form.is_valid()
    wanted = {name: value for name, value in form.cleaned_data.items() if value}
    events = Event.objects.select_related("user").filter(
        **{name: wanted[name] for name in wanted if name != "q"}
    )
    if words := wanted.get("q"):
        events = events.filter(Q(subject__icontains=words) | Q(source__icontains=words))
    page = Paginator(events, PAGE_SIZE).get_page(request.GET.get("page"))
    erasures = Event.objects.filter(
        action=Action.CUSTOMER_ERASED, project_id__in=[event.project_id for event in page]
    )
    context = {
        "form": form,
        "page": page,
        "is_filtered": bool(wanted),
        "time_zone": Company.current().time_zone,
        "erased": set(erasures.values_list("project_id", flat=True)),
    }
    return render(request, "accounts/history.html", context)
