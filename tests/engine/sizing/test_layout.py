from dataclasses import replace

import pytest
from pytest import approx

from peaksun.engine.design import Design
from peaksun.engine.selection import select
from peaksun.engine.sizing.array.layout import gap_behind_row_m, shadow_m

from ...helpers import case, checks, figures, sized, starter_stock

ROOF = {"width_m": 11, "depth_m": 5}


def on(area, latitude=-18, length_m=2, **array):
    """Modules of 2 by 1 m, in strings of 7 or 8."""
    array = {"tilt": 30, "mounting": "roof-gap", "modules": 16, "area": area} | array
    return case(
        "grid-tied",
        site={"latitude": latitude},
        arrays=[array],
        module={"length_m": length_m, "width_m": 1},
    )


def layout(design):
    return sized(design).generation.layouts[0]


@pytest.mark.parametrize(
    ("area", "orientation", "columns", "rows"),
    [
        # 10.4 by 4.4 m inside the setback, with 0.02 m clamps between modules.
        ({"orientation": "portrait"}, "portrait", 10, 2),
        ({"orientation": "landscape"}, "landscape", 5, 4),
        ({"depth_m": 4}, "landscape", 5, 3),  # Portrait has one row of 10.
        ({"width_m": 10}, "portrait", 9, 2),  # Landscape has 4 × 4.
        (
            {"setback_m": 1, "orientation": "portrait"},
            "portrait",
            8,
            1,
        ),  # Nine and their clamps take 9.16 of 9 m.
        (
            {"width_m": 10.18, "depth_m": 4.02, "setback_m": 0, "orientation": "portrait"},
            "portrait",
            10,
            2,
        ),
        (
            {"walkway_every": 4, "orientation": "portrait"},
            "portrait",
            9,
            2,
        ),  # 9 + 2 × 0.6 + 6 × 0.02 = 10.32
        ({"walkway_every": 4, "walkway_m": 1, "orientation": "portrait"}, "portrait", 8, 2),
        ({"setback_m": 6}, "portrait", 0, 0),
    ],
)
def test_modules_that_fit_a_roof(area, orientation, columns, rows):
    found = layout(on(ROOF | area))
    assert (found.orientation, found.columns, found.rows) == (orientation, columns, rows)


def test_modules_are_placed_after_the_setback_clamps_and_walkways():
    found = layout(on(ROOF | {"walkway_every": 2, "orientation": "portrait"}))
    assert [found.column_start_m(column) for column in range(4)] == approx([0.3, 1.32, 2.92, 3.94])
    assert [found.row_start_m(row) for row in range(2)] == approx([0.3, 2.32])


@pytest.mark.parametrize(
    ("modules", "level", "in_strings"), [(16, "ok", 16), (14, "ok", 14), (24, "error", 16)]
)
def test_the_array_is_held_against_the_room(modules, level, in_strings):
    design = on(ROOF, modules=modules)
    found = figures(design)
    assert (found["layout.max_modules"], found["layout.max_in_strings"]) == (20, in_strings)
    assert checks(design)["layout-fit"].level == level


def test_pahos_row_gap_divides_by_the_tangent():
    assert shadow_m(1.5, 7, 41.01) == approx(0.210, abs=0.0005)
    assert gap_behind_row_m(1.5, 7, 180, (41.01, 124.62)) == approx(0.119, abs=0.0005)


def test_pahos_row_gap_from_the_site_alone():
    # At Boa Vista, 2.82° N, the December sun reaches PAHO's 41° at about 9:10 solar time.
    area = ROOF | {"orientation": "portrait", "shade_free_from_hour": 9.17}
    design = on(area, 2.82, length_m=1.5, tilt=7, mounting="ground")
    assert figures(design)["layout.shadow_gap_m"] == approx(0.119, abs=0.002)
    assert layout(design).row_gap_m == 0.5  # Room to walk decides.


@pytest.mark.parametrize(
    ("latitude", "azimuth", "from_hour", "gap_m"),
    [
        # The rows are 2 sin 30° = 1 m high. At noon the gap is tan(latitude + 23.45°).
        (20, 180, 12, 0.947),
        (-20, 0, 12, 0.947),
        (0, 0, 12, 0.434),
        (0, 180, 12, 0.434),
        (20, 0, 12, 0.060),  # Facing the pole: tan(23.45° − 20°), in summer.
        (30, 0, 12, 0),
        # At 9 h in winter at 20°, the sun is 0.4735 up, 0.6487 to the east and 0.5958 towards the
        # equator.
        (20, 180, 9, 0.5958 / 0.4735),
        (-20, 0, 9, 0.5958 / 0.4735),
        (20, 90, 9, 0.6487 / 0.4735),
        (-20, 270, 9, 0.6487 / 0.4735),
        (20, 135, 9, (0.5958 + 0.6487) * 0.7071 / 0.4735),
        (-20, 315, 9, (0.5958 + 0.6487) * 0.7071 / 0.4735),
    ],
)
def test_the_row_gap_in_either_hemisphere_and_at_any_azimuth(latitude, azimuth, from_hour, gap_m):
    area = ROOF | {"orientation": "portrait", "shade_free_from_hour": from_hour}
    design = on(area, latitude, azimuth=azimuth, mounting="ground")
    assert figures(design)["layout.shadow_gap_m"] == approx(gap_m, abs=0.002)


@pytest.mark.parametrize(("depth_m", "rows"), [(8.3, 2), (8.35, 3)])
def test_tilted_rows_take_their_footprint_and_the_gaps_between(depth_m, rows):
    # 3 × 2 cos 30° + 2 × 1.258 + 2 × 0.3 = 8.31 m
    assert (
        layout(
            on(ROOF | {"depth_m": depth_m, "orientation": "portrait"}, 20, mounting="ground")
        ).rows
        == rows
    )


def test_what_cannot_be_checked_is_said():
    assert checks(on(ROOF, length_m=None))["layout-fit"].level == "note"
    assert (
        "latitude"
        in checks(on(ROOF, mounting="ground") | {"site": {"plane_psh": 5}})["row-spacing"].message
    )


def test_a_module_of_unknown_size_is_not_picked_for_an_area():
    stock = starter_stock()
    bargain = stock.modules[-1].but(length_m=None, width_m=None, cost=1)
    design = {
        "system": "grid-tied",
        "site": {"location": "suva"},
        "arrays": [{"area": ROOF}],
        "goal": {"array_kwp": 3},
    }
    assert select(
        Design.parse(design), replace(stock, modules=(*stock.modules, bargain))
    ).module.length_m


@pytest.mark.parametrize(
    ("site", "noted"),
    [
        ({"location": "suva"}, True),
        ({"location": "san-juan-intl-ap"}, True),
        ({"location": "suva", "plane_psh": 5}, True),
        ({"location": "tarawa"}, False),
        ({"location": "addis-ababa-bole"}, False),
        ({"location": "addis-ababa-bole", "plane_psh": 5}, False),
        ({"location": "suva", "cyclones": False}, False),
        ({"location": "tarawa", "cyclones": True}, True),
    ],
)
def test_the_cyclone_note(site, noted):
    assert ("cyclone" in checks(case("grid-tied") | {"site": site})) == noted
