"""What a meter recorded, and the year that is made of it."""

from dataclasses import dataclass
from datetime import date, datetime, timedelta

import numpy as np
from numpy.typing import NDArray

from peaksun.engine.design import Usage
from peaksun.engine.language import gettext as _
from peaksun.engine.quantities.months import DAYS_IN_YEAR
from peaksun.engine.quantities.series import Floats, pack
from peaksun.engine.schema import InputError

from .notes import day_text, listed

MINUTES_IN_DAY = 1440
_MOST_WH_AN_HOUR = 1e8
_LONGEST_RECORD_DAYS = 20 * DAYS_IN_YEAR
_SAME_DATE_DAYS = 3.5
"""The same weekday is never further than this from any date."""
_SOURCE_LENGTH = 2000

Integers = NDArray[np.int64]


@dataclass(frozen=True)
class IntervalSeries:
    """One channel's intervals, in order and not overlapping, in local standard time."""

    start: Integers
    """In minutes: see `minute_of`."""
    minutes: Integers
    wh: Floats
    is_unbroken: bool = False
    """Its format lists every interval, so one that is missing was not recorded."""


@dataclass(frozen=True)
class UsageReading:
    """Bills or a meter's record, ready for a design."""

    usage: Usage
    daily_import_wh: float
    """The mean of what was recorded, before anything was filled in."""
    notes: tuple[str, ...]
    daily_export_wh: float | None = None
    recorded_days: float | None = None
    gaps: tuple[tuple[datetime, int], ...] = ()
    """When each starts, and its hours."""


def minute_of(moment: datetime) -> int:
    """Counted so that whole days give `date.toordinal`."""
    return (
        moment.toordinal() * MINUTES_IN_DAY
        + moment.hour * 60
        + moment.minute
        + (moment.second >= 30)
    )


def moment_at(minute: int) -> datetime:
    return datetime.fromordinal(minute // MINUTES_IN_DAY) + timedelta(
        minutes=minute % MINUTES_IN_DAY
    )


def source_text(notes: list[str]) -> str:
    text = " ".join(" ".join(notes).split())
    return text if len(text) <= _SOURCE_LENGTH else text[: _SOURCE_LENGTH - 1] + "…"


def metered_year(
    imports: list[IntervalSeries],
    exports: list[IntervalSeries],
    notes: list[str],
    *,
    is_dated: bool = True,
) -> UsageReading:
    """Raises InputError where less than a day is recorded."""
    imports, exports = (
        [track for track in tracks if len(track.wh)] for tracks in (imports, exports)
    )
    if not imports:
        raise InputError.at("", _("has no readings of energy taken from the grid"))
    first = min(int(track.start[0]) for track in imports + exports) // MINUTES_IN_DAY
    last = (
        max(int(track.start[-1] + track.minutes[-1] - 1) for track in imports + exports)
        // MINUTES_IN_DAY
    )
    span = {"first": day_text(date.fromordinal(first)), "last": day_text(date.fromordinal(last))}
    if last - first > _LONGEST_RECORD_DAYS:
        raise InputError.at(
            "", _("runs from {first} to {last}: one of its dates must be wrong").format(**span)
        )
    taken = _by_day_and_hour(imports, first, last)
    if not np.isfinite(taken).any(axis=0).all():
        raise InputError.at(
            "", _("needs readings for every hour of at least one day; a week or more is far better")
        )
    given = (
        _by_day_and_hour(exports, first, last) if any(track.wh.any() for track in exports) else None
    )
    if given is not None and not np.isfinite(given).any(axis=0).all():
        given = np.where(
            np.isfinite(taken), np.nan_to_num(given), np.nan
        )  # Some meters list export only by day.
    if max(np.nanmax(taken), 0 if given is None else np.nanmax(given)) > _MOST_WH_AN_HOUR:
        raise InputError.at("", _("has an hour of more than 100 MWh: check its unit"))

    recorded_days, gaps = float(np.isfinite(taken).sum() / 24), _gaps(taken, first)
    kept = _fullest_year(taken)
    told = [_("A meter's record from {first} to {last}.").format(**span)] if is_dated else []
    told += notes + _how_filled(taken, kept, first, gaps if is_dated else [])
    if given is not None and (lacking := int((np.isfinite(taken) & ~np.isfinite(given)).sum())):
        told.append(
            _("Export is missing for {hours:,} more hours, which are filled in likewise.").format(
                hours=lacking
            )
        )
    if given is not None and not np.isfinite(given[kept]).any(axis=0).all():
        given = None
        told.append(_("Export is left out: none was recorded in that year."))
    usage = Usage(
        import_wh=pack(_as_year(taken[kept], first + kept.start)),
        export_wh=None if given is None else pack(_as_year(given[kept], first + kept.start)),
        source=source_text(told),
    )
    daily_export_wh = None if given is None else _daily_mean(given)
    return UsageReading(
        usage, _daily_mean(taken), tuple(told), daily_export_wh, recorded_days, tuple(gaps)
    )


def _daily_mean(hours: Floats) -> float:
    """Hour by hour, so that a gap at night does not raise it."""
    return round(float(np.nanmean(hours, axis=0).sum()), 6)


def _by_day_and_hour(tracks: list[IntervalSeries], first: int, last: int) -> Floats:
    """The channels' sum.

    NaN where under half of an hour is recorded; a smaller lack is made up in proportion.
    """
    edges = np.arange(first * MINUTES_IN_DAY, (last + 1) * MINUTES_IN_DAY + 1, 60)
    total = np.full(len(edges) - 1, np.nan)
    main, lost = max(tracks, key=lambda track: track.wh.sum()), np.zeros(len(total), dtype=bool)
    for track in tracks:
        bounds = np.column_stack((track.start, track.start + track.minutes)).ravel()
        wh, minutes = (
            np.diff(
                np.interp(edges, bounds, np.repeat(np.concatenate(([0], np.cumsum(each))), 2)[1:-1])
            )
            for each in (track.wh, track.minutes)
        )
        known = minutes > 29.9
        total[known] = np.nan_to_num(total[known]) + np.maximum(wh[known], 0) * 60 / minutes[known]
        if (
            track is main and track.is_unbroken
        ):  # A small channel, such as hot water, cannot stand in for it.
            lost = ~known & (edges[:-1] >= bounds[0]) & (edges[1:] <= bounds[-1])
    return np.where(lost, np.nan, total).reshape(-1, 24)


def _gaps(hours: Floats, first: int) -> list[tuple[datetime, int]]:
    """Between the first reading and the last."""
    known = np.flatnonzero(np.isfinite(hours.ravel()))
    lengths = np.diff(known) - 1
    starts = (known[:-1] + 1) * 60 + first * MINUTES_IN_DAY
    return [
        (moment_at(int(start)), int(length))
        for start, length in zip(starts[lengths > 0], lengths[lengths > 0], strict=True)
    ]


def _fullest_year(hours: Floats) -> slice:
    """Of a longer record, the latest year that lacks at most a week more than the fullest."""
    if len(hours) <= DAYS_IN_YEAR + 1:
        return slice(0, len(hours))
    known = np.convolve(np.isfinite(hours).sum(axis=1), np.ones(DAYS_IN_YEAR, dtype=int), "valid")
    start = int(np.flatnonzero(known >= known.max() - min(7 * 24, known.max() // 50))[-1])
    if not np.isfinite(hours[start : start + DAYS_IN_YEAR]).any(axis=0).all():
        raise InputError.at(
            "", _("needs readings for every hour of at least one day; a week or more is far better")
        )
    return slice(start, start + DAYS_IN_YEAR)


def _how_filled(
    hours: Floats, kept: slice, first: int, gaps: list[tuple[datetime, int]]
) -> list[str]:
    notes = []
    if len(hours) > kept.stop - kept.start:
        start = day_text(date.fromordinal(first + kept.start))
        notes.append(_("The year from {start} is used.").format(start=start))
    if gaps:
        longest = sorted(gaps, key=lambda gap: -gap[1])
        spans = [
            _("{hours:,} h from {start}").format(hours=n, start=f"{day_text(at)} {at:%H:%M}")
            for at, n in longest
        ]
        note = _(
            "Gaps of {hours:,} hours in all are filled from the same hours of nearby weeks: {gaps}."
        )
        notes.append(note.format(hours=sum(length for _start, length in gaps), gaps=listed(spans)))
    days = int(np.isfinite(hours[kept]).sum() / 24 + 0.5)
    if kept.stop - kept.start < DAYS_IN_YEAR - 1:
        note = _(
            "Only {days} of the year's 365 days are recorded. The others repeat recorded days of "
            "the same weekday, so they do not show how the seasons differ."
        )
        notes.append(note.format(days=days))
    if days < 7:
        notes.append(_("Less than a week is recorded, so some weekdays stand in for others."))
    if idle := int((hours[kept] == 0).all(axis=1).sum()):
        notes.append(
            _("{days} whole days show no use at all, and are taken as they are.").format(days=idle)
        )
    return notes


def _as_year(hours: Floats, first: int) -> Floats:
    """365 days from a Monday.

    Each hour comes from the same weekday at the nearest date that has it.
    """
    days = [date.fromordinal(first + offset) for offset in range(len(hours))]
    weekdays = np.array([day.weekday() for day in days])
    places = np.array([_place_in_year(day) for day in days])
    year = np.empty((DAYS_IN_YEAR, 24))
    donors: dict[bytes, list[int]] = {}
    for hour, values in enumerate(hours.T):
        known = np.flatnonzero(np.isfinite(values))
        if (key := known.tobytes()) not in donors:
            donors[key] = [_donor(day, known, weekdays, places) for day in range(DAYS_IN_YEAR)]
        year[:, hour] = values[donors[key]]
    return year


def _place_in_year(day: date) -> float:
    return (
        58.5
        if (day.month, day.day) == (2, 29)
        else date(2001, day.month, day.day).timetuple().tm_yday - 1
    )


def _donor(day: int, known: Integers, weekdays: Integers, places: Floats) -> int:
    alike = known[weekdays[known] == day % 7]
    if not len(alike):
        alike = known[(weekdays[known] >= 5) == (day % 7 >= 5)]
    if not len(alike):
        alike = known
    apart = np.abs(places[alike] - day)
    apart = np.minimum(apart, DAYS_IN_YEAR - apart)
    if apart.min() <= _SAME_DATE_DAYS:
        return int(alike[apart.argmin()])
    # Weeks take turns, so that no one day is copied through a whole season.
    turns = np.sort(alike[np.argsort(apart, kind="stable")[: 2 if apart.min() <= 10 else 13]])
    return int(turns[day // 7 % len(turns)])
