"""The units that may stand in a heading or beside a number, each with its size in the column's own
unit.
"""

import re
import unicodedata
from collections.abc import Mapping
from decimal import Decimal
from functools import lru_cache

Units = Mapping[str, float]
"""Symbols are in lower case without spaces, except where case tells milli from mega."""

PLAIN: Units = {}
MONEY: Units = {"¤": 1}
"""Any currency sign or code."""
COUNT: Units = dict.fromkeys(
    ("x", "pc", "pcs", "piece", "pieces", "no", "nos", "unit", "units", "ea", "each"), 1
)
RATIO: Units = {"x": 1, "times": 1, "%": 0.01}
PERCENT: Units = {"%": 1, "pct": 1, "percent": 1}
PERCENT_PER_DEGREE: Units = {"%/°c": 1, "%/c": 1, "%/k": 1, "%/degc": 1, "%": 1}
WATTS: Units = {
    **dict.fromkeys(("w", "watt", "watts", "vatios", "wp", "wc", "wdc", "wac"), 1),
    **dict.fromkeys(
        ("kw", "kilowatt", "kilowatts", "kilovatios", "kwp", "kwc", "kwdc", "kwac"), 1000
    ),
    **{"MW": 1e6, "MWp": 1e6, "mW": 0.001},
}
VOLT_AMPS: Units = {"va": 1, "kva": 1000}
WATT_HOURS: Units = {"wh": 1, "kwh": 1000, "mwh": 1e6}
VOLTS: Units = {**dict.fromkeys(("v", "volt", "volts", "vdc", "vac"), 1), "kv": 1000, "mv": 0.001}
AMPS: Units = {**dict.fromkeys(("a", "amp", "amps", "adc", "aac"), 1), "ma": 0.001, "ka": 1000}
AMP_HOURS: Units = {"ah": 1, "mah": 0.001}
WEEK = ("wk", "week", "sem", "semaine", "semana")
_HOURS = {
    **dict.fromkeys(
        (
            "h",
            "hr",
            "hrs",
            "hour",
            "hours",
            "heure",
            "heures",
            "hora",
            "horas",
            "hs",
            "uur",
            "uren",
        ),
        1.0,
    ),
    **dict.fromkeys(("min", "mins", "minute", "minutes", "mn", "minutos", "minuten"), 1 / 60),
}
HOURS: Units = {
    **_HOURS,
    **{
        f"{name}/{day}": size
        for name, size in _HOURS.items()
        for day in ("d", "day", "j", "jour", "dia", "dag")
    },
    **{f"{name}/{week}": size / 7 for name, size in _HOURS.items() for week in WEEK},
}
METRES: Units = {
    "m": 1,
    "metres": 1,
    "meters": 1,
    "cm": 0.01,
    "mm": 0.001,
    "ft": 0.3048,
    "feet": 0.3048,
    "in": 0.0254,
}
SQUARE_METRES: Units = {"m2": 1, "sqm": 1, "ft2": 0.3048**2, "sqft": 0.3048**2}
KILOGRAMS: Units = {"kg": 1, "g": 0.001, "lb": 0.45359237, "lbs": 0.45359237}
CELSIUS: Units = {"°c": 1, "c": 1, "degc": 1, "°": 1}
FAHRENHEIT: Units = {"°f": 1, "degf": 1}
DEGREES: Units = {"°": 1, "deg": 1, "degrees": 1}
YEARS: Units = dict.fromkeys(("y", "yr", "yrs", "year", "years"), 1)
DAYS: Units = dict.fromkeys(("d", "day", "days"), 1)
HERTZ: Units = {"hz": 1}
PEAK_SUN_HOURS: Units = {
    **dict.fromkeys(("kwh/m2/day", "kwh/m2/d", "kwh/m2", "psh", "h"), 1),
    **dict.fromkeys(("mj/m2/day", "mj/m2/d", "mj/m2"), 1 / 3.6),
    **dict.fromkeys(("wh/m2/day", "wh/m2/d", "wh/m2"), 0.001),
}

QUANTITIES = (
    WATTS, VOLT_AMPS, WATT_HOURS, VOLTS, AMPS, AMP_HOURS, HOURS, METRES, SQUARE_METRES, KILOGRAMS,
    DEGREES, CELSIUS, YEARS, DAYS, HERTZ, PERCENT, PERCENT_PER_DEGREE, PEAK_SUN_HOURS,
)  # fmt: skip
_OTHER_UNITS = frozenset(
    (
        "hp",
        "btu",
        "btu/h",
        "btu/hr",
        "°f",
        "kvar",
        "kvarh",
        "kvah",
        "varh",
        "mj",
        "therms",
        "ccf",
        "mm2",
    )
)
_ALL_UNITS = _OTHER_UNITS.union(*QUANTITIES)
_SIGN = re.compile(r"[A-Za-z]{0,3} ?[$€£¥₹₱₩₦₨₫฿¢]( ?[A-Z]{2,3})?")
_LOCAL_CURRENCIES = frozenset(
    (
        "rf",
        "mrf",
        "vt",
        "vatu",
        "tala",
        "kina",
        "rs",
        "br",
        "birr",
        "f",
        "fr",
        "cfp",
        "fcfp",
        "rp",
        "sat",
        "ރ",
        "naf",
        "afl",
        "ƒ",
        "fl",
        "cg",
    )
)


@lru_cache(maxsize=1024)
def tidy_unit(text: str) -> str:
    text = unicodedata.normalize("NFKC", text.replace("º", "°")).replace("×", "x").replace("í", "i")
    text = re.sub(r"\s+(per|a|al|par|por)\s+", "/", text, flags=re.IGNORECASE)
    return re.sub(r"[\s.^]", "", text)


def is_currency(text: str) -> bool:
    if _SIGN.fullmatch(text) or tidy_unit(text).lower() in _LOCAL_CURRENCIES:
        return True
    return len(text) == 3 and text.isalpha() and text.upper() in _currency_codes()


@lru_cache(maxsize=1)
def _currency_codes() -> frozenset[str]:
    from babel.numbers import list_currencies

    return frozenset(list_currencies())


def size_of(unit: str, units: Units) -> Decimal | None:
    """None where it is not one of these units."""
    if "¤" in units and is_currency(unit):
        return Decimal(1)
    symbol = tidy_unit(unit)
    size = units.get(symbol, units.get(symbol.lower()))
    return None if size is None else Decimal(str(size))


def is_unit(text: str) -> bool:
    """Of any quantity. `kWh/month` counts, as its first part does."""
    symbol = tidy_unit(text)
    return not _ALL_UNITS.isdisjoint((symbol, symbol.lower(), symbol.lower().split("/")[0]))


def in_unit(units: Units, symbol: str) -> Units:
    """The same units for a column that is kept in another of them: `in_unit(WATTS, "kw")`."""
    return {
        name: float(Decimal(str(size)) / Decimal(str(units[symbol])))
        for name, size in units.items()
    }
