"""Inviting users, their password links, and taking access away."""

import datetime
import secrets

from axes.models import AccessAttempt
from axes.utils import reset
from django.conf import settings
from django.contrib.auth import SESSION_KEY
from django.contrib.sessions.models import Session
from django.core.exceptions import PermissionDenied
from django.db import transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from .history import Action, record
from .models import PasswordLink, User, digest

INVITATION_LIFE = datetime.timedelta(days=7)
RESET_LIFE = datetime.timedelta(days=1)
_BETWEEN_RESET_MAILS = datetime.timedelta(minutes=5)


@transaction.atomic
def invite(*, user: User, by: User) -> str:
    """Saves the new user, who cannot sign in before following the link. Returns its token."""
    user.is_staff = user.is_superuser
    user.set_unusable_password()
    user.save()
    record(user=by, action=Action.USER_INVITED, subject=user.username, after=access_of(user))
    return _new_link(user)


@transaction.atomic
def hand_over_link(*, user: User, by: User | None) -> str:
    """A link in place of all earlier ones. The old password works until the link is used."""
    user.password_links.all().delete()
    record(user=by, action=Action.PASSWORD_LINK_MADE, subject=user.username)
    return _new_link(user)


@transaction.atomic
def requested_link(*, user: User) -> str | None:
    """Anyone can ask for this one, so it ends no other link and cannot fill a mailbox.

    None if asked too soon.
    """
    User.objects.select_for_update().get(pk=user.pk)
    if user.password_links.filter(created_at__gt=timezone.now() - _BETWEEN_RESET_MAILS).exists():
        return None
    return _new_link(user)


def link_life(user: User) -> datetime.timedelta:
    return INVITATION_LIFE if user.is_invited else RESET_LIFE


def _new_link(user: User) -> str:
    token, now = secrets.token_urlsafe(24), timezone.now()
    PasswordLink.objects.filter(expires_at__lte=now).delete()
    user.password_links.create(
        token_sha256=digest(token), account_sha256=_account(user), expires_at=now + link_life(user)
    )
    return token


def _account(user: User) -> str:
    return digest(f"{user.password} {user.email}")


def user_of_link(token: str) -> User | None:
    links = PasswordLink.objects.filter(
        token_sha256=digest(token), expires_at__gt=timezone.now(), user__is_active=True
    )
    link = links.select_related("user").first()
    return link.user if link and link.account_sha256 == _account(link.user) else None


@transaction.atomic
def use_link(*, token: str, user: User, password: str) -> bool:
    """False when the link was already used."""
    if not user.password_links.filter(token_sha256=digest(token)).delete()[0]:
        return False
    user.password_links.all().delete()
    user.set_password(password)
    user.save(update_fields=["password"])
    unlock(user=user)
    return True


def access_of(user: User) -> str:
    role = _("admin") if user.is_admin else _("installer")
    return role if user.is_active else _("{role}, deactivated").format(role=role)


@transaction.atomic
def set_access(*, user: User, is_active: bool, is_admin: bool, by: User | None) -> None:
    """Raises PermissionDenied when `by` is no admin any more, so that two admins cannot lock each
    other out.
    """
    locked = (
        User.objects.select_for_update().filter(pk__in=[user.pk, (by or user).pk]).order_by("pk")
    )
    now = {each.pk: each for each in locked}
    if by and not (now[by.pk].is_active and now[by.pk].is_admin):
        raise PermissionDenied
    before = access_of(now[user.pk])
    user.is_active, user.is_superuser, user.is_staff = is_active, is_admin, is_admin
    user.save(update_fields=["is_active", "is_superuser", "is_staff"])
    if access_of(user) != before:
        record(
            user=by,
            action=Action.USER_CHANGED,
            subject=user.username,
            before=before,
            after=access_of(user),
        )
    if not is_active:
        user.password_links.all().delete()
        _end_sessions(user)


def _end_sessions(user: User) -> None:
    """Django only ignores them, so a lost phone would be signed in again once the user is
    reactivated.
    """
    live = Session.objects.filter(expire_date__gt=timezone.now())
    keys = [
        session.pk for session in live if session.get_decoded().get(SESSION_KEY) == str(user.pk)
    ]
    Session.objects.filter(pk__in=keys).delete()


def locked_usernames() -> set[str]:
    recent = AccessAttempt.objects.filter(
        attempt_time__gt=timezone.now() - settings.AXES_COOLOFF_TIME
    )
    locked = recent.filter(failures_since_start__gte=settings.AXES_FAILURE_LIMIT)
    return {name for name in locked.values_list("username", flat=True) if name}


def unlock(*, user: User) -> None:
    reset(username=user.username)
