"""Where sizing looks up sites and orientation tables, and the copy that ships with Peaksun."""

import json
from collections.abc import Sequence
from functools import cache, cached_property
from importlib import resources
from typing import Any, Protocol

from .records import OrientationGrid, SiteRecord


class SiteLibrary(Protocol):
    """A source of sites and orientation tables: the bundled files, or a company's database."""

    def site(self, slug: str) -> SiteRecord | None:
        """Return the site that a design names as `site.location`, or None if there is none."""

    def slugs(self) -> Sequence[str]:
        """Return the names by which a design can ask for a site."""

    @property
    def grids(self) -> Sequence[OrientationGrid]:
        """The orientation tables."""


@cache
def read_fixture(name: str) -> dict[str, dict[str, Any]]:
    """Return the bundled "sites" or "orientation-tables", by slug. Do not change the result."""
    text = (resources.files(__package__) / "fixtures" / f"{name}.json").read_text(encoding="utf-8")
    rows: dict[str, dict[str, Any]] = json.loads(text)
    return rows


class BundledLibrary:
    """The published data, with no database."""

    def site(self, slug: str) -> SiteRecord | None:
        row = read_fixture("sites").get(slug)
        if row is None:
            return None
        fields = {name: row[name] for name in SiteRecord.model_fields if name in row}
        return SiteRecord.parse(fields)

    def slugs(self) -> Sequence[str]:
        return list(read_fixture("sites"))

    @cached_property
    def grids(self) -> Sequence[OrientationGrid]:
        return [OrientationGrid.parse(row) for row in read_fixture("orientation-tables").values()]


BUNDLED = BundledLibrary()
