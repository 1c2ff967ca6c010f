"""Monthly production beside monthly use, for the chart and its table."""

from peaksun.irradiation.months import DAYS_IN_MONTH, MONTH_NAMES, Months
from peaksun.schema import Record

from .sizing import Sizing


class Performance(Record):
    production_kwh: Months
    use_kwh: Months | None = None

    @classmethod
    def of(cls, sizing: Sizing) -> "Performance | None":
        if sizing.production is None:
            return None
        loads = sizing.basis.loads
        use_kwh = tuple(wh * days / 1000 for wh, days in zip(loads.total_wh, DAYS_IN_MONTH, strict=True))
        return cls(production_kwh=sizing.production.monthly_kwh, use_kwh=use_kwh if loads.uses_energy else None)

    @property
    def months(self) -> list[str]:
        return [name[:3] for name in MONTH_NAMES]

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
