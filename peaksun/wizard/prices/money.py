"""A project's tariff, its use of electricity, and the assumptions behind its payback."""

from collections.abc import Sequence
from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext as _

from peaksun.engine.design.tariff import Tariff
from peaksun.engine.money.economics import Economics
from peaksun.engine.phrases import plain
from peaksun.engine.schema import Location
from peaksun.engine.simulation.service import GENERATOR_LITRES_PER_KWH
from peaksun.quotes.economics import economics_of, is_foreign, usual_tariff
from peaksun.quotes.models import NamedTariff
from peaksun.quotes.named_tariffs import in_words
from peaksun.quotes.savings import known_use_kwh
from peaksun.quotes.tariff_form import TariffForm
from peaksun.tabular.fields import DecimalField, MonthlyField, NumberField
from peaksun.wizard.common.pages import edit_step
from peaksun.wizard.common.step_form import StepForm

USUAL, OWN = "usual", "own"
_IN_USAGE = ("monthly_kwh", "shape")


def _use_fields() -> dict[str, forms.Field]:
    shapes = {
        "": _("Judge from the size of the bills"),
        "home": _("Home: mornings and evenings"),
        "shop": _("Shop: long days, all week"),
        "office": _("Office or school: weekdays"),
        "hotel": _("Hotel: day and night"),
        "flat": _("The same at all hours"),
    }
    return {
        "annual_use_kwh": NumberField(_("The site's use (kWh a year)")),
        "monthly_kwh": MonthlyField(
            _("Or each month's bill (kWh)"),
            widget=forms.TextInput(),
            help_text=_("One number, or twelve from January."),
        ),
        "shape": forms.ChoiceField(label=_("When it is used"), choices=shapes, required=False),
        "self_consumed_pct": NumberField(
            _("Solar energy used on site (%)"),
            help_text=_("Leave it empty for the simulation to work out."),
        ),
    }


def _fuel_fields() -> dict[str, forms.Field]:
    return {
        "fuel_per_litre": DecimalField(_("Fuel price, per litre")),
        "generator_litres_per_kwh": NumberField(
            _("Litres per kWh"),
            help_text=_("Of a generator that would supply everything, without the system."),
        ),
        "generator_service_per_h": DecimalField(_("Generator servicing, per running hour")),
    }


def _life_fields() -> dict[str, forms.Field]:
    return {
        "life_years": NumberField(_("Years counted")),
        "discount_rate_pct": NumberField(
            _("Discount rate (%)"),
            help_text=_("What the money could earn elsewhere, above inflation."),
        ),
        "escalation_pct": NumberField(
            _("Rise in tariff and fuel (% a year)"), signed=True, help_text=_("Above inflation.")
        ),
        "module_ageing_pct": NumberField(_("Fall in the modules' output (% a year)")),
        "maintenance_pct": NumberField(_("Maintenance (% of the price a year)")),
        "converter_life_years": NumberField(_("Life of inverters and controllers (years)")),
        "battery_life_years": NumberField(_("Life of the battery (years)")),
        "generator_life_h": NumberField(_("Life of the generator (running hours)")),
    }


class MoneyForm(StepForm):
    step = "quotation"
    template = "quotes/money.html"
    has_preview = False

    def prepare(self) -> dict[str, Any]:
        design, company = self.design, self.designer.company
        self.is_on_grid = design.system != "off-grid"
        supply, life = _use_fields() if self.is_on_grid else _fuel_fields(), _life_fields()
        absent = {
            "battery_life_years": not design.has_battery,
            "generator_life_h": not design.has_generator,
            "self_consumed_pct": design.retrofit,
        }
        self.fields |= {
            name: field for name, field in (supply | life).items() if not absent.get(name)
        }
        self.supply_names, self.life_names = list(supply), list(life)
        usual = vars(Economics()) | {
            "fuel_per_litre": company.fuel_per_litre,
            "generator_litres_per_kwh": GENERATOR_LITRES_PER_KWH,
            "annual_use_kwh": known_use_kwh(design),
        }
        for name, field in self.fields.items():
            if (default := usual.get(name)) is not None:
                field.widget.attrs["placeholder"] = plain(default)
            elif name in ("battery_life_years", "self_consumed_pct"):
                field.widget.attrs["placeholder"] = _("Simulated")
        initial = design.savings.model_dump() | design.usage.model_dump(include=set(_IN_USAGE))
        return initial | ({"tariff": self._prepare_tariff()} if self.is_on_grid else {})

    def _prepare_tariff(self) -> str:
        """Returns the choice that stands for the design's tariff."""
        stated, company = self.design.savings, self.designer.company
        listed = (
            each for each in NamedTariff.objects.all() if not is_foreign(each.tariff, company)
        )
        self.named = {str(each.pk): each.tariff for each in listed}
        usual = usual_tariff(company)
        self.tariff_choices = [
            (
                USUAL,
                _("The company's usual tariff"),
                in_words(usual, company) if usual else _("None is set yet."),
            ),
            *((key, tariff.name, in_words(tariff, company)) for key, tariff in self.named.items()),
            (OWN, _("This project's own"), _("Type it below.")),
        ]
        self.fields["tariff"] = forms.ChoiceField(
            choices=[choice[:2] for choice in self.tariff_choices]
        )
        self.in_force = economics_of(self.design, company).tariff or stated.tariff
        self.prices = TariffForm(
            self.data if self.is_bound else None, saved=self.in_force, currency=company.currency
        )
        if (
            stated.tariff is None
            and stated.tariff_per_kwh is None
            and stated.export_per_kwh is None
        ):
            return USUAL if usual or self.named else OWN
        return next((key for key, tariff in self.named.items() if tariff == self.in_force), OWN)

    def supply_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in self.supply_names if name in self.fields]

    def life_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in self.life_names if name in self.fields]

    def row_forms(self) -> Sequence[forms.Form]:
        return [self.prices] if self.is_on_grid and self._gives_own_tariff() else []

    def _gives_own_tariff(self) -> bool:
        """With no tariff anywhere this choice is made for the installer, who may leave it
        untouched.
        """
        return self.data.get("tariff") == OWN and (
            self.in_force is not None or self.prices.has_changed()
        )

    def changes(self, typed: dict[str, Any]) -> dict[str, Any]:
        usage = self.design.usage.as_data()
        if self.is_on_grid:
            usage |= self._usage_changes(typed)
            tariff = self._chosen_tariff(typed["tariff"])
            typed |= {
                "tariff": tariff and tariff.as_data(),
                "tariff_per_kwh": None,
                "export_per_kwh": None,
            }
        return {"savings": self.design.savings.as_data() | typed, "usage": usage}

    def _usage_changes(self, typed: dict[str, Any]) -> dict[str, Any]:
        """Takes them out of `typed`."""
        changes, bills = {name: typed.pop(name) or None for name in _IN_USAGE}, self["monthly_kwh"]
        if bills.value() == bills.field.prepare_value(self.design.usage.monthly_kwh):
            del changes["monthly_kwh"]  # As imported, with all their digits and their source.
        elif changes["monthly_kwh"] and typed["annual_use_kwh"] is not None:
            self.add_error(
                "annual_use_kwh", _("Give the year's use or the months' bills, but not both.")
            )
        elif not self.design.usage.import_wh:
            changes["source"] = ""
        return changes

    def _chosen_tariff(self, choice: str) -> Tariff | None:
        if not self._gives_own_tariff():
            return self.named.get(choice)
        tariff, before = self.prices.tariff(), self.in_force
        # A copy keeps its name only while it keeps its prices.
        return before if tariff and before and tariff.but(name=before.name) == before else tariff

    def field_for(self, location: Location) -> str | None:
        return super().field_for(location[:2])


def view(request: HttpRequest, pk: int) -> HttpResponse:
    return edit_step(request, pk, MoneyForm)
