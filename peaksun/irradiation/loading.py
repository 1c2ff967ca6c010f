"""Putting the published sites and tables into the database."""

from django.db import transaction

from peaksun.accounts.models import LoadedFixture
from peaksun.engine.sun.library import read_fixture

from .models import OrientationTable, Site


@transaction.atomic
def load_sites() -> int:
    """Add what this installation has never had, and return how many sites that was."""
    added = 0
    for slug, row in LoadedFixture.claim_new("site", read_fixture("sites")).items():
        fields = {name: value for name, value in row.items() if name != "tilted_rows"}
        site, created = Site.objects.get_or_create(slug=slug, defaults=fields)
        if created:
            added += 1
            for tilted in row.get("tilted_rows", ()):
                site.rows.create(**tilted)
    for slug, row in read_fixture("orientation-tables").items():
        OrientationTable.objects.get_or_create(slug=slug, defaults=row)
    return added
