"""Finding settings that are well formed but cannot work, before a photo or a mail needs them."""

from django.conf import settings
from django.core.checks import Error
from django.core.exceptions import ImproperlyConfigured
from django.core.files.storage import storages


def check_settings(**_: object) -> list[Error]:
    """Django's system check of the mail settings and the file store."""
    found = []
    if settings.EMAIL_USE_TLS and settings.EMAIL_USE_SSL:
        message = "Set PEAKSUN_EMAIL_USE_TLS or PEAKSUN_EMAIL_USE_SSL, not both."
        found.append(Error(message, id="peaksun.E001"))
    if not 0 < settings.EMAIL_PORT <= 65535:
        found.append(Error("PEAKSUN_EMAIL_PORT must be from 1 to 65535.", id="peaksun.E002"))
    if settings.DEFAULT_FROM_EMAIL and "@" not in settings.DEFAULT_FROM_EMAIL:
        found.append(Error("PEAKSUN_EMAIL_FROM must be an email address.", id="peaksun.E003"))
    if "files" in settings.STORAGES:
        try:
            storages["files"]
        except (ImproperlyConfigured, TypeError, ValueError) as error:
            found.append(Error(f"PEAKSUN_FILES_BACKEND cannot be used: {error}", id="peaksun.E004"))
    return found
