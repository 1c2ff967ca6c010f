from decimal import Decimal

from django import template
from django.utils.safestring import SafeString
from django.utils.translation import gettext as _

from peaksun.designs.designer import Designer, Evaluation
from peaksun.designs.rates import Rates
from peaksun.engine.drawings.sheets import Drawing
from peaksun.engine.money.currency import Currency
from peaksun.engine.money.price import Price
from peaksun.engine.money.pricing import price_design
from peaksun.engine.phrases import plain

from ..advice import priced_advice
from ..side_by_side import against, option_name, side_by_side
from ..statements import years

register = template.Library()
register.filter("plain", plain)
register.filter(years)
register.filter(against)
register.filter(option_name)
register.filter(side_by_side)


@register.filter
def money(amount: Decimal, currency: Currency) -> str:
    return currency.format(amount)


@register.filter
def estimate(amount: Decimal, currency: Currency) -> str:
    return currency.format_estimate(amount)


@register.filter
def quantity(amount: Decimal, currency: Currency) -> str:
    return currency.format_quantity(amount).replace("-", "−")


@register.filter
def percent(fraction: float) -> str:
    return f"{fraction:.1%}".replace(".0%", "%")


@register.filter
def mass(kg: float) -> str:
    return f"{kg:,.0f} kg" if kg < 999.5 else _("{tonnes:,.1f} tonnes").format(tonnes=kg / 1000)


@register.simple_tag
def draft_price(evaluation: Evaluation) -> Price | None:
    """For the wizard's side panel, whose own code lies below pricing and cannot import it."""
    bill = evaluation.bill
    return price_design(evaluation.design, bill, Rates.current()) if bill else None


@register.simple_tag
def load_advice(evaluation: Evaluation) -> list[str]:
    return priced_advice(evaluation.design, Rates.current(), Designer())


@register.filter
def at_half_width(drawing: Drawing) -> SafeString:
    """With larger text, which a PDF's CSS cannot give it."""
    return drawing.but(svg=drawing.svg.replace('font-size="11"', 'font-size="14"', 1)).markup


@register.filter
def besides(lines: tuple[str, ...], already_said: tuple[str, ...]) -> list[str]:
    return [line for line in lines if line not in (already_said or ())]
