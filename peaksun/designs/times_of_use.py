"""An appliance's times of use, written like `6-7:30, 18-22`."""

import re
from collections.abc import Sequence
from typing import NamedTuple

from peaksun.engine.language import gettext as _

_TIME = r"(\d{1,2})(?:[:.h]([0-5]\d)|h)?\s*(?:([ap])\.?m\.?)?"
"""Its three groups are the fields of a `_WrittenTime`."""
_SPAN = re.compile(rf"{_TIME}\s*(?:-|–|—|\bto\b)\s*{_TIME}", re.IGNORECASE)
_BETWEEN_SPANS = re.compile(r"[;,&]|\band\b")
_MOST_QUOTED = 30


class _WrittenTime(NamedTuple):
    hours: str
    minutes: str | None
    a_or_p: str | None
    """The first letter of "am" or "pm"."""

    @property
    def suits_12_hour_clock(self) -> bool:
        return int(self.hours) <= 12

    @property
    def hour_of_day(self) -> float:
        hour = int(self.hours)
        if self.a_or_p and self.suits_12_hour_clock:
            hour %= 12
            if self.a_or_p.lower() == "p":
                hour += 12
        return hour + int(self.minutes or 0) / 60


def parse_times(text: str) -> list[tuple[float, float]]:
    """The hours at which each span starts and ends. Raises ValueError with what is wrong."""
    return [_parse_span(part.strip()) for part in _BETWEEN_SPANS.split(text) if part.strip()]


def _parse_span(text: str) -> tuple[float, float]:
    span = _SPAN.fullmatch(text)
    if span is None:
        reason = _("“{text}” is not a time of use. Write it like “6-7:30, 18-22”.")
        raise ValueError(reason.format(text=text[:_MOST_QUOTED]))
    first = _WrittenTime(*span.group(1, 2, 3))
    last = _WrittenTime(*span.group(4, 5, 6))
    start = first.hour_of_day
    end = last.hour_of_day
    if last.a_or_p and not first.a_or_p and first.suits_12_hour_clock:
        # “6-10 pm” starts in the evening and “9-5 pm” in the morning: the shorter span is meant.
        morning = start % 12
        start = min(morning, morning + 12, key=lambda hour: (end - hour) % 24 or 24)
    if max(start, end) > 24:
        reason = _("“{text}” is not on the 24-hour clock.")
        raise ValueError(reason.format(text=text[:_MOST_QUOTED]))
    return start, end


def write_times(spans: Sequence[tuple[float, float]] | None) -> str:
    """The spans as `parse_times` reads them, on the 24-hour clock."""
    return ", ".join(f"{_clock(start)}-{_clock(end)}" for start, end in spans or ())


def _clock(hour: float) -> str:
    hours, minutes = divmod(round(hour * 60), 60)
    return f"{hours}:{minutes:02}" if minutes else str(hours)
