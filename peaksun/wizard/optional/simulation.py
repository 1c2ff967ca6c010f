"""Optional: the design hour by hour, and how the system is run."""

from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext_lazy as _

from peaksun.designs.designer import Evaluation
from peaksun.engine.drawings.hourly import hourly_drawings
from peaksun.engine.phrases import plain
from peaksun.engine.schema import InputError
from peaksun.engine.simulation import simulate
from peaksun.engine.simulation.plant.system import (
    GENERATOR_LEAST_LOAD_PCT,
    generator_limits_pct,
    reserve_pct,
)
from peaksun.engine.simulation.search.targets import max_unmet_pct
from peaksun.engine.sizing import Sizing
from peaksun.quotes.costing import Costing
from peaksun.tabular.fields import NumberField
from peaksun.wizard.common.pages import edit_step
from peaksun.wizard.common.step_form import StepForm

_ANSWERS = {"": None, "yes": True, "no": False}
_ON_THE_GRID = ("reserve_pct", "time_shift", "grid_charging", "peak_limit_kw")
_FOR_A_GENERATOR = ("generator_start_pct", "generator_stop_pct", "generator_min_load_pct")


def _question(label: Any, usual: Any, help_text: Any) -> forms.ChoiceField:
    choices = {"": usual, "yes": _("Yes"), "no": _("No")}
    return forms.ChoiceField(label=label, choices=choices, required=False, help_text=help_text)


def simulation_context(sizing: Sizing | None) -> dict[str, Any]:
    if sizing is None:
        return {}
    try:
        simulation = simulate(sizing, Costing.current().economics_of(sizing.design).tariff)
    except InputError as error:
        return {"not_simulated": error.problems[0]}
    target_pct = max_unmet_pct(sizing.design)
    return {"simulation": simulation, "misses_target": simulation.figures["unmet_pct"] > target_pct}


class ControlForm(StepForm):
    step = "simulation"
    template = "wizard/simulation.html"
    has_preview = False

    reserve_pct = NumberField(
        _("Backup reserve (%)"),
        help_text=_("The share of the usable storage kept for a power cut."),
    )
    time_shift = _question(
        _("Save the battery for the dear hours"),
        _("If it is to offset peak use"),
        _("Needs a time-of-use tariff."),
    )
    grid_charging = _question(
        _("Charge from the grid"),
        _("Only after shaving a peak"),
        _("Yes also buys in the cheap hours, to use in the dear ones."),
    )
    peak_limit_kw = NumberField(
        _("Peak limit (kW)"),
        help_text=_("The battery holds the import below this, to cut demand charges."),
    )
    generator_start_pct = NumberField(_("Start the generator at this charge (%)"))
    generator_stop_pct = NumberField(_("Stop it at this charge (%)"))
    generator_min_load_pct = NumberField(
        _("Its least load (%)"),
        help_text=_("Below this share of its rating it burns no less fuel."),
    )
    standby_w = NumberField(
        _("Inverter standby (W)"), help_text=_("What it draws just by being on, day and night.")
    )

    def prepare(self) -> dict[str, Any]:
        design = self.design
        wanted = (
            _ON_THE_GRID * (design.system == "grid-battery")
            + _FOR_A_GENERATOR * design.has_generator
        )
        wanted += ("standby_w",) * design.needs_battery_inverter
        self.fields = {name: self.fields[name] for name in wanted}
        words = {value: word for word, value in _ANSWERS.items()}
        answers = {
            name: words[getattr(design.control, name)] for name in ("time_shift", "grid_charging")
        }
        return design.control.model_dump() | answers

    def changes(self, typed: dict[str, Any]) -> dict[str, Any]:
        answers = {
            name: _ANSWERS.get(typed[name])
            for name in ("time_shift", "grid_charging")
            if name in typed
        }
        return {"control": self.design.control.as_data() | typed | answers}

    def live_context(self, evaluation: Evaluation) -> dict[str, Any]:
        context = simulation_context(evaluation.sizing)
        if simulation := context.get("simulation"):
            context["drawings"] = hourly_drawings(simulation)
            start_pct, stop_pct = generator_limits_pct(self.design, simulation.model.floor_pct)
            usual = {
                "reserve_pct": reserve_pct(self.design),
                "generator_start_pct": start_pct,
                "generator_stop_pct": stop_pct,
                "generator_min_load_pct": GENERATOR_LEAST_LOAD_PCT,
                "standby_w": simulation.model.plant.standby_w,
            }
            for name in usual.keys() & self.fields.keys():
                self.fields[name].widget.attrs["placeholder"] = plain(round(usual[name], 1))
        return context


def view(request: HttpRequest, pk: int) -> HttpResponse:
    return edit_step(request, pk, ControlForm)
