"""Latitudes and longitudes, as decimals or as degrees, minutes and seconds."""

import re

from peaksun.engine.language import gettext as _

# Phones and word processors put their own marks in place of the plain ones.
_PLAIN_MARKS = str.maketrans("º˚′’‘´″”“−–,", "°°''''\"\"\"--.")
_NUMBER = r"(?<![\d.])(\d+(?:\.\d+)?)"
_SIDE = r"(north|south|east|west|[nsew])?"
_DEGREE_MARK = r"(?:°|deg|d|[:-](?= ?\d))?"
_MINUTE_MARK = r"(?:'|[:-](?= ?\d))?"
_SECOND_MARK = r"""(?:"|'')?"""
_COORDINATE = re.compile(
    rf"{_SIDE} ?([+-]?) ?{_NUMBER} ?{_DEGREE_MARK}"
    rf"(?: ?{_NUMBER} ?{_MINUTE_MARK}(?: ?{_NUMBER} ?{_SECOND_MARK})?)? ?{_SIDE}",
    re.IGNORECASE,
)


def parse_coordinate(text: str, sides: str) -> float:
    """Read `-18.13`, `18°08'S` or `S 18 08 00` as degrees, with south and west negative.

    `sides` is "NS" or "EW". Raises ValueError with what is wrong.
    """
    positive_side = sides[0]
    negative_side = sides[1]
    # A comma here is always decimal: no coordinate has thousands.
    plain_text = " ".join(text.translate(_PLAIN_MARKS).split())
    found = _COORDINATE.fullmatch(plain_text)
    if not found:
        raise _not_a_coordinate(text, negative_side)
    side_before, sign, *numbers, side_after = found.groups()
    parts = [number for number in numbers if number]  # Degrees, then any minutes and seconds.
    # Only the last part can have decimals: `18.13 17.4` is two coordinates.
    if (side_before and side_after) or any("." in part for part in parts[:-1]):
        raise _not_a_coordinate(text, negative_side)

    side = (side_before or side_after or "")[:1].upper()
    if side and side not in sides:
        reason = _(
            "This needs {one} or {other}, not {side}: latitude and longitude may be swapped."
        )
        raise ValueError(reason.format(one=positive_side, other=negative_side, side=side))
    if side and sign:
        raise ValueError(_("Give a sign or a letter, not both."))
    if any(float(part) >= 60 for part in parts[1:]):
        raise ValueError(_("Minutes and seconds must be less than 60."))

    degrees = round(sum(float(part) / 60.0**place for place, part in enumerate(parts)), 6)
    is_negative = sign == "-" or side == negative_side
    return -degrees if degrees and is_negative else degrees


def _not_a_coordinate(text: str, example_side: str) -> ValueError:
    reason = _("“{text}” is not a coordinate. Write it like -18.13 or 18°08'{side}.")
    return ValueError(reason.format(text=text[:30], side=example_side))
