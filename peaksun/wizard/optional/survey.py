"""Optional: the site survey's checklist, notes and photos."""

from typing import Any

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_GET, require_POST

from peaksun.accounts.middleware import is_htmx
from peaksun.designs.form_fields import given, text_field
from peaksun.designs.models import Project
from peaksun.designs.photos import add_photo, remove_photo
from peaksun.engine.design.checklist import GRID_ITEMS, ITEMS, SECTIONS
from peaksun.engine.design.labels import FINDINGS
from peaksun.engine.schema import Location
from peaksun.wizard.common.access import project_for
from peaksun.wizard.common.pages import edit_step
from peaksun.wizard.common.step_form import StepForm


class SurveyForm(StepForm):
    step = "survey"
    template = "wizard/survey.html"
    has_preview = False

    notes = text_field(_("Notes on the visit"), rows=4)

    def prepare(self) -> dict[str, Any]:
        design, found = (
            self.design,
            {finding.item: finding for finding in self.design.survey.findings},
        )
        left_out = set(GRID_ITEMS) if design.system == "off-grid" else set()
        left_out |= {
            key
            for key, applies in (
                ("battery-place", design.has_battery),
                ("generator-place", design.has_generator),
            )
            if not applies
        }
        self.items = [key for key in ITEMS if key in found or key not in left_out]
        initial: dict[str, Any] = {"notes": design.survey.notes}
        for key in self.items:
            self.fields[key] = forms.ChoiceField(
                label=ITEMS[key], choices={"": _("Not seen"), **FINDINGS}, required=False
            )
            self.fields[f"{key}-note"] = text_field(_("Note"), placeholder=_("Note"))
            self.fields[f"{key}-note"].widget.attrs["aria-label"] = gettext("Note: {item}").format(
                item=ITEMS[key]
            )
            initial |= (
                {key: found[key].status, f"{key}-note": found[key].note} if key in found else {}
            )
        return initial

    def sections(self) -> list[tuple[str, list[tuple[forms.BoundField, forms.BoundField]]]]:
        rows = (
            (gettext(title), [(self[k], self[f"{k}-note"]) for k in items if k in self.items])
            for title, items in SECTIONS.items()
        )
        return [(title, fields) for title, fields in rows if fields]

    def changes(self, typed: dict[str, Any]) -> dict[str, Any]:
        findings = (
            given(item=key, status=typed[key], note=typed[f"{key}-note"]) for key in self.items
        )
        self.findings = [finding for finding in findings if len(finding) > 1]
        return {"survey": {"findings": self.findings, "notes": typed["notes"] or ""}}

    def field_for(self, location: Location) -> str | None:
        if location[1:2] == ("findings",):
            return f"{self.findings[int(location[2])]['item']}-note"
        return super().field_for(location)


def view(request: HttpRequest, pk: int) -> HttpResponse:
    return edit_step(request, pk, SurveyForm)


@require_POST
def upload_photos(request: HttpRequest, pk: int) -> HttpResponse:
    project, caption = (
        project_for(request, pk),
        " ".join(request.POST.get("caption", "").replace("\0", "").split()),
    )
    uploads = request.FILES.getlist("photos")
    faults = [] if uploads else [gettext("Choose a photo first.")]
    for upload in uploads:
        try:
            add_photo(project=project, upload=upload, caption=caption[:200])
        except ValueError as error:
            faults.append(
                gettext("{name} was not added. {reason}").format(name=upload.name, reason=error)
            )
    return _show_photos(request, project, faults)


def _show_photos(request: HttpRequest, project: Project, faults: list[str]) -> HttpResponse:
    if is_htmx(request):
        return render(request, "wizard/photos.html", {"project": project, "faults": faults})
    for fault in faults:
        messages.error(request, fault)
    return redirect("step-survey", project.pk)


@require_GET
def photo(request: HttpRequest, pk: int, photo_pk: int) -> HttpResponse:
    column = "thumbnail" if "small" in request.GET else "jpeg"
    content = getattr(
        get_object_or_404(project_for(request, pk).photos.only(column), pk=photo_pk), column
    )
    # A photo never changes, and is heavy on a poor link.
    return HttpResponse(
        bytes(content),
        content_type="image/jpeg",
        headers={"Cache-Control": "private, max-age=86400"},
    )


@require_POST
def delete_photo(request: HttpRequest, pk: int, photo_pk: int) -> HttpResponse:
    project = project_for(request, pk)
    remove_photo(photo=get_object_or_404(project.photos, pk=photo_pk))
    return _show_photos(request, project, [])
