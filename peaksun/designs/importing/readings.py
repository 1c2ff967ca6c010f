"""What a meter recorded, and what a design keeps of it or of bills.

A time is a whole number of minutes, as `minute_of` counts them, so that times fit in an array.
"""

import re
from dataclasses import dataclass, field
from datetime import datetime, timedelta
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from peaksun.engine.design import Usage
from peaksun.engine.language import gettext as _
from peaksun.engine.quantities.series import Floats
from peaksun.engine.schema import InputError
from peaksun.tabular.cells import on_one_line

MINUTES_IN_DAY = 1440
LONGEST_INTERVAL_MINUTES = 360
"""Readings that are further apart than this do not show the hours of use."""
SENT = re.compile(r"export|generat|feed|solar|receiv|inject|return|^b\d$", re.IGNORECASE)
"""A kind of reading that is energy sent to the grid."""
_LONGEST_SOURCE = 2000

Integers = NDArray[np.int64]
Flags = NDArray[np.bool_]


@dataclass(frozen=True)
class IntervalSeries:
    """One channel's intervals, in order and not overlapping, in local standard time."""

    start: Integers
    minutes: Integers
    """The length of each."""
    wh: Floats
    is_unbroken: bool = False
    """Its format lists every interval, so one that is missing was not recorded."""

    def with_energy(self, wh: Floats) -> "IntervalSeries":
        """Returns the same intervals with other readings."""
        return IntervalSeries(self.start, self.minutes, wh)


@dataclass
class MeterChannels:
    """A file's series of energy taken from the grid and sent to it, each of them positive."""

    imports: list[IntervalSeries] = field(default_factory=list)
    exports: list[IntervalSeries] = field(default_factory=list)

    def add_export(self, series: IntervalSeries) -> None:
        """Adds energy sent, which some meters write with a minus sign."""
        self.exports.append(series.with_energy(np.abs(series.wh)))

    def add_import(
        self, series: IntervalSeries, notes: list[str], *, has_export: bool = False
    ) -> None:
        """Adds energy taken. Negative readings are export, unless that has a column of its own."""
        self.imports.append(series.with_energy(np.maximum(series.wh, 0)))
        if has_export or not (series.wh < 0).any():
            return
        if not (series.wh > 0).any():
            reason = _("has only negative readings: energy taken from the grid must be positive")
            raise InputError.at("", reason)
        self.exports.append(series.with_energy(np.maximum(-series.wh, 0)))
        notes.append(_("Negative readings are taken as export."))


class Gap(NamedTuple):
    """A run of hours that the meter did not record."""

    start: datetime
    hours: int


@dataclass(frozen=True)
class UsageReading:
    """Bills or a meter's record, ready for a design."""

    usage: Usage
    daily_import_wh: float
    """The mean of what was recorded, before anything was filled in."""
    notes: tuple[str, ...]
    daily_export_wh: float | None = None
    recorded_days: float | None = None
    gaps: tuple[Gap, ...] = ()


def minute_of(moment: datetime) -> int:
    """Returns the nearest minute, counted so that whole days give `date.toordinal`."""
    minute = moment.toordinal() * MINUTES_IN_DAY + moment.hour * 60 + moment.minute
    return minute + 1 if moment.second >= 30 else minute


def moment_at(minute: int) -> datetime:
    """Returns the date and time that `minute_of` counts so."""
    day, minute_of_day = divmod(minute, MINUTES_IN_DAY)
    return datetime.fromordinal(day) + timedelta(minutes=minute_of_day)


def from_running_totals(stamps: Integers, totals: Floats) -> IntervalSeries:
    """Returns the energy between each two readings of a register.

    A register that drops out reads zero, and that reading is passed over. Where it falls or rolls
    over, that step and the next are a gap.
    """
    is_still_zero = np.maximum.accumulate(totals) == 0
    is_read = (totals != 0) | is_still_zero
    stamps = stamps[is_read]
    minutes = np.diff(stamps)
    wh = np.diff(totals[is_read])
    wh_before = np.concatenate(([0], wh[:-1]))
    is_sound = (wh >= 0) & (wh_before >= 0) & (minutes <= LONGEST_INTERVAL_MINUTES)
    return IntervalSeries(stamps[:-1][is_sound], minutes[is_sound], wh[is_sound])


def source_text(notes: list[str]) -> str:
    """Returns the notes as the one line that a design keeps of where its usage came from."""
    text = on_one_line(" ".join(notes))
    return text if len(text) <= _LONGEST_SOURCE else text[: _LONGEST_SOURCE - 1] + "…"
