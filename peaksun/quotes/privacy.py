"""Finding, exporting and erasing what is held about a customer. docs/admins.md says what is kept,
and why.
"""

import json
import re
import zipfile
from collections.abc import Sequence
from typing import IO, Any

from django.contrib.sessions.models import Session
from django.core.serializers.json import DjangoJSONEncoder
from django.db import transaction
from django.db.models import QuerySet
from django.utils.text import slugify

from peaksun.accounts.file_store import discard_files
from peaksun.accounts.history import Action, record
from peaksun.accounts.models import Event, User
from peaksun.designs.files import write_design
from peaksun.designs.models import Customer, Project
from peaksun.designs.projects import blank_out, searchable
from peaksun.engine.design import Design
from peaksun.uploads.models import Upload

from .models import Quotation, QuotationCopy, ReportPhoto

UNSENT_EMAIL = "unsent_email"
"""In a session: the address of a send that failed."""
_SEARCH_WORDS, _LEAST_DIGITS, _MOST_FOUND = 10, 5, 900
_ISSUED_TO = "copy__content_data__customer"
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
    """By what they say now, or by what was issued from them: a project may have been reused for
    someone else.
    """
    if not (words := searchable(query).split()[:_SEARCH_WORDS]):
        return Project.objects.none()
    digits = _digits(query) if re.fullmatch(r"[\d\s()+.-]+", query) else ""

    def matches(phone: str, *texts: str) -> bool:
        text = searchable(" ".join((phone, *texts)))
        return all(word in text for word in words) or (
            len(digits) >= _LEAST_DIGITS and digits in _digits(phone)
        )

    issued = Quotation.objects.values_list(
        "project", _ISSUED_TO, "reference", "emailed_to", "decided_by"
    )
    keys = {
        key
        for key, to, *texts in issued
        if matches((to or {}).get("phone", ""), *(to or {}).values(), *texts)
    }
    keys |= {
        key
        for key, *texts in Project.objects.values_list("pk", "customer__phone", "search_text")
        if matches(*texts)
    }
    return Project.objects.filter(pk__in=sorted(keys)[-_MOST_FOUND:]).select_related(
        "customer", "owner"
    )


def _digits(text: str) -> str:
    return re.sub(r"\D", "", text)


def other_names(project: Project) -> list[str]:
    """Those on its quotations that are not its customer's.

    Export and erasure take the project whole.
    """
    issued_to = Quotation.objects.filter(project=project).values_list(_ISSUED_TO, flat=True)
    return sorted({to["name"] for to in issued_to if to} - {project.customer.name})


def _uploads_of(project: Project) -> QuerySet[Upload]:
    return Upload.objects.filter(purpose__endswith=f":{project.pk}")


def export(*, projects: Sequence[Project], into: IO[bytes], by: User) -> None:
    """A ZIP with a folder for each project.

    It leaves out the company's costs, so it can be handed over as it is.
    """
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
        "quotations": [
            {name: getattr(each, name) for name in _TOLD_OF_A_QUOTATION} for each in quotations
        ],
        "photos": [
            {"file": f"photos/{photo.pk}.jpg", "caption": photo.caption} for photo in photos
        ],
        "history": list(Event.objects.filter(project_id=project.pk).values("at", "action")),
    }
    archive.writestr(f"{folder}/customer.json", _json(summary))
    if not project.erased_at:
        archive.writestr(
            f"{folder}/design.json", _json(_without_costs(json.loads(write_design(project.design))))
        )
    for photo in photos:
        archive.writestr(f"{folder}/photos/{photo.pk}.jpg", bytes(photo.jpeg))
    for quotation in quotations:
        name = f"{folder}/quotations/{slugify(quotation.reference)}"
        archive.writestr(f"{name}.pdf", bytes(quotation.copy.pdf))
        if not project.erased_at:
            archive.writestr(
                f"{name}-design.json", _json(_without_costs(quotation.copy.design_data))
            )
    for upload in _uploads_of(project):
        if upload.data:
            stem, _, extension = upload.name.rpartition(".")
            archive.writestr(
                f"{folder}/uploads/{upload.pk.hex[:8]}-{slugify(stem)}.{slugify(extension)}",
                upload.data,
            )


def _json(data: object) -> str:
    return json.dumps(data, cls=DjangoJSONEncoder, ensure_ascii=False, indent=1)


def _without_costs(data: Any) -> Any:
    if isinstance(data, dict):
        return {
            name: _without_costs(value)
            for name, value in data.items()
            if name not in ("cost", "unit_cost")
        }
    return list(map(_without_costs, data)) if isinstance(data, list) else data


@transaction.atomic
def erase(*, project_ids: Sequence[int], by: User) -> int:
    """Returns how many projects were erased. One with no quotation goes altogether."""
    projects = list(
        Project.objects.filter(pk__in=project_ids, erased_at=None)
        .select_for_update()
        .order_by("pk")
    )
    for project in projects:
        _erase_project(project)
        record(user=by, action=Action.CUSTOMER_ERASED, subject="", project_id=project.pk)
    for session in Session.objects.all():
        if (data := session.get_decoded()).get(UNSENT_EMAIL, {}).get("project") in project_ids:
            del data[UNSENT_EMAIL]
            Session.objects.save(session.pk, data, session.expire_date)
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
        customer = copy.content.customer and copy.content.customer.but(
            phone="", email=""
        )  # The PDF prints neither.
        QuotationCopy.objects.filter(pk=copy.pk).update(
            content_data=copy.content.without_detail().but(customer=customer).as_data(),
            design_data=Design(system=copy.design_data["system"]).as_data(),
        )
    blank_out(project=project)
