import contextlib
from pathlib import Path
from typing import Any

from django.conf import settings
from django.core.management.commands import compilemessages


class Command(compilemessages.Command):
    help = (
        "Compile the translations in peaksun/locale, and not those of every package under the "
        "current folder."
    )

    def handle(self, *args: Any, **options: Any) -> None:
        with contextlib.chdir(Path(settings.LOCALE_PATHS[0]).parent):
            super().handle(*args, **options)
