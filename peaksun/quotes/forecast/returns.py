"""One design's cash flows, rounded and put into words for the customer."""

from dataclasses import dataclass
from decimal import Decimal
from operator import sub

from django.utils.translation import gettext as _

from peaksun.engine.money.capital_cost import CapitalCost
from peaksun.engine.money.cash_flow import CashFlows, cash_flows
from peaksun.engine.money.currency import Currency, whole
from peaksun.engine.money.economics import Economics
from peaksun.engine.money.operation import Operation
from peaksun.engine.money.supply_cost import as_billed, compared_share

from .cash_chart import cash_chart
from .records import CashYear, Comparison, Returns


@dataclass(frozen=True)
class Case:
    """One design, and the supply that it is set against."""

    economics: Economics
    capital_cost: CapitalCost
    new: Operation
    aged: Operation
    baseline: Operation
    aged_baseline: Operation | None = None
    use_is_known: bool = True

    def flows(self) -> CashFlows:
        return cash_flows(
            self.economics,
            [self.capital_cost],
            self.new,
            self.aged,
            self.baseline,
            self.aged_baseline,
        )

    @property
    def billed(self) -> Operation:
        return as_billed(self.economics, self.new, self.baseline)

    @property
    def fuel_before_l(self) -> float:
        return float(
            (self.baseline.fuel_l * compared_share(self.economics, self.new, self.baseline))[0]
        )


def _rate(per_kwh: float | None, money: Currency) -> Decimal | None:
    """A digit finer than the smallest coin."""
    return None if per_kwh is None else round(Decimal(per_kwh), money.decimals + 1)


def returns_of(case: Case, flows: CashFlows, money: Currency) -> Returns:
    economics, irr, years = case.economics, flows.irr(), _cash_years(flows)
    has_bills = case.use_is_known and not economics.is_off_grid
    return Returns(
        life_years=economics.life_years,
        discount_rate_pct=economics.discount_rate_pct,
        npv=whole(flows.npv[0]),
        irr_pct=round(100 * irr, 1) if irr is not None and irr >= 0 else None,
        cost_per_kwh=_rate(flows.cost_per_kwh(), money),
        salvage=whole(flows.salvage[0]),
        comparisons=tuple(_comparisons(case, flows, money)),
        bill_before=whole(flows.supply_before[0, 0]) if has_bills else None,
        bill_after=whole(flows.supply_after[0, 0]) if has_bills else None,
        years=years,
        chart=cash_chart(years, money),
    )


def _cash_years(flows: CashFlows) -> tuple[CashYear, ...]:
    """Sums of rounded amounts, so that the table adds up as printed."""
    savings = map(sub, map(whole, flows.supply_before[0]), map(whole, flows.supply_after[0]))
    rows = [
        (0, 0, flows.price[0]),
        *zip(savings, flows.maintenance[0], flows.replacements[0], strict=True),
    ]
    years, balance = [], Decimal(0)
    for year, row in enumerate(rows):
        saving, maintenance, equipment = map(whole, row)
        net = saving - maintenance - equipment
        balance += net
        years.append(
            CashYear(
                year=year,
                saving=saving,
                maintenance=maintenance,
                equipment=equipment,
                net=net,
                balance=balance,
            )
        )
    return tuple(years)


def _comparisons(case: Case, flows: CashFlows, money: Currency) -> list[Comparison]:
    def priced(*values: float) -> list[str]:
        return [money.format_estimate(whole(value)) for value in values]

    def counted(*values: float) -> list[str]:
        return [f"{value:,.0f}" for value in values]

    before, after, baseline, billed = (
        flows.supply_before[0, 0],
        flows.supply_after[0, 0],
        case.baseline,
        case.billed,
    )
    if case.economics.is_off_grid:
        rows = {
            _("Fuel in the first year (litres)"): counted(case.fuel_before_l, billed.fuel_l[0]),
            _("Running the generator in the first year"): priced(before, after),
        }
    else:
        rows = {
            _("Bought from the grid (kWh a year)"): counted(
                baseline.import_kwh.sum(), billed.import_kwh.sum()
            ),
            _("Sent to the grid (kWh a year)"): counted(
                baseline.export_kwh.sum(), billed.export_kwh.sum()
            ),
            _("Bill in an average month"): priced(before / 12, after / 12),
            _("Bills in the first year"): priced(before, after),
        }
    lifetime = _("All costs over {years} years, at today's worth").format(
        years=case.economics.life_years
    )
    rows[lifetime] = priced(flows.lifetime_cost_before[0], flows.lifetime_cost[0])
    if not case.use_is_known:
        rows.clear()  # They would be the bills of a customer who was made up.
    rates = [_rate(cost, money) for cost in (flows.cost_per_kwh_before(), flows.cost_per_kwh())]
    rows[_("Cost of each kWh that you use")] = [
        "–" if rate is None else money.format_rate(rate) for rate in rates
    ]
    return [
        Comparison(label=label, before=before, after=after)
        for label, (before, after) in rows.items()
    ]
