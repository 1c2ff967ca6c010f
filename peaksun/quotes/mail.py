"""Sending a quotation by email."""

from smtplib import SMTPRecipientsRefused

from django.conf import settings
from django.core.mail import EmailMessage
from django.template.loader import render_to_string
from django.utils.text import slugify
from django.utils.translation import gettext as _

from .issuing import mark_sent
from .models import Quotation


class NotSentError(Exception):
    pass


def has_mail_server() -> bool:
    return bool(settings.EMAIL_HOST)


def send_quotation(*, quotation: Quotation, to: str, link: str | None) -> None:
    """Marks the quotation as sent only once the mail server has taken the message."""
    if not has_mail_server():
        raise NotSentError(
            _("No mail server is set up. Copy the link, or download the PDF, and send it yourself.")
        )
    content = quotation.copy.content.for_customer()
    sender = settings.DEFAULT_FROM_EMAIL or content.company.email
    if not sender:
        raise NotSentError(
            _("There is no sender's address. Set PEAKSUN_EMAIL_FROM, or give the company an email.")
        )
    subject = _("Quotation {number} from {company}").format(
        number=quotation.reference, company=content.company.name
    )
    message = EmailMessage(
        subject=" ".join(subject.split()),
        body=render_to_string(
            "quotes/email.txt", {"content": content, "price": content.price, "link": link}
        ),
        from_email=sender,
        to=[to],
        reply_to=[content.company.email] if content.company.email else None,
    )
    message.attach(
        f"{slugify(quotation.reference)}.pdf", bytes(quotation.copy.pdf), "application/pdf"
    )
    try:
        message.send()
    except SMTPRecipientsRefused as error:
        raise NotSentError(_("The mail server refused the address {to}.").format(to=to)) from error
    except (OSError, ValueError) as error:
        raise NotSentError(
            _("The mail server did not take the message ({error}).").format(error=error)
        ) from error
    mark_sent(quotation=quotation, emailed_to=to)
