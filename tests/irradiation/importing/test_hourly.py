from datetime import datetime

import numpy as np
import pytest
from pytest import approx

from peaksun.engine.quantities.series import unpack
from peaksun.engine.schema import InputError
from peaksun.engine.sun.clocks import likely_utc_offset, utc_label
from peaksun.irradiation.importing import read_climate
from peaksun.irradiation.importing.typical_years import read_plain_year

from .samples import APIA, PSH, SUVA, epw, hours, nasa_hourly, pvgis_year, tmy3

CHATHAM = (-43.95, -176.55)


def sunny_hours(record):
    """The clock times on which the sunny values of 10 January are centred."""
    day = unpack(record.hourly.ghi_w_m2)[0, 9 * 24 : 10 * 24]
    return [round(hour + record.hourly.centre_h, 2) for hour in np.flatnonzero(day)]


def ten_from(first):
    return [round(first + hour, 2) for hour in range(10)]


def changed(rows, where, ghi=None, temp_c=None):
    return [
        (
            (time, own_ghi if ghi is None else ghi, own_c if temp_c is None else temp_c)
            if where(time)
            else row
        )
        for row in rows
        for time, own_ghi, own_c in [row]
    ]


@pytest.mark.parametrize(
    ("content", "first_centre"),
    [
        pytest.param(epw, 7.5, id="EPW, minute 60"),
        pytest.param(lambda: epw(minute=0), 7.5, id="EPW, minute 0"),
        pytest.param(tmy3, 7.5, id="TMY3"),
        pytest.param(nasa_hourly, 7.5, id="NASA, solar time"),
        pytest.param(lambda: nasa_hourly(hours(19), clock="UTC"), 7.5, id="NASA, UTC"),
        pytest.param(lambda: pvgis_year(offset=0.18), 7.18, id="PVGIS CSV"),
        pytest.param(lambda: pvgis_year(offset=0.18, as_json=True), 7.18, id="PVGIS JSON"),
        pytest.param(
            lambda: epw(hours(19), comment="Irradiance Time Offset (h):-0.82"), 7.18, id="PVGIS EPW"
        ),
    ],
)
def test_every_format_lands_on_the_local_clock(content, first_centre):
    climate = read_climate(content())
    record = climate.record()
    assert record.horizontal_psh == approx(PSH)
    assert (record.utc_offset, record.day_temp_c, record.min_temp_c) == (
        12,
        approx([28] * 12),
        22 - 5,
    )
    assert sunny_hours(record) == ten_from(first_centre)
    assert not any("daylight" in note for note in climate.notes)


def test_apia_is_a_day_ahead_of_its_solar_time():
    record = read_climate(nasa_hourly(place=APIA)).record()
    assert (record.utc_offset, sunny_hours(record)) == (13, ten_from(7.5))
    noons = unpack(record.hourly.ghi_w_m2)[0, 12::24]
    assert list(noons[[0, 1, 31, 32]]) == [520, 410, 410, 420]


def test_a_clock_at_three_quarters_past():
    record = read_climate(nasa_hourly(hours(19), clock="UTC")).record(utc_offset=12.75)
    assert (record.utc_offset, sunny_hours(record)) == (
        12.75,
        ten_from(8.25),
    )  # 19:30 UTC is 08:15.
    assert sunny_hours(record.on_clock(12)) == ten_from(7.5)


@pytest.mark.parametrize(
    ("place", "offset"),
    [
        ((-14.28, -170.7), -11),
        (APIA, 13),
        ((1.87, -157.4), 14),
        ((13.1, -59.6), -4),
        ((27.7, 85.3), 5.75),
        ((-33.9, 151.2), 10),
        ((-0.6, 73.1), 5),
        ((-50, -130), -9),
        (CHATHAM, 12.75),
    ],
)
def test_standard_time_from_the_place(place, offset):
    assert likely_utc_offset(*place) == offset


def test_time_zones_as_people_write_them():
    assert [utc_label(offset) for offset in (12.75, -9.5, 0)] == ["UTC+12:45", "UTC−9:30", "UTC+0"]


def test_whole_years_are_kept_without_the_leap_day():
    rows = changed(
        hours(start=datetime(2019, 12, 1), days=31 + 366 + 365),
        lambda t: t.day == 29 and t.month == 2,
        0,
    )
    years = unpack(read_climate(nasa_hourly(rows)).record().hourly.ghi_w_m2)
    assert years.shape == (2, 8760)
    assert list(years[0, 58 * 24 + 12 :: 24][:2]) == [420, 430]


def test_at_most_the_latest_ten_years():
    rows = changed(
        hours(start=datetime(2010, 1, 1), days=11 * 365 + 3), lambda time: time.year == 2010, 0
    )
    record = read_climate(nasa_hourly(rows)).record()
    assert (record.hourly.years, sunny_hours(record)) == (10, ten_from(7.5))
    assert record.horizontal_psh[0] == approx(4.1 * 10 / 11)


def test_twelve_months_from_mid_july_make_a_year():
    record = read_climate(nasa_hourly(hours(start=datetime(2021, 7, 15)))).record()
    assert unpack(record.hourly.ghi_w_m2).tolist() == [[ghi for _time, ghi, _temp in hours()]]


def test_a_few_missing_hours_are_filled_and_counted():
    rows = changed(
        hours(), lambda time: (time.month, time.day) == (1, 10) and 9 <= time.hour < 14, -999, -999
    )
    climate = read_climate(nasa_hourly(rows[:-3]))
    assert climate.horizontal_psh == approx(PSH)
    assert sunny_hours(climate.record()) == ten_from(7.5)
    assert any(note.endswith("time of day: 8.") for note in climate.notes)


def test_months_of_fill_values_are_named():
    with pytest.raises(InputError, match=r"2,208 hours of October to December.*−999"):
        read_climate(nasa_hourly(changed(hours(), lambda time: time.month > 9, -999)))


@pytest.mark.parametrize(("spike_c", "length"), [(-31, 1), (9, 1), (0, 12), (65, 2)])
def test_temperature_spikes_count_for_nothing(spike_c, length):
    rows = changed(
        hours(),
        lambda time: (time.month, time.day) == (3, 3) and time.hour < length,
        temp_c=spike_c,
    )
    record = read_climate(epw(rows)).record()
    temps_c = unpack(record.hourly.air_temp_c)
    assert (record.min_temp_c, record.day_temp_c[2], temps_c.min(), temps_c.max()) == (
        17,
        28,
        22,
        28,
    )


def test_a_real_cold_spell_is_believed():
    rows = [(t, ghi, c - 9 * (t.month == 7 and 10 <= t.day <= 12)) for t, ghi, c in hours()]
    assert read_climate(epw(rows)).min_temp_c == 13


def test_a_year_without_temperatures_still_gives_its_sun():
    record = read_climate(epw(changed(hours(), lambda _time: True, temp_c=99.9))).record()
    assert (record.day_temp_c, record.min_temp_c, record.hourly.air_temp_c) == (None, None, None)


def _parts_at_the_equator(ghi):
    # The sun's heights over the ten hours add up to 7.40 × cos δ, and cos δ averages 0.959: 7.10 a
    # day.
    return round(ghi / 2 * 10 / 7.10), ghi / 2


@pytest.mark.parametrize(
    ("parts", "kept"),
    [
        (_parts_at_the_equator, True),
        (lambda g: (0, g), False),
        (lambda g: (9999, 9999), False),
        (lambda g: (g, g), False),
    ],
)
def test_direct_and_diffuse_are_kept_only_if_they_add_up(parts, kept):
    hourly = read_climate(epw(place=(0, 180), parts=parts)).hourly
    assert (bool(hourly.dni_w_m2), bool(hourly.dhi_w_m2)) == (kept, kept)


def test_a_file_in_utc_that_claims_local_time_is_moved_to_the_sun():
    climate = read_climate(epw(hours(19), place=SUVA))
    assert sunny_hours(climate.record()) == ten_from(7.5)
    assert any("moved by" in note for note in climate.notes)


def test_an_hour_out_is_reported_but_kept():
    climate = read_climate(epw(hours(6), place=(0, 180)))
    assert sunny_hours(climate.record()) == ten_from(6.5)
    assert any("60 minutes" in note for note in climate.notes)


def test_half_hours_in_utc_from_the_nsrdb():
    head = "Source,City,Latitude,Longitude,Time Zone,Local Time Zone\nNSRDB,-,18,-60,0,-4\n"
    rows = (f"{t:%Y,%m,%d,%H},{minute},{ghi},{c}" for t, ghi, c in hours(11) for minute in (0, 30))
    record = read_climate(
        (head + "Year,Month,Day,Hour,Minute,GHI,Temperature\n" + "\n".join(rows)).encode()
    ).record()
    assert (record.horizontal_psh, record.utc_offset, sunny_hours(record)) == (
        approx(PSH),
        -4,
        ten_from(7.25),
    )


def test_pvgis_hourly_series_must_be_for_a_level_plane():
    rows = "\n".join(
        f"{time:%Y%m%d:%H}10,{ghi - ghi / 4},{ghi / 4},{c}" for time, ghi, c in hours(19)
    )
    head = (
        "Latitude (decimal degrees):\t-18\nLongitude (decimal degrees):\t178\nSlope: {}"
        " deg.\ntime,Gb(i),Gd(i),T2m\n"
    )
    record = read_climate((head.format(0) + rows).encode()).record()
    assert (record.horizontal_psh, sunny_hours(record)) == (approx(PSH), ten_from(7.17))
    with pytest.raises(InputError, match="tilted plane"):
        read_climate((head.format(20) + rows).encode())


@pytest.mark.parametrize("published", [epw, tmy3])
def test_the_fast_reading_agrees_with_the_table_reader(published):
    text = published().decode().replace(",430,", ",431.125,")
    with_a_total = text + "\nTotal"
    assert read_plain_year(with_a_total) is None
    assert read_plain_year(text) == read_climate(with_a_total.encode())


def test_an_impossible_date_is_refused():
    with pytest.raises(InputError, match="data row 2857"):
        read_climate(epw().replace(b"2021,4,30,", b"2021,4,31,"))
