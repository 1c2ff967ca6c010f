"""Excel workbooks (.xlsx)."""

import io
import re
import warnings
import zipfile
from collections.abc import Iterator
from datetime import date, datetime, timedelta
from decimal import Decimal
from functools import cache, partial
from typing import Any
from xml.etree.ElementTree import iterparse

from peaksun.engine.language import gettext as _
from peaksun.engine.schema import InputError

from .cells import Exact, Uncalculated, Worksheet, visible, without_empty_end
from .delimited import HEADING_ROWS
from .formats import (
    MAX_CELLS,
    MAX_COLUMNS,
    MAX_ROWS,
    MAX_UNPACKED_BYTES,
    refusal,
    too_many_cells,
    too_many_rows,
)

_LAST_EXCEL_ROW = 1_048_576
_ROW, _VALUE, _FORMULA, _INLINE, _RUN, _TEXT = (
    "{http://schemas.openxmlformats.org/spreadsheetml/2006/main}" + tag
    for tag in ("row", "v", "f", "is", "r", "t")
)
_FORMAT_TEXT = re.compile(r'"([^"]*)"|\\(.)|\[\$([^\]-]*)[^\]]*\]|([$€£¥])')


def read_workbook(content: bytes) -> list[Worksheet]:
    """The sheets that are not hidden."""
    try:
        _look_inside(content)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # Of styles and extensions, which do not matter here.
            return _read(content)
    except InputError:
        raise
    except (
        Exception
    ):  # A damaged workbook raises almost anything, from zipfile, zlib, the XML parser or openpyxl.
        raise refusal(_("is a damaged workbook: open it and save it again")) from None


def _look_inside(content: bytes) -> None:
    """Refuses what is too large before it is parsed."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        names = archive.namelist()
        if "xl/workbook.xml" not in names:
            if (
                "content.xml" in names
                or "xl/workbook.bin" in names
                or any(name.endswith(".iwa") for name in names)
            ):
                raise refusal(
                    _("is in a spreadsheet format that Peaksun does not read: save it as .xlsx")
                )
            if "word/document.xml" in names:
                raise refusal(_("is a word-processor document: copy its table into a spreadsheet"))
            raise refusal(_("is a compressed archive: unpack it first"))
        # zipfile never unpacks more than the size that an entry declares.
        if sum(entry.file_size for entry in archive.infolist()) > MAX_UNPACKED_BYTES:
            reason = _("unpacks to more than the limit of {size} MB; save the one sheet as CSV")
            raise InputError.at("", reason.format(size=MAX_UNPACKED_BYTES // 10**6))
        for name in names:
            if name.startswith("xl/worksheets/") and name.endswith(".xml"):
                markup = archive.read(name)
                if (
                    markup.count(b"</row>") > MAX_ROWS + HEADING_ROWS
                    and markup.count(b"</c></row>") > MAX_ROWS
                ):
                    raise too_many_rows()


def _read(content: bytes) -> list[Worksheet]:
    from openpyxl.reader.excel import ExcelReader
    from openpyxl.styles.stylesheet import apply_stylesheet

    # The steps of `load_workbook` without its sheets, each of which it may parse once just to find
    # its size.
    reader: Any = ExcelReader(io.BytesIO(content), read_only=True, keep_links=False)
    reader.read_manifest()
    reader.read_strings()
    reader.read_workbook()
    apply_stylesheet(reader.archive, reader.wb)
    sheets, cells_left = [], MAX_CELLS
    for sheet, link in reader.parser.find_sheets():
        if (
            sheet.state != "visible"
            or link.target not in reader.valid_files
            or "chartsheet" in link.Type
        ):
            continue
        rows: list[list[str]] = []
        for number, cells in _rows_of(reader, link.target):
            cells_left -= len(cells)
            if cells_left < 0 or len(without_empty_end(cells)) > MAX_COLUMNS:
                raise too_many_cells()
            if max(number, len(rows)) > _LAST_EXCEL_ROW:
                raise too_many_rows()
            rows.extend([] for _gap in range(number - 1 - len(rows)))
            rows.append(cells)
        if sum(map(bool, rows)) > MAX_ROWS + HEADING_ROWS:
            raise too_many_rows()
        sheets.append(Worksheet(visible(sheet.name), rows))
    return sheets


def _rows_of(reader: Any, path: str) -> Iterator[tuple[int, list[str]]]:
    """Each row's number, or 0, and its cells. openpyxl's own cells are slower, and hide formulas."""
    from openpyxl.utils import column_index_from_string

    text_of = cache(partial(_text, reader))
    with io.BytesIO(_without_entities(reader.archive.read(path))) as markup:
        for _event, row in iterparse(markup):
            if row.tag != _ROW:
                continue
            cells: list[str] = []
            for cell in row:
                if address := cell.get("r"):
                    cells += [""] * (
                        column_index_from_string(address.rstrip("0123456789")) - 1 - len(cells)
                    )
                kind = cell.get("t", "n")
                value = _inline_text(cell) if kind == "inlineStr" else cell.findtext(_VALUE)
                if value:
                    cells.append(text_of(value, kind, cell.get("s")))
                # A formula whose result is empty text is marked as text; one that was never worked
                # out is not.
                elif kind != "str" and (formula := cell.findtext(_FORMULA)) is not None:
                    cells.append(Uncalculated("=" + visible(formula)))
                else:
                    cells.append("")
            yield int(float(row.get("r", 0))), cells
            row.clear()


def _without_entities(markup: bytes) -> bytes:
    """No spreadsheet declares any.

    Refusing them makes the standard parser safe, and defusedxml's is far slower.
    """
    if b"<!DOCTYPE" in markup or b"\0" in markup:  # In UTF-16 the word would not show.
        raise ValueError
    return markup


def _inline_text(cell: Any) -> str:
    """Plain, or in runs of different fonts."""
    parts = (part for inline in cell.findall(_INLINE) for part in inline)
    return "".join(
        (part.text if part.tag == _TEXT else part.findtext(_TEXT) if part.tag == _RUN else "") or ""
        for part in parts
    )


def _text(reader: Any, value: str, kind: str, style: str | None) -> str:
    if kind == "n":
        return _formatted(reader.wb, value, int(style or 0))
    if kind == "b":
        return "TRUE" if int(value) else "FALSE"
    if kind == "d":
        return (
            value.replace("T", " ")
            .removesuffix("Z")
            .partition(".")[0]
            .removesuffix(" 00:00:00")
            .strip()
        )
    text = reader.shared_strings[int(value)] if kind == "s" else value
    return visible(text.replace("_x000D_", "")).strip()


def _formatted(book: Any, value: str, style: int) -> str:
    from openpyxl.styles.numbers import BUILTIN_FORMATS, BUILTIN_FORMATS_MAX_SIZE
    from openpyxl.utils.datetime import from_excel

    number = int(value) if value.lstrip("-").isdecimal() else float(value)
    if style not in book._date_formats:
        code = book._cell_styles[style].numFmtId
        own = code - BUILTIN_FORMATS_MAX_SIZE
        return _number(
            number,
            BUILTIN_FORMATS.get(code, "General") if own < 0 else book._number_formats[own] or "",
        )
    try:
        return _moment(from_excel(number, book.epoch, timedelta=style in book._timedelta_formats))
    except (OverflowError, ValueError):
        return "#VALUE!"


def _moment(value: Any) -> str:
    if isinstance(value, datetime):
        # Times that were filled down drift by a fraction of a second.
        return (value + timedelta(seconds=0.5)).isoformat(" ", "seconds").removesuffix(" 00:00:00")
    span = (
        value if isinstance(value, timedelta) else datetime.combine(date.min, value) - datetime.min
    )
    minutes, seconds = divmod(round(span.total_seconds()), 60)
    return f"{minutes // 60:02}:{minutes % 60:02}" + (f":{seconds:02}" if seconds else "")


def _number(value: float, number_format: str) -> Exact:
    """With the unit, currency or per cent sign that its format shows."""
    number = Decimal(value if isinstance(value, int) else f"{value:.15g}")
    if number_format == "General":
        return Exact(f"{number:f}")
    positive = number_format.split(";")[0]
    if "%" in _FORMAT_TEXT.sub("", positive):
        return Exact(f"{number.scaleb(2):f}%")
    shown = "".join(map("".join, _FORMAT_TEXT.findall(positive))).strip(" -()\u00a0")
    if set(positive) == {"0"} and isinstance(value, int):
        return Exact(f"{value:0{len(positive)}}")  # A stock code with leading zeros.
    return Exact(f"{number:f} {visible(shown)}".strip())
