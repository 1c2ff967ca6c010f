"""The company's side of a design's money over time."""

from dataclasses import replace
from decimal import Decimal

from peaksun.accounts.models import Company
from peaksun.designs.costing import Costing
from peaksun.engine.design import Design
from peaksun.engine.design.tariff import Tariff
from peaksun.engine.money.cash_flow import CapitalCost, Economics
from peaksun.engine.money.price import Price

from .models import NamedTariff
from .pricing import Rates, price_design


def is_foreign(tariff: Tariff, company: Company) -> bool:
    return tariff.currency not in (None, company.currency)


def usual_tariff(company: Company) -> Tariff | None:
    """The default named tariff, or else the company's flat one."""
    default = NamedTariff.objects.filter(is_default=True).first()
    if default and not is_foreign(default.tariff, company):
        return default.tariff
    if company.tariff_per_kwh is None:
        return None
    return Tariff(per_kwh=company.tariff_per_kwh, export_per_kwh=company.export_per_kwh)


def economics_of(design: Design, company: Company) -> Economics:
    economics = Economics.of(design, usual_tariff(company), company.fuel_per_litre)
    if not (tariff := economics.tariff):
        return economics
    if is_foreign(tariff, company):
        return replace(economics, tariff=None)
    if design.savings.tariff_per_kwh is not None and tariff.export_per_kwh is None:
        return replace(economics, tariff=tariff.but(export_per_kwh=company.export_per_kwh))
    return economics


def capital_cost_of(price: Price) -> CapitalCost:
    """Each part bears its share of the discount and the tax."""
    paid_share = price.total / price.subtotal if price.subtotal else Decimal(0)

    def paid_for(*slots: str) -> float:
        return float(paid_share * sum(line.amount for line in price.lines if line.key in slots))

    converters = paid_for("controller", "pv_inverter", "battery_inverter")
    return CapitalCost(float(price.total), paid_for("battery"), converters, paid_for("generator"))


def current_costing() -> Costing:
    rates = Rates.current()
    return Costing(
        economics_of=lambda design: economics_of(design, rates.company),
        capital_cost_of=lambda design, bill: capital_cost_of(price_design(design, bill, rates)),
    )
