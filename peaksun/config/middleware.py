"""What every request passes through on its way to and from the network."""

import ipaddress
import logging
import time
from collections.abc import Callable
from http import HTTPStatus

from django.conf import settings
from django.http import HttpRequest, HttpResponse, HttpResponseBase
from django.middleware.gzip import GZipMiddleware
from django.utils.encoding import escape_uri_path

View = Callable[[HttpRequest], HttpResponse]
_TEXT_TYPES = ("text/", "application/json", "image/svg")
_log = logging.getLogger("peaksun.requests")


def behind_proxy(get_response: View) -> View:
    """Gives the request its client's address and scheme in place of the proxy's."""

    def middleware(request: HttpRequest) -> HttpResponse:
        address = _forwarded_address(request.META.get("HTTP_X_FORWARDED_FOR", ""))
        if address:
            request.META["REMOTE_ADDR"] = address
        if settings.SECURE_SSL_REDIRECT:
            schemes = request.META.get("HTTP_X_FORWARDED_PROTO", "")
            scheme = schemes.partition(",")[0].strip().lower()
            # HTTPS is assumed if the proxy does not say, or every page would redirect for ever.
            request.META["wsgi.url_scheme"] = "http" if scheme == "http" else "https"
        return get_response(request)

    return middleware


def _forwarded_address(header: str) -> str | None:
    """The client's address in an X-Forwarded-For header, or None if it has no valid one.

    Each proxy adds its caller's address on the right. The client may have made up whatever is left
    of those that the trusted proxies added.
    """
    hops = header.split(",")
    if not 0 < settings.PROXY_COUNT <= len(hops):
        return None
    hop = hops[-settings.PROXY_COUNT].strip()
    if hop.startswith("["):  # IPv6, perhaps with a port.
        hop = hop[1:].partition("]")[0]
    elif hop.count(":") == 1:  # IPv4 with a port.
        hop = hop.partition(":")[0]
    try:
        return str(ipaddress.ip_address(hop.partition("%")[0]))
    except ValueError:
        return None


def log_requests(get_response: View) -> View:
    """Logs a line for each request, without its query, which may hold a customer's name."""

    def middleware(request: HttpRequest) -> HttpResponse:
        started = time.monotonic()
        response = get_response(request)
        if request.path != "/healthz":
            elapsed_ms = (time.monotonic() - started) * 1000
            _log.info(
                "%s %s %s %s %.0f ms",
                request.META.get("REMOTE_ADDR"),
                request.method,
                escape_uri_path(request.path),
                response.status_code,
                elapsed_ms,
                extra={"request": request},
            )
        return response

    return middleware


class CompressText(GZipMiddleware):
    """Compresses only text. Photos, PDFs and fonts are compressed already."""

    def process_response(
        self, request: HttpRequest, response: HttpResponseBase
    ) -> HttpResponseBase:
        is_text = response.get("Content-Type", "").startswith(_TEXT_TYPES)
        # A range of a file must be sent as it is.
        if not is_text or response.status_code == HTTPStatus.PARTIAL_CONTENT:
            return response
        return super().process_response(request, response)
