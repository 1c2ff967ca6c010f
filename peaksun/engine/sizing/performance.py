"""Monthly production beside monthly use, for the chart and its table."""

from peaksun.engine.design.metered import monthly_use_kwh
from peaksun.engine.quantities.months import DAYS_IN_MONTH, DAYS_IN_YEAR, Months, short_month_name
from peaksun.engine.schema import Record

from . import Sizing


class Performance(Record):
    production_kwh: Months
    use_kwh: Months | None = None

    @classmethod
    def of(cls, sizing: Sizing) -> "Performance | None":
        if sizing.production is None:
            return None
        design, daily_wh = sizing.design, sizing.basis.loads.total_wh
        if not any(daily_wh):  # With no load list, a year's use from the bills is spread evenly.
            daily_wh = (
                (design.savings.annual_use_kwh or design.goal.annual_kwh or 0)
                * 1000
                / DAYS_IN_YEAR,
            ) * 12
        use_kwh = tuple(wh * days / 1000 for wh, days in zip(daily_wh, DAYS_IN_MONTH, strict=True))
        if design.system != "off-grid" and design.savings.annual_use_kwh is None:
            use_kwh = monthly_use_kwh(design.usage) or use_kwh
        return cls(
            production_kwh=sizing.production.monthly_kwh, use_kwh=use_kwh if any(use_kwh) else None
        )

    @property
    def months(self) -> list[str]:
        return [short_month_name(index) for index in range(12)]

    @property
    def annual_kwh(self) -> float:
        return sum(self.production_kwh)

    @property
    def annual_use_kwh(self) -> float:
        return sum(self.use_kwh or ())

    @property
    def covered_kwh(self) -> float:
        """The listed use that the sun covers, month by month."""
        return sum(map(min, self.production_kwh, self.use_kwh or ()))
