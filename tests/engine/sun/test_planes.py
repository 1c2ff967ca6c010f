import pytest
from pytest import approx

from peaksun.engine.quantities.months import annual_mean
from peaksun.engine.sun.geometry import distance_km, extraterrestrial_psh
from peaksun.engine.sun.library import BUNDLED, read_fixture
from peaksun.engine.sun.planes import plane_irradiation
from peaksun.engine.sun.transposition import modelled_psh


def psh(slug, tilt, azimuth):
    return plane_irradiation(BUNDLED.site(slug), tilt, azimuth, BUNDLED.grids).psh


def test_every_published_site_is_there_with_its_source():
    sites = read_fixture("sites")
    assert [site["kind"] for site in sites.values()].count("station") == 63
    assert sum(bool(site.get("tilted_rows")) for site in sites.values()) == 18
    assert all(BUNDLED.site(slug).source for slug in sites)
    assert [(len(grid.percent), len(grid.percent[0])) for grid in BUNDLED.grids] == [(36, 10)] * 8


def test_male_has_twelve_months_of_hours_that_add_up_to_its_totals():
    male = read_fixture("sites")["male"]
    assert [sum(hours) for hours in male["hourly_kwh_m2"]] == approx(
        male["horizontal_psh"], abs=0.003
    )
    assert male["horizontal_psh"][0] == 5.230


@pytest.mark.parametrize("azimuth", [0, 360])
def test_a_printed_tilt_facing_the_equator_takes_the_printed_row(azimuth):
    assert psh("suva", 33, azimuth) == (
        5.95,
        5.4,
        5.33,
        5.03,
        4.84,
        4.7,
        4.8,
        5,
        5.1,
        5.43,
        5.71,
        6.13,
    )


def test_example_8_suva_at_20_degrees_facing_east():
    assert annual_mean(psh("suva", 20, 90)) == approx(0.93 * 5.38, rel=0.001)


def test_the_table_is_interpolated_both_ways():
    # Suva: 93 and 89 at 90°, 92 and 87 at 100°; June's latitude-tilt value is 4.38.
    assert psh("suva", 25, 95)[5] == approx(4.38 * (93 + 89 + 92 + 87) / 400)


def test_interpolation_wraps_through_north():
    assert psh("suva", 70, 355)[5] == approx(4.38 * (75 + 76) / 200)


def test_a_table_from_the_other_hemisphere_is_mirrored():
    # Lae (6.7° S) takes Palikir's table (6.9° N), in which 30° is 94% facing the equator and 88%
    # facing away.
    assert psh("lae", 30, 0)[0] == approx(5.2 * 0.94)
    assert psh("lae", 30, 180)[0] == approx(5.2 * 0.88)


def test_koror_in_october_is_corrected():
    assert psh("koror", 22, 180)[9] == 5.51


def test_tongas_20_degree_column_is_interpolated():
    assert psh("nukualofa", 20, 180)[0] == approx(6.1 * (91 + 76) / 200)


def test_guams_sagging_and_missing_columns_are_modelled():
    best = annual_mean(psh("hagatna", 13, 180))
    assert annual_mean(psh("hagatna", 50, 180)) / best == approx(0.85, abs=0.015)
    # Below the printed 59% at 80°, by about the step that the other tables show.
    assert 0.42 < annual_mean(psh("hagatna", 90, 180)) / best < 0.52


@pytest.mark.parametrize(
    ("slug", "tilt", "azimuth", "worst"),
    [
        ("tarawa", 16, 180, 4.9),
        ("nauru", 15, 0, 4.8),
        ("koror", 22, 180, 4.3),
        ("suva", 18, 0, 4.4),
    ],
)
def test_the_model_agrees_with_an_independent_transposition(slug, tilt, azimuth, worst):
    site = BUNDLED.site(slug)
    assert min(modelled_psh(site.latitude, site.horizontal_psh, tilt, azimuth)) == approx(
        worst, abs=0.05
    )


def test_a_station_is_transposed_and_gains_in_its_own_winter():
    flat, tilted = psh("honolulu-intl-ap", 0, 180), psh("honolulu-intl-ap", 21, 180)
    assert flat[:2] == (3.98, 4.49)
    assert tilted[11] > 1.15 * flat[11]
    assert tilted[5] < 0.95 * flat[5]


def test_the_hemispheres_mirror_each_other():
    north = modelled_psh(20, (5.0,) * 12, 30, 180)
    south = modelled_psh(-20, (5.0,) * 12, 30, 0)
    assert south[5] == approx(north[11], rel=0.04)  # The earth is nearer the sun in December.


def test_extraterrestrial_irradiation_matches_duffie_and_beckman():
    assert extraterrestrial_psh(0, 0) * 3.6 == approx(36.2, abs=0.2)
    assert extraterrestrial_psh(80, 11) == 0


def test_distance_across_the_date_line():
    assert distance_km((0, 179.5), (0, -179.5)) == approx(111.2, abs=0.1)
