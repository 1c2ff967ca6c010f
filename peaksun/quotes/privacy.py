"""Finding, exporting and erasing what is held about a customer. docs/admins.md says what is kept, and why."""

import json
import zipfile
from collections.abc import Sequence
from typing import IO, Any

from django.core.serializers.json import DjangoJSONEncoder
from django.db import transaction
from django.db.models import Q, QuerySet
from django.utils.text import slugify

from peaksun.accounts.file_store import discard_files
from peaksun.accounts.history import Action, record
from peaksun.accounts.models import Event, User
from peaksun.designs.document import Design
from peaksun.designs.files import write_design
from peaksun.designs.models import Customer, Project
from peaksun.designs.projects import blank_out, searchable
from peaksun.uploads.models import Upload

from .models import Quotation, QuotationCopy, ReportPhoto

_SEARCH_WORDS = 10
_TOLD_OF_A_QUOTATION = (
    "reference",
    "issued_at",
    "expires_at",
    "sent_at",
    "emailed_to",
    "viewed_at",
    "decision",
    "decided_at",
    "decided_by",
    "chosen_option",
)


def find_projects(query: str) -> QuerySet[Project]:
    """By what they say now, or by what was issued from them: a project may have been reused for someone else."""
    query = " ".join(query.replace("\0", "").split())
    if not query:
        return Project.objects.none()
    as_issued = Quotation.objects.filter(
        Q(reference__icontains=query)
        | Q(emailed_to__icontains=query)
        | Q(decided_by__icontains=query)
        | Q(copy__content_data__customer__name__icontains=query)
    )
    found = Q(pk__in=as_issued.values("project"))
    found |= Q(*(Q(search_text__contains=word) for word in searchable(query).split()[:_SEARCH_WORDS]))
    return Project.objects.filter(found).select_related("customer", "owner")


def _uploads_of(project: Project) -> QuerySet[Upload]:
    return Upload.objects.filter(purpose__endswith=f":{project.pk}")


def export(*, projects: Sequence[Project], into: IO[bytes], by: User) -> None:
    """A ZIP with a folder for each project. It leaves out the company's costs, so it can be handed over as it is."""
    with zipfile.ZipFile(into, "w", zipfile.ZIP_DEFLATED) as archive:
        for project in projects:
            _export_project(archive, project)
    for project in projects:
        record(user=by, action=Action.CUSTOMER_EXPORTED, subject="", project_id=project.pk)


def _export_project(archive: zipfile.ZipFile, project: Project) -> None:
    folder, photos = f"project-{project.pk}", project.photos.defer("jpeg", "thumbnail")
    quotations = Quotation.objects.filter(project=project)
    summary = {
        "customer": project.customer.as_record().model_dump(),
        "created_at": project.created_at,
        "updated_at": project.updated_at,
        "erased_at": project.erased_at,
        "quotations": [{name: getattr(each, name) for name in _TOLD_OF_A_QUOTATION} for each in quotations],
        "photos": [{"file": f"photos/{photo.pk}.jpg", "caption": photo.caption} for photo in photos],
        "history": list(Event.objects.filter(project_id=project.pk).values("at", "action")),
    }
    archive.writestr(f"{folder}/customer.json", _json(summary))
    if not project.erased_at:
        archive.writestr(f"{folder}/design.json", _json(_without_costs(json.loads(write_design(project.design)))))
    for photo in photos:
        archive.writestr(f"{folder}/photos/{photo.pk}.jpg", bytes(photo.jpeg))
    for quotation in quotations:
        name = f"{folder}/quotations/{slugify(quotation.reference)}"
        archive.writestr(f"{name}.pdf", bytes(quotation.copy.pdf))
        if not project.erased_at:
            archive.writestr(f"{name}-design.json", _json(_without_costs(quotation.copy.design_data)))
    for upload in _uploads_of(project):
        if upload.data:
            stem, _, extension = upload.name.rpartition(".")
            archive.writestr(f"{folder}/uploads/{upload.pk.hex[:8]}-{slugify(stem)}.{slugify(extension)}", upload.data)


def _json(data: object) -> str:
    return json.dumps(data, cls=DjangoJSONEncoder, ensure_ascii=False, indent=1)


def _without_costs(data: Any) -> Any:
    if isinstance(data, dict):
        return {name: _without_costs(value) for name, value in data.items() if name not in ("cost", "unit_cost")}
    return list(map(_without_costs, data)) if isinstance(data, list) else data


@transaction.atomic
def erase(*, project_ids: Sequence[int], by: User) -> int:
    """Returns how many projects were erased. One with no quotation goes altogether."""
    projects = list(Project.objects.filter(pk__in=project_ids, erased_at=None).select_for_update().order_by("pk"))
    for project in projects:
        _erase_project(project)
        record(user=by, action=Action.CUSTOMER_ERASED, subject="", project_id=project.pk)
    return len(projects)


def _erase_project(project: Project) -> None:
    _uploads_of(project).delete()
    ReportPhoto.objects.filter(photo__project=project).delete()
    discard_files(project.photos.all())
    project.photos.all().delete()
    if not Quotation.objects.filter(project=project).update(link_token=None, emailed_to=""):
        Project.objects.filter(pk=project.pk).delete()
        Customer.objects.filter(pk=project.customer_id).delete()
        return
    for copy in QuotationCopy.objects.filter(quotation__project=project).defer("pdf"):
        customer = copy.content.customer and copy.content.customer.but(phone="", email="")  # The PDF prints neither.
        QuotationCopy.objects.filter(pk=copy.pk).update(
            content_data=copy.content.without_detail().but(customer=customer).as_data(),
            design_data=Design(system=copy.design_data["system"]).as_data(),
        )
    blank_out(project=project)
