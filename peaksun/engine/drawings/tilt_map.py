"""How good each tilt and direction is, as a percentage of the best, with the arrays marked."""

from peaksun.engine.design.labels import COMPASS_LETTERS
from peaksun.engine.language import gettext as _
from peaksun.engine.sizing import Sizing
from peaksun.engine.sizing.array.tilt import merit
from peaksun.engine.sun.records import SiteRecord

from .svg import INK, WHITE, Markup, Table, line, picture, rect, tag, text

_LEFT, _TOP, _CELL_WIDTH, _CELL_HEIGHT = 44, 8, 36, 26
_AZIMUTHS = range(0, 361, 30)

_SHADES = ((98, "#f2b134"), (95, "#f7cd74"), (90, "#fae1a8"), (80, "#fdf1d6"), (0, "#f3f5f5"))


def _percents(sizing: Sizing, record: SiteRecord) -> tuple[range, dict[tuple[int, int], int]]:
    """The tilts shown, and by tilt and azimuth the percentage of the best plane."""
    planes, load_wh = sizing.basis.sun.planes, sizing.basis.loads.battery_wh
    tilts = range(
        0, 91 if max(plane.tilt for plane in planes) > 55 or abs(record.latitude) > 40 else 61, 10
    )
    merits = {
        (t, a): merit(sizing.design, record, load_wh, t, a % 360) for t in tilts for a in _AZIMUTHS
    }
    best = max(merits.values())
    return tilts, {plane: round(100 * value / best) for plane, value in merits.items()}


def _direction(azimuth: int) -> str:
    return str(COMPASS_LETTERS.get(azimuth % 360, f"{azimuth}°"))


def tilt_table(sizing: Sizing, record: SiteRecord) -> Table:
    (tilts, percents), azimuths = _percents(sizing, record), _AZIMUTHS[:-1]
    rows = (
        (f"{tilt}°", *(f"{percents[tilt, azimuth]}%" for azimuth in azimuths)) for tilt in tilts
    )
    return ((_("Tilt"), *map(_direction, azimuths)), *rows)


def tilt_map(sizing: Sizing, record: SiteRecord) -> Markup:
    tilts, percents = _percents(sizing, record)
    bottom = _TOP + _CELL_HEIGHT * len(tilts)

    def centre(tilt: float, azimuth: float) -> tuple[float, float]:
        return _LEFT + _CELL_WIDTH * (azimuth / 30 + 0.5), bottom - _CELL_HEIGHT * (tilt / 10 + 0.5)

    parts = []
    for (tilt, azimuth), percent in percents.items():
        x, y = centre(tilt, azimuth)
        shade = next(colour for least, colour in _SHADES if percent >= least)
        parts.append(
            rect(
                x - _CELL_WIDTH / 2,
                y - _CELL_HEIGHT / 2,
                _CELL_WIDTH,
                _CELL_HEIGHT,
                shade,
                stroke=WHITE,
            )
        )
        parts.append(text(x, y + 3.5, str(percent), fill=INK, font_size=10))
    parts += [text(_LEFT - 6, centre(tilt, 0)[1] + 4, f"{tilt}°", "end") for tilt in tilts]
    parts += [text(centre(0, a)[0], bottom + 15, _direction(a)) for a in _AZIMUTHS]
    for plane in sizing.basis.sun.planes:
        x, y = centre(plane.tilt, plane.azimuth)
        parts.append(tag("circle", cx=x, cy=y, r=13, fill="none", stroke=INK, stroke_width=2))
        parts += [
            line([(x + side * 13, y), (x + side * 17, y)], stroke_width=2) for side in (-1, 1)
        ]
    return picture(
        "tilt-map",
        520,
        bottom + 22,
        _("Irradiation by tilt and direction, in percent of the best"),
        parts,
    )
