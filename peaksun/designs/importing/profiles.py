"""Interval readings without a time on each row: a row for each day, or bare values in order."""

import re
from datetime import datetime, timedelta

import numpy as np

from peaksun.engine.language import gettext as _
from peaksun.engine.quantities.series import Floats
from peaksun.tabular.dates import parse_clock
from peaksun.tabular.problems import quoted
from peaksun.tabular.table import CellColumn, Table

from .intervals import SENT, add_net, from_running_totals, units_above
from .notes import listed, skipped_rows
from .readings import MINUTES_IN_DAY, IntervalSeries, UsageReading, metered_year, minute_of
from .usage_columns import ask_unit, is_running_total, read_values, value_column

_STEPS_IN_YEAR = {
    days * MINUTES_IN_DAY // step: (days, step)
    for days in (365, 366)
    for step in (60, 30, 20, 15, 10, 5)
}
_STEPS_IN_DAY = {MINUTES_IN_DAY // step: (1, step) for step in (60, 30, 15)}


def clock_columns(table: Table) -> list[int]:
    """Where a row is a day: the places of the columns that are headed by times, if they fill it."""
    heads = [re.split(r"\s?[-–]\s?", heading)[0] for heading in table.headings]
    places = [
        place
        for place, head in enumerate(heads)
        if parse_clock(head) or (head.isdecimal() and len(head) < 4)
    ]
    return places if len(places) in (24, 48, 96, 144, 288) else []


def read_days_across(table: Table) -> UsageReading:
    """A row for each day, from midnight. Raises InputError."""
    places = clock_columns(table)
    step = MINUTES_IN_DAY // len(places)
    clock = parse_clock(re.split(r"\s?[-–]\s?", table.headings[places[0]])[0])
    if clock and clock[0] > timedelta(minutes=step):
        table.problem(None, None, _("must start each day at midnight"))
    days = table.moments("date", step_days=1)
    cells = CellColumn(
        table, [(number, place) for number in table.row_numbers for place in places], value_column()
    )
    values, unit = read_values(
        cells, "import", set(table.cells("unit")) - {""} or units_above(table)
    )
    notes = skipped_rows(table)
    if not unit:
        values, unit, told = ask_unit(table, values, step)
        notes += told
    by_kind: dict[str, dict[int, Floats]] = {}
    for index, (day, kind, row) in enumerate(
        zip(days, table.cells("direction"), values.reshape(len(table), -1), strict=True)
    ):
        if day and minute_of(day) in by_kind.setdefault(kind, {}):
            table.problem(index, "date", _("is given twice"))
        elif day:
            by_kind[kind][minute_of(day)] = row * step / 60 if unit == "W" else row
    table.check()
    tracks: dict[bool, list[IntervalSeries]] = {False: [], True: []}
    for kind, rows in by_kind.items():
        start = (np.array(sorted(rows))[:, None] + np.arange(0, MINUTES_IN_DAY, step)).ravel()
        wh = np.concatenate([rows[day] for day in sorted(rows)])
        known = np.isfinite(wh)
        track = IntervalSeries(start[known], np.full(known.sum(), step), wh[known])
        if SENT.search(kind):
            tracks[True].append(IntervalSeries(track.start, track.minutes, np.abs(track.wh)))
        else:
            add_net(tracks, track, notes)
    if len(by_kind) > 1:
        notes.append(
            _("Kinds of reading: {kinds}.").format(kinds=listed([quoted(kind) for kind in by_kind]))
        )
    return metered_year(tracks[False], tracks[True], notes)


def is_year_of_values(count: int) -> bool:
    return count in _STEPS_IN_YEAR


def is_typical_day(table: Table) -> bool:
    """Hours or times of day in order from midnight, without dates."""
    if len(table) not in _STEPS_IN_DAY or "date" in table or "month" in table:
        return False
    step, cells = (
        _STEPS_IN_DAY[len(table)][1],
        [re.split(r"\s?[-–]\s?", cell)[0] for cell in table.cells("time")],
    )
    clocks = [parse_clock(cell) for cell in cells]
    counts = [
        clock[0] // timedelta(minutes=step) if clock else cell
        for cell, clock in zip(cells, clocks, strict=True)
    ]
    return any(
        list(map(str, counts[:-1])) == list(map(str, range(first, first + len(table) - 1)))
        for first in (0, 1)
    )


def read_year_of_values(table: Table) -> UsageReading:
    """8,760 values from the first hour of January, as many shorter steps, or one typical day.

    Raises InputError.
    """
    days, step = (_STEPS_IN_YEAR | _STEPS_IN_DAY)[len(table)]
    first = minute_of(datetime(2024 if days == 366 else 2018, 1, 1))  # Both began on a Monday.
    notes = [
        _(
            "{count:,} values without dates, taken to start at midnight on a Monday, 1 January."
        ).format(count=len(table))
    ]
    tracks: dict[bool, list[IntervalSeries]] = {False: [], True: []}
    for key in filter(table.__contains__, ("import", "export")):
        values, unit = read_values(table, key, table.units_in("import") or units_above(table))
        if not unit:
            values, unit, told = ask_unit(table, values, step)
            notes += told
        table.check()
        known = np.flatnonzero(np.isfinite(values))
        start, minutes = first + known * step, np.full(len(known), step)
        if unit == "Wh" and is_running_total(table, key, values):
            track = from_running_totals(start, values[known])
        else:
            track = IntervalSeries(
                start, minutes, values[known] * (step / 60 if unit == "W" else 1)
            )
        if blanks := len(values) - len(known):
            notes.append(
                _("{count:,} values are blank, and are filled from nearby weeks.").format(
                    count=blanks
                )
            )
        if key == "export":
            tracks[True].append(IntervalSeries(track.start, track.minutes, np.abs(track.wh)))
        else:
            add_net(tracks, track, notes, has_export="export" in table)
    return metered_year(tracks[False], tracks[True], list(dict.fromkeys(notes)), is_dated=False)
