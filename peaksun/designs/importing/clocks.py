"""A meter's times, brought to local standard time."""

from collections.abc import Sequence
from datetime import datetime, timedelta
from zoneinfo import ZoneInfo

import numpy as np

from peaksun.engine.language import gettext as _

from .readings import MINUTES_IN_DAY, Integers, minute_of, moment_at

# One place for each set of dates on which clocks change, or lately did. Only those dates are used.
_ZONES = (
    "America/New_York", "Australia/Sydney", "Pacific/Auckland", "Pacific/Apia", "Pacific/Fiji", "Europe/London",
    "Europe/Paris", "Europe/Athens", "America/Havana", "America/Mexico_City", "America/Santiago",
)  # fmt: skip
_DAYS_SEARCHED = 8000
SKIPPED_TIME = -1
"""Stands for a time in the hour that the clocks skipped."""


def from_offsets(
    moments: Sequence[datetime], site_offset: float | None
) -> tuple[Integers, list[str]]:
    """For times that state their offset from UTC. Of two offsets, the smaller is standard time."""
    offsets = np.array(
        [(moment.utcoffset() or timedelta()) // timedelta(minutes=1) for moment in moments]
    )
    standard = int(offsets.min())
    if site_offset is not None and (not offsets.any() or 0 <= standard - site_offset * 60 <= 60):
        standard = round(site_offset * 60)
    if site_offset is None and not offsets.any():
        notes = [
            _(
                "The times are in UTC. A project moves them to its site's time, so choose the site "
                "first."
            )
        ]
    else:
        note = _("The times are moved to standard time at UTC{offset:+g}.").format(
            offset=standard / 60
        )
        notes = [note] * bool((offsets != standard).any())
    return np.array([minute_of(moment) for moment in moments]) - offsets + standard, notes


def without_daylight_saving(minutes: Integers, step: int) -> Integers:
    """Moves summer times back an hour, if an hour is skipped or repeated just when some country's
    clocks change.
    """
    distinct, first_seen = np.unique(minutes, return_index=True)
    is_repeat = np.ones(len(minutes), dtype=bool)
    is_repeat[first_seen] = False
    before_skips = distinct[:-1][np.diff(distinct) == step + 60]
    if step > 60 or not (len(before_skips) or is_repeat.any()):
        return minutes
    best, most_signs = minutes, 0
    for zone in map(ZoneInfo, _ZONES):
        changes = _changes(zone, int(distinct[0]), int(distinct[-1]))
        signs = [
            (
                ((before_skips >= at - step) & (before_skips <= at)).any()
                if is_forward
                else (is_repeat & (minutes >= at) & (minutes < at + 60)).any()
                and not (is_repeat & (minutes == at + 120)).any()
            )
            for at, is_forward in changes
        ]
        is_skipped = np.zeros(len(minutes), dtype=bool)
        for (at, is_forward), sign in zip(changes, signs, strict=True):
            if is_forward and not sign:
                is_skipped |= (minutes >= at) & (minutes < at + 60)
        count = sum(1 for sign in signs if sign)
        # Some utilities list the hour that never was. Unless the file also repeats one, the clock
        # was not this zone's.
        repeats = any(
            sign and not is_forward for (_at, is_forward), sign in zip(changes, signs, strict=True)
        )
        if count > most_signs and (repeats or not is_skipped.any()):
            best = np.where(
                is_skipped, SKIPPED_TIME, minutes - 60 * _in_summer(minutes, is_repeat, changes)
            )
            most_signs = count
    return best


def _changes(zone: ZoneInfo, first: int, last: int) -> list[tuple[int, bool]]:
    """The start of each hour that is skipped (True) or repeated (False), on the wall clock."""
    changes = []
    first_day = first // MINUTES_IN_DAY
    for day in range(first_day, min(last // MINUTES_IN_DAY + 1, first_day + _DAYS_SEARCHED)):
        noon = datetime.fromordinal(day) + timedelta(hours=12)
        if zone.dst(noon) == zone.dst(noon - timedelta(days=1)):
            continue
        for minute in range(minute_of(noon) - MINUTES_IN_DAY, minute_of(noon), 60):
            before, after = (zone.dst(moment_at(minute).replace(fold=fold)) for fold in (0, 1))
            if before != after:
                changes.append((minute, bool(after)))
    return changes


def _in_summer(
    minutes: Integers, is_repeat: np.ndarray, changes: list[tuple[int, bool]]
) -> Integers:
    summer = np.full(len(minutes), not changes[0][1])
    for at, is_forward in changes:
        summer[(minutes >= at + 60) | (is_repeat & (minutes >= at))] = is_forward
    return summer.astype(np.int64)
