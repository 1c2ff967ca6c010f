"""The chart of solar energy and use in each month."""

from collections.abc import Sequence

from peaksun.engine.language import gettext as _
from peaksun.engine.quantities.months import short_month_names

from .plot import ticks_over
from .svg import FULL_WIDTH, GRID, INK, SUN, Markup, Point, circle, line, picture, rect, text

_LEFT = 50
_RIGHT = 516
_TOP = 34
_BOTTOM = 196
_HEIGHT = 220
_BAR_WIDTH = 26


def monthly_chart(
    production_kwh: Sequence[float],
    use_kwh: Sequence[float] | None = None,
    *,
    text_size: float = 11,
) -> Markup:
    """Draw bars for solar energy and a line for use, which read apart in greyscale too."""
    highest_kwh = max(*production_kwh, *(use_kwh or ()), 1)
    ticks = ticks_over(0, highest_kwh)

    def y(kwh: float) -> float:
        return _BOTTOM - kwh / ticks[-1] * (_BOTTOM - _TOP)

    parts = [
        text(_LEFT - 6, 16, "kWh", "end"),
        rect(70, 7, 14, 10, SUN),
        text(90, 16, _("Solar energy"), "start"),
    ]
    for tick in ticks:
        parts.append(line([(_LEFT, y(tick)), (_RIGHT, y(tick))], GRID))
        parts.append(text(_LEFT - 6, y(tick) + 3.5, f"{tick:,.10g}", "end"))

    centres = [_LEFT + (_RIGHT - _LEFT) / 12 * (month + 0.5) for month in range(12)]
    for x, kwh, name in zip(centres, production_kwh, short_month_names(), strict=True):
        parts.append(rect(x - _BAR_WIDTH / 2, y(kwh), _BAR_WIDTH, _BOTTOM - y(kwh), SUN))
        parts.append(text(x, _BOTTOM + 16, name))
    if use_kwh:
        parts += _use_line([(x, y(kwh)) for x, kwh in zip(centres, use_kwh, strict=True)])
    return picture("chart", FULL_WIDTH, _HEIGHT, _("Energy by month, in kWh"), parts, text_size)


def _use_line(points: list[Point]) -> list[Markup]:
    """Return the line with a dot for each month, and its entry in the legend."""
    return [
        line(points, stroke_width=1.6),
        line([(190, 12), (210, 12)], stroke_width=1.6),
        *(circle(x, y, 3, INK) for x, y in points),
        circle(200, 12, 3, INK),
        text(216, 16, _("Use"), "start"),
    ]
