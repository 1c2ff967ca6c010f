import contextlib
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management.commands import makemessages


class Command(makemessages.Command):
    help = (
        "Gather Peaksun's text into peaksun/locale/LANGUAGE/LC_MESSAGES/django.po, from any folder."
    )

    # `_()` takes braces, so its "5% of" is no placeholder. Taken for one, it would stop a
    # translation from compiling.
    xgettext_options = [
        *makemessages.Command.xgettext_options,
        *(f"--flag={name}:1:no-python-format" for name in ("_", "gettext_noop")),
    ]

    def handle(self, *args: Any, **options: Any) -> None:
        with contextlib.chdir(Path(settings.LOCALE_PATHS[0]).parent):
            super().handle(*args, **options)
