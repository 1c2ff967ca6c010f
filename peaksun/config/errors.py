"""The page for a request that failed. It is rendered without the request, so it needs no database."""

import sys

from django.db import InterfaceError, OperationalError
from django.http import HttpRequest, HttpResponse
from django.template.loader import render_to_string

from peaksun.accounts.file_store import FileStoreError


def is_outage(error: BaseException | None) -> bool:
    """SQLite also calls a faulty query an operational error."""
    is_faulty_query = error and getattr(error.__cause__, "sqlite_errorname", "") == "SQLITE_ERROR"
    return isinstance(error, OperationalError | InterfaceError) and not is_faulty_query


def server_error(request: HttpRequest) -> HttpResponse:
    error = sys.exception()
    if is_outage(error) or isinstance(error, FileStoreError):
        page = render_to_string("503.html", {"is_database": is_outage(error)})
        return HttpResponse(page, status=503, headers={"Retry-After": "30"})
    return HttpResponse(render_to_string("500.html"), status=500)
