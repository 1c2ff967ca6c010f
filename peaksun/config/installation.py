"""Bringing an installation's database up to date."""

import os

from django.core.management import call_command
from django.db import DatabaseError, connection
from django.db.migrations.executor import MigrationExecutor

from peaksun.catalog.loading import load_starter_catalog
from peaksun.irradiation.library import BUNDLED, SiteLibrary
from peaksun.irradiation.loading import load_sites
from peaksun.irradiation.models import Site, StoredLibrary

from .data_dir import database_file


def prepare() -> tuple[int, int]:
    """Migrate, and load whatever fixtures are new. Returns how many sites and catalog items were added."""
    executor = MigrationExecutor(connection)
    if executor.migration_plan(executor.loader.graph.leaf_nodes()):
        call_command("migrate", interactive=False, verbosity=0)
    return load_sites(), load_starter_catalog()


def site_library() -> SiteLibrary:
    """The installation's sites if there is one, else the published ones. Creates nothing."""
    if not (os.environ.get("DATABASE_URL") or database_file().exists()):
        return BUNDLED
    try:
        return StoredLibrary() if Site.objects.exists() else BUNDLED
    except DatabaseError:
        if connection.vendor != "sqlite":
            raise
        return BUNDLED  # The file is there, but not migrated yet.
