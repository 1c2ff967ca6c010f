"""Getting an issued quotation to the customer."""

from urllib.parse import urlsplit

from django import forms
from django.conf import settings
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.utils.translation import gettext as _
from django.views.decorators.http import require_POST

from peaksun.accounts.access import user_of

from .. import issuing
from ..mail import NotSentError, send_quotation
from ..models import Quotation
from ..privacy import UNSENT_EMAIL
from .files import quotation_for


def customer_link(request: HttpRequest, quotation: Quotation) -> str | None:
    if not quotation.link_token:
        return None
    path = quotation.customer_path
    return settings.PUBLIC_URL + path if settings.PUBLIC_URL else request.build_absolute_uri(path)


def is_local(link: str) -> bool:
    return urlsplit(link).hostname in ("127.0.0.1", "localhost", "::1")


def unsent_email(request: HttpRequest) -> object:
    """The address of a send that just failed, and why, to show beside its field."""
    return request.session.pop(UNSENT_EMAIL, None)


def _back(quotation: Quotation) -> HttpResponse:
    return redirect("step-quotation", quotation.project_id)


@require_POST
def email(request: HttpRequest, pk: int) -> HttpResponse:
    quotation, typed = quotation_for(request, pk), request.POST.get("to", "")
    link = customer_link(request, quotation)
    try:
        if not quotation.is_open:
            raise NotSentError(
                _("This quotation is {status}.").format(status=quotation.status_label.lower())
            )
        to = forms.EmailField().clean(typed)
        # A link to this computer would lead the customer nowhere, so the PDF then goes alone.
        send_quotation(
            quotation=quotation, to=to, link=link if link and not is_local(link) else None
        )
        messages.success(request, _("The mail server took the message to {to}.").format(to=to))
    except (forms.ValidationError, NotSentError) as error:
        reason = error if isinstance(error, NotSentError) else _("Give one valid email address.")
        request.session[UNSENT_EMAIL] = {
            "to": typed[:320],
            "reason": str(reason),
            "project": quotation.project_id,
        }
        messages.error(request, _("Not sent. {reason}").format(reason=reason))
    return _back(quotation)


@require_POST
def mark_sent(request: HttpRequest, pk: int) -> HttpResponse:
    quotation = quotation_for(request, pk)
    issuing.mark_sent(quotation=quotation)
    return _back(quotation)


@require_POST
def revoke_link(request: HttpRequest, pk: int) -> HttpResponse:
    quotation = quotation_for(request, pk)
    issuing.revoke_link(quotation=quotation, by=user_of(request))
    messages.success(
        request, _("The link to {quotation} no longer works.").format(quotation=quotation)
    )
    return _back(quotation)


@require_POST
def renew_link(request: HttpRequest, pk: int) -> HttpResponse:
    quotation = quotation_for(request, pk)
    try:
        issuing.renew_link(quotation=quotation, by=user_of(request))
    except issuing.CannotIssueError as error:
        messages.error(request, str(error))
    return _back(quotation)
