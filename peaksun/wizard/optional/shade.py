"""Optional: shade, and advice on the tilt."""

from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from peaksun.designs.designer import Evaluation
from peaksun.designs.form_fields import given, text_field
from peaksun.designs.seasons import parse_months, write_months
from peaksun.engine.drawings.sheets import sky_drawings
from peaksun.engine.quantities.months import short_month_name
from peaksun.engine.schema import InputError
from peaksun.engine.sizing import Sizing
from peaksun.engine.sun.transposition import modelled_psh
from peaksun.irradiation.importing import Place
from peaksun.irradiation.importing.horizon import OBSTACLE_NAME
from peaksun.irradiation.importing.preview import Preview
from peaksun.tabular.fields import NumberField
from peaksun.uploads.models import Upload
from peaksun.wizard.common.rows import RowForm
from peaksun.wizard.sections.weather import (
    WeatherStepForm,
    double_shade_warning,
    edit_step_with_weather,
    place_of_site,
)


class ObstacleRow(RowForm):
    list_name, noun = "obstacle", _("obstacle")
    path = ("site", "obstacles")
    can_be_added = True
    telling_fields = ("name", "from_bearing", "to_bearing", "elevation")

    name = text_field(_("What it is"))
    from_bearing = NumberField(_("From bearing (°)"))
    to_bearing = NumberField(_("To bearing (°)"))
    elevation = NumberField(_("Elevation (°)"))


class HoursRow(RowForm):
    list_name, noun = "hours", _("shaded time")
    path = ("site", "shaded_hours")
    can_be_added = True
    telling_fields = ("from_hour", "to_hour", "months")

    from_hour = NumberField(_("From hour"))
    to_hour = NumberField(_("To hour"))
    months = text_field(_("Months"), placeholder=_("All, or Nov-Feb"))

    def clean_months(self) -> list[int] | None:
        text = self.cleaned_data["months"]
        try:
            return (
                None
                if text.lower() in ("", "all", gettext("all"))
                else [month + 1 for month in parse_months(text)]
            )
        except ValueError as error:
            raise forms.ValidationError(str(error)) from None


class ShadeForm(WeatherStepForm):
    step = "shade"
    template = "wizard/shade.html"
    live_template = "wizard/shade_facts.html"

    weather_help = _(
        "On the PVGIS map, pick the site and download its “calculated horizon” as CSV or JSON."
    )

    drop_horizon = forms.BooleanField(label=_("Remove the imported horizon"), required=False)

    @property
    def place(self) -> Place | None:
        return place_of_site(self.design)

    def read_weather(self, upload: Upload) -> Preview:
        preview = super().read_weather(upload)
        if preview.record or preview.questions or preview.lacks_place:
            reason = gettext("holds weather, not a horizon. Bring it in the Site step")
            return Preview(upload.name, error=InputError.at("", reason))
        return preview

    @property
    def weather_warnings(self) -> list[str]:
        return double_shade_warning(self.design.site.record if self.design.site else None)

    @property
    def highest_of_horizon(self) -> float:
        return max(obstacle.elevation for obstacle in self.horizon)

    def prepare(self) -> dict[str, Any]:
        site = self.design.site
        obstacles = site.obstacles if site else ()
        # An imported horizon would be up to 48 rows that nobody edits.
        self.horizon = [obstacle for obstacle in obstacles if obstacle.name == OBSTACLE_NAME]
        self.add_table(
            ObstacleRow,
            [obstacle.model_dump() for obstacle in obstacles if obstacle not in self.horizon],
        )
        spans = site.shaded_hours if site else ()
        self.add_table(
            HoursRow,
            [
                s.model_dump() | {"months": write_months([m - 1 for m in s.months or ()])}
                for s in spans
            ],
        )
        return {}

    def changes(self, typed: dict[str, Any]) -> dict[str, Any]:
        lists = {
            row.path[1]: [given(**each.typed()) for each in self.filled(row)]
            for row in (ObstacleRow, HoursRow)
        }
        horizon = [] if typed["drop_horizon"] else self.horizon
        if self.confirmed and self.confirmed.horizon:
            horizon = list(self.confirmed.horizon.obstacles)
        lists["obstacles"] += [obstacle.model_dump() for obstacle in horizon]
        if self.design.site is None:
            if any(lists.values()):
                self.add_error(None, _("Choose a site first."))
            return {}
        return {"site": self.design.site.as_data() | lists}

    def live_context(self, evaluation: Evaluation) -> dict[str, Any]:
        if not (sizing := evaluation.sizing):
            return {}
        advice = [figure for key, figure in sizing.sheet.figures.items() if key.startswith("tilt.")]
        months = [short_month_name(month) for month in range(12)]
        return {
            "drawings": sky_drawings(sizing),
            "advice": advice,
            "months": months,
            "sun_rows": _sun_rows(sizing),
        }


def _sun_rows(sizing: Sizing) -> list[tuple[str, list[str]]]:
    """For each array: the table beside the model, the shade, and what the design is sized with."""
    record, planes, rows = sizing.basis.sun.record, sizing.basis.sun.planes, []
    for number, plane in enumerate(planes, start=1):
        which = gettext("Array {number}").format(number=number) + ": " if len(planes) > 1 else ""
        named = {}
        if record and record.tilted_rows:
            named[gettext("Table")] = [f"{psh:.2f}" for psh in plane.table_psh]
            named[gettext("Model")] = [
                f"{psh:.2f}"
                for psh in modelled_psh(
                    record.latitude, record.horizontal_psh, plane.tilt, plane.azimuth
                )
            ]
        if any(plane.shade_loss):
            named[gettext("Shade")] = [f"{loss:.0%}" for loss in plane.shade_loss]
        named[gettext("Sized with")] = [f"{psh:.2f}" for psh in plane.psh]
        rows += [(which + name, values) for name, values in named.items()]
    return rows


def view(request: HttpRequest, pk: int) -> HttpResponse:
    return edit_step_with_weather(request, pk, ShadeForm)
