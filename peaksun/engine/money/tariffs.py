"""Electricity bills, for many designs at once."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import NDArray

from peaksun.engine.design.tariff import Tariff
from peaksun.engine.quantities.series import HOURS_IN_YEAR, Floats

from .operation import BANDS, Operation


def bands_of(tariff: Tariff | None) -> NDArray[np.int64]:
    """The band of each hour in a year that starts on a Monday. Band 0 is the cheapest."""
    if tariff is None:
        return np.zeros(HOURS_IN_YEAR, np.int64)
    prices = tariff.prices
    return np.resize(
        np.array([prices.index(price) for price in tariff.week], np.int64), HOURS_IN_YEAR
    )


def band_prices(tariff: Tariff | None) -> Floats:
    """Each band's price for a kWh; under tiers, the first tier's.

    Bands without hours repeat the dearest.
    """
    prices = [float(price) for price in tariff.prices] if tariff else [0.0]
    return np.array(prices + prices[-1:] * (BANDS - len(prices)))


@dataclass(frozen=True)
class ElectricityBills:
    """Each part by design and month."""

    energy: Floats
    demand: Floats
    fixed: Floats
    export_pay: Floats

    @property
    def monthly(self) -> Floats:
        return self.energy + self.demand + self.fixed - self.export_pay

    @property
    def yearly(self) -> Floats:
        """Negative where the utility pays more than it charges."""
        total: Floats = self.monthly.sum(axis=1)
        return total


def bills(tariff: Tariff, operation: Operation) -> ElectricityBills:
    if tariff.net_metering:
        energy, paid_kwh = _netted(tariff, operation)
    else:
        energy, paid_kwh = (
            _energy_charge(tariff, operation.import_kwh),
            _all_bands(operation.export_kwh),
        )
    return ElectricityBills(
        energy=energy,
        demand=operation.peak_import_kw * float(tariff.demand_per_kw or 0),
        fixed=np.full_like(energy, float(tariff.fixed_per_month or 0)),
        export_pay=paid_kwh * float(tariff.export_per_kwh or 0),
    )


def _all_bands(kwh: Floats) -> Floats:
    return kwh @ np.ones(kwh.shape[-1])  # Several times quicker than a sum over so short an axis.


def _energy_charge(tariff: Tariff, kwh: Floats) -> Floats:
    return _tiered(tariff, _all_bands(kwh)) if tariff.tiers else kwh @ band_prices(tariff)


def _tiered(tariff: Tariff, month_kwh: Floats) -> Floats:
    charge, price_below = month_kwh * float(tariff.per_kwh), tariff.per_kwh
    for tier in tariff.tiers:
        charge += np.maximum(month_kwh - tier.above_kwh, 0) * float(tier.per_kwh - price_below)
        price_below = tier.per_kwh
    return charge


def _netted(tariff: Tariff, operation: Operation) -> tuple[Floats, Floats]:
    """The charges under net metering, and the kWh that are paid out at settlement."""
    net_kwh, last = operation.import_kwh - operation.export_kwh, (tariff.settlement_month or 12) - 1
    if tariff.periods:
        # A kWh is credited at the price of its hour, so the credit is kept in money.
        prices = band_prices(tariff)
        charge, credit = _rolled_over(net_kwh @ prices, last)
        worth, exported_kwh = (
            (operation.export_kwh @ prices).sum(axis=1),
            operation.export_kwh.sum(axis=(1, 2)),
        )
        left_kwh = np.divide(
            credit * exported_kwh, worth, out=np.zeros_like(credit), where=worth > 0
        )
    else:
        billed_kwh, left_kwh = _rolled_over(_all_bands(net_kwh), last)
        charge = _tiered(tariff, billed_kwh)
    paid_kwh = np.zeros_like(charge)
    paid_kwh[:, last] = left_kwh
    return charge, paid_kwh


def _rolled_over(net: Floats, last_month: int) -> tuple[Floats, Floats]:
    """What is due each month once earlier credit is spent, and the credit left after the last
    month.
    """
    due, credit = np.zeros_like(net), np.zeros(len(net))
    for month in range(last_month - 11, last_month + 1):
        due[:, month] = np.maximum(net[:, month] - credit, 0)
        credit = np.maximum(credit - net[:, month], 0)
    return due, credit
