"""Electricity bills, or daily readings, as the energy of twelve calendar months."""

import re
from collections.abc import Sequence
from datetime import date, timedelta
from itertools import pairwise
from statistics import median

import numpy as np

from peaksun.engine.design import Usage
from peaksun.engine.language import gettext as _
from peaksun.engine.quantities.months import DAYS_IN_MONTH, DAYS_IN_YEAR, month_name
from peaksun.engine.schema import InputError
from peaksun.tabular.dates import month_named
from peaksun.tabular.problems import quoted
from peaksun.tabular.table import Table

from .notes import day_text, skipped_rows
from .readings import UsageReading, source_text
from .usage_columns import column_notes, is_running_total, read_values

_LONGEST_BILL_DAYS = 370
_MOST_KWH_A_MONTH = 10_000_000

YearMonth = tuple[int | None, int]
"""The month is from 1 to 12."""


def parse_month(text: str) -> YearMonth:
    """`March`, `Mar-24`, `2024-03`, `03/2024` or `3`. Raises ValueError."""
    parts = re.findall(r"\d+|[^\W\d_]+", text) if len(text) < 30 else []
    if len(parts) == 1 and re.fullmatch(r"20\d{4}", parts[0]):
        parts = [parts[0][:4], parts[0][4:]]
    for month, year in {1: [[*parts, ""]], 2: [parts, parts[::-1]]}.get(len(parts), []):
        number = int(month) if month.isdecimal() else month_named(month)
        fits = re.fullmatch(r"((19|20)\d\d)?" if month.isdecimal() else r"((19|20)?\d\d)?", year)
        if number and number <= 12 and fits:
            return (int(year) % 100 + 2000 if year else None), number
    raise ValueError(
        _("“{text}” is not a month. Write it like Mar 2025.").format(text=quoted(text))
    )


def is_month(text: str) -> bool:
    try:
        return bool(parse_month(text))
    except ValueError:
        return False


def read_kwh(table: Table) -> list[float | None]:
    values, unit = read_values(table, "import")
    if unit == "W":
        table.problem(None, "import", _("is power, and a bill's energy is in kWh"))
    if "previous" in table and re.search("reading|index", table.heading("import"), re.IGNORECASE):
        values = values - read_values(table, "previous", table.units_in("import"))[0]
    for index in np.flatnonzero(values < 0):
        table.problem(int(index), "import", _("must not be negative"))
    return [None if np.isnan(value) else float(value) / (1000 if unit else 1) for value in values]


def read_bills(table: Table) -> UsageReading:
    """A row for each bill. Raises InputError."""
    has_periods = "date" in table and "end" in table
    key = (
        "date"
        if has_periods
        else next(key for key in ("month", "date", "end", "time") if key in table)
    )
    kwh, notes = read_kwh(table), skipped_rows(table) + column_notes(table)
    if "export" in table:
        notes.append(_("Export is not kept from bills. For that, bring the meter's record."))
    cells = table.cells(key)
    if sum(map(is_month, cells)) * 2 > len(cells):
        months = table.parsed(key, parse_month, blanks=())
        years = [
            int(cell) if re.fullmatch(r"\d{4}", cell) else None for cell in table.cells("year")
        ]
        table.check()
        dated = [
            (year or month[0], month[1]) for month, year in zip(months, years, strict=True) if month
        ]
        return read_months(table, dated, kwh, notes)
    step_days = 1 if len(table) > 60 else None if len(table) < 3 else 30
    moments = table.moments(key, step_days=step_days)
    has_ends = (
        key == "date" and "end" in table and not all(":" in cell[:3] for cell in table.cells("end"))
    )
    ends = table.moments("end", step_days=step_days) if has_ends else moments
    table.check()
    rows = sorted(
        (start.date(), end.date(), amount, index)
        for index, (start, end, amount) in enumerate(zip(moments, ends, kwh, strict=True))
        if start and end and amount is not None
    )
    for index in sorted({*range(len(table))} - {row[3] for row in rows}):
        if kwh[index] is not None:
            table.problem(index, key, _("has no date"))
    table.check()
    if not rows:
        raise InputError.at("", _("has no kWh figures"))
    if has_ends:
        return _from_periods(table, _stated_periods(rows), notes)
    return _from_dates(table, [(day, amount, index) for day, _end, amount, index in rows], notes)


BillPeriod = tuple[date, date, float, int]
"""The first day, the day after the last, the kWh, and the row's index."""


def _stated_periods(rows: Sequence[BillPeriod]) -> list[BillPeriod]:
    """Some utilities start a bill on the day on which the last one ended, and some on the day
    after.
    """
    shares_days = any(later[0] == earlier[1] for earlier, later in pairwise(rows))
    return [
        (start, end + timedelta(days=not shares_days), kwh, index)
        for start, end, kwh, index in rows
    ]


def _from_dates(
    table: Table, rows: list[tuple[date, float, int]], notes: list[str]
) -> UsageReading:
    days, amounts = [row[0] for row in rows], np.array([row[1] for row in rows])
    if "previous" not in table and is_running_total(table, "import", amounts):
        notes.append(_("The readings are a running total, so their differences are used."))
        periods = [(a[0], b[0], b[1] - a[1], b[2]) for a, b in pairwise(rows)]
        return _from_periods(table, periods, notes)
    usual = (
        round(median((later - earlier).days for earlier, later in pairwise(days)))
        if len(days) > 1
        else 30
    )
    is_calendar = all(day.day == 1 for day in days) or all(
        (day + timedelta(days=1)).day == 1 for day in days
    )
    if is_calendar and 28 <= usual <= 31:
        by_row = {index: ((day.year, day.month), kwh) for day, kwh, index in rows}
        months, values = zip(
            *(by_row.get(index, ((None, 1), None)) for index in range(len(table))), strict=True
        )
        return read_months(table, months, values, notes)
    if usual <= 1:
        notes.append(
            _("Daily readings do not show the hours of use, so they are kept as monthly totals.")
        )
        return _from_periods(
            table, [(day, day + timedelta(days=1), kwh, index) for day, kwh, index in rows], notes
        )
    billed_days = table.numbers("days")
    starts = bool(re.search("start|from", table.heading("date"), re.IGNORECASE))
    notes.append(
        _("Each date is taken as the first day of its bill.")
        if starts
        else _("Each date is taken as the end of the period that its bill covers.")
    )
    periods = []
    for place, (day, kwh, index) in enumerate(rows):
        neighbour = place + (1 if starts else -1)
        apart = abs((days[neighbour] - day).days) if 0 <= neighbour < len(days) else usual
        length = timedelta(
            days=min(abs(billed_days[index] or 0), 999) or (apart if apart < 1.6 * usual else usual)
        )
        periods.append(
            (day, day + length, kwh, index) if starts else (day - length, day, kwh, index)
        )
    return _from_periods(table, periods, notes)


def _from_periods(table: Table, periods: Sequence[BillPeriod], notes: list[str]) -> UsageReading:
    """Each bill is spread evenly over its days, and the last 365 days are gathered into months."""
    daily_kwh: dict[date, float] = {}
    for start, end, kwh, index in periods:
        length = (end - start).days
        if not 0 < length <= _LONGEST_BILL_DAYS or kwh < 0:
            table.problem(
                index, None, _("repeats a date, runs backwards or covers more than a year")
            )
        elif start + timedelta(days=min(2, length - 1)) in daily_kwh:
            table.problem(index, None, _("covers days that another row covers too"))
        else:
            daily_kwh |= {start + timedelta(days=day): kwh / length for day in range(length)}
    table.check()
    if not daily_kwh:
        raise InputError.at("", _("has no kWh figures"))
    last = max(daily_kwh)
    kept = {day: kwh for day, kwh in daily_kwh.items() if (last - day).days < DAYS_IN_YEAR}
    by_month = [[kwh for day, kwh in kept.items() if day.month == month] for month in range(1, 13)]
    monthly = [
        sum(days) / len(days) * length if days else None
        for days, length in zip(by_month, DAYS_IN_MONTH, strict=True)
    ]
    note = _("Use from {first} to {last}, shared among the calendar months by their days.")
    return _billed_year(
        monthly, [note.format(first=day_text(min(kept)), last=day_text(last)), *notes]
    )


def read_months(
    table: Table, months: Sequence[YearMonth], kwh: Sequence[float | None], notes: list[str]
) -> UsageReading:
    """Of several years, each month's latest bill is taken. Raises InputError."""
    bills: dict[tuple[int, int], float] = {}
    for index, ((year, month), amount) in enumerate(zip(months, kwh, strict=True)):
        if amount is not None and (year or 0, month) in bills:
            table.problem(
                index,
                None,
                _("gives {month} a second time: add the year, or add the bills up").format(
                    month=month_name(month - 1)
                ),
            )
        elif amount is not None:
            bills[year or 0, month] = amount
    table.check()
    latest = {month: amount for (_year, month), amount in sorted(bills.items())}
    told = [_("Bills for {count} months.").format(count=len(latest)), *notes]
    if len(bills) > len(latest):
        told.append(_("Where a month has several bills, the latest is used."))
    amounts = np.array([amount for _month, amount in sorted(bills.items())])
    if len(amounts) > 2 and "previous" not in table and is_running_total(table, "import", amounts):
        raise InputError.at(
            "", _("holds the meter's running readings: give each one's date, or each month's kWh")
        )
    return _billed_year([latest.get(month) for month in range(1, 13)], told)


def _billed_year(monthly_kwh: Sequence[float | None], notes: list[str]) -> UsageReading:
    known = [
        (kwh, days) for kwh, days in zip(monthly_kwh, DAYS_IN_MONTH, strict=True) if kwh is not None
    ]
    if not any(kwh for kwh, _days in known):
        raise InputError.at("", _("has no kWh figures"))
    daily_kwh = sum(kwh for kwh, _days in known) / sum(days for _kwh, days in known)
    if lacking := [month_name(index) for index, kwh in enumerate(monthly_kwh) if kwh is None]:
        note = _("There is no figure for {months}, so the daily mean of the other months is taken.")
        notes.append(note.format(months=", ".join(lacking)))
    filled = [
        round(daily_kwh * days if kwh is None else kwh, 3)
        for kwh, days in zip(monthly_kwh, DAYS_IN_MONTH, strict=True)
    ]
    if max(filled) > _MOST_KWH_A_MONTH:
        raise InputError.at("", _("has a month of more than 10 GWh: check its unit"))
    usual = median(filled)
    if odd := [
        month_name(index) for index, kwh in enumerate(filled) if not usual / 4 <= kwh <= usual * 4
    ]:
        notes.append(_("Check {months}: far from the other months.").format(months=", ".join(odd)))
    if sum(later > earlier for earlier, later in pairwise([*filled, filled[0]])) == 11:
        notes.append(
            _(
                "Every month is higher than the last. Check that these are not the meter's running "
                "readings."
            )
        )
    usage = Usage.parse({"monthly_kwh": filled, "source": source_text(notes)})
    return UsageReading(usage, daily_kwh * 1000, tuple(notes))
