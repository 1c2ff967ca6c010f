"""What a data sheet says of each kind of equipment.

A design holds copies of these records. Any rating may be absent: a check that lacks one says so.
"""

from dataclasses import dataclass
from decimal import Decimal
from itertools import pairwise
from typing import Annotated, ClassVar, Literal, Self

from pydantic import Field, model_validator

from peaksun.engine.language import gettext as _
from peaksun.engine.schema import FieldConflictError, Number, Record, Text, Whole

from .fitting import FittingRate

Watts = Annotated[Number, Field(ge=1, le=10_000_000)]
WattHours = Annotated[Number, Field(ge=1, le=100_000_000)]
Volts = Annotated[Number, Field(ge=1, le=2000)]
Amps = Annotated[Number, Field(ge=0.01, le=10_000)]
AmpHours = Annotated[Number, Field(ge=0.1, le=100_000)]
EfficiencyPct = Annotated[Number, Field(ge=10, le=100)]
DepthPct = Annotated[Number, Field(ge=5, le=100)]
FallingPctPerC = Annotated[Number, Field(ge=-1, le=0)]
UnitCount = Annotated[Whole, Field(ge=1, le=200)]
BankVolts = Annotated[Whole, Field(ge=12, le=240, multiple_of=12)]

SupplyVolts = Literal[120, 230]
"""Line to neutral: 120 stands for 110 to 127 V, and 230 for 220 to 240 V."""
Chemistry = Literal["lead-acid", "lithium"]
InverterKind = Literal["pv", "battery", "hybrid", "stand-alone", "inverter-charger"]

DISCHARGE_HOURS = (1, 5, 10, 20, 100)
_POWER_MISMATCH = 0.05
_MOST_W_M2 = 300
_LEAST_FALL_PCT = {"voc_coeff_pct": 0.1, "pmax_coeff_pct": 0.02, "vmp_coeff_pct": 0.02}
_HOT_ISC = 1.05  # A hot module's current is a little above its rated one.
_VOC_PER_CELL_V = (0.42, 1.6)  # Silicon gives 0.6 to 0.75 V; stacked thin films up to 1.5 V.
_LITHIUM_PER_NOMINAL_V = 12.8 / 12


class Equipment(Record):
    make: Text | None = None
    model: Text | None = None
    certifications: Annotated[tuple[Text, ...], Field(max_length=30)] | None = None
    warranty_years: Annotated[Number, Field(ge=0, le=50)] | None = None
    cost: Annotated[Decimal, Field(ge=0, lt=10**12)] | None = None
    currency: Annotated[str, Field(pattern=r"^[A-Z]{3}$")] | None = None
    """Of the cost. When it is not the company's, the price counts as a sample."""
    price_is_sample: bool | None = None

    design_choices: ClassVar[tuple[str, ...]] = ()
    """Fields that the installer decides for one design; the catalog has no say in them."""

    @property
    def name(self) -> str:
        return " ".join(filter(None, (self.make, self.model)))

    @property
    def is_specified(self) -> bool:
        """Whether this is one product, rather than wishes for the selection."""
        raise NotImplementedError

    def is_rated_as(self, other: Self) -> bool:
        terms = set(Equipment.model_fields)
        return self.model_dump(exclude=terms) == other.model_dump(exclude=terms)

    def with_choices_of(self, other: Self | None) -> Self:
        return self.but(**{name: getattr(other, name, None) for name in self.design_choices})

    def _require_below(self, lower: str, upper: str, reason: str, *, or_equal: bool = True) -> None:
        low, high = getattr(self, lower), getattr(self, upper)
        if low is not None and high is not None and (low > high or (low == high and not or_equal)):
            raise FieldConflictError(
                lower,
                _("{reason} ({low} against {high})").format(
                    reason=reason, low=f"{low:g}", high=f"{high:g}"
                ),
            )


class Module(Equipment):
    pmax_w: Annotated[Number, Field(ge=1, le=2000)] | None = None
    voc_v: Volts | None = None
    vmp_v: Volts | None = None
    isc_a: Amps | None = None
    imp_a: Amps | None = None
    cells: Annotated[Whole, Field(ge=1, le=500)] | None = None
    pmax_coeff_pct: FallingPctPerC | None = None
    voc_coeff_pct: FallingPctPerC | None = None
    vmp_coeff_pct: FallingPctPerC | None = None
    isc_coeff_pct: Annotated[Number, Field(ge=0, le=0.3)] | None = None
    tolerance_pct: Annotated[Number, Field(ge=0, le=25)] | None = None
    charge_current_a: Amps | None = None
    max_system_v: Volts | None = None
    max_series_fuse_a: Amps | None = None
    length_m: Annotated[Number, Field(ge=0.1, le=4)] | None = None
    width_m: Annotated[Number, Field(ge=0.1, le=4)] | None = None

    @property
    def is_specified(self) -> bool:
        return self.pmax_w is not None

    @model_validator(mode="after")
    def _is_possible(self) -> Self:
        self._require_below(
            "vmp_v", "voc_v", _("Vmp must be below the open-circuit voltage"), or_equal=False
        )
        self._require_below("imp_a", "isc_a", _("Imp cannot be above the short-circuit current"))
        if self.charge_current_a and self.isc_a and self.charge_current_a > _HOT_ISC * self.isc_a:
            raise FieldConflictError(
                "charge_current_a",
                _("cannot be above the short-circuit current, {isc_a} A").format(
                    isc_a=f"{self.isc_a:g}"
                ),
            )
        self._require_below(
            "isc_a", "max_series_fuse_a", _("Isc cannot be above the maximum series fuse")
        )
        self._require_below(
            "voc_v", "max_system_v", _("Voc cannot be above the maximum system voltage")
        )
        return self

    def inconsistencies(self) -> dict[str, str]:
        """Ratings that cannot all be right, by the field most likely at fault."""
        found = {}
        if self.pmax_w and self.vmp_v and self.imp_a:
            product_w = self.vmp_v * self.imp_a
            if abs(product_w - self.pmax_w) > _POWER_MISMATCH * self.pmax_w:
                found["pmax_w"] = _(
                    "Vmp × Imp is {product_w} W, far from the rated {pmax_w} W."
                ).format(product_w=f"{product_w:.0f}", pmax_w=f"{self.pmax_w:g}")
        if (
            self.voc_v
            and self.cells
            and not _VOC_PER_CELL_V[0] <= self.voc_v / self.cells <= _VOC_PER_CELL_V[1]
        ):
            found["cells"] = _(
                "{cells} cells in series cannot give {voc_v} V. A module of 144 half cells has 72 "
                "in series."
            ).format(cells=self.cells, voc_v=f"{self.voc_v:g}")
        if (
            self.pmax_w
            and self.length_m
            and self.width_m
            and self.pmax_w / (self.length_m * self.width_m) > _MOST_W_M2
        ):
            found["length_m"] = _(
                "No module of {length_m} by {width_m} m gives {pmax_w} W."
            ).format(
                length_m=f"{self.length_m:g}",
                width_m=f"{self.width_m:g}",
                pmax_w=f"{self.pmax_w:g}",
            )
        for name, least in _LEAST_FALL_PCT.items():
            if (coeff_pct := getattr(self, name)) and -coeff_pct < least:
                found[name] = _(
                    "A coefficient of {coeff_pct}%/°C is too small: write -0.3 for −0.3%/°C, not "
                    "-0.003."
                ).format(coeff_pct=f"{coeff_pct:g}")
        return found


class Battery(Equipment):
    chemistry: Chemistry | None = None
    flooded: bool | None = None
    voltage_v: Volts | None = None
    capacity_ah: AmpHours | None = None
    capacity_wh: WattHours | None = None
    c1_ah: AmpHours | None = None
    c5_ah: AmpHours | None = None
    c10_ah: AmpHours | None = None
    c20_ah: AmpHours | None = None
    c100_ah: AmpHours | None = None
    rated_dod_pct: DepthPct | None = None
    max_charge_a: Amps | None = None
    max_charge_w: Watts | None = None
    max_discharge_w: Watts | None = None
    surge_w: Watts | None = None
    max_series: UnitCount | None = None
    max_strings: UnitCount | None = None
    cycles: Annotated[Whole, Field(ge=50, le=50_000)] | None = None
    """Cycle life at the maker's depth of discharge, or at 50% where none is given."""
    life_years: Annotated[Number, Field(ge=1, le=40)] | None = None
    """When lightly used, in the site's climate."""
    max_dod_pct: DepthPct | None = None
    strings: UnitCount | None = None

    design_choices = ("max_dod_pct", "strings")

    @property
    def is_specified(self) -> bool:
        return bool(self.voltage_v and self.rated_ah)

    @property
    def is_lithium(self) -> bool:
        return self.chemistry == "lithium"

    @property
    def capacities_ah(self) -> dict[int, float]:
        """The stated capacities, by hours of discharge."""
        stated = {hours: getattr(self, f"c{hours}_ah") for hours in DISCHARGE_HOURS}
        return {hours: ah for hours, ah in stated.items() if ah is not None}

    @property
    def rated_ah(self) -> float | None:
        """The headline capacity."""
        if self.capacity_wh and self.voltage_v:
            return self.capacity_wh / self.voltage_v
        return self.capacity_ah or max(self.capacities_ah.values(), default=None)

    @property
    def nominal_v(self) -> float | None:
        """The system voltage that one unit stands for: a 51.2 V lithium pack serves 48 V."""
        if self.voltage_v is None or not self.is_lithium:
            return self.voltage_v
        # Packs of 15 or 16 iron-phosphate cells, or 13 or 14 nickel cells, all serve 48 V.
        for nominal_v in (3, 6, *range(12, 241, 12)):
            if 0.96 <= self.voltage_v / nominal_v <= 1.02 * _LITHIUM_PER_NOMINAL_V:
                return nominal_v
        return self.voltage_v

    @model_validator(mode="after")
    def _is_possible(self) -> Self:
        rates = list(self.capacities_ah)
        for faster, slower in pairwise(rates):
            reason = _("the C{faster} capacity cannot be above the C{slower} capacity").format(
                faster=faster, slower=slower
            )
            self._require_below(f"c{faster}_ah", f"c{slower}_ah", reason)
        self._require_below(
            "max_discharge_w", "surge_w", _("continuous power cannot be above surge power")
        )
        if self.capacity_wh and self.capacity_ah and self.voltage_v:
            product_wh = self.capacity_ah * self.voltage_v
            if abs(product_wh - self.capacity_wh) > 0.1 * self.capacity_wh:
                raise FieldConflictError(
                    "capacity_wh",
                    _("disagrees with V × Ah, which is {product_wh} Wh").format(
                        product_wh=f"{product_wh:.0f}"
                    ),
                )
        return self


class Controller(Equipment):
    kind: Literal["pwm", "mppt"] | None = None
    current_limited: bool | None = None
    rated_a: Amps | None = None
    battery_voltages_v: (
        Annotated[tuple[BankVolts, ...], Field(min_length=1, max_length=20)] | None
    ) = None
    max_pv_v: Volts | None = None
    min_pv_v: Volts | None = None
    max_input_a: Amps | None = None
    max_array_12v_w: Watts | None = None
    max_array_24v_w: Watts | None = None
    max_array_48v_w: Watts | None = None
    max_load_a: Amps | None = None
    count: UnitCount | None = None

    design_choices = ("count",)

    @property
    def is_specified(self) -> bool:
        return self.rated_a is not None

    def max_array_w(self, system_v: int) -> float | None:
        """The maker's limit, or the power that the rated current carries at battery voltage if that
        is less.
        """
        limits = (
            getattr(self, f"max_array_{system_v}v_w", None),
            self.rated_a and self.rated_a * system_v,
        )
        return min(filter(None, limits), default=None)

    @model_validator(mode="after")
    def _is_possible(self) -> Self:
        self._require_below(
            "min_pv_v", "max_pv_v", _("must be below the maximum PV voltage"), or_equal=False
        )
        return self


class AcEquipment(Equipment):
    """A rating that is absent means that the item can be set to either."""

    ac_v: SupplyVolts | None = None
    frequency_hz: Literal[50, 60] | None = None
    phases: Literal[1, 3] | None = None


class Inverter(AcEquipment):
    kind: InverterKind | None = None
    ac_w: Watts | None = None
    efficiency_pct: EfficiencyPct | None = None
    # The PV side, for each tracker (MPPT input).
    max_dc_v: Volts | None = None
    mppt_min_v: Volts | None = None
    mppt_max_v: Volts | None = None
    max_input_a: Amps | None = None
    mppt_inputs: Annotated[Whole, Field(ge=1, le=50)] | None = None
    max_array_w: Watts | None = None
    # The battery side.
    battery_v: BankVolts | None = None
    continuous_va: Watts | None = None
    surge_va: Watts | None = None
    max_parallel: UnitCount | None = None
    charger_a: Amps | None = None
    count: UnitCount | None = None

    design_choices = ("count",)

    @property
    def is_specified(self) -> bool:
        return self.rated_va is not None

    @property
    def rated_va(self) -> float | None:
        return self.continuous_va or self.ac_w

    @property
    def rated_w(self) -> float | None:
        return self.ac_w or self.continuous_va

    @model_validator(mode="after")
    def _is_possible(self) -> Self:
        for upper in ("mppt_max_v", "max_dc_v"):
            self._require_below(
                "mppt_min_v", upper, _("must be below the highest voltage"), or_equal=False
            )
        self._require_below("mppt_max_v", "max_dc_v", _("cannot be above the maximum d.c. voltage"))
        self._require_below("ac_w", "continuous_va", _("watts cannot be above volt-amperes"))
        for lower in ("continuous_va", "ac_w"):
            self._require_below(
                lower, "surge_va", _("the continuous rating cannot be above the surge rating")
            )
        return self


class Generator(AcEquipment):
    rated_w: Watts | None = None
    rated_va: Watts | None = None
    idle_litres_per_kwh: Annotated[Number, Field(ge=0, le=2)] | None = None
    """Litres an hour for each kW of rating, whatever the load."""
    load_litres_per_kwh: Annotated[Number, Field(ge=0.05, le=2)] | None = None

    @property
    def is_specified(self) -> bool:
        return self.rated_w is not None

    @model_validator(mode="after")
    def _is_possible(self) -> Self:
        self._require_below("rated_w", "rated_va", _("watts cannot be above volt-amperes"))
        return self


@dataclass(frozen=True)
class Stock:
    """What the company sells."""

    modules: tuple[Module, ...] = ()
    batteries: tuple[Battery, ...] = ()
    controllers: tuple[Controller, ...] = ()
    inverters: tuple[Inverter, ...] = ()
    generators: tuple[Generator, ...] = ()
    fitting: tuple[FittingRate, ...] = ()
    """The rates for installing it, which the selection adds to each item's cost."""
