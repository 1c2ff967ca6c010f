"""Advice on the tilt: the rule of thumb, and the best that the model finds."""

from peaksun.engine.design import Design
from peaksun.engine.guidelines.sources import PAHO, STORAGE
from peaksun.engine.language import gettext as _
from peaksun.engine.quantities.months import Months, annual_mean
from peaksun.engine.sizing.basis import DesignBasis
from peaksun.engine.sizing.site.sun import SELF_CLEANING_TILT
from peaksun.engine.sun.geometry import equator_azimuth
from peaksun.engine.sun.records import SiteRecord
from peaksun.engine.sun.transposition import modelled_psh
from peaksun.engine.working import CalculationSheet, fill

_COARSE_STEP = 6


def merit(
    design: Design, record: SiteRecord, load_wh: Months, tilt: float, azimuth: float
) -> float:
    """Higher is better: the year's sun on the grid; off it, the worst month's sun for its load."""
    psh = modelled_psh(record.latitude, record.horizontal_psh, float(tilt), float(azimuth))
    if design.system != "off-grid":
        return annual_mean(psh)
    return min(
        sun * max(load_wh) / load
        for sun, load in zip(psh, load_wh, strict=True)
        if load > 1e-6 * max(load_wh)
    )


def best_tilt(design: Design, record: SiteRecord, load_wh: Months) -> int:
    """Facing the equator, and no flatter than rain can clean."""
    flattest = SELF_CLEANING_TILT[design.method]

    def score(tilt: int) -> float:
        return merit(design, record, load_wh, tilt, equator_azimuth(record.latitude))

    near = max(range(flattest, 81, _COARSE_STEP), key=score)
    return max(range(max(flattest, near - _COARSE_STEP + 1), near + _COARSE_STEP), key=score)


def advise_tilt(sheet: CalculationSheet, design: Design, basis: DesignBasis) -> None:
    latitude, record, flattest = (
        basis.sun.latitude,
        basis.sun.record,
        SELF_CLEANING_TILT[design.method],
    )
    if latitude is None:
        return
    is_paho = design.method == "paho"
    sheet.record(
        "tilt.rule_of_thumb",
        _("Tilt by rule of thumb"),
        float(max(flattest, round(abs(latitude)))),
        "°",
        formula=(
            _(
                "the latitude, give or take 5°, and at least {flattest}° so that rain cleans the "
                "glass"
            ).format(flattest=flattest)
            if is_paho
            else _("the latitude, and at least {flattest}° so that rain cleans the glass").format(
                flattest=flattest
            )
        ),
        values=fill(_("latitude {latitude}°"), latitude=abs(latitude)),
        source=f"{PAHO}, §7" if is_paho else f"{STORAGE}, §15.1",
    )
    if record is None:
        return
    load_wh, plane = basis.loads.battery_wh, basis.sun.planes[0]
    best = best_tilt(design, record, load_wh)
    chosen, at_best = (
        merit(design, record, load_wh, *each)
        for each in ((plane.tilt, plane.azimuth), (best, equator_azimuth(latitude)))
    )
    formula = (
        _(
            "the most modelled sun in the worst month for its load, facing the equator, without "
            "shade"
        )
        if design.system == "off-grid"
        else _("the most modelled sun over the year, facing the equator, without shade")
    )
    sheet.record(
        "tilt.best",
        _("Best tilt"),
        float(best),
        "°",
        formula=formula,
        values=fill(
            _("{at_best} kWh/m²/day there; the first array has {chosen}, which is {percent}%"),
            at_best=at_best,
            chosen=chosen,
            percent=round(100 * chosen / at_best),
        ),
        source=f"{PAHO}, Calculating the optimal tilt angle",
    )
