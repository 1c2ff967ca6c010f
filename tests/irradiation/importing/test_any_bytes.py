"""Whatever is brought gives a result or a refusal, never a crash."""

import json
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from peaksun.engine.schema import InputError
from peaksun.irradiation.importing import inspect_file
from peaksun.irradiation.importing.preview import Preview
from peaksun.tabular.problems import NO_CHOICES

from . import samples
from .test_monthly import MONTHS, VALUES, across, down

pytestmark = [pytest.mark.fuzzing, pytest.mark.filterwarnings("error::RuntimeWarning")]

FEW_HOURS = samples.hours(days=2)
JSON_FILES = [samples.nasa_reply(), samples.pvgis_horizon(), samples.pvgis_monthly(as_json=True)]
FILES = [
    *JSON_FILES,
    samples.nasa_climatology(),
    samples.nasa_hourly(FEW_HOURS),
    samples.epw(FEW_HOURS),
    samples.tmy3()[:800],
    samples.pvgis_year()[:800],
    samples.pvgis_monthly(),
    samples.pvgis_horizon(as_json=False),
    down("Month,GHI,Temp", MONTHS, VALUES, VALUES).encode(),
    across(MONTHS, VALUES, gap=" ").encode(),
]
ODD = [
    b"",
    b"0",
    b"-1",
    b"13",
    b"1e99",
    b"nan",
    b"9" * 400,
    b"-999",
    b"1,200",
    b"\n",
    b",",
    b'"',
    b"\0",
    b"x",
    b"\xff",
]
JSON_VALUES = st.sampled_from(
    [None, True, -1, 0, 1e308, 10**400, float("nan"), "", "x\0", [], [[]], [1], {}, {"": {}}]
)


def read_every_way(content):
    try:
        json.dumps(inspect_file(content, "file"), allow_nan=False)
    except InputError as error:
        assert all(problem.sentence for problem in error.problems)
    preview = Preview.of(content, "file", NO_CHOICES, samples.SUVA)
    assert sum(found is not None for found in (preview.record, preview.horizon, preview.error)) == 1
    assert len(preview.horizon.obstacles if preview.horizon else ()) <= 48


@given(
    st.binary(max_size=300)
    | st.lists(st.sampled_from([*ODD, b" ", b"\t", b"5.1", b"Jan", b"GHI"])).map(b"".join)
)
def test_any_bytes(content):
    read_every_way(content)


@settings(max_examples=400)
@given(st.sampled_from(FILES), st.randoms(use_true_random=False))
def test_damaged_files(content, random):
    pieces = re.split(rb"([,\t\n :])", content)
    for _change in range(random.randint(1, 4)):
        at = random.randrange(len(pieces))
        pieces[at : at + random.choice([1, 1, 1, 5, 60, 10_000])] = [random.choice(ODD)]
    read_every_way(b"".join(pieces))


@settings(max_examples=200)
@given(st.sampled_from(JSON_FILES), JSON_VALUES, st.randoms(use_true_random=False))
def test_json_of_another_shape(content, value, random):
    data = holder = json.loads(content)
    while True:
        key = random.choice(list(holder) if isinstance(holder, dict) else range(len(holder)))
        if not (isinstance(holder[key], dict | list) and holder[key]) or random.randrange(5) == 0:
            break
        holder = holder[key]
    holder[key] = value
    read_every_way(json.dumps(data).encode())
