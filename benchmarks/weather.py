"""The tables of docs/accuracy.md: the hourly sun against NREL SAM, and monthly means against hourly
files.

python -m benchmarks.weather [--south] [--pvlib] [FILE.epw ...]
"""

import argparse
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import numpy as np
import pandas as pd
import pvlib
from PySAM import Pvwattsv8

from peaksun.engine.design import Design
from peaksun.engine.quantities.months import DAYS_IN_MONTH
from peaksun.engine.quantities.series import HOURS_IN_YEAR, Floats, pack, unpack
from peaksun.engine.quantities.year import MONTH_OF_DAY
from peaksun.engine.simulation.balance.dispatch import NO_LIMIT, Hours, Plant, dispatch
from peaksun.engine.simulation.solar.output import Solar, inverter_output_w, solar_of
from peaksun.engine.sizing import size
from peaksun.engine.sun.geometry import equator_azimuth
from peaksun.engine.sun.records import SiteRecord
from peaksun.irradiation.epw import read_epw
from peaksun.tabular.text import decode

MODULE = {"pmax_w": 500, "pmax_coeff_pct": -0.37, "tolerance_pct": 3}
MODULES, INVERTER_W, INVERTER_EFFICIENCY, DIRT, DC_CABLE = 10, 5000, 0.96, 0.95, 0.97
DAILY_LOAD_WH, DAYS_OF_STORAGE, UNMET_SHARE = 10_000, 2, 0.01
COLUMNS = {
    "ghi_w_m2": "gh",
    "dni_w_m2": "dn",
    "dhi_w_m2": "df",
    "air_temp_c": "tdry",
    "wind_m_s": "wspd",
}


def simulated(record: SiteRecord, tilt: float, azimuth: float) -> Solar:
    array = {"tilt": tilt, "azimuth": azimuth, "mounting": "ground", "modules": MODULES}
    design = Design.parse(
        {"system": "grid-tied", "site": {"record": record}, "arrays": [array], "module": MODULE}
    )
    return solar_of(design, size(design).basis, 48)


def yearly_kwh(solar: Solar) -> Floats:
    """On a square metre of the plane, and from the inverter."""
    ac_w = inverter_output_w(MODULES * solar.module_w * DC_CABLE, INVERTER_W, INVERTER_EFFICIENCY)
    return np.array([solar.plane_w_m2.mean(), ac_w.mean()], np.float64) * (HOURS_IN_YEAR / 1000)


def sam_kwh(record: SiteRecord, tilt: float, azimuth: float) -> Floats:
    times = pd.date_range("2001-01-01 00:30", periods=HOURS_IN_YEAR, freq="h")
    weather = {
        part: getattr(times, part).tolist() for part in ("year", "month", "day", "hour", "minute")
    }
    weather |= {
        name: unpack(getattr(record.hourly, column))[0].tolist() for column, name in COLUMNS.items()
    }
    place = {"lat": record.latitude, "lon": record.longitude, "tz": record.utc_offset, "elev": 0}
    model = Pvwattsv8.default("PVWattsNone")
    model.SolarResource.assign(
        {"solar_resource_data": weather | place, "use_wf_albedo": 0, "albedo": [0.2] * 12}
    )
    losses_pct = 100 - DIRT * DC_CABLE * (100 - MODULE["tolerance_pct"])
    system = {
        "system_capacity": 5,
        "dc_ac_ratio": 1,
        "inv_eff": 96,
        "array_type": 0,
        "module_type": 0,
        "gcr": 0.01,
    }
    model.SystemDesign.assign(system | {"tilt": tilt, "azimuth": azimuth, "losses": losses_pct})
    model.execute()
    return np.array([sum(model.Outputs.poa) / 1000, model.Outputs.ac_annual])


def needed_kwp(solar: Solar) -> float:
    """The array at which a steady load goes short by `UNMET_SHARE`."""
    plant = Plant(
        pv_dc_gain=0.95 * DC_CABLE,
        inverter_w=NO_LIMIT,
        inverter_efficiency=0.9,
        usable_wh=DAYS_OF_STORAGE * DAILY_LOAD_WH / 0.9,
        battery_efficiency=0.8,
    )
    modules, hours = np.geomspace(4, 100, 640), Hours(np.full(HOURS_IN_YEAR, DAILY_LOAD_WH / 24))
    periods = np.zeros(solar.module_w.size, int)
    flows = dispatch([plant] * len(modules), modules, solar.module_w, hours, periods, on_grid=False)
    unmet = flows.unmet_wh[0] / (DAILY_LOAD_WH / 24 * len(periods))
    return float(
        np.interp(-UNMET_SHARE, -unmet, modules, left=np.nan, right=np.nan)
        * MODULE["pmax_w"]
        / 1000
    )


def record_of(place: dict[str, Any], columns: dict[str, Floats]) -> SiteRecord:
    ghi, months = columns["ghi_w_m2"], np.repeat(MONTH_OF_DAY, 24)
    means = {
        "horizontal_psh": (np.bincount(months, ghi) / DAYS_IN_MONTH / 1000).tolist(),
        "day_temp_c": [
            float(columns["air_temp_c"][(months == month) & (ghi > 0)].mean())
            for month in range(12)
        ],
    }
    return SiteRecord.parse(
        place | means | {"hourly": {name: pack(row) for name, row in columns.items()}}
    )


def mirrored(record: SiteRecord) -> SiteRecord:
    """A made-up southern site: the same weather half a year later, at the opposite latitude."""
    place = record.model_dump(include={"longitude", "utc_offset"})
    columns = {name: np.roll(unpack(getattr(record.hourly, name))[0], 182 * 24) for name in COLUMNS}
    return record_of(
        place | {"name": f"{record.name}, mirrored", "latitude": -record.latitude}, columns
    )


def pvlib_records() -> Iterator[SiteRecord]:
    """The typical years that come with pvlib, which are all outside the tropics."""
    folder = Path(pvlib.__file__).parent / "data"
    hours, site = pvlib.iotools.read_tmy2(folder / "12839.tm2")
    years = [
        ("Miami", site, [hours.GHI, hours.DNI, hours.DHI, hours.DryBulb / 10, hours.Wspd / 10])
    ]
    for name, file in (("Greensboro", "723170TYA.CSV"), ("Sand Point", "703165TY.csv")):
        hours, site = pvlib.iotools.read_tmy3(folder / file)
        years.append(
            (name, site, [hours.ghi, hours.dni, hours.dhi, hours.temp_air, hours.wind_speed])
        )
    for name, site, rows in years:
        place = {
            "name": name,
            "latitude": site["latitude"],
            "longitude": site["longitude"],
            "utc_offset": site["TZ"],
        }
        yield record_of(
            place, {column: row.to_numpy(float) for column, row in zip(COLUMNS, rows, strict=True)}
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("files", nargs="*", type=Path, help="EPW weather files")
    parser.add_argument(
        "--south", action="store_true", help="also mirror each file across the equator"
    )
    parser.add_argument(
        "--pvlib", action="store_true", help="also use the three typical years that come with pvlib"
    )
    options = parser.parse_args()
    records = [read_epw(decode(path.read_bytes())) for path in options.files]
    records += [mirrored(record) for record in records if options.south]
    records += pvlib_records() if options.pvlib else []

    print("Against SAM, plane / a.c., %\n| Site | File | File, west | Means | Means, west |")
    for record in records:
        planes = (15, equator_azimuth(record.latitude)), (30, 270)
        references = [sam_kwh(record, *plane) for plane in planes]
        errors = [
            100 * yearly_kwh(simulated(source, *plane)) / reference - 100
            for source in (record, record.but(hourly=None))
            for plane, reference in zip(planes, references, strict=True)
        ]
        print(f"| {record.name} |", *(f"{plane:+.1f} / {ac:+.1f} |" for plane, ac in errors))

    print("\nArray for 1% unmet load, kWp\n| Site | File | Means | Difference |")
    for record in records:
        plane = 15, equator_azimuth(record.latitude)
        by_file, by_means = (
            needed_kwp(simulated(source, *plane)) for source in (record, record.but(hourly=None))
        )
        print(f"| {record.name} | {by_file:.2f} | {by_means:.2f} | {by_means / by_file - 1:+.1%} |")


if __name__ == "__main__":
    main()
