"""The assumptions that a design is sized with, as fractions."""

from collections.abc import Mapping
from dataclasses import dataclass
from typing import Any, Self


@dataclass(frozen=True)
class Rules:
    """Each of the first eleven is the share of the energy that is left after that part."""

    dirt: float
    dc_cable: float
    ac_cable: float
    storage_cable: float
    inverter: float
    charger: float
    mppt: float
    transformer: float
    battery_wh: float
    battery_ah: float
    pv_system: float
    direct_use: float
    """The share of the load that is met while the sun shines, without the battery's losses."""
    oversize: float
    """A factor on the array: 1.1 for 10% more."""
    autonomy_days: float
    daytime_load_wh: float
    surge_multiple: float | None
    round_strings: str

    @classmethod
    def from_assumptions(cls, given: Mapping[str, Any]) -> Self:
        """From percentages, under the names that a design file's `assumptions` have."""
        return cls(
            dirt=1 - given["dirt_loss_pct"] / 100,
            dc_cable=1 - given["dc_cable_loss_pct"] / 100,
            ac_cable=1 - given["ac_cable_loss_pct"] / 100,
            storage_cable=1 - given["storage_cable_loss_pct"] / 100,
            inverter=given["inverter_efficiency_pct"] / 100,
            charger=given["charger_efficiency_pct"] / 100,
            mppt=given["mppt_efficiency_pct"] / 100,
            transformer=given["transformer_efficiency_pct"] / 100,
            battery_wh=given["battery_wh_efficiency_pct"] / 100,
            battery_ah=given["battery_ah_efficiency_pct"] / 100,
            pv_system=given["pv_system_efficiency_pct"] / 100,
            direct_use=given["direct_use_pct"] / 100,
            oversize=1 + given["oversize_pct"] / 100,
            autonomy_days=given["autonomy_days"],
            daytime_load_wh=given["daytime_load_wh"],
            surge_multiple=given.get("surge_multiple"),
            round_strings=given["round_strings"],
        )
