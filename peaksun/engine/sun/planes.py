"""Irradiation on an array: from the published tables where a site has them, else from the model."""

from collections.abc import Sequence
from dataclasses import dataclass

from peaksun.engine.language import gettext as _
from peaksun.engine.quantities.months import Months, annual_mean

from .geometry import equator_azimuth
from .records import TABLE_AZIMUTHS, TABLE_TILTS, OrientationGrid, SiteRecord, TiltedRow
from .transposition import modelled_psh

_TABLE_STEP_DEG = 10


@dataclass(frozen=True)
class PlaneIrradiation:
    """A plane's kWh/m²/day in each month, and in words how that was found."""

    psh: Months
    method: str


def plane_irradiation(
    site: SiteRecord, tilt: float, azimuth: float, grids: Sequence[OrientationGrid]
) -> PlaneIrradiation:
    """Return a plane's irradiation, by the first of these methods that serves.

    1. A level plane gets the horizontal values.
    2. A printed tilt that faces the equator gets the printed row (SEIAPI 2020, Annex 2).
    3. At a site with printed rows, an orientation table scales one of them (SEIAPI 2020, §15.1).
    4. Anywhere else, the horizontal values are transposed by the model.

    The azimuth is clockwise from true north, in both hemispheres.
    """
    azimuth %= 360
    if tilt == 0:
        return PlaneIrradiation(site.horizontal_psh, _("the horizontal values"))
    if azimuth == equator_azimuth(site.latitude):
        for row in site.tilted_rows:
            if row.tilt == tilt:
                method = _("the published {tilt}° row").format(tilt=f"{tilt:g}")
                return PlaneIrradiation(row.psh, method)
    if site.tilted_rows and grids:
        return _from_orientation_table(site, tilt, azimuth, grids)
    psh = modelled_psh(site.latitude, site.horizontal_psh, tilt, azimuth)
    return PlaneIrradiation(psh, _("the horizontal values, transposed (Erbs, Hay-Davies)"))


def _from_orientation_table(
    site: SiteRecord, tilt: float, azimuth: float, grids: Sequence[OrientationGrid]
) -> PlaneIrradiation:
    """The row whose tilt is nearest the latitude × the table of the nearest latitude."""
    latitude = abs(site.latitude)
    rows = (TiltedRow(tilt=0, psh=site.horizontal_psh), *site.tilted_rows)
    row = min(rows, key=lambda row: abs(row.tilt - latitude))
    grid = min(grids, key=lambda grid: abs(abs(grid.latitude) - latitude))
    percent = orientation_percent(site, grid, tilt, azimuth)
    if _is_from_other_hemisphere(site, grid):
        method = _(
            "the published {tilt}° row × {percent}% (orientation table for {place}, mirrored)"
        )
    else:
        method = _("the published {tilt}° row × {percent}% (orientation table for {place})")
    return PlaneIrradiation(
        psh=tuple(psh * percent / 100 for psh in row.psh),
        method=method.format(tilt=f"{row.tilt:g}", percent=f"{percent:.3g}", place=grid.name),
    )


def orientation_percent(
    site: SiteRecord, grid: OrientationGrid, tilt: float, azimuth: float
) -> float:
    """Return a plane's yearly irradiation as a percentage of the best plane's.

    It is interpolated bilinearly between the table's four nearest cells. A cell that the print
    lacks is modelled.
    """
    percent = 0.0
    for cell_azimuth, azimuth_weight in _neighbours(azimuth).items():
        for cell_tilt, tilt_weight in _neighbours(tilt).items():
            weight = azimuth_weight * tilt_weight
            percent += weight * _cell_percent(site, grid, cell_tilt, cell_azimuth)
    return percent


def _neighbours(degrees: float) -> dict[int, float]:
    """Return the table's angles on either side of this one, each with its weight."""
    steps, rest = divmod(degrees, _TABLE_STEP_DEG)
    below = int(steps) * _TABLE_STEP_DEG
    share_above = rest / _TABLE_STEP_DEG
    if not share_above:
        return {below: 1.0}
    return {below: 1 - share_above, below + _TABLE_STEP_DEG: share_above}


def _cell_percent(site: SiteRecord, grid: OrientationGrid, tilt: int, azimuth: int) -> float:
    # Mirroring swaps north and south, and keeps east and west.
    table_azimuth = 180 - azimuth if _is_from_other_hemisphere(site, grid) else azimuth
    row = grid.percent[TABLE_AZIMUTHS.index(table_azimuth % 360)]
    printed = row[TABLE_TILTS.index(tilt)]
    if printed is not None:
        return printed
    best_psh = _modelled_mean_psh(site, abs(site.latitude), equator_azimuth(site.latitude))
    return 100 * _modelled_mean_psh(site, tilt, azimuth) / best_psh


def _modelled_mean_psh(site: SiteRecord, tilt: float, azimuth: float) -> float:
    return annual_mean(modelled_psh(site.latitude, site.horizontal_psh, tilt, azimuth))


def _is_from_other_hemisphere(site: SiteRecord, grid: OrientationGrid) -> bool:
    return equator_azimuth(site.latitude) != equator_azimuth(grid.latitude)
