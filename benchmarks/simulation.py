"""A whole simulation of one design from a weather file, beside SAM's PVWatts and battery.

python -m benchmarks.simulation [--json] [FILE]
"""

import argparse
import functools
import gc
import json
import tempfile
from pathlib import Path
from typing import Any

import numpy as np
import pvlib
from PySAM import Pvwattsv8

from peaksun.designs.files import read_design
from peaksun.engine.simulation import simulate
from peaksun.engine.sizing import size

from .dispatch import medians_s, sam_battery

GREENSBORO = Path(pvlib.__file__).parent / "data" / "723170TYA.CSV"
WEATHER_PACKAGES = ("peaksun.tabular", "peaksun.irradiation", "peaksun.engine.simulation")
BATTERY_KWH = 10.24
DESIGN = {
    "system": "grid-battery",
    "coupling": "ac",
    "functions": ["peak-offset"],
    "arrays": [{"tilt": 20, "azimuth": 180, "mounting": "ground", "modules": 10}],
    "loads": [{"name": "Fridge", "watts": 150, "hours": 10}],
    "module": {"pmax_w": 500, "pmax_coeff_pct": -0.37, "tolerance_pct": 3},
    "pv_inverter": {"ac_w": 5000, "efficiency_pct": 96},
    "battery": {"chemistry": "lithium", "voltage_v": 51.2, "capacity_ah": 200, "strings": 1},
    "assumptions": {"ac_cable_loss_pct": 0},
    "savings": {"annual_use_kwh": 7000},
}


def sam_array(weather_file: Path) -> Any:
    array = Pvwattsv8.default("PVWattsNone")
    array.SolarResource.assign(
        {"solar_resource_file": str(weather_file), "use_wf_albedo": 0, "albedo": [0.2] * 12}
    )
    system = {
        "system_capacity": 5,
        "dc_ac_ratio": 1,
        "inv_eff": 96,
        "array_type": 0,
        "module_type": 0,
        "gcr": 0.01,
    }
    array.SystemDesign.assign(
        system | {"tilt": 20, "azimuth": 180, "losses": 100 - 0.95 * 0.97 * 97}
    )
    array.execute()
    return array


def measure(weather_file: Path) -> dict[str, Any]:
    """Each side reads the file afresh on every run, with its libraries loaded and no weather
    cached.
    """
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "design.json")
        path.write_text(
            json.dumps(DESIGN | {"site": {"weather_file": str(weather_file.resolve())}})
        )
        first = simulate(size(read_design(path)))
        every_cache = [
            each for each in gc.get_objects() if isinstance(each, functools._lru_cache_wrapper)
        ]
        caches = [each for each in every_cache if each.__module__.startswith(WEATHER_PACKAGES)]

        def ours() -> object:
            for cache in caches:
                cache.cache_clear()
            return simulate(size(read_design(path))).figures

        array = sam_array(weather_file)
        battery = sam_battery(
            np.array(array.Outputs.gen), first.use.hours.load_w / 1000, BATTERY_KWH
        )
        seconds = medians_s({"ours": ours, "array": array.execute, "battery": battery.execute}, 15)
    ours_s, sam_s = seconds["ours"], seconds["array"] + seconds["battery"]
    return {
        "times_faster": sam_s / ours_s,
        "ms": {"peaksun": 1000 * ours_s, "sam": 1000 * sam_s},
        "pv_ac_kwh": {"peaksun": first.figures["pv_ac_kwh"], "sam": array.Outputs.ac_annual},
    }


if __name__ == "__main__":
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "file", nargs="?", type=Path, default=GREENSBORO, help="default: a year that pvlib ships"
    )
    parser.add_argument("--json", action="store_true", help="print one line")
    options = parser.parse_args()
    print(json.dumps(measure(options.file), indent=None if options.json else 2))
