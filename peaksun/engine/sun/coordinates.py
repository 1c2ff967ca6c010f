"""Latitudes and longitudes, as decimals or as degrees, minutes and seconds."""

import re

from peaksun.engine.language import gettext as _

# Phones and word processors put their own marks in place of the plain ones.
_PLAIN_MARKS = str.maketrans("º˚′’‘´″”“−–,", "°°''''\"\"\"--.")
_PART = r"(?<![\d.])(\d+(?:\.\d+)?)"
_SIDE = r"(north|south|east|west|[nsew])?"
_COORDINATE = re.compile(
    rf"{_SIDE} ?([+-]?) ?{_PART} ?(?:°|deg|d|[:-](?= ?\d))?"
    rf"(?: ?{_PART} ?(?:'|[:-](?= ?\d))?(?: ?{_PART} ?(?:\"|'')?)?)? ?{_SIDE}",
    re.IGNORECASE,
)


def parse_coordinate(text: str, sides: str) -> float:
    """Read `-18.13`, `18°08'S` or `S 18 08 00`.

    `sides` is "NS" or "EW". Raises ValueError with what is wrong.
    """
    # A comma here is always decimal: no coordinate has thousands.
    found = _COORDINATE.fullmatch(" ".join(text.translate(_PLAIN_MARKS).split()))
    before, sign, *typed, after = found.groups() if found else (None, None, None)
    parts = [part for part in typed if part]
    # Only the last part can have decimals: `18.13 17.4` is two coordinates.
    if not parts or (before and after) or any("." in part for part in parts[:-1]):
        reason = _("“{text}” is not a coordinate. Write it like -18.13 or 18°08'{side}.")
        raise ValueError(reason.format(text=text[:30], side=sides[1]))
    side = (before or after or "")[:1].upper()
    if side and side not in sides:
        reason = _(
            "This needs {one} or {other}, not {side}: latitude and longitude may be swapped."
        )
        raise ValueError(reason.format(one=sides[0], other=sides[1], side=side))
    if side and sign:
        raise ValueError(_("Give a sign or a letter, not both."))
    if any(float(part) >= 60 for part in parts[1:]):
        raise ValueError(_("Minutes and seconds must be less than 60."))
    value = round(sum(float(part) / 60.0**place for place, part in enumerate(parts)), 6)
    return -value if value and (sign == "-" or side == sides[1]) else value
