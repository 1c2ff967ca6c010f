import re
from decimal import Decimal
from typing import Any, ClassVar

from django.core.exceptions import ValidationError
from django.core.validators import MinValueValidator
from django.db import models
from django.utils.translation import gettext_lazy as _

from peaksun.accounts.models import FREQUENCIES, PHASES, SUPPLY_VOLTAGES
from peaksun.schema import InputError

from . import ratings
from .edition import Editioned
from .wiring_parts import WiringPart as WiringPartRecord


def _rating(label: str, help_text: str = "") -> "models.FloatField[float | None, float | None]":
    return models.FloatField(label, null=True, blank=True, help_text=help_text)


def _count(label: str, help_text: str = "") -> "models.IntegerField[int | None, int | None]":
    return models.PositiveSmallIntegerField(label, null=True, blank=True, help_text=help_text)


class Priced(Editioned):
    cost = models.DecimalField(
        max_digits=14,
        decimal_places=2,
        validators=[MinValueValidator(Decimal(0))],
        help_text="What one costs the company, in its own currency, before markup and tax.",
    )
    price_is_sample = models.BooleanField(
        "sample price", default=False, help_text="Flagged wherever it shows. Changing the cost clears this."
    )
    active = models.BooleanField(default=True, help_text="Only active items go into new designs.")
    sku = models.CharField(
        _("SKU"), max_length=60, blank=True, help_text=_("The supplier's stock code. Price lists are matched by it.")
    )

    class Meta:
        abstract = True
        constraints = [models.CheckConstraint(condition=models.Q(cost__gte=0), name="%(class)s_cost_not_negative")]


class CatalogItem(Priced):
    make = models.CharField(max_length=80)
    model = models.CharField(max_length=120)
    certifications = models.CharField(max_length=200, blank=True, help_text="With commas: IEC 61215, IEC 61730")
    warranty_years = _rating("warranty (years)")
    notes = models.TextField(blank=True)

    ratings_type: ClassVar[type[Any]]

    class Meta(Priced.Meta):
        abstract = True
        ordering = ["make", "model"]
        constraints = [
            *Priced.Meta.constraints,
            models.UniqueConstraint(fields=["make", "model"], name="%(class)s_make_and_model_unique"),
        ]

    def __str__(self) -> str:
        return f"{self.make} {self.model}"

    def clean(self) -> None:
        errors = {}
        if self.active:
            lacking = [name for name in self.ratings_needed() if getattr(self, name) is None]
            errors = dict.fromkeys(lacking, "Needed to check designs. Fill it in, or make the item inactive.")
        try:
            errors |= self.inconsistencies(self.ratings())
        except InputError as error:
            errors |= {str(problem.location[0]): problem.sentence for problem in error.problems}
        errors.pop("cost", None)  # The field has its own message.
        if errors:
            raise ValidationError(errors)

    def ratings(self) -> Any:
        """The copy that a design holds."""
        data = {name: getattr(self, name, None) for name in self.ratings_type.model_fields}
        return self.ratings_type.parse(data | self.listed_ratings())

    def listed_ratings(self) -> dict[str, Any]:
        """The ratings that are typed as one line and used as a list."""
        names = [name.strip() for name in self.certifications.split(",")]
        return {"certifications": list(filter(None, names))}

    def ratings_needed(self) -> tuple[str, ...]:
        """The optional columns without which this kind of item cannot be checked."""
        return ()

    def inconsistencies(self, item: Any) -> dict[str, str]:
        return {}


class Module(CatalogItem):
    pmax_w = models.FloatField("Pmax (W)")
    voc_v = models.FloatField("Voc (V)")
    vmp_v = models.FloatField("Vmp (V)")
    isc_a = models.FloatField("Isc (A)")
    imp_a = models.FloatField("Imp (A)")
    cells = models.PositiveSmallIntegerField("cells in series", help_text="144 half cells are 72 in series.")
    pmax_coeff_pct = models.FloatField("Pmax coefficient (%/°C)", help_text="Negative, such as -0.35.")
    voc_coeff_pct = models.FloatField("Voc coefficient (%/°C)", help_text="Negative, and in %/°C, not V/°C.")
    vmp_coeff_pct = _rating("Vmp coefficient (%/°C)", "Leave empty to use the Pmax coefficient.")
    isc_coeff_pct = _rating("Isc coefficient (%/°C)")
    tolerance_pct = models.FloatField("tolerance (%)", default=3, help_text="The worst shortfall, as 3 for ±3%.")
    charge_current_a = _rating("current at charging voltage (A)", "For PWM. Empty: midway between Isc and Imp.")
    max_system_v = _rating("maximum system voltage (V)")
    max_series_fuse_a = _rating("maximum series fuse (A)")
    length_m = _rating("length (m)", "Needed to lay out a roof.")
    width_m = _rating("width (m)")

    ratings_type = ratings.Module

    def inconsistencies(self, item: ratings.Module) -> dict[str, str]:
        found = item.inconsistencies()
        if item.voc_coeff_pct == 0:
            found["voc_coeff_pct"] = "Must be negative: every module's voltage rises in the cold."
        return found


class Battery(CatalogItem):
    chemistry = models.CharField(max_length=10, choices=[("lead-acid", "Lead-acid"), ("lithium", "Lithium")])
    flooded = models.BooleanField(default=False, help_text="Lead-acid that needs topping up with water.")
    voltage_v = models.FloatField("voltage (V)", help_text="As on the data sheet, such as 2, 12 or 51.2.")
    rated_dod_pct = _rating("deepest discharge allowed (%)")
    c1_ah = _rating("C1 capacity (Ah)")
    c5_ah = _rating("C5 capacity (Ah)")
    c10_ah = _rating("C10 capacity (Ah)")
    c20_ah = _rating("C20 capacity (Ah)")
    c100_ah = _rating("C100 capacity (Ah)")
    max_charge_a = _rating("maximum charging current (A)", "Leave empty for a tenth of the C10 capacity.")
    capacity_wh = _rating("rated capacity (Wh)")
    max_discharge_w = _rating("continuous power (W)")
    surge_w = _rating("surge power (W)")
    max_charge_w = _rating("maximum charging power (W)")
    max_series = _count("most in series")
    max_strings = _count("most in parallel")
    cycles = models.PositiveIntegerField(
        _("cycle life"),
        null=True,
        blank=True,
        help_text=_("At the deepest discharge allowed, or at 50% where none is given."),
    )
    life_years = models.FloatField(
        _("life (years)"), null=True, blank=True, help_text=_("When lightly used, in this climate.")
    )

    ratings_type = ratings.Battery

    class Meta(CatalogItem.Meta):
        abstract = False
        verbose_name_plural = "batteries"

    def ratings_needed(self) -> tuple[str, ...]:
        if self.chemistry == "lithium":
            return ("capacity_wh", "max_discharge_w", "max_charge_w", "max_series", "max_strings")
        return () if self.c20_ah or self.c100_ah else ("c10_ah",)


class Controller(CatalogItem):
    kind = models.CharField(max_length=4, choices=[("pwm", "PWM"), ("mppt", "MPPT")])
    rated_a = models.FloatField("rated battery current (A)")
    battery_voltages_v = models.CharField("battery voltages (V)", max_length=40, help_text="Such as 12/24/48")
    current_limited = models.BooleanField(default=False, help_text="It limits its own input current.")
    max_pv_v = _rating("maximum PV voltage (V)")
    min_pv_v = _rating("minimum PV voltage (V)")
    max_input_a = _rating("maximum PV short-circuit current (A)", "MPPT only, where the maker states one.")
    max_array_12v_w = _rating("largest array at 12 V (Wp)")
    max_array_24v_w = _rating("largest array at 24 V (Wp)")
    max_array_48v_w = _rating("largest array at 48 V (Wp)")
    max_load_a = _rating("load terminal current (A)")

    ratings_type = ratings.Controller

    def listed_ratings(self) -> dict[str, Any]:
        voltages = [part for part in re.split(r"[\s/,;Vv]+", self.battery_voltages_v) if part]
        return super().listed_ratings() | {"battery_voltages_v": voltages}

    def ratings_needed(self) -> tuple[str, ...]:
        return ("max_pv_v",)


class AcItem(CatalogItem):
    ac_v = models.PositiveSmallIntegerField(
        "supply voltage", null=True, blank=True, choices=SUPPLY_VOLTAGES, help_text="Empty if it can be set to either."
    )
    frequency_hz = models.PositiveSmallIntegerField("frequency", null=True, blank=True, choices=FREQUENCIES)
    phases = models.PositiveSmallIntegerField(null=True, blank=True, choices=PHASES)

    class Meta(CatalogItem.Meta):
        abstract = True


class Generator(AcItem):
    rated_w = models.FloatField("continuous output (W)")
    rated_va = _rating("continuous output (VA)", "Leave empty if it equals the output in watts.")
    idle_litres_per_kwh = _rating("fuel for each kW of rating (L/h)", "Leave empty for a typical diesel's 0.08415.")
    load_litres_per_kwh = _rating("fuel for each kW of load (L/h)", "Leave empty for a typical diesel's 0.246.")

    ratings_type = ratings.Generator


class Inverter(AcItem):
    class Kind(models.TextChoices):
        PV = "pv", "PV (grid-connect)"
        BATTERY = "battery", "Battery (grid-connect)"
        HYBRID = "hybrid", "Hybrid (PV and battery)"
        STAND_ALONE = "stand-alone", "Stand-alone"
        INVERTER_CHARGER = "inverter-charger", "Inverter-charger"

    kind = models.CharField(max_length=16, choices=Kind)
    ac_w = models.FloatField("continuous output (W)")
    efficiency_pct = models.FloatField("efficiency (%)", help_text="The weighted (European or CEC) figure.")
    max_dc_v = _rating("maximum d.c. voltage (V)")
    mppt_min_v = _rating("lowest MPPT voltage (V)")
    mppt_max_v = _rating("highest MPPT voltage (V)")
    mppt_inputs = _count("MPPT inputs")
    max_input_a = _rating("maximum current of each input (A)")
    max_array_w = _rating("largest array (Wp)", "Where the maker states one.")
    battery_v = _count("battery voltage (V)")
    continuous_va = _rating("continuous output (VA)", "Leave empty if it equals the output in watts.")
    surge_va = _rating("surge output (VA)")
    max_parallel = _count("most in parallel", "Leave empty if units cannot share one battery and output.")
    charger_a = _rating("charging current (A)", "From the grid or a generator.")

    ratings_type = ratings.Inverter

    def ratings_needed(self) -> tuple[str, ...]:
        pv_side = ("max_dc_v", "mppt_min_v", "mppt_inputs", "max_input_a")
        battery_side = ("battery_v", "surge_va")
        return {"pv": pv_side, "hybrid": pv_side + battery_side}.get(self.kind, battery_side)

    def listed_ratings(self) -> dict[str, Any]:
        alone = self.max_parallel is None and self.kind != self.Kind.PV
        return super().listed_ratings() | ({"max_parallel": 1} if alone else {})


class CostRule(Priced):
    """Installation material, labour or freight, and how its quantity follows from a design."""

    class Section(models.TextChoices):
        MATERIALS = "materials", "Installation materials"
        LABOUR = "labour", "Labour"
        FREIGHT = "freight", "Freight"

    class Basis(models.TextChoices):
        SYSTEM = "system", "each system"
        MODULE = "module", "each module"
        KWP = "kwp", "each kWp of array"
        METRE = "metre", "each metre of cable"
        BATTERY_KWH = "battery-kwh", "each kWh of battery"
        BATTERY_STRING = "battery-string", "each battery string"
        CONVERTER = "converter", "each inverter or controller"

    class Systems(models.TextChoices):
        ALL = "all", "All systems"
        GRID = "grid", "Systems on the grid"
        BATTERY = "battery", "Systems with a battery"
        OFF_GRID = "off-grid", "Off-grid systems"

    name = models.CharField(max_length=120, unique=True, help_text="As the customer reads it.")
    section = models.CharField(max_length=10, choices=Section)
    basis = models.CharField("counted for", max_length=16, choices=Basis)
    per_basis = models.DecimalField(
        "quantity for each",
        max_digits=8,
        decimal_places=2,
        default=Decimal(1),
        validators=[MinValueValidator(Decimal("0.01"))],
        help_text="1.5 for an hour and a half of labour for each module.",
    )
    unit = models.CharField(max_length=12, blank=True, help_text="Such as h, m or kWp; empty for pieces.")
    systems = models.CharField("used on", max_length=10, choices=Systems, default=Systems.ALL)
    stands_in_for_wiring = models.BooleanField(
        "allowance for cables and protection",
        default=False,
        help_text="Left out of a design whose cables and protection are sized, since those parts are then priced.",
    )

    class Meta(Priced.Meta):
        abstract = False
        ordering = ["pk"]
        verbose_name = "material, labour or freight rate"
        verbose_name_plural = "materials, labour and freight"

    def __str__(self) -> str:
        return self.name


class WiringPart(Priced):
    """One table of conductors, protective devices and switchgear, for both wiring codes."""

    class Kind(models.TextChoices):
        CONDUCTOR = "conductor"
        FUSE = "fuse"
        BREAKER = "breaker"
        ISOLATOR = "isolator"
        TRANSFER_SWITCH = "transfer-switch"
        CONTACTOR = "contactor"

    name = models.CharField(max_length=120, unique=True, help_text="As the customer reads it.")
    kind = models.CharField(max_length=16, choices=Kind)
    code = models.CharField(max_length=3, blank=True, choices={"": "Both", "iec": "IEC", "nec": "NEC"})
    rating_a = models.FloatField("rating (A)", help_text="For a conductor, what it can carry as you install it.")
    size = models.CharField(max_length=20, blank=True, help_text="Of a conductor, such as 6 mm² or 10 AWG.")
    ohm_per_km = _rating("resistance at 20 °C (Ω/km)", "Of one conductor. Its cost is for one metre.")
    basis = models.CharField(max_length=200, blank=True, help_text="Where the rating comes from. Reports print it.")

    class Meta(Priced.Meta):
        abstract = False
        ordering = ["kind", "code", "rating_a"]
        verbose_name = "cable or protective device"
        verbose_name_plural = "cables and protection"

    def __str__(self) -> str:
        return self.name

    def clean(self) -> None:
        try:
            self.as_record()
        except InputError as error:
            given = [p for p in error.problems if p.location[0] in ("ohm_per_km", "size") or self.rating_a is not None]
            raise ValidationError({str(problem.location[0]): problem.sentence for problem in given}) from None

    def as_record(self) -> WiringPartRecord:
        return WiringPartRecord.parse({name: getattr(self, name) for name in WiringPartRecord.model_fields})


class ModuleList(models.Model):
    """A newer CEC module list, which is searched in place of the one that pvlib ships. There is at most one."""

    file_name = models.CharField(max_length=200)
    uploaded_at = models.DateTimeField()
    compressed_file = models.BinaryField()

    def __str__(self) -> str:
        return self.file_name


PRICED_MODELS: tuple[Any, ...] = (Module, Battery, Controller, Inverter, Generator, CostRule, WiringPart)
