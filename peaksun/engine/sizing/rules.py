"""A design's assumptions with the guidelines' values filled in, as fractions."""

from dataclasses import dataclass
from typing import Any

from peaksun.engine.design import Design
from peaksun.engine.design.metered import metered_daytime_wh
from peaksun.engine.equipment.ratings import Battery

_SEIAPI_DEFAULTS: dict[str, Any] = {
    "dirt_loss_pct": 5,
    "dc_cable_loss_pct": 3,
    "ac_cable_loss_pct": 1,
    "storage_cable_loss_pct": 3,
    "inverter_efficiency_pct": 90,
    "charger_efficiency_pct": 96,
    "mppt_efficiency_pct": 95,
    "transformer_efficiency_pct": 98,
    "battery_wh_efficiency_pct": 80,
    "battery_ah_efficiency_pct": 90,
    "autonomy_days": 1,
    "oversize_pct": 0,
    "direct_use_pct": 0,
    "round_strings": "up",
    "pv_system_efficiency_pct": 80,
    "daytime_load_wh": 0,
    "battery_allowance_pct": 0,
}
_OFF_GRID_DEFAULTS = {"autonomy_days": 5, "oversize_pct": 10}
# PAHO's factor of 1.3 on the array leaves no separate oversizing.
_PAHO_DEFAULTS = {"autonomy_days": 2, "battery_wh_efficiency_pct": 85, "surge_multiple": 2.5}

LITHIUM_DOD_PCT = 90
_LEAD_ACID_DOD_PCT = {"grid-battery": 50, "off-grid": 70, "paho": 60}


def guideline_defaults(design: Design) -> dict[str, Any]:
    if design.method == "paho":
        return _SEIAPI_DEFAULTS | _PAHO_DEFAULTS
    if design.system != "off-grid":
        # Behind an existing array, a meter sees only what the array did not supply.
        import_wh = None if design.retrofit else design.usage.import_wh
        return _SEIAPI_DEFAULTS | (
            {"daytime_load_wh": metered_daytime_wh(import_wh)} if import_wh else {}
        )
    # The oversizing is for equalising the battery, which a generator can do.
    return (
        _SEIAPI_DEFAULTS
        | _OFF_GRID_DEFAULTS
        | ({"oversize_pct": 0} if design.has_generator else {})
    )


def depth_of_discharge(design: Design, battery: Battery) -> float:
    """The installer's figure, else the guideline's held within the maker's limit."""
    if battery.max_dod_pct is not None:
        return battery.max_dod_pct / 100
    if battery.is_lithium:
        return (battery.rated_dod_pct or LITHIUM_DOD_PCT) / 100
    guideline_pct = _LEAD_ACID_DOD_PCT["paho" if design.method == "paho" else design.system]
    return min(guideline_pct, battery.rated_dod_pct or 100) / 100


def pv_inverter_efficiency(design: Design) -> float:
    stated_pct = design.pv_inverter.efficiency_pct if design.pv_inverter else None
    return (stated_pct or (95 if design.method == "jica" else 96)) / 100


@dataclass(frozen=True)
class Rules:
    """Efficiencies, and for dirt and cables the share that is left."""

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
    oversize: float
    autonomy_days: float
    daytime_load_wh: float
    surge_multiple: float | None
    round_strings: str

    @classmethod
    def of(cls, design: Design) -> "Rules":
        given = guideline_defaults(design) | design.assumptions.model_dump(exclude_none=True)
        losses = ("dirt", "dc_cable", "ac_cable", "storage_cable")
        efficiencies = (
            "inverter",
            "charger",
            "mppt",
            "transformer",
            "battery_wh",
            "battery_ah",
            "pv_system",
        )
        return cls(
            **{name: 1 - given[f"{name}_loss_pct"] / 100 for name in losses},
            **{name: given[f"{name}_efficiency_pct"] / 100 for name in efficiencies},
            direct_use=given["direct_use_pct"] / 100,
            oversize=1 + given["oversize_pct"] / 100,
            autonomy_days=given["autonomy_days"],
            daytime_load_wh=given["daytime_load_wh"],
            surge_multiple=given.get("surge_multiple"),
            round_strings=given["round_strings"],
        )
