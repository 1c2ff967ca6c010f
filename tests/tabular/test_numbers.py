from decimal import Decimal

import pytest

from peaksun.engine.schema import InputError
from peaksun.tabular.numbers import parse_number, parse_numbers
from peaksun.tabular.text import decode


@pytest.mark.parametrize(
    ("text", "number"),
    [
        ("1200.5", "1200.5"),
        ("1,200.5", "1200.5"),
        ("1.200,5", "1200.5"),
        ("1 200,5", "1200.5"),
        ("1,200,000", "1200000"),
        ("0,125", "0.125"),
        (" 0,9 ", "0.9"),
        ("−18.1", "-18.1"),
    ],
)
def test_usual_spellings(text, number):
    assert parse_number(text) == Decimal(number)


def test_an_ambiguous_comma_is_refused_with_both_readings():
    with pytest.raises(ValueError, match=r"Type 1200 or 1\.2"):
        parse_number("1,200")


@pytest.mark.parametrize("text", ["nan", "inf", "1e999", "1,2,3", "12 W", "--1", "1_000"])
def test_other_text_is_not_a_number(text):
    with pytest.raises(ValueError, match="not a number"):
        parse_number(text)


@pytest.mark.parametrize(
    "text", ["5.1 5.2 5.3", "5.1, 5.2, 5.3", "5.1,5.2,5.3", "5,1;5,2;5,3", "5,1\t5,2\r\n5,3\n"]
)
def test_rows_and_columns(text):
    assert parse_numbers(text) == [5.1, 5.2, 5.3]


@pytest.mark.parametrize(
    "encoding", ["utf-8", "utf-8-sig", "utf-16", "utf-16-le", "utf-16-be", "utf-32", "cp1252"]
)
def test_text_as_it_is_saved(encoding):
    assert decode("{Nouméa}".encode(encoding)) == "{Nouméa}"


@pytest.mark.parametrize(
    "content", ["a\n诊所".encode("gbk"), "é\n".encode() + b"\xff"], ids=["other page", "stray byte"]
)
def test_text_that_would_be_garbled_is_refused(content):
    with pytest.raises(InputError, match=r"line 2 .* save it as UTF-8"):
        decode(content)
