"""The one file of data in a zip archive, as utilities and weather libraries hand them out."""

import io
import re
import zipfile
from pathlib import PurePosixPath

from peaksun.engine.language import gettext as _

from .formats import MAX_BYTES, is_zip, refusal, too_large

_OF_A_DOCUMENT = {
    "[Content_Types].xml",
    "xl/workbook.xml",
    "xl/workbook.bin",
    "word/document.xml",
    "content.xml",
}
_PREFERRED_ENDINGS = ((".epw",), (".csv", ".xlsx"))
_PASSED_OVER = re.compile(r"^__MACOSX/|(^|/)\.|/$|(?<![a-z])gas(?![a-z])", re.IGNORECASE)


def unpacked(content: bytes) -> bytes:
    """Anything but an archive comes back as it is, workbooks included. Raises InputError."""
    if not is_zip(content):
        return content
    try:
        archive = zipfile.ZipFile(io.BytesIO(content))
    except Exception:  # Most likely a workbook that was cut short, and its reader says so.
        return content
    with archive:
        if any(name in _OF_A_DOCUMENT or name.endswith(".iwa") for name in archive.namelist()):
            return content
        entry = _only_data(archive.infolist())
        if entry.file_size > MAX_BYTES:
            raise too_large()
        try:
            with archive.open(entry) as packed:
                return packed.read(MAX_BYTES)
        except Exception:  # zipfile and each of its decompressors have errors of their own.
            raise refusal(
                _("is an archive that is damaged or has a password: unpack it first")
            ) from None


def _only_data(entries: list[zipfile.ZipInfo]) -> zipfile.ZipInfo:
    files = [entry for entry in entries if not _PASSED_OVER.search(entry.filename)]
    preferred = (
        [entry for entry in files if PurePosixPath(entry.filename).suffix.lower() in endings]
        for endings in _PREFERRED_ENDINGS
    )
    found = next(filter(None, preferred), files)
    if len(found) != 1:
        raise refusal(_("is a compressed archive without one clear file of data: unpack it first"))
    return found[0]
