"""Amounts that are forecasts, and so are given without their cents."""

from decimal import ROUND_HALF_UP, Decimal

from babel import Locale
from babel.numbers import format_currency

from peaksun.accounts.money import Currency


def whole(value: float | Decimal) -> Decimal:
    return Decimal(int(Decimal(value).to_integral_value(ROUND_HALF_UP)))


def format_estimate(amount: Decimal, money: Currency) -> str:
    pattern = Locale.parse(money.locale).currency_formats["standard"].pattern.replace(".00", "")
    return format_currency(amount, money.code, pattern, money.locale, currency_digits=False).replace("-", "−")
