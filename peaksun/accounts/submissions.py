"""Telling a form that is sent twice from two forms.

Django masks the CSRF token afresh for each page, so the token names the page that a form was on.
When app.js replaces it with the cookie's, it sends the page's own as `page_token`.
"""

import uuid
from dataclasses import dataclass
from typing import Any, Self

from django.http import HttpRequest
from django.middleware.csrf import CSRF_TOKEN_LENGTH

from .models import digest

ENVELOPE = ("csrfmiddlewaretoken", "page_token", "attempt")
"""The fields that say which page sent a form, and nothing of what was typed."""


def submission_key(request: HttpRequest, *details: object) -> uuid.UUID | None:
    """The same each time that this page sends this form with these details.

    None when the page is not known.
    """
    token = request.POST.get("page_token") or request.POST.get("csrfmiddlewaretoken", "")
    if len(token) != CSRF_TOKEN_LENGTH:
        return None
    return uuid.UUID(digest(repr((request.user.pk, request.path, token, *details)))[:32])


@dataclass(frozen=True)
class Submission:
    page: str
    attempt: int
    """Counted by app.js, so that an attempt that was held up on the way cannot undo a later one."""
    typed_sha256: str

    @classmethod
    def of(cls, request: HttpRequest) -> Self | None:
        if not (key := submission_key(request)):
            return None
        attempt = request.POST.get("attempt", "")
        typed = sorted(
            field for field in request.POST.lists() if field[0] not in (*ENVELOPE, "goto")
        )
        return cls(
            key.hex,
            int(attempt) if attempt.isdecimal() and len(attempt) < 10 else 0,
            digest(repr(typed)),
        )

    def repeats(self, earlier: dict[str, Any] | None) -> bool:
        return earlier is not None and (earlier["page"], earlier["typed_sha256"]) == (
            self.page,
            self.typed_sha256,
        )

    def follows(self, earlier: dict[str, Any] | None) -> bool:
        return (
            earlier is not None
            and earlier["page"] == self.page
            and earlier["attempt"] < self.attempt
        )
