"""Bringing weather into a step.

The preview stands inside the step's own form, so nothing typed there is lost.
"""

import uuid
from collections.abc import Sequence
from functools import cached_property, partial
from typing import Any

from django.contrib import messages
from django.http import HttpRequest, HttpResponse, QueryDict
from django.shortcuts import redirect
from django.utils.translation import gettext as _

from peaksun.accounts.access import user_of
from peaksun.engine.design import Design
from peaksun.engine.design.place import MAX_OBSTACLES
from peaksun.engine.sun.records import SiteRecord
from peaksun.engine.sun.shade import Obstacle
from peaksun.irradiation.importing import Horizon, Place, nasa_service, pvgis, what_to_bring
from peaksun.irradiation.importing.preview import Preview
from peaksun.uploads import staging
from peaksun.uploads.forms import ChoicesForm, UploadForm, posted_choices
from peaksun.uploads.models import Upload
from peaksun.wizard.common.access import project_for
from peaksun.wizard.common.navigation import step_url
from peaksun.wizard.common.pages import edit_step
from peaksun.wizard.common.step_form import StepForm


class WeatherBox:
    """The file on its way in, and what this request asks to do with it."""

    def __init__(self, request: HttpRequest, project_pk: int) -> None:
        self.request, self.purpose, self.trouble = request, f"weather:{project_pk}", ""
        # The side panel's refresh posts the whole form too.
        posted = QueryDict() if "preview" in request.GET else request.POST
        self.action = posted.get("weather", "")
        if not self.action and (
            posted.get("action") == "preview" or posted.get("pasted", "").strip()
        ):
            self.action = "again" if "upload" in posted else "upload"
        # Only the Preview button sends a file's content. Any other sends its name at most.
        self.has_unsent_file = not self.action and bool(posted.get("file"))
        bound = (posted, request.FILES) if self.action == "upload" else ()
        self.form = UploadForm(*bound, bring=what_to_bring(), label_suffix="")
        self.upload = None if self.action == "discard" else self._staged(posted.get("upload", ""))

    @property
    def is_busy(self) -> bool:
        return bool(self.action or self.trouble)

    def _staged(self, token: str) -> Upload | None:
        try:
            return staging.find_upload(self.request, uuid.UUID(token), self.purpose)
        except ValueError:
            return None

    def act(self, place: Place | None) -> None:
        owner = user_of(self.request)
        if self.action == "upload":
            self.upload = self.form.stage(owner, self.purpose) if self.form.is_valid() else None
        elif self.action == "fetch" and place is None:
            self.trouble = _(
                "First choose a place, or choose “Another place” and enter its latitude and "
                "longitude."
            )
        elif self.action == "fetch" and place:
            try:
                reply = nasa_service.fetch_climatology(place)
                self.upload = staging.stage(
                    owner=owner, purpose=self.purpose, name="NASA POWER", content=reply
                )
            except nasa_service.FetchError as error:
                self.trouble = str(error)
        elif self.upload and not self.upload.confirmed_at:
            staging.save_choices(
                upload=self.upload, choices=posted_choices(self.request.POST, self.upload.choices)
            )
        elif self.action in ("use", "again"):
            self.trouble = _("That preview has expired. Bring the file again.")


class WeatherStepForm(StepForm):
    def __init__(
        self, data: QueryDict | None, *, weather: WeatherBox | None = None, **options: Any
    ) -> None:
        self.weather = weather
        super().__init__(data, **options)

    @property
    def place(self) -> Place | None:
        """Where the site is, as far as is known."""
        raise NotImplementedError

    def read_weather(self, upload: Upload) -> Preview:
        return Preview.of(upload.data, upload.name, upload.choices, self.place)

    @cached_property
    def weather_preview(self) -> Preview | None:
        upload = self.weather and self.weather.upload
        return self.read_weather(upload) if upload and not upload.confirmed_at else None

    @property
    def awaits_weather_decision(self) -> bool:
        """A file that is refused for good needs none.

        One that only lacks the site's coordinates is kept.
        """
        preview = self.weather_preview
        return bool(preview and (not preview.error or preview.questions or preview.lacks_place))

    @property
    def weather_questions(self) -> ChoicesForm:
        return ChoicesForm(questions=self.weather_preview.questions if self.weather_preview else ())

    @property
    def confirmed(self) -> Preview | None:
        return self.weather_preview if self.weather and self.weather.action == "use" else None

    def edit_in_place(self) -> StepForm | None:
        if not (box := self.weather):
            return super().edit_in_place()
        box.act(self.place)
        if box.action == "use" and self.weather_preview and not self.weather_preview.error:
            return None
        if rearranged := super().edit_in_place():
            return rearranged
        if not box.action and self.awaits_weather_decision:
            box.trouble = _("Not saved yet. First use or discard what is shown here.")
        elif box.has_unsent_file:
            box.trouble = _(
                "Not saved yet. The file was not read: choose it again and press Preview, or save "
                "again."
            )
        return self if box.is_busy else None

    def with_horizon(self, obstacles: Sequence[Obstacle], horizon: Horizon) -> Sequence[Obstacle]:
        if len(joined := horizon.added_to(obstacles)) <= MAX_OBSTACLES:
            return joined
        reason = _(
            "With this horizon there would be {count} obstacles, and the limit is {most}. Remove "
            "some first."
        )
        self.add_error(None, reason.format(count=len(joined), most=MAX_OBSTACLES))
        return obstacles


def double_shade_warning(record: SiteRecord | None) -> list[str]:
    if not (record and pvgis.SOURCE in record.source):
        return []
    return [
        _(
            "PVGIS's irradiation already allows for its horizon, unless that was turned off for "
            "the download. With both, the hills' shade is counted twice."
        )
    ]


def place_of_site(design: Design) -> Place | None:
    site = design.site
    for source in (site, site.record) if site else ():
        if source and source.latitude is not None and source.longitude is not None:
            return source.latitude, source.longitude
    return None


def edit_step_with_weather(
    request: HttpRequest, pk: int, form_class: type[WeatherStepForm]
) -> HttpResponse:
    box = WeatherBox(request, pk)
    if box.action == "use":
        if box.upload and box.upload.confirmed_at:  # The button was pressed twice.
            return redirect(step_url(project_for(request, pk), form_class.step))
        staying = request.POST.copy()
        staying["goto"] = form_class.step
        request.POST = staying  # type: ignore[assignment]
    response = edit_step(request, pk, partial(form_class, weather=box))
    if box.action == "use" and box.upload and response.status_code == 302:
        staging.confirm(upload=box.upload, write=dict)
        messages.success(request, _("The project now uses “{name}”.").format(name=box.upload.name))
    return response
