from typing import cast

from django.core.exceptions import PermissionDenied
from django.http import HttpRequest

from .models import User


def user_of(request: HttpRequest) -> User:
    """The signed-in user; the middleware has turned everyone else away."""
    return cast(User, request.user)


def require_admin(request: HttpRequest) -> User:
    user = user_of(request)
    if not user.is_admin:
        raise PermissionDenied
    return user
