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
    psh: Months
    method: str


def plane_irradiation(
    site: SiteRecord, tilt: float, azimuth: float, grids: Sequence[OrientationGrid]
) -> PlaneIrradiation:
    """kWh/m²/day by month. The azimuth is clockwise from true north, in both hemispheres."""
    azimuth %= 360
    if tilt == 0:
        return PlaneIrradiation(site.horizontal_psh, _("the horizontal values"))
    if azimuth == equator_azimuth(site.latitude):
        for row in site.tilted_rows:
            if row.tilt == tilt:
                return PlaneIrradiation(
                    row.psh, _("the published {tilt}° row").format(tilt=f"{tilt:g}")
                )
    if not (site.tilted_rows and grids):
        psh = modelled_psh(site.latitude, site.horizontal_psh, tilt, azimuth)
        return PlaneIrradiation(psh, _("the horizontal values, transposed (Erbs, Hay-Davies)"))

    rows = (TiltedRow(tilt=0, psh=site.horizontal_psh), *site.tilted_rows)
    row = min(rows, key=lambda row: abs(row.tilt - abs(site.latitude)))
    grid = min(grids, key=lambda grid: abs(abs(grid.latitude) - abs(site.latitude)))
    percent = orientation_percent(site, grid, tilt, azimuth)
    method = (
        _("the published {tilt}° row × {percent}% (orientation table for {place}, mirrored)")
        if _other_hemisphere(site, grid)
        else _("the published {tilt}° row × {percent}% (orientation table for {place})")
    )
    return PlaneIrradiation(
        tuple(psh * percent / 100 for psh in row.psh),
        method.format(tilt=f"{row.tilt:g}", percent=f"{percent:.3g}", place=grid.name),
    )


def orientation_percent(
    site: SiteRecord, grid: OrientationGrid, tilt: float, azimuth: float
) -> float:
    """Interpolate the table in both directions, modelling the cells that it lacks."""
    percent = 0.0
    for cell_azimuth, azimuth_weight in _neighbours(azimuth):
        for cell_tilt, tilt_weight in _neighbours(tilt):
            percent += (
                azimuth_weight * tilt_weight * _cell_percent(site, grid, cell_tilt, cell_azimuth)
            )
    return percent


def _neighbours(degrees: float) -> list[tuple[int, float]]:
    steps, rest = divmod(degrees, _TABLE_STEP_DEG)
    below, share = int(steps) * _TABLE_STEP_DEG, rest / _TABLE_STEP_DEG
    return [(below, 1 - share), (below + _TABLE_STEP_DEG, share)] if share else [(below, 1.0)]


def _cell_percent(site: SiteRecord, grid: OrientationGrid, tilt: int, azimuth: int) -> float:
    # Mirroring swaps north and south, and keeps east and west.
    table_azimuth = (180 - azimuth if _other_hemisphere(site, grid) else azimuth) % 360
    printed = grid.percent[TABLE_AZIMUTHS.index(table_azimuth)][TABLE_TILTS.index(tilt)]
    if printed is not None:
        return printed
    sky = site.latitude, site.horizontal_psh
    best = annual_mean(modelled_psh(*sky, abs(site.latitude), equator_azimuth(site.latitude)))
    return 100 * annual_mean(modelled_psh(*sky, tilt, azimuth)) / best


def _other_hemisphere(site: SiteRecord, grid: OrientationGrid) -> bool:
    return equator_azimuth(site.latitude) != equator_azimuth(grid.latitude)
