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
    sentences = _energy(tariff, money)
    if tariff.demand_per_kw:
        words = _("Each month's highest hour costs {price} a kW.")
        sentences.append(words.format(price=money.format_rate(tariff.demand_per_kw)))
    if tariff.fixed_per_month:
        words = _("There is a fixed charge of {price} a month.")
        sentences.append(words.format(price=money.format_rate(tariff.fixed_per_month)))
    return [*sentences, _exports(tariff, money)]


def _energy(tariff: Tariff, money: Currency) -> list[str]:
    price = money.format_rate(tariff.per_kwh)
    if tariff.periods:
        return [
            *(
                _("{days} from {start:02}:00 until {end:02}:00, a kWh costs {price}.").format(
                    days=DAYS[each.days],
                    start=each.from_hour,
                    end=each.until_hour,
                    price=money.format_rate(each.per_kwh),
                )
                for each in tariff.periods
            ),
            _("At other times it costs {price}.").format(price=price),
        ]
    above = _("Above {kwh:,.10g} kWh in a month, each further kWh costs {price}.")
    tiers = (
        above.format(kwh=tier.above_kwh, price=money.format_rate(tier.per_kwh))
        for tier in tariff.tiers
    )
    return [_("A kWh costs {price}.").format(price=price), *tiers]


def _exports(tariff: Tariff, money: Currency) -> str:
    if tariff.net_metering and tariff.export_per_kwh:
        words = _(
            "Exports offset imports; credit rolls over, and is paid out at {price} a kWh at the "
            "end of {month}."
        )
    elif tariff.net_metering:
        words = _("Exports offset imports; credit rolls over, and is lost at the end of {month}.")
    else:
        words = (
            _("Exports earn {price} a kWh.")
            if tariff.export_per_kwh
            else _("Exports earn nothing.")
        )
    price = tariff.export_per_kwh and money.format_rate(tariff.export_per_kwh)
    return words.format(price=price, month=MONTHS[tariff.settlement_month or 12])
