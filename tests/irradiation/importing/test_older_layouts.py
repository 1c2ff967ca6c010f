import json
import math
from datetime import datetime, timedelta

import pytest
from pytest import approx

from peaksun.irradiation.importing import read_climate
from peaksun.tabular.problems import Choices, OpenQuestionError
from tests.tabular.files import archive

PSH = [5 + month / 10 for month in range(12)]
HEADINGS = "PARAMETER,JAN,FEB,MAR,APR,MAY,JUN,JUL,AUG,SEP,OCT,NOV,DEC\nALLSKY_SFC_SW_DWN,"


def test_nasa_without_its_header_says_which_unit_is_taken():
    climate = read_climate((HEADINGS + ",".join(map(str, PSH))).encode())
    assert climate.horizontal_psh == approx(PSH)
    assert climate.place is None
    assert "read as kWh/m²/day" in climate.notes[0]


def test_larger_values_without_a_header_are_asked_about():
    content = (HEADINGS + ",".join(f"{psh * 3.6:.2f}" for psh in PSH)).encode()
    with pytest.raises(OpenQuestionError):
        read_climate(content)
    assert read_climate(content, choices=Choices({"nasa_unit": "MJ"})).horizontal_psh == approx(PSH)


def test_zipped_nasa_json_with_numbered_months():
    point = {
        "geometry": {"coordinates": [178.4, -18.1]},
        "properties": {"parameter": {"ALLSKY_SFC_SW_DWN": dict(enumerate([*PSH, 5.55], 1))}},
    }
    data = {
        "features": [point],
        "parameterInformation": {"ALLSKY_SFC_SW_DWN": {"units": "kW-hr/m^2/day"}},
    }
    assert read_climate(archive({"power.json": json.dumps(data)})).horizontal_psh == approx(PSH)


def test_pvgis_typical_year_with_spelled_out_headings():
    day = [round(700 * max(0, math.sin((hour - 6) * math.pi / 12))) for hour in range(24)]
    hours = (datetime(2010, 1, 1) + timedelta(hours=hour) for hour in range(8760))
    text = (
        "Latitude: 5.6\nLongitude: 0.2\nElevation: 12\n"
        "Date&Time (UTC),Dry bulb temperature (deg. C),Global horizontal irradiance (W/m2)\n"
    ) + "".join(f"{at:%d/%m/%Y %H:%M},27,{day[at.hour]}\n" for at in hours)
    assert read_climate(text.encode()).horizontal_psh == approx([sum(day) / 1000] * 12)
