"""Keeping a form that was sent after its sign-in had ended, or had been replaced by another.

What was typed travels through the sign-in page in a signed hidden field, so the server stores
nothing for someone who is not signed in.
"""

from typing import TypedDict

from django.conf import settings
from django.contrib.auth.forms import AuthenticationForm
from django.core import signing
from django.http import HttpRequest, HttpResponse
from django.shortcuts import render
from django.views import csrf

from .submissions import ENVELOPE

_SALT = "interrupted form"


class InterruptedForm(TypedDict):
    """Where a form was sent, and the name and text of each of its fields."""

    action: str
    fields: list[tuple[str, str]]
    had_files: bool


def pack(request: HttpRequest) -> str | None:
    """The posted form as signed text. None if it has nothing typed, no CSRF token or a password."""
    fields = [
        (name, value)
        for name, values in request.POST.lists()
        if name not in ENVELOPE
        for value in values
    ]
    has_password = any("password" in name for name, _ in fields)
    if not fields or has_password or "csrfmiddlewaretoken" not in request.POST:
        return None
    form = InterruptedForm(
        action=request.get_full_path(), fields=fields, had_files=bool(request.FILES)
    )
    return signing.dumps(form, salt=_SALT, compress=True)


def unpack(packed: str) -> InterruptedForm | None:
    """The form that `pack` signed, or None if the signature is wrong."""
    try:
        form: InterruptedForm = signing.loads(packed, salt=_SALT)
    except signing.BadSignature:
        return None
    return form


def ask_to_sign_in(request: HttpRequest, packed: str, status: int) -> HttpResponse:
    """The sign-in page, carrying the packed form."""
    context = {"form": AuthenticationForm(request), "interrupted": packed}
    return render(request, "accounts/sign_in.html", context, status=status)


def offer_to_resume(
    request: HttpRequest, form: InterruptedForm | None, status: int = 200
) -> HttpResponse:
    """A page with a button that sends the interrupted form again."""
    return render(request, "accounts/resume.html", form, status=status)


def csrf_failure(request: HttpRequest, reason: str = "") -> HttpResponse:
    """Offer a form again after its CSRF token was refused.

    Signing in outdates the token of every open page. Only a form from this site's own pages is
    offered again. Any other gets Django's refusal.
    """
    packed = pack(request) if _is_from_this_site(request) and _needs_sign_in(request) else None
    if not packed:
        return csrf.csrf_failure(request, reason)
    if request.user.is_authenticated:
        return offer_to_resume(request, unpack(packed), status=403)
    return ask_to_sign_in(request, packed, status=403)


def _is_from_this_site(request: HttpRequest) -> bool:
    own_origin = request.build_absolute_uri("/").removesuffix("/")
    return request.headers.get("Origin") in (own_origin, *settings.CSRF_TRUSTED_ORIGINS)


def _needs_sign_in(request: HttpRequest) -> bool:
    route = request.resolver_match
    return bool(route and getattr(route.func, "login_required", True))
