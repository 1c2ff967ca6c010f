"""A site's climate from an EnergyPlus weather (EPW) year."""

from peaksun.engine.language import gettext as _
from peaksun.engine.schema import InputError
from peaksun.engine.sun.records import SiteRecord
from peaksun.tabular.delimited import read_delimited
from peaksun.tabular.problems import NO_CHOICES

from .importing.typical_years import read_epw_sheet, read_plain_year


def is_epw(text: str) -> bool:
    """Return whether the text begins as an EPW file does."""
    return text.lstrip().upper().startswith("LOCATION,")


def read_epw(text: str) -> SiteRecord:
    """Return the site that an EPW file describes. Raises InputError.

    `importing.read_weather` reads this format and all the others from bytes.
    """
    if not is_epw(text):
        reason = _("is not an EPW weather file: its first line must begin with LOCATION")
        raise InputError.at("", reason)
    climate = read_plain_year(text) or read_epw_sheet(read_delimited(text.lstrip()), NO_CHOICES)
    return climate.record()
