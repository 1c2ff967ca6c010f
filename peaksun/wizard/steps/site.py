"""Step 2: the site and the roof."""

from functools import cached_property
from itertools import groupby
from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _

from peaksun.accounts.conflicts import retype
from peaksun.designs.designer import Evaluation
from peaksun.designs.form_fields import given, text_field
from peaksun.engine.design import Design, labels
from peaksun.engine.quantities.months import short_month_name
from peaksun.engine.quantities.units import shown_unit
from peaksun.engine.schema import InputError, Location
from peaksun.engine.sizing.site.sun import assess_sun
from peaksun.engine.sizing.site.temperatures import DAY_TEMP_C, estimated_min_temp_c
from peaksun.engine.sun.records import SiteRecord
from peaksun.engine.working import CalculationSheet, show
from peaksun.irradiation.importing import Place, nasa_service, what_to_bring
from peaksun.irradiation.importing.climate import typed_place
from peaksun.irradiation.importing.horizon import OBSTACLE_NAME
from peaksun.irradiation.importing.preview import Preview
from peaksun.irradiation.importing.review import has_same_sun
from peaksun.irradiation.models import Site
from peaksun.tabular.fields import CoordinateField, MonthlyField, NumberField
from peaksun.uploads.models import Upload
from peaksun.wizard.common.step_form import StepForm
from peaksun.wizard.sections.own_site import OWN_DATA, own_site, same_values, shown_data
from peaksun.wizard.sections.roofs import RoofRow, follow_arrays, marks_of
from peaksun.wizard.sections.site_facts import (
    distance_warnings,
    hourly_fact,
    nearest_offer,
    other_sources,
)
from peaksun.wizard.sections.weather import (
    WeatherStepForm,
    double_shade_warning,
    edit_step_with_weather,
    place_of_site,
)

CUSTOM = "+custom"  # No slug has a plus sign.
_OVERRIDES = ("min_temp_c", "day_temp_c", "max_cell_temp_c", "plane_psh")
_OF_THE_PLACE = ("min_temp_c", "day_temp_c", "plane_psh")
_CYCLONES = {"": None, "yes": True, "no": False}


class SiteForm(WeatherStepForm):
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

    def prepare(self) -> dict[str, Any]:
        site = self.design.site
        self.saved_location = "" if site is None else site.location or CUSTOM
        self.fields["location"].choices = self._location_choices()  # type: ignore[attr-defined]
        saved = site.model_dump(include={"name", *OWN_DATA, *_OVERRIDES}) if site else {}
        self.imported = site.record if site and not site.location else None
        if self.imported:
            saved |= {
                name: value
                for name, value in shown_data(self.imported).items()
                if saved[name] is None
            }
        arrays = [array.as_data() for array in self.design.arrays]
        self.add_table(RoofRow, arrays)
        follow_arrays(self.tables["roof"], self.data.get("shown_roofs", ""), arrays)
        cyclones = next(
            word for word, value in _CYCLONES.items() if value is (site and site.cyclones)
        )
        return saved | {
            "location": self.saved_location,
            "cyclones": cyclones,
            "shown_roofs": marks_of(arrays),
        }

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
        if self.typed("location") in (CUSTOM, "", None):
            return typed_place(self.typed("latitude"), self.typed("longitude"))
        if self.typed("location") == self.saved_location:
            return place_of_site(self.design)
        return (
            (self.chosen_record.latitude, self.chosen_record.longitude)
            if self.chosen_record
            else None
        )

    @property
    def offers_fetch(self) -> bool:
        return nasa_service.is_offered()

    @property
    def invites_weather(self) -> bool:
        return self.typed("location") == CUSTOM and not self.typed("horizontal_psh")

    @property
    def weather_help(self) -> str:
        return f"{what_to_bring()} {gettext('A PVGIS horizon file adds the shade of the hills.')}"

    def read_weather(self, upload: Upload) -> Preview:
        utc_offset = self.chosen_record.utc_offset if self.chosen_record else None
        if self.typed("location") == CUSTOM:
            utc_offset = self.typed("utc_offset")
            if self._has_moved_away and utc_offset == self.initial.get("utc_offset"):
                utc_offset = None
        return Preview.of(upload.data, upload.name, upload.choices, self.place, utc_offset)

    @property
    def _has_moved_away(self) -> bool:
        before, now = place_of_site(self.design), self.place
        return bool(before and now and not has_same_sun(before, now))

    @property
    def weather_warnings(self) -> list[str]:
        preview, site = self.weather_preview, self.design.site
        if not (preview and (record := preview.record)):
            return double_shade_warning(self.chosen_record) if preview and preview.horizon else []
        has_horizon = site and any(obstacle.name == OBSTACLE_NAME for obstacle in site.obstacles)
        warnings = double_shade_warning(record) if has_horizon else []
        if self.place and not self._is_at(record):
            warnings.append(
                gettext("That is too far to stand for this site: using it moves the project there.")
            )
        elif self.typed("plane_psh") or (self.typed("day_temp_c") and record.day_temp_c):
            warnings.append(
                gettext(
                    "What is entered under “Temperatures, cyclones…” below still overrules the "
                    "file."
                )
            )
        return warnings

    def _is_at(self, record: SiteRecord) -> bool:
        return bool(self.place and has_same_sun(self.place, (record.latitude, record.longitude)))

    def edit_in_place(self) -> StepForm | None:
        if slug := self.data.get("use_site"):  # Without JavaScript.
            retype(self, "location", slug)
            return self
        return super().edit_in_place()

    def override_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in (*_OVERRIDES, "cyclones")]

    @property
    def shows_overrides(self) -> bool:
        return any(
            field.errors or field.value() not in (None, "") for field in self.override_fields()
        )

    def _location_choices(self) -> list[Any]:
        sites = list(
            Site.objects.filter(active=True).values_list("country", "slug", "name", "kind")
        )
        choices: list[Any] = [
            ("", _("Choose a place…")),
            (CUSTOM, _("Another place: enter its data")),
        ]
        if self.saved_location not in ("", CUSTOM, *(site[1] for site in sites)):
            choices.append(
                (
                    self.saved_location,
                    gettext("{place} (saved copy)").format(place=labels.place_of(self.design)),
                )
            )
        station = gettext("{place} (station)")
        for country, rows in groupby(sites, key=lambda row: row[0]):
            options = [
                (slug, station.format(place=name) if kind == Site.Kind.STATION else name)
                for _country, slug, name, kind in rows
            ]
            choices.append((country, options))
        return choices

    def changes(self, typed: dict[str, Any]) -> dict[str, Any]:
        arrays = [row.array_data() for row in self.filled(RoofRow)] or [{}]
        if self.confirmed and self.confirmed.horizon and not typed["location"]:
            self.add_error("location", gettext("Choose a place for the horizon first."))
        has_site = typed["location"] or (self.confirmed and self.confirmed.record)
        return {"arrays": arrays, "site": self._site(typed) if has_site else None}

    def _site(self, typed: dict[str, Any]) -> dict[str, Any]:
        location, saved = typed["location"], self.design.site
        is_same = saved is not None and location == self.saved_location
        if brought := self.confirmed and self.confirmed.record:
            before = place_of_site(self.design)
            is_same = bool(before and has_same_sun(before, (brought.latitude, brought.longitude)))
            site = self._site_from(brought, typed)
        elif location == CUSTOM:
            site = self._own_site(typed, is_same)
        else:
            site = (
                saved.as_data()
                if saved and is_same
                else {"location": location, "record": self.chosen_record}
            )
        site |= {name: typed[name] for name in _OVERRIDES} | {
            "cyclones": _CYCLONES.get(typed["cyclones"])
        }
        site |= saved.model_dump(include={"obstacles", "shaded_hours"}) if saved else {}
        if self.confirmed and self.confirmed.horizon:
            site["obstacles"] = self.with_horizon(
                saved.obstacles if saved else (), self.confirmed.horizon
            )
        if saved and not is_same:  # What was entered for the old place says nothing of the new one.
            site |= {
                name: None
                for name in _OF_THE_PLACE
                if same_values(typed[name], getattr(saved, name))
            }
        if typed["confirm_min_temp"] and site["min_temp_c"] is None and not brought:
            site["min_temp_c"] = self._estimated_min_temp_c(site)
        return site

    def _own_site(self, typed: dict[str, Any], is_same: bool) -> dict[str, Any]:
        record = self.imported if is_same else None
        if is_same and "utc_offset" not in self.data:
            typed = typed | {"utc_offset": self.initial.get("utc_offset")}
        site = own_site(typed, record)
        if (
            record
            and site["record"].hourly
            and not site["horizontal_psh"]
            and self.place
            and not self._is_at(record)
        ):
            reason = gettext(
                "The hourly weather is for a place far from here. Bring weather for this place, or "
                "remove it below."
            )
            self.add_error("latitude", reason)
        return site

    def _site_from(self, record: SiteRecord, typed: dict[str, Any]) -> dict[str, Any]:
        """The site keeps its name and coordinates, and any temperatures that the file lacks, if the
        file is near.
        """
        name = typed["name"] if typed["location"] == CUSTOM else None
        if not (self.place and self._is_at(record)):
            return given(record=record, name=name)
        if (old := self.chosen_record) and self._is_at(old):
            name = name or (old.name if typed["location"] != CUSTOM else None)
            record = record.but(day_temp_c=record.day_temp_c or old.day_temp_c)
            if record.min_temp_c is None:
                record = record.but(
                    min_temp_c=old.min_temp_c, min_temp_is_estimate=old.min_temp_is_estimate
                )
        if self.place == (record.latitude, record.longitude):
            return given(record=record, name=name)
        return given(record=record, name=name, latitude=self.place[0], longitude=self.place[1])

    def _estimated_min_temp_c(self, site_data: dict[str, Any]) -> float | None:
        try:
            site = Design.parse({"system": self.design.system, "site": site_data}).site
        except InputError:
            return None
        assert site
        day_temp_c = site.day_temp_c or (site.record and site.record.day_temp_c) or (DAY_TEMP_C,)
        return estimated_min_temp_c(site.record, day_temp_c)

    def field_for(self, location: Location) -> str | None:
        return super().field_for(location) or "location"

    def live_context(self, evaluation: Evaluation) -> dict[str, Any]:
        design, sheet, unit = evaluation.design, CalculationSheet(), shown_unit("°C", self.imperial)
        nearest = {
            "nearest": nearest_offer(self.place) if self.typed("location") == CUSTOM else None
        }
        try:
            sun = assess_sun(sheet, design, self.designer.library)
        except InputError:
            return nearest
        is_confirming = (
            self.is_bound
            and bool(self.data.get("confirm_min_temp"))
            and not self.data.get("min_temp_c")
        )
        return nearest | {
            "sun": sun,
            "coldest_morning": f"{show(round(unit.from_si(sun.min_temp_c), 1))} {unit.symbol}",
            "months": [
                (short_month_name(month), psh) for month, psh in enumerate(sun.planes[0].psh)
            ],
            "mean_psh": sheet.figures["site.mean_psh"].value,
            "asks_to_confirm": (
                is_confirming or any(check.code == "coldest-morning" for check in sheet.checks)
            ),
            "other_sources": other_sources(design),
            "hourly_fact": hourly_fact(design, sun.record),
            "distance_warnings": distance_warnings(design) if sun.record else [],
        }


def view(request: HttpRequest, pk: int) -> HttpResponse:
    return edit_step_with_weather(request, pk, SiteForm)
