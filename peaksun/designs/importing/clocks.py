"""A meter's times, brought to local standard time."""

from collections.abc import Sequence
from datetime import datetime, timedelta
from typing import NamedTuple
from zoneinfo import ZoneInfo

import numpy as np

from peaksun.engine.language import gettext as _

from .readings import MINUTES_IN_DAY, Flags, Integers, minute_of, moment_at

# One place for each set of dates on which clocks change, or lately did. Only those dates are used.
_ZONES = (
    "America/New_York",
    "Australia/Sydney",
    "Pacific/Auckland",
    "Pacific/Apia",
    "Pacific/Fiji",
    "Europe/London",
    "Europe/Paris",
    "Europe/Athens",
    "America/Havana",
    "America/Mexico_City",
    "America/Santiago",
)
_DAYS_SEARCHED = 8000
SKIPPED_TIME = -1
"""Stands for a time in the hour that the clocks skipped."""


class _ClockChange(NamedTuple):
    """The start, on the wall clock, of an hour that is skipped in spring or repeated in autumn."""

    minute: int
    is_forward: bool

    def covers(self, minutes: Integers) -> Flags:
        return (minutes >= self.minute) & (minutes < self.minute + 60)


def from_offsets(
    moments: Sequence[datetime], site_offset: float | None
) -> tuple[Integers, list[str]]:
    """Returns times that are in UTC, or state their offset from it, in standard time, and notes.

    Standard time is the file's smallest offset. The site's is taken instead if the file is in UTC,
    or is at most an hour ahead of the site, as a record of only the summer is.
    """
    one_minute = timedelta(minutes=1)
    offsets = np.array([(moment.utcoffset() or timedelta()) // one_minute for moment in moments])
    is_utc = not offsets.any()
    standard = int(offsets.min())
    if site_offset is not None and (is_utc or 0 <= standard - site_offset * 60 <= 60):
        standard = round(site_offset * 60)
    notes = []
    if is_utc and site_offset is None:
        note = _(
            "The times are in UTC. A project moves them to its site's time, so choose the site "
            "first."
        )
        notes.append(note)
    elif (offsets != standard).any():
        note = _("The times are moved to standard time at UTC{offset:+g}.")
        notes.append(note.format(offset=standard / 60))
    minutes = np.array([minute_of(moment) for moment in moments])
    return minutes - offsets + standard, notes


def without_daylight_saving(minutes: Integers, step: int) -> Integers:
    """Moves summer times back an hour, if the record shows that it follows daylight saving.

    It does if an hour is skipped or repeated just when some country's clocks change. The country
    that explains most such hours is followed.
    """
    distinct, first_seen = np.unique(minutes, return_index=True)
    is_repeat = np.ones(len(minutes), dtype=bool)
    is_repeat[first_seen] = False
    before_skips = distinct[:-1][np.diff(distinct) == step + 60]
    if step > 60 or not (len(before_skips) or is_repeat.any()):
        return minutes

    def is_shown(change: _ClockChange) -> bool:
        if change.is_forward:
            is_just_before = (before_skips >= change.minute - step) & (
                before_skips <= change.minute
            )
            return bool(is_just_before.any())
        # A row that is repeated two hours later too is a plain duplicate.
        repeats_go_on = (is_repeat & (minutes == change.minute + 120)).any()
        return bool((is_repeat & change.covers(minutes)).any() and not repeats_go_on)

    best = minutes
    most_shown = 0
    for zone in map(ZoneInfo, _ZONES):
        changes = _changes(zone, int(distinct[0]), int(distinct[-1]))
        shown = list(filter(is_shown, changes))
        in_skipped_hour = np.zeros(len(minutes), dtype=bool)
        for change in changes:
            if change.is_forward and change not in shown:
                in_skipped_hour |= change.covers(minutes)
        # Some utilities list the hour that never was. Unless the file also repeats one, its clock
        # was not this zone's.
        repeats_an_hour = any(not change.is_forward for change in shown)
        if len(shown) > most_shown and (repeats_an_hour or not in_skipped_hour.any()):
            standard = np.where(_in_summer(minutes, is_repeat, changes), minutes - 60, minutes)
            best = np.where(in_skipped_hour, SKIPPED_TIME, standard)
            most_shown = len(shown)
    return best


def _changes(zone: ZoneInfo, first_minute: int, last_minute: int) -> list[_ClockChange]:
    changes = []
    first_day = first_minute // MINUTES_IN_DAY
    last_day = last_minute // MINUTES_IN_DAY
    for day in range(first_day, last_day + 1)[:_DAYS_SEARCHED]:
        noon = datetime.fromordinal(day) + timedelta(hours=12)
        if zone.dst(noon) == zone.dst(noon - timedelta(days=1)):
            continue
        for minute in range(minute_of(noon) - MINUTES_IN_DAY, minute_of(noon), 60):
            # In the hour of a change, the two folds of a time have the saving before and after it.
            saving_before = zone.dst(moment_at(minute).replace(fold=0))
            saving_after = zone.dst(moment_at(minute).replace(fold=1))
            if saving_before != saving_after:
                changes.append(_ClockChange(minute, is_forward=bool(saving_after)))
    return changes


def _in_summer(minutes: Integers, is_repeat: Flags, changes: list[_ClockChange]) -> Flags:
    starts_in_summer = not changes[0].is_forward
    is_summer = np.full(len(minutes), starts_in_summer)
    for change in changes:
        is_after = (minutes >= change.minute + 60) | (is_repeat & (minutes >= change.minute))
        is_summer[is_after] = change.is_forward
    return is_summer
