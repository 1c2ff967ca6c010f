"""NEM12, the interval format of Australia's electricity market (AEMO's Meter Data File Format).

A 200 record opens a channel, each 300 record is one of its days, and 400 records give the quality
of parts of that day.
"""

import math
from dataclasses import dataclass, field

import numpy as np

from peaksun.engine.language import gettext as _
from peaksun.engine.quantities.series import Floats
from peaksun.tabular.cells import Worksheet
from peaksun.tabular.columns import Column
from peaksun.tabular.dates import DAY_FIRST, date_readings
from peaksun.tabular.measures import PLAIN, WATT_HOURS, size_of
from peaksun.tabular.problems import Question, column_letter, quoted
from peaksun.tabular.table import CellColumn, Table

from .notes import listed
from .readings import MINUTES_IN_DAY, IntervalSeries, UsageReading, metered_year

_ALL_METERS = "all"
_NULL, _ESTIMATED = "N", ("E", "S", "F")


@dataclass
class _Day:
    wh: Floats
    is_estimated: bool


@dataclass
class _Channel:
    days: dict[int, _Day] = field(default_factory=dict)
    """A day that is sent again replaces the earlier one."""

    def track(self) -> IntervalSeries:
        days = sorted(self.days.items())
        start = np.concatenate(
            [
                day * MINUTES_IN_DAY + np.arange(0, MINUTES_IN_DAY, MINUTES_IN_DAY // len(each.wh))
                for day, each in days
            ]
        )
        minutes = np.concatenate(
            [np.full(len(each.wh), MINUTES_IN_DAY // len(each.wh)) for _day, each in days]
        )
        wh = np.concatenate([each.wh for _day, each in days])
        known = np.isfinite(wh)
        return IntervalSeries(start[known], minutes[known], wh[known], is_unbroken=True)


def is_nem(sheet: Worksheet) -> bool:
    rows = [row for row in sheet.rows[:20] if len(row) > 1][:6]
    has_header = any(row[0] == "100" and row[1].upper() in ("NEM12", "NEM13") for row in rows)
    opens_channel = any(
        row[0] == "200" and len(row) >= 9 and row[7].lower().endswith(("wh", "varh"))
        for row in rows
    )
    return has_header or opens_channel


def read_nem12(table: Table) -> UsageReading:
    """`table` holds every row of the file. Raises InputError."""
    channels, unused = _channels(table)
    meters = list(dict.fromkeys(meter for meter, _suffix in channels))
    if len(meters) > 1:
        options = (
            *((meter, meter) for meter in meters[:20]),
            (_ALL_METERS, _("All of them, added up")),
        )
        chosen = table.ask(
            Question(
                "meter", _("The file holds several meters. Which one is this site's?"), options
            )
        )
        channels = {
            key: channel for key, channel in channels.items() if chosen in (key[0], _ALL_METERS)
        }
    table.check()
    channels = {key: channel for key, channel in channels.items() if channel.days}
    suffixes = ", ".join(sorted({suffix for _meter, suffix in channels}))
    notes = [
        _("NEM12, channels {channels}: E is taken from the grid and B is sent to it.").format(
            channels=suffixes
        )
    ]
    if unused:
        notes.append(
            _("Channels that are not energy taken or sent are left out: {names}.").format(
                names=listed(unused)
            )
        )
    estimated = {
        day
        for channel in channels.values()
        for day, each in channel.days.items()
        if each.is_estimated
    }
    if estimated:
        notes.append(
            _("The utility estimated readings on {days:,} days.").format(days=len(estimated))
        )
    if not any(row[0] == "900" for row in table.rows):
        notes.append(_("The file lacks its closing 900 record, so it may have been cut short."))
    imports, exports = (
        [each.track() for key, each in channels.items() if key[1][0] == letter] for letter in "EB"
    )
    return metered_year(imports, exports, notes)


def _channels(table: Table) -> tuple[dict[tuple[str, str], _Channel], list[str]]:
    channels: dict[tuple[str, str], _Channel] = {}
    unused: dict[str, None] = {}
    channel, day, count, size, is_open = None, None, 0, 1.0, False
    for index, row in enumerate(table.rows):
        if row[0] == "250":
            table.problem(
                index, None, _("is NEM13, which has no intervals: ask the utility for NEM12")
            )
            break
        if row[0] == "200":
            channel, day, is_open = None, None, True
            length = int(row[8]) if len(row) > 8 and row[8].isdecimal() and len(row[8]) < 4 else 0
            if not length or 60 % length:
                table.problem(
                    index, None, _("is a 200 record without a usable interval length in column I")
                )
            elif (unit := size_of(row[7], WATT_HOURS)) and row[4][:1].upper() in ("E", "B"):
                channel = channels.setdefault((quoted(row[1]), quoted(row[4].upper())), _Channel())
                count, size = MINUTES_IN_DAY // length, float(unit)
            else:
                unused[quoted(f"{row[4]} ({row[7]})")] = None
        elif row[0] == "300" and channel:
            day = _read_day(table, index, channel, count, size)
        elif (
            row[0] == "400"
            and day
            and len(row) > 3
            and all(cell.isdecimal() and len(cell) < 5 for cell in row[1:3])
        ):
            day.is_estimated |= row[3].upper().startswith(_ESTIMATED)
            if row[3].upper().startswith(_NULL):
                day.wh[max(int(row[1]) - 1, 0) : int(row[2])] = np.nan
        elif row[0] == "300" and not is_open:
            table.problem(index, None, _("is a 300 record with no 200 record above it"))
        elif is_open and len(row) > 24 and row[0] != "300":
            table.problem(index, None, _("is not a NEM12 record"))
    return channels, list(unused)


def _read_day(table: Table, index: int, channel: _Channel, count: int, size: float) -> _Day | None:
    row, number = table.rows[index], table.row_numbers[index]
    if len(row) < 2 or not (day := date_readings(row[1]).get(DAY_FIRST)):
        table.report(number, column_letter(1), _("is not a date such as 20250331"))
        return None
    cells, quality = row[2 : 2 + count], "".join(row[2 + count : 3 + count]).upper()
    if len(cells) < count or not (quality[:1].isalpha() or len(row) == 2 + count):
        table.problem(
            index,
            None,
            _("does not have the {count} readings that its 200 record promises").format(
                count=count
            ),
        )
        return None
    try:
        values = [
            float(cell.replace(",", ".")) for cell in cells
        ]  # The format has no thousands separators.
    except ValueError:  # Readings are missing, or spelled in some other way.
        places = [(number, place) for place in range(2, 2 + count)]
        values = _spelled(CellColumn(table, places, Column("reading", _("Reading"), units=PLAIN)))
    wh = np.array(values) * size
    if (wh < 0).any() or (wh > 1e12).any():
        table.problem(index, None, _("has a reading that is negative or far too large"))
        return None
    read = _Day(
        np.full(count, np.nan) if quality.startswith(_NULL) else wh, quality.startswith(_ESTIMATED)
    )
    channel.days[day.toordinal()] = read
    return read


def _spelled(cells: CellColumn) -> list[float]:
    return [math.nan if value is None else value for value in cells.numbers("reading")]
