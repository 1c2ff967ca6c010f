"""The CEC list in use: the one that an admin brought, or else pvlib's."""

import zlib
from datetime import datetime
from functools import lru_cache
from importlib.util import find_spec
from pathlib import Path

from django.utils import timezone

from peaksun.catalog.models import ModuleList
from peaksun.tabular.sheets import read_sheets

from .cec import Listing, read_listing

_BUNDLED = "data/sam-library-cec-modules-2019-03-05.csv"


def current_listing() -> tuple[Listing, ModuleList | None]:
    newer = ModuleList.objects.defer("compressed_file").first()
    return _listing(newer and newer.uploaded_at), newer


@lru_cache(maxsize=1)
def _listing(uploaded_at: datetime | None) -> Listing:
    """The time tells one upload from the next, so that every process notices a new one."""
    if uploaded_at and (newer := ModuleList.objects.first()):
        return read_listing(read_sheets(zlib.decompress(newer.compressed_file)))
    return bundled_listing()


def bundled_listing() -> Listing:
    pvlib = find_spec("pvlib")  # Importing it takes over a second.
    assert pvlib and pvlib.origin
    return read_listing(read_sheets((Path(pvlib.origin).parent / _BUNDLED).read_bytes()))


def keep_module_list(*, name: str, content: bytes) -> None:
    values = {
        "file_name": name,
        "uploaded_at": timezone.now(),
        "compressed_file": zlib.compress(content),
    }
    ModuleList.objects.update_or_create(pk=1, defaults=values)


def forget_module_list() -> None:
    ModuleList.objects.all().delete()
