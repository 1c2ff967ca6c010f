"""The one way from a file's bytes to rows of cells."""

import re
from functools import lru_cache

from peaksun.engine.language import gettext as _

from .archives import unpacked
from .cells import Worksheet
from .delimited import read_delimited
from .formats import UnreadableError, is_zip, refusal, refuse_unreadable
from .text import decode
from .workbook import read_workbook

__all__ = ["Worksheet", "read_sheets", "read_text"]

_CONTROL = re.compile(rb"[\x01-\x08\x0e-\x19]")
_MARKUP = re.compile(r"\s*<(\?xml|!doctype|html|table|feed|head|meta)", re.IGNORECASE)


def read_text(content: bytes, bring: str = "") -> str:
    """The text of a file that is not a workbook. Raises InputError."""
    refuse_unreadable(content, bring)
    start = content[:2000]
    is_wide = start.startswith((b"\xff\xfe", b"\xfe\xff")) or b"\0" in start[:2]
    if (
        not is_wide
        and len(_CONTROL.findall(start)) + start.rstrip(b"\0").count(b"\0") > 2 + len(start) // 100
    ):
        raise refusal(_("is not a text file or a workbook"), bring)
    return decode(content)


def read_sheets(content: bytes, bring: str = "") -> list[Worksheet]:
    """The sheets with content: one for CSV or pasted text.

    `bring` says what to bring instead. Raises InputError.
    """
    try:
        return list(_sheets_of(content))
    except UnreadableError as error:
        raise refusal(error.reason, bring) from None


@lru_cache(
    maxsize=1
)  # Several importers look at one file, and a preview is followed by its import.
def _sheets_of(content: bytes) -> tuple[Worksheet, ...]:
    refuse_unreadable(content)
    content = unpacked(content)
    if is_zip(content):
        sheets = read_workbook(content)
    else:
        text = read_text(content)
        if _MARKUP.match(text):
            raise refusal(
                _("is a web page or XML, whatever its name says: download it as CSV, or save it so")
            )
        sheets = [read_delimited(text)]
    if not any(any(sheet.rows) for sheet in sheets):
        raise refusal(_("is empty"))
    return tuple(sheet for sheet in sheets if any(sheet.rows))
