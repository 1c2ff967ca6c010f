"""Holding a.c. equipment against the supply that it joins, and against the utility's limits."""

from peaksun.catalog.ratings import AcEquipment

from ..document import Design, Slot
from .working import Sheet, fill

_MOST_IMBALANCE_W = 5000


def mismatch(design: Design, item: AcEquipment) -> str:
    """Why the item cannot be used on this supply; empty when it can."""
    supply = design.supply
    for own, wanted, unit in ((item.ac_v, supply.voltage_v, "V"), (item.frequency_hz, supply.frequency_hz, "Hz")):
        if own and wanted and own != wanted:
            return f"is for {own} {unit}, but the supply is {wanted} {unit}"
    return "is three-phase, but the supply is single-phase" if (item.phases, supply.phases) == (3, 1) else ""


def check_supply(
    sheet: Sheet, design: Design, slot: Slot, item: AcEquipment, count: int, rated_w: float | None
) -> None:
    name = "generator" if slot == "generator" else "inverter"
    if reason := mismatch(design, item):
        sheet.report(slot, "supply-match", "error", f"The {name} {reason}. Choose another.")
    if (item.phases, design.supply.phases) == (1, 3) and count % 3 and (rated_w or 0) > _MOST_IMBALANCE_W:
        message = fill("Single-phase units leave {} W more on one phase than on another.", rated_w or 0)
        sheet.report(slot, "phase-balance", "warning", f"{message} Use a three-phase {name}, or one on each phase.")


def check_utility_limits(sheet: Sheet, design: Design, slot: Slot, rated_w: float) -> None:
    """`rated_w` is that of all the inverters that turn the array's power into a.c."""
    if design.system == "off-grid":
        return
    if limit_kw := design.supply.size_limit_kw:
        finding = "The inverters are rated {} kW; the utility allows {} kW."
        sheet.limit(slot, "utility-size", rated_w / 1000, limit_kw, finding=finding, mend="Make the system smaller.")
    if (limit_kw := design.supply.export_limit_kw) is not None and not design.stores_surplus:
        sheet.limit(
            "system",
            "utility-export",
            rated_w / 1000,
            limit_kw,
            level="warning",
            finding="The inverters can export {} kW; the utility allows {} kW.",
            mend="Fit export control and set it to that. The yield does not allow for what it curtails.",
        )
