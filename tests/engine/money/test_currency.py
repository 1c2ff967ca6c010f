from decimal import Decimal as D

import pytest

from peaksun.engine.money.currency import Currency, currency_choices, whole


@pytest.mark.parametrize(
    ("code", "amount", "rounded"),
    [
        ("USD", "2.125", "2.13"),
        ("USD", "2.1249", "2.12"),
        ("USD", "-2.125", "-2.13"),
        ("VUV", "2.5", "3"),
        ("KWD", "2.1225", "2.123"),
        ("USD", "1" + "0" * 30 + ".005", "1" + "0" * 30 + ".01"),
    ],
)
def test_an_amount_is_rounded_half_up_to_the_smallest_coin(code, amount, rounded):
    assert str(Currency(code).round(D(amount))) == rounded


def test_a_forecast_is_rounded_half_up_to_whole_units():
    assert [str(whole(value)) for value in (2.5, 2.49, -2.5, -0.2)] == ["3", "2", "-3", "0"]


@pytest.mark.parametrize(
    ("currency", "locale"),
    [
        (Currency("FJD"), "en_FJ"),
        (Currency("XPF"), "fr_NC"),
        (Currency("KWD"), "en"),
        (Currency("FJD", "de"), "de"),
    ],
)
def test_amounts_are_written_as_in_the_currency_s_own_country(currency, locale):
    assert currency.locale == locale


def test_a_price_has_cents_a_tariff_more_and_a_forecast_none():
    dollars = Currency("FJD")
    assert dollars.format(D("1234.505")) == "$1,234.51"
    assert dollars.format_rate(D("0.3401")) == "$0.3401"
    assert dollars.format_estimate(D(-1234)) == "−$1,234"
    assert Currency("EUR", "de").format_quantity(D("1234.5")) == "1.234,5"


def test_only_currencies_in_use_are_offered():
    choices = dict(currency_choices())
    assert choices["FJD"] == "FJD – Fijian Dollar"
    assert "DEM" not in choices
    assert list(choices) == sorted(choices)
