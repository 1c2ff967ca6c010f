"""Load shedding, which keeps the last of the battery for the critical loads."""

from peaksun.engine.design import Design
from peaksun.engine.guidelines.sources import PAHO
from peaksun.engine.language import gettext as _
from peaksun.engine.sizing.basis import DesignBasis
from peaksun.engine.sizing.battery.bank import BatteryBank
from peaksun.engine.sizing.battery.cold import share_left_when_cold
from peaksun.engine.sizing.loads.assessment import daily_wh
from peaksun.engine.working import CalculationSheet, fill

_SHED_ABOVE_FLOOR_PCT = 20
_HIGHEST_THRESHOLD_PCT = 95.0
_LEAST_RESERVE_PCT = 1
_SOURCE = f"{PAHO}, Wiring configurations"


def lowest_charge_pct(depth: float) -> float:
    """The state of charge at which the battery stops: 100% − the depth of discharge."""
    return 100 - 100 * depth


def shedding_threshold_pct(design: Design, floor_pct: float) -> float:
    """The state of charge at which the other loads are shed.

    It is the installer's, else 20 points above the lowest allowed, which is Peaksun's own rule.
    """
    usual_pct = min(_HIGHEST_THRESHOLD_PCT, floor_pct + _SHED_ABOVE_FLOOR_PCT)
    return design.assumptions.shed_at_pct or usual_pct


def shedding_reserve_wh(design: Design, capacity_wh: float, floor_pct: float) -> float:
    """What is left for the critical loads: capacity × (threshold − the lowest allowed charge)."""
    return capacity_wh * max(0.0, shedding_threshold_pct(design, floor_pct) - floor_pct) / 100


def size_shedding(
    sheet: CalculationSheet,
    design: Design,
    basis: DesignBasis,
    bank: BatteryBank | None,
    depth: float,
) -> None:
    """Records and checks the threshold, and records how long the critical loads then run."""
    floor_pct = lowest_charge_pct(depth)
    if design.assumptions.shed_at_pct:
        formula = _("set by the installer")
    else:
        formula = _("the lowest allowed state of charge + 20 points")
    threshold_pct = sheet.record(
        "shedding.threshold_pct",
        _("State of charge at which other loads are shed"),
        shedding_threshold_pct(design, floor_pct),
        "%",
        formula=formula,
        values=fill(_("the lowest allowed is {floor_pct}%"), floor_pct=floor_pct),
        source=_SOURCE,
    )
    sheet.limit(
        "battery",
        "shedding-threshold",
        floor_pct + _LEAST_RESERVE_PCT,
        threshold_pct,
        finding=_("Loads are shed at {limit}% charge, and the battery stops at {floor_pct}%."),
        mend=_("Raise the threshold, or nothing is left for the critical loads."),
        floor_pct=floor_pct,
    )

    critical_wh = _critical_daily_wh(design, basis)
    if not (bank and critical_wh):
        return
    capacity_wh = bank.rated_wh * share_left_when_cold(design)
    reserve_wh = shedding_reserve_wh(design, capacity_wh, floor_pct)
    formula = _(
        "capacity between the threshold and the lowest charge ÷ the critical loads' daily energy "
        "× 24"
    )
    sheet.record(
        "shedding.reserve_h",
        _("Hours that the critical loads then run"),
        24 * reserve_wh / critical_wh,
        "h",
        formula=formula,
        values=fill("{} ÷ {} × 24", reserve_wh, critical_wh),
        source=_SOURCE,
    )


def _critical_daily_wh(design: Design, basis: DesignBasis) -> float:
    """What the critical loads take from the battery on a day of their highest month."""
    critical = [load for load in design.loads if load.critical]
    ac_wh = daily_wh(load for load in critical if load.supply == "ac")
    dc_wh = daily_wh(load for load in critical if load.supply == "dc")
    return max(ac / basis.rules.inverter + dc for ac, dc in zip(ac_wh, dc_wh, strict=True))
