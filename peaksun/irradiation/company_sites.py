"""Adding a company's own site from a weather file, or bringing one up to date."""

from itertools import count

from django.db import transaction
from django.db.models import QuerySet
from django.utils.text import slugify

from peaksun.engine.sun.geometry import distance_km
from peaksun.engine.sun.records import SiteRecord

from .models import Site

_SAME_POINT_KM = 1


def company_sites() -> QuerySet[Site]:
    return Site.objects.filter(kind=Site.Kind.CUSTOM).defer("hourly")


def company_site_at(record: SiteRecord) -> Site | None:
    here = record.latitude, record.longitude
    return next(
        (
            s
            for s in company_sites()
            if distance_km(here, (s.latitude, s.longitude)) <= _SAME_POINT_KM
        ),
        None,
    )


@transaction.atomic
def save_company_site(
    *, record: SiteRecord, name: str, country: str, site: Site | None = None
) -> tuple[Site, bool]:
    """Updates `site`, or else the company's site of this name. Returns it, and whether it is new."""
    site = site or company_sites().filter(name__iexact=name, country__iexact=country).first()
    is_new = site is None
    site = site or Site(slug=_free_slug(name))
    site.name, site.country, site.hourly_kwh_m2 = name or site.name, country or site.country, None
    site.source, site.latitude, site.longitude = record.source, record.latitude, record.longitude
    site.utc_offset, site.horizontal_psh = record.utc_offset, list(record.horizontal_psh)
    site.hourly = record.hourly and record.hourly.as_data()
    site.day_temp_c = list(record.day_temp_c) if record.day_temp_c else site.day_temp_c
    if record.min_temp_c is not None and (site.min_temp_is_estimate or site.min_temp_c is None):
        site.min_temp_c, site.min_temp_is_estimate = record.min_temp_c, True
    site.save()
    site.rows.all().delete()  # They belong to the old irradiation, and would overrule the new.
    return site, is_new


def _free_slug(name: str) -> str:
    stem = slugify(name)[:70] or "site"
    taken = set(Site.objects.filter(slug__startswith=stem).values_list("slug", flat=True))
    return next(
        slug
        for number in count(1)
        if (slug := f"{stem}-{number}" if number > 1 else stem) not in taken
    )
