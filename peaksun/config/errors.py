"""The page for a request that failed."""

import sys

from django.db import InterfaceError, OperationalError
from django.http import HttpRequest, HttpResponse
from django.template.loader import render_to_string

from peaksun.accounts.file_store import FileStoreError


def is_outage(error: BaseException | None) -> bool:
    """Whether the database is out of reach, as opposed to a fault in a query.

    SQLite calls both an operational error.
    """
    is_faulty_query = error and getattr(error.__cause__, "sqlite_errorname", "") == "SQLITE_ERROR"
    return isinstance(error, OperationalError | InterfaceError) and not is_faulty_query


def server_error(request: HttpRequest) -> HttpResponse:
    """A 503 page when the database or the file store is out of reach, and else a 500 page.

    It is rendered without the request, so that it needs no database.
    """
    error = sys.exception()
    if is_outage(error) or isinstance(error, FileStoreError):
        page = render_to_string("503.html", {"is_database": is_outage(error)})
        return HttpResponse(page, status=503, headers={"Retry-After": "30"})
    return HttpResponse(render_to_string("500.html"), status=500)
