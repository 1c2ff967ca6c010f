from typing import Any

from django.core.management.base import BaseCommand

from peaksun.config.installation import prepare


class Command(BaseCommand):
    help = (
        "Add the published sites and the starter catalog. Whatever an admin edited or deleted "
        "stays so."
    )

    def handle(self, *args: Any, **options: Any) -> None:
        sites, items = prepare()
        self.stdout.write(f"Added {sites} sites and {items} catalog items.")
