"""A site's monthly climate from an EnergyPlus weather (EPW) year."""

import io
from typing import Any

from peaksun.schema import InputError
from peaksun.tabular.series import pack

from .months import DAYS_IN_MONTH, MONTH_NAMES
from .records import SiteRecord

COLD_MARGIN_C = 5
"""A typical year holds no record low, so the estimate lies this far below its coldest mornings."""

_MISSING_IRRADIANCE = 9999
_MISSING_TEMPERATURE = 99.9


def is_epw(text: str) -> bool:
    return text.lstrip().upper().startswith("LOCATION,")


def read_epw(text: str) -> SiteRecord:
    if not is_epw(text):
        raise InputError.at("", "is not an EPW weather file: its first line must begin with LOCATION")
    from pvlib import iotools  # Slow to import.

    try:
        # A leap year, so that a file with 29 February is read too.
        hours, place = iotools.read_epw(io.StringIO(text.strip(), newline=None), coerce_year=2020)
        hours = hours[["month", "day", "hour", "ghi", "dni", "dhi", "temp_air", "wind_speed"]].astype(float)
    except (ValueError, KeyError, TypeError, OverflowError) as error:
        raise InputError.at("", f"is a damaged EPW file ({str(error).splitlines()[0][:80]})") from None

    months = [_whole_month(hours, index) for index in range(12)]
    daily_low_c = hours.groupby(["month", "day"])["temp_air"].min()
    return SiteRecord.parse(
        {
            "name": place["city"].strip(),
            "source": f"EPW weather file, {place['data_type']}",
            "latitude": place["latitude"],
            "longitude": place["longitude"],
            "utc_offset": place["TZ"],
            "horizontal_psh": [month["ghi"].mean() * 24 / 1000 for month in months],
            "day_temp_c": [month["temp_air"][month["ghi"] > 0].mean() for month in months],
            # A percentile, because typical years hold sensor spikes.
            "min_temp_c": round(daily_low_c.quantile(0.02) - COLD_MARGIN_C),
            "min_temp_is_estimate": True,
            "hourly": _hourly(hours),
        }
    )


def _hourly(hours: Any) -> dict[str, str]:
    year = hours[(hours["month"] != 2) | (hours["day"] != 29)].sort_values(["month", "day", "hour"])
    columns = {"ghi_w_m2": "ghi", "dni_w_m2": "dni", "dhi_w_m2": "dhi", "air_temp_c": "temp_air"}
    columns["wind_m_s"] = "wind_speed"
    most = {"dni": 1600, "dhi": 1600, "wind_speed": 120}
    return {name: pack(year[c]) for name, c in columns.items() if year[c].max() <= most.get(c, _MISSING_IRRADIANCE)}


def _whole_month(hours: Any, index: int) -> Any:
    month = hours[hours["month"] == index + 1]
    usable = month[month["ghi"].between(0, _MISSING_IRRADIANCE - 1) & (month["temp_air"] < _MISSING_TEMPERATURE)]
    lacking = max(len(month), DAYS_IN_MONTH[index] * 24) - len(usable)
    if lacking:
        raise InputError.at("", f"lacks {lacking} hours of {MONTH_NAMES[index]}; bring a complete year")
    return usable
