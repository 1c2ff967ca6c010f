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
    """Returns the list in use, and the upload that it comes from if it is not pvlib's."""
    upload = ModuleList.objects.defer("compressed_file").first()
    return _listing(upload.uploaded_at if upload else None), upload


@lru_cache(maxsize=1)
def _listing(uploaded_at: datetime | None) -> Listing:
    """The time tells one upload from the next, so that every process notices a new one."""
    upload = ModuleList.objects.first() if uploaded_at else None
    if upload:
        return read_listing(read_sheets(zlib.decompress(upload.compressed_file)))
    return bundled_listing()


def bundled_listing() -> Listing:
    """Returns the list that is installed with pvlib."""
    pvlib = find_spec("pvlib")  # Importing it takes over a second.
    assert pvlib and pvlib.origin
    path = Path(pvlib.origin).parent / _BUNDLED
    return read_listing(read_sheets(path.read_bytes()))


def keep_module_list(*, name: str, content: bytes) -> None:
    """Stores an uploaded list, in place of any earlier one."""
    values = {
        "file_name": name,
        "uploaded_at": timezone.now(),
        "compressed_file": zlib.compress(content),
    }
    ModuleList.objects.update_or_create(pk=1, defaults=values)


def forget_module_list() -> None:
    """Deletes the uploaded list, so that pvlib's is used again."""
    ModuleList.objects.all().delete()
