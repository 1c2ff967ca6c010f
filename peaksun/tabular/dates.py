"""Dates and times in their usual spellings, read a column at a time so that the column can settle
`03/04`.
"""

import re
import unicodedata
from collections.abc import Iterable
from datetime import UTC, date, datetime, timedelta, timezone
from functools import lru_cache
from itertools import pairwise
from statistics import median

DAY_FIRST, MONTH_FIRST, YEAR_FIRST = "dmy", "mdy", "ymd"

_MONTH_NAMES = (
    "january janvier enero januari", "february fevrier febrero februari", "march mars marzo marz maart mrt",
    "april avril abril", "may mai mayo mei", "june juin junio juni", "july juillet julio juli",
    "augustus aout agosto", "september septembre septiembre setiembre", "october octobre octubre oktober",
    "november novembre noviembre", "december decembre diciembre dezember",
)  # fmt: skip
_WEEKDAY = re.compile(r"^(mon|tue|wed|thu|fri|sat|sun)[a-z]*\.?,? ", re.IGNORECASE)
_CLOCK = re.compile(
    r"(?P<hour>\d{1,2})(?:[:.h](?P<minute>\d\d)(?::(?P<second>\d\d)(?:[.,]\d{1,9})?)?|h|(?= ?[ap]))"
    r" ?(?:(?P<half>[ap])\.? ?m\.?)? ?(?P<zone>z|(?:utc|gmt)?"
    r" ?[+-]\d\d?(?::?\d\d)?|[a-z]{2,4}t|utc|gmt)?",
    re.IGNORECASE,
)
_DATE_AND_CLOCK = re.compile(
    r"(.{6,40}?\d)(?:T|,? (?:at |- )?)(\d{1,2}(?:[:h]\d\d|\.\d\d(?![.\d])| ?[aApP]\.?[mM]).*)"
)
_COMPACT = re.compile(r"((?:19|20)\d{6})[T:_ ]?(\d\d)(\d\d)?(\d\d)?(Z?)")
_SERIAL = re.compile(r"[3-6]\d{4}([.,]\d{1,15})?")
_EPOCH = re.compile(r"1\d{9}(\d{3})?")
_SPAN = re.compile(r"(.{4,12}?)\s?(?:[-–]|to)\s?(\d.{3,40})")
_YEARS = range(1900, 2200)


@lru_cache(maxsize=256)
def month_named(text: str) -> int | None:
    """1 to 12 for a month's name or its first letters, in English, French, Spanish, Dutch or
    German.
    """
    word = (
        unicodedata.normalize("NFKD", text.casefold())
        .encode("ascii", "ignore")
        .decode()
        .strip(". ")
    )
    found = [
        n
        for n, names in enumerate(_MONTH_NAMES, 1)
        if any(name.startswith(word) for name in names.split())
    ]
    return found[0] if len(word) >= 3 and len(found) == 1 else None


@lru_cache(maxsize=4096)
def parse_clock(text: str) -> tuple[timedelta, timezone | None] | None:
    """The time since midnight, and the offset from UTC where one is given.

    `24:00` is the day's end.
    """
    if not (found := _CLOCK.fullmatch(" ".join(text.split()))):
        return None
    hour, minute, second = (int(found[part] or 0) for part in ("hour", "minute", "second"))
    if found["half"]:
        if hour > 12:
            return None
        hour = hour % 12 + (12 if found["half"].lower() == "p" else 0)
    if minute > 59 or second > 59 or (hour, minute, second) > (24, 0, 0):
        return None
    zone, name = None, (found["zone"] or "").lower()
    if offset := re.search(r"([+-])(\d\d?):?(\d\d)?$", name):
        if int(offset[2]) > 14:
            return None
        zone = timezone(
            int(offset[1] + "1") * timedelta(hours=int(offset[2]), minutes=int(offset[3] or 0))
        )
    elif name in ("z", "utc", "gmt"):
        zone = UTC
    return timedelta(hours=hour, minutes=minute, seconds=second), zone


@lru_cache(maxsize=8192)
def date_readings(text: str) -> dict[str, date]:
    """The date under each order that gives one.

    A date that shows its own order is the same under all.
    """
    text = re.sub(
        r"(?<=\d)(st|nd|rd|th|er)\b| de\b| of\b", "", _WEEKDAY.sub("", text), flags=re.IGNORECASE
    )
    if re.fullmatch(r"(19|20)\d{6}", text):
        text = f"{text[:4]}-{text[4:6]}-{text[6:]}"
    parts = re.findall(r"\d+|[^\W\d_]+", text) if len(text) <= 40 else []
    if len(parts) != 3 or ":" in text:
        return {}
    orders = (DAY_FIRST, MONTH_FIRST, YEAR_FIRST)
    named = [place for place, part in enumerate(parts) if not part.isdecimal()]
    if named and (len(named) > 1 or named == [2] or not (month := month_named(parts[named[0]]))):
        return {}
    if named:
        parts[named[0]] = str(month)
    own_order = (
        YEAR_FIRST if len(parts[0]) == 4 else (MONTH_FIRST, DAY_FIRST)[named[0]] if named else None
    )
    readings = {order: _date(dict(zip(own_order or order, parts, strict=True))) for order in orders}
    return {order: day for order, day in readings.items() if day}


def _date(parts: dict[str, str]) -> date | None:
    if len(parts["y"]) not in (2, 4) or len(parts["m"]) > 2 or len(parts["d"]) > 2:
        return None
    year = int(parts["y"]) + (0 if len(parts["y"]) == 4 else 2000 if int(parts["y"]) < 70 else 1900)
    try:
        return date(year, int(parts["m"]), int(parts["d"])) if year in _YEARS else None
    except ValueError:
        return None


def split_moment(text: str) -> tuple[str, str]:
    """A cell's date and its time of day, which may be nothing."""
    if len(text) >= 16 and text[10] in " T" and text[13] == ":":
        return text[:10], text[11:]
    if len(text) > 80:
        return text, ""
    text = " ".join(text.split())
    if compact := _COMPACT.fullmatch(text):
        return compact[1], f"{compact[2]}:{compact[3] or '00'}:{compact[4] or '00'}{compact[5]}"
    if _SERIAL.fullmatch(
        text
    ):  # A spreadsheet's own count of days, where the cell has lost its format.
        moment = datetime(1899, 12, 30) + timedelta(
            minutes=round(float(text.replace(",", ".")) * 1440)
        )
        return f"{moment:%Y-%m-%d}", f"{moment:%H:%M}"
    if _EPOCH.fullmatch(text):
        moment = datetime.fromtimestamp(int(text[:10]), UTC)
        return f"{moment:%Y-%m-%d}", f"{moment:%H:%M:%S}Z"
    found = _DATE_AND_CLOCK.fullmatch(text)
    return (found[1], found[2]) if found else (text, "")


def without_ends(moments: list[tuple[str, str]]) -> list[tuple[str, str]]:
    """`00:00-00:30` is a span and not an offset from UTC, if the column has many such endings."""
    spans = {clock: _SPAN.fullmatch(clock) for clock in {clock for _day, clock in moments}}
    if len({span[2] for span in spans.values() if span}) <= 3:
        return moments
    return [(day, span[1] if (span := spans[clock]) else clock) for day, clock in moments]


def possible_orders(dates: Iterable[str], step_days: float | None = None) -> list[str]:
    """The orders that the column allows: one, unless they give different dates and nothing tells
    them apart.

    `step_days` is how far apart the dates should be: 1 for a meter, 30 for bills.
    """
    readings = [found for text in dict.fromkeys(dates) if (found := date_readings(text))]
    fitting = {
        order: sum(order in found for found in readings)
        for order in (DAY_FIRST, MONTH_FIRST, YEAR_FIRST)
    }
    days = {
        order: [found[order] for found in readings if order in found]
        for order, count in fitting.items()
        if count == max(fitting.values())
    }
    if step_days and len(readings) >= 3:
        days = {
            order: found for order, found in days.items() if _steps_by(found, step_days)
        } or days
    if len(days) > 1:
        days.pop(YEAR_FIRST, None)  # Hardly anyone puts a year of two digits first.
    orders = list(days)
    return orders[:1] if days[orders[0]] == days[orders[-1]] else orders


def _steps_by(days: list[date], step_days: float) -> bool:
    steps = [(later - earlier).days for earlier, later in pairwise(sorted(days))]
    return bool(steps) and 0.8 * step_days <= median(steps) <= 1.2 * step_days


def moment_of(day_text: str, clock_text: str, order: str) -> datetime | None:
    day = date_readings(day_text).get(order)
    clock = parse_clock(clock_text) if clock_text else (timedelta(), None)
    if not (day and clock):
        return None
    return datetime(day.year, day.month, day.day, tzinfo=clock[1]) + clock[0]
