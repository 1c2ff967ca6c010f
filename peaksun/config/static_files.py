"""Static files, served from the package with no collectstatic step and cached until they change."""

import hashlib
from functools import cache
from pathlib import Path

from django.conf import settings
from django.contrib.staticfiles import finders
from django.contrib.staticfiles.storage import StaticFilesStorage
from django.http import HttpRequest, HttpResponseBase
from whitenoise.middleware import WhiteNoiseMiddleware


@cache
def _version(name: str) -> str:
    """A short hash of a file's content, or "" for a file that has no version.

    Fonts have none: style sheets name them directly, and two addresses would load them twice.
    """
    found = finders.find(name) if name.endswith((".css", ".js", ".svg")) else None
    return hashlib.sha256(Path(found).read_bytes()).hexdigest()[:10] if found else ""


class VersionedStorage(StaticFilesStorage):
    """Puts a file's version in its address, so that a changed file is fetched again."""

    def url(self, name: str | None) -> str:
        version = _version(name) if name and not settings.DEBUG else ""
        url = super().url(name)
        return f"{url}?v={version}" if version else url


class StaticFiles(WhiteNoiseMiddleware):  # type: ignore[misc]
    """Lets a browser keep a file for a year when it asks for the present version."""

    def serve(self, static_file: object, request: HttpRequest) -> HttpResponseBase:
        etag = request.META.get("HTTP_IF_NONE_MATCH")
        if etag:
            # Compression marks a tag as weak, and WhiteNoise would not know it with that mark.
            request.META["HTTP_IF_NONE_MATCH"] = etag.removeprefix("W/")
        response: HttpResponseBase = super().serve(static_file, request)
        asked = request.GET.get("v")
        if asked and asked == _version(request.path_info.removeprefix(self.static_prefix)):
            response["Cache-Control"] = "max-age=31536000, public, immutable"
        return response
