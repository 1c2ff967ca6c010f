"""What the catalog's previews share."""

from collections.abc import Callable, Sequence
from uuid import UUID

from django.contrib import messages
from django.db import IntegrityError
from django.http import HttpRequest, HttpResponse
from django.shortcuts import redirect
from django.urls import reverse
from django.utils.translation import gettext as _
from django.utils.translation import gettext_lazy
from django_htmx.http import HttpResponseClientRedirect

from peaksun.accounts.access import require_admin, user_of
from peaksun.accounts.middleware import is_htmx
from peaksun.catalog.importing.plans import CatalogChangedError, Edit, save_edits
from peaksun.uploads.models import Upload
from peaksun.uploads.staging import confirm, find_upload

# What an upload may be, besides a table of one kind of item.
PRICES = "prices"
PVSYST = "pvsyst"
CEC = "cec"

BRING = {
    PRICES: gettext_lazy(
        "Ask the supplier for the list as a spreadsheet, or paste its table here."
    ),
    PVSYST: gettext_lazy("Bring the maker's PAN or OND file."),
    CEC: gettext_lazy("Bring the file “CEC Modules.csv” from SAM."),
}
"""The advice that follows the refusal of a file."""


def purpose_of(subject: str) -> str:
    return f"catalog:{subject}"


def go_to(request: HttpRequest, url: str) -> HttpResponse:
    """Redirect the whole page, even when htmx sent the request."""
    return HttpResponseClientRedirect(url) if is_htmx(request) else redirect(url)


def with_upload(
    request: HttpRequest, pk: UUID, subject: str, show: Callable[[Upload], HttpResponse]
) -> HttpResponse:
    """Answer with `show` for an admin's upload, unless it has expired or is imported already."""
    require_admin(request)
    upload = find_upload(request, pk, purpose_of(subject))
    if upload is None:
        messages.warning(request, _("That file is no longer waiting here. Bring it again."))
        return go_to(request, reverse("catalog-files"))
    return finish(request, upload.outcome) if upload.confirmed_at else show(upload)


def finish(request: HttpRequest, outcome: dict[str, str]) -> HttpResponse:
    """Show an import's `message`, and go to its `next` page."""
    messages.success(request, outcome["message"])
    return go_to(request, outcome["next"])


def import_edits(
    request: HttpRequest,
    upload: Upload,
    edits: Sequence[Edit],
    currency: str,
    outcome: dict[str, str],
) -> HttpResponse | None:
    """Save the edits once, and finish. None, with nothing saved, if the catalog has changed."""

    def write() -> dict[str, str]:
        save_edits(edits=edits, currency=currency, user=user_of(request), source=upload.name)
        return outcome

    try:
        return finish(request, confirm(upload=upload, write=write))
    except (CatalogChangedError, IntegrityError):
        return None


def warn_of_change(request: HttpRequest) -> None:
    """Tell the admin why the preview is shown again."""
    text = _(
        "Nothing was imported: the catalog or your choices changed after the preview. Check it "
        "once more."
    )
    messages.warning(request, text)
