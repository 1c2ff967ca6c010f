"""Excel workbooks (.xlsx).

openpyxl reads the shared strings and the styles. The sheets' XML is read here, because openpyxl's
own cells are slower, and hide a formula that has no result.
"""

import io
import warnings
import zipfile
from collections.abc import Callable, Iterator
from functools import cache, partial
from typing import Any
from xml.etree.ElementTree import Element, iterparse

from peaksun.engine.language import gettext as _
from peaksun.engine.schema import InputError

from .cells import Uncalculated, Worksheet, visible, without_empty_end
from .formats import (
    HEADING_ROWS,
    IS_ARCHIVE,
    IS_DOCUMENT,
    LAST_SPREADSHEET_ROW,
    MAX_CELLS,
    MAX_COLUMNS,
    MAX_ROWS,
    MAX_UNPACKED_BYTES,
    refusal,
    too_many_cells,
    too_many_rows,
)
from .number_formats import formatted

_NAMESPACE = "{http://schemas.openxmlformats.org/spreadsheetml/2006/main}"
_ROW = _NAMESPACE + "row"
_VALUE = _NAMESPACE + "v"
_FORMULA = _NAMESPACE + "f"
_INLINE_STRING = _NAMESPACE + "is"
_RUN = _NAMESPACE + "r"
_TEXT = _NAMESPACE + "t"

_Reader = Any
"""openpyxl's `ExcelReader`, whose declared type leaves out the parts that are used here."""


def read_workbook(content: bytes) -> list[Worksheet]:
    """Returns the sheets that are not hidden. Raises InputError."""
    try:
        with zipfile.ZipFile(io.BytesIO(content)) as archive:
            _refuse_other_formats(archive.namelist())
            _refuse_too_large(archive)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # Of styles and extensions, which do not matter here.
            return _visible_sheets(_open(content))
    except InputError:
        raise
    except Exception:  # zipfile, zlib, the XML parser and openpyxl raise almost anything.
        raise refusal(_("is a damaged workbook: open it and save it again")) from None


def _refuse_other_formats(names: list[str]) -> None:
    if "xl/workbook.xml" in names:
        return
    is_ods_or_xlsb = "content.xml" in names or "xl/workbook.bin" in names
    is_apple_numbers = any(name.endswith(".iwa") for name in names)
    if is_ods_or_xlsb or is_apple_numbers:
        raise refusal(_("is in a spreadsheet format that Peaksun does not read: save it as .xlsx"))
    if "word/document.xml" in names:
        raise refusal(_(IS_DOCUMENT))
    raise refusal(_(IS_ARCHIVE))


def _refuse_too_large(archive: zipfile.ZipFile) -> None:
    """Applies the limits that can be checked before anything is parsed."""
    # zipfile never unpacks more than the size that an entry declares.
    if sum(entry.file_size for entry in archive.infolist()) > MAX_UNPACKED_BYTES:
        reason = _("unpacks to more than the limit of {size} MB; save the one sheet as CSV")
        raise InputError.at("", reason.format(size=MAX_UNPACKED_BYTES // 10**6))
    for name in archive.namelist():
        if name.startswith("xl/worksheets/") and name.endswith(".xml"):
            markup = archive.read(name)
            is_long = markup.count(b"</row>") > MAX_ROWS + HEADING_ROWS
            if is_long and markup.count(b"</c></row>") > MAX_ROWS:
                raise too_many_rows()


def _open(content: bytes) -> _Reader:
    """Does what `load_workbook` does but for the sheets, which it may parse just for their size."""
    from openpyxl.reader.excel import ExcelReader
    from openpyxl.styles.stylesheet import apply_stylesheet

    reader: _Reader = ExcelReader(io.BytesIO(content), read_only=True, keep_links=False)
    reader.read_manifest()
    reader.read_strings()
    reader.read_workbook()
    apply_stylesheet(reader.archive, reader.wb)
    return reader


def _visible_sheets(reader: _Reader) -> list[Worksheet]:
    sheets = []
    cells_left = MAX_CELLS
    for name, path in _names_and_paths(reader):
        rows: list[list[str]] = []
        for number, cells in _rows_of(reader, path):
            cells_left -= len(cells)
            without_empty_end(cells)
            if cells_left < 0 or len(cells) > MAX_COLUMNS:
                raise too_many_cells()
            if max(number, len(rows)) > LAST_SPREADSHEET_ROW:
                raise too_many_rows()
            while len(rows) < number - 1:  # The file leaves its empty rows out.
                rows.append([])
            rows.append(cells)
        if sum(map(bool, rows)) > MAX_ROWS + HEADING_ROWS:
            raise too_many_rows()
        sheets.append(Worksheet(visible(name), rows))
    return sheets


def _names_and_paths(reader: _Reader) -> Iterator[tuple[str, str]]:
    """Yields each visible sheet of cells, with its path in the archive."""
    for sheet, link in reader.parser.find_sheets():
        is_present = sheet.state == "visible" and link.target in reader.valid_files
        if is_present and "chartsheet" not in link.Type:
            yield sheet.name, link.target


def _rows_of(reader: _Reader, path: str) -> Iterator[tuple[int, list[str]]]:
    """Yields each row's number, or 0 where it states none, and its cells."""
    from openpyxl.utils import column_index_from_string

    text_of = cache(partial(_text, reader))
    with io.BytesIO(_without_entities(reader.archive.read(path))) as markup:
        for _event, row in iterparse(markup):
            if row.tag != _ROW:
                continue
            cells: list[str] = []
            for cell in row:
                address = cell.get("r")
                if address:
                    place = column_index_from_string(address.rstrip("0123456789")) - 1
                    while len(cells) < place:  # It leaves its empty cells out too.
                        cells.append("")
                cells.append(_read_cell(cell, text_of))
            yield int(float(row.get("r", 0))), cells
            row.clear()


def _without_entities(markup: bytes) -> bytes:
    """Refuses XML that could declare entities, which no spreadsheet does.

    That makes the standard parser safe, and defusedxml's is far slower.
    """
    if b"<!DOCTYPE" in markup or b"\0" in markup:  # In UTF-16 the word would not show.
        raise ValueError
    return markup


def _read_cell(cell: Element, text_of: Callable[[str, str, str | None], str]) -> str:
    cell_type = cell.get("t", "n")
    value = _inline_text(cell) if cell_type == "inlineStr" else cell.findtext(_VALUE)
    if value:
        return text_of(value, cell_type, cell.get("s"))
    if cell_type == "str":  # A formula that was worked out, and gave empty text.
        return ""
    formula = cell.findtext(_FORMULA)
    return "" if formula is None else Uncalculated("=" + visible(formula))


def _inline_text(cell: Element) -> str:
    """Returns the text that a cell holds itself: plain, or in runs of different fonts."""
    text = ""
    for inline in cell.findall(_INLINE_STRING):
        for part in inline:
            if part.tag == _TEXT:
                text += part.text or ""
            elif part.tag == _RUN:
                text += part.findtext(_TEXT) or ""
    return text


def _text(reader: _Reader, value: str, cell_type: str, style: str | None) -> str:
    """The types are n for a number, b for a boolean, d for an ISO date and s for shared text."""
    if cell_type == "n":
        return formatted(reader.wb, value, int(style or 0))
    if cell_type == "b":
        return "TRUE" if int(value) else "FALSE"
    if cell_type == "d":
        moment, _point, _fraction = value.replace("T", " ").removesuffix("Z").partition(".")
        return moment.removesuffix(" 00:00:00").strip()
    text = reader.shared_strings[int(value)] if cell_type == "s" else value
    return visible(text.replace("_x000D_", "")).strip()  # Excel's spelling of a carriage return.
