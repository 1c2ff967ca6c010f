"""Energy by month as SVG. Styled by attributes, since a PDF's CSS does not reach inside an SVG."""

import math
from collections.abc import Sequence

from django.utils.html import format_html, format_html_join
from django.utils.safestring import SafeString

from peaksun.irradiation.months import MONTH_NAMES

_WIDTH, _HEIGHT = 520, 220
_LEFT, _RIGHT, _TOP, _BOTTOM = 50, 516, 34, 196
_SLOT = (_RIGHT - _LEFT) / 12
_INK, _MUTED, _GRID, _BAR = "#1c2b2d", "#55676a", "#dde4e3", "#f2b134"


def monthly_chart(
    production_kwh: Sequence[float], use_kwh: Sequence[float] | None = None, *, text_size: float = 11
) -> SafeString:
    """Bars for solar energy and a line for use, so that the two read apart in greyscale too."""
    step = _tick_step(max(*production_kwh, *(use_kwh or ()), 1))
    ticks = [step * n for n in range(math.ceil(max(*production_kwh, *(use_kwh or ()), 1) / step) + 1)]

    def y(kwh: float) -> float:
        return round(_BOTTOM - kwh / ticks[-1] * (_BOTTOM - _TOP), 1)

    centres = [round(_LEFT + _SLOT * (month + 0.5), 1) for month in range(12)]
    grid = format_html_join(
        "",
        '<path d="M{0} {2}H{1}" stroke="{5}"/><text x="{3}" y="{2}" dy="3.5" text-anchor="end">{4}</text>',
        ((_LEFT, _RIGHT, y(tick), _LEFT - 6, f"{tick:,.10g}", _GRID) for tick in ticks),
    )
    bars = format_html_join(
        "",
        '<path d="M{0} {1}V{2}" stroke="{3}" stroke-width="26"/><text x="{0}" y="{4}" text-anchor="middle">{5}</text>',
        (
            (x, _BOTTOM, y(kwh), _BAR, _BOTTOM + 16, name[:3])
            for x, kwh, name in zip(centres, production_kwh, MONTH_NAMES, strict=True)
        ),
    )
    line = _use_line(list(zip(centres, map(y, use_kwh), strict=True))) if use_kwh else ""
    return format_html(
        '<svg xmlns="http://www.w3.org/2000/svg" class="chart" viewBox="0 0 {} {}" role="img" '
        'aria-label="Energy by month, in kWh" font-family="Inter, system-ui, sans-serif" font-size="{}" fill="{}">'
        '<text x="{}" y="16" text-anchor="end">kWh</text><rect x="70" y="7" width="14" height="10" fill="{}"/>'
        '<text x="90" y="16">Solar energy</text>{}{}{}</svg>',
        _WIDTH,
        _HEIGHT,
        text_size,
        _MUTED,
        _LEFT - 6,
        _BAR,
        grid,
        bars,
        line,
    )


def _use_line(points: list[tuple[float, float]]) -> SafeString:
    legend = (200.0, 12.0)
    dots = format_html_join("", '<circle cx="{}" cy="{}" r="3" fill="{}"/>', ((*at, _INK) for at in (*points, legend)))
    path = "M" + "L".join(f"{x} {y}" for x, y in points) + "M190 12H210"
    return format_html(
        '<path d="{}" fill="none" stroke="{}" stroke-width="1.6"/>{}<text x="216" y="16">Listed use</text>',
        path,
        _INK,
        dots,
    )


def _tick_step(highest: float) -> float:
    """1, 2 or 5 times a power of ten, giving at most five steps."""
    magnitude = 10.0 ** math.floor(math.log10(highest / 5))
    return next(factor * magnitude for factor in (1, 2, 5, 10) if highest / (factor * magnitude) <= 5)
