"""Running designs through their hours: the kernel's inputs and outputs, by name."""

from collections.abc import Sequence
from itertools import starmap
from struct import Struct
from typing import NamedTuple

import numpy as np
from numpy.typing import ArrayLike, NDArray

from peaksun.engine.quantities.series import Floats

NO_LIMIT = 1e30
LEAD_IN_H = 28 * 24


class Plant(NamedTuple):
    """One design's ratings. Stored energy counts from the lowest allowed charge."""

    dc_cable: float = 1
    pv_dc_from_w: float = 0
    """Array power above this reaches the battery's side directly."""
    pv_dc_gain: float = 0
    pv_dc_limit_w: float = NO_LIMIT
    pv_ac_limit_w: float = 0
    pv_ac_efficiency: float = 1
    ac_cable: float = 1
    shares_inverter: float = 0
    """1 for a hybrid, whose one rating serves array and battery together."""
    inverter_w: float = 0
    inverter_efficiency: float = 1
    standby_w: float = 0
    charger_w: float = 0
    """From the a.c. side to the battery's, as delivered."""
    charger_efficiency: float = 1
    mains_charger_w: float = NO_LIMIT
    """The same for power from a generator or the grid."""
    mains_efficiency: float = 1
    usable_wh: float = 0
    charge_limit_w: float = NO_LIMIT
    discharge_limit_w: float = NO_LIMIT
    battery_efficiency: float = 1
    """There and back, all taken while charging."""
    reserve_wh: float = 0
    """Kept for the first loads off the grid, and for a power cut on it."""
    held_wh: float = 0
    """On the grid, energy below this level serves only a load above the peak limit."""
    refill_wh: float = 0
    fill_wh: float = 0
    """The levels up to which the grid charges: at any time, and in the hours that `may_charge`."""
    generator_w: float = 0
    generator_least_w: float = 0
    start_wh: float = 0
    stop_wh: float = 0
    critical_only: float = 0
    """1 when the second a.c. loads are off while the generator runs."""
    export_limit_w: float = NO_LIMIT
    peak_limit_w: float = NO_LIMIT


_SINGLES = Struct(
    f"{len(Plant._fields)}f"
)  # Several times quicker than numpy at reading many tuples.


class Hours(NamedTuple):
    """What is asked of the system, in whole days from midnight. One number stands for every hour."""

    first_ac_w: Floats
    first_dc_w: Floats | float = 0
    second_ac_w: Floats | float = 0
    second_dc_w: Floats | float = 0
    critical_ac_share: Floats | float = 0
    critical_dc_share: Floats | float = 0
    """Of the first loads. No second load is critical."""
    other_solar_w: Floats | float = 0
    """On the grid: a.c. power from an array that is known by its meter only."""
    may_discharge: Floats | float = 1
    """On the grid: 1 when the battery serves any load, 0 when only a load above the peak limit."""
    may_charge: Floats | float = 0

    @property
    def load_w(self) -> Floats:
        return self.first_ac_w + self.first_dc_w + self.second_ac_w + self.second_dc_w

    @property
    def critical_w(self) -> Floats:
        return self.first_ac_w * self.critical_ac_share + self.first_dc_w * self.critical_dc_share


class Flows(NamedTuple):
    """Sums by period and design.

    solar + generated + imported + discharged = load − unmet + charged + exported + curtailed +
    dumped + lost
    """

    solar_ac_wh: Floats
    solar_dc_wh: Floats
    curtailed_wh: Floats
    lost_wh: Floats
    charged_wh: Floats
    discharged_wh: Floats
    unmet_wh: Floats
    unmet_critical_wh: Floats
    generated_wh: Floats
    dumped_wh: Floats
    """Burnt only to hold the generator at its least load."""
    generator_h: Floats
    imported_wh: Floats
    exported_wh: Floats
    days_short: Floats
    critical_days_short: Floats
    peak_import_w: Floats
    """Each month's highest hour, counted in the period in which the month ends."""
    stored_wh: Floats
    """As the period ends. It has a meaning only where each period is one hour."""

    @property
    def solar_wh(self) -> Floats:
        return self.solar_ac_wh + self.solar_dc_wh


def dispatch(
    plants: Sequence[Plant],
    modules: ArrayLike,
    module_w: Floats,
    hours: Hours,
    periods: NDArray[np.integer],
    *,
    on_grid: bool,
    lead_in_h: int = LEAD_IN_H,
) -> Flows:
    """`modules` is by design and array, `module_w` by array and hour, and `periods` says where each
    hour is summed.

    The battery starts full, `lead_in_h` before the end, and the count starts when that end is
    reached.
    """
    from . import kernel

    counts = np.asarray(modules, np.float32).reshape(len(plants), len(module_w))
    sun = np.ascontiguousarray(module_w.reshape(len(module_w), -1).T, np.float32)
    asked = np.stack(np.broadcast_arrays(*hours), axis=1).astype(np.float32)
    if (
        len(periods) != len(sun)
        or len(sun) % len(asked)
        or len(asked) % 24
        or len(asked) > 8760
        or periods.min() < 0
    ):
        raise ValueError(
            "Sun, loads and periods must cover the same whole days."
        )  # The kernel checks no index.
    ratings = np.frombuffer(b"".join(starmap(_SINGLES.pack, plants)), np.float32).reshape(
        len(plants), -1
    )
    places = periods.astype(np.int32)
    blocks = []
    for start in range(0, len(plants), kernel.LANES):
        lanes = np.minimum(np.arange(start, start + kernel.LANES), len(plants) - 1)
        blocks.append(
            np.zeros((places.max() + 1, kernel.FLOWS, min(kernel.LANES, len(plants) - start)))
        )
        work = kernel.new_work(ratings[lanes], counts[lanes])
        kernel.run(work, sun, asked, places, on_grid, min(lead_in_h, len(sun)), blocks[-1])
    sums = np.concatenate(blocks, axis=2) if len(blocks) > 1 else blocks[0]
    return Flows(*sums.transpose(1, 0, 2))
