"""The customer's own page, reached by its link alone."""

import re
from typing import Any

from django import forms
from django.contrib.auth.decorators import login_not_required
from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django.views.decorators.http import require_GET

from peaksun.accounts.models import Company

from ..content import Content
from ..issuing import decide, mark_viewed
from ..models import Quotation
from ..side_by_side import option_name
from .files import asked_option, issued_pdf

# Messaging apps fetch a link to draw its preview, before anyone has opened it.
_LINK_PREVIEW = re.compile(r"bot\b|whatsapp|facebookexternalhit|preview", re.IGNORECASE)


class AnswerForm(forms.Form):
    name = forms.CharField(
        label=gettext_lazy("Your full name"),
        max_length=200,
        widget=forms.TextInput({"autocomplete": "name"}),
        error_messages={"required": gettext_lazy("Type your name to accept or decline.")},
    )
    answer = forms.ChoiceField(
        choices={"accept": gettext_lazy("Accept"), "decline": gettext_lazy("Decline")}
    )

    def __init__(self, data: Any = None, *, content: Content | None = None) -> None:
        super().__init__(data)
        if content and content.options:
            choices = [
                (
                    number,
                    (
                        f"{option_name(offer, number)}, "
                        f"{offer.price.currency.format(offer.price.total)}"
                    ),
                )
                for number, offer in enumerate(content.options, 1)
            ]
            self.fields["option"] = forms.TypedChoiceField(
                label=_("The option that you accept"),
                choices=choices,
                coerce=int,
                empty_value=None,
                required=False,
                widget=forms.RadioSelect,
            )

    def clean(self) -> None:
        if (
            self.cleaned_data.get("answer") == "accept"
            and self.cleaned_data.get("option", 1) is None
        ):
            self.add_error("option", _("Choose the option that you accept."))


def _linked(token: str) -> Quotation | None:
    return Quotation.objects.filter(link_token=token).select_related("copy").first()


def _note_view(request: HttpRequest, quotation: Quotation) -> None:
    is_person = request.method != "HEAD" and not _LINK_PREVIEW.search(
        request.headers.get("User-Agent", "")
    )
    if is_person and not request.user.is_authenticated:
        mark_viewed(quotation=quotation)


def _no_such_link(request: HttpRequest) -> HttpResponse:
    return render(request, "quotes/link_gone.html", status=404)


@login_not_required
def page(request: HttpRequest, token: str) -> HttpResponse:
    if not (quotation := _linked(token)):
        return _no_such_link(request)
    _note_view(request, quotation)
    whole = quotation.agreed.for_customer()
    number = asked_option(request, whole) or 1
    form = AnswerForm(request.POST if request.method == "POST" else None, content=whole)
    if form.is_valid():
        typed = form.cleaned_data
        decide(
            quotation=quotation,
            accepted=typed["answer"] == "accept",
            name=typed["name"],
            option=typed.get("option"),
        )
        return redirect(quotation.customer_path)
    content = whole.option(number)
    context = {
        "quotation": quotation,
        "options": whole.options,
        "number": quotation.chosen_option or number,
        "content": content,
        "price": content.price,
        "form": form,
        "is_withdrawn": quotation.is_open and quotation.project.archived,
        "time_zone": Company.current().time_zone,
    }
    return render(request, "quotes/customer.html", context)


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
