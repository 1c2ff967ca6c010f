"""The customer's own page, reached by its link alone."""

import re

from django import forms
from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.views.decorators.http import require_GET

from peaksun.accounts.models import Company

from ..issuing import decide, mark_viewed
from ..models import Quotation
from .files import issued_pdf

# Messaging apps fetch a link to draw its preview, before anyone has opened it.
_LINK_PREVIEW = re.compile(r"bot\b|whatsapp|facebookexternalhit|preview", re.IGNORECASE)


class AnswerForm(forms.Form):
    name = forms.CharField(
        label="Your full name",
        max_length=200,
        widget=forms.TextInput({"autocomplete": "name"}),
        error_messages={"required": "Type your name to accept or decline."},
    )
    answer = forms.ChoiceField(choices={"accept": "Accept", "decline": "Decline"})


def _linked(token: str) -> Quotation | None:
    return Quotation.objects.filter(link_token=token).select_related("copy").first()


def _note_view(request: HttpRequest, quotation: Quotation) -> None:
    is_person = request.method != "HEAD" and not _LINK_PREVIEW.search(request.headers.get("User-Agent", ""))
    if is_person and not request.user.is_authenticated:
        mark_viewed(quotation=quotation)


def _no_such_link(request: HttpRequest) -> HttpResponse:
    return render(request, "quotes/link_gone.html", status=404)


@login_not_required
def page(request: HttpRequest, token: str) -> HttpResponse:
    if not (quotation := _linked(token)):
        return _no_such_link(request)
    _note_view(request, quotation)
    form = AnswerForm(request.POST if request.method == "POST" else None)
    if form.is_valid():
        decide(quotation=quotation, accepted=form.cleaned_data["answer"] == "accept", name=form.cleaned_data["name"])
        return redirect(quotation.customer_path)
    content = quotation.copy.content.for_customer()
    context = {"quotation": quotation, "content": content, "price": content.price, "form": form}
    return render(request, "quotes/customer.html", context | {"time_zone": Company.current().time_zone})


@login_not_required
@require_GET
def pdf(request: HttpRequest, token: str) -> HttpResponse:
    if not (quotation := _linked(token)):
        return _no_such_link(request)
    _note_view(request, quotation)
    return issued_pdf(quotation)


@login_not_required
@require_GET
def logo(request: HttpRequest, token: str) -> HttpResponse:
    quotation = _linked(token)
    if not (quotation and quotation.copy.logo_png):
        raise Http404
    return HttpResponse(bytes(quotation.copy.logo_png), content_type="image/png")
