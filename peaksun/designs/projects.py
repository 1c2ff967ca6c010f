"""Every write to a project."""

import unicodedata
import uuid
from typing import Any

from django.db import transaction
from django.utils import timezone

from peaksun.accounts.models import User

from .document import Customer as CustomerRecord
from .document import Design
from .labels import place_of
from .models import Customer, Project
from .workbench import Evaluation

_MAX_NAME = 200


class StaleProjectError(Exception):
    """The project was saved from somewhere else in the meantime."""


def searchable(text: str) -> str:
    """Lower case without accents or ʻokina, so that `nukualofa` finds Nukuʻalofa."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    return "".join(c for c in letters if not unicodedata.combining(c) and c not in "ʻʼ'’‘\0")


@transaction.atomic
def create_project(*, owner: User | None, evaluation: Evaluation, creation_key: uuid.UUID | None = None) -> Project:
    if creation_key and (made := Project.objects.filter(creation_key=creation_key).first()):
        if made.owner == owner and (owner is None or made.design.customer == evaluation.design.customer):
            return made
        creation_key = None  # The same form, sent again for another customer.
    customer = Customer.objects.create(**_customer(evaluation.design).model_dump())
    key = creation_key or uuid.uuid4()
    return Project.objects.create(owner=owner, customer=customer, creation_key=key, **_columns(evaluation))


@transaction.atomic
def save_design(*, project: Project, evaluation: Evaluation, seen_revision: int | None = None) -> None:
    """Raises StaleProjectError unless the project is still at the revision that the editor saw."""
    if evaluation.design == project.design:
        return
    revision = project.revision if seen_revision is None else seen_revision
    unchanged = Project.objects.filter(pk=project.pk, revision=revision)
    if not unchanged.update(revision=revision + 1, **_columns(evaluation)):
        raise StaleProjectError
    Customer.objects.filter(pk=project.customer_id).update(**_customer(evaluation.design).model_dump())


def copy_of(project: Project) -> Design:
    """A project with no name gets none: it would print the old customer's on the new one's quotation."""
    name = project.design.name
    return project.design.but(name=name and f"Copy of {name}"[:_MAX_NAME])


def set_archived(*, project: Project, archived: bool) -> None:
    Project.objects.filter(pk=project.pk).update(archived=archived)


def _customer(design: Design) -> CustomerRecord:
    return design.customer or CustomerRecord(name=design.name.strip() or "Unnamed customer")


def _columns(evaluation: Evaluation) -> dict[str, Any]:
    design, bill = evaluation.design, evaluation.bill
    readiness = Project.Readiness.PROBLEMS if evaluation.errors else Project.Readiness.READY
    place = place_of(design)
    return {
        "document": design.but(customer=None).as_data(),
        "readiness": readiness if bill else Project.Readiness.UNFINISHED,
        "bill_data": bill and bill.as_data(),
        "search_text": searchable(" ".join((design.name, place, *_customer(design).model_dump().values()))),
        "updated_at": timezone.now(),
    }
