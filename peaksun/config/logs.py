"""The log: where it goes, and what is kept out of it."""

import logging
import os
import re
import sys
from typing import TextIO

from django.conf import settings

HIDDEN = "[hidden]"
_PRIVATE = re.compile(
    r"""
    (?:(?<=/q/)|(?<=/setup/))[\w-]+           # A customer's or a setup link, even cut short.
    | (?:(?<=/)|(?<=%2F))[\w-]{20,}+(?!\.py)  # Any part of an address long enough to be a token.
    | (?<=DETAIL:\ \ ).*                      # PostgreSQL quotes the row that it refused.
    """,
    re.VERBOSE,
)
_SHORTEST_SECRET = 4


class DiscreetFormatter(logging.Formatter):
    """Hides tokens, passwords and customers' data.

    It works on the finished text, so tracebacks and other libraries' messages are covered too.
    """

    def format(self, record: logging.LogRecord) -> str:
        text = super().format(record)
        request = getattr(record, "request", None)
        route = getattr(request, "resolver_match", None)
        secrets = (
            route and route.kwargs.get("token"),
            os.environ.get("PEAKSUN_SECRET_KEY"),
            settings.EMAIL_HOST_PASSWORD,
            settings.DATABASES["default"].get("PASSWORD"),
        )
        for secret in secrets:
            if isinstance(secret, str) and len(secret) >= _SHORTEST_SECRET:
                text = text.replace(secret, HIDDEN)
        return _PRIVATE.sub(HIDDEN, text)


class ConsoleHandler(logging.StreamHandler[TextIO]):
    """A server logs to standard output.

    Any other command's output is its result, so it logs to standard error.
    """

    is_serving = False

    def emit(self, record: logging.LogRecord) -> None:
        self.stream = sys.stdout if self.is_serving else sys.stderr
        super().emit(record)
