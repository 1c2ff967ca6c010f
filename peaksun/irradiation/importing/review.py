"""What to doubt about weather before it is used for a site."""

from peaksun.engine.language import gettext as _
from peaksun.engine.quantities.months import annual_total
from peaksun.engine.sun.geometry import distance_km, extraterrestrial_psh
from peaksun.engine.sun.records import SiteRecord

from .climate import Place, name_months, place_label

NEAR_KM = 50
"""About a satellite's grid cell. Beyond it, weather is another place's."""

_SAME_SUN_KM = 300  # In the tropics, the sun is then about ten minutes early or late.

# Shares of the irradiation above the atmosphere.
_CLEAREST_MONTH = 0.8  # The clearest deserts reach about 0.78.
_DULLEST_YEAR = 0.25


def has_same_sun(first: Place, second: Place) -> bool:
    """Whether one place's hourly weather fits the sun's path at the other."""
    return distance_km(first, second) <= _SAME_SUN_KM


def distance_warning(
    file_place: Place | None, site_place: Place | None, near_km: float = NEAR_KM
) -> list[str]:
    """Return a warning if the file is for somewhere else, with a hint if a sign is the cause."""
    if file_place is None or site_place is None:
        return []
    apart_km = distance_km(file_place, site_place)
    if apart_km <= near_km:
        return []
    warning = _("The data is for {place}, which is {km:,.0f} km from the site.")
    warning = warning.format(place=place_label(file_place), km=apart_km)
    north, east = file_place
    mirrored = ((-north, east), (north, -east), (-north, -east))
    if any(distance_km(place, site_place) <= near_km for place in mirrored):
        warning += " " + _("A minus sign seems to be wrong: south and west are negative.")
    return [warning]


def warnings_for(record: SiteRecord, site_place: Place | None) -> list[str]:
    """Return warnings for weather that is from far away, too bright or too dull."""
    file_place = (record.latitude, record.longitude)
    warnings = distance_warning(file_place, site_place)
    psh = record.horizontal_psh

    site_latitude, _longitude = site_place or file_place
    most_at_site_psh = _above_air_psh(site_latitude)
    impossible = [month for month in range(12) if psh[month] > most_at_site_psh[month]]
    if impossible:
        warning = _(
            "The values for {months} are impossible at the site: more than reaches the top of the "
            "atmosphere."
        )
        warnings.append(warning.format(months=name_months(impossible)))

    most_psh = _above_air_psh(record.latitude)
    too_clear = [month for month in range(12) if psh[month] > _CLEAREST_MONTH * most_psh[month]]
    if too_clear:
        warning = _(
            "The values for {months} are more than a cloudless sky gives. "
            "Check the unit, the latitude's sign, and that they are for a horizontal surface."
        )
        warnings.append(warning.format(months=name_months(too_clear)))
    if annual_total(psh) < _DULLEST_YEAR * annual_total(most_psh):
        warnings.append(_("The year is duller than almost any real place. Check the unit."))
    return warnings


def _above_air_psh(latitude: float) -> list[float]:
    return [extraterrestrial_psh(latitude, month) for month in range(12)]
