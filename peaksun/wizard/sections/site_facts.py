"""What the Site step says beside its figures."""

from typing import Any

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from peaksun.engine.design import Design
from peaksun.engine.quantities.months import annual_mean
from peaksun.engine.sun.records import SiteRecord
from peaksun.irradiation.importing import Place
from peaksun.irradiation.importing.review import distance_warning
from peaksun.irradiation.models import Site, nearest_site

from .weather import place_of_site

_FAR_KM = 100


def nearest_offer(place: Place | None) -> dict[str, Any] | None:
    if not (nearest := place and nearest_site(place)):
        return None
    site, km = nearest
    return {"site": site, "km": km, "is_far": km > _FAR_KM}


def hourly_fact(design: Design, used: SiteRecord | None) -> str:
    """`used` is the site's data after whatever was typed over it."""
    if used and used.hourly:
        return ngettext(
            "The simulation uses {years} year of hourly weather.",
            "The simulation uses {years} years of hourly weather.",
            used.hourly.years,
        ).format(years=used.hourly.years)
    if design.site and design.site.record and design.site.record.hourly:
        return _(
            "The irradiation that you entered replaces the hourly weather. Empty it to go back."
        )
    return ""


def distance_warnings(design: Design) -> list[str]:
    if not (design.site and (held := design.site.record)) or design.site.horizontal_psh:
        return []
    return distance_warning((held.latitude, held.longitude), place_of_site(design))


def other_sources(design: Design) -> list[dict[str, Any]]:
    """A station and a table can cover one place and disagree by a fifth."""
    site = design.site and Site.objects.filter(slug=design.site.location or "").first()
    if not site:
        return []
    own_psh = annual_mean(site.as_record().horizontal_psh)
    means = (
        (other, annual_mean(other.as_record().horizontal_psh)) for other in site.other_sources()
    )
    return [
        {"site": other, "psh": psh, "own_psh": own_psh, "change": f"{psh / own_psh - 1:+.0%}"}
        for other, psh in means
    ]
