"""The equipment that a design can use, with the ratings on its data sheet."""

import re
from typing import Any, ClassVar

from django.core.exceptions import ValidationError
from django.db import models
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from peaksun.accounts.models import FREQUENCIES, PHASES, SUPPLY_VOLTAGES
from peaksun.engine.equipment import ratings
from peaksun.engine.schema import InputError

from .base import Priced, optional_count, optional_rating


class CatalogItem(Priced):
    """A piece of equipment. Each kind adds a column for each rating on its data sheet."""

    make = models.CharField(max_length=80)
    model = models.CharField(max_length=120)
    certifications = models.CharField(
        max_length=200, blank=True, help_text=_("With commas: IEC 61215, IEC 61730")
    )
    warranty_years = optional_rating(_("warranty (years)"))
    notes = models.TextField(blank=True)

    ratings_type: ClassVar[type[ratings.Equipment]]
    """The engine's record of this kind's ratings, which decides what values are valid."""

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
        """Refuse ratings that are invalid or inconsistent, or that an active item lacks."""
        errors = {}
        if self.active:
            lacking = [name for name in self.ratings_needed() if getattr(self, name) is None]
            advice = gettext("Needed to check designs. Fill it in, or make the item inactive.")
            errors = dict.fromkeys(lacking, advice)
        try:
            errors |= self.inconsistencies(self.ratings())
        except InputError as error:
            errors |= {str(problem.location[0]): problem.sentence for problem in error.problems}
        errors.pop("cost", None)  # The field has its own message.
        if errors:
            raise ValidationError(errors)

    def ratings(self) -> Any:
        """The item as a `ratings_type` record, which is the copy that a design holds."""
        data = {name: getattr(self, name, None) for name in self.ratings_type.model_fields}
        return self.ratings_type.parse(data | self.listed_ratings())

    def listed_ratings(self) -> dict[str, object]:
        """The ratings that are not just their column's value, such as a list typed as one line."""
        names = [name.strip() for name in self.certifications.split(",")]
        return {"certifications": [name for name in names if name]}

    def ratings_needed(self) -> tuple[str, ...]:
        """The optional columns without which this kind of item cannot be checked."""
        return ()

    def inconsistencies(self, item: Any) -> dict[str, str]:
        """A message for each rating that a real data sheet could not give, by its column."""
        return {}


class Module(CatalogItem):
    """A PV module."""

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
    vmp_coeff_pct = optional_rating(
        _("Vmp coefficient (%/°C)"), _("Leave empty to use the Pmax coefficient.")
    )
    isc_coeff_pct = optional_rating(_("Isc coefficient (%/°C)"))
    tolerance_pct = models.FloatField(
        _("tolerance (%)"), default=3, help_text=_("The worst shortfall, as 3 for ±3%.")
    )
    charge_current_a = optional_rating(
        _("current at charging voltage (A)"), _("For PWM. Empty: midway between Isc and Imp.")
    )
    max_system_v = optional_rating(_("maximum system voltage (V)"))
    max_series_fuse_a = optional_rating(_("maximum series fuse (A)"))
    length_m = optional_rating(_("length (m)"), _("Needed to lay out a roof."))
    width_m = optional_rating(_("width (m)"))

    ratings_type = ratings.Module

    def inconsistencies(self, item: ratings.Module) -> dict[str, str]:
        found = item.inconsistencies()
        if item.voc_coeff_pct == 0:
            found["voc_coeff_pct"] = gettext(
                "Must be negative: every module's voltage rises in the cold."
            )
        return found


class Battery(CatalogItem):
    """One battery. Lead-acid is rated in Ah at each discharge rate, and lithium in Wh and W."""

    chemistry = models.CharField(
        max_length=10, choices=[("lead-acid", _("Lead-acid")), ("lithium", _("Lithium"))]
    )
    flooded = models.BooleanField(
        default=False, help_text=_("Lead-acid that needs topping up with water.")
    )
    voltage_v = models.FloatField(
        _("voltage (V)"), help_text=_("As on the data sheet, such as 2, 12 or 51.2.")
    )
    rated_dod_pct = optional_rating(_("deepest discharge allowed (%)"))
    c1_ah = optional_rating(_("C1 capacity (Ah)"))
    c5_ah = optional_rating(_("C5 capacity (Ah)"))
    c10_ah = optional_rating(_("C10 capacity (Ah)"))
    c20_ah = optional_rating(_("C20 capacity (Ah)"))
    c100_ah = optional_rating(_("C100 capacity (Ah)"))
    max_charge_a = optional_rating(
        _("maximum charging current (A)"), _("Leave empty for a tenth of the C10 capacity.")
    )
    capacity_wh = optional_rating(_("rated capacity (Wh)"))
    max_discharge_w = optional_rating(_("continuous power (W)"))
    surge_w = optional_rating(_("surge power (W)"))
    max_charge_w = optional_rating(_("maximum charging power (W)"))
    max_series = optional_count(_("most in series"))
    max_strings = optional_count(_("most in parallel"))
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
    """A PWM or MPPT charge controller."""

    kind = models.CharField(max_length=4, choices=[("pwm", "PWM"), ("mppt", "MPPT")])
    rated_a = models.FloatField(_("rated battery current (A)"))
    battery_voltages_v = models.CharField(
        _("battery voltages (V)"), max_length=40, help_text=_("Such as 12/24/48")
    )
    current_limited = models.BooleanField(
        default=False, help_text=_("It limits its own input current.")
    )
    max_pv_v = optional_rating(_("maximum PV voltage (V)"))
    min_pv_v = optional_rating(_("minimum PV voltage (V)"))
    max_input_a = optional_rating(
        _("maximum PV short-circuit current (A)"), _("MPPT only, where the maker states one.")
    )
    max_array_12v_w = optional_rating(_("largest array at 12 V (Wp)"))
    max_array_24v_w = optional_rating(_("largest array at 24 V (Wp)"))
    max_array_48v_w = optional_rating(_("largest array at 48 V (Wp)"))
    max_load_a = optional_rating(_("load terminal current (A)"))

    ratings_type = ratings.Controller

    def listed_ratings(self) -> dict[str, object]:
        voltages = [part for part in re.split(r"[\s/,;Vv]+", self.battery_voltages_v) if part]
        return super().listed_ratings() | {"battery_voltages_v": voltages}

    def ratings_needed(self) -> tuple[str, ...]:
        return ("max_pv_v",)


class AcItem(CatalogItem):
    """Equipment with an a.c. output."""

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
    rated_va = optional_rating(
        _("continuous output (VA)"), _("Leave empty if it equals the output in watts.")
    )
    idle_litres_per_kwh = optional_rating(
        _("fuel for each kW of rating (L/h)"), _("Leave empty for a typical diesel's 0.08415.")
    )
    load_litres_per_kwh = optional_rating(
        _("fuel for each kW of load (L/h)"), _("Leave empty for a typical diesel's 0.246.")
    )

    ratings_type = ratings.Generator


class Inverter(AcItem):
    """An inverter of any kind. The kind decides whether it needs PV or battery ratings, or both."""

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
    max_dc_v = optional_rating(_("maximum d.c. voltage (V)"))
    mppt_min_v = optional_rating(_("lowest MPPT voltage (V)"))
    mppt_max_v = optional_rating(_("highest MPPT voltage (V)"))
    mppt_inputs = optional_count(_("MPPT inputs"))
    max_input_a = optional_rating(_("maximum current of each input (A)"))
    max_array_w = optional_rating(_("largest array (Wp)"), _("Where the maker states one."))
    battery_v = optional_count(_("battery voltage (V)"))
    continuous_va = optional_rating(
        _("continuous output (VA)"), _("Leave empty if it equals the output in watts.")
    )
    surge_va = optional_rating(_("surge output (VA)"))
    max_parallel = optional_count(
        _("most in parallel"), _("Leave empty if units cannot share one battery and output.")
    )
    charger_a = optional_rating(_("charging current (A)"), _("From the grid or a generator."))

    ratings_type = ratings.Inverter

    def ratings_needed(self) -> tuple[str, ...]:
        pv_side = ("max_dc_v", "mppt_min_v", "mppt_inputs", "max_input_a")
        battery_side = ("battery_v", "surge_va")
        if self.kind == self.Kind.PV:
            return pv_side
        if self.kind == self.Kind.HYBRID:
            return pv_side + battery_side
        return battery_side

    def listed_ratings(self) -> dict[str, object]:
        listed = super().listed_ratings()
        if self.max_parallel is None and self.kind != self.Kind.PV:
            listed["max_parallel"] = 1  # It may share a battery only if its maker says so.
        return listed
