"""The temperatures that a design is sized with: the day's air, and the coldest morning."""

from peaksun.engine.design import Site
from peaksun.engine.guidelines.sources import STORAGE
from peaksun.engine.language import gettext as _
from peaksun.engine.quantities.months import Months
from peaksun.engine.schema import InputError
from peaksun.engine.sun.records import SiteRecord
from peaksun.engine.working import CalculationSheet, show

# For a site that gives none of its own.
DAY_TEMP_C = 30.0
COLDEST_MORNING_C = 15.0
HOTTEST_CELL_C = 75.0
_DAY_TO_COLDEST_C = 15


def day_temps_c(site: Site, record: SiteRecord | None) -> Months:
    """The mean of the daylight hours by month. Raises InputError if the extremes contradict it."""
    day_temp_c = site.day_temp_c or (record and record.day_temp_c) or (DAY_TEMP_C,) * 12
    coolest_c = min(day_temp_c)
    warmest_c = max(day_temp_c)
    if site.min_temp_c is not None and site.min_temp_c > coolest_c:
        reason = _("cannot be above the daytime temperature, {day_temp_c} °C")
        raise InputError.at("site.min_temp_c", reason.format(day_temp_c=f"{coolest_c:g}"))
    if site.max_cell_temp_c and site.max_cell_temp_c < warmest_c:
        reason = _("cannot be below the daytime temperature, {day_temp_c} °C")
        raise InputError.at("site.max_cell_temp_c", reason.format(day_temp_c=f"{warmest_c:g}"))
    return day_temp_c


def estimated_min_temp_c(record: SiteRecord | None, day_temp_c: Months) -> float:
    """The site's own figure; else 15 °C below its coolest month's days, and 15 °C at most."""
    if record and record.min_temp_c is not None and record.min_temp_c <= min(day_temp_c):
        return record.min_temp_c
    return min(COLDEST_MORNING_C, min(day_temp_c) - _DAY_TO_COLDEST_C)


def record_temperatures(
    sheet: CalculationSheet, site: Site, record: SiteRecord | None, day_temp_c: Months
) -> float:
    """Records both, and returns the coldest morning in °C."""
    origin = (
        _("as entered") if site.day_temp_c else _("the site's data, or 30 °C where it has none")
    )
    sheet.record(
        "site.day_temp_c",
        _("Daytime air temperature"),
        day_temp_c,
        "°C",
        formula=_("the mean of the daylight hours, by month"),
        values=origin,
        source=f"{STORAGE}, §16",
    )

    min_temp_c = estimated_min_temp_c(record, day_temp_c)
    if site.min_temp_c is not None:
        min_temp_c = site.min_temp_c
        origin = _("as entered")
    elif record and not record.min_temp_is_estimate and record.min_temp_c == min_temp_c:
        origin = _("the site's value")
    else:
        origin = _("an estimate, a margin below the site's data")
        message = _(
            "The coldest morning, {min_temp_c} °C, is an estimate. "
            "Confirm the site's record low: a colder morning raises the string voltage."
        ).format(min_temp_c=show(min_temp_c))
        sheet.report("site", "coldest-morning", "warning", message)
    return sheet.record(
        "site.min_temp_c",
        _("Coldest morning"),
        min_temp_c,
        "°C",
        formula=_("the lowest air temperature at first light"),
        values=origin,
        source=f"{STORAGE}, §20.1",
    )
