"""The sun's paths across the sky, with the obstacles that hide it."""

import math
from collections.abc import Sequence

from peaksun.engine.design.labels import COMPASS_LETTERS
from peaksun.engine.language import gettext as _
from peaksun.engine.language import gettext_noop
from peaksun.engine.sun.geometry import DECEMBER_SOLSTICE, EQUINOX, JUNE_SOLSTICE, sun_position
from peaksun.engine.sun.shade import Obstacle, is_hidden

from .svg import GRID, INK, MUTED, WHITE, Markup, Point, Table, line, picture, tag, text

_CENTRE, _RADIUS = 200, 172
_PATH = "#c77d00"
_DAYS = (
    (JUNE_SOLSTICE, gettext_noop("21 Jun"), "none"),
    (EQUINOX, gettext_noop("Equinox"), "5 3"),
    (DECEMBER_SOLSTICE, gettext_noop("21 Dec"), "none"),
)


def _at(elevation: float, bearing: float) -> Point:
    radius = _RADIUS * (90 - elevation) / 90
    return _CENTRE + radius * math.sin(math.radians(bearing)), _CENTRE - radius * math.cos(
        math.radians(bearing)
    )


def _daylight(latitude: float, day: int, hours: Sequence[float]) -> list[tuple[float, Point]]:
    positions = ((hour, sun_position(latitude, day, hour)) for hour in hours)
    return [(hour, _at(*position)) for hour, position in positions if position[0] >= 0]


def _frame() -> list[Markup]:
    parts = [tag("circle", cx=_CENTRE, cy=_CENTRE, r=_RADIUS, fill=WHITE, stroke=MUTED)]
    for elevation in (15, 30, 45, 60, 75):
        parts.append(
            tag(
                "circle",
                cx=_CENTRE,
                cy=_CENTRE,
                r=_RADIUS * (90 - elevation) / 90,
                fill="none",
                stroke=GRID,
            )
        )
    for bearing in range(0, 360, 30):
        x, y = _at(-8, bearing)
        name = COMPASS_LETTERS.get(bearing)
        label = (
            text(x, y + 4, name, fill=INK, font_weight="bold")
            if name
            else text(x, y + 4, f"{bearing}°", font_size=9)
        )
        parts += [line([_at(0, bearing), _at(75, bearing)], GRID), label]
    return parts


def _obstacle(obstacle: Obstacle) -> Markup:
    steps = max(2, round(obstacle.span / 4))
    bearings = [obstacle.from_bearing + obstacle.span * step / steps for step in range(steps + 1)]
    outline = [_at(0, bearing) for bearing in bearings] + [
        _at(obstacle.elevation, bearing) for bearing in bearings[::-1]
    ]
    return line(outline, "none", closed=True, fill=INK, fill_opacity=0.28)


def sun_path_table(latitude: float, obstacles: Sequence[Obstacle]) -> Table:
    def cell(day: int, hour: int) -> str:
        elevation, bearing = sun_position(latitude, day, hour)
        if elevation < 1:
            return "–"
        words = (
            _("{elevation}° up at {bearing}°, hidden")
            if is_hidden(obstacles, elevation, bearing)
            else _("{elevation}° up at {bearing}°")
        )
        return words.format(elevation=round(elevation), bearing=round(bearing) % 360)

    rows = (
        (f"{hour}:00", *(cell(day, hour) for day, _name, _dashes in _DAYS)) for hour in range(24)
    )
    heads = (_("Solar time"), *(_(name) for _day, name, _dashes in _DAYS))
    return (heads, *(row for row in rows if set(row[1:]) != {"–"}))


def sun_path(latitude: float, obstacles: Sequence[Obstacle]) -> Markup:
    parts = [*_frame(), *map(_obstacle, obstacles)]
    # The elevation scale runs toward the pole, which the sun's paths leave the clearest.
    pole = 180 if latitude < 0 else 0
    parts += [
        text(_CENTRE + 3, _at(up, pole)[1] + 3, f"{up}°", "start", font_size=9)
        for up in (15, 30, 45)
    ]
    for day, name, dashes in _DAYS:
        if path := _daylight(latitude, day, [step / 12 for step in range(24 * 12 + 1)]):
            parts.append(
                line((point for _, point in path), _PATH, stroke_width=1.8, stroke_dasharray=dashes)
            )
            x, y = _at(*sun_position(latitude, day, 12))
            parts.append(
                text(
                    x, y + (17 if day == DECEMBER_SOLSTICE else -8), _(name), fill=INK, font_size=10
                )
            )
        for hour, (x, y) in _daylight(latitude, day, range(1, 24)):
            parts.append(tag("circle", cx=x, cy=y, r=2.2, fill=_PATH))
            if day == EQUINOX and hour % 2 == 0 and 6 < hour < 18:
                parts.append(text(x, y + 13, f"{hour}", fill=INK, font_size=9))
    return picture("sun-path", 400, 400, _("Sun-path diagram with the obstacles"), parts)
