"""What the catalog's previews share."""

from collections.abc import Callable, Sequence
from typing import Any
from uuid import UUID

from django.contrib import messages
from django.db import IntegrityError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _
from django_htmx.http import HttpResponseClientRedirect

from peaksun.accounts.access import require_admin, user_of
from peaksun.accounts.middleware import is_htmx
from peaksun.catalog.importing.plans import CatalogChangedError, Edit, save_edits
from peaksun.uploads.models import Upload
from peaksun.uploads.staging import confirm, find_upload

PRICES, PVSYST, CEC = "prices", "pvsyst", "cec"


def purpose_of(subject: str) -> str:
    return f"catalog:{subject}"


def go_to(request: HttpRequest, url: str) -> HttpResponse:
    return HttpResponseClientRedirect(url) if is_htmx(request) else redirect(url)


def with_upload(
    request: HttpRequest, pk: UUID, subject: str, show: Callable[[Upload], HttpResponse]
) -> HttpResponse:
    require_admin(request)
    upload = find_upload(request, pk, purpose_of(subject))
    if upload is None:
        messages.warning(request, _("That file is no longer waiting here. Bring it again."))
        return go_to(request, reverse("catalog-files"))
    return finish(request, upload.outcome) if upload.confirmed_at else show(upload)


def finish(request: HttpRequest, outcome: dict[str, Any]) -> HttpResponse:
    messages.success(request, outcome["message"])
    return go_to(request, outcome["next"])


def import_edits(
    request: HttpRequest,
    upload: Upload,
    edits: Sequence[Edit],
    currency: str,
    outcome: dict[str, Any],
) -> HttpResponse | None:
    """None, with nothing saved, if the catalog has changed meanwhile."""

    def write() -> dict[str, Any]:
        save_edits(edits=edits, currency=currency, user=user_of(request), source=upload.name)
        return outcome

    try:
        return finish(request, confirm(upload=upload, write=write))
    except (CatalogChangedError, IntegrityError):
        return None


def warn_of_change(request: HttpRequest) -> None:
    text = _(
        "Nothing was imported: the catalog or your choices changed after the preview. Check it "
        "once more."
    )
    messages.warning(request, text)
