"""A measured horizon as obstacles."""

from collections.abc import Sequence
from dataclasses import dataclass

from peaksun.engine.language import gettext as _
from peaksun.engine.language import gettext_noop
from peaksun.engine.schema import InputError
from peaksun.engine.sun.shade import Obstacle

from .climate import Place

OBSTACLE_NAME = "PVGIS horizon"
"""Never translated: the next import finds the obstacles to replace by it."""

_MOST_POINTS = 48
_DAMAGED = gettext_noop(
    "has a damaged horizon: it needs heights from 0° to 90° at azimuths from −180° to 180°"
)


@dataclass(frozen=True)
class Horizon:
    place: Place | None
    points: tuple[tuple[float, float], ...]
    """Bearing clockwise from north, and elevation, in order of bearing."""

    @classmethod
    def from_south(
        cls, place: Place | None, azimuths: Sequence[float], heights: Sequence[float]
    ) -> "Horizon":
        """PVGIS counts azimuth from the south, with west positive, in both hemispheres."""
        pairs = list(zip(azimuths, heights, strict=True))
        if not all(abs(azimuth) <= 180 and -10 <= height <= 90 for azimuth, height in pairs):
            raise InputError.at("", _(_DAMAGED))
        points = sorted(
            {round(azimuth + 180, 2) % 360: max(height, 0) for azimuth, height in pairs}.items()
        )
        bearings = [bearing for bearing, _height in points]
        if (
            not points
            or max(b - a for a, b in zip(bearings, [*bearings[1:], bearings[0] + 360], strict=True))
            > 45
        ):
            raise InputError.at(
                "", _("has a horizon that does not go all the way round; download it again")
            )
        return cls(place, tuple(points))

    @property
    def obstacles(self) -> tuple[Obstacle, ...]:
        """Each height holds halfway to its neighbours. Equal neighbours make one obstacle."""
        bearings = [bearing for bearing, _height in self.points]
        before = [bearings[-1] - 360, *bearings[:-1]]
        edges = [(earlier + later) / 2 for earlier, later in zip(before, bearings, strict=True)]
        edges.append(edges[0] + 360)
        step = -(-len(bearings) // _MOST_POINTS)
        spans: list[list[float]] = []
        for first in range(0, len(bearings), step):
            height = round(max(height for _bearing, height in self.points[first : first + step]), 1)
            end = edges[min(first + step, len(bearings))]
            if spans and spans[-1][2] == height:
                spans[-1][1] = end
            else:
                spans.append([edges[first], end, height])
        if len(spans) == 1:
            spans[0][:2] = 0, 360
        return tuple(
            Obstacle(
                name=OBSTACLE_NAME,
                from_bearing=_bearing(start),
                to_bearing=_bearing(end),
                elevation=height,
            )
            for start, end, height in spans
            if height > 0
        )

    def added_to(self, obstacles: Sequence[Obstacle]) -> tuple[Obstacle, ...]:
        """In place of an earlier import."""
        return (
            *(obstacle for obstacle in obstacles if obstacle.name != OBSTACLE_NAME),
            *self.obstacles,
        )


def _bearing(degrees: float) -> float:
    return round(degrees if 0 <= degrees <= 360 else degrees % 360, 3)
