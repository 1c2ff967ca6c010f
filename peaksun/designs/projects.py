"""Every write to a project."""

import unicodedata
import uuid
from dataclasses import asdict
from typing import Any

from django.db import IntegrityError, transaction
from django.utils import timezone
from django.utils.translation import gettext as _

from peaksun.accounts.history import Action, record, record_many
from peaksun.accounts.models import User
from peaksun.accounts.submissions import Submission
from peaksun.engine.design import Customer as CustomerRecord
from peaksun.engine.design import Design, Pricing
from peaksun.engine.design.labels import place_of

from .designer import Evaluation
from .models import Customer, Project
from .price_changes import price_changes

_MAX_NAME = 200


class StaleProjectError(Exception):
    """The project was saved from somewhere else in the meantime."""


def searchable(text: str) -> str:
    """Lower case without accents or ʻokina, so that `nukualofa` finds Nukuʻalofa."""
    letters = unicodedata.normalize("NFKD", text.casefold())
    return "".join(c for c in letters if not unicodedata.combining(c) and c not in "ʻʼ'’‘\0")


def create_project(
    *, owner: User | None, evaluation: Evaluation, creation_key: uuid.UUID | None = None
) -> Project:
    """With a key that has made this customer's project already, returns that project."""
    customer, key = _customer(evaluation.design), creation_key or uuid.uuid4()
    while True:
        try:
            with transaction.atomic():
                row = Customer.objects.create(**customer.model_dump())
                project = Project.objects.create(
                    owner=owner, customer=row, creation_key=key, **_columns(evaluation)
                )
                changes = price_changes(
                    Pricing(), evaluation.design.pricing
                )  # An import or a copy can bring some.
                record_many(
                    user=owner,
                    action=Action.PROJECT_PRICE_CHANGED,
                    changes=changes,
                    project_id=project.pk,
                )
                return project
        except (
            IntegrityError
        ):  # The unique key decides between two requests at once, on any database.
            if not (made := Project.objects.filter(creation_key=key).first()):
                raise
        if made.owner == owner and (owner is None or made.design.customer == customer):
            return made
        key = uuid.uuid5(
            key, customer.model_dump_json()
        )  # The same form, sent again for another customer.


@transaction.atomic
def save_design(
    *,
    project: Project,
    evaluation: Evaluation,
    seen_revision: int | None = None,
    submission: Submission | None = None,
    by: User | None = None,
) -> None:
    """Raises StaleProjectError unless the project is still at the revision that the editor saw.

    A page whose answer was lost never saw the revision that it made itself, so its next attempt may
    replace that one.
    """
    if evaluation.design == project.design:
        return
    is_retry = submission is not None and submission.follows(project.last_submission)
    revision = project.revision if seen_revision is None or is_retry else seen_revision
    unchanged = Project.objects.filter(pk=project.pk, revision=revision)
    columns = _columns(evaluation) | {
        "revision": revision + 1,
        "last_submission": submission and asdict(submission),
    }
    if not unchanged.update(**columns):
        now = Project.objects.filter(pk=project.pk).first()
        if now and now.design == evaluation.design:
            return  # The other half of a double click saved just this.
        raise StaleProjectError
    Customer.objects.filter(pk=project.customer_id).update(
        **_customer(evaluation.design).model_dump()
    )
    changes = price_changes(project.design.pricing, evaluation.design.pricing)
    record_many(
        user=by, action=Action.PROJECT_PRICE_CHANGED, changes=changes, project_id=project.pk
    )


def copy_of(project: Project) -> Design:
    """A project with no name gets none: it would print the old customer's on the new one's
    quotation.
    """
    name = project.design.name
    return project.design.but(name=name and _("Copy of {name}").format(name=name)[:_MAX_NAME])


@transaction.atomic
def set_archived(*, project: Project, archived: bool, by: User | None = None) -> None:
    """In the history, since it withdraws an open quotation."""
    if Project.objects.filter(pk=project.pk).exclude(archived=archived).update(archived=archived):
        action = Action.PROJECT_ARCHIVED if archived else Action.PROJECT_RESTORED
        record(user=by, action=action, subject="", project_id=project.pk)


def blank_out(*, project: Project) -> None:
    """Leaves a row with nothing of the customer's in it, for the issued quotations to belong to."""
    blank = Design(system=project.design.system, customer=CustomerRecord(name=_("Erased customer")))
    columns = _columns(Evaluation(blank, None)) | {
        "search_text": "",
        "last_submission": None,
        "archived": True,
    }
    Project.objects.filter(pk=project.pk).update(
        revision=project.revision + 1, erased_at=timezone.now(), **columns
    )
    Customer.objects.filter(pk=project.customer_id).update(**_customer(blank).model_dump())
    project.shared_with.clear()


def _customer(design: Design) -> CustomerRecord:
    return design.customer or CustomerRecord(name=design.name.strip() or _("Unnamed customer"))


def _columns(evaluation: Evaluation) -> dict[str, Any]:
    design, bill = evaluation.design, evaluation.bill
    readiness = Project.Readiness.PROBLEMS if evaluation.errors else Project.Readiness.READY
    place = place_of(design)
    return {
        "document": design.but(customer=None).as_data(),
        "readiness": readiness if bill else Project.Readiness.UNFINISHED,
        "bill_data": bill and bill.as_data(),
        "search_text": searchable(
            " ".join((design.name, place, *_customer(design).model_dump().values()))
        ),
        "priced_with": "",
        "updated_at": timezone.now(),
    }
