import re
from decimal import Decimal
from typing import Any, ClassVar

from django.core.exceptions import ValidationError
from django.core.validators import MinValueValidator
from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from peaksun.accounts.model_names import translate_names
from peaksun.accounts.models import FREQUENCIES, PHASES, SUPPLY_VOLTAGES
from peaksun.engine.equipment import ratings
from peaksun.engine.equipment.fitting import RateBasis, RateScope
from peaksun.engine.schema import InputError
from peaksun.engine.wiring.parts import WiringPart as WiringPartRecord

from .edition import Editioned


def _rating(
    label: StrOrPromise, help_text: StrOrPromise = ""
) -> "models.FloatField[float | None, float | None]":
    return models.FloatField(label, null=True, blank=True, help_text=help_text)


def _count(
    label: StrOrPromise, help_text: StrOrPromise = ""
) -> "models.IntegerField[int | None, int | None]":
    return models.PositiveSmallIntegerField(label, null=True, blank=True, help_text=help_text)


class Priced(Editioned):
    cost = models.DecimalField(
        max_digits=14,
        decimal_places=2,
        validators=[MinValueValidator(Decimal(0))],
        help_text=_("What one costs the company, in its own currency, before markup and tax."),
    )
    price_is_sample = models.BooleanField(
        _("sample price"),
        default=False,
        help_text=_("Flagged wherever it shows. Changing the cost clears this."),
    )
    active = models.BooleanField(
        default=True, help_text=_("Only active items go into new designs.")
    )
    sku = models.CharField(
        _("SKU"),
        max_length=60,
        blank=True,
        help_text=_("The supplier's stock code. Price lists are matched by it."),
    )

    class Meta:
        abstract = True
        constraints = [
            models.CheckConstraint(
                condition=models.Q(cost__gte=0), name="%(class)s_cost_not_negative"
            )
        ]


class CatalogItem(Priced):
    make = models.CharField(max_length=80)
    model = models.CharField(max_length=120)
    certifications = models.CharField(
        max_length=200, blank=True, help_text=_("With commas: IEC 61215, IEC 61730")
    )
    warranty_years = _rating(_("warranty (years)"))
    notes = models.TextField(blank=True)

    ratings_type: ClassVar[type[Any]]

    class Meta(Priced.Meta):
        abstract = True
        ordering = ["make", "model"]
        constraints = [
            *Priced.Meta.constraints,
            models.UniqueConstraint(
                fields=["make", "model"], name="%(class)s_make_and_model_unique"
            ),
        ]

    def __str__(self) -> str:
        return f"{self.make} {self.model}"

    def clean(self) -> None:
        errors = {}
        if self.active:
            lacking = [name for name in self.ratings_needed() if getattr(self, name) is None]
            errors = dict.fromkeys(
                lacking, gettext("Needed to check designs. Fill it in, or make the item inactive.")
            )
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
    cells = models.PositiveSmallIntegerField(
        _("cells in series"), help_text=_("144 half cells are 72 in series.")
    )
    pmax_coeff_pct = models.FloatField(
        _("Pmax coefficient (%/°C)"), help_text=_("Negative, such as -0.35.")
    )
    voc_coeff_pct = models.FloatField(
        _("Voc coefficient (%/°C)"), help_text=_("Negative, and in %/°C, not V/°C.")
    )
    vmp_coeff_pct = _rating(
        _("Vmp coefficient (%/°C)"), _("Leave empty to use the Pmax coefficient.")
    )
    isc_coeff_pct = _rating(_("Isc coefficient (%/°C)"))
    tolerance_pct = models.FloatField(
        _("tolerance (%)"), default=3, help_text=_("The worst shortfall, as 3 for ±3%.")
    )
    charge_current_a = _rating(
        _("current at charging voltage (A)"), _("For PWM. Empty: midway between Isc and Imp.")
    )
    max_system_v = _rating(_("maximum system voltage (V)"))
    max_series_fuse_a = _rating(_("maximum series fuse (A)"))
    length_m = _rating(_("length (m)"), _("Needed to lay out a roof."))
    width_m = _rating(_("width (m)"))

    ratings_type = ratings.Module

    def inconsistencies(self, item: ratings.Module) -> dict[str, str]:
        found = item.inconsistencies()
        if item.voc_coeff_pct == 0:
            found["voc_coeff_pct"] = gettext(
                "Must be negative: every module's voltage rises in the cold."
            )
        return found


class Battery(CatalogItem):
    chemistry = models.CharField(
        max_length=10, choices=[("lead-acid", _("Lead-acid")), ("lithium", _("Lithium"))]
    )
    flooded = models.BooleanField(
        default=False, help_text=_("Lead-acid that needs topping up with water.")
    )
    voltage_v = models.FloatField(
        _("voltage (V)"), help_text=_("As on the data sheet, such as 2, 12 or 51.2.")
    )
    rated_dod_pct = _rating(_("deepest discharge allowed (%)"))
    c1_ah = _rating(_("C1 capacity (Ah)"))
    c5_ah = _rating(_("C5 capacity (Ah)"))
    c10_ah = _rating(_("C10 capacity (Ah)"))
    c20_ah = _rating(_("C20 capacity (Ah)"))
    c100_ah = _rating(_("C100 capacity (Ah)"))
    max_charge_a = _rating(
        _("maximum charging current (A)"), _("Leave empty for a tenth of the C10 capacity.")
    )
    capacity_wh = _rating(_("rated capacity (Wh)"))
    max_discharge_w = _rating(_("continuous power (W)"))
    surge_w = _rating(_("surge power (W)"))
    max_charge_w = _rating(_("maximum charging power (W)"))
    max_series = _count(_("most in series"))
    max_strings = _count(_("most in parallel"))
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
        verbose_name_plural = _("batteries")

    def ratings_needed(self) -> tuple[str, ...]:
        if self.chemistry == "lithium":
            return ("capacity_wh", "max_discharge_w", "max_charge_w", "max_series", "max_strings")
        return () if self.c20_ah or self.c100_ah else ("c10_ah",)


class Controller(CatalogItem):
    kind = models.CharField(max_length=4, choices=[("pwm", "PWM"), ("mppt", "MPPT")])
    rated_a = models.FloatField(_("rated battery current (A)"))
    battery_voltages_v = models.CharField(
        _("battery voltages (V)"), max_length=40, help_text=_("Such as 12/24/48")
    )
    current_limited = models.BooleanField(
        default=False, help_text=_("It limits its own input current.")
    )
    max_pv_v = _rating(_("maximum PV voltage (V)"))
    min_pv_v = _rating(_("minimum PV voltage (V)"))
    max_input_a = _rating(
        _("maximum PV short-circuit current (A)"), _("MPPT only, where the maker states one.")
    )
    max_array_12v_w = _rating(_("largest array at 12 V (Wp)"))
    max_array_24v_w = _rating(_("largest array at 24 V (Wp)"))
    max_array_48v_w = _rating(_("largest array at 48 V (Wp)"))
    max_load_a = _rating(_("load terminal current (A)"))

    ratings_type = ratings.Controller

    def listed_ratings(self) -> dict[str, Any]:
        voltages = [part for part in re.split(r"[\s/,;Vv]+", self.battery_voltages_v) if part]
        return super().listed_ratings() | {"battery_voltages_v": voltages}

    def ratings_needed(self) -> tuple[str, ...]:
        return ("max_pv_v",)


class AcItem(CatalogItem):
    ac_v = models.PositiveSmallIntegerField(
        _("supply voltage"),
        null=True,
        blank=True,
        choices=SUPPLY_VOLTAGES,
        help_text=_("Empty if it can be set to either."),
    )
    frequency_hz = models.PositiveSmallIntegerField(
        _("frequency"), null=True, blank=True, choices=FREQUENCIES
    )
    phases = models.PositiveSmallIntegerField(null=True, blank=True, choices=PHASES)

    class Meta(CatalogItem.Meta):
        abstract = True


class Generator(AcItem):
    rated_w = models.FloatField(_("continuous output (W)"))
    rated_va = _rating(
        _("continuous output (VA)"), _("Leave empty if it equals the output in watts.")
    )
    idle_litres_per_kwh = _rating(
        _("fuel for each kW of rating (L/h)"), _("Leave empty for a typical diesel's 0.08415.")
    )
    load_litres_per_kwh = _rating(
        _("fuel for each kW of load (L/h)"), _("Leave empty for a typical diesel's 0.246.")
    )

    ratings_type = ratings.Generator


class Inverter(AcItem):
    class Kind(models.TextChoices):
        PV = "pv", _("PV (grid-connect)")
        BATTERY = "battery", _("Battery (grid-connect)")
        HYBRID = "hybrid", _("Hybrid (PV and battery)")
        STAND_ALONE = "stand-alone", _("Stand-alone")
        INVERTER_CHARGER = "inverter-charger", _("Inverter-charger")

    kind = models.CharField(max_length=16, choices=Kind)
    ac_w = models.FloatField(_("continuous output (W)"))
    efficiency_pct = models.FloatField(
        _("efficiency (%)"), help_text=_("The weighted (European or CEC) figure.")
    )
    max_dc_v = _rating(_("maximum d.c. voltage (V)"))
    mppt_min_v = _rating(_("lowest MPPT voltage (V)"))
    mppt_max_v = _rating(_("highest MPPT voltage (V)"))
    mppt_inputs = _count(_("MPPT inputs"))
    max_input_a = _rating(_("maximum current of each input (A)"))
    max_array_w = _rating(_("largest array (Wp)"), _("Where the maker states one."))
    battery_v = _count(_("battery voltage (V)"))
    continuous_va = _rating(
        _("continuous output (VA)"), _("Leave empty if it equals the output in watts.")
    )
    surge_va = _rating(_("surge output (VA)"))
    max_parallel = _count(
        _("most in parallel"), _("Leave empty if units cannot share one battery and output.")
    )
    charger_a = _rating(_("charging current (A)"), _("From the grid or a generator."))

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
        MATERIALS = "materials", _("Installation materials")
        LABOUR = "labour", _("Labour")
        FREIGHT = "freight", _("Freight")

    class Basis(models.TextChoices):
        SYSTEM = RateBasis.SYSTEM.value, _("each system")
        MODULE = RateBasis.MODULE.value, _("each module")
        KWP = RateBasis.KWP.value, _("each kWp of array")
        METRE = RateBasis.METRE.value, _("each metre of cable")
        BATTERY_KWH = RateBasis.BATTERY_KWH.value, _("each kWh of battery")
        BATTERY_STRING = RateBasis.BATTERY_STRING.value, _("each battery string")
        CONVERTER = RateBasis.CONVERTER.value, _("each inverter or controller")

    class Systems(models.TextChoices):
        ALL = RateScope.ALL.value, _("All systems")
        GRID = RateScope.GRID.value, _("Systems on the grid")
        BATTERY = RateScope.BATTERY.value, _("Systems with a battery")
        OFF_GRID = RateScope.OFF_GRID.value, _("Off-grid systems")

    name = models.CharField(max_length=120, unique=True, help_text=_("As the customer reads it."))
    section = models.CharField(max_length=10, choices=Section)
    basis = models.CharField(_("counted for"), max_length=16, choices=Basis)
    per_basis = models.DecimalField(
        _("quantity for each"),
        max_digits=8,
        decimal_places=2,
        default=Decimal(1),
        validators=[MinValueValidator(Decimal("0.01"))],
        help_text=_("1.5 for an hour and a half of labour for each module."),
    )
    unit = models.CharField(
        max_length=12, blank=True, help_text=_("Such as h, m or kWp; empty for pieces.")
    )
    systems = models.CharField(_("used on"), max_length=10, choices=Systems, default=Systems.ALL)
    stands_in_for_wiring = models.BooleanField(
        _("allowance for cables and protection"),
        default=False,
        help_text=_(
            "Left out of a design whose cables and protection are sized, since those parts are "
            "then priced."
        ),
    )

    class Meta(Priced.Meta):
        abstract = False
        ordering = ["pk"]
        verbose_name = _("material, labour or freight rate")
        verbose_name_plural = _("materials, labour and freight")

    def __str__(self) -> str:
        return self.name


class WiringPart(Priced):
    """One table of conductors, protective devices and switchgear, for both wiring codes."""

    class Kind(models.TextChoices):
        CONDUCTOR = "conductor", _("Conductor")
        FUSE = "fuse", _("Fuse")
        BREAKER = "breaker", _("Breaker")
        ISOLATOR = "isolator", _("Isolator")
        TRANSFER_SWITCH = "transfer-switch", _("Transfer Switch")
        CONTACTOR = "contactor", _("Contactor")

    name = models.CharField(max_length=120, unique=True, help_text=_("As the customer reads it."))
    kind = models.CharField(max_length=16, choices=Kind)
    code = models.CharField(
        max_length=3, blank=True, choices={"": _("Both"), "iec": "IEC", "nec": "NEC"}
    )
    rating_a = models.FloatField(
        _("rating (A)"), help_text=_("For a conductor, what it can carry as you install it.")
    )
    size = models.CharField(
        max_length=20, blank=True, help_text=_("Of a conductor, such as 6 mm² or 10 AWG.")
    )
    ohm_per_km = _rating(
        _("resistance at 20 °C (Ω/km)"), _("Of one conductor. Its cost is for one metre.")
    )
    basis = models.CharField(
        max_length=200, blank=True, help_text=_("Where the rating comes from. Reports print it.")
    )

    class Meta(Priced.Meta):
        abstract = False
        ordering = ["kind", "code", "rating_a"]
        verbose_name = _("cable or protective device")
        verbose_name_plural = _("cables and protection")

    def __str__(self) -> str:
        return self.name

    def clean(self) -> None:
        try:
            self.as_record()
        except InputError as error:
            given = [
                p
                for p in error.problems
                if p.location[0] in ("ohm_per_km", "size") or self.rating_a is not None
            ]
            raise ValidationError(
                {str(problem.location[0]): problem.sentence for problem in given}
            ) from None

    def as_record(self) -> WiringPartRecord:
        return WiringPartRecord.parse(
            {name: getattr(self, name) for name in WiringPartRecord.model_fields}
        )


class ModuleList(models.Model):
    """A newer CEC module list, which is searched in place of the one that pvlib ships.

    There is at most one.
    """

    file_name = models.CharField(max_length=200)
    uploaded_at = models.DateTimeField()
    compressed_file = models.BinaryField()

    def __str__(self) -> str:
        return self.file_name


PRICED_MODELS: tuple[Any, ...] = (
    Module,
    Battery,
    Controller,
    Inverter,
    Generator,
    CostRule,
    WiringPart,
)
translate_names(*PRICED_MODELS)
