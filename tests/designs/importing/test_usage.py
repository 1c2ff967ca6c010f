import re
from datetime import UTC, datetime, timedelta
from zoneinfo import ZoneInfo

import pytest
from pytest import approx

from peaksun.designs.importing.inspection import inspect_file
from peaksun.designs.importing.usage import read_usage
from peaksun.designs.importing.usage_layout import find_usage_table
from peaksun.engine.quantities.series import unpack
from peaksun.engine.schema import InputError
from peaksun.tabular.problems import Choices, OpenQuestionError
from peaksun.tabular.sheets import read_sheets
from tests.tabular.files import workbook

# Hour h of each day uses (h + 1) × 100 Wh, which is 30 kWh a day.
DAY_WH = [(hour + 1) * 100 for hour in range(24)]
HALF = timedelta(minutes=30)
MONTHS = ["Jan", "Feb", "Mar", "Apr", "May", "Jun", "Jul", "Aug", "Sep", "Oct", "Nov", "Dec"]
BILLS = [310, 280, 330, 300, 290, 270, 260, 265, 275, 305, 320, 1250]


def read(content, offset=None, **answers):
    sheets = read_sheets(content if isinstance(content, bytes) else content.encode())
    return read_usage(find_usage_table(sheets, Choices(answers)), offset)


def days_of(packed):
    return unpack(packed).reshape(365, 24)


def times(days=8, start=datetime(2024, 5, 8), step=HALF):
    return [start + step * n for n in range(timedelta(days=days) // step)]


def kwh(moment):
    """In the half-hour from this moment."""
    return DAY_WH[moment.hour] / 2000


def table(heading, line, moments=None):
    return "\n".join([heading, *map(line, moments or times())])


def register():
    total, lines = 5000, ["Time,Meter (kWh)"]
    for moment in times():
        lines.append(f"{moment},{total:.2f}")
        total += kwh(moment)
    return "\n".join(lines)


def nem12(*channels):
    lines = ["100,NEM12,202405200000,FROM,TO"]
    for meter, suffix, unit, days in channels:
        lines.append(f"200,{meter},E1B1,1,{suffix},N1,123,{unit},30,")
        lines += [
            day
            if isinstance(day, str)
            else f"300,{day[0]},{','.join(map(str, day[1]))},{day[2]},,,20240520000000,"
            for day in days
        ]
    return "\n".join([*lines, "900"])


HALF_HOURS = [kwh(moment) for moment in times(1)]
CLOCKS = [f"{moment:%H:%M}" for moment in times(1)]
LAYOUTS = {
    "plain": table("Timestamp,kWh", lambda t: f"{t},{kwh(t)}"),
    "power": table(
        "Date;Time;Load (kW)",
        lambda t: f"{t:%d.%m.%Y;%H:%M};{kwh(t) * 2:.3f}".replace(
            f"{kwh(t) * 2:.3f}", f"{kwh(t) * 2:.3f}".replace(".", ",")
        ),
    ),
    "watts, newest first": table(
        "time\tpower_w", lambda t: f"{t:%m/%d/%y %I:%M %p}\t{DAY_WH[t.hour]}", times()[::-1]
    ),
    "green button": table(
        "Name,SAMPLE\n\nTYPE,DATE,START TIME,END TIME,USAGE,UNITS,COST",
        lambda t: (
            f"Electric usage,{t:%F,%H:%M},{t + timedelta(minutes=29):%H:%M},{kwh(t)},kWh,$0.10\n"
            f"Natural gas usage,{t:%F,%H:%M},,1,therms,$1"
        ),
    ),
    "periods": table(
        "Energy consumption time period,Usage(Real energy in kilowatt-hours)",
        lambda t: f"{t} to {t + HALF},{kwh(t)}",
    ),
    "spans": table(
        "Date,Time,Consumption (Wh)", lambda t: f"{t:%F,%H:%M}-{t + HALF:%H:%M},{kwh(t) * 1000:.0f}"
    ),
    "named ends": table("Interval ending,Import kWh", lambda t: f"{t + HALF},{kwh(t)}"),
    "unnamed ends": table("Date time,kWh", lambda t: f"{t + HALF},{kwh(t)}"),
    "hours from 1": table(
        "Date,Hour,kWh", lambda t: f"{t:%F},{t.hour + 1},{kwh(t) * 2}", times(step=2 * HALF)
    ),
    "parts": table(
        "Year,Month,Day,Hour,kW",
        lambda t: f"{t.year},{t.month},{t.day},{t.hour},{kwh(t) * 2}",
        times(step=2 * HALF),
    ),
    "units in cells": table("", lambda t: f"{t},{kwh(t)} kWh"),
    "register": register(),
    "tariffs": table("Time,Peak (kWh),Off-peak (kWh)", lambda t: f"{t},{kwh(t) - 0.02:.2f},0.02"),
    "tariffs and total": table("Time,Off-peak (kWh),Total kWh", lambda t: f"{t},0.02,{kwh(t)}"),
    "a typical day": table("Hour,kW", lambda t: f"{t.hour},{kwh(t) * 2}", times(1, step=2 * HALF)),
    "a row a day": table(
        "Usage in kWh\nDate," + ",".join(CLOCKS),
        lambda t: f"{t:%F}," + ",".join(map(str, HALF_HOURS)),
        times(step=48 * HALF),
    ),
    "step changes": table(
        "Time,kWh",
        lambda t: f"{t},{kwh(t) * (2 if t.day < 10 else 1)}",
        [t for t in times() if t.day >= 10 or not t.minute],
    ),
    "seconds apart": table(
        "Time,W", lambda t: f"{t},{DAY_WH[t.hour]}", times(1, step=timedelta(seconds=20))
    ),
    "workbook": workbook(Data=[["Date", "Energy (kWh)"], *([t, kwh(t)] for t in times(2))]),
    "8,760 values": "kW\n" + "\n".join(str(wh / 1000).replace(".", ",") for wh in DAY_WH * 365),
    "8,760 bare values": "\n".join(str(wh / 1000) for wh in DAY_WH * 365),
    "8,760 numbered": "Hour,Load (W)\n"
    + "\n".join(f"{n},{wh}" for n, wh in enumerate(DAY_WH * 365, 1)),
    "nem12": nem12(("N1", "E1", "KWH", [(20240508 + n, HALF_HOURS, "A") for n in range(8)])),
}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_each_layout_gives_the_same_day(layout):
    content = LAYOUTS[layout]
    reading = read(content)
    assert days_of(reading.usage.import_wh)[100] == approx(
        DAY_WH, rel=0.02 * (layout == "seconds apart")
    )
    assert (reading.usage.export_wh, reading.gaps) == (None, ())
    result = inspect_file(content if isinstance(content, bytes) else content.encode(), "meter")
    assert (result["kind"], result["daily_import_wh"]) == ("meter", approx(30_000, rel=0.001))


@pytest.mark.parametrize(
    ("start", "days"),
    [(datetime(2024, 5, 8), 10), (datetime(2023, 7, 1), 366), (datetime(2022, 3, 3), 500)],
)
def test_weekdays_stay_weekdays(start, days):
    reading = read(
        table("Time,kWh", lambda t: f"{t},{t.isoweekday()}", times(days, start, 2 * HALF))
    )
    assert days_of(reading.usage.import_wh)[:, 12].tolist() == [
        (day % 7 + 1) * 1000 for day in range(365)
    ]
    assert ("Only 10 of the year's 365 days are recorded" in reading.usage.source) == (days == 10)


def test_a_leap_years_months_stay_in_place():
    reading = read(
        table("Time,kWh", lambda t: f"{t},{t.month}", times(366, datetime(2020, 1, 1), 2 * HALF))
    )
    assert days_of(reading.usage.import_wh)[14::30, 0].tolist() == [
        month * 1000 for month in range(1, 13)
    ]


@pytest.mark.parametrize("zone", ["America/Chicago", "Australia/Sydney", "Europe/Paris"])
@pytest.mark.parametrize("spelling", ["%F %H:%M", "%FT%H:%M%z"])
def test_daylight_saving_is_undone(zone, spelling):
    zone = ZoneInfo(zone)
    standard = min(zone.utcoffset(datetime(2023, month, 1)) for month in (1, 7))
    lines = (
        f"{(t - standard).replace(tzinfo=UTC).astimezone(zone):{spelling}},{kwh(t) * 2}"
        for t in times(365, datetime(2023, 1, 1, 12), 2 * HALF)
    )
    reading = read("\n".join(["Time,kWh", *lines]))
    assert (days_of(reading.usage.import_wh) == DAY_WH).all()
    assert reading.gaps == ()


def test_rows_for_the_hour_that_the_clocks_skipped_are_dropped():
    zone = ZoneInfo("America/Chicago")
    moments = times(300, datetime(2023, 2, 1), 2 * HALF)
    lines = [
        f"{(t + timedelta(hours=6)).replace(tzinfo=UTC).astimezone(zone):%F %H:%M},{kwh(t) * 2}"
        for t in moments
    ]
    reading = read("\n".join(["Time,kWh", *lines, "2023-03-12 02:00,0"]))
    assert (days_of(reading.usage.import_wh) == DAY_WH).all()


def test_times_in_utc_move_to_the_site():
    text = table("Time,kWh", lambda t: f"{t - timedelta(hours=12):%FT%H:%M}Z,{kwh(t)}")
    assert days_of(read(text, offset=12).usage.import_wh)[0] == approx(DAY_WH)


def test_a_gap_is_reported_and_not_read_as_no_use():
    reading = read(
        table("Time,kWh", lambda t: f"{t},{'' if t.day == 10 and t.hour >= 18 else kwh(t)}")
    )
    assert reading.gaps == ((datetime(2024, 5, 10, 18), 6),)
    assert "6 h from 10 May 2024 18:00" in reading.usage.source
    assert (days_of(reading.usage.import_wh) == DAY_WH).all()


@pytest.mark.parametrize(
    "text",
    [
        table(
            "Time,Import (kWh),Export (kWh)",
            lambda t: f"{t},{0 if t.hour == 12 else 1},{2 * (t.hour == 12)}",
        ),
        table("Time,Net kW", lambda t: f"{t},{-4 if t.hour == 12 else 2}"),
        table(
            "Time,Type,kWh",
            lambda t: (
                f"{t},Consumption,{0 if t.hour == 12 else 1}\n{t},Feed-in,{2 * (t.hour == 12)}"
            ),
        ),
        nem12(
            ("N1", "B1", "Wh", [(20240508, [0] * 24 + [2000] * 2 + [0] * 22, "A")]),
            (
                "N1",
                "E1",
                "kWh",
                [(20240508, [9] * 48, "E"), (20240508, [0.75] * 24 + [0] * 2 + [0.75] * 22, "A")],
            ),
            ("N1", "E2", "kWh", [(20240508, [0.25] * 24 + [0] * 2 + [0.25] * 22, "A")]),
            ("N1", "Q1", "kVArh", [(20240508, [7] * 48, "A")]),
        ),
    ],
    ids=["columns", "net", "rows", "nem12"],
)
def test_import_and_export_are_kept_apart(text):
    reading = read(text)
    assert (reading.daily_import_wh, reading.daily_export_wh) == (46_000, 4000)
    assert days_of(reading.usage.export_wh)[200, 12] == 4000


def test_nem12s_null_readings_are_gaps_and_its_meters_are_asked_about():
    days = [
        (20240508, [1] * 48, "A"),
        (20240509, [0] * 48, "N"),
        (20240510, [0, 0] + [1] * 46, "V"),
        "400,1,2,N,,",
        "400,3,48,A,,",
    ]
    text = nem12(("N1", "E1", "kWh", days), ("N2", "E1", "kWh", [(20240508, [2] * 48, "A")]))
    with pytest.raises(OpenQuestionError, match="several meters"):
        read(text)
    reading = read(text, meter="N1")
    assert (reading.daily_import_wh, reading.gaps) == (48_000, ((datetime(2024, 5, 9), 25),))


def test_a_missing_unit_is_asked_for():
    text = table("Time,Value", lambda t: f"{t},{kwh(t)}")
    with pytest.raises(OpenQuestionError, match="does not give its unit"):
        read(text)
    assert (read(text, unit="kWh").daily_import_wh, read(text, unit="kW").daily_import_wh) == (
        30_000,
        15_000,
    )


@pytest.mark.parametrize(
    ("text", "message"),
    [
        (LAYOUTS["plain"] + "\n2024-05-08 00:00:00,9", "has the same time as row 2"),
        (
            LAYOUTS["plain"] + "\n2024-02-30 00:00:00,9",
            "row 386, column A (Timestamp): “2024-02-30” is not a date",
        ),
        ("Time,kWh\n2024-05-08 00:00,1\n2024-05-08 01:00,1", "at least one day"),
        (
            nem12(("N1", "E1", "kWh", [(20240508, [1] * 47, "A")])),
            "row 3: does not have the 48 readings",
        ),
        ("kWh\n" + "1\n" * 8000, "has 8,000 values and no dates"),
        ("Month,Amount ($)\nJan,80\nFeb,90", "money alone"),
        ("Month,kWh\nJan,80\nJan,90", "January a second time"),
    ],
    ids=range(7),
)
def test_faults(text, message):
    with pytest.raises(InputError, match=re.escape(message)):
        read(text)


@pytest.mark.parametrize(
    "text",
    [
        " ".join(map(str, BILLS)),
        ", ".join(map(str, BILLS)),
        "\n".join(f"{kwh} kWh" for kwh in BILLS),
        "\n".join(f"{month} {kwh}" for month, kwh in zip(MONTHS, BILLS, strict=True)),
        "Month,Units,Amount\n"
        + "".join(f"{MONTHS[n % 12]}-{23 + n // 12},{BILLS[n % 12]},$90.50\n" for n in range(6, 18))
        + "Total,4455,",
        "Date;Consumption (kWh)\n"
        + "".join(f"01/{n + 1:02}/2023;{kwh}\n" for n, kwh in enumerate(BILLS)),
        "Month,kWh\n2022-12,999\n"
        + "".join(f"2023-{n + 1:02},{kwh}\n" for n, kwh in enumerate(BILLS)),
        "Month,Previous reading,Current reading\n"
        + "".join(
            f"{month},{sum(BILLS[:n])},{sum(BILLS[: n + 1])}\n" for n, month in enumerate(MONTHS)
        ),
        "Date,Meter reading\n"
        + "".join(
            f"{2023 + n // 12}-{n % 12 + 1:02}-01,{900 + sum(BILLS[:n])}\n" for n in range(13)
        ),
        "\t"
        + "\t".join(MONTHS)
        + "\tTotal\nCost\t"
        + "9\t" * 12
        + "\nkWh\t"
        + "\t".join(map(str, BILLS))
        + "\t4455",
    ],
    ids=range(10),
)
def test_bills_as_people_list_them(text):
    assert read(text).usage.monthly_kwh == approx(BILLS)
    assert inspect_file(text.encode(), "bills")["kind"] == "bills"


@pytest.mark.parametrize(("heading", "between"), [("From,To", ","), ("Billing period", " - ")])
def test_bills_are_shared_among_months_by_their_days_and_missing_months_are_named(heading, between):
    # 10 kWh a day for 31 days, and then 20 for 28.
    reading = read(
        f"{heading},kWh\n15 Jan 2023{between}14 Feb 2023,310\n15 Feb 2023{between}14 Mar 2023,560"
    )
    assert reading.usage.monthly_kwh[:4] == approx((310, 420, 620, 450))
    assert "no figure for April, May" in reading.usage.source


def test_daily_readings_become_monthly_totals():
    usage = read(table("Date,Usage (kWh)", lambda t: f"{t:%F},10", times(40, step=48 * HALF))).usage
    assert (usage.import_wh, usage.monthly_kwh[:2]) == (None, (310, 280))
