"""Rounding and writing amounts. Every amount is rounded here, half up."""

from dataclasses import dataclass
from decimal import ROUND_HALF_UP, Context, Decimal
from functools import cache

from babel import Locale, localedata
from babel.core import get_global
from babel.numbers import (
    format_currency,
    format_decimal,
    get_currency_name,
    get_currency_precision,
    get_territory_currencies,
)

_SHARED_CURRENCY_LOCALES = {"XCD": "en_AG", "XPF": "fr_NC", "EUR": "en_IE", "XCG": "en_SX"}
_WIDE = Context(prec=60)


@cache
def currency_choices() -> list[tuple[str, str]]:
    """The currencies in use today."""
    codes = {
        code
        for territory in get_global("territory_currencies")
        for code in get_territory_currencies(territory)
    }
    return [(code, f"{code} – {get_currency_name(code, locale='en')}") for code in sorted(codes)]


def whole(value: float | Decimal) -> Decimal:
    return Decimal(int(Decimal(value).to_integral_value(ROUND_HALF_UP)))


@dataclass(frozen=True)
class Currency:
    code: str
    number_locale: str = ""

    @property
    def decimals(self) -> int:
        return get_currency_precision(self.code)

    @property
    def locale(self) -> str:
        home = _SHARED_CURRENCY_LOCALES.get(self.code, f"en_{self.code[:2]}")
        return self.number_locale or (home if localedata.exists(home) else "en")

    def round(self, amount: Decimal) -> Decimal:
        return amount.quantize(Decimal(1).scaleb(-self.decimals), ROUND_HALF_UP, _WIDE)

    def format(self, amount: Decimal) -> str:
        return format_currency(self.round(amount), self.code, locale=self.locale)

    def format_rate(self, amount: Decimal) -> str:
        """A tariff, which can be finer than the smallest coin."""
        return format_currency(amount, self.code, locale=self.locale, decimal_quantization=False)

    def format_estimate(self, amount: Decimal) -> str:
        """A forecast, which is given without its cents."""
        pattern = Locale.parse(self.locale).currency_formats["standard"].pattern.replace(".00", "")
        return format_currency(
            amount, self.code, pattern, self.locale, currency_digits=False
        ).replace("-", "−")

    def format_quantity(self, quantity: Decimal) -> str:
        """In the same notation as the amounts beside it."""
        return format_decimal(quantity, locale=self.locale)
