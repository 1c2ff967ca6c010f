"""The installer's changes to one project's price, and the inputs to its savings."""

import hashlib
from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.utils.text import format_lazy
from django.utils.translation import gettext_lazy as _

from peaksun.designs.form_fields import given, text_field
from peaksun.designs.rates import Rates
from peaksun.engine.design import LineEdit
from peaksun.engine.money.line_edits import edits_by_line, staleness, stored_name
from peaksun.engine.money.lines import CABLE_PER_STRING_M, computed_lines
from peaksun.engine.money.price import SECTION_TITLES, Line
from peaksun.engine.phrases import plain
from peaksun.engine.schema import Location
from peaksun.engine.simulation.service import GENERATOR_LITRES_PER_KWH
from peaksun.quotes.economics import usual_tariff
from peaksun.quotes.savings import known_use_kwh
from peaksun.tabular.fields import DecimalField, NumberField
from peaksun.wizard.common.pages import edit_step
from peaksun.wizard.common.rows import RowForm
from peaksun.wizard.common.step_form import StepForm

_EDITED = ("quantity", "unit_price", "discount_pct")


class LineRow(RowForm):
    """A computed line. An empty box keeps the computed value."""

    list_name = "line"
    path = ("pricing", "edits")
    telling_fields = _EDITED

    quantity = DecimalField(_("Quantity"))
    unit_price = DecimalField(_("Unit price"))
    discount_pct = DecimalField(_("Discount (%)"))

    def __init__(self, line: Line, edit: LineEdit | None, data: Any, item: str = "") -> None:
        self.item = item or line.description
        initial = edit.model_dump() if edit else {}
        if edit and edit.item != line.description:
            initial["unit_price"] = None
        # Keyed by the item too, so that a price typed for one product never lands on another.
        super().__init__(
            hashlib.sha256(f"{line.key} {self.item}".encode()).hexdigest()[:10], data, initial
        )
        self.line, self.flag = line, staleness(line, edit) if edit else ""
        self.fields["quantity"].widget.attrs["placeholder"] = plain(line.quantity)
        self.fields["quantity"].disabled = line.section == "equipment"
        self.fields["unit_price"].widget.attrs["placeholder"] = str(line.unit_price)

    def edit_data(self) -> dict[str, Any]:
        line, typed = self.line, self.typed()
        # A quantity that is left as it was keeps its flag, whatever else is saved.
        is_untouched = typed["quantity"] is not None and typed["quantity"] == self.initial.get(
            "quantity"
        )
        design_quantity = self.initial["design_quantity"] if is_untouched else line.quantity
        return given(line=line.key, item=self.item, design_quantity=design_quantity, **typed)


class ExtraRow(RowForm):
    list_name, noun = "extra", _("line")
    path = ("pricing", "extra_lines")
    can_be_added = True
    telling_fields = ("description", "unit_price")

    description = text_field(_("Description"))
    section = forms.ChoiceField(
        label=_("Section"),
        choices=lambda: list(SECTION_TITLES.items()),
        initial="materials",
        required=False,
    )
    quantity = DecimalField(_("Quantity"), initial=1)
    unit_price = DecimalField(_("Unit price"))
    discount_pct = DecimalField(_("Discount (%)"))
    unit_cost = DecimalField(_("Unit cost (staff only)"))


class PriceForm(StepForm):
    step = "quotation"
    template = "quotes/price_editor.html"

    discount_pct = DecimalField(_("Discount on the whole price (%)"))
    cable_length_m = NumberField(
        _("Cable run (m)"),
        help_text=format_lazy(_("Empty: {metres} m for each string."), metres=CABLE_PER_STRING_M),
    )
    notes = text_field(_("Notes for the customer"), rows=3, help_text=_("Printed with the terms."))
    tariff_per_kwh = DecimalField(_("Tariff, per kWh"))
    export_per_kwh = DecimalField(_("Export rate, per kWh"))
    self_consumed_pct = NumberField(_("Solar energy used on site (%)"))
    annual_use_kwh = NumberField(_("The site's use (kWh a year)"))
    fuel_per_litre = DecimalField(_("Fuel price, per litre"))
    generator_litres_per_kwh = NumberField(_("Litres per kWh"))

    def prepare(self) -> dict[str, Any]:
        design, self.rates = self.design, Rates.current()
        data: Any = self.data if self.is_bound else None
        bill = self.designer.evaluate(self.saved).bill
        lines = computed_lines(self.saved, bill, self.rates) if bill else []
        edits = edits_by_line(design, lines)
        self.tables["line"] = [
            LineRow(line, edits.pop(line.key, None), data, stored_name(self.saved, line))
            for line in lines
        ]
        self.lost_edits = list(edits.values())
        self.add_table(ExtraRow, [extra.model_dump() for extra in design.pricing.extra_lines])

        company, usual = self.rates.company, usual_tariff(self.rates.company)
        self.savings_defaults: dict[str, Any] = {
            "tariff_per_kwh": usual and usual.per_kwh,
            "export_per_kwh": usual and usual.export_per_kwh,
            "self_consumed_pct": None,
            "annual_use_kwh": known_use_kwh(design),
        }
        if design.savings.tariff:  # It is edited on the money page.
            del self.savings_defaults["tariff_per_kwh"], self.savings_defaults["export_per_kwh"]
        if design.system == "off-grid":
            fuel = {
                "fuel_per_litre": company.fuel_per_litre,
                "generator_litres_per_kwh": GENERATOR_LITRES_PER_KWH,
            }
            self.savings_defaults = fuel
        for name, default in self.savings_defaults.items():
            self.fields[name].widget.attrs["placeholder"] = (
                _("Not set") if default is None else plain(default)
            )
        self.fields["self_consumed_pct"].widget.attrs["placeholder"] = _("Simulated")
        return design.pricing.model_dump() | design.savings.model_dump()

    def savings_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in self.savings_defaults]

    def changes(self, typed: dict[str, Any]) -> dict[str, Any]:
        pricing = given(
            **{name: typed[name] for name in ("discount_pct", "cable_length_m", "notes")}
        )
        pricing["edits"] = [row.edit_data() for row in self.filled(LineRow)]
        pricing["extra_lines"] = [given(**row.typed()) for row in self.filled(ExtraRow)]
        savings = self.design.savings.as_data() | {
            name: typed[name] for name in self.savings_defaults
        }
        return {"pricing": pricing, "savings": savings}

    def field_for(self, location: Location) -> str | None:
        return super().field_for(location) if len(location) == 2 else None


def view(request: HttpRequest, pk: int) -> HttpResponse:
    return edit_step(request, pk, PriceForm)
