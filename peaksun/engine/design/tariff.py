"""What the utility charges and pays."""

from decimal import Decimal
from itertools import pairwise
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from peaksun.engine.equipment.ratings import CurrencyCode
from peaksun.engine.language import gettext as _
from peaksun.engine.schema import FieldConflictError, Number, Record, Text, Whole

MAX_TIERS = 8
MAX_PERIODS = 8
BANDS = 3
"""The most prices that a tariff can have in a week. The simulation meters each one apart."""
HOURS_IN_WEEK = 168

Amount = Annotated[Decimal, Field(ge=0, lt=10**12, decimal_places=4)]
Days = Literal["all", "weekdays", "weekend"]
_DAYS: dict[Days, range] = {"all": range(7), "weekdays": range(5), "weekend": range(5, 7)}


class Tier(Record):
    """Another price for the part of a month's use that lies above a threshold."""

    above_kwh: Annotated[Number, Field(gt=0, le=10_000_000)]
    per_kwh: Amount


class Period(Record):
    """Another price for some hours of the day.

    From 22 until 6 covers both ends of each of its days.
    """

    days: Days = "all"
    from_hour: Annotated[Whole, Field(ge=0, le=23)]
    until_hour: Annotated[Whole, Field(ge=0, le=24)]
    per_kwh: Amount

    @model_validator(mode="after")
    def _has_hours(self) -> Self:
        if self.from_hour == self.until_hour:
            reason = _("must differ from the start; a whole day is from 0 until 24")
            raise FieldConflictError("until_hour", reason)
        return self

    @property
    def hours_of_week(self) -> set[int]:
        """The hours that it covers, counted from midnight on Monday morning."""
        length_h = (self.until_hour - self.from_hour) % 24 or 24
        hours_of_day = [(self.from_hour + hour) % 24 for hour in range(length_h)]
        return {24 * day + hour for day in _DAYS[self.days] for hour in hours_of_day}


class Tariff(Record):
    """The price of electricity: flat, in monthly tiers, or by the time of use."""

    name: Text = ""
    per_kwh: Amount
    """Wherever no tier or period gives another price."""
    tiers: Annotated[tuple[Tier, ...], Field(max_length=MAX_TIERS)] = ()
    periods: Annotated[tuple[Period, ...], Field(max_length=MAX_PERIODS)] = ()
    demand_per_kw: Amount | None = None
    """Each month, on its highest hour."""
    fixed_per_month: Amount | None = None
    net_metering: bool = False
    """Exports offset imports, and what is left over rolls on from month to month."""
    settlement_month: Annotated[Whole, Field(ge=1, le=12)] | None = None
    """At whose end net metering's credit is paid out or lost. Left out, December."""
    export_per_kwh: Amount | None = None
    """The feed-in rate. Under net metering, the rate for the credit that is left at settlement."""
    currency: CurrencyCode | None = None
    """When it is not the company's, the tariff counts as unknown."""

    @model_validator(mode="after")
    def _is_coherent(self) -> Self:
        if self.tiers and self.periods:
            reason = _("a tariff has monthly tiers or times of use, but not both")
            raise FieldConflictError("periods", reason)
        if any(lower.above_kwh >= upper.above_kwh for lower, upper in pairwise(self.tiers)):
            raise FieldConflictError("tiers", _("each tier must start above the one before it"))
        hours = [hour for period in self.periods for hour in period.hours_of_week]
        if len(hours) != len(set(hours)):
            raise FieldConflictError("periods", _("two times of use overlap"))
        if len(self.prices) > BANDS:
            raise FieldConflictError("periods", _("a week can have three different prices at most"))
        return self

    @property
    def week(self) -> list[Decimal]:
        """The price in each hour of a week that starts on Monday."""
        special = {hour: period.per_kwh for period in self.periods for hour in period.hours_of_week}
        return [special.get(hour, self.per_kwh) for hour in range(HOURS_IN_WEEK)]

    @property
    def prices(self) -> list[Decimal]:
        """The week's different prices, cheapest first."""
        return sorted(set(self.week))
