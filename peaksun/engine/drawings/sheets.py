"""Which drawings a design has, each with its title and caption."""

from peaksun.engine.language import gettext as _
from peaksun.engine.phrases import ORIENTATIONS
from peaksun.engine.quantities.units import shown_unit
from peaksun.engine.schema import Record
from peaksun.engine.sizing import Sizing
from peaksun.engine.working import count_of, show

from .layout_plan import layout_plan
from .single_line import single_line
from .sun_path import sun_path, sun_path_table
from .svg import Markup, Table
from .tilt_map import tilt_map, tilt_table


class Drawing(Record):
    title: str
    svg: str
    caption: str
    table: Table = ()

    @property
    def markup(self) -> Markup:
        return Markup(self.svg)  # Only ever made by svg.py, which escapes all text.


def diagram(sizing: Sizing) -> Drawing:
    caption = _("Earthing is not shown.")
    if not sizing.design.cables:
        caption += " " + _(
            "Cables and protection are not sized; give their run lengths under Cables."
        )
    return Drawing(title=_("Single-line diagram"), svg=single_line(sizing), caption=caption)


def sky_drawings(sizing: Sizing) -> list[Drawing]:
    sun, site, drawings = sizing.basis.sun, sizing.design.site, []
    if sun.latitude is not None and site:
        caption = _(
            "The horizon is the rim and overhead the middle. Dots are hours of solar time; "
            "obstacles are grey."
        )
        svg, table = (
            sun_path(sun.latitude, site.obstacles),
            sun_path_table(sun.latitude, site.obstacles),
        )
        drawings.append(
            Drawing(title=_("Sun paths and shade"), svg=svg, caption=caption, table=table)
        )
    if sun.record:
        caption = (
            _(
                "Modelled sun in the worst month for its load, in percent of the best plane shown, "
                "without shade."
            )
            if sizing.design.system == "off-grid"
            else _("Modelled sun over the year, in percent of the best plane shown, without shade.")
        )
        caption += " " + _("A ring marks each array.")
        svg, table = tilt_map(sizing, sun.record), tilt_table(sizing, sun.record)
        drawings.append(
            Drawing(title=_("Tilt and direction"), svg=svg, caption=caption, table=table)
        )
    return drawings


def layout_drawings(sizing: Sizing, imperial: bool) -> list[Drawing]:
    arrangement, unit, drawings = sizing.generation.arrangement, shown_unit("m", imperial), []
    for index, layout in enumerate(sizing.generation.layouts):
        if layout and arrangement:
            count, name = (
                arrangement.counts[index],
                sizing.design.arrays[index].name or _("array {number}").format(number=index + 1),
            )
            caption = _("{modules}, {orientation}, in {capacity} places.").format(
                modules=count_of(count, "module"),
                orientation=ORIENTATIONS[layout.orientation],
                capacity=layout.capacity,
            )
            if layout.shadow_gap_m is not None:
                gap, shadow = (
                    show(round(unit.from_si(m), 2)) for m in (layout.row_gap_m, layout.shadow_gap_m)
                )
                caption += " " + _(
                    "Rows stand {gap} {unit} apart; their shadow needs {shadow} {unit}."
                ).format(gap=gap, unit=unit.symbol, shadow=shadow)
            svg = layout_plan(layout, count, sizing.basis.sun.planes[index].azimuth, unit)
            drawings.append(
                Drawing(title=_("Layout of {name}").format(name=name), svg=svg, caption=caption)
            )
    return drawings


def all_drawings(sizing: Sizing, imperial: bool) -> list[Drawing]:
    return [diagram(sizing), *layout_drawings(sizing, imperial), *sky_drawings(sizing)]
