"""An appliance's hours by month, written as usual hours and seasons such as `Nov-Apr: 10`."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import groupby

from peaksun.engine.language import gettext as _
from peaksun.engine.phrases import plain
from peaksun.engine.quantities.months import MONTH_NAMES, Months, month_name
from peaksun.tabular.numbers import parse_number

_MONTHS = re.compile(r"([a-z]{3,})\.?(?:\s*(?:-|–|\bto\b)\s*([a-z]{3,})\.?)?", re.IGNORECASE)
_SEASON = re.compile(_MONTHS.pattern + r"\s*[:=\s]\s*([-\d.,]+)\s*h?", re.IGNORECASE)


def parse_seasons(text: str) -> dict[int, float]:
    """Hours by month index, for the months named. Raises ValueError with what is wrong."""
    hours: dict[int, float] = {}
    for part in filter(None, map(str.strip, re.split(r";|,(?=\s*[A-Za-z])", text))):
        if not (season := _SEASON.fullmatch(part)):
            raise ValueError(
                _("“{part}” is not a season. Write seasons like “Nov-Apr: 10; Jul: 2”.").format(
                    part=part[:30]
                )
            )
        for month in _span(season[1], season[2]):
            if month in hours:
                raise ValueError(_("{month} is in two seasons.").format(month=month_name(month)))
            hours[month] = float(parse_number(season[3]))
    return hours


def split_seasons(hours: Months) -> tuple[float, str]:
    """The commonest value, and the seasons that differ from it."""
    usual = Counter(hours).most_common(1)[0][0]
    start = hours.index(usual)  # From here, a season that spans the new year stays whole.
    seasons = []
    for value, run in groupby(((start + step) % 12 for step in range(12)), key=hours.__getitem__):
        names = [MONTH_NAMES[month][:3] for month in run]
        if value != usual:
            seasons.append(f"{'-'.join(dict.fromkeys((names[0], names[-1])))}: {plain(value)}")
    return usual, "; ".join(seasons)


def parse_months(text: str) -> list[int]:
    """The month indexes of a list such as `Nov-Feb, Jul`. Raises ValueError."""
    spans = [_MONTHS.fullmatch(part.strip()) for part in re.split("[;,]", text) if part.strip()]
    if not spans or not all(spans):
        raise ValueError(_("Write months like “Nov-Feb, Jul”."))
    return sorted({month for span in spans if span for month in _span(span[1], span[2])})


def write_months(months: Sequence[int]) -> str:
    return ", ".join(MONTH_NAMES[month][:3] for month in months)


def _span(first_word: str, last_word: str | None) -> list[int]:
    first, last = _month(first_word), _month(last_word or first_word)
    return [(first + step) % 12 for step in range((last - first) % 12 + 1)]


def _month(word: str) -> int:
    for index, name in enumerate(MONTH_NAMES):
        if name.lower().startswith(word.lower()):
            return index
    raise ValueError(_("“{word}” is not a month.").format(word=word[:30]))
