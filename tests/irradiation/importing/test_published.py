from datetime import date, timedelta

import pytest
from pytest import approx

from peaksun.engine.schema import InputError
from peaksun.irradiation.importing import inspect_file, read_climate, read_weather
from peaksun.irradiation.importing.review import warnings_for

from . import samples
from .samples import MONTHS, PSH, SUN, SUVA, by_month, nasa_climatology, nasa_csv, nasa_json

DAYS = [date(2020, 1, 1) + timedelta(days=count) for count in range(366)]


@pytest.mark.parametrize(
    ("unit", "size"),
    [
        ("kW-hr/m^2/day", 1),
        ("MJ/m^2/day", 3.6),
        ("W/m^2", 1000 / 24),
        ("W m-2", 1000 / 24),
        ("Wh/m^2/day", 1000),
        ("BTU/ft^2/day", 317.0),
    ],
)
def test_nasa_units(unit, size):
    values = [round(psh * size, 4) for psh in PSH]
    for content in (
        nasa_climatology(values, unit),
        nasa_json({SUVA: {SUN: by_month(values)}}, unit),
    ):
        climate = read_climate(content)
        assert (climate.horizontal_psh, climate.place) == (approx(PSH, rel=1e-4), SUVA)


def test_nasa_hours_in_megajoules_and_as_json():
    series = {f"{time:%Y%m%d%H}": ghi * 0.0036 for time, ghi, _temp in samples.hours()}
    climate = read_climate(nasa_json({SUVA: {SUN: series}}, "MJ/hr"))
    assert (climate.horizontal_psh, climate.hourly.years) == (approx(PSH), 1)


def test_nasa_climatology_temperatures():
    climate = read_climate(samples.nasa_reply())
    assert (climate.day_temp_c, climate.min_temp_c) == (approx([25 + 0.225 * 4] * 12), 19 - 5)


def test_one_freak_monthly_low_is_not_trusted():
    assert (
        read_climate(
            nasa_json({SUVA: {SUN: by_month(PSH), "T2M_MIN": by_month([-31, *[19] * 11])}})
        ).min_temp_c
        == 14
    )


def test_nasa_monthly_skips_fill_values_and_the_annual_column():
    rows = [
        ["PARAMETER", "YEAR", *MONTHS, "ANN"],
        ["CLRSKY_SFC_SW_DWN", 2020, *[7] * 13],
        [SUN, 2020, *[4] * 12, 99],
        [SUN, 2021, *[5] * 10, -999, -999.0, -999],
        ["T2M", 2021, *[77] * 13],
    ]
    climate = read_climate(nasa_csv({SUN: "kW-hr/m^2/day", "T2M": "F"}, rows))
    assert (climate.horizontal_psh, climate.day_temp_c) == (
        approx([4.5] * 10 + [4, 4]),
        approx([25] * 12),
    )
    series = {f"2020{month:02}": 4 for month in range(1, 13)} | {"202013": 99}
    assert read_climate(nasa_json({SUVA: {SUN: series}})).horizontal_psh == approx([4] * 12)


@pytest.mark.parametrize("by_day_of_year", [False, True])
def test_nasa_daily(by_day_of_year):
    heading = ["YEAR", *(["DOY"] if by_day_of_year else ["MO", "DY"]), SUN, "T2M_MAX", "T2M_MIN"]
    rows = [
        [2020, *([number] if by_day_of_year else [day.month, day.day]), PSH[day.month - 1], 30, 22]
        for number, day in enumerate(DAYS, 1)
    ]
    rows[40][-3], rows[100][-1] = -999, -31
    climate = read_climate(
        nasa_csv({SUN: "kW-hr/m^2/day", "T2M_MAX": "C", "T2M_MIN": "C"}, [heading, *rows])
    )
    assert (climate.horizontal_psh, climate.hourly, climate.min_temp_c) == (approx(PSH), None, 17)
    assert climate.day_temp_c == approx([26 + 0.225 * 8] * 12)


def test_a_region_gives_its_nearest_point_across_the_date_line():
    points = {(-17, 178): [4] * 12, (-17, -179.5): [5] * 12}
    rows = [
        ["PARAMETER", "LAT", "LON", *MONTHS],
        *([SUN, *place, *values] for place, values in points.items()),
    ]
    as_json = nasa_json({place: {SUN: by_month(values)} for place, values in points.items()})
    for content in (as_json, nasa_csv({SUN: "kW-hr/m^2/day"}, rows, place=None)):
        climate = read_climate(content, near=(-17, 179.9))
        assert (climate.place, climate.horizontal_psh[0]) == ((-17, -179.5), approx(5))
        with pytest.raises(InputError, match="single-point export"):
            read_climate(content)


@pytest.mark.parametrize("as_json", [False, True])
def test_pvgis_monthly_totals_become_daily_means(as_json):
    climate = read_climate(samples.pvgis_monthly(as_json=as_json))
    assert (climate.horizontal_psh, climate.day_temp_c, climate.place) == (
        approx(PSH),
        (26,) * 12,
        SUVA,
    )


@pytest.mark.parametrize("as_json", [False, True])
def test_pvgis_azimuth_zero_is_south(as_json):
    obstacles = read_weather(samples.pvgis_horizon(as_json=as_json)).obstacles
    spans = [(each.from_bearing, each.to_bearing, each.elevation) for each in obstacles]
    assert spans == [(356.25, 3.75, 5), (71.25, 108.75, 20)]


@pytest.mark.parametrize(
    "saved",
    [
        lambda text: text.encode("utf-16"),
        lambda text: text.encode("utf-8-sig"),
        lambda text: text.replace(",", ";").replace(".", ",").encode(),
        lambda text: text.replace(",", "\t").lower().encode(),
        lambda text: text.replace(",", "   ").encode(),
        lambda text: f"Weather for the clinic\n\n{text}\n\n,,,\n".encode(),
    ],
)
def test_a_download_saved_again(saved):
    climate = read_climate(saved(nasa_climatology().decode()))
    assert (climate.horizontal_psh, climate.place) == (approx(PSH), SUVA)


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        (
            nasa_climatology().replace(SUN.encode(), b"CLRSKY_SFC_SW_DWN"),
            "without ALLSKY_SFC_SW_DWN",
        ),
        (nasa_climatology(unit="furlongs"), "“furlongs”"),
        (nasa_climatology([*PSH[:5], -999, *PSH[6:]]), "June, where it has only the fill value"),
        (nasa_climatology([*PSH[:11], "five"]), r"row 10, column M \(DEC\)"),
        (nasa_climatology()[:-7], "cut short"),
        (nasa_climatology([psh * 3.6 for psh in PSH]), "at most 12"),
        (nasa_climatology(place=(60, 10)), "top of the atmosphere"),
        (nasa_climatology([0.0, *[0.2] * 11], place=(70, 10)), "too little"),
        (nasa_climatology(place=(95, 10)), "damaged location"),
        (samples.nasa_reply()[:-30], "cut short"),
        (samples.pvgis_monthly("H(i_opt)_m"), "“Global horizontal irradiation” ticked"),
        (samples.pvgis_horizon(as_json=False)[:500], "all the way round"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals_name_the_cause(content, reason):
    with pytest.raises(InputError, match=reason):
        inspect_file(content, "weather")


@pytest.mark.parametrize(
    ("values", "site", "warning"),
    [
        (PSH, (-17.13, 178.42), "111 km from the site"),
        (PSH, (18.13, 178.42), "minus sign"),
        (PSH, (60, 10), "January, February, October to December are impossible"),
        ([*PSH[:5], 6.5, *PSH[6:]], SUVA, "June are more than a cloudless sky"),
        ([1.3] * 12, SUVA, "duller"),
    ],
)
def test_warnings(values, site, warning):
    assert warning in " ".join(warnings_for(read_climate(nasa_climatology(values)).record(), site))


def test_sound_weather_nearby_gives_no_warning():
    assert (
        warnings_for(read_climate(nasa_climatology(place=(-17, 179.9))).record(), (-17, -179.9))
        == []
    )


def test_inspect_sums_up_the_hours():
    found = inspect_file(samples.epw(), "isle.epw")
    assert (found["kind"], found["name"], found["horizontal_psh"]) == (
        "weather",
        "Sample Isle",
        approx(PSH),
    )
    assert found["hourly"] == {
        "years": 1,
        "centre_h": 0.5,
        "series": ["ghi_w_m2", "air_temp_c", "wind_m_s"],
    }
