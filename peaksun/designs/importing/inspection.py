"""What `peaksun inspect` prints for a load sheet, bills or a meter's record."""

from typing import Any

from peaksun.engine.design.metered import monthly_export_kwh, monthly_use_kwh
from peaksun.tabular.problems import NO_CHOICES, Choices
from peaksun.tabular.sheets import read_sheets
from peaksun.tabular.table import Table

from .load_layout import find_load_table, is_load_sheet
from .load_sheet import read_loads
from .usage import find_usage_table, is_usage, read_usage


def inspect_file(content: bytes, name: str, choices: Choices = NO_CHOICES) -> dict[str, Any] | None:
    """None for a table of another kind. Raises InputError."""
    sheets = read_sheets(content)
    loads, usage = find_load_table(sheets, choices), find_usage_table(sheets, choices)
    is_whole = "name" in loads and "watts" in loads and ("hours" in loads or "day_hours" in loads)
    if is_load_sheet(loads) and (is_whole or not is_usage(usage)):
        sheet = read_loads(loads)
        listed = [load.as_data() for load in sheet.loads]
        return {
            "kind": "loads",
            "loads": listed,
            "daily_wh": sheet.daily_wh,
            **_how_read(loads, sheet.notes),
        }
    if not is_usage(usage):
        return None
    reading = read_usage(usage)
    monthly_kwh = monthly_use_kwh(reading.usage) or ()
    data = {
        "kind": "meter" if reading.usage.import_wh else "bills",
        "daily_import_wh": reading.daily_import_wh,
        "daily_export_wh": reading.daily_export_wh,
        "annual_kwh": sum(monthly_kwh),
        "monthly_kwh": monthly_kwh,
        "monthly_export_kwh": monthly_export_kwh(reading.usage),
        "recorded_days": reading.recorded_days,
        "gaps": [
            {"start": f"{start:%Y-%m-%dT%H:%M}", "hours": hours} for start, hours in reading.gaps
        ],
    }
    return {key: value for key, value in data.items() if value is not None} | _how_read(
        usage, reading.notes
    )


def _how_read(table: Table, notes: tuple[str, ...]) -> dict[str, Any]:
    columns = {
        key: table.column_name(place)
        for key, place in sorted(table.matched.items(), key=lambda pair: pair[1])
    }
    return {"columns": columns, "unused_columns": table.unused[:50], "notes": list(notes)}
