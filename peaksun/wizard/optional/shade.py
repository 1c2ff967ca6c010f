"""Optional: shade, and advice on the tilt."""

from collections.abc import Sequence

from django import forms
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from peaksun.designs.designer import Evaluation
from peaksun.designs.form_fields import Values, given, text_field
from peaksun.designs.seasons import parse_months, write_months
from peaksun.engine.drawings.sheets import sky_drawings
from peaksun.engine.quantities.months import short_month_names
from peaksun.engine.schema import InputError
from peaksun.engine.sizing import Sizing
from peaksun.engine.sun.transposition import modelled_psh
from peaksun.irradiation.importing import Place
from peaksun.irradiation.importing.horizon import OBSTACLE_NAME
from peaksun.irradiation.importing.preview import Preview
from peaksun.tabular.fields import NumberField
from peaksun.uploads.models import Upload
from peaksun.wizard.common.rows import RowForm
from peaksun.wizard.common.step_form import Context
from peaksun.wizard.sections.weather import (
    WeatherStepForm,
    double_shade_warning,
    edit_step_with_weather,
    place_of_site,
)


class ObstacleRow(RowForm):
    """Something that hides a part of the sky, such as a tree or a building."""

    list_name = "obstacle"
    noun = _("obstacle")
    path = ("site", "obstacles")
    can_be_added = True
    telling_fields = ("name", "from_bearing", "to_bearing", "elevation")

    name = text_field(_("What it is"))
    from_bearing = NumberField(_("From bearing (°)"))
    to_bearing = NumberField(_("To bearing (°)"))
    elevation = NumberField(_("Elevation (°)"))


class HoursRow(RowForm):
    """A time of day at which the array has no sun."""

    list_name = "hours"
    noun = _("shaded time")
    path = ("site", "shaded_hours")
    can_be_added = True
    telling_fields = ("from_hour", "to_hour", "months")

    from_hour = NumberField(_("From hour"))
    to_hour = NumberField(_("To hour"))
    months = text_field(_("Months"), placeholder=_("All, or Nov-Feb"))

    def clean_months(self) -> list[int] | None:
        """The months, counted from 1. None stands for all of them."""
        text = self.cleaned_data["months"]
        if text.lower() in ("", "all", gettext("all")):
            return None
        try:
            return [index + 1 for index in parse_months(text)]
        except ValueError as error:
            raise forms.ValidationError(str(error)) from None


class ShadeForm(WeatherStepForm):
    """The site's obstacles and shaded hours, and a horizon imported from PVGIS."""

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
        """Only a horizon is taken here."""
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
        """The imported horizon's greatest elevation, in degrees."""
        return max(obstacle.elevation for obstacle in self.horizon)

    def prepare(self) -> Values:
        site = self.design.site
        obstacles = site.obstacles if site else ()
        # An imported horizon would be up to 48 rows that nobody edits.
        self.horizon = [obstacle for obstacle in obstacles if obstacle.name == OBSTACLE_NAME]
        surveyed = [obstacle for obstacle in obstacles if obstacle.name != OBSTACLE_NAME]
        self.add_table(ObstacleRow, [obstacle.model_dump() for obstacle in surveyed])

        shaded_hours = []
        for span in site.shaded_hours if site else ():
            month_indexes = [month - 1 for month in span.months or ()]
            shaded_hours.append(span.model_dump() | {"months": write_months(month_indexes)})
        self.add_table(HoursRow, shaded_hours)
        return {}

    def changes(self, typed: Values) -> Values:
        horizon = [] if typed["drop_horizon"] else self.horizon
        if self.confirmed and self.confirmed.horizon:
            horizon = list(self.confirmed.horizon.obstacles)
        obstacles = [given(**row.typed()) for row in self.filled(ObstacleRow)]
        obstacles += [obstacle.model_dump() for obstacle in horizon]
        shaded_hours = [given(**row.typed()) for row in self.filled(HoursRow)]
        if self.design.site is None:
            if obstacles or shaded_hours:
                self.add_error(None, _("Choose a site first."))
            return {}
        shade = {"obstacles": obstacles, "shaded_hours": shaded_hours}
        return {"site": self.design.site.as_data() | shade}

    def live_context(self, evaluation: Evaluation) -> Context:
        """The sun's paths, the sun on each array by month, and the advice on its tilt."""
        sizing = evaluation.sizing
        if sizing is None:
            return {}
        figures = sizing.sheet.figures
        return {
            "drawings": sky_drawings(sizing),
            "advice": [figure for key, figure in figures.items() if key.startswith("tilt.")],
            "months": short_month_names(),
            "sun_rows": _sun_rows(sizing),
        }


def _sun_rows(sizing: Sizing) -> list[tuple[str, list[str]]]:
    """For each array: the table beside the model, the shade, and what the design is sized with."""
    record = sizing.basis.sun.record
    planes = sizing.basis.sun.planes
    rows = []
    for number, plane in enumerate(planes, start=1):
        monthly = {}
        if record and record.tilted_rows:
            modelled = modelled_psh(
                record.latitude, record.horizontal_psh, plane.tilt, plane.azimuth
            )
            monthly[gettext("Table")] = _as_cells(plane.table_psh)
            monthly[gettext("Model")] = _as_cells(modelled)
        if any(plane.shade_loss):
            monthly[gettext("Shade")] = [f"{loss:.0%}" for loss in plane.shade_loss]
        monthly[gettext("Sized with")] = _as_cells(plane.psh)

        array = gettext("Array {number}").format(number=number)
        for name, cells in monthly.items():
            rows.append((f"{array}: {name}" if len(planes) > 1 else name, cells))
    return rows


def _as_cells(monthly_psh: Sequence[float]) -> list[str]:
    return [f"{psh:.2f}" for psh in monthly_psh]


def view(request: HttpRequest, pk: int) -> HttpResponse:
    return edit_step_with_weather(request, pk, ShadeForm)
