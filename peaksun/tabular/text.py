"""Turning a saved file's bytes into text."""

import codecs
import re

from peaksun.engine.language import gettext as _
from peaksun.engine.schema import InputError

# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
_BYTE_ORDER_MARKS = (
    (codecs.BOM_UTF32_LE, "utf-32"),
    (codecs.BOM_UTF32_BE, "utf-32"),
    (codecs.BOM_UTF16_LE, "utf-16"),
    (codecs.BOM_UTF16_BE, "utf-16"),
    (codecs.BOM_UTF8, "utf-8-sig"),
)


def decode(content: bytes) -> str:
    """Returns a file's text. Raises InputError where its encoding would be a guess.

    A byte-order mark is followed. Without one the text is UTF-16 if it opens with a zero byte,
    else UTF-8, or Windows-1252 where that is plainly what it is.
    """
    for mark, encoding in _BYTE_ORDER_MARKS:
        if content.startswith(mark):
            return content.decode(encoding, errors="replace")
    if b"\0" in content[:2]:
        encoding = "utf-16-be" if content[0] == 0 else "utf-16-le"
        return content.decode(encoding, errors="replace")
    try:
        return content.decode()
    except UnicodeDecodeError as error:
        text = content.decode("cp1252", errors="replace")
        is_partly_utf8 = not content.decode(errors="ignore").isascii()
        if is_partly_utf8 or not _looks_western(text):
            line = content.count(b"\n", 0, error.start) + 1
            reason = _("has text on line {line} in an unknown encoding; save it as UTF-8")
            raise InputError.at("", reason.format(line=line)) from None
        return text


def _looks_western(text: str) -> bool:
    """Other code pages, read as Windows-1252, give runs of accented letters and symbols."""
    runs = re.findall(r"[^\x00-\x7f\s«»“”‘’]{2,}", text)
    return "\ufffd" not in text and all(len(run) == 2 and run.isalpha() for run in runs)
