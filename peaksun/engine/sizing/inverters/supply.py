"""Holding a.c. equipment against the supply that it joins, and against the utility's limits."""

from peaksun.engine.design import Design, Slot
from peaksun.engine.equipment.ratings import AcEquipment
from peaksun.engine.equipment.supply import MOST_IMBALANCE_W, AcSupply
from peaksun.engine.language import gettext as _
from peaksun.engine.phrases import DEVICE_NAMES
from peaksun.engine.working import CalculationSheet, count_of, fill

AC_SLOTS: tuple[Slot, ...] = ("pv_inverter", "battery_inverter", "generator")


def known_voltage(design: Design, besides: Slot | None = None) -> int | None:
    """The supply's voltage; where that is not stated, the voltage of the a.c. equipment."""
    own = (item.ac_v for item in _ac_equipment(design, besides))
    return design.supply.voltage_v or next(filter(None, own), None)


def ac_supply_of(design: Design) -> AcSupply:
    """The supply to size for. Where nothing states its voltage, the installation code's is taken."""
    voltage_v = known_voltage(design) or design.installation_code.usual_supply_v
    return AcSupply(voltage_v, design.supply.phases)


def _ac_equipment(design: Design, besides: Slot | None) -> list[AcEquipment]:
    items = (getattr(design, slot) for slot in design.slots if slot in AC_SLOTS and slot != besides)
    return [item for item in items if item]


def mismatch(design: Design, item: AcEquipment, slot: Slot) -> str:
    """Why the item cannot be used on this supply, or beside the other equipment; empty when it can."""
    supply, others = design.supply, _ac_equipment(design, slot)
    for own, stated, of_others, unit in (
        (item.ac_v, supply.voltage_v, [other.ac_v for other in others], "V"),
        (item.frequency_hz, supply.frequency_hz, [other.frequency_hz for other in others], "Hz"),
    ):
        wanted = stated or next(filter(None, of_others), None)
        if own and wanted and own != wanted:
            reason = (
                _("is for {own} {unit}, but the supply is {wanted} {unit}")
                if stated
                else _("is for {own} {unit}, but other equipment is for {wanted} {unit}")
            )
            return reason.format(own=own, wanted=wanted, unit=unit)
    return (
        _("is three-phase, but the supply is single-phase")
        if (item.phases, supply.phases) == (3, 1)
        else ""
    )


def makes_supply(design: Design, slot: Slot) -> bool:
    """Off the grid nothing else feeds the other phases, however small the load."""
    return design.system == "off-grid" and (
        slot != "pv_inverter" or design.battery_coupling == "hybrid"
    )


def check_supply(
    sheet: CalculationSheet,
    design: Design,
    slot: Slot,
    item: AcEquipment,
    count: int,
    rated_w: float | None,
) -> None:
    kind = "generator" if slot == "generator" else "inverter"
    device = DEVICE_NAMES[kind]
    if reason := mismatch(design, item, slot):
        sheet.report(
            slot,
            "supply-match",
            "error",
            _("The {device} {reason}. Choose another.").format(device=device, reason=reason),
        )
    if (item.phases, design.supply.phases) != (1, 3):
        return
    if makes_supply(design, slot) and count < 3:
        units = count_of(count, f"single-phase {kind}")
        message = _("{units} cannot feed all three phases.").format(units=units)
    elif count % 3 and (rated_w or 0) > MOST_IMBALANCE_W:
        message = fill(
            _("Single-phase units leave {rated_w} W more on one phase than on another."),
            rated_w=rated_w or 0,
        )
    else:
        return
    sheet.report(
        slot,
        "phase-balance",
        "warning",
        _("{message} Use a three-phase {device}, or one on each phase.").format(
            message=message, device=device
        ),
    )


def check_utility_limits(
    sheet: CalculationSheet, design: Design, slot: Slot, rated_w: float
) -> None:
    """`rated_w` is that of all the inverters that turn the array's power into a.c."""
    if design.system == "off-grid":
        return
    if limit_kw := design.supply.size_limit_kw:
        finding = _("The inverters are rated {value} kW; the utility allows {limit} kW.")
        sheet.limit(
            slot,
            "utility-size",
            rated_w / 1000,
            limit_kw,
            finding=finding,
            mend=_("Make the system smaller."),
        )
    if (limit_kw := design.supply.export_limit_kw) is not None and not design.stores_surplus:
        sheet.limit(
            "system",
            "utility-export",
            rated_w / 1000,
            limit_kw,
            level="warning",
            finding=_("The inverters can export {value} kW; the utility allows {limit} kW."),
            mend=_(
                "Fit export control and set it to that. The yield does not allow for what it "
                "curtails."
            ),
        )
