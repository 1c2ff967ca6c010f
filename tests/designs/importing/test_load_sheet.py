import csv
import io
import re
from datetime import time

import pytest
from pytest import approx

from peaksun.designs.importing.inspection import inspect_file
from peaksun.designs.importing.load_columns import template_rows
from peaksun.designs.importing.merging import merge_loads
from peaksun.engine.design import Load
from peaksun.engine.schema import InputError
from tests.tabular.files import workbook


def inspected(content):
    return inspect_file(content if isinstance(content, bytes) else content.encode(), "sheet")


# Four 10 W lamps for 5 h and a 1,500 W pump for 1.5 h: 200 + 2,250 Wh.
@pytest.mark.parametrize(
    "content",
    [
        "Appliance,Quantity,Power (W),Hours per day\nLamp,4,10,5\nPump,1,1500,1.5",
        (
            "Item\tDescription\tQty\tRating (kW)\tTotal power (W)\tHrs/day\tWh/day\n"
            "1\tLamp\t4\t0,01\t40\t5\t200\n2\tPump\t1\t1,5\t1500\t1,5\t2250\n"
            "\tTOTAL\t\t\t1540\t\t2450"
        ),
        "Désignation;Quantité;Puissance;Durée (min)\nLampe;4;10 W;300\nPompe;1;1,5 kW;90".encode(
            "cp1252"
        ),
        "No.,Load,Number,Watts,Usage\n1,Lamp,4 pcs,10,5 hrs\n2,Pump,,1500,1h30",
        "Equipment,Qty,Total watts,Daily hours\nWard,,,\nLamp,4,40,5\nYard\nPump,1,1500,1 1/2",
        "Device,Qty,Volts,Amps,Hours\nLamp,4,20,0.5,5\nPump,1,250,6,1.5",
        "Name,Count,Watts,Energy (kWh/day)\nLamp,4,10,0.2\nPump,1,1500,2.25",
        "Name,Count,Watts,Daytime hours,Night hours\nLamp,4,10,1,4\nPump,1,1500,1.5,",
        "Name,Count,Watts,Hours (per week)\nLamp,4,10,35\nPump,1,1500,10.5",
        "Name,Count,Watts,Hours,Duty cycle (%)\nLamp,4,10,5,100\nPump,1,1500,6,25",
        "Name,Count,Watts,Times of use\nLamp,4,10,5-6; 10pm to 2am\nPump,1,1500,09:00-10:30",
        (
            "Load name,No. of units,Load (W),Operating hours,Standby power"
            " (W)\nLamp,4,10,5,0\nPump,1,1500,1.5,2"
        ),
        workbook(
            Loads=[
                ["Clinic"],
                ["Appliance", "Qty", "Watts", "Run time"],
                ["Lamp", 4, 10, 5],
                ["Pump", 1, 1500, time(1, 30)],
            ]
        ),
    ],
    ids=range(13),
)
def test_sheets_as_installers_keep_them(content):
    result = inspected(content)
    assert (result["kind"], result["daily_wh"]) == ("loads", approx(2450))
    assert [(load["count"], load["watts"]) for load in result["loads"]] == [(4, 10), (1, 1500)]


def test_the_template_gives_every_field():
    csv.writer(text := io.StringIO()).writerows(template_rows())
    result = inspected(text.getvalue())
    lamp, fan = result["loads"]
    assert {*lamp, *fan} == set(Load.model_fields)
    assert (lamp["times"], lamp["critical"], lamp["power_factor"]) == ([[18, 23]], True, 0.9)
    assert fan["hours"] == [10] * 4 + [4] * 6 + [10] * 2
    assert (fan["weekend_pct"], fan["starts_together"], fan["motor"], fan["surge_factor"]) == (
        50,
        False,
        True,
        1.5,
    )
    assert (result["unused_columns"], result["notes"]) == ([], [])


def test_sections_say_which_loads_are_dc():
    loads = inspected("DC loads\nName,Qty,Watts,Hours\nLamp,1,9,4\nA.C. loads\nTV,1,90,3")["loads"]
    assert [load["supply"] for load in loads] == ["dc", "ac"]


def test_starting_watts_and_days_a_week():
    (load,) = inspected("Name,Running watts,Surge (W),Hours,Days per week\nPump,500,2000,2,6")[
        "loads"
    ]
    assert (load["surge_factor"], load["hours"], load["weekday_pct"], load["weekend_pct"]) == (
        4,
        2,
        100,
        50,
    )


def test_row_numbers_are_not_counts():
    result = inspected("No.,Appliance,Watts,Hours\n1,Lamp,10,1\n2,Fan,10,1\n3,TV,10,1")
    assert (result["daily_wh"], result["notes"]) == (
        30,
        ["No column gives a count, so there is one of each."],
    )


def test_the_sheets_own_sums_are_checked():
    (note,) = inspected("Name,Qty,Watts,Hours,Wh/day\nFridge,1,100,24,800")["notes"]
    assert (
        note == "Row 2 states 800 Wh a day, but count × watts × hours is 2,400 Wh, which is used."
    )


@pytest.mark.parametrize(
    ("rows", "message"),
    [
        ("Lamp,1,10,25", "row 2, column D (Hours): must be at most 24"),
        ("Lamp,1.5,10,2", "row 2, column B (Qty): must be a whole number"),
        ("Lamp,1,,2", "row 2, column C (Watts): is required"),
        ("Lamp,1,10", "row 2, column D (Hours): is required"),
        ("Lamp,1,10,2\nFan,1,60,3\n,2,70,5", "row 4: looks like a total"),
        ("", "has 0 appliances"),
        ("Lamp,1,1,1\n" * 501, "has 501 appliances"),
    ],
    ids=range(7),
)
def test_faults(rows, message):
    with pytest.raises(InputError, match=re.escape(message)):
        inspected(f"Name,Qty,Watts,Hours\n{rows}")


@pytest.mark.parametrize("heading", ["Hours per month", "Usage (kWh/year)", "Remarks"])
def test_other_columns_are_not_taken_for_daily_hours(heading):
    with pytest.raises(InputError, match="no column for “Hours a day”"):
        inspected(f"Name,Qty,Watts,{heading}\nLamp,1,10,20")


def test_merging_updates_only_what_the_sheet_gives():
    held = [
        Load.parse({"name": name, "watts": 10, "hours": 1, "critical": True})
        for name in ("Lamp", "Radio", "Lamp")
    ]
    brought = [
        Load.parse({"name": name, "watts": watts, "hours": 1})
        for name, watts in (("Lamp", 10), ("LAMP", 20), ("TV", 90))
    ]
    merger = merge_loads(held, brought)
    assert [(load.watts, load.critical) for load in merger.loads] == [
        (10, True),
        (10, True),
        (20, True),
        (90, False),
    ]
    assert [outcome for _load, outcome in merger.outcomes] == ["same", "changed", "new"]
    assert merge_loads(merger.loads, brought).loads == merger.loads
