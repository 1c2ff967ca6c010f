"""Electricity bills, for many designs at once.

A band is the set of hours that share one price. Band 0 is the cheapest.
"""

from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from peaksun.engine.design.tariff import BANDS, Tariff
from peaksun.engine.quantities.series import HOURS_IN_YEAR, Floats

from .operation import Operation

_DECEMBER = 12


def bands_of(tariff: Tariff | None) -> NDArray[np.int64]:
    """The band of each hour in a year that starts on a Monday."""
    if tariff is None:
        return np.zeros(HOURS_IN_YEAR, np.int64)
    prices = tariff.prices
    week = np.array([prices.index(price) for price in tariff.week], np.int64)
    return np.resize(week, HOURS_IN_YEAR)


def band_prices(tariff: Tariff | None) -> Floats:
    """Each band's price for a kWh; under tiers, the first tier's.

    Bands without hours repeat the dearest price.
    """
    prices = [float(price) for price in tariff.prices] if tariff else [0.0]
    unused_bands = BANDS - len(prices)
    return np.array(prices + prices[-1:] * unused_bands)


@dataclass(frozen=True)
class ElectricityBills:
    """The parts of a bill, each by design and month."""

    energy: Floats
    demand: Floats
    fixed: Floats
    export_pay: Floats

    @property
    def monthly(self) -> Floats:
        """Energy + demand + fixed charges − pay for exports, by design and month."""
        return self.energy + self.demand + self.fixed - self.export_pay

    @property
    def yearly(self) -> Floats:
        """The year's total by design: negative where the utility pays more than it charges."""
        total: Floats = self.monthly.sum(axis=1)
        return total


def bills(tariff: Tariff, operation: Operation) -> ElectricityBills:
    """A year's bills under a tariff.

        energy     = imported kWh × price, by tier or by band
        demand     = the month's highest hourly import in kW × the demand charge
        export pay = exported kWh × the feed-in rate

    Under net metering exports offset imports first, and only the credit that is left in the
    settlement month is paid for.
    """
    metered = _net_metered if tariff.net_metering else _metered_apart
    energy_charge, paid_kwh = metered(tariff, operation)
    return ElectricityBills(
        energy=energy_charge,
        demand=operation.peak_import_kw * float(tariff.demand_per_kw or 0),
        fixed=np.full_like(energy_charge, float(tariff.fixed_per_month or 0)),
        export_pay=paid_kwh * float(tariff.export_per_kwh or 0),
    )


class _Metered(NamedTuple):
    """By design and month."""

    energy_charge: Floats
    paid_kwh: Floats
    """What the utility pays for."""


def _metered_apart(tariff: Tariff, operation: Operation) -> _Metered:
    if tariff.tiers:
        charge = _tiered_charge(tariff, _all_bands(operation.import_kwh))
    else:
        charge = operation.import_kwh @ band_prices(tariff)
    return _Metered(charge, _all_bands(operation.export_kwh))


def _net_metered(tariff: Tariff, operation: Operation) -> _Metered:
    net_kwh = operation.import_kwh - operation.export_kwh
    settlement_index = (tariff.settlement_month or _DECEMBER) - 1
    if tariff.periods:
        # A kWh is credited at the price of its hour, so the credit is kept in money.
        prices = band_prices(tariff)
        charge, credit = _rolled_over(net_kwh @ prices, settlement_index)
        credit_kwh = _credit_in_kwh(credit, operation.export_kwh, prices)
    else:
        billed_kwh, credit_kwh = _rolled_over(_all_bands(net_kwh), settlement_index)
        charge = _tiered_charge(tariff, billed_kwh)
    paid_kwh = np.zeros_like(charge)
    paid_kwh[:, settlement_index] = credit_kwh
    return _Metered(charge, paid_kwh)


def _credit_in_kwh(credit: Floats, export_kwh: Floats, prices: Floats) -> Floats:
    """Credit ÷ the mean price at which the year's exports were credited."""
    year_worth = (export_kwh @ prices).sum(axis=1)
    year_kwh = export_kwh.sum(axis=(1, 2))
    credit_kwh = np.zeros_like(credit)
    np.divide(credit * year_kwh, year_worth, out=credit_kwh, where=year_worth > 0)
    return credit_kwh


def _all_bands(kwh: Floats) -> Floats:
    # A product is several times quicker than a sum over so short an axis.
    return kwh @ np.ones(kwh.shape[-1])


def _tiered_charge(tariff: Tariff, month_kwh: Floats) -> Floats:
    """Every kWh at the first price, plus each tier's step in price on the kWh above it."""
    charge = month_kwh * float(tariff.per_kwh)
    price_below = tariff.per_kwh
    for tier in tariff.tiers:
        charge += np.maximum(month_kwh - tier.above_kwh, 0) * float(tier.per_kwh - price_below)
        price_below = tier.per_kwh
    return charge


def _rolled_over(net: Floats, settlement_index: int) -> tuple[Floats, Floats]:
    """What is due each month once earlier credit is spent, and the credit left at settlement."""
    due = np.zeros_like(net)
    credit = np.zeros(len(net))
    # The year starts after settlement. A negative index counts back from December.
    for month in range(settlement_index - 11, settlement_index + 1):
        due[:, month] = np.maximum(net[:, month] - credit, 0)
        credit = np.maximum(credit - net[:, month], 0)
    return due, credit
