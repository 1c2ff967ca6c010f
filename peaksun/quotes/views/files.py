"""Downloads: the quotation, the engineering report and the bill of materials, as drafts or as
issued.
"""

from collections.abc import Callable, Iterable

from django.http import Http404, HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.http import require_GET

from peaksun.accounts.access import user_of
from peaksun.designs.downloads import download
from peaksun.designs.models import Photo, Project

from ..content import Content
from ..documents import quotation_pdf, report_pdf
from ..models import Quotation
from ..pdf import PdfUnavailableError
from ..spreadsheets import bill_csv, bill_xlsx

PDF = "application/pdf"
_XLSX = "application/vnd.openxmlformats-officedocument.spreadsheetml.sheet"
REPORT = "engineering-report.pdf"
_FILES: dict[str, tuple[str, Callable[[Content, bytes, Iterable[Photo]], bytes]]] = {
    "quotation.pdf": (PDF, lambda content, logo_png, _: quotation_pdf(content, logo_png)),
    REPORT: (PDF, report_pdf),
    "bill-of-materials.csv": (
        "text/csv; charset=utf-8",
        lambda content, *_: bill_csv(content.price),
    ),
    "bill-of-materials.xlsx": (_XLSX, lambda content, *_: bill_xlsx(content.price)),
}


def quotation_for(request: HttpRequest, pk: int) -> Quotation:
    return get_object_or_404(
        Quotation.objects.filter(project__in=Project.visible_to(user_of(request))), pk=pk
    )


def issued_pdf(quotation: Quotation) -> HttpResponse:
    return download(bytes(quotation.copy.pdf), PDF, f"quotation {quotation.reference}", "pdf")


def no_pdf(request: HttpRequest, error: PdfUnavailableError) -> HttpResponse:
    return render(request, "quotes/no_pdf.html", {"reason": error}, status=503)


def asked_option(request: HttpRequest, content: Content) -> int | None:
    """The option that `?option=` names, if the quotation has it."""
    return {str(number): number for number in range(1, len(content.options) + 1)}.get(
        request.GET.get("option", "")
    )


def document_response(
    request: HttpRequest,
    name: str,
    content: Content,
    logo_png: bytes,
    photos: Iterable[Photo],
    title: str,
    usual_option: int | None = None,
) -> HttpResponse:
    if name not in _FILES:
        raise Http404
    if content.options and name != "quotation.pdf":
        number = asked_option(request, content) or usual_option or 1
        content, title = content.option(number), f"{title} option {number}"
    (content_type, make), (kind, extension) = _FILES[name], name.split(".")
    try:
        return download(make(content, logo_png, photos), content_type, f"{kind} {title}", extension)
    except PdfUnavailableError as error:
        return no_pdf(request, error)


@require_GET
def issued(request: HttpRequest, pk: int, name: str) -> HttpResponse:
    quotation = quotation_for(request, pk)
    if name == "quotation.pdf":
        return issued_pdf(quotation)
    photos = Photo.objects.filter(pk__in=quotation.report_photos.values("photo"))
    content, logo_png = quotation.copy.content, bytes(quotation.copy.logo_png)
    return document_response(
        request, name, content, logo_png, photos, quotation.reference, quotation.chosen_option
    )
