"""The design document: what the wizard edits, a project stores and the command line reads.

A design may be unfinished, as it is between wizard steps. Sizing says what it still lacks.
"""

from decimal import Decimal
from typing import Annotated, Literal, Self

from pydantic import Field, model_validator

from peaksun.catalog.ratings import BankVolts, Battery, Controller, EfficiencyPct, Inverter, Module
from peaksun.irradiation.records import (
    DayTemperature,
    Latitude,
    Longitude,
    MinTemperature,
    PeakSunHours,
    SiteRecord,
    Tilt,
    UtcOffset,
)
from peaksun.schema import FieldConflictError, LongText, Monthly, Number, Record, Text, Whole

MAX_LOADS = 500
MAX_ARRAYS = 20
MAX_MODULES = 20_000
MAX_PRICE_LINES = 100

System = Literal["grid-tied", "grid-battery", "off-grid"]
Method = Literal["seiapi", "paho", "jica"]
Coupling = Literal["dc-pwm", "dc-mppt", "ac", "hybrid"]
Function = Literal["backup", "peak-offset", "zero-export"]
Mounting = Literal["ground", "roof-tilted", "roof-gap", "roof-flush"]
Slot = Literal["module", "battery", "controller", "pv_inverter", "battery_inverter"]
Section = Literal["equipment", "materials", "labour", "freight"]

SLOTS: tuple[Slot, ...] = ("module", "battery", "controller", "pv_inverter", "battery_inverter")

LossPct = Annotated[Number, Field(ge=0, le=50)]
SharePct = Annotated[Number, Field(ge=0, le=100)]
Amount = Annotated[Decimal, Field(ge=0, lt=10**12, decimal_places=4)]
Quantity = Annotated[Decimal, Field(ge=0, le=1_000_000, decimal_places=2)]
DiscountPct = Annotated[Decimal, Field(ge=0, le=100, decimal_places=2)]


class Customer(Record):
    name: Annotated[Text, Field(min_length=1)]
    address: LongText = ""
    phone: Text = ""
    email: Text = ""


class Site(Record):
    name: Text | None = None
    location: Text | None = None
    record: SiteRecord | None = None
    """A copy of the location's data, so that later edits to the site leave this design alone."""
    weather_file: LongText | None = None
    latitude: Latitude | None = None
    longitude: Longitude | None = None
    utc_offset: UtcOffset | None = None
    horizontal_psh: Monthly[PeakSunHours] | None = None
    plane_psh: Monthly[PeakSunHours] | None = None
    day_temp_c: Monthly[DayTemperature] | None = None
    min_temp_c: MinTemperature | None = None
    max_cell_temp_c: Annotated[Number, Field(ge=40, le=100)] | None = None

    @model_validator(mode="after")
    def _has_one_source(self) -> Self:
        if self.location and self.weather_file:
            raise FieldConflictError("weather_file", "give either location or weather_file, not both")
        return self


class Array(Record):
    tilt: Tilt | None = None
    azimuth: Annotated[Number, Field(ge=0, le=360)] | None = None
    mounting: Mounting = "roof-gap"
    modules: Annotated[Whole, Field(ge=1, le=MAX_MODULES)] | None = None
    series: Annotated[Whole, Field(ge=1, le=200)] | None = None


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

    @property
    def total_w(self) -> float:
        return self.count * self.watts


class Goal(Record):
    """The size wanted, on the grid."""

    array_kwp: Annotated[Number, Field(ge=0.05, le=5000)] | None = None
    annual_kwh: Annotated[Number, Field(ge=50, le=5_000_000)] | None = None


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


class Slots(Record):
    module: Module | None = None
    battery: Battery | None = None
    controller: Controller | None = None
    pv_inverter: Inverter | None = None
    battery_inverter: Inverter | None = None


class LineEdit(Record):
    """The installer's change to one computed line of the price."""

    line: Text
    item: Annotated[str, Field(max_length=500)]
    design_quantity: Quantity
    """`item` and `design_quantity` are the line as it was when edited, so that a resize can be flagged."""
    quantity: Quantity | None = None
    unit_price: Amount | None = None
    discount_pct: DiscountPct | None = None


class ExtraLine(Record):
    description: Annotated[Text, Field(min_length=1)]
    section: Section = "materials"
    quantity: Quantity = Decimal(1)
    unit_price: Amount
    unit_cost: Amount | None = None
    discount_pct: DiscountPct | None = None


class Pricing(Record):
    cable_length_m: Annotated[Number, Field(ge=0, le=100_000)] | None = None
    discount_pct: DiscountPct | None = None
    edits: Annotated[tuple[LineEdit, ...], Field(max_length=MAX_PRICE_LINES)] = ()
    extra_lines: Annotated[tuple[ExtraLine, ...], Field(max_length=MAX_PRICE_LINES)] = ()
    notes: LongText = ""


class Savings(Record):
    """Whatever is left out takes the company's value."""

    annual_use_kwh: Annotated[Number, Field(ge=0, le=100_000_000)] | None = None
    tariff_per_kwh: Amount | None = None
    export_per_kwh: Amount | None = None
    self_consumed_pct: SharePct | None = None
    fuel_per_litre: Amount | None = None
    generator_litres_per_kwh: Annotated[Number, Field(ge=0.1, le=5)] | None = None


class Design(Record):
    format: Literal[1] = 1
    name: Text = ""
    customer: Customer | None = None
    system: System
    method: Method = "seiapi"
    coupling: Coupling | None = None
    functions: Annotated[tuple[Function, ...], Field(max_length=3)] = ()
    site: Site | None = None
    arrays: Annotated[tuple[Array, ...], Field(min_length=1, max_length=MAX_ARRAYS)] = (Array(),)
    loads: Annotated[tuple[Load, ...], Field(max_length=MAX_LOADS)] = ()
    goal: Goal = Goal()
    module: Module | None = None
    battery: Battery | None = None
    controller: Controller | None = None
    pv_inverter: Inverter | None = None
    battery_inverter: Inverter | None = None
    automatic: Slots = Slots()
    """For each item that the selection picked or counted: what the installer had asked for."""
    assumptions: Assumptions = Assumptions()
    pricing: Pricing = Pricing()
    savings: Savings = Savings()

    @model_validator(mode="after")
    def _is_coherent(self) -> Self:
        only_for = {"paho": "off-grid", "jica": "grid-tied"}.get(self.method, self.system)
        if only_for != self.system:
            raise FieldConflictError("method", f"the {self.method.upper()} method is for {only_for} systems only")
        if self.battery_coupling == "hybrid" and self.battery_inverter:
            reason = "a hybrid system has one inverter; give all of its ratings under pv_inverter"
            raise FieldConflictError("battery_inverter", reason)
        return self

    @property
    def has_battery(self) -> bool:
        return self.system != "grid-tied"

    @property
    def battery_coupling(self) -> Coupling | None:
        return (self.coupling or "dc-mppt") if self.has_battery else None

    @property
    def has_controller(self) -> bool:
        return self.battery_coupling in ("dc-pwm", "dc-mppt")

    @property
    def battery_functions(self) -> tuple[Function, ...]:
        return (self.functions or ("backup",)) if self.system == "grid-battery" else ()

    @property
    def stores_surplus(self) -> bool:
        return "zero-export" in self.battery_functions

    @property
    def has_goal(self) -> bool:
        return self.system != "off-grid" and bool(self.goal.array_kwp or self.goal.annual_kwh)

    @property
    def array_sets_voltage(self) -> bool:
        """Whether the array can be far larger than the battery's loads need."""
        return self.stores_surplus or (self.has_battery and self.has_goal)

    @property
    def battery_carries_loads(self) -> bool:
        return self.system == "off-grid" or any(use != "zero-export" for use in self.battery_functions)

    @property
    def needs_battery_inverter(self) -> bool:
        has_ac_loads = any(load.supply == "ac" and load.count for load in self.loads)
        return self.has_battery and (self.system != "off-grid" or not self.has_controller or has_ac_loads)

    @property
    def pv_slot(self) -> Slot:
        """The equipment that the strings plug into."""
        return "controller" if self.has_controller else "pv_inverter"

    @property
    def slots(self) -> tuple[Slot, ...]:
        """The equipment that this kind of system is made of."""
        slots: list[Slot] = ["module", self.pv_slot]
        if self.has_battery:
            slots.append("battery")
        if self.needs_battery_inverter and self.battery_coupling != "hybrid":
            slots.append("battery_inverter")
        return tuple(slots)
