"""What the system must do: its loads, its size and the assumptions to size it by."""

from decimal import Decimal
from typing import TYPE_CHECKING, Annotated, Literal

from pydantic import AfterValidator, Field

from peaksun.engine.equipment.ratings import Amps, BankVolts, EfficiencyPct, SupplyVolts
from peaksun.engine.language import gettext as _
from peaksun.engine.schema import Monthly, Number, Record, Text, Whole
from peaksun.engine.wiring import CODES, DEFAULT_CODE

if TYPE_CHECKING:
    CodeName = str
else:
    CodeName = Literal[tuple(CODES)]

LossPct = Annotated[Number, Field(ge=0, le=50)]
SharePct = Annotated[Number, Field(ge=0, le=100)]
ArrayKwp = Annotated[Number, Field(ge=0.05, le=5000)]
ClockHour = Annotated[Number, Field(ge=0, le=24)]
Run = Annotated[Number, Field(ge=0.1, le=2000)]


def _has_length(span: tuple[float, float]) -> tuple[float, float]:
    if span[0] == span[1]:
        raise ValueError(_("must end at another time than it starts; all day is from 0 until 24"))
    return span


Span = Annotated[tuple[ClockHour, ClockHour], AfterValidator(_has_length)]
Times = Annotated[tuple[Span, ...], Field(min_length=1, max_length=6)]


class Load(Record):
    name: Text = ""
    count: Annotated[Whole, Field(ge=0, le=10_000)] = 1
    watts: Annotated[Number, Field(ge=0.01, le=1_000_000)]
    hours: Monthly[Annotated[Number, Field(ge=0, le=24)]]
    supply: Literal["ac", "dc"] = "ac"
    power_factor: Annotated[Number, Field(ge=0.1, le=1)] = 1
    surge_factor: Annotated[Number, Field(ge=1, le=20)] = 1
    coincident: bool = True
    starts_together: bool = True
    critical: bool = False
    motor: bool = False
    category: Literal["cooking", "water-heating", "incandescent", "other"] | None = None
    """For advice on efficiency. Left out, it is guessed from the name."""
    times: Times | None = None
    """From and until, on the 24-hour clock. Left out, they are guessed from the name and the hours.
    """
    weekend_times: Times | None = None
    weekday_pct: SharePct | None = None
    weekend_pct: SharePct | None = None
    """The share of the hours that is used on such days. The guidelines size for a full day."""

    @property
    def total_w(self) -> float:
        return self.count * self.watts


class Goal(Record):
    """The size wanted. Where several are given, the largest array wins."""

    array_kwp: ArrayKwp | None = None
    annual_kwh: Annotated[Number, Field(ge=50, le=5_000_000)] | None = None
    bill_share_pct: Annotated[Number, Field(ge=1, le=200)] | None = None
    """Of `annual_kwh`, or of the listed loads."""
    recharge_days: Annotated[Number, Field(ge=0.1, le=60)] | None = None
    # Ceilings: the size when nothing above is given, and otherwise a limit that is checked.
    area_m2: Annotated[Number, Field(ge=1, le=50_000)] | None = None
    fill_areas: bool = False
    no_export: bool = False
    budget: Annotated[Decimal, Field(gt=0, lt=10**12, decimal_places=4)] | None = None
    affordable_kwp: ArrayKwp | None = None
    """What the budget bought when the design was last priced."""

    @property
    def has_floor(self) -> bool:
        return bool(self.array_kwp or self.annual_kwh or self.bill_share_pct or self.affordable_kwp)

    @property
    def is_ceiling(self) -> bool:
        return not self.has_floor and bool(self.area_m2 or self.fill_areas or self.no_export)


class Supply(Record):
    """The a.c. supply that the system joins or makes, and the utility's limits."""

    voltage_v: SupplyVolts | None = None
    frequency_hz: Literal[50, 60] | None = None
    phases: Literal[1, 3] | None = None
    export_limit_kw: Annotated[Number, Field(ge=0, le=100_000)] | None = None
    size_limit_kw: Annotated[Number, Field(ge=0.1, le=100_000)] | None = None


class Cables(Record):
    """One-way lengths. A design that has them gets its conductors and protection sized."""

    code: CodeName = DEFAULT_CODE.name
    dwelling: bool = True
    array_run_m: Run
    battery_run_m: Run = 2
    switchboard_run_m: Run = 10
    generator_run_m: Run = 15


class Assumptions(Record):
    """Whatever is left out takes the guideline's value."""

    dirt_loss_pct: LossPct | None = None
    dc_cable_loss_pct: LossPct | None = None
    ac_cable_loss_pct: LossPct | None = None
    storage_cable_loss_pct: LossPct | None = None
    inverter_efficiency_pct: EfficiencyPct | None = None
    charger_efficiency_pct: EfficiencyPct | None = None
    mppt_efficiency_pct: EfficiencyPct | None = None
    transformer_efficiency_pct: EfficiencyPct | None = None
    battery_wh_efficiency_pct: EfficiencyPct | None = None
    battery_ah_efficiency_pct: EfficiencyPct | None = None
    autonomy_days: Annotated[Number, Field(ge=0.01, le=30)] | None = None
    oversize_pct: Annotated[Number, Field(ge=0, le=200)] | None = None
    direct_use_pct: SharePct | None = None
    system_v: BankVolts | None = None
    round_strings: Literal["up", "nearest"] | None = None
    pv_system_efficiency_pct: EfficiencyPct | None = None
    daytime_load_wh: Annotated[Number, Field(ge=0, le=100_000_000)] | None = None
    surge_multiple: Annotated[Number, Field(ge=1, le=10)] | None = None
    battery_temp_c: Annotated[Number, Field(ge=-20, le=50)] | None = None
    battery_allowance_pct: LossPct | None = None
    charger_a: Amps | None = None
    shed_at_pct: Annotated[Number, Field(ge=5, le=95)] | None = None
