import io
import json

import pytest
from django.core.management import call_command


@pytest.fixture
def inspect(tmp_path):
    def run(content, *flags):
        (path := tmp_path / "file.csv").write_bytes(content)
        out, err = io.StringIO(), io.StringIO()
        try:
            call_command("inspect", path, "--json", *flags, stdout=out, stderr=err)
        except SystemExit as stop:
            assert stop.code == 2
            return err.getvalue()
        return json.loads(out.getvalue())

    return run


def test_a_question_names_the_flags_that_answer_it(inspect):
    sheet = b"Appliance;Watts;Hours\nPump;1,200;2"
    assert "--decimal-mark point (A point: it is 1200); --decimal-mark comma" in inspect(sheet)
    assert inspect(sheet, "--decimal-mark", "point")["daily_wh"] == 2400


def test_a_column_can_be_named(inspect):
    sheet = b"Appliance,Guzzle,Hours\nPump,300,2"
    assert "no column for “Watts each”" in inspect(sheet)
    assert inspect(sheet, "--column", "watts=b")["daily_wh"] == 600


@pytest.mark.parametrize(
    ("content", "kind"),
    [
        (b"Appliance,Model,Qty,Watts,Hours,Price\nPump,P1,1,300,2,99", "loads"),
        (b"Month,kWh,Cost\nJan,5,2\nFeb,6,2", "bills"),
        (b"310 280 330 300 290 270 260 265 275 305 320 350", "bills"),
        (b"kW\n" + b"1.5\n" * 8760, "meter"),
        (b'{"system": "off-grid"}', "design"),
    ],
    ids=range(5),
)
def test_each_file_goes_to_its_own_reader(inspect, content, kind):
    assert inspect(content)["kind"] == kind


@pytest.mark.parametrize(
    ("content", "message"), [(b"%PDF-1.4", "is a PDF"), (b"Dear Sir", "A load sheet needs")]
)
def test_other_files_are_told_what_to_bring(inspect, content, message):
    assert message in inspect(content)
