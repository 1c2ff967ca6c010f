"""A form that was sent after its sign-in had ended, or had been replaced by another.

What was typed travels through the sign-in page in a signed hidden field, so nothing is stored for a
stranger.
"""

from typing import Any

from django.conf import settings
from django.contrib.auth.forms import AuthenticationForm
from django.core import signing
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views import csrf

from .submissions import ENVELOPE

_SALT = "interrupted form"


def pack(request: HttpRequest) -> str | None:
    """None for a form with nothing typed in it, or with a password."""
    fields = [
        (name, value)
        for name, values in request.POST.lists()
        if name not in ENVELOPE
        for value in values
    ]
    if (
        not fields
        or "csrfmiddlewaretoken" not in request.POST
        or any("password" in name for name, _ in fields)
    ):
        return None
    form = {"action": request.get_full_path(), "fields": fields, "had_files": bool(request.FILES)}
    return signing.dumps(form, salt=_SALT, compress=True)


def unpack(packed: str) -> Any:
    try:
        return signing.loads(packed, salt=_SALT)
    except signing.BadSignature:
        return None


def ask_to_sign_in(request: HttpRequest, packed: str, status: int) -> HttpResponse:
    context = {"form": AuthenticationForm(request), "interrupted": packed}
    return render(request, "accounts/sign_in.html", context, status=status)


def offer_to_resume(request: HttpRequest, form: Any, status: int = 200) -> HttpResponse:
    return render(request, "accounts/resume.html", form, status=status)


def csrf_failure(request: HttpRequest, reason: str = "") -> HttpResponse:
    """Signing in outdates the token of every open page.

    Only a form from this site's own pages is offered again.
    """
    own_origins = (
        request.build_absolute_uri("/").removesuffix("/"),
        *settings.CSRF_TRUSTED_ORIGINS,
    )
    needs_sign_in = request.resolver_match and getattr(
        request.resolver_match.func, "login_required", True
    )
    if not (
        request.headers.get("Origin") in own_origins and needs_sign_in and (packed := pack(request))
    ):
        return csrf.csrf_failure(request, reason)
    if request.user.is_authenticated:
        return offer_to_resume(request, unpack(packed), status=403)
    return ask_to_sign_in(request, packed, status=403)
