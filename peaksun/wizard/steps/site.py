"""Step 2: the site and the roof."""

from functools import cached_property
from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from peaksun.accounts.conflicts import retype
from peaksun.designs.designer import Evaluation
from peaksun.designs.form_fields import (
    ANSWERS,
    Values,
    any_needs_showing,
    given,
    set_choices,
    text_field,
    word_for_answer,
)
from peaksun.engine.design import Design
from peaksun.engine.schema import InputError, Location
from peaksun.engine.sizing.site.sun import assess_sun
from peaksun.engine.sizing.site.temperatures import DAY_TEMP_C, estimated_min_temp_c
from peaksun.engine.sun.records import SiteRecord
from peaksun.engine.working import CalculationSheet
from peaksun.irradiation.importing import Place, nasa_service, what_to_bring
from peaksun.irradiation.importing.climate import typed_place
from peaksun.irradiation.importing.horizon import OBSTACLE_NAME
from peaksun.irradiation.importing.preview import Preview
from peaksun.irradiation.importing.review import has_same_sun
from peaksun.tabular.fields import CoordinateField, MonthlyField, NumberField
from peaksun.uploads.models import Upload
from peaksun.wizard.common.step_form import Context, StepForm
from peaksun.wizard.sections.own_site import (
    OWN_DATA,
    own_site,
    same_values,
    shown_data,
    with_temperatures_of,
)
from peaksun.wizard.sections.place_list import CUSTOM, place_choices
from peaksun.wizard.sections.roofs import RoofRow, follow_arrays, marks_of
from peaksun.wizard.sections.site_facts import (
    nearest_offer,
    sun_facts,
)
from peaksun.wizard.sections.weather import (
    WeatherStepForm,
    double_shade_warning,
    edit_step_with_weather,
    place_of_record,
    place_of_site,
)

_OVERRIDES = ("min_temp_c", "day_temp_c", "max_cell_temp_c", "plane_psh")
_OF_THE_PLACE = ("min_temp_c", "day_temp_c", "plane_psh")


class SiteForm(WeatherStepForm):
    """The site is a listed place, or "another place" whose data is typed in or imported."""

    step = "site"
    template = "wizard/site.html"
    live_template = "wizard/site_facts.html"

    shown_roofs = forms.CharField(required=False, widget=forms.HiddenInput)
    location = forms.ChoiceField(label=_("Nearest place"), required=False)
    name = text_field(_("Name of the place"))
    latitude = CoordinateField(_("Latitude"), sides="NS", help_text=_("18°08'S, or -18.13"))
    longitude = CoordinateField(_("Longitude"), sides="EW", help_text=_("171°46'W, or -171.77"))
    horizontal_psh = MonthlyField(
        _("Irradiation on the horizontal (kWh/m²/day)"),
        widget=forms.Textarea({"rows": 2}),
        help_text=_(
            "Twelve monthly means, January first. Type them with spaces between, or paste them."
        ),
    )
    utc_offset = NumberField(
        _("Time zone (hours from UTC)"),
        signed=True,
        help_text=_("Standard time: 12 in Fiji, -4 in Barbados."),
    )
    drop_hourly = forms.BooleanField(
        label=_("Remove the hourly weather, and keep its monthly means"), required=False
    )
    cyclones = forms.ChoiceField(
        label=_("Cyclones or hurricanes"),
        choices={"": _("Judge by the latitude"), "yes": _("Yes"), "no": _("No")},
        required=False,
    )
    min_temp_c = NumberField(
        _("Coldest morning (°C)"),
        signed=True,
        help_text=_("The record low. Empty: the site's value."),
    )
    confirm_min_temp = forms.BooleanField(required=False)
    day_temp_c = MonthlyField(
        _("Daytime temperature (°C)"),
        signed=True,
        help_text=_("One value or twelve. Empty: the site's."),
    )
    max_cell_temp_c = NumberField(_("Hottest cell (°C)"), help_text=_("Empty: 75 °C (167 °F)."))
    plane_psh = MonthlyField(
        _("Irradiation on the array (kWh/m²/day)"),
        signed=True,
        help_text=_("One value or twelve. Replaces the site's data."),
    )

    def prepare(self) -> Values:
        site = self.design.site
        self.saved_location = (site.location or CUSTOM) if site else ""
        self.imported = site.record if site and not site.location else None
        """The data that an earlier import left, for a place that is not listed."""
        set_choices(self.fields["location"], place_choices(self.design))
        arrays = [array.as_data() for array in self.design.arrays]
        self.add_table(RoofRow, arrays)
        follow_arrays(self.tables["roof"], self.data.get("shown_roofs", ""), arrays)

        initial = site.model_dump(include={"name", *OWN_DATA, *_OVERRIDES}) if site else {}
        if self.imported:
            for name, value in shown_data(self.imported).items():
                if initial[name] is None:
                    initial[name] = value
        initial["location"] = self.saved_location
        initial["cyclones"] = word_for_answer(site.cyclones if site else None)
        initial["shown_roofs"] = marks_of(arrays)
        return initial

    def typed(self, name: str) -> Any:
        """What the field holds now, or None where that cannot be read."""
        if not self.is_bound:
            return self.initial.get(name)
        return None if name in self.errors else self.cleaned_data.get(name)

    @cached_property
    def chosen_record(self) -> SiteRecord | None:
        """The data of the place that is chosen, before any import."""
        location = self.typed("location")
        if self.design.site and location == self.saved_location:
            return self.design.site.record
        return self.designer.library.site(location) if location else None

    @property
    def place(self) -> Place | None:
        location = self.typed("location")
        if not location or location == CUSTOM:
            return typed_place(self.typed("latitude"), self.typed("longitude"))
        if location == self.saved_location:
            return place_of_site(self.design)
        return place_of_record(self.chosen_record) if self.chosen_record else None

    @property
    def offers_fetch(self) -> bool:
        """Whether this installation may ask NASA POWER."""
        return nasa_service.is_offered()

    @property
    def invites_weather(self) -> bool:
        """Whether the weather box starts open, since the place has no irradiation yet."""
        return self.typed("location") == CUSTOM and not self.typed("horizontal_psh")

    @property
    def weather_help(self) -> str:
        return f"{what_to_bring()} {gettext('A PVGIS horizon file adds the shade of the hills.')}"

    def read_weather(self, upload: Upload) -> Preview:
        """The file's hours are put on the site's clock, unless that was set for a former place."""
        utc_offset = self.chosen_record.utc_offset if self.chosen_record else None
        if self.typed("location") == CUSTOM:
            utc_offset = self.typed("utc_offset")
            if self._has_moved_away and utc_offset == self.initial.get("utc_offset"):
                utc_offset = None
        return Preview.of(upload.data, upload.name, upload.choices, self.place, utc_offset)

    @property
    def _has_moved_away(self) -> bool:
        before = place_of_site(self.design)
        return bool(before and self.place and not has_same_sun(before, self.place))

    @property
    def weather_warnings(self) -> list[str]:
        preview = self.weather_preview
        if preview is None:
            return []
        record = preview.record
        if record is None:
            return double_shade_warning(self.chosen_record) if preview.horizon else []

        obstacles = self.design.site.obstacles if self.design.site else ()
        has_horizon = any(obstacle.name == OBSTACLE_NAME for obstacle in obstacles)
        warnings = double_shade_warning(record) if has_horizon else []
        if self.place and not self._is_at(record):
            words = gettext(
                "That is too far to stand for this site: using it moves the project there."
            )
            warnings.append(words)
        elif self.typed("plane_psh") or (self.typed("day_temp_c") and record.day_temp_c):
            words = gettext(
                "What is entered under “Temperatures, cyclones…” below still overrules the file."
            )
            warnings.append(words)
        return warnings

    def _is_at(self, record: SiteRecord) -> bool:
        return bool(self.place and has_same_sun(self.place, place_of_record(record)))

    def edit_in_place(self) -> StepForm | None:
        """Without JavaScript, the button that takes the nearest listed site posts the form."""
        slug = self.data.get("use_site")
        if slug:
            retype(self, "location", slug)
            return self
        return super().edit_in_place()

    def override_fields(self) -> list[forms.BoundField]:
        """The fields that overrule the site's data. They are folded away."""
        return [self[name] for name in (*_OVERRIDES, "cyclones")]

    @property
    def shows_overrides(self) -> bool:
        return any_needs_showing(self.override_fields())

    def changes(self, typed: Values) -> Values:
        arrays = [row.array_data() for row in self.filled(RoofRow)] or [{}]
        if self.confirmed and self.confirmed.horizon and not typed["location"]:
            self.add_error("location", gettext("Choose a place for the horizon first."))
        has_site = typed["location"] or (self.confirmed and self.confirmed.record)
        return {"arrays": arrays, "site": self._site(typed) if has_site else None}

    def _site(self, typed: Values) -> Values:
        """The design's `site`: its data, what overrules that, and its shade."""
        saved = self.design.site
        new_record = self.confirmed.record if self.confirmed else None
        is_same_place = self._is_saved_place(typed["location"], new_record)
        if new_record:
            site = self._site_from(new_record, typed)
        elif typed["location"] == CUSTOM:
            site = self._own_site(typed, is_same_place)
        elif saved and is_same_place:
            site = saved.as_data()
        else:
            site = {"location": typed["location"], "record": self.chosen_record}

        site |= self._overrides(typed, is_same_place)
        site |= self._shade()
        if typed["confirm_min_temp"] and site["min_temp_c"] is None and not new_record:
            site["min_temp_c"] = self._estimated_min_temp_c(site)
        return site

    def _is_saved_place(self, location: str, new_record: SiteRecord | None) -> bool:
        if new_record is None:
            return self.design.site is not None and location == self.saved_location
        before = place_of_site(self.design)
        return bool(before and has_same_sun(before, place_of_record(new_record)))

    def _overrides(self, typed: Values, is_same_place: bool) -> Values:
        overrides = {name: typed[name] for name in _OVERRIDES}
        overrides["cyclones"] = ANSWERS.get(typed["cyclones"])
        saved = self.design.site
        if saved and not is_same_place:
            # What was entered for the old place says nothing of the new one.
            for name in _OF_THE_PLACE:
                if same_values(typed[name], getattr(saved, name)):
                    overrides[name] = None
        return overrides

    def _shade(self) -> Values:
        """What the Shade page saved, and a horizon if one is being imported here."""
        saved = self.design.site
        shade = saved.model_dump(include={"obstacles", "shaded_hours"}) if saved else {}
        if self.confirmed and self.confirmed.horizon:
            obstacles = saved.obstacles if saved else ()
            shade["obstacles"] = self.with_horizon(obstacles, self.confirmed.horizon)
        return shade

    def _own_site(self, typed: Values, is_same_place: bool) -> Values:
        record = self.imported if is_same_place else None
        if is_same_place and "utc_offset" not in self.data:
            typed = typed | {"utc_offset": self.initial.get("utc_offset")}
        site = own_site(typed, record)
        if record is None:
            return site
        uses_hourly_weather = site["record"].hourly and not site["horizontal_psh"]
        if uses_hourly_weather and self.place and not self._is_at(record):
            reason = gettext(
                "The hourly weather is for a place far from here. Bring weather for this place, or "
                "remove it below."
            )
            self.add_error("latitude", reason)
        return site

    def _site_from(self, record: SiteRecord, typed: Values) -> Values:
        """The site with a weather file's data.

        If the file is for somewhere near, the site keeps its name, its coordinates and any
        temperatures that the file lacks. Otherwise the site moves to the file's place.
        """
        is_listed = typed["location"] != CUSTOM
        name = None if is_listed else typed["name"]
        if self.place is None or not self._is_at(record):
            return given(record=record, name=name)
        former = self.chosen_record
        if former and self._is_at(former):
            record = with_temperatures_of(record, former)
            if is_listed:
                name = former.name
        if self.place == place_of_record(record):
            return given(record=record, name=name)
        latitude, longitude = self.place
        return given(record=record, name=name, latitude=latitude, longitude=longitude)

    def _estimated_min_temp_c(self, site_data: Values) -> float | None:
        try:
            site = Design.parse({"system": self.design.system, "site": site_data}).site
        except InputError:
            return None
        assert site
        day_temp_c = site.day_temp_c or (site.record and site.record.day_temp_c) or (DAY_TEMP_C,)
        return estimated_min_temp_c(site.record, day_temp_c)

    def field_for(self, location: Location) -> str | None:
        return super().field_for(location) or "location"

    def live_context(self, evaluation: Evaluation) -> Context:
        """The sun at the site, which is shown long before the design can be sized."""
        is_unlisted = self.typed("location") == CUSTOM
        context: Context = {"nearest": nearest_offer(self.place) if is_unlisted else None}
        sheet = CalculationSheet()
        try:
            sun = assess_sun(sheet, evaluation.design, self.designer.library)
        except InputError:
            return context
        is_estimated = any(check.code == "coldest-morning" for check in sheet.checks)
        is_confirming = bool(self.data.get("confirm_min_temp")) and not self.data.get("min_temp_c")
        context["asks_to_confirm"] = is_estimated or is_confirming
        return context | sun_facts(evaluation.design, sun, sheet, self.imperial)


def view(request: HttpRequest, pk: int) -> HttpResponse:
    return edit_step_with_weather(request, pk, SiteForm)
