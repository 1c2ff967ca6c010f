"""When each appliance runs."""

import re
from collections.abc import Iterable, Sequence

import numpy as np

from peaksun.engine.design import Load
from peaksun.engine.quantities.series import Floats
from peaksun.engine.quantities.year import IS_WEEKEND, MONTH_OF_DAY

Spans = tuple[tuple[float, float], ...]


ALL_DAY: Spans = ((0, 24),)
_WORKING: Spans = ((8, 17),)
_DARK: Spans = ((18, 23), (5, 6.5))
_MOSTLY_EVENING: Spans = ((6, 8), (12, 14), (17, 23))
# The first match holds, in English, French or Spanish. In doubt these lean to the dark, which asks
# more of a battery.
_USUAL_TIMES: dict[str, Spans] = {
    r"fridge|r[eé]frig|freez|cooler|frigo|cong[eé]la|nevera|router|modem|c[aá]m[aeé]ra|cctv|alarm|oxyg|ox[ií]geno"
    r"|incubat|server|standby": ALL_DAY,
    r"borehole|irrigation|wash|lave-linge|lavadora|\biron\b|drill|\bsaw\b|sewing|grinder|weld|tool|mill": _WORKING,
    r"pump|pompe|bomba|laptop|ordinateur|computador": ((7, 22),),
    r"\btv\b|t[eé]l[eé]vis|video|dvd|decoder|stereo|c[h]?arg(er|eur|ador)|phone": ((17, 23),),
    r"\bfans?\b|ventila|air.?con|\ba/?c unit|\bclim|aire acond": ((11, 23),),
    r"security|street|outdoor|outside|flood|night|ext[eé]rie?[ou]": ((18, 6),),
    r"examin|microscop|centrifug|autoclave|st[eé]rili|desktop|computer|printer|copier|projector|\btill\b": _WORKING,
    r"light|l[aá]mp|bulb|tube|\bled\b|lantern|fluorescent|lumi[eè]re|ampoule|[eé]clairage|\blu(z|ces)\b|foco": _DARK,
    r"water heat|hot water|geyser|shower|chauffe-eau|calentador": ((5, 8), (17, 21)),
    r"cook|kettle|micro-?(wave|ond)|toaster|blender|\bhob\b|stove|oven|bouilloire": (
        (6, 8),
        (11, 13),
        (17, 20),
    ),
}
_PATTERNS = [(re.compile(words, re.IGNORECASE), spans) for words, spans in _USUAL_TIMES.items()]


def usual_times(name: str) -> Spans:
    return next((spans for words, spans in _PATTERNS if words.search(name)), _MOSTLY_EVENING)


def cover_of(spans: Sequence[tuple[float, float]]) -> Floats:
    """The share of each hour of the day that lies within the spans."""
    starts, cover = np.arange(48.0), np.zeros(24)
    for first, last in spans:
        until = last if last > first else last + 24
        cover += (
            np.clip(np.minimum(until, starts + 1) - np.maximum(first, starts), 0, 1)
            .reshape(2, 24)
            .sum(axis=0)
        )
    return np.minimum(cover, 1)


def _running_share(spans: Spans, hours: Floats) -> Floats:
    """By month and hour.

    Running time is spread evenly over its spans, and what does not fit, over the rest.
    """
    cover = cover_of(spans)
    within_h = np.minimum(hours, cover.sum())
    inside = np.outer(within_h, cover / max(cover.sum(), 1e-9))
    return np.asarray(
        inside + np.outer(hours - within_h, (1 - cover) / max(24 - cover.sum(), 1e-9))
    )


def hourly_w(loads: Iterable[Load]) -> Floats:
    """The mean power in each hour of a year that starts on a Monday."""
    days = np.zeros((2, 12, 24))
    for load in loads:
        spans = load.times or usual_times(load.name)
        for is_weekend, (times, pct) in enumerate(
            ((spans, load.weekday_pct), (load.weekend_times, load.weekend_pct))
        ):
            hours = np.array(load.hours) * (1 if pct is None else pct / 100)
            days[is_weekend] += load.total_w * _running_share(times or spans, hours)
    return np.ravel(days[IS_WEEKEND.astype(int), MONTH_OF_DAY])
