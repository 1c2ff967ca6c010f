"""The published sites and the starter catalog, which each test database is given once."""

from django.apps import apps
from django.db import transaction
from django.db.models.signals import post_migrate

from peaksun.accounts.models import LoadedFixture
from peaksun.catalog.loading import load_starter_catalog
from peaksun.catalog.models import PRICED_MODELS
from peaksun.irradiation.loading import load_sites
from peaksun.irradiation.models import OrientationTable, Site, TiltRow

# A table comes after those that it refers to.
SEEDED_MODELS = (LoadedFixture, OrientationTable, Site, TiltRow, *PRICED_MODELS)


def seed():
    """Load them, and put the same rows back after a transactional test flushes the database."""
    load_sites()
    load_starter_catalog()
    rows = {model: list(model.objects.all()) for model in SEEDED_MODELS}

    @transaction.atomic
    def put_back(**_):
        if not LoadedFixture.objects.exists():
            for model in SEEDED_MODELS:
                model.objects.bulk_create(rows[model])

    # Django sends this signal after a flush too.
    post_migrate.connect(put_back, sender=apps.get_app_config("catalog"), weak=False)


def unseed():
    """Leave the tables as the migrations made them, until the test ends."""
    for model in reversed(SEEDED_MODELS):
        model.objects.all().delete()
