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
    """Save a new user and return their link's token. They cannot sign in until they use it."""
    user.is_staff = user.is_superuser
    user.set_unusable_password()
    user.save()
    record(user=by, action=Action.USER_INVITED, subject=user.username, after=access_of(user))
    return _new_link(user)


@transaction.atomic
def hand_over_link(*, user: User, by: User | None) -> str:
    """Make a password link in place of all earlier ones, and return its token.

    The old password works until the link is used.
    """
    user.password_links.all().delete()
    record(user=by, action=Action.PASSWORD_LINK_MADE, subject=user.username)
    return _new_link(user)


@transaction.atomic
def requested_link(*, user: User) -> str | None:
    """Make a link for a forgotten password. Return its token, or None if asked too soon.

    Anyone can ask for one, so it ends no other link, and a pause between two keeps a mailbox from
    being flooded.
    """
    User.objects.select_for_update().get(pk=user.pk)  # Two requests at once take turns here.
    if user.password_links.filter(created_at__gt=timezone.now() - _BETWEEN_RESET_MAILS).exists():
        return None
    return _new_link(user)


def link_life(user: User) -> datetime.timedelta:
    """How long this user's password link works. An invitation lasts longer than a reset."""
    return INVITATION_LIFE if user.is_invited else RESET_LIFE


def _new_link(user: User) -> str:
    token = secrets.token_urlsafe(24)
    now = timezone.now()
    PasswordLink.objects.filter(expires_at__lte=now).delete()
    user.password_links.create(
        token_sha256=digest(token),
        account_sha256=_account_hash(user),
        expires_at=now + link_life(user),
    )
    return token


def _account_hash(user: User) -> str:
    """It changes with the password or the email address, which ends the user's links."""
    return digest(f"{user.password} {user.email}")


def user_of_link(token: str) -> User | None:
    """The active user whose password link this is, or None if the link does not work."""
    links = PasswordLink.objects.filter(
        token_sha256=digest(token), expires_at__gt=timezone.now(), user__is_active=True
    )
    link = links.select_related("user").first()
    return link.user if link and link.account_sha256 == _account_hash(link.user) else None


@transaction.atomic
def use_link(*, token: str, user: User, password: str) -> bool:
    """Set the password, and end the user's links and lockout. False if the link is used up."""
    links_deleted, _by_model = user.password_links.filter(token_sha256=digest(token)).delete()
    if not links_deleted:
        return False
    user.password_links.all().delete()
    user.set_password(password)
    user.save(update_fields=["password"])
    unlock(user=user)
    return True


def access_of(user: User) -> str:
    """The user's role, and whether they are deactivated, as the history words it."""
    role = _("admin") if user.is_admin else _("installer")
    return role if user.is_active else _("{role}, deactivated").format(role=role)


@transaction.atomic
def set_access(*, user: User, is_active: bool, is_admin: bool, by: User | None) -> None:
    """Set a user's role and whether they may sign in. Deactivating also signs them out.

    Raises PermissionDenied unless `by` is still an active admin, so that two admins cannot lock
    each other out. `by` is None for a command.
    """
    both = User.objects.filter(pk__in=[user.pk, (by or user).pk])
    # Rows are always locked in the same order, so that two admins cannot deadlock.
    stored = {each.pk: each for each in both.select_for_update().order_by("pk")}
    if by and not (stored[by.pk].is_active and stored[by.pk].is_admin):
        raise PermissionDenied
    before = access_of(stored[user.pk])
    user.is_active = is_active
    user.is_superuser = is_admin
    user.is_staff = is_admin
    user.save(update_fields=["is_active", "is_superuser", "is_staff"])
    after = access_of(user)
    if after != before:
        record(
            user=by, action=Action.USER_CHANGED, subject=user.username, before=before, after=after
        )
    if not is_active:
        user.password_links.all().delete()
        _end_sessions(user)


def _end_sessions(user: User) -> None:
    """Delete the user's sessions.

    Django only ignores an inactive user's sessions, so a lost phone would be signed in again once
    the user is reactivated.
    """
    live = Session.objects.filter(expire_date__gt=timezone.now())
    keys = [
        session.pk for session in live if session.get_decoded().get(SESSION_KEY) == str(user.pk)
    ]
    Session.objects.filter(pk__in=keys).delete()


def locked_usernames() -> set[str]:
    """The names that are locked out, from some address, after too many failed sign-ins."""
    locked = AccessAttempt.objects.filter(
        attempt_time__gt=timezone.now() - settings.AXES_COOLOFF_TIME,
        failures_since_start__gte=settings.AXES_FAILURE_LIMIT,
    )
    return {name for name in locked.values_list("username", flat=True) if name}


def unlock(*, user: User) -> None:
    """Forget the user's failed sign-ins."""
    reset(username=user.username)
