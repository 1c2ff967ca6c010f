"""Step 2: the site and the roof."""

from itertools import groupby
from typing import Any

from django import forms
from django.http import HttpRequest, HttpResponse

from peaksun.irradiation.models import Site
from peaksun.irradiation.months import MONTH_NAMES, annual_mean
from peaksun.schema import InputError, Location
from peaksun.tabular.fields import CoordinateField, MonthlyField, NumberField
from peaksun.tabular.units import shown_unit

from .. import labels
from ..document import Design
from ..sizing.sun import DAY_TEMP_C, assess_sun, estimated_min_temp_c
from ..sizing.working import Sheet, show
from ..workbench import Evaluation
from .base import StepForm, given, text_field
from .pages import edit_step
from .rows import RowForm

CUSTOM = "+custom"  # No slug has a plus sign.
_OWN_DATA = ("latitude", "longitude", "horizontal_psh")
_OVERRIDES = ("min_temp_c", "day_temp_c", "max_cell_temp_c", "plane_psh")
_OF_THE_PLACE = ("min_temp_c", "day_temp_c", "plane_psh")
_CYCLONES = {"": None, "yes": True, "no": False}


class RoofRow(RowForm):
    list_name = noun = "roof"
    path = ("arrays",)
    can_be_added = True

    tilt = NumberField("Tilt (°)", help_text="0 is flat. Empty: the latitude, at least 10°.")
    azimuth = NumberField("Direction (°)", help_text="0 north, 90 east, 180 south. Empty: toward the equator.")
    mounting = forms.ChoiceField(
        choices=labels.MOUNTINGS, required=False, help_text="Less air behind means hotter cells."
    )
    name = text_field("Name", placeholder="Optional")

    def array_data(self) -> dict[str, Any]:
        """With what other steps gave this array: its count, strings and area."""
        kept = {name: value for name, value in self.initial.items() if name not in self.fields}
        return kept | given(mounting=self.initial.get("mounting")) | given(**self.typed())


class SiteForm(StepForm):
    step = "site"
    template = "wizard/site.html"
    live_template = "wizard/site_facts.html"

    location = forms.ChoiceField(label="Nearest place", required=False)
    name = text_field("Name of the place")
    latitude = CoordinateField("Latitude", sides="NS", help_text="18°08'S, or -18.13")
    longitude = CoordinateField("Longitude", sides="EW", help_text="171°46'W, or -171.77")
    horizontal_psh = MonthlyField(
        "Irradiation on the horizontal (kWh/m²/day)",
        widget=forms.Textarea({"rows": 2}),
        help_text="Twelve monthly means, January first. Type them with spaces between, or paste them.",
    )
    cyclones = forms.ChoiceField(
        label="Cyclones or hurricanes", choices={"": "Judge by the latitude", "yes": "Yes", "no": "No"}, required=False
    )
    min_temp_c = NumberField("Coldest morning (°C)", signed=True, help_text="The record low. Empty: the site's value.")
    confirm_min_temp = forms.BooleanField(required=False)
    day_temp_c = MonthlyField(
        "Daytime temperature (°C)", signed=True, help_text="One value or twelve. Empty: the site's."
    )
    max_cell_temp_c = NumberField("Hottest cell (°C)", help_text="Empty: 75 °C (167 °F).")
    plane_psh = MonthlyField(
        "Irradiation on the array (kWh/m²/day)", signed=True, help_text="One value or twelve. Replaces the site's data."
    )

    def prepare(self) -> dict[str, Any]:
        site = self.design.site
        self.saved_location = "" if site is None else site.location or CUSTOM
        self.fields["location"].choices = self._location_choices()  # type: ignore[attr-defined]
        saved = site.model_dump(include={"name", *_OWN_DATA, *_OVERRIDES}) if site else {}
        if site and site.record and not site.location:  # From a weather file.
            saved |= {name: saved[name] or getattr(site.record, name) for name in (*_OWN_DATA, "day_temp_c")}
        self.add_table(RoofRow, [array.as_data() for array in self.design.arrays])
        cyclones = next(word for word, value in _CYCLONES.items() if value is (site and site.cyclones))
        return saved | {"location": self.saved_location, "cyclones": cyclones}

    def override_fields(self) -> list[forms.BoundField]:
        return [self[name] for name in (*_OVERRIDES, "cyclones")]

    @property
    def shows_overrides(self) -> bool:
        return any(field.errors or field.value() not in (None, "") for field in self.override_fields())

    def _location_choices(self) -> list[Any]:
        sites = list(Site.objects.filter(active=True).values_list("country", "slug", "name", "kind"))
        choices: list[Any] = [("", "Choose a place…"), (CUSTOM, "Another place: enter its data")]
        if self.saved_location not in ("", CUSTOM, *(slug for _, slug, _, _ in sites)):
            choices.append((self.saved_location, f"{labels.place_of(self.design)} (saved copy)"))
        for country, rows in groupby(sites, key=lambda row: row[0]):
            options = [(slug, name + " (station)" * (kind == Site.Kind.STATION)) for _, slug, name, kind in rows]
            choices.append((country, options))
        return choices

    def changes(self, typed: dict[str, Any]) -> dict[str, Any]:
        arrays = [row.array_data() for row in self.filled(RoofRow)] or [{}]
        return {"arrays": arrays, "site": self._site(typed) if typed["location"] else None}

    def _site(self, typed: dict[str, Any]) -> dict[str, Any]:
        location, saved = typed["location"], self.design.site
        is_same = saved is not None and location == self.saved_location
        if location == CUSTOM:
            site = {name: typed[name] for name in _OWN_DATA} | given(name=typed["name"])
            site |= given(utc_offset=saved.utc_offset) if saved and is_same else {}
        else:
            record = self.bench.library.site(location)
            site = saved.as_data() if saved and is_same else {"location": location, "record": record}
        site |= {name: typed[name] for name in _OVERRIDES} | {"cyclones": _CYCLONES.get(typed["cyclones"])}
        site |= saved.model_dump(include={"obstacles", "shaded_hours"}) if saved else {}
        if saved and not is_same:  # What was entered for the old place says nothing of the new one.
            site |= {name: None for name in _OF_THE_PLACE if _same_values(typed[name], getattr(saved, name))}
        if typed["confirm_min_temp"] and site["min_temp_c"] is None:
            site["min_temp_c"] = self._estimated_min_temp_c(site)
        return site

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
        design, sheet, unit = evaluation.design, Sheet(), shown_unit("°C", self.imperial)
        try:
            sun = assess_sun(sheet, design, self.bench.library)
        except InputError:
            return {}
        is_confirming = self.is_bound and bool(self.data.get("confirm_min_temp")) and not self.data.get("min_temp_c")
        return {
            "sun": sun,
            "coldest_morning": f"{show(round(unit.from_si(sun.min_temp_c), 1))} {unit.symbol}",
            "months": list(zip((name[:3] for name in MONTH_NAMES), sun.planes[0].psh, strict=True)),
            "mean_psh": sheet.figures["site.mean_psh"].value,
            "asks_to_confirm": is_confirming or any(check.code == "coldest-morning" for check in sheet.checks),
            "other_sources": _other_sources(design),
        }


def _same_values(typed: float | list[float] | None, saved: float | tuple[float, ...] | None) -> bool:
    return saved in (typed, tuple(typed) if isinstance(typed, list) else (typed,) * 12)


def _other_sources(design: Design) -> list[dict[str, Any]]:
    """A station and a table can cover one place and disagree by a fifth."""
    site = design.site and Site.objects.filter(slug=design.site.location or "").first()
    if not site:
        return []
    own_psh = annual_mean(site.as_record().horizontal_psh)
    means = ((other, annual_mean(other.as_record().horizontal_psh)) for other in site.other_sources())
    return [
        {"site": other, "psh": psh, "own_psh": own_psh, "change": f"{psh / own_psh - 1:+.0%}"} for other, psh in means
    ]


def view(request: HttpRequest, pk: int) -> HttpResponse:
    return edit_step(request, pk, SiteForm)
