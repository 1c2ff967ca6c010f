from decimal import Decimal

from django import template

from peaksun.accounts.money import Currency
from peaksun.designs.workbench import Evaluation, Workbench
from peaksun.tabular.numbers import plain

from ..advice import priced_advice
from ..price import Price
from ..pricing import Rates, price_design

register = template.Library()
register.filter("plain", plain)


@register.filter
def money(amount: Decimal, currency: Currency) -> str:
    return currency.format(amount)


@register.filter
def quantity(amount: Decimal, currency: Currency) -> str:
    return currency.format_quantity(amount)


@register.filter
def percent(fraction: float) -> str:
    return f"{fraction:.1%}".replace(".0%", "%")


@register.filter
def mass(kg: float) -> str:
    return f"{kg:,.0f} kg" if kg < 999.5 else f"{kg / 1000:,.1f} tonnes"


@register.filter
def years(count: float) -> str:
    return "1 year" if count == 1 else f"{plain(round(count, 1))} years"


@register.simple_tag
def draft_price(evaluation: Evaluation) -> Price | None:
    """For the wizard's side panel, whose own code lies below pricing and cannot import it."""
    bill = evaluation.bill
    return price_design(evaluation.design, bill, Rates.current()) if bill else None


@register.simple_tag
def load_advice(evaluation: Evaluation) -> list[str]:
    return priced_advice(evaluation.design, Rates.current(), Workbench())
