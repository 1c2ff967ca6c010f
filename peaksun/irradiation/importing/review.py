"""What to doubt about weather before it is used for a site."""

from peaksun.engine.language import gettext as _
from peaksun.engine.quantities.months import annual_total
from peaksun.engine.sun.geometry import distance_km, extraterrestrial_psh
from peaksun.engine.sun.records import SiteRecord

from .climate import Place, name_months, place_label

NEAR_KM = 50
"""About a satellite's grid cell. Beyond it, weather is another place's."""

_SAME_SUN_KM = 300  # In the tropics, the sun is then about ten minutes early or late.
_CLEAREST = 0.8  # Of the sun above the air. The clearest deserts reach about 0.78 in a month.
_DULLEST_YEAR = 0.25


def has_same_sun(first: Place, second: Place) -> bool:
    """Whether one place's hourly weather fits the sun's path at the other."""
    return distance_km(first, second) <= _SAME_SUN_KM


def distance_warning(
    file_place: Place | None, site_place: Place | None, near_km: float = NEAR_KM
) -> list[str]:
    if file_place is None or site_place is None or distance_km(file_place, site_place) <= near_km:
        return []
    warning = _("The data is for {place}, which is {km:,.0f} km from the site.")
    warning = warning.format(place=place_label(file_place), km=distance_km(file_place, site_place))
    north, east = file_place
    mirrored = ((-north, east), (north, -east), (-north, -east))
    if any(distance_km(place, site_place) <= near_km for place in mirrored):
        warning += " " + _("A minus sign seems to be wrong: south and west are negative.")
    return [warning]


def warnings_for(record: SiteRecord, site_place: Place | None) -> list[str]:
    warnings = distance_warning((record.latitude, record.longitude), site_place)
    psh, above_air = (
        record.horizontal_psh,
        [extraterrestrial_psh(record.latitude, index) for index in range(12)],
    )
    latitude = site_place[0] if site_place else record.latitude
    if impossible := [
        index for index in range(12) if psh[index] > extraterrestrial_psh(latitude, index)
    ]:
        warning = _(
            "The values for {months} are impossible at the site: more than reaches the top of the "
            "atmosphere."
        )
        warnings.append(warning.format(months=name_months(impossible)))
    if too_clear := [index for index in range(12) if psh[index] > _CLEAREST * above_air[index]]:
        warning = _(
            "The values for {months} are more than a cloudless sky gives. "
            "Check the unit, the latitude's sign, and that they are for a horizontal surface."
        )
        warnings.append(warning.format(months=name_months(too_clear)))
    if annual_total(psh) < _DULLEST_YEAR * annual_total(above_air):
        warnings.append(_("The year is duller than almost any real place. Check the unit."))
    return warnings
