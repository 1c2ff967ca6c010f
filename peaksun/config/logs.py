"""The log: where it goes, and what is kept out of it."""

import logging
import os
import re
import sys
from typing import Any

from django.conf import settings

HIDDEN = "[hidden]"
_PRIVATE = re.compile(
    r"""
    (?:(?<=/q/)|(?<=/setup/))[\w-]+             # A customer's or a setup link, even cut short.
    | (?:(?<=/)|(?<=%2F))[\w-]{20,}+(?!\.py)    # Any part of an address that is long enough to be a token.
    | (?<=DETAIL:\ \ ).*                        # PostgreSQL quotes the row that it refused.
    """,
    re.VERBOSE,
)
_SHORTEST_SECRET = 4


class DiscreetFormatter(logging.Formatter):
    """Works on the finished text, so that tracebacks and other libraries' messages are covered too."""

    def format(self, record: logging.LogRecord) -> str:
        text = super().format(record)
        match = getattr(getattr(record, "request", None), "resolver_match", None)
        for secret in (
            match and match.kwargs.get("token"),
            os.environ.get("PEAKSUN_SECRET_KEY"),
            settings.EMAIL_HOST_PASSWORD,
            settings.DATABASES["default"].get("PASSWORD"),
        ):
            if isinstance(secret, str) and len(secret) >= _SHORTEST_SECRET:
                text = text.replace(secret, HIDDEN)
        return _PRIVATE.sub(HIDDEN, text)


class ConsoleHandler(logging.StreamHandler[Any]):
    """A server logs to standard output.

    Any other command's output is its result, so it logs to standard error.
    """

    is_serving = False

    def emit(self, record: logging.LogRecord) -> None:
        self.stream = sys.stdout if self.is_serving else sys.stderr
        super().emit(record)
