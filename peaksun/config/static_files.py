"""Static files, served from the package with no collectstatic step, and cached until they change."""

import hashlib
from functools import cache
from pathlib import Path
from typing import Any

from django.conf import settings
from django.contrib.staticfiles import finders
from django.contrib.staticfiles.storage import StaticFilesStorage
from django.http import HttpRequest
from whitenoise.middleware import WhiteNoiseMiddleware


@cache
def _version(name: str) -> str:
    """Fonts have none: style sheets name them directly, and two addresses would load them twice."""
    found = finders.find(name) if name.endswith((".css", ".js", ".svg")) else None
    return hashlib.sha256(Path(found).read_bytes()).hexdigest()[:10] if found else ""


class VersionedStorage(StaticFilesStorage):
    def url(self, name: str | None) -> str:
        version = _version(name) if name and not settings.DEBUG else ""
        return super().url(name) + (version and f"?v={version}")


class StaticFiles(WhiteNoiseMiddleware):  # type: ignore[misc]
    def serve(self, static_file: Any, request: HttpRequest) -> Any:
        if tag := request.META.get("HTTP_IF_NONE_MATCH"):
            request.META["HTTP_IF_NONE_MATCH"] = tag.removeprefix(
                "W/"
            )  # Compression made the tag weak.
        response = super().serve(static_file, request)
        asked = request.GET.get("v")
        if asked and asked == _version(request.path_info.removeprefix(self.static_prefix)):
            response["Cache-Control"] = "max-age=31536000, public, immutable"
        return response
