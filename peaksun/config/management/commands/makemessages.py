import contextlib
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management.commands import makemessages


class Command(makemessages.Command):
    help = (
        "Gather Peaksun's text into peaksun/locale/LANGUAGE/LC_MESSAGES/django.po, from any folder."
    )

    # Messages have their placeholders in braces. If gettext took "5% of" for a placeholder, the
    # translation would not compile.
    xgettext_options = [
        *makemessages.Command.xgettext_options,
        *(f"--flag={name}:1:no-python-format" for name in ("_", "gettext_noop")),
    ]

    def handle(self, *args: Any, **options: Any) -> None:
        with contextlib.chdir(Path(settings.LOCALE_PATHS[0]).parent):
            super().handle(*args, **options)
