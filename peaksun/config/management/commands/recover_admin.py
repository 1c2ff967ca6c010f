from typing import Any

from django.conf import settings
from django.core.management.base import BaseCommand, CommandError, CommandParser
from django.db import DatabaseError
from django.urls import reverse

from peaksun.accounts.models import User
from peaksun.accounts.users import hand_over_link, link_life, set_access, unlock
from peaksun.config.installation import missing_database_file


class Command(BaseCommand):
    help = (
        "Unlock and reactivate an admin, and print a one-time link at which to choose a new "
        "password."
    )

    requires_system_checks: Any = []

    def add_arguments(self, parser: CommandParser) -> None:
        parser.add_argument("username", nargs="?", help="may be left out when there is one admin")
        parser.add_argument("--promote", action="store_true", help="make this installer an admin")

    def handle(self, *args: Any, **options: Any) -> None:
        missing = missing_database_file()
        if missing:
            raise CommandError(
                f"There is no installation: {missing} does not exist. Check PEAKSUN_DATA_DIR."
            )
        try:
            user = _find(options["username"], promote=options["promote"])
            set_access(user=user, is_active=True, is_admin=True, by=None)
            unlock(user=user)
            path = reverse("set-password", args=[hand_over_link(user=user, by=None)])
        except DatabaseError as error:
            raise CommandError(
                f"Cannot use the database ({error}). "
                "Start `peaksun serve` once, to bring it up to date."
            ) from None
        hours = link_life(user).days * 24
        self.stdout.write(f"{user.username} is an active admin and is not locked out.")
        self.stdout.write(
            f"To choose a new password, open this one-time link within {hours} hours:\n"
        )
        self.stdout.write(f"\n    {settings.PUBLIC_URL or 'http://127.0.0.1:8000'}{path}\n")
        if not settings.PUBLIC_URL:
            self.stdout.write("\nChange the port if the server is not on 8000.")


def _find(username: str | None, *, promote: bool) -> User:
    """The user to recover: the one who is named, or else the only admin."""
    admins = list(User.objects.filter(is_superuser=True).order_by("username"))
    known = "There is no admin: `peaksun serve` prints a link that creates one."
    if admins:
        known = f"The admins are: {', '.join(admin.username for admin in admins)}."
    if username is None:
        if len(admins) != 1:
            raise CommandError(f"Name the admin to recover. {known}", returncode=2)
        return admins[0]
    user = User.objects.filter(username=username).first()
    if user is None:
        raise CommandError(f"There is no user {username}. {known}", returncode=2)
    if not (user.is_admin or promote):
        raise CommandError(
            f"{username} is an installer. Add --promote to make them an admin. {known}",
            returncode=2,
        )
    return user
