"""Optional: run lengths, from which the cables and protection are sized."""

from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext_lazy as _

from peaksun.accounts.models import WIRING_CODES
from peaksun.designs.designer import Evaluation
from peaksun.designs.form_fields import given
from peaksun.engine.design import Cables
from peaksun.tabular.fields import NumberField
from peaksun.wizard.common.pages import edit_step
from peaksun.wizard.common.step_form import StepForm


class CablesForm(StepForm):
    step = "cables"
    template = "wizard/cables.html"
    live_template = "wizard/cables_facts.html"

    array_run_m = NumberField(
        _("Array to inverter or controller (m)"), help_text=_("Empty: cables are not sized.")
    )
    battery_run_m = NumberField(_("Battery to inverter or controller (m)"))
    switchboard_run_m = NumberField(_("To the switchboard (m)"))
    generator_run_m = NumberField(_("Generator to switchboard (m)"))
    code = forms.ChoiceField(
        label=_("Wiring code"), choices=lambda: dict(WIRING_CODES), required=False
    )
    dwelling = forms.BooleanField(
        label=_("It is a dwelling (NEC allows strings of 600 V at most)"), required=False
    )

    def prepare(self) -> dict[str, Any]:
        for name, applies in (
            ("battery_run_m", self.design.has_battery),
            ("generator_run_m", self.design.has_generator),
        ):
            if not applies:
                del self.fields[name]
        if self.design.cables:
            return self.design.cables.model_dump()
        return Cables(array_run_m=1, code=self.designer.company.wiring_code).model_dump(
            exclude={"array_run_m"}
        )

    def changes(self, typed: dict[str, Any]) -> dict[str, Any]:
        if typed["array_run_m"] is not None:
            return {"cables": given(**typed)}
        if (
            not self.design.cables
            and any(typed[name] != self.initial.get(name) for name in typed)
            and not self.errors
        ):
            self.add_error("array_run_m", _("Give this too, or nothing here is kept."))
        return {"cables": None}

    def live_context(self, evaluation: Evaluation) -> dict[str, Any]:
        if not (sizing := evaluation.sizing):
            return {}
        checks = [check for check in sizing.sheet.checks if check.subject == "cables"]
        return {
            "runs": sizing.protection.runs.values(),
            "isolator": sizing.protection.switches.get("isolator"),
            "checks": checks,
        }


def view(request: HttpRequest, pk: int) -> HttpResponse:
    return edit_step(request, pk, CablesForm)
