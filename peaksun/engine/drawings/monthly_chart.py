"""Energy by month."""

from collections.abc import Sequence

from peaksun.engine.language import gettext as _
from peaksun.engine.quantities.months import short_month_name

from .plot import ticks_over
from .svg import GRID, INK, SUN, Markup, Point, line, picture, rect, tag, text

_LEFT, _RIGHT, _TOP, _BOTTOM = 50, 516, 34, 196
_BAR_WIDTH = 26


def monthly_chart(
    production_kwh: Sequence[float],
    use_kwh: Sequence[float] | None = None,
    *,
    text_size: float = 11,
) -> Markup:
    """Bars for solar energy and a line for use, so that the two read apart in greyscale too."""
    ticks = ticks_over(0, max(*production_kwh, *(use_kwh or ()), 1))

    def y(kwh: float) -> float:
        return _BOTTOM - kwh / ticks[-1] * (_BOTTOM - _TOP)

    centres = [_LEFT + (_RIGHT - _LEFT) / 12 * (month + 0.5) for month in range(12)]
    parts = [
        text(_LEFT - 6, 16, "kWh", "end"),
        rect(70, 7, 14, 10, SUN),
        text(90, 16, _("Solar energy"), "start"),
    ]
    for tick in ticks:
        parts += [
            line([(_LEFT, y(tick)), (_RIGHT, y(tick))], GRID),
            text(_LEFT - 6, y(tick) + 3.5, f"{tick:,.10g}", "end"),
        ]
    for x, kwh, name in zip(centres, production_kwh, map(short_month_name, range(12)), strict=True):
        parts += [
            rect(x - _BAR_WIDTH / 2, y(kwh), _BAR_WIDTH, _BOTTOM - y(kwh), SUN),
            text(x, _BOTTOM + 16, name),
        ]
    if use_kwh:
        parts += _use_line(list(zip(centres, map(y, use_kwh), strict=True)))
    return picture("chart", 520, 220, _("Energy by month, in kWh"), parts, text_size)


def _use_line(points: list[Point]) -> list[Markup]:
    dots = [tag("circle", cx=x, cy=y, r=3, fill=INK) for x, y in (*points, (200, 12))]
    lines = [line(each, stroke_width=1.6) for each in (points, [(190, 12), (210, 12)])]
    return [*lines, *dots, text(216, 16, _("Use"), "start")]
