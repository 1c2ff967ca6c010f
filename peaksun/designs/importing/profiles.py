"""Interval readings without a time on each row: a row for each day, or bare values in order."""

import re
from datetime import datetime, timedelta
from typing import NamedTuple

import numpy as np

from peaksun.engine.language import gettext as _
from peaksun.engine.quantities.series import Floats
from peaksun.tabular.dates import parse_clock
from peaksun.tabular.problems import quoted
from peaksun.tabular.table import CellColumn, Table

from .metered_year import metered_year
from .notes import listed, skipped_rows
from .readings import (
    MINUTES_IN_DAY,
    SENT,
    IntervalSeries,
    MeterChannels,
    UsageReading,
    from_running_totals,
    minute_of,
)
from .usage_columns import UNIT, value_column
from .usage_values import is_running_total, read_interval_values, units_above


class _Span(NamedTuple):
    """What a number of bare values must cover."""

    days: int
    step_minutes: int


def _spans(days: int, steps_minutes: tuple[int, ...]) -> dict[int, _Span]:
    """Returns the spans by their number of values."""
    return {days * MINUTES_IN_DAY // step: _Span(days, step) for step in steps_minutes}


_STEPS_OF_A_YEAR = (60, 30, 20, 15, 10, 5)
_WHOLE_YEARS = _spans(365, _STEPS_OF_A_YEAR) | _spans(366, _STEPS_OF_A_YEAR)
_TYPICAL_DAYS = _spans(1, (60, 30, 15))
_DAYS_ACROSS = _spans(1, (60, 30, 15, 10, 5))
# Both of these years began on a Monday.
_COMMON_YEAR = 2018
_LEAP_YEAR = 2024
_DASH = re.compile(r"\s?[-–]\s?")


def clock_columns(table: Table) -> list[int]:
    """Returns the places of the columns that are headed by times, if together they fill a day."""
    starts = map(_start_of_span, table.headings)
    places = [
        place
        for place, start in enumerate(starts)
        if parse_clock(start) or (start.isdecimal() and len(start) < 4)
    ]
    return places if len(places) in _DAYS_ACROSS else []


def _start_of_span(text: str) -> str:
    """`00:00-00:30` gives `00:00`."""
    start, *_end = _DASH.split(text)
    return start


def read_days_across(table: Table) -> UsageReading:
    """Reads a table with a row for each day, which runs from midnight. Raises InputError."""
    places = clock_columns(table)
    step = MINUTES_IN_DAY // len(places)
    first_clock = parse_clock(_start_of_span(table.headings[places[0]]))
    if first_clock and first_clock.since_midnight > timedelta(minutes=step):
        table.problem(None, None, _("must start each day at midnight"))
    days = table.moments("date", step_days=1)
    all_cells = [(number, place) for number in table.row_numbers for place in places]
    cells = CellColumn(table, all_cells, value_column())
    units = set(filter(None, table.cells(UNIT))) or units_above(table)
    notes = skipped_rows(table)
    values, unit = read_interval_values(cells, "import", units, step, notes)
    wh = values * step / 60 if unit == "W" else values
    days_by_kind = _days_by_kind(table, days, wh.reshape(len(table), -1))
    table.check()
    channels = MeterChannels()
    for kind, wh_by_day in days_by_kind.items():
        if SENT.search(kind):
            channels.add_export(_joined_days(wh_by_day, step))
        else:
            channels.add_import(_joined_days(wh_by_day, step), notes)
    if len(days_by_kind) > 1:
        kinds = listed([quoted(kind) for kind in days_by_kind])
        notes.append(_("Kinds of reading: {kinds}.").format(kinds=kinds))
    return metered_year(channels.imports, channels.exports, notes)


def _days_by_kind(
    table: Table, days: list[datetime | None], rows_wh: Floats
) -> dict[str, dict[int, Floats]]:
    """Returns each row's readings, by its kind of reading and then by its day's first minute."""
    days_by_kind: dict[str, dict[int, Floats]] = {}
    for index, (day, kind) in enumerate(zip(days, table.cells("direction"), strict=True)):
        if day is None:
            continue
        wh_by_day = days_by_kind.setdefault(kind, {})
        if minute_of(day) in wh_by_day:
            table.problem(index, "date", _("is given twice"))
        else:
            wh_by_day[minute_of(day)] = rows_wh[index]
    return days_by_kind


def _joined_days(wh_by_day: dict[int, Floats], step: int) -> IntervalSeries:
    day_starts = sorted(wh_by_day)
    starts = np.add.outer(day_starts, np.arange(0, MINUTES_IN_DAY, step)).ravel()
    wh = np.concatenate([wh_by_day[day] for day in day_starts])
    known = np.isfinite(wh)
    return IntervalSeries(starts[known], np.full(known.sum(), step), wh[known])


def is_year_of_values(count: int) -> bool:
    """Tells whether so many values fill a year in even steps, as 8,760 hours do."""
    return count in _WHOLE_YEARS


def is_typical_day(table: Table) -> bool:
    """Tells whether the rows are the times or numbers of one day's intervals, without dates."""
    if len(table) not in _TYPICAL_DAYS or table.has_any(("date", "month")):
        return False
    step = _TYPICAL_DAYS[len(table)].step_minutes
    # The last row is not looked at, since it may be 24:00 or 00:00.
    numbers = [_interval_number(cell, step) for cell in table.cells("time")[:-1]]
    from_0 = [str(number) for number in range(len(numbers))]
    from_1 = [str(number + 1) for number in range(len(numbers))]
    return numbers in (from_0, from_1)


def _interval_number(cell: str, step: int) -> str:
    start = _start_of_span(cell)
    clock = parse_clock(start)
    return str(clock.since_midnight // timedelta(minutes=step)) if clock else start


def read_year_of_values(table: Table) -> UsageReading:
    """Reads 8,760 values from the first hour of January, or shorter steps, or one typical day.

    Raises InputError.
    """
    days, step = (_WHOLE_YEARS | _TYPICAL_DAYS)[len(table)]
    first_minute = minute_of(datetime(_LEAP_YEAR if days == 366 else _COMMON_YEAR, 1, 1))
    note = _("{count:,} values without dates, taken to start at midnight on a Monday, 1 January.")
    notes = [note.format(count=len(table))]
    units = table.units_in("import") or units_above(table)
    channels = MeterChannels()
    for key in table.present(("import", "export")):
        values, unit = read_interval_values(table, key, units, step, notes)
        table.check()
        known = np.flatnonzero(np.isfinite(values))
        starts = first_minute + known * step
        if unit == "Wh" and is_running_total(table, key, values):
            series = from_running_totals(starts, values[known])
        else:
            wh_per_value = step / 60 if unit == "W" else 1
            series = IntervalSeries(starts, np.full(len(known), step), values[known] * wh_per_value)
        if len(known) < len(values):
            note = _("{count:,} values are blank, and are filled from nearby weeks.")
            notes.append(note.format(count=len(values) - len(known)))
        if key == "export":
            channels.add_export(series)
        else:
            channels.add_import(series, notes, has_export="export" in table)
    distinct_notes = list(dict.fromkeys(notes))
    return metered_year(channels.imports, channels.exports, distinct_notes, is_dated=False)
