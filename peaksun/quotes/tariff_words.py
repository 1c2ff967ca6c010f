"""A tariff in plain words."""

from django.utils.dates import MONTHS
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy

from peaksun.engine.design.tariff import Tariff
from peaksun.engine.money.currency import Currency

DAYS = {
    "all": gettext_lazy("Every day"),
    "weekdays": gettext_lazy("Weekdays"),
    "weekend": gettext_lazy("Weekends"),
}


def describe(tariff: Tariff, money: Currency) -> list[str]:
    """Sentences on what energy costs, on any other charges, and on what exports earn."""
    sentences = _energy(tariff, money)
    if tariff.demand_per_kw:
        words = _("Each month's highest hour costs {price} a kW.")
        sentences.append(words.format(price=money.format_rate(tariff.demand_per_kw)))
    if tariff.fixed_per_month:
        words = _("There is a fixed charge of {price} a month.")
        sentences.append(words.format(price=money.format_rate(tariff.fixed_per_month)))
    return [*sentences, _exports(tariff, money)]


def _energy(tariff: Tariff, money: Currency) -> list[str]:
    if tariff.periods:
        return _by_time_of_use(tariff, money)
    sentences = [_("A kWh costs {price}.").format(price=money.format_rate(tariff.per_kwh))]
    for tier in tariff.tiers:
        words = _("Above {kwh:,.10g} kWh in a month, each further kWh costs {price}.")
        sentences.append(words.format(kwh=tier.above_kwh, price=money.format_rate(tier.per_kwh)))
    return sentences


def _by_time_of_use(tariff: Tariff, money: Currency) -> list[str]:
    words = _("{days} from {start:02}:00 until {end:02}:00, a kWh costs {price}.")
    sentences = [
        words.format(
            days=DAYS[period.days],
            start=period.from_hour,
            end=period.until_hour,
            price=money.format_rate(period.per_kwh),
        )
        for period in tariff.periods
    ]
    other_price = money.format_rate(tariff.per_kwh)
    return [*sentences, _("At other times it costs {price}.").format(price=other_price)]


def _exports(tariff: Tariff, money: Currency) -> str:
    if tariff.net_metering and tariff.export_per_kwh:
        words = _(
            "Exports offset imports; credit rolls over, and is paid out at {price} a kWh at the "
            "end of {month}."
        )
    elif tariff.net_metering:
        words = _("Exports offset imports; credit rolls over, and is lost at the end of {month}.")
    elif tariff.export_per_kwh:
        words = _("Exports earn {price} a kWh.")
    else:
        words = _("Exports earn nothing.")
    price = tariff.export_per_kwh and money.format_rate(tariff.export_per_kwh)
    return words.format(price=price, month=MONTHS[tariff.settlement_month or 12])
