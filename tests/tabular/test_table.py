import re
from datetime import datetime, time
from decimal import Decimal

import pytest
from django.forms import ValidationError

from peaksun.engine.schema import InputError
from peaksun.tabular import workbook as workbooks
from peaksun.tabular.columns import Column
from peaksun.tabular.fields import DecimalField, MonthlyField, NumberField
from peaksun.tabular.finding import find_table
from peaksun.tabular.measures import MONEY, RATIO, WATTS
from peaksun.tabular.problems import Choices, OpenQuestionError
from peaksun.tabular.sheets import read_sheets

from .files import with_sheet_markup, workbook

COLUMNS = [
    Column("name", "Name"),
    Column("watts", "Watts", ("power",), WATTS, unless=("total",)),
    Column("price", "Price", units=MONEY),
    Column("share", "Share", units=RATIO),
    Column("date", "Date"),
]


def table_of(content, **answers):
    return find_table(
        read_sheets(content if isinstance(content, bytes) else content.encode()),
        COLUMNS,
        Choices(answers),
    )


def read(content, key, **answers):
    table = table_of(content, **answers)
    values = table.moments(key, step_days=1) if key == "date" else table.numbers(key)
    table.check()
    return values


@pytest.mark.parametrize(
    "content",
    [
        "Name,Watts\nPump,1200.5\nFan,60",
        "\ufeffNAME;POWER\r\nPump;1.200,5\r\nFan;60\r\n",
        "name\tpower (kW)\rPump\t1,2005\rFan\t0,06".encode("utf-16"),
        "Name,Watts,Notes\nPump,1200.5,old; noisy\nFan,60,new; quiet",
        "Survey, ward\nName;Watts\nPump;1200,5\nFan;60,0",
        "sep=|\nName|Watts\nPump|1 200,5 W\nFan|0.06kW",
        "Power survey, café\n\nName,Total power,Rated"
        ' power\n,,\nPump,9,"1,200.5"\nFan,9,60\nTotal,,1260.5'.encode("cp1252"),
        "Name,Power\n,kW\nPump,1.2005\nName,Power\nFan,0.06\nGrand total,1.26",
        'Name, Watts\nPump, 1\'200.5\n"Big" fan, 60\n\x1a',
        workbook(
            Notes=[["Made on site"]],
            Data=[["Survey"], [], ["Name", "Watts"], ["Pump", 1200.5], ["Fan", "60 W"]],
        ),
    ],
    ids=range(10),
)
def test_files_as_people_save_them(content):
    assert read(content, "watts") == [1200.5, 60]


@pytest.mark.parametrize(
    ("text", "price"),
    [
        ("$1,200.50", 1200.5),
        ("1.200,50 €", 1200.5),
        ("FJD 45", 45),
        ("WS$ 45", 45),
        ("12 000 XPF", 12000),
        ("(35.00)", -35),
    ],
)
def test_currency_signs(text, price):
    assert read(f"Name\tPrice\nPump\t{text}", "price") == [price]


@pytest.mark.parametrize(("cell", "point", "comma"), [("1,200", 1200, 1.2), ("1.200", 1.2, 1200)])
def test_a_number_with_two_readings_is_settled_by_the_file_or_asked_about(cell, point, comma):
    text = f"Name;Watts;Share\nPump;{cell};1\nFan;60;"
    assert read(text + "0.5", "watts") == read(text, "watts", decimal_mark="point") == [point, 60]
    assert read(text + "0,5", "watts") == read(text, "watts", decimal_mark="comma") == [comma, 60]
    with pytest.raises(OpenQuestionError, match=r"row 2, column B \(Watts\) can be read as"):
        read(text, "watts")


def test_a_file_that_uses_both_marks_settles_nothing():
    with pytest.raises(OpenQuestionError):
        read("Name;Watts\nA;1,200\nB;0,5\nC;0.5", "watts")


def test_a_workbooks_own_numbers_are_never_ambiguous_and_settle_nothing():
    assert read(workbook(S=[["Name", "Watts"], ["A", 1.234]]), "watts") == [1.234]
    with pytest.raises(OpenQuestionError):
        read(workbook(S=[["Name", "Watts"], ["A", 1.5], ["B", "1.234"]]), "watts")


@pytest.mark.parametrize(
    "text",
    [
        "2024-03-14 18:30",
        "2024-03-14T18:30:00",
        "14/03/2024 18:30",
        "3/14/24 6:30 PM",
        "14.03.2024 18.30",
        "Thu, 14 Mar 2024 18:30",
        "March 14th, 2024 6:30pm",
        "14-mars-24 18h30",
        "202403141830",
        "45365.770833",
    ],
)
def test_date_spellings(text):
    assert read(f"Name\tDate\nA\t{text}", "date") == [datetime(2024, 3, 14, 18, 30)]


def test_the_order_of_a_date_is_settled_by_the_others_or_asked_about():
    march_4, april_3 = datetime(2024, 3, 4), datetime(2024, 4, 3)
    assert read("Date\n03/04/2024\n03/25/2024", "date")[0] == march_4
    assert read("Date\n03/04/2024\n04/04/2024\n05/04/2024", "date")[0] == april_3
    assert read("Date\n03/04/2024", "date", date_order="mdy") == [march_4]
    with pytest.raises(OpenQuestionError, match="03/04/2024"):
        read("Date\n03/04/2024", "date")


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("Title\n\nName,Watts\nA,60\nB,sixty", "row 5, column B (Watts): “sixty” is not a number"),
        ("Name,Watts\nA,60 Wh", "“Wh” is not a unit"),
        ("Name,Watts\nA,1.2k", "“k” is not a unit"),
        ("Name,Watts\nA,60-80", "is not a number"),
        ("Name,Watts\nA,1,200", "row 2: has more cells than there are headings"),
        ('Name,Watts\n"A,60\nB,70', "row 2: has a quotation mark that is not closed"),
        ("Name,Watts,Watts\nA,1,2", "columns B (Watts), C (Watts) both look like"),
    ],
)
def test_problems_name_their_row_and_column(text, message):
    with pytest.raises(InputError, match=re.escape(message)):
        read(text, "watts")


@pytest.mark.parametrize(
    "heading",
    ["Power k W", "Power_kW", "PowerKW", "Power （kW）", "Power in kilowatts", "kW power"],
)
def test_a_headings_unit_is_found_however_it_is_written(heading):
    assert read(f"Name,{heading}\nA,2", "watts") == [2000]


def test_energy_is_not_taken_for_power():
    assert "watts" not in table_of("Name,Power (kW h)\nA,2")


def test_a_name_that_starts_with_total_is_kept():
    assert table_of("Name,Watts\nTotal station,20\nTotal daily load,20").texts("name") == [
        "Total station"
    ]


def test_workbook_cells_keep_what_their_formats_show():
    rows = [
        ["Watts", "Share", "Date", "Name"],
        [1.2, 0.9, datetime(2024, 3, 4, 6, 59, 59, 999000), time(1, 30)],
    ]
    table = table_of(workbook({"A2": '0.0 "kW"', "B2": "0%"}, S=rows))
    assert (table.numbers("watts"), table.numbers("share"), table.texts("name")) == (
        [1200],
        [0.9],
        ["01:30"],
    )
    assert table.moments("date") == [datetime(2024, 3, 4, 7)]


def test_a_formula_gives_its_saved_result_or_says_that_it_has_none():
    content = workbook(S=[["Name", "Watts"], ["A", "=2*30"]])
    assert read(
        with_sheet_markup(content, lambda xml: re.sub(rb"<v ?/>|<v></v>", b"<v>60</v>", xml)),
        "watts",
    ) == [60]
    with pytest.raises(InputError, match="formula without its result"):
        read(content, "watts")


def test_a_workbook_that_understates_its_size_is_read_whole():
    content = workbook(S=[["Name", "Watts"], ["A", 1], ["B", 2]])
    assert read(
        with_sheet_markup(content, lambda xml: xml.replace(b"A1:B3", b"A1:A1")), "watts"
    ) == [1, 2]


def test_of_two_sheets_that_fit_the_user_chooses():
    content = workbook(House=[["Name", "Watts"], ["A", 1]], Shop=[["Name", "Watts"], ["B", 2]])
    assert read(content, "watts", sheet="Shop") == [2]
    with pytest.raises(OpenQuestionError, match="several sheets"):
        read(content, "watts")


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (b"", "is empty"),
        (b"\xef\xbb\xbf,,\r\n", "is empty"),
        (b"%PDF-1.7", "is a PDF"),
        (b"\xd0\xcf\x11\xe0\xa1", "old Excel"),
        (b"\xff\xd8\xff\xe0", "picture"),
        (b"PK\x03\x04 cut short", "damaged workbook"),
        (b"<html><table>", "web page"),
        (bytes(range(1, 200)), "not a text file"),
    ],
)
def test_other_files_are_told_what_to_bring(content, message):
    with pytest.raises(InputError, match=f"{message}.*Bring a list"):
        read_sheets(content, "Bring a list.")


def test_limits(monkeypatch):
    with pytest.raises(InputError, match="limit of 20 MB"):
        read_sheets(b"1" * 20_000_001)
    with pytest.raises(InputError, match="limit of 200,000 rows"):
        read_sheets(b"1\n" * 201_000)
    monkeypatch.setattr(workbooks, "MAX_UNPACKED_BYTES", 1_000_000)
    with pytest.raises(InputError, match="unpacks to more than the limit of 1 MB"):
        read_sheets(with_sheet_markup(workbook(S=[[1]]), lambda xml: xml + b" " * 1_000_000))


@pytest.mark.parametrize(
    ("field", "text", "value"),
    [
        (NumberField("Watts each"), "1,2 kW", 1200),
        (NumberField("Array size (kWp)"), "3300 Wp", 3.3),
        (NumberField("Hours a day"), "90 min", 1.5),
        (NumberField("Hours a day"), "1:30", 1.5),
        (NumberField("Daytime use (Wh a day)"), "4.5 kWh", 4500),
        (NumberField("Run (ft)"), "3.048 m", 10),
        (NumberField("Tilt (°)"), "15°", 15),
        (NumberField("Lowest (°C)"), "-5 °C", -5),
        (NumberField("Loss (%)"), "5 %", 5),
        (NumberField("Count"), "1.200", 1.2),
        (MonthlyField("Temperature (°C)"), "25 °C, 26 °C", [25, 26]),
        (DecimalField("Budget"), "FJ$ 12,000.50", Decimal("12000.50")),
        (DecimalField("Discount (%)"), "7,5%", Decimal("7.5")),
    ],
)
def test_form_fields_take_the_same_spellings(field, text, value):
    assert field.clean(text) == value


@pytest.mark.parametrize(
    ("field", "text", "message"),
    [
        (NumberField("Watts each"), "2 kWh", "not a number in this field"),
        (NumberField("Lowest (°C)"), "70 °F", "not a number in this field"),
        (NumberField("Watts each"), "1,200 W", "Type 1200 W or 1.2 W"),
        (DecimalField("Budget"), "12k", "not a number in this field"),
    ],
)
def test_form_fields_refuse_another_unit(field, text, message):
    with pytest.raises(ValidationError, match=message):
        field.clean(text)


def test_a_sheet_that_declares_entities_is_refused():
    content = with_sheet_markup(
        workbook(A=[["Lamp"]]), lambda markup: b'<!DOCTYPE w [<!ENTITY a "b">]>' + markup
    )
    with pytest.raises(InputError, match="damaged workbook"):
        read_sheets(content)
