"""NEM12, the interval format of Australia's electricity market (AEMO's Meter Data File Format).

The first cell of each row says what kind of record it is. A 200 record opens a channel, each 300
record is one of its days, and 400 records give the quality of parts of that day.
"""

import math
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np

from peaksun.engine.language import gettext as _
from peaksun.engine.quantities.series import Floats
from peaksun.tabular.cells import Worksheet, cell_at
from peaksun.tabular.columns import Column
from peaksun.tabular.dates import DAY_FIRST, date_readings
from peaksun.tabular.measures import PLAIN, WATT_HOURS, size_of
from peaksun.tabular.problems import Question, column_letter, quoted
from peaksun.tabular.table import CellColumn, Table

from .metered_year import metered_year
from .notes import listed
from .readings import MINUTES_IN_DAY, IntervalSeries, UsageReading

# The kinds of record.
_HEADER = "100"
_CHANNEL = "200"
_NEM13_READING = "250"
_DAY = "300"
_QUALITY = "400"
_END = "900"
# The places of a 200 record's cells.
_METER_PLACE = 1
_SUFFIX_PLACE = 4
_UNIT_PLACE = 7
_MINUTES_PLACE = 8
# The places of a 300 record's cells. The day's quality follows its readings.
_DATE_PLACE = 1
_FIRST_READING_PLACE = 2
# The first letters of a channel's suffix, and of a quality.
_IMPORT = "E"
_EXPORT = "B"
_NULL = "N"
_ESTIMATED = ("E", "S", "F")

_ALL_METERS = "all"
_MOST_METERS_OFFERED = 20
_LARGEST_READING_WH = 1e12


class _ChannelName(NamedTuple):
    meter: str
    suffix: str


@dataclass
class _Day:
    wh: Floats
    is_estimated: bool


_Days = dict[int, _Day]
"""A channel's days, by their ordinal. A day that is sent again replaces the earlier one."""


class _OpenChannel(NamedTuple):
    """What a 200 record says of the 300 records below it."""

    days: _Days
    readings_a_day: int
    wh_per_unit: float


def is_nem(sheet: Worksheet) -> bool:
    """Tells whether the file is NEM12 or NEM13, by its header or by a channel's record."""
    first_records = [row for row in sheet.rows[:20] if len(row) > 1][:6]
    return any(_is_header(row) or _opens_a_channel(row) for row in first_records)


def _is_header(row: list[str]) -> bool:
    record, version, *_rest = row
    return record == _HEADER and version.upper() in ("NEM12", "NEM13")


def _opens_a_channel(row: list[str]) -> bool:
    if row[0] != _CHANNEL or len(row) <= _MINUTES_PLACE:
        return False
    return row[_UNIT_PLACE].lower().endswith(("wh", "varh"))


def read_nem12(table: Table) -> UsageReading:
    """Reads a table that holds every row of the file. Raises InputError."""
    records = _Records(table)
    records.read()
    channels = _of_chosen_meter(table, records.channels)
    table.check()
    channels = {name: days for name, days in channels.items() if days}
    imports = [_series(days) for name, days in channels.items() if name.suffix[0] == _IMPORT]
    exports = [_series(days) for name, days in channels.items() if name.suffix[0] == _EXPORT]
    return metered_year(imports, exports, _notes(table, channels, records.unused_channels))


def _of_chosen_meter(
    table: Table, channels: dict[_ChannelName, _Days]
) -> dict[_ChannelName, _Days]:
    meters = list(dict.fromkeys(name.meter for name in channels))
    if len(meters) <= 1:
        return channels
    options = (
        *((meter, meter) for meter in meters[:_MOST_METERS_OFFERED]),
        (_ALL_METERS, _("All of them, added up")),
    )
    text = _("The file holds several meters. Which one is this site's?")
    chosen = table.ask(Question("meter", text, options))
    return {name: days for name, days in channels.items() if chosen in (name.meter, _ALL_METERS)}


def _series(days: _Days) -> IntervalSeries:
    """The step is worked out for each day, since a meter may be changed."""
    starts = []
    lengths = []
    readings = []
    for ordinal, day in sorted(days.items()):
        step = MINUTES_IN_DAY // len(day.wh)
        starts.append(ordinal * MINUTES_IN_DAY + np.arange(0, MINUTES_IN_DAY, step))
        lengths.append(np.full(len(day.wh), step))
        readings.append(day.wh)
    wh = np.concatenate(readings)
    known = np.isfinite(wh)
    return IntervalSeries(
        start=np.concatenate(starts)[known],
        minutes=np.concatenate(lengths)[known],
        wh=wh[known],
        is_unbroken=True,
    )


def _notes(table: Table, channels: dict[_ChannelName, _Days], unused: list[str]) -> list[str]:
    suffixes = ", ".join(sorted({name.suffix for name in channels}))
    note = _("NEM12, channels {channels}: E is taken from the grid and B is sent to it.")
    notes = [note.format(channels=suffixes)]
    if unused:
        note = _("Channels that are not energy taken or sent are left out: {names}.")
        notes.append(note.format(names=listed(list(dict.fromkeys(unused)))))
    estimated_days = {
        ordinal for days in channels.values() for ordinal, day in days.items() if day.is_estimated
    }
    if estimated_days:
        note = _("The utility estimated readings on {days:,} days.")
        notes.append(note.format(days=len(estimated_days)))
    if not any(row[0] == _END for row in table.rows):
        notes.append(_("The file lacks its closing 900 record, so it may have been cut short."))
    return notes


class _Records:
    """Reads the records from the top down, since each depends on those above it.

    Problems are left on the table.
    """

    def __init__(self, table: Table) -> None:
        self.table = table
        self.channels: dict[_ChannelName, _Days] = {}
        self.unused_channels: list[str] = []

    def read(self) -> None:
        is_below_a_channel = False
        channel = None  # It stays None below a channel that is not used.
        day = None
        for index, row in enumerate(self.table.rows):
            record = row[0]
            if record == _NEM13_READING:
                reason = _("is NEM13, which has no intervals: ask the utility for NEM12")
                self.table.problem(index, None, reason)
                return
            if record == _CHANNEL:
                is_below_a_channel = True
                channel = self._open_channel(index, row)
                day = None
            elif record == _DAY:
                if channel:
                    day = self._read_day(index, row, channel)
                elif not is_below_a_channel:
                    reason = _("is a 300 record with no 200 record above it")
                    self.table.problem(index, None, reason)
            elif record == _QUALITY and day and _gives_intervals(row):
                _apply_quality(row, day)
            elif is_below_a_channel and len(row) > 24:  # So long a row is a day that is damaged.
                self.table.problem(index, None, _("is not a NEM12 record"))

    def _open_channel(self, index: int, row: list[str]) -> _OpenChannel | None:
        minutes_cell = cell_at(row, _MINUTES_PLACE)
        minutes = int(minutes_cell) if minutes_cell.isdecimal() and len(minutes_cell) < 4 else 0
        if not minutes or 60 % minutes:
            reason = _("is a 200 record without a usable interval length in column I")
            self.table.problem(index, None, reason)
            return None
        suffix = row[_SUFFIX_PLACE]
        unit = row[_UNIT_PLACE]
        wh_per_unit = size_of(unit, WATT_HOURS)
        if not wh_per_unit or suffix[:1].upper() not in (_IMPORT, _EXPORT):
            self.unused_channels.append(quoted(f"{suffix} ({unit})"))
            return None
        name = _ChannelName(quoted(row[_METER_PLACE]), quoted(suffix.upper()))
        days = self.channels.setdefault(name, {})
        return _OpenChannel(days, MINUTES_IN_DAY // minutes, float(wh_per_unit))

    def _read_day(self, index: int, row: list[str], channel: _OpenChannel) -> _Day | None:
        date = date_readings(cell_at(row, _DATE_PLACE)).get(DAY_FIRST)
        if not date:
            number = self.table.row_numbers[index]
            reason = _("is not a date such as 20250331")
            self.table.report(number, column_letter(_DATE_PLACE), reason)
            return None
        quality_place = _FIRST_READING_PLACE + channel.readings_a_day
        quality = cell_at(row, quality_place).upper()
        if not (quality[:1].isalpha() or len(row) == quality_place):
            reason = _("does not have the {count} readings that its 200 record promises")
            self.table.problem(index, None, reason.format(count=channel.readings_a_day))
            return None
        wh = np.array(self._readings(index, row, quality_place)) * channel.wh_per_unit
        if (wh < 0).any() or (wh > _LARGEST_READING_WH).any():
            self.table.problem(index, None, _("has a reading that is negative or far too large"))
            return None
        if quality.startswith(_NULL):
            wh[:] = np.nan
        day = _Day(wh, is_estimated=quality.startswith(_ESTIMATED))
        channel.days[date.toordinal()] = day
        return day

    def _readings(self, index: int, row: list[str], end_place: int) -> list[float]:
        try:
            # The format has no thousands separators, so a comma is a decimal one.
            return [float(cell.replace(",", ".")) for cell in row[_FIRST_READING_PLACE:end_place]]
        except ValueError:  # Readings are missing, or spelled in some other way.
            number = self.table.row_numbers[index]
            places = [(number, place) for place in range(_FIRST_READING_PLACE, end_place)]
            cells = CellColumn(self.table, places, Column("reading", _("Reading"), units=PLAIN))
            return [math.nan if value is None else value for value in cells.numbers("reading")]


def _gives_intervals(row: list[str]) -> bool:
    """Tells whether a 400 record has its first and last interval, and a quality."""
    return len(row) > 3 and all(cell.isdecimal() and len(cell) < 5 for cell in row[1:3])


def _apply_quality(row: list[str], day: _Day) -> None:
    """The intervals of a 400 record are counted from 1."""
    _record, first, last, quality, *_reason = row
    if quality.upper().startswith(_ESTIMATED):
        day.is_estimated = True
    if quality.upper().startswith(_NULL):
        day.wh[max(int(first) - 1, 0) : int(last)] = np.nan
