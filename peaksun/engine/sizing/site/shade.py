"""Shade on an array."""

from peaksun.engine.design import Site
from peaksun.engine.guidelines.sources import GRID, JICA, STORAGE
from peaksun.engine.language import gettext as _
from peaksun.engine.quantities.months import Months, annual_total, month_name
from peaksun.engine.schema import InputError
from peaksun.engine.sun.geometry import extraterrestrial_psh, solar_noon_h
from peaksun.engine.sun.records import SiteRecord
from peaksun.engine.sun.shade import Obstacle, modelled_loss, table_loss
from peaksun.engine.working import CalculationSheet, fill

NO_LOSS: Months = (0.0,) * 12
_HEAVY_LOSS = 0.1
_CLEAREST_SKY = 0.75
"""The most of the light above the air that reaches the ground over a month."""
_POLAR_NIGHT_PSH = 0.5


def shade_loss(site: Site, record: SiteRecord | None, tilt: float, azimuth: float) -> Months:
    """The share of each month's irradiation that is lost.

    Shaded hours are read from the site's hourly table where it has one (JICA 2009, §4.1).
    Otherwise they are modelled, as obstacles always are.
    """
    if not (site.obstacles or site.shaded_hours):
        return NO_LOSS

    def modelled(obstacles: tuple[Obstacle, ...]) -> Months:
        latitude, horizontal_psh = _latitude_and_psh(site, record)
        noon_h = _noon_h(record or site)
        plane = (tilt, azimuth)
        return modelled_loss(latitude, horizontal_psh, plane, obstacles, site.shaded_hours, noon_h)

    if not (site.shaded_hours and record and record.hourly_kwh_m2):
        return modelled(site.obstacles)
    by_table = table_loss(record.hourly_kwh_m2, site.shaded_hours)
    if not site.obstacles:
        return by_table
    return tuple(map(_combined_loss, by_table, modelled(site.obstacles), modelled(())))


def record_shade(
    sheet: CalculationSheet, site: Site, loss: Months, open_psh: Months, suffix: str, which: str
) -> None:
    """Records the loss on the array named `which`, and warns when it is heavy."""
    if not (site.obstacles or site.shaded_hours):
        return
    lost_psh = [psh * share for psh, share in zip(open_psh, loss, strict=True)]
    annual_loss = annual_total(lost_psh) / annual_total(open_psh)
    worst_month = loss.index(max(loss))
    formula = _(
        "irradiation in the shaded hours, and sun and sky behind obstacles ÷ the day's irradiation"
    )
    sheet.record(
        f"site.shade_loss_pct{suffix}",
        _("Lost to shade on {array}, by month").format(array=which),
        tuple(100 * share for share in loss),
        "%",
        formula=formula,
        values=fill(
            _("{annual_pct}% over the year; {worst_pct}% in {month}"),
            annual_pct=100 * annual_loss,
            worst_pct=100 * loss[worst_month],
            month=month_name(worst_month),
        ),
        source=f"{JICA}, §2.2 and §4.1; {STORAGE}, §15.2",
    )
    if annual_loss > _HEAVY_LOSS:
        words = _(
            "Shade takes {annual_pct}% of the sun on {array}. Move it, or clear the obstacles."
        )
        message = fill(words, annual_pct=100 * annual_loss, array=which)
        sheet.report("shade", "heavy-shade", "warning", message)
    is_first_array = not suffix
    if annual_loss and is_first_array:
        words = _(
            "Shade on part of a string lowers its voltage, so keep above the shortest string "
            "({source})."
        )
        sheet.report("shade", "shaded-strings", "note", words.format(source=GRID))


def _combined_loss(hours_by_table: float, both_modelled: float, hours_modelled: float) -> float:
    """Obstacles take their share of the other hours only, so that no light is lost twice."""
    if hours_modelled >= 1:
        return 1.0
    return 1 - (1 - hours_by_table) * (1 - both_modelled) / (1 - hours_modelled)


def _noon_h(place: Site | SiteRecord) -> float:
    if place.longitude is None or place.utc_offset is None:
        return 12.0
    return solar_noon_h(place.longitude, place.utc_offset)


def _latitude_and_psh(site: Site, record: SiteRecord | None) -> tuple[float, Months]:
    if record:
        return record.latitude, record.horizontal_psh
    if site.latitude is None or site.plane_psh is None:
        raise InputError.at("site.latitude", _("is required to work out shade"))
    # Only the array's own irradiation is known. It tells how clear the sky is well enough.
    above_air_psh = [extraterrestrial_psh(site.latitude, month) for month in range(12)]
    if min(above_air_psh) < _POLAR_NIGHT_PSH:
        raise InputError.at("site.latitude", _("is too near a pole to work out shade"))
    clearest_psh = [_CLEAREST_SKY * psh for psh in above_air_psh]
    return site.latitude, tuple(map(min, site.plane_psh, clearest_psh))
