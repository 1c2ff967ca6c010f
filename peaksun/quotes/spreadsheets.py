"""The bill of materials as CSV and xlsx. It shows costs, so it is for staff."""

import csv
import io
import re
from decimal import Decimal

from django.utils.translation import gettext as _

from peaksun.engine.money.price import Price

Cell = str | Decimal | None
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
_COLUMN_WIDTHS = (22, 56, 10, 7, 17, 17, 12, 17, 13)


def _rows(price: Price) -> list[list[Cell]]:
    code = price.currency_code
    rows: list[list[Cell]] = [
        [
            *(_("Section"), _("Item"), _("Quantity"), _("Unit")),
            *(
                _("Unit cost ({code})").format(code=code),
                _("Unit price ({code})").format(code=code),
            ),
            *(_("Discount (%)"), _("Amount ({code})").format(code=code), _("Sample price")),
        ]
    ]
    for title, lines, _sum in price.sections():
        for line in lines:
            described: list[Cell] = [title, line.description, line.quantity, line.unit]
            priced: list[Cell] = [
                line.unit_cost,
                line.unit_price,
                line.discount_pct or None,
                line.amount,
            ]
            sample = _("yes") if line.is_sample else _("cost only") if line.cost_is_sample else ""
            rows.append([*described, *priced, sample])
    totals = [
        (_("Subtotal"), price.subtotal),
        *([(_("Discount"), -price.discount)] if price.discount else []),
    ]
    tax_name = (
        _("{tax} included").format(tax=price.tax_name) if price.includes_tax else price.tax_name
    )
    tax = [(tax_name, price.tax)] if price.tax else []
    total = [(_("Total"), price.total)]
    totals += total + tax if price.includes_tax else tax + total
    return rows + [["", name, None, "", None, None, None, amount, ""] for name, amount in totals]


def bill_csv(price: Price) -> bytes:
    """With a byte-order mark, for Excel.

    Text that would run as a formula gets a leading apostrophe.
    """
    output = io.StringIO()
    csv.writer(output).writerows(
        [
            f"'{cell}" if isinstance(cell, str) and cell.startswith(_FORMULA_STARTS) else cell
            for cell in row
        ]
        for row in _rows(price)
    )
    return output.getvalue().encode("utf-8-sig")


def bill_xlsx(price: Price) -> bytes:
    from openpyxl import Workbook  # Slow to import.
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
    from openpyxl.styles import Font

    workbook = Workbook()
    sheet = workbook.worksheets[0]
    sheet.title, sheet.freeze_panes = re.sub(r"[][:*?/\\]", " ", _("Bill of materials"))[:31], "A2"
    money_format = f"#,##0.{'0' * price.currency.decimals}".rstrip(".")
    for row_number, row in enumerate(_rows(price), start=1):
        for column, value in enumerate(row, start=1):
            if isinstance(value, str):
                cell = sheet.cell(row_number, column, ILLEGAL_CHARACTERS_RE.sub("", value))
                cell.data_type = "s"  # Or a leading = would make a formula.
            else:
                cell = sheet.cell(row_number, column, value)
                cell.number_format = money_format if column in (5, 6, 8) else "General"
            cell.font = Font(bold=row_number == 1 or row[:2] == ["", _("Total")])
    for letter, width in zip("ABCDEFGHI", _COLUMN_WIDTHS, strict=True):
        sheet.column_dimensions[letter].width = width
    output = io.BytesIO()
    workbook.save(output)
    return output.getvalue()
