"""What every request passes through on its way to and from the network."""

import ipaddress
import logging
import time
from collections.abc import Callable
from typing import Any

from django.conf import settings
from django.http import HttpRequest, HttpResponse
from django.middleware.gzip import GZipMiddleware
from django.utils.encoding import escape_uri_path

View = Callable[[HttpRequest], HttpResponse]
_log = logging.getLogger("peaksun.requests")


def behind_proxy(get_response: View) -> View:
    """Gives the request its client's address and scheme in place of the proxy's."""

    def middleware(request: HttpRequest) -> HttpResponse:
        if address := _forwarded_address(request.META.get("HTTP_X_FORWARDED_FOR", "")):
            request.META["REMOTE_ADDR"] = address
        if settings.SECURE_SSL_REDIRECT:
            # A proxy that says nothing is taken to end HTTPS, or every page would redirect for
            # ever.
            said = request.META.get("HTTP_X_FORWARDED_PROTO", "").partition(",")[0].strip().lower()
            request.META["wsgi.url_scheme"] = "http" if said == "http" else "https"
        return get_response(request)

    return middleware


def _forwarded_address(header: str) -> str | None:
    """Each proxy adds its caller on the right.

    Whatever is further left, the client may have made up.
    """
    hops = header.split(",")
    if not 0 < settings.PROXY_COUNT <= len(hops):
        return None
    hop = hops[-settings.PROXY_COUNT].strip()
    if hop.startswith("[") or hop.count(":") == 1:  # With a port.
        hop = hop[1:].partition("]")[0] if hop.startswith("[") else hop.partition(":")[0]
    try:
        return str(ipaddress.ip_address(hop.partition("%")[0]))
    except ValueError:
        return None


def log_requests(get_response: View) -> View:
    """Without the query, which may hold a customer's name."""

    def middleware(request: HttpRequest) -> HttpResponse:
        started = time.monotonic()
        response = get_response(request)
        if request.path != "/healthz":
            line = (
                request.META.get("REMOTE_ADDR"),
                request.method,
                escape_uri_path(request.path),
                response.status_code,
            )
            _log.info(
                "%s %s %s %s %.0f ms",
                *line,
                (time.monotonic() - started) * 1000,
                extra={"request": request},
            )
        return response

    return middleware


class CompressText(GZipMiddleware):
    """Photos, PDFs and fonts are compressed already, and part of a file must stay as it is."""

    def process_response(self, request: HttpRequest, response: Any) -> Any:
        is_text = response.get("Content-Type", "").startswith(
            ("text/", "application/json", "image/svg")
        )
        return (
            super().process_response(request, response)
            if is_text and response.status_code != 206
            else response
        )
