"""The bill of materials as CSV and xlsx. It shows costs, so it is for staff."""

import csv
import io
from decimal import Decimal

from .price import SECTION_TITLES, Price

Cell = str | Decimal | None
_FORMULA_STARTS = ("=", "+", "-", "@", "\t", "\r")
_COLUMN_WIDTHS = (22, 56, 10, 7, 17, 17, 12, 17, 13)


def _rows(price: Price) -> list[list[Cell]]:
    code = price.currency_code
    rows: list[list[Cell]] = [
        ["Section", "Item", "Quantity", "Unit", f"Unit cost ({code})", f"Unit price ({code})", "Discount (%)"]
    ]
    rows[0] += [f"Amount ({code})", "Sample price"]
    for _, lines, _ in price.sections():
        for line in lines:
            described: list[Cell] = [SECTION_TITLES[line.section], line.description, line.quantity, line.unit]
            priced: list[Cell] = [line.unit_cost, line.unit_price, line.discount_pct or None, line.amount]
            rows.append([*described, *priced, "yes" if line.is_sample else "cost only" if line.cost_is_sample else ""])
    totals = [("Subtotal", price.subtotal), *([("Discount", -price.discount)] if price.discount else [])]
    tax = [(f"{price.tax_name} included" if price.includes_tax else price.tax_name, price.tax)] if price.tax else []
    total = [("Total", price.total)]
    totals += total + tax if price.includes_tax else tax + total
    return rows + [["", name, None, "", None, None, None, amount, ""] for name, amount in totals]


def bill_csv(price: Price) -> bytes:
    """With a byte-order mark, for Excel. Text that would run as a formula gets a leading apostrophe."""
    output = io.StringIO()
    csv.writer(output).writerows(
        [f"'{cell}" if isinstance(cell, str) and cell.startswith(_FORMULA_STARTS) else cell for cell in row]
        for row in _rows(price)
    )
    return output.getvalue().encode("utf-8-sig")


def bill_xlsx(price: Price) -> bytes:
    from openpyxl import Workbook  # Slow to import.
    from openpyxl.cell.cell import ILLEGAL_CHARACTERS_RE
    from openpyxl.styles import Font

    workbook = Workbook()
    sheet = workbook.worksheets[0]
    sheet.title, sheet.freeze_panes = "Bill of materials", "A2"
    money_format = f"#,##0.{'0' * price.currency.decimals}".rstrip(".")
    for row_number, row in enumerate(_rows(price), start=1):
        for column, value in enumerate(row, start=1):
            if isinstance(value, str):
                cell = sheet.cell(row_number, column, ILLEGAL_CHARACTERS_RE.sub("", value))
                cell.data_type = "s"  # Or a leading = would make a formula.
            else:
                cell = sheet.cell(row_number, column, value)
                cell.number_format = money_format if column in (5, 6, 8) else "General"
            cell.font = Font(bold=row_number == 1 or row[:2] == ["", "Total"])
    for letter, width in zip("ABCDEFGHI", _COLUMN_WIDTHS, strict=True):
        sheet.column_dimensions[letter].width = width
    output = io.BytesIO()
    workbook.save(output)
    return output.getvalue()
