from pathlib import Path

import numpy as np
import pandas as pd
import pvlib
import pytest
from pytest import approx

from peaksun.engine.schema import InputError

from ...helpers import HOME, case, checks, figures, sized

JANUARY, JUNE, DECEMBER = 0, 5, 11
MORNING = {"from_hour": 6, "to_hour": 8}


def wall(from_bearing, to_bearing, elevation):
    return {"from_bearing": from_bearing, "to_bearing": to_bearing, "elevation": elevation}


def at(site, **plane):
    return case("grid-tied", arrays=[{"tilt": 0, "modules": 16} | plane]) | {"site": site}


def loss_pct(latitude, *obstacles):
    site = {"latitude": latitude, "longitude": 0, "horizontal_psh": 5, "obstacles": obstacles}
    return figures(at(site))["site.shade_loss_pct"]


@pytest.mark.parametrize(
    ("spans", "january", "february"),
    [
        ([MORNING | {"months": [1]}], 4.808, 5.611),  # JICA, table 4-1: 5.230 − 0.127 − 0.295
        ([MORNING], 4.808, 5.611 - 0.141 - 0.320),
        (
            [MORNING, {"from_hour": 7, "to_hour": 8}],
            4.808,
            5.611 - 0.141 - 0.320,
        ),  # An hour is lost only once.
        ([{"from_hour": 6, "to_hour": 7.5, "months": [1]}], 5.230 - 0.127 - 0.295 / 2, 5.611),
    ],
)
def test_jicas_shaded_hours_at_male(spans, january, february):
    psh = figures(at({"location": "male", "shaded_hours": spans}))["site.plane_psh"]
    assert psh[:2] == approx((january, february), abs=0.001)


def test_an_obstacle_in_hours_that_are_already_shaded_takes_only_its_sky():
    site = {"location": "male", "shaded_hours": [{"from_hour": 0, "to_hour": 11}]}
    rest_psh = 5.230 - 0.127 - 0.295 - 0.469 - 0.620 - 0.724
    # The wall hides sin²45° × 60 ÷ 360 = 8.3% of the even sky, which is less than half of the
    # light.
    psh = figures(at(site | {"obstacles": [wall(90, 150, 45)]}))["site.plane_psh"][JANUARY]
    assert rest_psh * (1 - 0.083 / 2) < psh < rest_psh


@pytest.mark.parametrize(
    ("clock", "noon"),
    [
        ({"longitude": 0}, 12),
        ({"longitude": -172.5, "utc_offset": 13}, 12.5),
        ({"longitude": 15, "utc_offset": 0}, 11),
    ],
)
def test_without_an_hourly_table_half_the_light_comes_before_solar_noon(clock, noon):
    site = {
        "latitude": -14,
        "horizontal_psh": 5,
        "shaded_hours": [{"from_hour": 0, "to_hour": noon}],
    } | clock
    assert figures(at(site))["site.plane_psh"] == approx((2.5,) * 12)


@pytest.mark.parametrize(
    ("latitude", "winter", "equator_side", "pole_side"),
    [(25, DECEMBER, (90, 270), (270, 90)), (-25, JUNE, (270, 90), (90, 270))],
)
def test_the_winter_sun_is_hidden_only_from_the_equators_side(
    latitude, winter, equator_side, pole_side
):
    # The noon sun stands at 90 − 25 − 23 = 42°. Either wall hides sin²45° ÷ 2 = 25% of the even
    # sky,
    # and under a sky this clear, that is less than a third of the light.
    assert loss_pct(latitude, wall(*equator_side, 45))[winter] > 100 * 2 / 3
    assert 0 < loss_pct(latitude, wall(*pole_side, 45))[winter] < 25 / 3


@pytest.mark.parametrize(
    "same",
    [
        [wall(300, 360, 50), wall(0, 40, 50)],
        [wall(300, 0, 50), wall(360, 40, 50)],
        [wall(300, 40, 50), wall(350, 10, 30)],
    ],
)
def test_an_obstacle_wraps_through_north_and_overlaps_count_once(same):
    whole = loss_pct(-18, wall(300, 40, 50))
    assert whole[JUNE] > 50
    assert loss_pct(-18, *same) == approx(whole)


def test_a_wall_all_round():
    assert loss_pct(0, wall(0, 360, 90)) == approx((100,) * 12)
    assert loss_pct(0, wall(0, 360, 20)) == approx(
        loss_pct(0, wall(0, 180, 20), wall(180, 360, 20))
    )


@pytest.mark.parametrize(
    ("azimuth", "facing", "behind"), [(90, (0, 180), (180, 360)), (270, (180, 360), (0, 180))]
)
def test_a_plane_loses_most_to_the_obstacle_that_it_faces(azimuth, facing, behind):
    def mean_psh(*obstacles):
        return figures(
            at({"location": "belize", "obstacles": obstacles}, tilt=40, azimuth=azimuth)
        )["site.mean_psh"]

    assert (
        mean_psh(wall(*facing, 30))
        < 0.9 * mean_psh()
        < 0.98 * mean_psh()
        < mean_psh(wall(*behind, 30))
    )


@pytest.fixture(scope="module")
def greensboro():
    """The typical year that ships with pvlib, in ten-minute steps, with the sun's position from
    NREL's SPA.
    """
    hours, place = pvlib.iotools.read_tmy3(
        Path(pvlib.__file__).parent / "data/723170TYA.CSV", coerce_year=2001
    )
    times = pd.date_range("2001-01-01 00:05", periods=8760 * 6, freq="10min", tz=hours.index.tz)
    sky = pd.DataFrame(
        {name: np.repeat(hours[name].to_numpy(), 6) for name in ("ghi", "dni", "dhi")}, index=times
    )
    return (
        sky,
        pvlib.solarposition.get_solarposition(times, place["latitude"], place["longitude"]),
        place,
    )


@pytest.mark.parametrize(
    ("tilt", "first", "last", "top"), [(0, 90, 180, 40), (30, 150, 210, 40), (30, 200, 270, 25)]
)
def test_the_loss_agrees_with_a_typical_year_worked_step_by_step(
    greensboro, tilt, first, last, top
):
    sky, sun, place = greensboro
    position, above_air = (
        (sun.zenith, sun.azimuth),
        pvlib.irradiance.get_extra_radiation(sky.index.day_of_year.to_numpy()),
    )
    light = pvlib.irradiance.get_total_irradiance(
        tilt, 180, *position, sky.dni, sky.ghi, sky.dhi, above_air, albedo=0.2, model="haydavies"
    )
    # The even sky behind the wall: ∫∫ (sin e cos t + cos e sin t cos b) cos e de db ÷ π.
    t, e, left, right = np.radians([tilt, top, first - 180, last - 180])
    view = (right - left) * np.cos(t) * np.sin(e) ** 2 / 2
    view += np.sin(t) * (np.sin(right) - np.sin(left)) * (e / 2 + np.sin(2 * e) / 4)
    even = sky.dhi * (1 - sky.dni / above_air)
    from_the_sun = light.poa_direct + light.poa_sky_diffuse - even * (1 + np.cos(t)) / 2
    lost = (
        from_the_sun * (sun.azimuth.between(first, last) & (sun.elevation < top))
        + even * view / np.pi
    )
    month = sky.index.month
    expected = 100 * lost.groupby(month).sum() / light.poa_global.groupby(month).sum()

    site = {name: place[name] for name in ("latitude", "longitude")}
    site |= {
        "horizontal_psh": list(sky.ghi.groupby(month).mean() * 24 / 1000),
        "obstacles": [wall(first, last, top)],
    }
    ours = figures(at(site, tilt=tilt, azimuth=180))["site.shade_loss_pct"]
    # One year's weather is not the mean, and one day stands for each month.
    assert ours == approx(list(expected), abs=5)
    assert np.mean(ours) == approx(expected.mean(), abs=1.5)


def test_losing_half_the_light_halves_the_yield_and_doubles_the_array():
    site = {"latitude": -18, "plane_psh": 5}
    half = site | {"shaded_hours": [{"from_hour": 0, "to_hour": 12}]}
    shaded = sized(at(half)).production
    assert shaded.annual_kwh == approx(sized(at(site)).production.annual_kwh / 2)
    assert shaded.losses[0] == ("Shade", approx(0.5))
    assert figures(HOME | {"site": half})["array.min_wp"] == approx(
        2 * figures(HOME | {"site": site})["array.min_wp"]
    )


@pytest.mark.parametrize(
    ("spans", "found"),
    [
        ([], set()),
        ([MORNING], {"shaded-strings"}),
        ([{"from_hour": 6, "to_hour": 9}], {"heavy-shade", "shaded-strings"}),
    ],
)
def test_shade_above_a_tenth_is_a_warning(spans, found):
    # JICA's January loses 8% by 8 o'clock and 17% by 9.
    assert {"shaded-strings", "heavy-shade"} & set(
        checks(at({"location": "male", "shaded_hours": spans}))
    ) == found


@pytest.mark.parametrize(
    ("site", "field"),
    [
        ({"location": "suva", "obstacles": [wall(40, 40, 10)]}, "to_bearing"),
        ({"location": "suva", "shaded_hours": [{"from_hour": 16, "to_hour": 6}]}, "to_hour"),
        ({"plane_psh": 5, "obstacles": [wall(0, 40, 10)]}, "site.latitude"),
    ],
)
def test_shade_that_cannot_be_worked_out_is_refused(site, field):
    with pytest.raises(InputError, match=field):
        sized(at(site))
