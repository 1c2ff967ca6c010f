"""A measured horizon as obstacles."""

import math
from collections.abc import Sequence
from dataclasses import dataclass
from itertools import pairwise

from peaksun.engine.language import gettext as _
from peaksun.engine.schema import InputError
from peaksun.engine.sun.shade import Obstacle

from .climate import Place

OBSTACLE_NAME = "PVGIS horizon"
"""Never translated: the next import finds the obstacles to replace by it."""

_MOST_OBSTACLES = 48
_WIDEST_GAP_DEG = 45


@dataclass
class _Sector:
    """A stretch of the horizon at one height. Its bearings may lie outside 0° to 360°."""

    start: float
    end: float
    elevation: float


@dataclass(frozen=True)
class Horizon:
    """The height of the hills all round a place, in degrees."""

    place: Place | None
    points: tuple[tuple[float, float], ...]
    """Bearing clockwise from north, and elevation, in order of bearing."""

    @classmethod
    def from_south(
        cls, place: Place | None, azimuths: Sequence[float], heights: Sequence[float]
    ) -> "Horizon":
        """Read PVGIS's points. Raises InputError.

        PVGIS counts azimuth from the south, with west positive, in both hemispheres.
        """
        elevation_by_bearing = {}
        for azimuth, height in zip(azimuths, heights, strict=True):
            if not (abs(azimuth) <= 180 and -10 <= height <= 90):
                reason = _(
                    "has a damaged horizon: it needs heights from 0° to 90° at azimuths from "
                    "−180° to 180°"
                )
                raise InputError.at("", reason)
            elevation_by_bearing[round(azimuth + 180, 2) % 360] = max(height, 0)
        if not _goes_all_round(sorted(elevation_by_bearing)):
            reason = _("has a horizon that does not go all the way round; download it again")
            raise InputError.at("", reason)
        return cls(place, tuple(sorted(elevation_by_bearing.items())))

    @property
    def obstacles(self) -> tuple[Obstacle, ...]:
        """The stretches that rise above the level horizon."""
        return tuple(
            Obstacle(
                name=OBSTACLE_NAME,
                from_bearing=_on_the_compass(sector.start),
                to_bearing=_on_the_compass(sector.end),
                elevation=sector.elevation,
            )
            for sector in self._sectors()
            if sector.elevation > 0
        )

    def added_to(self, obstacles: Sequence[Obstacle]) -> tuple[Obstacle, ...]:
        """Return a site's obstacles with these added, in place of any from an earlier import."""
        own = (obstacle for obstacle in obstacles if obstacle.name != OBSTACLE_NAME)
        return (*own, *self.obstacles)

    def _sectors(self) -> list[_Sector]:
        """Each height holds halfway to its neighbours, and equal neighbours make one sector.

        Where there are too many points, they are taken in groups, each at its highest.
        """
        bearings = [bearing for bearing, _elevation in self.points]
        elevations = [elevation for _bearing, elevation in self.points]
        neighbours = pairwise([bearings[-1] - 360, *bearings])
        edges = [(earlier + later) / 2 for earlier, later in neighbours]
        edges.append(edges[0] + 360)

        group_size = math.ceil(len(bearings) / _MOST_OBSTACLES)
        sectors: list[_Sector] = []
        for first in range(0, len(bearings), group_size):
            after_last = min(first + group_size, len(bearings))
            elevation = round(max(elevations[first:after_last]), 1)
            if sectors and sectors[-1].elevation == elevation:
                sectors[-1].end = edges[after_last]
            else:
                sectors.append(_Sector(edges[first], edges[after_last], elevation))
        if len(sectors) == 1:
            return [_Sector(0, 360, sectors[0].elevation)]
        return sectors


def _goes_all_round(bearings: list[float]) -> bool:
    if not bearings:
        return False
    neighbours = pairwise([*bearings, bearings[0] + 360])
    return all(later - earlier <= _WIDEST_GAP_DEG for earlier, later in neighbours)


def _on_the_compass(degrees: float) -> float:
    return round(degrees if 0 <= degrees <= 360 else degrees % 360, 3)
