"""Handing a file to the browser."""

from django.http import HttpResponse
from django.utils.http import content_disposition_header
from django.utils.text import slugify


def download(content: bytes | str, content_type: str, title: str, extension: str) -> HttpResponse:
    """Users' text reaches the file name only as letters, digits and hyphens."""
    name = f"{slugify(title)[:80].strip('-') or 'peaksun'}.{extension}"
    disposition = content_disposition_header(as_attachment=True, filename=name) or ""
    return HttpResponse(
        content, content_type=content_type, headers={"Content-Disposition": disposition}
    )
