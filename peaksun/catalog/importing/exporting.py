"""The catalog as CSV and xlsx files that import back unchanged."""

import csv
import io
import re
from collections.abc import Iterable, Mapping, Sequence
from decimal import Decimal
from typing import Any

from peaksun.engine.phrases import plain

from .kinds import ItemKind

Cell = str | Decimal | float | int | None
# Apostrophes are counted in, so that a name which begins '= also comes back as it was.
_FORMULA = re.compile(r"'*[=+\-@\t\r]")
_TEXT_ROWS_IN_TEMPLATE = 500


def escape_formula(text: str) -> str:
    """Text that a spreadsheet would run as a formula gets a leading apostrophe."""
    return f"'{text}" if _FORMULA.match(text) else text


def unescape_formula(text: str) -> str:
    return text[1:] if text.startswith("'") and _FORMULA.match(text) else text


def _headings(kind: ItemKind, currency: str) -> list[str]:
    return list((kind.headings | {"cost": f"Cost ({currency})"}).values())


def _cells(kind: ItemKind, item: Mapping[str, Any]) -> list[Cell]:
    values = (item[name] for name in kind.fields)
    return [("yes" if value else "no") if isinstance(value, bool) else value for value in values]


def as_csv(kind: ItemKind, items: Iterable[Mapping[str, Any]], currency: str) -> bytes:
    """With a byte-order mark, for Excel."""
    output = io.StringIO()
    writer = csv.writer(output, quoting=csv.QUOTE_ALL)  # Or a semicolon in a note could part cells.
    writer.writerow(_headings(kind, currency))
    writer.writerows([_csv_text(cell) for cell in _cells(kind, item)] for item in items)
    return output.getvalue().encode("utf-8-sig")


def _csv_text(cell: Cell) -> str:
    if cell is None or isinstance(cell, str):
        return escape_formula(cell or "")
    return str(cell) if isinstance(cell, Decimal) else plain(cell)


def as_xlsx(kind: ItemKind, items: Sequence[Mapping[str, Any]], currency: str) -> bytes:
    """Columns of text are formatted as text, or Excel would make a date of 12/24.

    Those with choices offer them.
    """
    from openpyxl import Workbook  # Slow to import.
    from openpyxl.cell import WriteOnlyCell
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
    from openpyxl.styles import Font
    from openpyxl.utils import get_column_letter
    from openpyxl.worksheet.datavalidation import DataValidation

    workbook = Workbook(write_only=True)
    sheet = workbook.create_sheet(kind.slug)
    sheet.freeze_panes = "A2"
    headings = _headings(kind, currency)
    for number, (heading, field) in enumerate(
        zip(headings, kind.fields.values(), strict=True), start=1
    ):
        letter = get_column_letter(number)
        column = sheet.column_dimensions[letter]
        column.width = 32 if field.name in ("model", "name", "notes") else max(12, len(heading) + 3)
        if field.get_internal_type() in ("CharField", "TextField"):
            column.number_format = "@"
        if choices := choices_of(field):
            offer = DataValidation(type="list", formula1=f'"{",".join(choices)}"', allow_blank=True)
            offer.add(f"{letter}2:{letter}{len(items) + _TEXT_ROWS_IN_TEMPLATE}")
            sheet.data_validations.append(offer)

    def text_cell(text: str) -> Any:
        cell = WriteOnlyCell(sheet, escape_formula(ILLEGAL_CHARACTERS_RE.sub("", text)))
        cell.data_type, cell.number_format = "s", "@"
        return cell

    heading_cells = [text_cell(heading) for heading in headings]
    for cell in heading_cells:
        cell.font = Font(bold=True)
    sheet.append(heading_cells)
    for item in items:
        sheet.append(
            [
                text_cell(c) if c and isinstance(c, str) else None if c == "" else c
                for c in _cells(kind, item)
            ]
        )
    output = io.BytesIO()
    workbook.save(output)
    return output.getvalue()


def choices_of(field: Any) -> list[str]:
    if field.get_internal_type() == "BooleanField":
        return ["yes", "no"]
    return [str(value) for value, _label in field.choices or () if value]
