import contextlib
import json

import pytest
from hypothesis import given
from hypothesis import strategies as st

from peaksun.designs.files import parse_design, write_design
from peaksun.designs.seasons import parse_seasons, split_seasons
from peaksun.engine.design import Design
from peaksun.engine.schema import InputError
from peaksun.engine.sizing import size

from ..helpers import CASES, ROOT, case


@pytest.mark.parametrize("name", CASES)
def test_a_design_survives_writing_and_reading(name):
    design = Design.parse(case(name))
    assert parse_design(write_design(design).encode()) == design


@pytest.mark.parametrize(
    "path", sorted((ROOT / "examples").glob("*.json")), ids=lambda path: path.name
)
def test_the_examples_are_sized(path):
    assert size(parse_design(path.read_bytes())).sheet.at_level("error") == []


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_files_as_windows_saves_them(encoding):
    text = json.dumps(case("clinic", name="Nouméa"), ensure_ascii=False, indent=1).replace(
        "\n", "\r\n"
    )
    assert parse_design(text.encode(encoding)).name == "Nouméa"


@pytest.mark.parametrize(
    ("content", "reason"),
    [
        (b"", "is empty"),
        (b'{"system": "off-grid",\n}', "line 2"),
        (b"[1]", "must be an object"),
        (b"[" * 100_000, "nested too deeply"),
        (b'{"system": "off-grid", "system": "grid-tied"}', "system: is given twice"),
        (b'{"format": 2}', "format: version 2 is newer"),
        (b'{"system": "off-grid", "name": "a\\u0000"}', "name: must not hold control"),
        (b'{"system": "off-grid", "name": "\\ud800"}', "name: "),
        (b" " * 2_000_001, "too large"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals_name_the_cause(content, reason):
    with pytest.raises(InputError, match=reason):
        parse_design(content)


def leaves(data, path=()):
    for key, value in data.items() if isinstance(data, dict) else enumerate(data):
        yield (*path, key)
        if isinstance(value, dict | list):
            yield from leaves(value, (*path, key))


odd_values = st.sampled_from(
    [None, True, "", "x", [], {}, [1], 0, -1, 1e-300, 0.01, 0.1, 1, 12, 90, 100, 2000, 1e300]
)


@given(st.sampled_from(sorted(CASES)), st.data())
@pytest.mark.fuzzing
def test_any_value_anywhere_gives_a_result_or_a_refusal(name, data):
    design = case(name)
    for _ in range(2):
        *parents, last = data.draw(st.sampled_from(list(leaves(design))))
        target = design
        for key in parents:
            target = target[key]
        target[last] = data.draw(odd_values)
    with contextlib.suppress(InputError):
        result = json.dumps(
            size(parse_design(json.dumps(design).encode())).as_data(), allow_nan=False
        )
        assert '"checks"' in result


def test_seasons_span_the_new_year():
    assert parse_seasons("Nov-Feb: 10, july 2,5") == {10: 10, 11: 10, 0: 10, 1: 10, 6: 2.5}
    assert split_seasons((10, 10, 4, 4, 4, 4, 2.5, 4, 4, 4, 10, 10)) == (4, "Jul: 2.5; Nov-Feb: 10")


@given(st.lists(st.sampled_from([0, 2.5, 8, 24]), min_size=12, max_size=12))
def test_any_twelve_values_survive_as_seasons(hours):
    usual, text = split_seasons(tuple(hours))
    assert [parse_seasons(text).get(month, usual) for month in range(12)] == hours


@pytest.mark.parametrize(
    ("text", "reason"),
    [("wet: 3", "not a month"), ("Jan-Mar: 1; Feb: 2", "two"), ("3", "not a season")],
)
def test_unreadable_seasons(text, reason):
    with pytest.raises(ValueError, match=reason):
        parse_seasons(text)
