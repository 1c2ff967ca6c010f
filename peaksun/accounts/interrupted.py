"""A form that was sent after its sign-in had ended.

What was typed travels through the sign-in page in a signed hidden field, so nothing is stored for a stranger.
"""

from typing import Any

from django.core import signing
from django.http import HttpRequest

from .submissions import ENVELOPE

_SALT = "interrupted form"


def pack(request: HttpRequest) -> str | None:
    """None for a form with nothing typed in it, or with a password."""
    fields = [(name, value) for name, values in request.POST.lists() if name not in ENVELOPE for value in values]
    if not fields or "csrfmiddlewaretoken" not in request.POST or any("password" in name for name, _ in fields):
        return None
    form = {"action": request.get_full_path(), "fields": fields, "had_files": bool(request.FILES)}
    return signing.dumps(form, salt=_SALT, compress=True)


def unpack(packed: str) -> Any:
    try:
        return signing.loads(packed, salt=_SALT)
    except signing.BadSignature:
        return None
