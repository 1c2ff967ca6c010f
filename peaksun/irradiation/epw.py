"""A site's climate from an EnergyPlus weather (EPW) year."""

from peaksun.engine.language import gettext as _
from peaksun.engine.schema import InputError
from peaksun.engine.sun.records import SiteRecord
from peaksun.tabular.delimited import read_delimited
from peaksun.tabular.problems import NO_CHOICES

from .importing.temperatures import COLD_MARGIN_C
from .importing.typical_years import read_epw_sheet, read_plain_year

__all__ = ["COLD_MARGIN_C", "is_epw", "read_epw"]


def is_epw(text: str) -> bool:
    return text.lstrip().upper().startswith("LOCATION,")


def read_epw(text: str) -> SiteRecord:
    if not is_epw(text):
        raise InputError.at(
            "", _("is not an EPW weather file: its first line must begin with LOCATION")
        )
    return (
        read_plain_year(text) or read_epw_sheet(read_delimited(text.lstrip()), NO_CHOICES)
    ).record()
