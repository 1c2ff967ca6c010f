"""Who is making a request, and whether they are an admin."""

from typing import cast

from django.core.exceptions import PermissionDenied
from django.http import HttpRequest

from .models import User


def user_of(request: HttpRequest) -> User:
    """The signed-in user; the middleware has turned everyone else away."""
    return cast(User, request.user)


def require_admin(request: HttpRequest) -> User:
    """Return the signed-in admin. Anyone else gets a 403 response."""
    user = user_of(request)
    if not user.is_admin:
        raise PermissionDenied
    return user
