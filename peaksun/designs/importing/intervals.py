"""Interval readings in a table with a row for each time."""

import re
from typing import NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view

from peaksun.engine.language import gettext as _
from peaksun.engine.quantities.series import Floats
from peaksun.tabular.columns import squeezed, unit_candidates
from peaksun.tabular.table import Table

from .clocks import SKIPPED_TIME, without_daylight_saving
from .metered_year import metered_year
from .notes import running_total_note, skipped_rows
from .readings import (
    MINUTES_IN_DAY,
    SENT,
    Integers,
    IntervalSeries,
    MeterChannels,
    UsageReading,
    from_running_totals,
)
from .row_times import RowTimes
from .usage_values import column_notes, is_running_total, read_interval_values, units_above

# Southern California Edison's files have this heading. They are in kWh, and do not say so.
_SCE_HEADING = "energyconsumptiontimeperiodstart"
_FURTHER_IMPORT = re.compile(r"control|^e[2-9]$", re.IGNORECASE)  # Such as a hot water circuit.
_MAIN_CHANNEL = ""
_EXPORT_CHANNEL = "export"
_STEADY_RUN = 4  # So many equal steps in a row are the meter's step there, and no gaps.
_GAP_RATIO = 1.5


class _Readings(NamedTuple):
    """One channel's readings in order of time."""

    rows: Integers
    """Each one's index in the table."""
    stamps: Integers
    values: Floats


def read_intervals(times: RowTimes) -> UsageReading:
    """Reads the columns of energy or power beside the times. Raises InputError."""
    table = times.table
    notes = skipped_rows(table) + column_notes(table) + times.notes
    units = table.units_in("import") or _units_elsewhere(table)
    rows_by_channel = _rows_by_channel(times)
    channels = MeterChannels()
    for key in table.present(("import", "export")):
        values, unit = read_interval_values(table, key, units, times.step, notes)
        table.check()
        for channel, rows in rows_by_channel.items():
            series = _series(times, key, rows, values, unit, notes)
            if key == "export" or channel == _EXPORT_CHANNEL:
                channels.add_export(series)
            else:
                channels.add_import(series, notes, has_export="export" in table)
    table.check()
    return metered_year(channels.imports, channels.exports, list(dict.fromkeys(notes)))


def _units_elsewhere(table: Table) -> set[str]:
    """Returns what could be a unit in the titles, or in the kind of reading: `Import (kWh)`."""
    if squeezed(table.heading("time")) == _SCE_HEADING:
        return {"kWh"}
    kinds = set(table.cells("direction")[:100])
    in_kinds = {unit for kind in kinds for unit in unit_candidates(kind).bracketed}
    return units_above(table) | in_kinds


def _rows_by_channel(times: RowTimes) -> dict[str, Integers]:
    """Returns the indexes of each channel's rows, from the file's oldest end."""
    rows = np.arange(len(times.table))
    if times.minutes[0] > times.minutes[-1]:
        rows = rows[::-1]
    kinds = times.table.cells("direction")
    channel_of = {kind: _channel_of(kind) for kind in set(kinds)}
    rows_by_channel = {}
    for channel in sorted(set(channel_of.values())):
        is_in_channel = np.array([channel_of[kind] == channel for kind in kinds])
        rows_by_channel[channel] = rows[is_in_channel[rows]]
    return rows_by_channel


def _channel_of(kind: str) -> str:
    """Kinds such as peak and off-peak take turns, so they are all the main channel."""
    if SENT.search(kind):
        return _EXPORT_CHANNEL
    return kind if _FURTHER_IMPORT.search(kind) else _MAIN_CHANNEL


def _series(
    times: RowTimes, key: str, rows: Integers, values: Floats, unit: str, notes: list[str]
) -> IntervalSeries:
    """Returns the intervals of one channel, from its rows of one column. It adds to `notes`."""
    step = times.step
    stamps = times.minutes[rows]
    stamps_end = times.stamps_end or _runs_to_midnight(stamps, step)
    if not times.is_standard:
        stamps = _in_standard_time(stamps, step, notes, stamps_end=stamps_end)
    readings = _in_order_of_time(rows, stamps, values[rows], step)
    is_total = unit == "Wh" and is_running_total(times.table, key, readings.values)
    has_repeats = (np.diff(readings.stamps) == 0).any()
    if has_repeats and step == 1 and (unit == "W" or is_total):
        readings = _one_for_each_minute(readings, is_total=is_total)
    elif has_repeats:
        readings = _without_repeats(times.table, readings, notes)
    if is_total:
        notes.append(running_total_note())
        return from_running_totals(readings.stamps, readings.values)
    if not len(readings.stamps):
        return IntervalSeries(readings.stamps, readings.stamps, readings.values)
    if stamps_end:
        notes.append(_("Each time is taken as the end of its interval."))
        minutes = _lengths(-readings.stamps[::-1], step)[::-1]  # The same rule, run backwards.
        starts = readings.stamps - minutes
    else:
        minutes = _lengths(readings.stamps, step)
        starts = readings.stamps
    wh = readings.values * minutes / 60 if unit == "W" else readings.values
    return IntervalSeries(starts, minutes, wh)


def _runs_to_midnight(stamps: Integers, step: int) -> bool:
    """A record that runs from one step after midnight to midnight is stamped at the ends."""
    return bool(stamps.min() % MINUTES_IN_DAY == step and stamps.max() % MINUTES_IN_DAY == 0)


def _in_standard_time(
    stamps: Integers, step: int, notes: list[str], *, stamps_end: bool
) -> Integers:
    standard = without_daylight_saving(stamps, step)
    if stamps_end:
        # The interval that ends as the clocks change may be stamped by the old clock or the new.
        by_starts = without_daylight_saving(stamps - step, step) + step
        if len(np.unique(by_starts)) > len(np.unique(standard)):
            standard = by_starts
    if (standard != stamps).any():
        note = _(
            "The file follows daylight saving. Its summer times are moved back to standard time."
        )
        notes.append(note)
    return standard


def _in_order_of_time(rows: Integers, stamps: Integers, values: Floats, step: int) -> _Readings:
    """Blanks are left out, and so are times in the hour that the clocks skipped."""
    known = np.flatnonzero(np.isfinite(values) & (stamps > SKIPPED_TIME + step))
    in_order = known[np.argsort(stamps[known], kind="stable")]
    return _Readings(rows[in_order], stamps[in_order], values[in_order])


def _one_for_each_minute(readings: _Readings, *, is_total: bool) -> _Readings:
    """For a logger that writes every few seconds, keeps each minute's first total or mean power."""
    stamps, firsts, counts = np.unique(readings.stamps, return_index=True, return_counts=True)
    if is_total:
        values = readings.values[firsts]
    else:
        values = np.add.reduceat(readings.values, firsts) / counts
    return _Readings(readings.rows[firsts], stamps, values)


def _without_repeats(table: Table, readings: _Readings, notes: list[str]) -> _Readings:
    """A time may be given twice, but only with the same reading."""
    rows, stamps, values = readings
    repeats = np.flatnonzero(np.diff(stamps) == 0) + 1
    for position in repeats[values[repeats] != values[repeats - 1]]:
        reason = _("has the same time as row {row} and another reading: keep one meter in the file")
        earlier_number = table.row_numbers[rows[position - 1]]
        table.problem(int(rows[position]), None, reason.format(row=earlier_number))
    notes.append(_("{count:,} repeated rows are counted once.").format(count=len(repeats)))
    kept = np.delete(np.arange(len(stamps)), repeats)
    return _Readings(rows[kept], stamps[kept], values[kept])


def _lengths(stamps: Integers, step: int) -> Integers:
    """Returns each interval's minutes. It lasts until the next one, unless that is after a gap.

    A meter's step may change part-way, so a steady run of steps of up to an hour holds no gap.
    """
    until_next = np.diff(stamps, append=stamps[-1] + step)
    padded = np.pad(until_next, _STEADY_RUN - 1, mode="edge")
    windows = sliding_window_view(padded, _STEADY_RUN)
    is_steady = (windows == windows[:, :1]).all(axis=1)
    in_a_run = sliding_window_view(is_steady, _STEADY_RUN).any(axis=1) & (until_next <= 60)
    in_a_run[[0, -1]] = False  # The padding would make a run of each end.
    lengths = np.where(in_a_run | (until_next < _GAP_RATIO * step), until_next, step)
    if len(stamps) > 2:  # The two ends go by their neighbours.
        if until_next[0] == lengths[1]:
            lengths[0] = until_next[0]
        if in_a_run[-2]:
            lengths[-1] = lengths[-2]
    return lengths
