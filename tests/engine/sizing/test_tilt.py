import numpy as np
import pytest
from pytest import approx

from ...helpers import HOME, case, checks, figures

GRID = case("grid-tied", arrays=[{"modules": 16}])
PAHO = HOME | {"method": "paho"}
SUMMER_FAN = {"watts": 100, "hours": [10] + [0] * 10 + [10]}


@pytest.mark.parametrize(
    ("design", "latitude", "tilt"),
    [
        (GRID, -18.13, 18),
        (GRID, 21.6, 22),
        (GRID, 1.5, 10),
        (HOME, -7, 10),
        (PAHO, 2.8, 5),
        (PAHO, 7, 7),
    ],
)
def test_the_rule_of_thumb_is_the_latitude_but_steep_enough_for_rain(design, latitude, tilt):
    assert (
        figures(design | {"site": {"latitude": latitude, "plane_psh": 5}})["tilt.rule_of_thumb"]
        == tilt
    )


@pytest.mark.parametrize(
    ("design", "tilt", "warns"),
    [(HOME, 9, True), (HOME, 10, False), (PAHO, 4, True), (PAHO, 5, False)],
)
def test_a_flat_array_is_not_washed(design, tilt, warns):
    assert ("tilt-self-cleaning" in checks(design | {"arrays": [{"tilt": tilt}]})) == warns


@pytest.mark.parametrize(("design", "tilt"), [(GRID, 10), (HOME, 10), (PAHO, 5)])
def test_on_the_equator_the_best_tilt_is_the_flattest_allowed(design, tilt):
    assert (
        figures(design | {"site": {"latitude": 0, "longitude": 0, "horizontal_psh": 5}})[
            "tilt.best"
        ]
        == tilt
    )


@pytest.mark.parametrize(
    "location", ["suva", "nukualofa", "noumea", "honolulu-intl-ap", "san-juan-intl-ap"]
)
def test_on_the_grid_the_best_tilt_is_near_the_latitude(location):
    found = figures(GRID | {"site": {"location": location}})
    assert found["tilt.best"] == approx(found["tilt.rule_of_thumb"], abs=5)  # PAHO, §7


def test_off_the_grid_the_best_tilt_serves_the_worst_month():
    # SEIAPI's rows for Suva: 18° has the better year, but its worst month is 4.38 against 4.70 at
    # 33°.
    # In June the noon sun is 41° from overhead, so a much steeper plane gains nothing.
    assert 30 <= figures(HOME)["tilt.best"] < 48


def test_a_summer_load_wants_a_flat_array():
    assert figures(HOME | {"loads": [SUMMER_FAN]})["tilt.best"] == 10


def test_irradiation_given_for_the_array_allows_no_best_tilt():
    assert "tilt.best" not in figures(GRID)
    assert "tilt.rule_of_thumb" not in figures(GRID | {"site": {"plane_psh": 5}})


def test_off_the_grid_tarawa_at_16_degrees_is_designed_for_mid_year():
    tarawa = {"site": {"location": "tarawa"}, "arrays": [{"tilt": 16, "modules": 16}]}
    found = figures(HOME | tarawa)
    assert found["array.design_month"] in (6, 7)
    assert min(found["site.plane_psh"]) == approx(4.9, abs=0.1)
    assert "modelled-sun" in checks(HOME | tarawa)
    printed = figures(GRID | tarawa)["site.plane_psh"]
    assert (min(printed), np.argmin(printed) + 1) == (5.79, 4)
