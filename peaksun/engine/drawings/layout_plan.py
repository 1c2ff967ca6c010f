"""An array on its area, to scale."""

from dataclasses import dataclass

from peaksun.engine.design.labels import compass
from peaksun.engine.language import gettext as _
from peaksun.engine.quantities.units import Unit
from peaksun.engine.sizing.array.layout import Layout
from peaksun.engine.working import show

from .svg import FULL_WIDTH, INK, MUTED, PANEL, WHITE, Markup, line, picture, rect, text

_MARGIN = 52
_TOP = 24
_MOST_WIDTH = FULL_WIDTH - 2 * _MARGIN
_MOST_DEPTH = 300
_AREA_FILL = "#eef1f0"
_MOST_DRAWN_SINGLY = 1500
"""An area with more places is drawn a row at a time, to keep the page light."""


@dataclass(frozen=True)
class _Frame:
    """Where the area lies in the drawing."""

    units_per_m: float
    width: float
    depth: float

    @property
    def left(self) -> float:
        return _MARGIN + (_MOST_WIDTH - self.width) / 2

    @property
    def middle(self) -> float:
        return self.left + self.width / 2

    @property
    def bottom(self) -> float:
        return _TOP + self.depth


def layout_plan(layout: Layout, modules: int, azimuth: float, unit: Unit) -> Markup:
    """Draw the modules from above, facing the foot of the drawing. Spare places are outlined."""
    area = layout.area
    scale = min(_MOST_WIDTH / area.width_m, _MOST_DEPTH / area.depth_m)
    frame = _Frame(scale, width=area.width_m * scale, depth=area.depth_m * scale)

    parts = [rect(frame.left, _TOP, frame.width, frame.depth, _AREA_FILL, stroke=INK)]
    if 0 < 2 * area.setback_m < min(area.width_m, area.depth_m):
        parts.append(_setback_outline(frame, area.setback_m))
    for row in range(layout.rows):
        modules_in_row = max(0, min(layout.columns, modules - row * layout.columns))
        parts += _places(frame, layout, row, range(modules_in_row), PANEL, edge=WHITE)
        spare = range(modules_in_row, layout.columns)
        parts += _places(frame, layout, row, spare, WHITE, edge=MUTED)

    width = f"{shown_length(area.width_m, unit)} {unit.symbol}"
    depth = f"{shown_length(area.depth_m, unit)} {unit.symbol}"
    parts.append(text(frame.middle, _TOP - 8, width, fill=INK))
    parts.append(text(frame.left - 6, _TOP + frame.depth / 2 + 4, depth, "end", fill=INK))
    parts += _direction_arrow(frame.middle, frame.bottom, azimuth)

    label = _("{modules} modules on an area with room for {capacity}").format(
        modules=modules, capacity=layout.capacity
    )
    return picture("layout-plan", FULL_WIDTH, frame.bottom + 30, label, parts)


def shown_length(metres: float, unit: Unit) -> str:
    """Return a length in the company's unit, to two decimals and without its symbol."""
    return show(round(unit.from_si(metres), 2))


def _setback_outline(frame: _Frame, setback_m: float) -> Markup:
    setback = setback_m * frame.units_per_m
    return rect(
        x=frame.left + setback,
        y=_TOP + setback,
        width=frame.width - 2 * setback,
        height=frame.depth - 2 * setback,
        fill="none",
        stroke=MUTED,
        stroke_dasharray="3 3",
        stroke_width=0.6,
    )


def _places(
    frame: _Frame, layout: Layout, row: int, columns: range, fill: str, edge: str
) -> list[Markup]:
    """Draw these places of a row: one by one, or on a very large area as one block."""
    scale = frame.units_per_m
    top = frame.bottom - (layout.row_start_m(row) + layout.up_m) * scale
    height = layout.up_m * scale

    def block(first_column: int, last_column: int) -> Markup:
        from_m = layout.column_start_m(first_column)
        to_m = layout.column_start_m(last_column) + layout.across_m
        left = frame.left + from_m * scale
        return rect(left, top, (to_m - from_m) * scale, height, fill, stroke=edge, stroke_width=0.5)

    if columns and layout.capacity > _MOST_DRAWN_SINGLY:
        return [block(columns[0], columns[-1])]
    return [block(column, column) for column in columns]


def _direction_arrow(x: float, top: float, azimuth: float) -> list[Markup]:
    label = _("Faces {direction} ({azimuth}°)").format(
        direction=compass(azimuth), azimuth=show(azimuth)
    )
    return [
        line([(x, top + 6), (x, top + 24)]),
        line([(x - 4, top + 18), (x, top + 24), (x + 4, top + 18)]),
        text(x + 10, top + 20, label, "start", fill=INK),
    ]
