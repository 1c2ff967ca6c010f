"""Step 1: the customer and the kind of system."""

import uuid
from contextlib import suppress
from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect, render
from django.utils.translation import gettext_lazy as _
from django_stubs_ext import StrOrPromise

from peaksun.accounts.access import user_of
from peaksun.accounts.models import FREQUENCIES, PHASES, SUPPLY_VOLTAGES
from peaksun.accounts.submissions import Submission
from peaksun.designs.designer import Designer
from peaksun.designs.form_fields import text_field
from peaksun.designs.models import Project
from peaksun.designs.projects import StaleProjectError, create_project, save_design
from peaksun.engine.design import Design, Supply, labels
from peaksun.engine.schema import Location
from peaksun.tabular.fields import NumberField
from peaksun.wizard.common.glossary import terms_on
from peaksun.wizard.common.navigation import step_titles, step_url
from peaksun.wizard.common.pages import edit_step, with_form_status
from peaksun.wizard.common.step_form import StepForm

from .loads import goals_asked

_USUAL_COUPLING = {"off-grid": "dc-mppt", "grid-battery": "hybrid"}
_SYSTEM_NOTES = {
    "off-grid": _("No mains. The array and battery carry every load."),
    "grid-battery": _("Mains, with a battery for power cuts or evening use."),
    "grid-tied": _("Mains and no battery. Cuts the bill; stops in a power cut."),
}


def _usual_coupling(system: str, retrofit: bool) -> str | None:
    return "ac" if retrofit and system == "grid-battery" else _USUAL_COUPLING.get(system)


def _choice(label: StrOrPromise, choices: Any, help_text: StrOrPromise = "") -> forms.ChoiceField:
    return forms.ChoiceField(label=label, choices=choices, required=False, help_text=help_text)


class CustomerForm(StepForm):
    step = "customer"
    template = "wizard/customer.html"

    customer_name = forms.CharField(
        label=_("Customer name"), error_messages={"required": _("Give the customer's name.")}
    )
    name = text_field(_("Project name"), placeholder=_("Optional"))
    phone = text_field(_("Phone"), type="tel")
    email = forms.EmailField(label=_("Email"), required=False)
    address = text_field(_("Address"), rows=2)
    system = forms.ChoiceField(
        label=_("System"), choices=lambda: dict(labels.SYSTEMS), widget=forms.RadioSelect
    )
    functions = forms.MultipleChoiceField(
        label=_("What the battery is for"),
        choices=lambda: dict(labels.FUNCTIONS),
        widget=forms.CheckboxSelectMultiple,
        required=False,
    )
    coupling = _choice(
        _("How the array charges the battery"),
        lambda: {"": _("The usual way"), **labels.COUPLINGS},
        _(
            "The usual way is an MPPT controller off the grid, a hybrid inverter on it, "
            "and a.c. coupling for a battery added later. "
            "Changing it clears a controller or inverter that you chose yourself."
        ),
    )
    off_grid_method = _choice(
        _("Guideline"), {"seiapi": _("SEIAPI (Pacific)"), "paho": _("PAHO (health facilities)")}
    )
    grid_method = _choice(
        _("Guideline"), {"seiapi": _("SEIAPI (Pacific)"), "jica": _("JICA (Maldives)")}
    )
    backup = _choice(
        _("When the sun is not enough"),
        lambda: {"": _("Nothing more"), **labels.BACKUPS},
        _(
            "For a choice with critical loads, tick “Critical” under each of them in the Loads "
            "step."
        ),
    )
    retrofit = forms.BooleanField(
        label=_("Add the battery to an array that is already there"), required=False
    )
    voltage_v = _choice(_("Voltage"), SUPPLY_VOLTAGES)
    frequency_hz = _choice(_("Frequency"), FREQUENCIES)
    phases = _choice(_("Phases"), lambda: [("", _("Whichever suits")), *PHASES.items()])
    export_limit_kw = NumberField(_("The utility's export limit (kW)"))
    size_limit_kw = NumberField(_("The utility's limit on inverter size (kW)"))

    def prepare(self) -> dict[str, Any]:
        design = self.design
        customer = design.customer.model_dump() if design.customer else {}
        usual = design.battery_coupling == _usual_coupling(design.system, design.retrofit)
        supply = self.designer.with_local_supply(design).supply
        return (
            customer
            | supply.model_dump()
            | {
                "backup": design.backup,
                "retrofit": design.retrofit,
                "customer_name": customer.get("name"),
                "name": design.name,
                "system": design.system,
                "functions": design.battery_functions or ["backup"],
                "coupling": "" if usual else design.battery_coupling,
                "off_grid_method": design.method,
                "grid_method": design.method,
            }
        )

    def system_options(self) -> list[tuple[Any, StrOrPromise]]:
        return [(radio, _SYSTEM_NOTES[radio.data["value"]]) for radio in self["system"]]

    @property
    def shows_supply(self) -> bool:
        return any(
            self[name].errors or self[name].value()
            for name in ("phases", "export_limit_kw", "size_limit_kw")
        )

    def changes(self, typed: dict[str, Any]) -> dict[str, Any]:
        system = typed["system"] or self.design.system
        if system == "grid-battery" and not typed["functions"] and "functions" not in self.errors:
            self.add_error("functions", _("Tick at least one."))
        retrofit = bool(typed["retrofit"]) and system != "grid-tied"
        coupling = (
            typed["coupling"] or _usual_coupling(system, retrofit)
            if system != "grid-tied"
            else None
        )
        backup = typed["backup"] or None if system == "off-grid" else None
        supply = {
            name: int(typed[name]) if typed[name] else None
            for name in ("voltage_v", "frequency_hz", "phases")
        }
        limits = {
            name: typed[name]
            for name in Supply.model_fields
            if name not in supply and system != "off-grid"
        }
        method = {"off-grid": typed["off_grid_method"], "grid-tied": typed["grid_method"]}.get(
            system
        )
        contact = {name: typed[name] or "" for name in ("address", "phone", "email")}
        changes: dict[str, Any] = {
            "name": typed["name"] or "",
            "customer": {"name": typed["customer_name"], **contact},
            "system": system,
            "coupling": coupling,
            "method": method or "seiapi",
            "functions": typed["functions"] or [] if system == "grid-battery" else [],
            "retrofit": retrofit,
            "backup": backup,
            "supply": supply | limits,
        }
        return changes | self._outdated_by(changes)

    def _outdated_by(self, changes: dict[str, Any]) -> dict[str, Any]:
        """Clears what the new kind of system has no field for, so that nothing acts unseen."""
        old = self.design
        new = old.but(
            **{
                name: changes[name]
                for name in ("system", "coupling", "functions", "retrofit", "backup")
            }
        )
        cleared: dict[str, Any] = {} if new.has_generator else {"generator": None}
        if goals_asked(new) != goals_asked(old):
            cleared["goal"] = old.goal.model_dump(include=set(goals_asked(new)))
        gone: set[str] = {slot for slot in old.existing_slots if slot not in new.existing_slots}
        if (new.system, new.battery_coupling) != (old.system, old.battery_coupling):
            # Another kind of system needs other converters, and other strings to suit them.
            gone |= {"controller", "pv_inverter", "battery_inverter"} - set(
                new.existing_slots
            ).intersection(old.existing_slots)
        if gone and not ("pv_inverter" in new.existing_slots and "pv_inverter" not in gone):
            counts = {"series": None} | ({"modules": None} if "module" in gone else {})
            cleared["arrays"] = [array.as_data() | counts for array in old.arrays]
        return cleared | dict.fromkeys(gone)

    def field_for(self, location: Location) -> str | None:
        return "customer_name" if location == ("customer", "name") else super().field_for(location)


def view(request: HttpRequest, pk: int) -> HttpResponse:
    return edit_step(request, pk, CustomerForm)


def new_project(request: HttpRequest) -> HttpResponse:
    designer, posted = Designer(), request.POST if request.method == "POST" else None
    form = CustomerForm(posted, saved=Design(system="off-grid"), designer=designer)
    try:
        key = uuid.UUID(request.POST.get("creation_key") or request.GET.get("key", ""))
    except ValueError:
        key = uuid.uuid4()
    # The link to this page carries the key, so that the browser's Back leads to the project that it
    # made.
    if posted is None and (
        made := Project.visible_to(user_of(request)).filter(creation_key=key).first()
    ):
        return redirect(step_url(made, "customer"))
    if posted is not None and (design := form.edited_design()):
        evaluation = designer.evaluate(design)
        project = create_project(owner=user_of(request), evaluation=evaluation, creation_key=key)
        # A retry may have been edited since the attempt that made the project. Later steps' work is
        # left alone.
        with suppress(StaleProjectError):
            save_design(
                project=project,
                evaluation=evaluation,
                seen_revision=1,
                submission=Submission.of(request),
            )
        return redirect(step_url(project, "site"))
    titles = step_titles(None)
    steps = [(slug, title, "") for slug, title in titles.items()]
    context = {
        "form": form,
        "creation_key": key,
        "step": "customer",
        "step_title": titles["customer"],
        "steps": steps,
    }
    context["terms"] = terms_on("customer")
    return with_form_status(request, render(request, form.template, context), form)
