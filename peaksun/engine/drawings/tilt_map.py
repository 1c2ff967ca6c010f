"""How good each tilt and direction is, as a percentage of the best, with the arrays marked."""

from peaksun.engine.design.labels import COMPASS_LETTERS
from peaksun.engine.language import gettext as _
from peaksun.engine.sizing import Sizing
from peaksun.engine.sizing.array.tilt import merit
from peaksun.engine.sun.records import SiteRecord

from .svg import (
    FULL_WIDTH,
    INK,
    SUN,
    WHITE,
    Markup,
    Point,
    Table,
    circle,
    line,
    picture,
    rect,
    text,
)

_LEFT = 44
_TOP = 8
_CELL_WIDTH = 36
_CELL_HEIGHT = 26
_RING_RADIUS = 13

_TILT_STEP = 10
_AZIMUTH_STEP = 30
_AZIMUTHS = range(0, 360 + 1, _AZIMUTH_STEP)
"""North stands at both ends."""
# The map stops at a tilt of 60°, unless an array or the latitude is beyond these.
_STEEP_TILT = 55
_HIGH_LATITUDE = 40

_FILL_FROM_PERCENT = {98: SUN, 95: "#f7cd74", 90: "#fae1a8", 80: "#fdf1d6", 0: "#f3f5f5"}


def tilt_map(sizing: Sizing, record: SiteRecord) -> Markup:
    """Draw a cell for each tilt and direction, and a ring at each array's own."""
    tilts = _tilts_shown(sizing, record)
    bottom = _TOP + _CELL_HEIGHT * len(tilts)

    def x(azimuth: float) -> float:
        return _LEFT + _CELL_WIDTH * (azimuth / _AZIMUTH_STEP + 0.5)

    def y(tilt: float) -> float:
        return bottom - _CELL_HEIGHT * (tilt / _TILT_STEP + 0.5)

    parts = []
    for (tilt, azimuth), percent in _percent_of_best(sizing, record).items():
        parts += _cell((x(azimuth), y(tilt)), percent)
    parts += [text(_LEFT - 6, y(tilt) + 4, f"{tilt}°", "end") for tilt in tilts]
    parts += [text(x(azimuth), bottom + 15, _direction(azimuth)) for azimuth in _AZIMUTHS]
    for plane in sizing.basis.sun.planes:
        parts += _ring((x(plane.azimuth), y(plane.tilt)))
    label = _("Irradiation by tilt and direction, in percent of the best")
    return picture("tilt-map", FULL_WIDTH, bottom + 22, label, parts)


def tilt_table(sizing: Sizing, record: SiteRecord) -> Table:
    """Return the map as text, with a row for each tilt."""
    percents = _percent_of_best(sizing, record)
    azimuths = _AZIMUTHS[:-1]
    rows = [(_("Tilt"), *map(_direction, azimuths))]
    for tilt in _tilts_shown(sizing, record):
        rows.append((f"{tilt}°", *(f"{percents[tilt, azimuth]}%" for azimuth in azimuths)))
    return tuple(rows)


def _tilts_shown(sizing: Sizing, record: SiteRecord) -> range:
    has_steep_array = any(plane.tilt > _STEEP_TILT for plane in sizing.basis.sun.planes)
    steepest = 90 if has_steep_array or abs(record.latitude) > _HIGH_LATITUDE else 60
    return range(0, steepest + 1, _TILT_STEP)


def _percent_of_best(sizing: Sizing, record: SiteRecord) -> dict[tuple[int, int], int]:
    """Rate each tilt and azimuth by the same measure that the sizing picks the best tilt by."""
    load_wh = sizing.basis.loads.battery_wh
    merits = {
        (tilt, azimuth): merit(sizing.design, record, load_wh, tilt, azimuth % 360)
        for tilt in _tilts_shown(sizing, record)
        for azimuth in _AZIMUTHS
    }
    best = max(merits.values())
    return {plane: round(100 * value / best) for plane, value in merits.items()}


def _direction(azimuth: int) -> str:
    return str(COMPASS_LETTERS.get(azimuth % 360, f"{azimuth}°"))


def _cell(centre: Point, percent: int) -> list[Markup]:
    x, y = centre
    fill = next(fill for least, fill in _FILL_FROM_PERCENT.items() if percent >= least)
    left = x - _CELL_WIDTH / 2
    top = y - _CELL_HEIGHT / 2
    return [
        rect(left, top, _CELL_WIDTH, _CELL_HEIGHT, fill, stroke=WHITE),
        text(x, y + 3.5, str(percent), fill=INK, font_size=10),
    ]


def _ring(centre: Point) -> list[Markup]:
    x, y = centre
    tick_end = _RING_RADIUS + 4
    return [
        circle(x, y, _RING_RADIUS, "none", stroke=INK, stroke_width=2),
        line([(x - _RING_RADIUS, y), (x - tick_end, y)], stroke_width=2),
        line([(x + _RING_RADIUS, y), (x + tick_end, y)], stroke_width=2),
    ]
