"""Which drawings a design has, each with its title and caption."""

from django.utils.safestring import SafeString, mark_safe

from peaksun.schema import Record
from peaksun.tabular.units import shown_unit

from ..sizing import Sizing
from ..sizing.working import count_of, show
from .layout_plan import layout_plan
from .single_line import single_line
from .sun_path import sun_path
from .tilt_map import tilt_map


class Drawing(Record):
    title: str
    svg: str
    caption: str
    table: tuple[tuple[str, ...], ...] = ()
    """A chart's figures. The first row and the first column are headings."""

    @property
    def markup(self) -> SafeString:
        return mark_safe(self.svg)  # Only ever made by svg.py, which escapes all text.


def diagram(sizing: Sizing) -> Drawing:
    sized = "" if sizing.design.cables else " Cables and protection are not sized; give their run lengths under Cables."
    return Drawing(title="Single-line diagram", svg=single_line(sizing), caption=f"Earthing is not shown.{sized}")


def sky_drawings(sizing: Sizing) -> list[Drawing]:
    sun, site, drawings = sizing.basis.sun, sizing.design.site, []
    if sun.latitude is not None and site:
        caption = "The horizon is the rim and overhead the middle. Dots are hours of solar time; obstacles are grey."
        drawings.append(
            Drawing(title="Sun paths and shade", svg=sun_path(sun.latitude, site.obstacles), caption=caption)
        )
    if sun.record:
        period = "in the worst month for its load" if sizing.design.system == "off-grid" else "over the year"
        caption = f"Modelled sun {period}, in percent of the best plane shown, without shade. A ring marks each array."
        drawings.append(Drawing(title="Tilt and direction", svg=tilt_map(sizing, sun.record), caption=caption))
    return drawings


def layout_drawings(sizing: Sizing, imperial: bool) -> list[Drawing]:
    arrangement, unit, drawings = sizing.generation.arrangement, shown_unit("m", imperial), []
    for index, layout in enumerate(sizing.generation.layouts):
        if layout and arrangement:
            count, name = arrangement.counts[index], sizing.design.arrays[index].name or f"array {index + 1}"
            caption = f"{count_of(count, 'module')}, {layout.orientation}, in {layout.capacity} places."
            if layout.shadow_gap_m is not None:
                gap, shadow = (show(round(unit.from_si(m), 2)) for m in (layout.row_gap_m, layout.shadow_gap_m))
                caption += f" Rows stand {gap} {unit.symbol} apart; their shadow needs {shadow} {unit.symbol}."
            svg = layout_plan(layout, count, sizing.basis.sun.planes[index].azimuth, unit)
            drawings.append(Drawing(title=f"Layout of {name}", svg=svg, caption=caption))
    return drawings


def all_drawings(sizing: Sizing, imperial: bool) -> list[Drawing]:
    return [diagram(sizing), *layout_drawings(sizing, imperial), *sky_drawings(sizing)]
