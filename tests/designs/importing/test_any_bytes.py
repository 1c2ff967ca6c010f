"""Any file gives a result or a clear refusal."""

import json

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from peaksun.designs.importing.inspection import inspect_file
from peaksun.designs.importing.proposals import propose_loads, propose_usage
from peaksun.engine.design import Design
from peaksun.engine.schema import InputError
from peaksun.tabular.problems import Choices
from tests.tabular.files import workbook

from .test_usage import LAYOUTS

pytestmark = pytest.mark.fuzzing

DESIGN = Design(system="grid-tied")
SOUND = [
    (
        "Name,Qty,Watts,Hours,PF,Days per week,Times of"
        " use,Wh\nLamp,4,10,5,0.9,5,18-22,200\nPump,1,1500,1.5,1,7,,"
    ),
    "Month,kWh\nJan 2024,300\nFeb 2024,280\nMar 2024,310",
    "From,To,Days,kWh\n15/01/2023,14/02/2023,31,310\n15/02/2023,14/03/2023,28,560",
    "Date,Days,Reading\n2023-01-15,31,310\n2023-02-15,28,560\n2023-03-15,28,860",
    ",Jan,Feb,Mar,Apr,May,Jun\nkWh,1,2,3,4,5,6",
    *("\n".join(text.split("\n")[:60]) for text in LAYOUTS.values() if isinstance(text, str)),
]
CELLS = st.text(max_size=8) | st.sampled_from(
    [
        "",
        "0",
        "-1",
        "1,200",
        "1e99",
        "9" * 400,
        "nan",
        "²",
        "24:00",
        "03/04/05",
        "1900-01-01",
        "2199-12-31 23:59",
        "Total",
        '"',
        "kW",
        "5 kWh",
        "Dec",
        "200",
        "300",
        "400",
        "2024-05-08T01:00+14:00",
    ]
)
CHOICES = st.builds(
    Choices,
    st.fixed_dictionaries(
        {},
        optional={
            "unit": st.sampled_from(["W", "kWh"]),
            "date_order": st.just("mdy"),
            "decimal_mark": st.just("comma"),
        },
    ),
    st.dictionaries(
        st.sampled_from(
            ["date", "time", "end", "month", "year", "import", "export", "count", "watts"]
        ),
        st.none() | st.integers(0, 4),
        max_size=2,
    ),
)


def assert_result_or_refusal(content, choices=Choices()):  # noqa: B008
    for propose in (propose_loads, propose_usage):
        proposal = propose(DESIGN, content, choices, "")
        assert bool(proposal.error and str(proposal.error)) != bool(
            proposal.merger or proposal.summary
        )
        if proposal.summary:
            Design.parse(DESIGN.but(usage=proposal.summary.usage).as_data())
    try:
        json.dumps(inspect_file(content, "file", choices), allow_nan=False)
    except InputError as error:
        assert all(problem.sentence for problem in error.problems)


@given(
    st.sampled_from([b"", b"PK\x03\x04", b"\xff\xfe", b"100,NEM12\n", b"Date,kWh\n"]),
    st.binary(max_size=200),
)
def test_any_bytes(start, rest):
    assert_result_or_refusal(start + rest)


@settings(max_examples=120)
@given(
    st.sampled_from(SOUND),
    st.lists(st.tuples(st.integers(0, 60), st.integers(0, 9), st.none() | CELLS), max_size=3),
    CHOICES,
)
def test_sound_files_with_cells_changed_or_rows_cut(text, changes, choices):
    rows = [line.split(",") for line in text.split("\n")]
    for row, place, cell in changes:
        cells = rows[row % len(rows)] or [""]
        rows[row % len(rows)] = [
            *cells[: place % len(cells)],
            *(() if cell is None else (cell, *cells[place % len(cells) + 1 :])),
        ]
    assert_result_or_refusal("\n".join(map(",".join, rows)).encode(), choices)


BOOK = workbook(S=[["Name", "Watts", "Hours"], ["Lamp", 10, 5]])


@settings(max_examples=30)
@given(st.integers(0, len(BOOK)), st.binary(max_size=4))
def test_damaged_workbooks(place, patch):
    assert_result_or_refusal(BOOK[:place] + patch + BOOK[place + 4 :])
