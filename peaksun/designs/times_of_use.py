"""An appliance's times of use, written like `6-7:30, 18-22`."""

import re
from collections.abc import Sequence

from peaksun.engine.language import gettext as _

_TIME = r"(\d{1,2})(?:[:.h]([0-5]\d)|h)?\s*(?:([ap])\.?m\.?)?"
_SPAN = re.compile(rf"{_TIME}\s*(?:-|–|—|\bto\b)\s*{_TIME}", re.IGNORECASE)


def parse_times(text: str) -> list[tuple[float, float]]:
    """Raises ValueError with what is wrong."""
    spans = []
    for part in filter(None, map(str.strip, re.split(r"[;,&]|\band\b", text))):
        if not (span := _SPAN.fullmatch(part)):
            raise ValueError(
                _("“{text}” is not a time of use. Write it like “6-7:30, 18-22”.").format(
                    text=part[:30]
                )
            )
        start, end = _hour(*span.groups()[:3]), _hour(*span.groups()[3:])
        if (
            span[6] and not span[3] and int(span[1]) <= 12
        ):  # “6-10 pm” and “9-5 pm”: the shorter reading.
            start = min((start % 12, start % 12 + 12), key=lambda hour: (end - hour) % 24 or 24)
        if max(start, end) > 24:
            raise ValueError(_("“{text}” is not on the 24-hour clock.").format(text=part[:30]))
        spans.append((start, end))
    return spans


def _hour(hours: str, minutes: str | None, half: str | None) -> float:
    hour = int(hours) % 12 + 12 * (half.lower() == "p") if half and int(hours) <= 12 else int(hours)
    return hour + int(minutes or 0) / 60


def write_times(spans: Sequence[tuple[float, float]] | None) -> str:
    def clock(hour: float) -> str:
        hours, minutes = divmod(round(hour * 60), 60)
        return f"{hours}:{minutes:02}" if minutes else str(hours)

    return ", ".join(f"{clock(start)}-{clock(end)}" for start, end in spans or ())
