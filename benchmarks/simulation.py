"""A whole simulation of one design from a weather file, beside SAM's PVWatts and battery.

python -m benchmarks.simulation [--json] [FILE]
"""

import argparse
import functools
import gc
import json
import tempfile
from collections.abc import Callable
from pathlib import Path

import numpy as np
import pvlib

from peaksun.designs.files import read_design
from peaksun.engine.simulation import simulate
from peaksun.engine.sizing import size

from .dispatch import Work, medians_s, sam_battery
from .weather import INVERTER_EFFICIENCY, INVERTER_W, MODULE, MODULES, sam_array

GREENSBORO = Path(pvlib.__file__).parent / "data" / "723170TYA.CSV"
WEATHER_PACKAGES = (
    "peaksun.tabular",
    "peaksun.irradiation",
    "peaksun.engine.quantities",
    "peaksun.engine.sun",
    "peaksun.engine.simulation",
)
"""All that read, unpack or model weather. Their caches are emptied before each run."""
TILT = 20
AZIMUTH = 180
BATTERY_KWH = 10.24
DESIGN = {
    "system": "grid-battery",
    "coupling": "ac",
    "functions": ["peak-offset"],
    "arrays": [{"tilt": TILT, "azimuth": AZIMUTH, "mounting": "ground", "modules": MODULES}],
    "loads": [{"name": "Fridge", "watts": 150, "hours": 10}],
    "module": MODULE,
    "pv_inverter": {"ac_w": INVERTER_W, "efficiency_pct": 100 * INVERTER_EFFICIENCY},
    "battery": {"chemistry": "lithium", "voltage_v": 51.2, "capacity_ah": 200, "strings": 1},
    "assumptions": {"ac_cable_loss_pct": 0},
    "savings": {"annual_use_kwh": 7000},
}


def weather_cache_clearers() -> list[Callable[[], None]]:
    """For each cache in the weather's modules that are loaded so far, what empties it."""
    caches = [each for each in gc.get_objects() if isinstance(each, functools._lru_cache_wrapper)]
    return [cache.cache_clear for cache in caches if cache.__module__.startswith(WEATHER_PACKAGES)]


def measure(weather_file: Path) -> dict[str, object]:
    """Each side reads the file on every run, with its libraries loaded and no weather cached."""
    with tempfile.TemporaryDirectory() as folder:
        path = Path(folder, "design.json")
        site = {"weather_file": str(weather_file.resolve())}
        path.write_text(json.dumps(DESIGN | {"site": site}))
        first = simulate(size(read_design(path)))
        clearers = weather_cache_clearers()

        def ours() -> object:
            for clear in clearers:
                clear()
            return simulate(size(read_design(path))).figures

        array = sam_array({"solar_resource_file": str(weather_file)}, TILT, AZIMUTH)
        load_kw = first.use.hours.load_w / 1000
        battery = sam_battery(np.array(array.Outputs.gen), load_kw, BATTERY_KWH)
        works: dict[str, Work] = {"ours": ours, "array": array.execute, "battery": battery.execute}
        seconds = medians_s(works, rounds=15)
    ours_s = seconds["ours"]
    sam_s = seconds["array"] + seconds["battery"]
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
