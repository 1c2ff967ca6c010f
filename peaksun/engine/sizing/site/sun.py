"""The irradiation on each array, and the site's temperatures."""

from dataclasses import dataclass, replace

from peaksun.engine.design import Array, Design, Mounting, Site
from peaksun.engine.guidelines.sources import GRID, STORAGE
from peaksun.engine.language import gettext as _
from peaksun.engine.language import gettext_noop
from peaksun.engine.quantities.months import Months, annual_mean, month_name
from peaksun.engine.schema import InputError, Problem, suggest
from peaksun.engine.sun.geometry import equator_azimuth
from peaksun.engine.sun.library import SiteLibrary
from peaksun.engine.sun.planes import plane_irradiation
from peaksun.engine.sun.records import SiteRecord
from peaksun.engine.sun.transposition import modelled_psh
from peaksun.engine.working import CalculationSheet, fill, show

from .shade import NO_LOSS, record_shade, shade_loss

DAY_TEMP_C = 30.0
COLDEST_MORNING_C = 15.0
HOTTEST_CELL_C = 75.0
SELF_CLEANING_TILT = {"seiapi": 10, "jica": 10, "paho": 5}
_DAY_TO_COLDEST_C = 15
_LEAST_PSH = 0.01  # A plane that never sees the sun still gives a finite, if absurd, array.
_ENTERED = gettext_noop("Entered by the installer.")


@dataclass(frozen=True)
class Plane:
    tilt: float
    azimuth: float
    mounting: Mounting
    psh: Months
    """What the design is sized with."""
    published_psh: Months
    """The same before the off-grid caution, which takes the model where that is lower."""
    method: str
    shade_loss: Months = NO_LOSS
    """Already taken off both."""
    unshaded_psh: Months = ()
    table_psh: Months = ()
    """As published, before the caution and the shade."""


@dataclass(frozen=True)
class Sun:
    place: str
    source: str
    latitude: float | None
    record: SiteRecord | None
    """None when the irradiation was given for the array itself."""
    planes: tuple[Plane, ...]
    day_temp_c: Months
    min_temp_c: float
    max_cell_temp_c: float
    longitude: float | None = None


def assess_sun(sheet: CalculationSheet, design: Design, library: SiteLibrary) -> Sun:
    if design.site is None:
        raise InputError.at(
            "site", _("is required: give a location, or a latitude and irradiation")
        )
    site = design.site
    record = site_record(site, library)
    latitude = record.latitude if record else site.latitude
    planes = tuple(
        _shaded(_plane(design, site, record, latitude, a, library), site, record)
        for a in design.arrays
    )
    day_temp_c = site.day_temp_c or (record and record.day_temp_c) or (DAY_TEMP_C,) * 12

    if site.min_temp_c is not None and site.min_temp_c > min(day_temp_c):
        raise InputError.at(
            "site.min_temp_c",
            _("cannot be above the daytime temperature, {day_temp_c} °C").format(
                day_temp_c=f"{min(day_temp_c):g}"
            ),
        )
    if site.max_cell_temp_c and site.max_cell_temp_c < max(day_temp_c):
        raise InputError.at(
            "site.max_cell_temp_c",
            _("cannot be below the daytime temperature, {day_temp_c} °C").format(
                day_temp_c=f"{max(day_temp_c):g}"
            ),
        )

    for number, plane in enumerate(planes, start=1):
        _record_plane(sheet, design, plane, number)
    sheet.record(
        "site.day_temp_c",
        _("Daytime air temperature"),
        day_temp_c,
        "°C",
        formula=_("the mean of the daylight hours, by month"),
        values=(
            _("as entered") if site.day_temp_c else _("the site's data, or 30 °C where it has none")
        ),
        source=f"{STORAGE}, §16",
    )
    return Sun(
        place=site.name or (record.name if record else ""),
        source=record.source if record and not site.plane_psh else _(_ENTERED),
        latitude=latitude,
        record=None if site.plane_psh else record,
        planes=planes,
        day_temp_c=day_temp_c,
        min_temp_c=_coldest_morning(sheet, site, record, day_temp_c),
        max_cell_temp_c=site.max_cell_temp_c or HOTTEST_CELL_C,
        longitude=(record or site).longitude,
    )


def suggested_tilt(latitude: float | None) -> float:
    """The latitude, but steep enough for rain to clean the glass."""
    return float(max(SELF_CLEANING_TILT["seiapi"], round(abs(latitude or 0))))


def estimated_min_temp_c(record: SiteRecord | None, day_temp_c: Months) -> float:
    if record and record.min_temp_c is not None and record.min_temp_c <= min(day_temp_c):
        return record.min_temp_c
    return min(COLDEST_MORNING_C, min(day_temp_c) - _DAY_TO_COLDEST_C)


def site_record(site: Site, library: SiteLibrary) -> SiteRecord | None:
    """The location's or weather file's data, under whatever the design states itself."""
    record = site.record
    if record is None and site.location:
        record = library.site(site.location.strip().lower())
        if record is None:
            reason = _("there is no site '{location}'").format(location=site.location) + suggest(
                site.location, library.slugs()
            )
            raise InputError.at("site.location", reason)
    if record is None and site.weather_file:
        raise InputError.at(
            "site.weather_file", _("is read on the command line only; give a location instead")
        )

    stated = site.model_dump(
        include={"latitude", "longitude", "utc_offset", "horizontal_psh"}, exclude_none=True
    )
    if site.horizontal_psh:
        stated |= {"tilted_rows": (), "hourly_kwh_m2": None, "hourly": None, "source": _(_ENTERED)}
    elif record is None:
        if site.plane_psh:
            return None
        reason = _("is required when there is no location or plane_psh")
        raise InputError(Problem(("site", "horizontal_psh"), reason, "missing"))
    if record and not stated:
        return record
    try:
        return SiteRecord.parse((record.as_data() if record else {"name": ""}) | stated)
    except InputError as error:
        raise InputError(
            *(Problem(("site", *p.location), p.reason) for p in error.problems)
        ) from None


def _plane(
    design: Design,
    site: Site,
    record: SiteRecord | None,
    latitude: float | None,
    array: Array,
    library: SiteLibrary,
) -> Plane:
    tilt = suggested_tilt(latitude) if array.tilt is None else array.tilt
    azimuth = equator_azimuth(latitude or 0) if array.azimuth is None else array.azimuth % 360
    if site.plane_psh or record is None:
        assert site.plane_psh
        return Plane(
            tilt,
            azimuth,
            array.mounting,
            site.plane_psh,
            site.plane_psh,
            _("as entered for the array"),
        )

    published = plane_irradiation(record, tilt, azimuth, library.grids)
    psh, method = published.psh, published.method
    if design.system == "off-grid" and record.tilted_rows and tilt:
        # The printed rows overstate the months in which the sun passes behind the array.
        modelled = modelled_psh(record.latitude, record.horizontal_psh, tilt, azimuth)
        psh = tuple(map(min, psh, modelled))
        method = _(
            "month by month, the lower of {method} and the transposed horizontal values"
        ).format(method=method)
    return Plane(tilt, azimuth, array.mounting, _floored(psh), _floored(published.psh), method)


def _shaded(plane: Plane, site: Site, record: SiteRecord | None) -> Plane:
    loss = shade_loss(site, record, plane.tilt, plane.azimuth)
    plane = replace(plane, unshaded_psh=plane.psh, table_psh=plane.published_psh)
    if not any(loss):
        return plane
    psh, published_psh = (
        _floored(tuple(value * (1 - share) for value, share in zip(row, loss, strict=True)))
        for row in (plane.psh, plane.published_psh)
    )
    return replace(
        plane,
        psh=psh,
        published_psh=published_psh,
        method=_("{method}, less shade").format(method=plane.method),
        shade_loss=loss,
    )


def _floored(psh: Months) -> Months:
    return tuple(max(value, _LEAST_PSH) for value in psh)


def _record_plane(sheet: CalculationSheet, design: Design, plane: Plane, number: int) -> None:
    suffix, which = (
        f"_{number}" * (number > 1),
        _("array {number}").format(number=number) if len(design.arrays) > 1 else _("the array"),
    )
    sheet.record(
        f"site.plane_psh{suffix}",
        _("Irradiation on {array}, by month").format(array=which),
        plane.psh,
        "kWh/m²/day",
        formula=plane.method,
        values=fill(_("tilt {tilt}°, azimuth {azimuth}°"), tilt=plane.tilt, azimuth=plane.azimuth),
        source=f"{STORAGE}, §15.1",
    )
    lowest = min(plane.psh)
    sheet.record(
        f"site.mean_psh{suffix}",
        _("Irradiation on {array}, annual mean").format(array=which),
        annual_mean(plane.psh),
        "kWh/m²/day",
        formula=_("Σ (month's irradiation × its days) ÷ 365"),
        values=_("lowest {lowest} in {month}, highest {highest}").format(
            lowest=show(lowest),
            month=month_name(plane.psh.index(lowest)),
            highest=show(max(plane.psh)),
        ),
        source=f"{GRID}, Energy yield",
    )
    assert design.site
    record_shade(sheet, design.site, plane.shade_loss, plane.unshaded_psh, suffix, which)
    least_tilt = SELF_CLEANING_TILT[design.method]
    if plane.tilt < least_tilt:
        message = _(
            "At {tilt}° rain will not wash {array}. Tilt it to {least_tilt}° or more, or plan to "
            "clean it often."
        ).format(tilt=show(plane.tilt), array=which, least_tilt=least_tilt)
        sheet.report("site", "tilt-self-cleaning", "warning", message)


def _coldest_morning(
    sheet: CalculationSheet, site: Site, record: SiteRecord | None, day_temp_c: Months
) -> float:
    estimate_c = estimated_min_temp_c(record, day_temp_c)
    if site.min_temp_c is not None:
        min_temp_c, origin = site.min_temp_c, _("as entered")
    elif record and not record.min_temp_is_estimate and record.min_temp_c == estimate_c:
        min_temp_c, origin = estimate_c, _("the site's value")
    else:
        min_temp_c, origin = estimate_c, _("an estimate, a margin below the site's data")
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
