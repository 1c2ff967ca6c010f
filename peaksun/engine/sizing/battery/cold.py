"""The capacity that a cold battery loses.

The SEIAPI off-grid workshop says only that capacity falls below about 20 °C. The slopes are the
trade's rules of thumb.
"""

from peaksun.engine.design import Design
from peaksun.engine.guidelines.sources import WORKSHOP
from peaksun.engine.language import gettext as _
from peaksun.engine.working import CalculationSheet, fill

RATED_TEMP_C = 20
# Of the capacity, for each degree below that.
LEAD_ACID_COLD_LOSS_PCT = 1.0
LITHIUM_COLD_LOSS_PCT = 0.5


def share_left_when_cold(design: Design) -> float:
    """1 − loss for each degree × degrees below 20 °C."""
    return 1 - _degrees_below_rated(design) * _loss_pct_per_c(design) / 100


def cold_allowance(sheet: CalculationSheet, design: Design) -> float:
    """The factor on the capacity: (1 + extra allowance) ÷ the share left when cold.

    It also reports lithium that would be charged frozen.
    """
    temp_c = design.assumptions.battery_temp_c
    if _is_lithium(design) and temp_c is not None and temp_c <= 0:
        message = _(
            "Lithium must not be charged at or below 0 °C. Keep it warmer, or choose lead-acid."
        )
        sheet.report("battery", "battery-freezing", "error", message)

    extra_pct = design.assumptions.battery_allowance_pct or 0
    below_c = _degrees_below_rated(design)
    if not (below_c or extra_pct):
        return 1
    return sheet.record(
        "battery.cold_allowance",
        _("Allowance for temperature"),
        (1 + extra_pct / 100) / share_left_when_cold(design),
        "",
        formula=_("(1 + extra allowance) ÷ (1 − loss for each degree × degrees below 20 °C)"),
        values=fill("(1 + {}%) ÷ (1 − {}% × {})", extra_pct, _loss_pct_per_c(design), below_c),
        source=f"{WORKSHOP}, Battery temperature derating",
    )


def _is_lithium(design: Design) -> bool:
    return bool(design.battery and design.battery.is_lithium)


def _loss_pct_per_c(design: Design) -> float:
    return LITHIUM_COLD_LOSS_PCT if _is_lithium(design) else LEAD_ACID_COLD_LOSS_PCT


def _degrees_below_rated(design: Design) -> float:
    temp_c = design.assumptions.battery_temp_c
    return 0 if temp_c is None else max(0, RATED_TEMP_C - temp_c)
