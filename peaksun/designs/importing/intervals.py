"""Interval readings in a table with a row for each time."""

import re
from dataclasses import dataclass, field
from datetime import datetime, timedelta

import numpy as np

from peaksun.engine.language import gettext as _
from peaksun.engine.quantities.series import Floats
from peaksun.engine.schema import InputError
from peaksun.tabular.columns import squeezed, unit_candidates
from peaksun.tabular.dates import parse_clock
from peaksun.tabular.table import Table

from .clocks import SKIPPED_TIME, from_offsets, without_daylight_saving
from .notes import skipped_rows
from .readings import (
    MINUTES_IN_DAY,
    Integers,
    IntervalSeries,
    UsageReading,
    metered_year,
    minute_of,
)
from .usage_columns import ask_unit, column_notes, is_running_total, read_values

LONGEST_INTERVAL_MINUTES = 360
_ENDING = re.compile(r"\bend(ing)?\b|^he$|enddate|endtime", re.IGNORECASE)
SENT = re.compile(r"export|generat|feed|solar|receiv|inject|return|^b\d$", re.IGNORECASE)
_SCE_HEADING = (  # Southern California Edison's files are in kWh, and do not say so.
    "energyconsumptiontimeperiodstart"
)
_TAKEN_BESIDES = re.compile(r"control|^e[2-9]$", re.IGNORECASE)


@dataclass
class RowTimes:
    """When each row of a table was stamped, on the file's own clock."""

    table: Table
    minutes: Integers
    stamps_end: bool = False
    is_standard: bool = False
    notes: list[str] = field(default_factory=list)

    @property
    def step(self) -> int:
        """The commonest number of minutes between rows."""
        steps, counts = np.unique(np.diff(np.unique(self.minutes)), return_counts=True)
        return int(steps[counts.argmax()]) if len(steps) else MINUTES_IN_DAY


def read_times(table: Table, site_offset: float | None) -> RowTimes:
    """Raises InputError."""
    key = next(key for key in ("date", "end", "time") if key in table)
    is_in_parts = "year" in table and "month" in table and ("day" in table or key == "time")
    clocks = table.cells("time") if key != "time" or is_in_parts else []
    is_counted = any(clocks) and all(cell.isdecimal() and len(cell) < 4 for cell in clocks)
    time_key = "" if is_counted or key == "time" else "time"
    if (
        key == "date"
        and "time" not in table
        and "end" in table
        and parse_clock(table.cells("end")[0])
    ):
        time_key = "" if ":" in table.cells("date")[0] else "end"
    read = _from_parts(table) if is_in_parts else table.moments(key, time_key, step_days=1)
    for index, cell in enumerate(table.cells(key)):
        if read[index] is None and len(cell) < 5 and not cell.isdecimal():
            table.problem(index, key, _("has no date"))
    table.check()
    moments = [moment for moment in read if moment]
    if len(moments) < len(read):
        raise InputError.at("", _("has rows without a date"))
    stamps_end = bool(
        _ENDING.search(table.heading(time_key if time_key in table else key).replace("_", " "))
    )
    if any(moment.tzinfo for moment in moments):
        if not all(moment.tzinfo for moment in moments):
            raise InputError.at(
                "", _("gives an offset from UTC with some of its times, and not with others")
            )
        minutes, notes = from_offsets(moments, site_offset)
        return RowTimes(table, minutes, stamps_end, True, notes)
    if re.search(
        r"\b(utc|gmt)\b(?! ?[+-])",
        f"{table.heading(key)} {table.heading('time')}".replace("_", " "),
        re.IGNORECASE,
    ):
        minutes, notes = from_offsets(moments, site_offset)
        return RowTimes(table, minutes, stamps_end, True, notes)
    minutes = np.array([minute_of(moment) for moment in moments], dtype=np.int64)
    if (
        is_counted
    ):  # Hours from 0 or from 1, or half-hours from 1 to 48. A day of 25 hours has its own numbers.
        counts = np.array([int(cell) for cell in clocks])
        step = next((step for step in (60, 30, 15) if counts.max() <= 25 * 60 // step), 5)
        return RowTimes(table, minutes + (counts - min(counts.min(), 1)) * step)
    return RowTimes(table, minutes, stamps_end)


def _from_parts(table: Table) -> list[datetime | None]:
    """Year, month and day in columns of their own."""
    moments: list[datetime | None] = []
    parts = zip(
        table.cells("year"),
        table.cells("month"),
        table.cells("day"),
        table.cells("time"),
        strict=True,
    )
    for index, (year, month, day, time) in enumerate(parts):
        clock = (timedelta(), None) if time.isdecimal() or not time else parse_clock(time)
        try:
            moments.append(
                datetime(int(year), int(month), int(day)) + clock[0]
                if clock and 1900 < int(year) < 2200
                else None
            )
        except (ValueError, OverflowError):
            moments.append(None)
        if moments[-1] is None:
            table.problem(index, None, _("does not give a date and time"))
    return moments


def read_intervals(times: RowTimes) -> UsageReading:
    """A row for each time. Raises InputError."""
    table, step = times.table, times.step
    notes = skipped_rows(table) + column_notes(table) + times.notes
    beside = {
        unit for kind in set(table.cells("direction")[:100]) for unit in unit_candidates(kind)[0]
    }
    above = units_above(table) | beside
    if squeezed(table.heading("time")) == _SCE_HEADING:
        above = {"kWh"}
    order = np.arange(len(table))[:: -1 if times.minutes[0] > times.minutes[-1] else 1]
    kinds = table.cells("direction")
    kind_of = {
        kind: "export" if SENT.search(kind) else kind if _TAKEN_BESIDES.search(kind) else ""
        for kind in set(kinds)
    }
    tracks: dict[bool, list[IntervalSeries]] = {False: [], True: []}
    for key in filter(table.__contains__, ("import", "export")):
        values, unit = read_values(table, key, table.units_in("import") or above)
        if not unit:
            values, unit, told = ask_unit(table, values, step)
            notes += told
        table.check()
        for kind in sorted(set(kind_of.values())):
            rows = order[np.array([kind_of[each] == kind for each in kinds])[order]]
            track = _track(times, key, rows, values, unit, notes)
            if key == "export" or kind == "export":
                tracks[True].append(IntervalSeries(track.start, track.minutes, np.abs(track.wh)))
                continue
            add_net(tracks, track, notes, has_export="export" in table)
    table.check()
    return metered_year(tracks[False], tracks[True], list(dict.fromkeys(notes)))


def add_net(
    tracks: dict[bool, list[IntervalSeries]],
    track: IntervalSeries,
    notes: list[str],
    *,
    has_export: bool = False,
) -> None:
    tracks[False].append(IntervalSeries(track.start, track.minutes, np.maximum(track.wh, 0)))
    if (track.wh < 0).any() and not has_export:
        if not (track.wh > 0).any():
            raise InputError.at(
                "", _("has only negative readings: energy taken from the grid must be positive")
            )
        tracks[True].append(IntervalSeries(track.start, track.minutes, np.maximum(-track.wh, 0)))
        notes.append(_("Negative readings are taken as export."))


def _track(
    times: RowTimes, key: str, rows: Integers, values: Floats, unit: str, notes: list[str]
) -> IntervalSeries:
    table, step, stamps = times.table, times.step, times.minutes[rows]
    # A record that runs from one step after midnight to midnight is stamped at the intervals' ends.
    stamps_end = times.stamps_end or (
        stamps.min() % MINUTES_IN_DAY == step and stamps.max() % MINUTES_IN_DAY == 0
    )
    if not times.is_standard:
        trials = [
            without_daylight_saving(stamps - back, step) + back
            for back in (0, step)[: 1 + bool(stamps_end)]
        ]
        standard = max(trials, key=lambda trial: len(np.unique(trial)))
        if (standard != stamps).any():
            notes.append(
                _(
                    "The file follows daylight saving. Its summer times are moved back to standard "
                    "time."
                )
            )
        stamps = standard
    known = np.isfinite(values[rows]) & (stamps > SKIPPED_TIME + step)
    by_time = np.argsort(stamps[known], kind="stable")
    rows, stamps = rows[known][by_time], stamps[known][by_time]
    amounts = values[rows]
    is_total = unit == "Wh" and is_running_total(table, key, amounts)
    repeats = np.flatnonzero(np.diff(stamps) == 0) + 1
    if (
        step == 1 and len(repeats) and (unit == "W" or is_total)
    ):  # A logger that writes every few seconds.
        stamps, first, counts = np.unique(stamps, return_index=True, return_counts=True)
        amounts = amounts[first] if is_total else np.add.reduceat(amounts, first) / counts
    elif len(repeats):
        for place in repeats[amounts[repeats] != amounts[repeats - 1]]:
            reason = _(
                "has the same time as row {row} and another reading: keep one meter in the file"
            )
            table.problem(
                int(rows[place]), None, reason.format(row=table.row_numbers[rows[place - 1]])
            )
        notes.append(_("{count:,} repeated rows are counted once.").format(count=len(repeats)))
        stamps, amounts = np.delete(stamps, repeats), np.delete(amounts, repeats)
    if is_total:
        notes.append(_("The readings are a running total, so their differences are used."))
        return from_running_totals(stamps, amounts)
    if not len(stamps):
        return IntervalSeries(stamps, stamps, amounts)
    if stamps_end:
        notes.append(_("Each time is taken as the end of its interval."))
        minutes = _lengths(-stamps[::-1], step)[::-1]
        stamps = stamps - minutes
    else:
        minutes = _lengths(stamps, step)
    return IntervalSeries(stamps, minutes, amounts * minutes / 60 if unit == "W" else amounts)


def _lengths(stamps: Integers, step: int) -> Integers:
    """Each interval lasts until the next, unless that is a gap. A meter's step may change part-way."""
    apart = np.diff(stamps, append=stamps[-1] + step)
    padded = np.pad(apart, 3, mode="edge")
    windows = np.lib.stride_tricks.sliding_window_view(padded, 4)
    is_steady = (windows == windows[:, :1]).all(axis=1)
    in_a_run = np.lib.stride_tricks.sliding_window_view(is_steady, 4).any(axis=1) & (apart <= 60)
    in_a_run[[0, -1]] = False
    lengths = np.where(in_a_run | (apart < 1.5 * step), apart, step)
    if len(stamps) > 2:
        lengths[0] = apart[0] if apart[0] == lengths[1] else lengths[0]
        lengths[-1] = lengths[-2] if in_a_run[-2] else lengths[-1]
    return lengths


def from_running_totals(stamps: Integers, totals: Floats) -> IntervalSeries:
    """A register that drops out reads zero.

    Where it falls or rolls over, that step and the next are a gap.
    """
    is_read = (totals != 0) | (np.maximum.accumulate(totals) == 0)
    stamps, totals = stamps[is_read], totals[is_read]
    wh, minutes = np.diff(totals), np.diff(stamps)
    is_sound = (
        (wh >= 0) & (np.concatenate(([0], wh[:-1])) >= 0) & (minutes <= LONGEST_INTERVAL_MINUTES)
    )
    return IntervalSeries(stamps[:-1][is_sound], minutes[is_sound], wh[is_sound])


def units_above(table: Table) -> set[str]:
    """A title such as `Consumption in kWh` gives the unit, but `5 kW system` does not."""
    titles = [
        cell
        for row in table.sheet.rows[: max(table.heading_row - 1, 0)]
        for cell in row
        if len(cell) < 120
    ]
    return {
        unit
        for cell in titles
        if not re.search(r"\d ?k?w", cell, re.IGNORECASE)
        for units in unit_candidates(cell)
        for unit in units
    }
