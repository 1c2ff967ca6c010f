"""An array on its area, to scale."""

from peaksun.engine.design.labels import compass
from peaksun.engine.language import gettext as _
from peaksun.engine.quantities.units import Unit
from peaksun.engine.sizing.array.layout import Layout
from peaksun.engine.working import show

from .svg import INK, MUTED, PANEL, WHITE, Markup, line, picture, rect, text

_MARGIN, _TOP, _MOST_WIDTH, _MOST_HEIGHT = 52, 24, 416, 300
_MOST_DRAWN_SINGLY = 1500


def layout_plan(layout: Layout, modules: int, azimuth: float, unit: Unit) -> Markup:
    """The array faces the foot of the drawing. Spare places are outlined."""
    area = layout.area
    scale = min(_MOST_WIDTH / area.width_m, _MOST_HEIGHT / area.depth_m)
    width, depth = area.width_m * scale, area.depth_m * scale
    left, bottom = _MARGIN + (_MOST_WIDTH - width) / 2, _TOP + depth

    def length(metres: float) -> str:
        return f"{show(round(unit.from_si(metres), 2))} {unit.symbol}"

    parts = [rect(left, _TOP, width, depth, "#eef1f0", stroke=INK)]
    if 0 < 2 * area.setback_m < min(area.width_m, area.depth_m):
        edge = area.setback_m * scale
        parts.append(
            rect(
                left + edge,
                _TOP + edge,
                width - 2 * edge,
                depth - 2 * edge,
                "none",
                stroke=MUTED,
                stroke_dasharray="3 3",
                stroke_width=0.6,
            )
        )
    # A very large area is drawn a row at a time, to keep the page light.
    block = 1 if layout.capacity <= _MOST_DRAWN_SINGLY else layout.columns
    for row in range(layout.rows):
        y = bottom - (layout.row_start_m(row) + layout.up_m) * scale
        in_use = max(0, min(layout.columns, modules - row * layout.columns))
        spans = [
            (start, min(start + block, in_use), True) for start in range(0, in_use, block or 1)
        ]
        spans += [
            (start, min(start + block, layout.columns), False)
            for start in range(in_use, layout.columns, block or 1)
        ]
        for first, end, is_used in spans:
            from_m, to_m = (
                layout.column_start_m(first),
                layout.column_start_m(end - 1) + layout.across_m,
            )
            fill, stroke = (PANEL, WHITE) if is_used else (WHITE, MUTED)
            parts.append(
                rect(
                    left + from_m * scale,
                    y,
                    (to_m - from_m) * scale,
                    layout.up_m * scale,
                    fill,
                    stroke=stroke,
                    stroke_width=0.5,
                )
            )
    middle = left + width / 2
    parts += [
        text(middle, _TOP - 8, length(area.width_m), fill=INK),
        text(left - 6, _TOP + depth / 2 + 4, length(area.depth_m), "end", fill=INK),
        line([(middle, bottom + 6), (middle, bottom + 24)]),
        line([(middle - 4, bottom + 18), (middle, bottom + 24), (middle + 4, bottom + 18)]),
        text(
            middle + 10,
            bottom + 20,
            _("Faces {direction} ({azimuth}°)").format(
                direction=compass(azimuth), azimuth=show(azimuth)
            ),
            "start",
            fill=INK,
        ),
    ]
    return picture(
        "layout-plan",
        520,
        bottom + 30,
        _("{modules} modules on an area with room for {capacity}").format(
            modules=modules, capacity=layout.capacity
        ),
        parts,
    )
