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

_MOST_ADDRESS_CHARACTERS = 320


def customer_link(request: HttpRequest, quotation: Quotation) -> str | None:
    """The whole address of the customer's page. None while the link is revoked."""
    if not quotation.link_token:
        return None
    path = quotation.customer_path
    return settings.PUBLIC_URL + path if settings.PUBLIC_URL else request.build_absolute_uri(path)


def is_local(link: str) -> bool:
    """Whether the link works on this computer only."""
    return urlsplit(link).hostname in ("127.0.0.1", "localhost", "::1")


def unsent_email(request: HttpRequest) -> object:
    """The address of a send that just failed, and why, to show beside its field."""
    return request.session.pop(UNSENT_EMAIL, None)


def _back(quotation: Quotation) -> HttpResponse:
    return redirect("step-quotation", quotation.project_id)


@require_POST
def email(request: HttpRequest, pk: int) -> HttpResponse:
    """Send the PDF and the link. After a failure the page shows the address again, and why."""
    quotation = quotation_for(request, pk)
    typed = request.POST.get("to", "")
    try:
        to = _send(quotation, typed, customer_link(request, quotation))
    except NotSentError as error:
        request.session[UNSENT_EMAIL] = {
            "to": typed[:_MOST_ADDRESS_CHARACTERS],
            "reason": str(error),
            "project": quotation.project_id,
        }
        messages.error(request, _("Not sent. {reason}").format(reason=error))
    else:
        messages.success(request, _("The mail server took the message to {to}.").format(to=to))
    return _back(quotation)


def _send(quotation: Quotation, typed: str, link: str | None) -> str:
    """Returns the address that it went to. Raises NotSentError."""
    if not quotation.is_open:
        status = quotation.status_label.lower()
        raise NotSentError(_("This quotation is {status}.").format(status=status))
    try:
        to: str = forms.EmailField().clean(typed)
    except forms.ValidationError:
        raise NotSentError(_("Give one valid email address.")) from None
    if link and is_local(link):
        link = None  # It would lead the customer nowhere, so the PDF goes alone.
    send_quotation(quotation=quotation, to=to, link=link)
    return to


@require_POST
def mark_sent(request: HttpRequest, pk: int) -> HttpResponse:
    """For an installer who has sent the link or the PDF some other way."""
    quotation = quotation_for(request, pk)
    issuing.mark_sent(quotation=quotation)
    return _back(quotation)


@require_POST
def revoke_link(request: HttpRequest, pk: int) -> HttpResponse:
    quotation = quotation_for(request, pk)
    issuing.revoke_link(quotation=quotation, by=user_of(request))
    done = _("The link to {quotation} no longer works.")
    messages.success(request, done.format(quotation=quotation))
    return _back(quotation)


@require_POST
def renew_link(request: HttpRequest, pk: int) -> HttpResponse:
    quotation = quotation_for(request, pk)
    try:
        issuing.renew_link(quotation=quotation, by=user_of(request))
    except issuing.CannotIssueError as error:
        messages.error(request, str(error))
    return _back(quotation)
