import math

import numpy as np
import pytest

from peaksun.engine.quantities.year import MONTH_OF_DAY
from peaksun.engine.sun.geometry import extraterrestrial_psh, solar_noon_h
from peaksun.engine.sun.sky import generated_sky
from peaksun.engine.sun.sun_track import sun_track

PSH = (6.2, 5.9, 5.4, 4.6, 4.0, 3.7, 3.9, 4.4, 5.0, 5.6, 6.0, 6.3)
WARM = (28.0,) * 12
JUNE_21, MARCH_21, NOVEMBER_3 = 171 * 24, 79 * 24, 306 * 24


def days_of(sky):
    return sky.on_the_clock(sky.ghi_w_m2).reshape(-1, 365, 24).sum(axis=2) / 1000


def test_the_noon_sun_of_june_stands_north_of_a_tropical_site():
    track = sun_track(10, 12.5)
    assert track.zenith[JUNE_21 + 12] == pytest.approx(23.44 - 10, abs=0.1)
    assert math.cos(math.radians(track.azimuth[JUNE_21 + 12])) > 0.99
    assert 45 < track.azimuth[JUNE_21 + 7] < 90


def test_day_length_follows_the_latitude():
    # 2 × acos(−tan 40° × tan 23.44°) ÷ 15° is 14.84 h.
    for latitude, hours in ((0, 12), (40, 14.84), (-40, 9.16), (80, 24), (-80, 0)):
        assert sun_track(latitude, 12).sunlit_h[JUNE_21 : JUNE_21 + 24].sum() == pytest.approx(
            hours, abs=0.02
        )


def test_the_sundial_is_sixteen_minutes_fast_in_november():
    assert sun_track(0, 12).sunlit_h[NOVEMBER_3 + 5] * 60 == pytest.approx(16.4, abs=0.5)


@pytest.mark.parametrize(
    ("longitude", "utc_offset", "noon_h"),
    [(-171.8, 13, 12.45), (-170.7, -11, 12.38), (-176.5, 12.75, 12.52)],
)
def test_light_is_centred_on_noon_on_both_sides_of_the_date_line(longitude, utc_offset, noon_h):
    sky = generated_sky(-14, solar_noon_h(longitude, utc_offset), PSH, WARM)
    day = sky.on_the_clock(sky.ghi_w_m2).reshape(-1, 24).sum(axis=0)
    assert np.average(np.arange(24) + 0.5, weights=day) == pytest.approx(noon_h, abs=0.05)


@pytest.mark.parametrize("latitude", [-55, -18, 0, 30, 64])
@pytest.mark.parametrize("clearness", [0.2, 0.5, 0.75])
def test_any_climate_keeps_its_means_and_stays_possible(latitude, clearness):
    psh = tuple(clearness * extraterrestrial_psh(latitude, month) for month in range(12))
    sky = generated_sky(latitude, 12.3, psh, WARM)
    days, track = days_of(sky), sky.track
    assert days.shape == (10, 365)
    assert [days[:, month == MONTH_OF_DAY].mean() for month in range(12)] == pytest.approx(psh)
    assert min(sky.ghi_w_m2.min(), sky.dni_w_m2.min(), sky.dhi_w_m2.min()) >= 0
    assert (sky.ghi_w_m2 <= track.above_air_w_m2 * track.cos_zenith + 1).all()
    np.testing.assert_allclose(
        sky.dni_w_m2 * track.cos_zenith + sky.dhi_w_m2, sky.ghi_w_m2, atol=1e-6
    )
    assert sky.air_temp_c[:, track.months == 6].mean() == pytest.approx(28)


def test_dull_days_come_in_runs_and_years_differ():
    days = days_of(generated_sky(-18, 12, PSH, WARM))
    share = (days / np.array(PSH)[MONTH_OF_DAY]).ravel()
    assert np.corrcoef(share[1:], share[:-1])[0, 1] == pytest.approx(0.29, abs=0.05)
    dull = share < np.quantile(share, 0.2)
    assert (dull[2:] & dull[1:-1] & dull[:-2]).mean() > 2 * 0.2**3
    assert 0.015 < days.sum(axis=1).std() / days.sum(axis=1).mean() < 0.05


def test_the_weather_is_the_same_every_time_and_a_small_edit_changes_it_little():
    first, again = (generated_sky.__wrapped__(-18, 12, PSH, WARM) for _ in range(2))
    assert np.array_equal(first.ghi_w_m2, again.ghi_w_m2)
    edited = generated_sky(-18.01, 12, (6.21, *PSH[1:]), WARM)
    assert np.abs(days_of(edited) - days_of(first)).max() < 0.05
