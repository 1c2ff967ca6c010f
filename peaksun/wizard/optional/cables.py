"""Optional: run lengths, from which the cables and protection are sized."""

from django import forms
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext_lazy as _

from peaksun.designs.designer import Evaluation
from peaksun.designs.form_fields import Choice, Values, given
from peaksun.engine.design import Cables
from peaksun.engine.wiring import CODES
from peaksun.tabular.fields import NumberField
from peaksun.wizard.common.pages import edit_step
from peaksun.wizard.common.step_form import Context, StepForm


def _installation_codes() -> list[Choice]:
    return [(name, code.label) for name, code in CODES.items()]


class CablesForm(StepForm):
    """Cables are sized only once the array's run is given."""

    step = "cables"
    template = "wizard/cables.html"
    live_template = "wizard/cables_facts.html"

    array_run_m = NumberField(
        _("Array to inverter or controller (m)"), help_text=_("Empty: cables are not sized.")
    )
    battery_run_m = NumberField(_("Battery to inverter or controller (m)"))
    switchboard_run_m = NumberField(_("To the switchboard (m)"))
    generator_run_m = NumberField(_("Generator to switchboard (m)"))
    code = forms.ChoiceField(label=_("Wiring code"), choices=_installation_codes, required=False)
    dwelling = forms.BooleanField(
        label=_("It is a dwelling (NEC allows strings of 600 V at most)"), required=False
    )

    def prepare(self) -> Values:
        design = self.design
        if not design.has_battery:
            del self.fields["battery_run_m"]
        if not design.has_generator:
            del self.fields["generator_run_m"]
        if design.cables:
            return design.cables.model_dump()
        # A `Cables` holds the usual lengths, but cannot be made without the array's run.
        usual = Cables(array_run_m=1, code=self.designer.company.wiring_code)
        return usual.model_dump(exclude={"array_run_m"})

    def changes(self, typed: Values) -> Values:
        if typed["array_run_m"] is not None:
            return {"cables": given(**typed)}
        is_edited = any(value != self.initial.get(name) for name, value in typed.items())
        if is_edited and not self.design.cables and not self.errors:
            self.add_error("array_run_m", _("Give this too, or nothing here is kept."))
        return {"cables": None}

    def live_context(self, evaluation: Evaluation) -> Context:
        """Each run's conductor and protection."""
        sizing = evaluation.sizing
        if sizing is None:
            return {}
        return {
            "runs": sizing.protection.runs.values(),
            "isolator": sizing.protection.switches.get("isolator"),
            "checks": [check for check in sizing.sheet.checks if check.subject == "cables"],
        }


def view(request: HttpRequest, pk: int) -> HttpResponse:
    return edit_step(request, pk, CablesForm)
