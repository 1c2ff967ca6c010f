"""Excel workbooks (.xlsx)."""

import io
import re
import warnings
import zipfile
from datetime import date, datetime, time, timedelta
from decimal import Decimal
from typing import Any

from peaksun.language import gettext as _
from peaksun.schema import InputError

from .cells import Exact, Sheet, Uncalculated, visible, without_empty_end
from .delimited import HEADING_ROWS
from .formats import MAX_CELLS, MAX_COLUMNS, MAX_ROWS, MAX_UNPACKED_BYTES, refusal, too_many_cells, too_many_rows

_LAST_EXCEL_ROW = 1_048_576
# A formula whose result is empty text is marked t="str"; one that was never worked out is not.
_NO_RESULT = re.compile(rb'<c (?![^<>]*t="str")[^<>]*><f[^<>]*(?:/>|>[^<]*</f>)(?:<v ?/>|<v></v>)?</c>')
_FORMAT_TEXT = re.compile(r'"([^"]*)"|\\(.)|\[\$([^\]-]*)[^\]]*\]|([$€£¥])')


def read_workbook(content: bytes) -> list[Sheet]:
    """The sheets that are not hidden."""
    try:
        lacks_results = _look_inside(content)
        with warnings.catch_warnings():
            warnings.simplefilter("ignore")  # Of styles and extensions, which do not matter here.
            sheets = _read(content, results=True)
            if lacks_results:
                for sheet, formulas in zip(sheets, _read(content, results=False), strict=True):
                    _mark_uncalculated(sheet.rows, formulas.rows)
    except InputError:
        raise
    except Exception:  # A damaged workbook raises almost anything, from zipfile, zlib, the XML parser or openpyxl.
        raise refusal(_("is a damaged workbook: open it and save it again")) from None
    return sheets


def _look_inside(content: bytes) -> bool:
    """Refuses what is too large before it is parsed. Returns whether any formula lacks its result."""
    with zipfile.ZipFile(io.BytesIO(content)) as archive:
        names = archive.namelist()
        if "xl/workbook.xml" not in names:
            if "content.xml" in names or "xl/workbook.bin" in names or any(name.endswith(".iwa") for name in names):
                raise refusal(_("is in a spreadsheet format that Peaksun does not read: save it as .xlsx"))
            if "word/document.xml" in names:
                raise refusal(_("is a word-processor document: copy its table into a spreadsheet"))
            raise refusal(_("is a compressed archive: unpack it first"))
        # zipfile never unpacks more than the size that an entry declares.
        if sum(entry.file_size for entry in archive.infolist()) > MAX_UNPACKED_BYTES:
            reason = _("unpacks to more than the limit of {size} MB; save the one sheet as CSV")
            raise InputError.at("", reason.format(size=MAX_UNPACKED_BYTES // 10**6))
        lacks_results = False
        for name in names:
            if name.startswith("xl/worksheets/") and name.endswith(".xml"):
                markup = archive.read(name)
                if markup.count(b"</row>") > MAX_ROWS + HEADING_ROWS and markup.count(b"</c></row>") > MAX_ROWS:
                    raise too_many_rows()
                lacks_results = lacks_results or (b"<f" in markup and bool(_NO_RESULT.search(markup)))
    return lacks_results


def _read(content: bytes, *, results: bool) -> list[Sheet]:
    import openpyxl

    book: Any = openpyxl.load_workbook(io.BytesIO(content), read_only=True, data_only=results, keep_links=False)
    sheets, cells_left = [], MAX_CELLS
    for sheet in book.worksheets:
        if sheet.sheet_state != "visible":
            continue
        sheet.reset_dimensions()  # Some programs declare a size that cuts the sheet short.
        rows: list[list[str]] = []
        for cells in sheet.iter_rows():
            cells_left -= len(cells)
            rows.append(without_empty_end(["" if cell.value is None else _text(cell) for cell in cells]))
            if cells_left < 0 or len(rows[-1]) > MAX_COLUMNS:
                raise too_many_cells()
            if len(rows) > _LAST_EXCEL_ROW:
                raise too_many_rows()
        if sum(map(bool, rows)) > MAX_ROWS + HEADING_ROWS:
            raise too_many_rows()
        sheets.append(Sheet(visible(sheet.title), rows))
    book.close()
    return sheets


def _text(cell: Any) -> str:
    value = cell.value
    if cell.data_type == "f":
        return Uncalculated(visible(value) if isinstance(value, str) else "=")
    if isinstance(value, str):
        return visible(value.replace("_x000D_", "")).strip()
    if isinstance(value, bool):
        return "TRUE" if value else "FALSE"
    if isinstance(value, int | float):
        return _number(value, cell.number_format or "")
    if isinstance(value, datetime):
        # Times that were filled down drift by a fraction of a second.
        return (value + timedelta(seconds=0.5)).isoformat(" ", "seconds").removesuffix(" 00:00:00")
    if isinstance(value, time | timedelta):
        span = value if isinstance(value, timedelta) else datetime.combine(date.min, value) - datetime.min
        minutes, seconds = divmod(round(span.total_seconds()), 60)
        return f"{minutes // 60:02}:{minutes % 60:02}" + (f":{seconds:02}" if seconds else "")
    return str(value)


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


def _mark_uncalculated(rows: list[list[str]], formula_rows: list[list[str]]) -> None:
    for row, formulas in zip(rows, formula_rows, strict=True):
        for place, cell in enumerate(formulas):
            if isinstance(cell, Uncalculated) and not (place < len(row) and row[place]):
                row.extend([""] * (place + 1 - len(row)))
                row[place] = cell
