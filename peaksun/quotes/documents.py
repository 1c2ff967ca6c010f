"""The quotation and the engineering report, as HTML for the PDF renderer."""

import base64
from collections.abc import Iterable

from django.template.loader import render_to_string

from peaksun.designs.models import Photo

from .content import Content
from .pdf import to_pdf


def _html(template: str, content: Content, logo_png: bytes, **more: object) -> str:
    shown = content.for_customer()
    context = {
        "content": shown,
        "price": shown.price,
        "options": shown.options,
        "logo": base64.b64encode(logo_png).decode(),
    }
    return render_to_string(f"quotes/pdf/{template}.html", context | more)


def quotation_pdf(content: Content, logo_png: bytes) -> bytes:
    return to_pdf(_html("quotation", content, logo_png))


def report_pdf(content: Content, logo_png: bytes, photos: Iterable[Photo] = ()) -> bytes:
    shown = [(photo.caption, base64.b64encode(photo.jpeg).decode()) for photo in photos]
    return to_pdf(_html("report", content, logo_png, photos=shown))
