"""The sun's paths across the sky, with the obstacles that hide it.

The sky is a disc with north at the top, the horizon at the rim and overhead in the middle.
"""

import math
from collections.abc import Iterable, Sequence
from typing import NamedTuple

from peaksun.engine.design.labels import COMPASS_LETTERS
from peaksun.engine.language import gettext as _
from peaksun.engine.language import gettext_noop
from peaksun.engine.sun.geometry import DECEMBER_SOLSTICE, EQUINOX, JUNE_SOLSTICE, sun_position
from peaksun.engine.sun.shade import Obstacle, is_hidden

from .svg import GRID, INK, MUTED, WHITE, Markup, Point, Table, circle, line, picture, text

_SIZE = 400
_CENTRE = _SIZE // 2
_RADIUS = 172
_PATH_COLOUR = "#c77d00"
_STEPS_PER_HOUR = 12
_OUTLINE_STEP_DEG = 4
_LABELLED_HOURS = (8, 10, 12, 14, 16)
_SUN_DOWN = "–"


class _Day(NamedTuple):
    day_of_year: int
    name: str
    dashes: str = "none"
    name_offset: float = -8
    """How far below the path the name stands."""


_DAYS = (
    _Day(JUNE_SOLSTICE, gettext_noop("21 Jun")),
    _Day(EQUINOX, gettext_noop("Equinox"), dashes="5 3"),
    _Day(DECEMBER_SOLSTICE, gettext_noop("21 Dec"), name_offset=17),
)


def sun_path(latitude: float, obstacles: Sequence[Obstacle]) -> Markup:
    """Draw the sun's path at the solstices and the equinox, with a dot for each solar hour."""
    parts = [*_grid(), *map(_obstacle, obstacles), *_elevation_scale(latitude)]
    for day in _DAYS:
        parts += _path(latitude, day)
        parts += _hour_dots(latitude, day)
    return picture("sun-path", _SIZE, _SIZE, _("Sun-path diagram with the obstacles"), parts)


def sun_path_table(latitude: float, obstacles: Sequence[Obstacle]) -> Table:
    """Return the diagram as text, with a row for each hour that has sun on any of its days."""
    rows = [(_("Solar time"), *(_(day.name) for day in _DAYS))]
    for hour in range(24):
        cells = [_position_in_words(latitude, day, hour, obstacles) for day in _DAYS]
        if any(cell != _SUN_DOWN for cell in cells):
            rows.append((f"{hour}:00", *cells))
    return tuple(rows)


def _position_in_words(latitude: float, day: _Day, hour: int, obstacles: Sequence[Obstacle]) -> str:
    sun = sun_position(latitude, day.day_of_year, hour)
    if sun.elevation < 1:
        return _SUN_DOWN
    if is_hidden(obstacles, sun.elevation, sun.bearing):
        words = _("{elevation}° up at {bearing}°, hidden")
    else:
        words = _("{elevation}° up at {bearing}°")
    return words.format(elevation=round(sun.elevation), bearing=round(sun.bearing) % 360)


def _radius(elevation: float) -> float:
    return _RADIUS * (90 - elevation) / 90


def _point(elevation: float, bearing: float) -> Point:
    radius = _radius(elevation)
    x = _CENTRE + radius * math.sin(math.radians(bearing))
    y = _CENTRE - radius * math.cos(math.radians(bearing))
    return x, y


def _grid() -> list[Markup]:
    parts = [circle(_CENTRE, _CENTRE, _RADIUS, WHITE, stroke=MUTED)]
    for elevation in (15, 30, 45, 60, 75):
        parts.append(circle(_CENTRE, _CENTRE, _radius(elevation), "none", stroke=GRID))
    for bearing in range(0, 360, 30):
        parts.append(line([_point(0, bearing), _point(75, bearing)], GRID))
        parts.append(_bearing_label(bearing))
    return parts


def _bearing_label(bearing: int) -> Markup:
    x, y = _point(-8, bearing)  # Just outside the rim.
    if bearing in COMPASS_LETTERS:
        return text(x, y + 4, COMPASS_LETTERS[bearing], fill=INK, font_weight="bold")
    return text(x, y + 4, f"{bearing}°", font_size=9)


def _elevation_scale(latitude: float) -> list[Markup]:
    """It runs toward the pole, where the sun's paths leave the most room."""
    pole_bearing = 180 if latitude < 0 else 0
    labels = []
    for elevation in (15, 30, 45):
        _x, y = _point(elevation, pole_bearing)
        labels.append(text(_CENTRE + 3, y + 3, f"{elevation}°", "start", font_size=9))
    return labels


def _obstacle(obstacle: Obstacle) -> Markup:
    steps = max(2, round(obstacle.span / _OUTLINE_STEP_DEG))
    bearings = [obstacle.from_bearing + obstacle.span * step / steps for step in range(steps + 1)]
    foot = [_point(0, bearing) for bearing in bearings]
    top = [_point(obstacle.elevation, bearing) for bearing in reversed(bearings)]
    return line(foot + top, "none", closed=True, fill=INK, fill_opacity=0.28)


def _sun_points(latitude: float, day: _Day, hours: Iterable[float]) -> dict[float, Point]:
    """Return where the sun is drawn at each of these hours, unless it is down."""
    points = {}
    for hour in hours:
        sun = sun_position(latitude, day.day_of_year, hour)
        if sun.elevation >= 0:
            points[hour] = _point(sun.elevation, sun.bearing)
    return points


def _path(latitude: float, day: _Day) -> list[Markup]:
    hours = (step / _STEPS_PER_HOUR for step in range(24 * _STEPS_PER_HOUR + 1))
    points = _sun_points(latitude, day, hours)
    if not points:  # Polar night.
        return []
    noon_x, noon_y = _point(*sun_position(latitude, day.day_of_year, 12))
    return [
        line(points.values(), _PATH_COLOUR, stroke_width=1.8, stroke_dasharray=day.dashes),
        text(noon_x, noon_y + day.name_offset, _(day.name), fill=INK, font_size=10),
    ]


def _hour_dots(latitude: float, day: _Day) -> list[Markup]:
    parts = []
    for hour, (x, y) in _sun_points(latitude, day, range(1, 24)).items():
        parts.append(circle(x, y, 2.2, _PATH_COLOUR))
        if day.day_of_year == EQUINOX and hour in _LABELLED_HOURS:
            parts.append(text(x, y + 13, f"{hour}", fill=INK, font_size=9))
    return parts
