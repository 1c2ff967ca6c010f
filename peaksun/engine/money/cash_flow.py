"""Money over a system's life, for many designs at once. The search and the quotation both use it.

Amounts are in today's money. The price is paid at the start, and everything else at the end of its
year.
"""

from dataclasses import dataclass, replace
from decimal import Decimal
from typing import NamedTuple, Self

import numpy as np
from numpy.typing import ArrayLike

from peaksun.engine.design import Design
from peaksun.engine.design.tariff import Tariff
from peaksun.engine.quantities.series import Floats

from .operation import Operation
from .tariffs import bills

GENERATOR_MOST_YEARS = 20
"""However little it runs."""
_LIFE_LIMITS_YEARS = (0.05, 100)


@dataclass(frozen=True)
class Economics:
    """A design's money assumptions, with the gaps filled.

    A price that is not known counts as nothing.
    """

    tariff: Tariff | None = None
    fuel_per_litre: Decimal | None = None
    is_off_grid: bool = False
    self_consumed_pct: float | None = None
    """The installer's own figure, in place of the simulated one."""
    life_years: int = 20
    discount_rate_pct: float = 6
    escalation_pct: float = 0
    module_ageing_pct: float = 0.5
    maintenance_pct: float = 1
    battery_life_years: float | None = None
    converter_life_years: float = 12
    generator_life_h: float = 15_000
    generator_service_per_h: Decimal = Decimal(0)

    @classmethod
    def of(
        cls,
        design: Design,
        usual_tariff: Tariff | None = None,
        fuel_per_litre: Decimal | None = None,
    ) -> Self:
        stated, is_off_grid = design.savings, design.system == "off-grid"
        given = {
            name: value
            for name, value in stated
            if value is not None and name in cls.__dataclass_fields__
        }
        tariff = stated.tariff or usual_tariff
        if stated.tariff_per_kwh is not None:
            export_per_kwh = tariff.export_per_kwh if tariff and not tariff.net_metering else None
            tariff = Tariff(per_kwh=stated.tariff_per_kwh, export_per_kwh=export_per_kwh)
        if tariff and stated.export_per_kwh is not None:
            tariff = tariff.but(export_per_kwh=stated.export_per_kwh)
        return replace(
            cls(**{"fuel_per_litre": fuel_per_litre, **given}),
            tariff=None if is_off_grid else tariff,
            is_off_grid=is_off_grid,
            self_consumed_pct=None if is_off_grid or design.retrofit else stated.self_consumed_pct,
        )

    @property
    def is_priced(self) -> bool:
        """Whether the supply that the system replaces has a price."""
        return (self.fuel_per_litre if self.is_off_grid else self.tariff) is not None

    @property
    def final_output(self) -> float:
        """The modules' output in the last year, as a share of the first year's."""
        return (1 - self.module_ageing_pct / 100) ** (self.life_years - 1)

    @property
    def discount_factors(self) -> Floats:
        """What 1 at the end of each year is worth today."""
        return (1 + self.discount_rate_pct / 100) ** -np.arange(1.0, self.life_years + 1)


class CapitalCost(NamedTuple):
    """What the customer pays for a design, and for those parts of it that wear out."""

    price: float
    battery: float = 0
    converters: float = 0
    generator: float = 0


@dataclass(frozen=True)
class CashFlows:
    """`price` and `salvage` are by design. The other arrays are by design and year, from the first."""

    economics: Economics
    price: Floats
    supply_before: Floats
    """Bills, fuel and generator service without the system."""
    supply_after: Floats
    maintenance: Floats
    replacements: Floats
    salvage: Floats
    """The unused life of the battery, converters and generator at the end."""
    served_kwh: Floats

    @property
    def saving(self) -> Floats:
        return self.supply_before - self.supply_after

    @property
    def net(self) -> Floats:
        return self.saving - self.maintenance - self.replacements

    @property
    def lifetime_cost(self) -> Floats:
        """All that the customer pays for electricity with the system, at its worth today."""
        factors = self.economics.discount_factors
        running = (self.supply_after + self.maintenance + self.replacements) @ factors
        cost: Floats = self.price + running - self.salvage * factors[-1]
        return cost

    @property
    def lifetime_cost_before(self) -> Floats:
        return self.supply_before @ self.economics.discount_factors

    @property
    def npv(self) -> Floats:
        return self.lifetime_cost_before - self.lifetime_cost

    def payback_years(self, design: int = 0) -> float | None:
        """When the running total rises above nothing for good. Undiscounted, and without salvage."""
        net = self.net[design]
        balance = np.cumsum(np.append(-self.price[design], net))
        if balance[-1] < 0:
            return None
        owing = np.flatnonzero(balance < 0)
        return float(owing[-1] - balance[owing[-1]] / net[owing[-1]]) if len(owing) else 0.0

    def irr(self, design: int = 0) -> float | None:
        """The discount rate, as a fraction, that makes the NPV nothing.

        Replacements can give several. The one nearest to zero is taken, on the side where the total
        lies.
        """
        flows = np.append(-self.price[design], self.net[design])
        flows[-1] += self.salvage[design]
        roots = np.roots(flows)  # In 1 + rate.
        rates = roots.real[(abs(roots.imag) < 1e-9) & (roots.real > 0)] - 1
        rates = rates[rates * flows.sum() >= 0]
        return float(min(rates, key=abs)) if len(rates) and self.price[design] > 0 else None

    def cost_per_kwh(self, design: int = 0) -> float | None:
        """The lifetime cost over the energy that the site uses, both discounted."""
        return self._per_kwh(self.lifetime_cost, design)

    def cost_per_kwh_before(self, design: int = 0) -> float | None:
        return self._per_kwh(self.lifetime_cost_before, design)

    def _per_kwh(self, cost: Floats, design: int) -> float | None:
        kwh = self.served_kwh[design] @ self.economics.discount_factors
        return float(cost[design] / kwh) if kwh > 0 else None


def cash_flows(
    economics: Economics,
    capital_costs: ArrayLike,
    new: Operation,
    aged: Operation,
    baseline: Operation,
    aged_baseline: Operation | None = None,
) -> CashFlows:
    """`outlays` holds an Outlay for each design. `aged` is run at `economics.final_output`.

    `baseline` has one row, or one for each design. `aged_baseline` is for a retrofit, whose array
    ages either way.
    """
    price, battery, converters, generator = (
        np.asarray(capital_costs, dtype=float).reshape(-1, len(CapitalCost._fields)).T
    )
    years = economics.life_years
    first = _supply_costs(economics, new, baseline)
    last = _supply_costs(economics, aged, aged_baseline or baseline)
    escalation = (1 + economics.escalation_pct / 100) ** np.arange(years)
    before, after = (_between(*ends, years) * escalation for ends in zip(first, last, strict=True))

    replacements, salvage = np.zeros((len(price), years)), np.zeros(len(price))
    for part_price, life_years in zip(
        (battery, converters, generator), lives(economics, new, aged), strict=True
    ):
        worn = np.arange(years + 1) / life_years[:, None]
        bought = np.floor(worn + 1e-9)
        bought[:, -1] = np.ceil(worn[:, -1] - 1e-9) - 1  # Nothing is bought on the last day.
        replacements += part_price[:, None] * np.diff(bought)
        salvage += part_price * np.maximum(bought[:, -1] + 1 - worn[:, -1], 0)
    return CashFlows(
        economics=economics,
        price=price,
        supply_before=before,
        supply_after=after,
        maintenance=np.outer(price, np.full(years, economics.maintenance_pct / 100)),
        replacements=replacements,
        salvage=salvage,
        served_kwh=_between(new.served_kwh, aged.served_kwh, years),
    )


def lives(economics: Economics, new: Operation, aged: Operation) -> tuple[Floats, Floats, Floats]:
    """In years, by design: of the battery, the converters and the generator."""
    battery = (new.battery_life_years + aged.battery_life_years) / 2
    if economics.battery_life_years:
        battery = np.full(len(battery), float(economics.battery_life_years))
    least_h = economics.generator_life_h / GENERATOR_MOST_YEARS
    generator = economics.generator_life_h / np.maximum(
        (new.generator_h + aged.generator_h) / 2, least_h
    )
    return (
        np.clip(battery, *_LIFE_LIMITS_YEARS),
        np.array([float(economics.converter_life_years)]),
        generator,
    )


def _between(first: Floats, last: Floats, years: int) -> Floats:
    return first[:, None] + np.outer(last - first, np.linspace(0, 1, years))


def _supply_costs(
    economics: Economics, operation: Operation, baseline: Operation
) -> tuple[Floats, Floats]:
    """A year's, without the system and with it."""
    before = _supply_cost(economics, baseline) * compared_share(economics, operation, baseline)
    return before, _supply_cost(economics, as_billed(economics, operation, baseline))


def _supply_cost(economics: Economics, operation: Operation) -> Floats:
    fuel = operation.fuel_l * float(economics.fuel_per_litre or 0)
    service = operation.generator_h * float(economics.generator_service_per_h)
    return fuel + service + (bills(economics.tariff, operation).yearly if economics.tariff else 0)


def compared_share(economics: Economics, operation: Operation, baseline: Operation) -> Floats:
    """Off the grid, the generator is set to supply the same energy: a night in the dark is no
    saving.
    """
    whole = np.ones(len(operation.served_kwh))
    if not economics.is_off_grid:
        return whole
    share: Floats = np.divide(
        operation.served_kwh, baseline.served_kwh, out=whole, where=baseline.served_kwh > 0
    )
    return np.minimum(share, 1)


def as_billed(economics: Economics, operation: Operation, baseline: Operation) -> Operation:
    """With the share of solar energy that the installer says is used on site, if they do."""
    if economics.self_consumed_pct is None:
        return operation
    use_kwh, exported_kwh = baseline.import_kwh.sum(axis=2), operation.export_kwh.sum(axis=2)
    solar_kwh = np.maximum(use_kwh - operation.import_kwh.sum(axis=2) + exported_kwh, 0)
    used_kwh = np.minimum(solar_kwh * economics.self_consumed_pct / 100, use_kwh)
    # Energy keeps its simulated spread over the bands. A system that exports nothing still exports
    # nothing.
    imports = np.where(
        operation.import_kwh.any(axis=2, keepdims=True), operation.import_kwh, baseline.import_kwh
    )
    return replace(
        operation,
        import_kwh=_spread(use_kwh - used_kwh, imports),
        export_kwh=_spread(solar_kwh - used_kwh, operation.export_kwh),
    )


def _spread(month_kwh: Floats, pattern: Floats) -> Floats:
    totals = pattern.sum(axis=2, keepdims=True)
    spread: Floats = month_kwh[:, :, None] * np.divide(
        pattern, totals, out=np.zeros(pattern.shape), where=totals > 0
    )
    return spread
