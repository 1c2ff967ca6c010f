"""How many modules fit an area, and how far apart tilted rows must stand."""

import math
from dataclasses import dataclass
from functools import lru_cache

from peaksun.engine.design import Area, Design
from peaksun.engine.equipment.ratings import Module
from peaksun.engine.guidelines.sources import JICA, PAHO
from peaksun.engine.language import gettext as _
from peaksun.engine.phrases import ORIENTATIONS
from peaksun.engine.sizing.site.sun import Plane, Sun
from peaksun.engine.sun.geometry import DECEMBER_SOLSTICE, JUNE_SOLSTICE, sun_position
from peaksun.engine.working import Amount, CalculationSheet, fill, round_down

from .stringing import StringLayout

CLAMP_GAP_M = 0.02
_LOWEST_SUN_DEG = 10  # Below this, shadows grow without bound and carry little energy.
_TIMES_TRIED = 12
_PAHO_ROW_GAP_M = 1
IN_ROWS = ("ground", "roof-tilted")  # Tilted on a level base, so that one row can shade the next.


@dataclass(frozen=True)
class Layout:
    area: Area
    orientation: str
    across_m: float
    """One module along its row."""
    up_m: float
    """One module in the other direction, as seen from above a tilted row."""
    shadow_gap_m: float | None
    row_gap_m: float
    columns: int
    rows: int

    @property
    def capacity(self) -> int:
        return self.columns * self.rows

    def column_start_m(self, column: int) -> float:
        return self.area.setback_m + run_m(self.area, self.across_m, column + 1) - self.across_m

    def row_start_m(self, row: int) -> float:
        return self.area.setback_m + row * (self.up_m + self.row_gap_m)


def shadow_m(length_m: float, tilt: float, sun_elevation: float) -> float:
    """K = L sin α ÷ tan β (PAHO, §7)."""
    return length_m * math.sin(math.radians(tilt)) / math.tan(math.radians(sun_elevation))


def gap_behind_row_m(
    length_m: float, tilt: float, azimuth: float, sun: tuple[float, float]
) -> float:
    """The part of the shadow that lies straight behind the row, for a sun at (elevation, bearing)."""
    return shadow_m(length_m, tilt, sun[0]) * max(0.0, math.cos(math.radians(sun[1] - azimuth)))


def shadow_gap_m(length_m: float, plane: Plane, latitude: float, from_hour: float) -> float:
    """The worst in the shade-free hours.

    The winter solstice decides it, unless the rows face the pole.
    """
    return length_m * _shadow_gap_per_m(plane.tilt, plane.azimuth, latitude, from_hour)


@lru_cache(maxsize=256)
def _shadow_gap_per_m(tilt: float, azimuth: float, latitude: float, from_hour: float) -> float:
    hours = [
        from_hour + (24 - 2 * from_hour) * step / _TIMES_TRIED for step in range(_TIMES_TRIED + 1)
    ]
    suns = (
        sun_position(latitude, day, hour)
        for day in (JUNE_SOLSTICE, DECEMBER_SOLSTICE)
        for hour in hours
    )
    return max(
        gap_behind_row_m(1, tilt, azimuth, (max(up, _LOWEST_SUN_DEG), to)) for up, to in suns
    )


def run_m(area: Area, across_m: Amount, modules: Amount) -> Amount:
    """The length of a row of this many modules, with its clamps and walkways."""
    walkways = (modules - 1) // area.walkway_every if area.walkway_every else 0
    length_m: Amount = (
        modules * across_m + (modules - 1 - walkways) * CLAMP_GAP_M + walkways * area.walkway_m
    )
    return length_m


def lay_out(area: Area, module: Module, plane: Plane, latitude: float | None) -> Layout | None:
    """The orientation that fits the most, unless the area names one.

    None when the module's size is not known.
    """
    if not (module.length_m and module.width_m):
        return None
    short_m, long_m = sorted((module.length_m, module.width_m))
    sides = {"portrait": (short_m, long_m), "landscape": (long_m, short_m)}
    options = (
        _fit(area, name, *sides[name], plane, latitude)
        for name in sides
        if area.orientation in (None, name)
    )
    return max(options, key=lambda layout: layout.capacity)


def _fit(
    area: Area, name: str, across_m: float, slope_m: float, plane: Plane, latitude: float | None
) -> Layout:
    up_m, shadow, gap_m = slope_m, None, CLAMP_GAP_M
    if plane.mounting in IN_ROWS:
        up_m = slope_m * math.cos(math.radians(plane.tilt))
        shadow = (
            None
            if latitude is None
            else shadow_gap_m(slope_m, plane, latitude, area.shade_free_from_hour)
        )
        gap_m = max(shadow or 0, area.min_row_gap_m, CLAMP_GAP_M)
    width_m, depth_m = area.width_m - 2 * area.setback_m, area.depth_m - 2 * area.setback_m
    columns = max(0, round_down(width_m / across_m))
    while columns and run_m(area, across_m, columns) > width_m + 1e-9:
        columns -= 1
    rows = max(0, round_down((depth_m + gap_m) / (up_m + gap_m))) if depth_m > 0 else 0
    return Layout(area, name, across_m, up_m, shadow, gap_m, columns, rows)


def layouts_of(design: Design, sun: Sun) -> tuple[Layout | None, ...]:
    return tuple(
        (
            lay_out(array.area, design.module, plane, sun.latitude)
            if array.area and design.module
            else None
        )
        for array, plane in zip(design.arrays, sun.planes, strict=True)
    )


def check_layouts(
    sheet: CalculationSheet,
    design: Design,
    layouts: tuple[Layout | None, ...],
    counts: tuple[int, ...],
    wiring: StringLayout | None,
) -> None:
    for index, (array, layout) in enumerate(zip(design.arrays, layouts, strict=True)):
        suffix, which = (
            ("", _("the area"))
            if len(layouts) == 1
            else (f"_{index + 1}" * bool(index), _("area {number}").format(number=index + 1))
        )
        if layout is None:
            if array.area:
                sheet.not_checked("layout", "layout-fit", which, _("the module's length or width"))
            continue
        if array.mounting in IN_ROWS and layout.shadow_gap_m is None:
            sheet.not_checked(
                "layout",
                "row-spacing",
                _("the shadows between rows on {area}").format(area=which),
                _("the site's latitude"),
            )
        elif (
            array.mounting in IN_ROWS
            and design.method == "paho"
            and layout.row_gap_m < _PAHO_ROW_GAP_M
        ):
            sheet.report(
                "layout",
                "row-access",
                "note",
                _("PAHO asks for 1 m between the rows on {area}, for access.").format(area=which),
            )
        series = (
            max((group.series for group in wiring.inputs if group.array == index), default=1)
            if wiring
            else 1
        )
        _record_layout(sheet, layout, series, suffix, which)
        sheet.limit(
            "layout",
            "layout-fit",
            counts[index],
            layout.capacity,
            finding=_("Modules on {area}: {value}; it has room for {limit}."),
            mend=_("Use more area, a smaller setback or gap, or a smaller array."),
            area=which,
        )


def _record_layout(
    sheet: CalculationSheet, layout: Layout, series: int, suffix: str, which: str
) -> None:
    area = layout.area
    if layout.shadow_gap_m is not None:
        sheet.record(
            f"layout.shadow_gap_m{suffix}",
            _("Gap between rows for their shadow, on {area}").format(area=which),
            layout.shadow_gap_m,
            "m",
            formula=_(
                "module length × sin(tilt) ÷ tan(sun's elevation) × cos(sun's bearing − azimuth), "
                "at its worst"
            ),
            values=fill(
                _("on the solstices, from {start} h to {end} h solar time"),
                start=area.shade_free_from_hour,
                end=24 - area.shade_free_from_hour,
            ),
            source=f"{PAHO}, §7",
        )
    sheet.record(
        f"layout.max_modules{suffix}",
        _("Modules that fit {area}").format(area=which),
        layout.capacity,
        "",
        formula=_("modules in a row × rows, inside the setback"),
        values=fill(
            _(
                "{columns} × {rows}, {orientation}, on {width_m} by {depth_m} m with {row_gap_m} m "
                "between rows"
            ),
            columns=layout.columns,
            rows=layout.rows,
            orientation=ORIENTATIONS[layout.orientation],
            width_m=area.width_m,
            depth_m=area.depth_m,
            row_gap_m=layout.row_gap_m,
        ),
        source=f"{JICA}, §3.2",
    )
    sheet.record(
        f"layout.max_in_strings{suffix}",
        _("The same in whole strings"),
        layout.capacity // series * series,
        "",
        formula=_("whole strings that fit × modules in series"),
        values=fill("{} × {}", layout.capacity // series, series),
        source=f"{JICA}, §3.2",
    )
