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
    """A key that is the same each time this page sends this form with these details.

    It is None when the page is not known.
    """
    token = request.POST.get("page_token") or request.POST.get("csrfmiddlewaretoken", "")
    if len(token) != CSRF_TOKEN_LENGTH:
        return None
    return uuid.UUID(digest(repr((request.user.pk, request.path, token, *details)))[:32])


@dataclass(frozen=True)
class Submission:
    """One sending of a form: from which page, at which attempt, and a hash of what was typed."""

    page: str
    attempt: int
    """Counted by app.js, so that an attempt that was held up on the way cannot undo a later one."""
    typed_sha256: str

    @classmethod
    def of(cls, request: HttpRequest) -> Self | None:
        """The submission in this request, or None when its page is not known."""
        key = submission_key(request)
        if key is None:
            return None
        count = request.POST.get("attempt", "")
        attempt = int(count) if count.isdecimal() and len(count) < 10 else 0
        not_typed = (*ENVELOPE, "goto")
        typed = sorted(
            (name, texts) for name, texts in request.POST.lists() if name not in not_typed
        )
        return cls(page=key.hex, attempt=attempt, typed_sha256=digest(repr(typed)))

    def repeats(self, earlier: dict[str, Any] | None) -> bool:
        """Whether an earlier, stored submission came from the same page with the same text."""
        if earlier is None or earlier["page"] != self.page:
            return False
        return bool(earlier["typed_sha256"] == self.typed_sha256)

    def follows(self, earlier: dict[str, Any] | None) -> bool:
        """Whether this is a later attempt from the same page as a stored submission."""
        if earlier is None or earlier["page"] != self.page:
            return False
        return bool(earlier["attempt"] < self.attempt)
