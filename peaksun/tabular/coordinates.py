"""Latitudes and longitudes, as decimals or as degrees, minutes and seconds."""

import re

from .numbers import parse_number

_PART = r"(\d+(?:[.,]\d+)?)"
_ANGLE = re.compile(
    rf"([+-]?){_PART}\s*[°ºd]?(?:\s*(?<![\d.,]){_PART}\s*['′’]?(?:\s*(?<![\d.,]){_PART}\s*(?:[\"″”]|'')?)?)?"
)
_SIDE = re.compile(r"north|south|east|west|[nsew]", re.IGNORECASE)


def parse_coordinate(text: str, sides: str) -> float:
    """Read `-18.13`, `18°08'S` or `S 18 08 00`. `sides` is "NS" or "EW". Raises ValueError with what is wrong."""
    named = [side[0].upper() for side in _SIDE.findall(text)]
    angle = _ANGLE.fullmatch(_SIDE.sub("", text).strip().replace("−", "-"))
    if not angle or len(named) > 1:
        raise ValueError(f"“{text[:30]}” is not a coordinate. Write it like -18.13 or 18°08'{sides[1]}.")
    sign, *parts = angle.groups()
    if named and named[0] not in sides:
        raise ValueError(f"This needs {sides[0]} or {sides[1]}, not {named[0]}: latitude and longitude may be swapped.")
    if named and sign:
        raise ValueError("Give a sign or a letter, not both.")
    # A comma here is always decimal: no coordinate has thousands.
    degrees, minutes, seconds = (float(parse_number((part or "0").replace(",", "."))) for part in parts)
    if minutes >= 60 or seconds >= 60:
        raise ValueError("Minutes and seconds must be less than 60.")
    value = round(degrees + minutes / 60 + seconds / 3600, 6)
    return -value if sign == "-" or named == [sides[1]] else value
