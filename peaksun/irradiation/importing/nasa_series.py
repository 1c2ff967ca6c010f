"""NASA POWER's parameters at one point, in whatever units and time step they came."""

import re
from dataclasses import dataclass, replace
from typing import Literal

import numpy as np

from peaksun.engine.language import gettext as _
from peaksun.engine.quantities.series import Floats
from peaksun.engine.schema import InputError
from peaksun.engine.sun.clocks import solar_utc_offset
from peaksun.tabular.problems import quoted

from . import monthly_means, temperatures
from .climate import Climate, Place
from .hours import Stamps, hourly_climate
from .published import required

Step = Literal["climatology", "monthly", "daily", "hourly"]

SUN = "ALLSKY_SFC_SW_DWN"
_HOURLY = {
    SUN: "ghi_w_m2",
    "ALLSKY_SFC_SW_DNI": "dni_w_m2",
    "ALLSKY_SFC_SW_DIFF": "dhi_w_m2",
    "T2M": "air_temp_c",
    "WS10M": "wind_m_s",
}
PARAMETERS = (*_HOURLY, "T2M_MIN", "T2M_MAX", "T2M_RANGE")

_FILL = "−999"
_LEAST_DAYS = 24
_WIDEST_DAY_C = 30  # A wider range comes from a spike.
_SUN_UNIT = re.compile(
    r"(kwhr?|whr?|mj|kj|btu|k?w)(?:/?(m2|ft2))?(?:/?(day|d|hr|hour)1?)?(?:/(ft2))?"
)
_WATT_HOURS = {"kwh": 1000, "wh": 1, "mj": 1e6 / 3600, "kj": 1e3 / 3600, "btu": 0.29307107}
_SQUARE_FEET_IN_M2 = 10.76391
_METRES_A_SECOND = {"m/s": 1, "ms1": 1, "mph": 0.44704, "mi/hr": 0.44704, "km/h": 1 / 3.6}


def lacks_sun() -> InputError:
    reason = _(
        "is a NASA POWER file without {parameter}. Download it again with “All Sky Surface "
        "Shortwave Downward Irradiance” ticked"
    )
    return InputError.at("", reason.format(parameter=SUN))


@dataclass(frozen=True)
class Series:
    step: Step
    times: Floats
    """Four rows: year, month, day and hour."""
    values: dict[str, Floats]
    units: dict[str, str]
    place: Place | None
    is_utc: bool

    def climate(self, notes: list[str]) -> Climate:
        stamps = Stamps.of(*self.times)
        values = {name: known for name in self.values if (known := self._in_si(name)) is not None}
        if SUN not in values:
            if SUN not in self.units:
                raise InputError.at(
                    "", _("has lost the header that gives its units; download it again")
                )
            reason = _(
                "gives irradiation in “{unit}”, which Peaksun does not know; download it in metric "
                "units"
            )
            raise InputError.at("", reason.format(unit=quoted(self.units[SUN])))
        years = np.unique(stamps.year[np.isfinite(values[SUN])]).tolist()
        period = "–".join(map(str, sorted({*years[:1], *years[-1:]} - {0})))
        source = ", ".join(filter(None, (f"NASA POWER {self.step} satellite data", period)))
        if self.step != "climatology":
            notes = notes + monthly_means.short_record_notes(stamps.year, values[SUN])
        if self.step != "hourly":
            return self._from_means(
                stamps, values, source, notes + monthly_means.gap_notes(values[SUN])
            )
        # A row is the mean of the hour that starts then. "Local solar time" is that of the 15°
        # band.
        place = required(self.place)
        climate = hourly_climate(
            stamps,
            {column: values[name] for name, column in _HOURLY.items() if name in values},
            source=source,
            place=place,
            clock_offset=0 if self.is_utc else solar_utc_offset(place[1]),
            missing_mark=_FILL,
        )
        return replace(climate, notes=(*notes, *climate.notes))

    def _from_means(
        self, stamps: Stamps, values: dict[str, Floats], source: str, notes: list[str]
    ) -> Climate:
        month, is_daily = stamps.month_index, self.step == "daily"
        psh = monthly_means.irradiation_means(
            month,
            values[SUN] * 24 / 1000,
            least_count=_LEAST_DAYS if is_daily else 1,
            missing_mark=_FILL,
        )
        unknown = np.full(len(month), np.nan)
        mean_c, low_c, high_c, range_c = (
            monthly_means.possible_c(values.get(name, unknown))
            for name in ("T2M", "T2M_MIN", "T2M_MAX", "T2M_RANGE")
        )
        if (
            is_daily
        ):  # By month, the maximum and minimum are the month's extremes and not a usual day's.
            range_c = np.where(np.isnan(range_c), high_c - low_c, range_c)
            mean_c = np.where(np.isnan(mean_c), (high_c + low_c) / 2, mean_c)
            mean_c = np.where(range_c > _WIDEST_DAY_C, np.nan, mean_c)
        day_temp_c = monthly_means.temperature_means(
            month, temperatures.daylight_mean_c(mean_c, range_c)
        )
        if not day_temp_c and (day_temp_c := monthly_means.temperature_means(month, mean_c)):
            notes = [*notes, monthly_means.whole_day_note()]
        min_temp_c = None
        if monthly_means.temperature_means(month, low_c):
            coldest = (
                temperatures.coldest_from_daily_lows
                if is_daily
                else temperatures.coldest_from_monthly_lows
            )
            min_temp_c = coldest(low_c[np.isfinite(low_c)])
        return Climate(
            source,
            psh,
            place=self.place,
            day_temp_c=day_temp_c,
            min_temp_c=min_temp_c,
            notes=tuple(notes),
        )

    def _in_si(self, name: str) -> Floats | None:
        """W/m², °C or m/s. None where the unit is unknown."""
        values = np.where(self.values[name] > -99, self.values[name], np.nan)
        unit = re.sub(r"[\s^°·*-]", "", self.units.get(name, "").lower().replace("²", "2"))
        if name.startswith("T2M"):
            zero, size = {"c": (0, 1), "k": (273.15, 1), "f": (32, 5 / 9)}.get(unit, (0, 0))
            return (values - (0 if name == "T2M_RANGE" else zero)) * size if size else None
        factor = _METRES_A_SECOND.get(unit) if name == "WS10M" else self._w_m2_in(unit)
        return None if factor is None else values * factor

    def _w_m2_in(self, unit: str) -> float | None:
        if not (found := _SUN_UNIT.fullmatch(unit)):
            return None
        amount, area, period, late_area = found.groups()
        per_m2 = _SQUARE_FEET_IN_M2 if "ft2" in (area, late_area) else 1
        if amount in ("w", "kw"):
            return _WATT_HOURS[amount + "h"] * per_m2
        is_for_a_day = period.startswith("d") if period else self.step != "hourly"
        return _WATT_HOURS[amount.removesuffix("r")] * per_m2 / (24 if is_for_a_day else 1)
