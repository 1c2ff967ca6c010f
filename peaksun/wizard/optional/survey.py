"""Optional: the site survey's checklist, notes and photos."""

from django import forms
from django.contrib import messages
from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, redirect, render
from django.utils.translation import gettext
from django.utils.translation import gettext_lazy as _
from django.views.decorators.http import require_GET, require_POST

from peaksun.accounts.middleware import is_htmx
from peaksun.designs.form_fields import Values, given, text_field
from peaksun.designs.models import Project
from peaksun.designs.photos import MAX_PHOTO_BYTES, MAX_PHOTOS, add_photo, remove_photo
from peaksun.engine.design import Design
from peaksun.engine.design.checklist import GRID_ITEMS, ITEMS, SECTIONS
from peaksun.engine.design.labels import FINDINGS
from peaksun.engine.schema import Location
from peaksun.wizard.common.access import project_for
from peaksun.wizard.common.pages import edit_step
from peaksun.wizard.common.step_form import Context, StepForm

_MOST_CAPTION_CHARACTERS = 200


def _items_that_do_not_apply(design: Design) -> set[str]:
    items = set(GRID_ITEMS) if design.system == "off-grid" else set()
    if not design.has_battery:
        items.add("battery-place")
    if not design.has_generator:
        items.add("generator-place")
    return items


class SurveyForm(StepForm):
    """A finding and a note for each item of the checklist. Photos are sent apart from it."""

    step = "survey"
    template = "wizard/survey.html"
    has_preview = False

    notes = text_field(_("Notes on the visit"), rows=4)

    def prepare(self) -> Values:
        survey = self.design.survey
        found = {finding.item for finding in survey.findings}
        left_out = _items_that_do_not_apply(self.design) - found
        self.items = [key for key in ITEMS if key not in left_out]
        for key in self.items:
            self._add_item(key)

        initial: Values = {"notes": survey.notes}
        for finding in survey.findings:
            initial[finding.item] = finding.status
            initial[f"{finding.item}-note"] = finding.note
        return initial

    def _add_item(self, key: str) -> None:
        choices = {"": _("Not seen"), **FINDINGS}
        self.fields[key] = forms.ChoiceField(label=ITEMS[key], choices=choices, required=False)
        note = text_field(_("Note"), placeholder=_("Note"))
        note.widget.attrs["aria-label"] = gettext("Note: {item}").format(item=ITEMS[key])
        self.fields[f"{key}-note"] = note

    def sections(self) -> list[tuple[str, list[tuple[forms.BoundField, forms.BoundField]]]]:
        """Each section's title, with the finding and the note of each of its items."""
        sections = []
        for title, keys in SECTIONS.items():
            rows = [(self[key], self[f"{key}-note"]) for key in keys if key in self.items]
            if rows:
                sections.append((gettext(title), rows))
        return sections

    def page_context(self, project: Project) -> Context:
        return _photos_context(project)

    def changes(self, typed: Values) -> Values:
        self.findings = []
        for key in self.items:
            said = given(status=typed[key], note=typed[f"{key}-note"])
            if said:
                self.findings.append({"item": key, **said})
        return {"survey": {"findings": self.findings, "notes": typed["notes"] or ""}}

    def field_for(self, location: Location) -> str | None:
        match location:
            case ("survey", "findings", int(index), *_rest):
                return f"{self.findings[index]['item']}-note"
        return super().field_for(location)


def view(request: HttpRequest, pk: int) -> HttpResponse:
    return edit_step(request, pk, SurveyForm)


@require_POST
def upload_photos(request: HttpRequest, pk: int) -> HttpResponse:
    """Add each photo that can be read, and say which could not."""
    project = project_for(request, pk)
    words = request.POST.get("caption", "").replace("\0", "").split()
    caption = " ".join(words)[:_MOST_CAPTION_CHARACTERS]
    uploads = request.FILES.getlist("photos")
    faults = [] if uploads else [gettext("Choose a photo first.")]
    for upload in uploads:
        try:
            add_photo(project=project, upload=upload, caption=caption)
        except ValueError as error:
            fault = gettext("{name} was not added. {reason}")
            faults.append(fault.format(name=upload.name, reason=error))
    return _show_photos(request, project, faults)


def photo_limits() -> dict[str, int]:
    """For the page to state, and to check before it sends a photo over a slow link."""
    return {"bytes": MAX_PHOTO_BYTES, "megabytes": MAX_PHOTO_BYTES // 10**6, "count": MAX_PHOTOS}


def _photos_context(project: Project) -> Context:
    return {"photos": list(project.current_photos()), "limits": photo_limits()}


def _show_photos(request: HttpRequest, project: Project, faults: list[str]) -> HttpResponse:
    if is_htmx(request):
        context = {"project": project, "faults": faults, **_photos_context(project)}
        return render(request, "wizard/photos.html", context)
    for fault in faults:
        messages.error(request, fault)
    return redirect("step-survey", project.pk)


@require_GET
def photo(request: HttpRequest, pk: int, photo_pk: int) -> HttpResponse:
    """The photo, or with `?small` its thumbnail."""
    project = project_for(request, pk)
    column = "thumbnail" if "small" in request.GET else "jpeg"
    stored = get_object_or_404(project.photos.only(column), pk=photo_pk)
    # A photo never changes, and is heavy on a poor link.
    headers = {"Cache-Control": "private, max-age=86400"}
    return HttpResponse(bytes(getattr(stored, column)), content_type="image/jpeg", headers=headers)


@require_POST
def delete_photo(request: HttpRequest, pk: int, photo_pk: int) -> HttpResponse:
    project = project_for(request, pk)
    remove_photo(photo=get_object_or_404(project.photos, pk=photo_pk))
    return _show_photos(request, project, [])
