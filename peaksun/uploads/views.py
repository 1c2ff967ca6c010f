import uuid

from django.http import HttpRequest, HttpResponse
from django.shortcuts import get_object_or_404, render
from django.views.decorators.cache import never_cache
from django.views.decorators.http import require_GET

from peaksun.accounts.access import user_of

from .models import Upload


@require_GET
@never_cache
def progress(request: HttpRequest, pk: uuid.UUID) -> HttpResponse:
    """How far an import has come, for the page that waits for it."""
    upload = get_object_or_404(Upload.open_to(user_of(request)).defer("content"), pk=pk)
    return render(request, "uploads/progress.html", {"upload": upload})
