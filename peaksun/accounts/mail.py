"""Emailing a password link."""

import logging

from django.conf import settings
from django.core.mail import send_mail
from django.http import HttpRequest
from django.template.loader import render_to_string
from django.urls import reverse
from django.utils.translation import gettext as _

from .models import Company, User
from .users import link_life

log = logging.getLogger(__name__)


def password_link(request: HttpRequest, token: str) -> str:
    """The full address of a password link, at PEAKSUN_URL if that is set."""
    path = reverse("set-password", args=[token])
    return settings.PUBLIC_URL + path if settings.PUBLIC_URL else request.build_absolute_uri(path)


def _sender() -> str:
    return settings.DEFAULT_FROM_EMAIL or Company.current().email


def can_send_mail() -> bool:
    """Whether a mail server and a sender's address are both set."""
    return bool(settings.EMAIL_HOST and _sender())


def send_link(*, user: User, link: str) -> bool:
    """Email a password link, and return whether the mail server took the message."""
    company = " ".join(Company.current().name.split())
    if user.is_invited:
        subject = _("You are invited to Peaksun at {company}")
    else:
        subject = _("Your Peaksun password at {company}")
    context = {"account": user, "link": link, "company": company, "days": link_life(user).days}
    body = render_to_string("accounts/link_email.txt", context)
    try:
        send_mail(subject.format(company=company), body, _sender(), [user.email])
    except (OSError, ValueError) as error:
        log.warning("A password link could not be emailed (%s).", type(error).__name__)
        return False
    return True
