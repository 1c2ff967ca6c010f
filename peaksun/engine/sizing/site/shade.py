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


def shade_loss(site: Site, record: SiteRecord | None, tilt: float, azimuth: float) -> Months:
    """The share of each month's irradiation that is lost."""
    obstacles, spans = site.obstacles, site.shaded_hours
    if not (obstacles or spans):
        return NO_LOSS

    def modelled(obstacles: tuple[Obstacle, ...]) -> Months:
        place = record or site
        has_clock = place.longitude is not None and place.utc_offset is not None
        noon_h = solar_noon_h(place.longitude or 0, place.utc_offset or 0) if has_clock else 12.0
        return modelled_loss(*_sky(site, record), (tilt, azimuth), obstacles, spans, noon_h)

    if not (spans and record and record.hourly_kwh_m2):
        return modelled(obstacles)
    by_table = table_loss(record.hourly_kwh_m2, spans)
    if not obstacles:
        return by_table
    # Obstacles take their share of the other hours only, so that no light is lost twice.
    return tuple(
        1 - (1 - table) * (1 - both) / (1 - hours) if hours < 1 else 1.0
        for table, both, hours in zip(by_table, modelled(obstacles), modelled(()), strict=True)
    )


def _sky(site: Site, record: SiteRecord | None) -> tuple[float, Months]:
    if record:
        return record.latitude, record.horizontal_psh
    if site.latitude is None or site.plane_psh is None:
        raise InputError.at("site.latitude", _("is required to work out shade"))
    # Only the array's own irradiation is known. It tells how clear the sky is well enough.
    above_air = [extraterrestrial_psh(site.latitude, month) for month in range(12)]
    if min(above_air) < 0.5:
        raise InputError.at("site.latitude", _("is too near a pole to work out shade"))
    return site.latitude, tuple(
        min(psh, 0.75 * most) for psh, most in zip(site.plane_psh, above_air, strict=True)
    )


def record_shade(
    sheet: CalculationSheet, site: Site, loss: Months, open_psh: Months, suffix: str, which: str
) -> None:
    if not (site.obstacles or site.shaded_hours):
        return
    lost_psh = [psh * share for psh, share in zip(open_psh, loss, strict=True)]
    annual_loss, worst = annual_total(lost_psh) / annual_total(open_psh), loss.index(max(loss))
    sheet.record(
        f"site.shade_loss_pct{suffix}",
        _("Lost to shade on {array}, by month").format(array=which),
        tuple(100 * share for share in loss),
        "%",
        formula=_(
            "irradiation in the shaded hours, and sun and sky behind obstacles ÷ the day's "
            "irradiation"
        ),
        values=fill(
            _("{annual_pct}% over the year; {worst_pct}% in {month}"),
            annual_pct=100 * annual_loss,
            worst_pct=100 * loss[worst],
            month=month_name(worst),
        ),
        source=f"{JICA}, §2.2 and §4.1; {STORAGE}, §15.2",
    )
    if annual_loss > _HEAVY_LOSS:
        message = fill(
            _("Shade takes {annual_pct}% of the sun on {array}. Move it, or clear the obstacles."),
            annual_pct=100 * annual_loss,
            array=which,
        )
        sheet.report("shade", "heavy-shade", "warning", message)
    if annual_loss and not suffix:
        message = _(
            "Shade on part of a string lowers its voltage, so keep above the shortest string "
            "({source})."
        ).format(source=GRID)
        sheet.report("shade", "shaded-strings", "note", message)
