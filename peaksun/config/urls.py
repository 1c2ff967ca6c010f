from django.contrib import admin
from django.contrib.auth.decorators import login_not_required
from django.db import Error, connection
from django.http import HttpRequest, HttpResponse
from django.urls import include, path


@login_not_required
def health(request: HttpRequest) -> HttpResponse:
    try:
        with connection.cursor() as cursor:
            cursor.execute("SELECT 1")
    except Error:
        return HttpResponse("the database does not answer\n", content_type="text/plain", status=503)
    return HttpResponse("ok\n", content_type="text/plain")


handler500 = "peaksun.config.errors.server_error"

urlpatterns = [
    path("healthz", health, name="health"),
    path("admin/", admin.site.urls),
    path("", include("peaksun.accounts.urls")),
    path("", include("peaksun.uploads.urls")),
    path("", include("peaksun.catalog.urls")),
    path("", include("peaksun.irradiation.urls")),
    path("", include("peaksun.wizard.urls")),
    path("", include("peaksun.quotes.urls")),
]
