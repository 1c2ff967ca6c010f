"""The Site step's drop-down of places."""

from collections import defaultdict

from django.utils.translation import gettext as _

from peaksun.designs.form_fields import Choice, ChoiceGroup
from peaksun.engine.design import Design, labels
from peaksun.irradiation.models import Site

CUSTOM = "+custom"
"""The choice of a place that is not listed. No listed place's slug has a plus sign."""


def place_choices(design: Design) -> list[Choice | ChoiceGroup]:
    """The listed places by country. The design's own stays on offer if it has left the list."""
    sites = list(Site.objects.filter(active=True).values_list("country", "slug", "name", "kind"))
    by_country: dict[str, list[Choice]] = defaultdict(list)
    for country, slug, name, kind in sites:
        label = _("{place} (station)").format(place=name) if kind == Site.Kind.STATION else name
        by_country[country].append((slug, label))

    choices: list[Choice | ChoiceGroup] = [
        ("", _("Choose a place…")),
        (CUSTOM, _("Another place: enter its data")),
    ]
    saved_slug = design.site.location if design.site else None
    listed_slugs = [slug for _country, slug, _name, _kind in sites]
    if saved_slug and saved_slug not in (CUSTOM, *listed_slugs):
        label = _("{place} (saved copy)").format(place=labels.place_of(design))
        choices.append((saved_slug, label))
    return [*choices, *by_country.items()]
