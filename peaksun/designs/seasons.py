"""An appliance's hours by month, written as usual hours and seasons such as `Nov-Apr: 10`."""

import re
from collections import Counter
from collections.abc import Sequence
from itertools import groupby

from peaksun.engine.language import gettext as _
from peaksun.engine.phrases import plain
from peaksun.engine.quantities.months import MONTH_NAMES, Months, month_name
from peaksun.tabular.numbers import parse_number

_MONTHS = re.compile(
    r"(?P<first>[a-z]{3,})\.?(?:\s*(?:-|–|\bto\b)\s*(?P<last>[a-z]{3,})\.?)?", re.IGNORECASE
)
_SEASON = re.compile(_MONTHS.pattern + r"\s*[:=\s]\s*(?P<hours>[-\d.,]+)\s*h?", re.IGNORECASE)
_BETWEEN_SEASONS = re.compile(r";|,(?=\s*[A-Za-z])")  # Any other comma is a decimal one.
_MOST_QUOTED = 30


def parse_seasons(text: str) -> dict[int, float]:
    """Hours by month index, for the months named. Raises ValueError with what is wrong."""
    hours: dict[int, float] = {}
    parts = [part.strip() for part in _BETWEEN_SEASONS.split(text) if part.strip()]
    for part in parts:
        season = _SEASON.fullmatch(part)
        if season is None:
            reason = _("“{part}” is not a season. Write seasons like “Nov-Apr: 10; Jul: 2”.")
            raise ValueError(reason.format(part=part[:_MOST_QUOTED]))
        for month in _months_in(season):
            if month in hours:
                raise ValueError(_("{month} is in two seasons.").format(month=month_name(month)))
            hours[month] = float(parse_number(season["hours"]))
    return hours


def split_seasons(hours: Months) -> tuple[float, str]:
    """The commonest value, and the seasons that differ from it."""
    [(usual, _count)] = Counter(hours).most_common(1)
    start = hours.index(usual)  # From here, a season that spans the new year stays whole.
    year = [(start + step) % 12 for step in range(12)]
    seasons = []
    for value, run in groupby(year, key=lambda month: hours[month]):
        if value != usual:
            first, *later = map(_short_name, run)
            span = f"{first}-{later[-1]}" if later else first
            seasons.append(f"{span}: {plain(value)}")
    return usual, "; ".join(seasons)


def parse_months(text: str) -> list[int]:
    """The month indexes of a list such as `Nov-Feb, Jul`. Raises ValueError."""
    spans = [_MONTHS.fullmatch(part.strip()) for part in re.split("[;,]", text) if part.strip()]
    if not spans or not all(spans):
        raise ValueError(_("Write months like “Nov-Feb, Jul”."))
    return sorted({month for span in spans if span for month in _months_in(span)})


def write_months(months: Sequence[int]) -> str:
    """Month indexes as a list that `parse_months` reads."""
    return ", ".join(map(_short_name, months))


def _short_name(month: int) -> str:
    """In English whatever the language, since it has to be read back."""
    return MONTH_NAMES[month][:3]


def _months_in(span: re.Match[str]) -> list[int]:
    first = _month(span["first"])
    last = _month(span["last"] or span["first"])
    count = (last - first) % 12 + 1
    return [(first + step) % 12 for step in range(count)]


def _month(word: str) -> int:
    for index, name in enumerate(MONTH_NAMES):
        if name.lower().startswith(word.lower()):
            return index
    raise ValueError(_("“{word}” is not a month.").format(word=word[:_MOST_QUOTED]))
