"""Holding a.c. equipment against the supply that it joins, and against the utility's limits."""

from collections.abc import Sequence

from peaksun.engine.design import Design, Slot
from peaksun.engine.equipment.ratings import AcEquipment
from peaksun.engine.equipment.supply import AcSupply
from peaksun.engine.language import gettext as _
from peaksun.engine.phrases import DEVICE_NAMES, count_of
from peaksun.engine.working import CalculationSheet, fill

AC_SLOTS: tuple[Slot, ...] = ("pv_inverter", "battery_inverter", "generator")


def known_voltage(design: Design, besides: Slot | None = None) -> int | None:
    """The supply's voltage; where that is not stated, the voltage of the a.c. equipment."""
    of_equipment = (item.ac_v for item in _ac_equipment(design, besides))
    return design.supply.voltage_v or next(filter(None, of_equipment), None)


def ac_supply_of(design: Design) -> AcSupply:
    """The supply to size for. Where nothing states its voltage, it is the code's usual one."""
    voltage_v = known_voltage(design) or design.installation_code.usual_supply_v
    return AcSupply(voltage_v, design.supply.phases)


def mismatch(design: Design, item: AcEquipment, slot: Slot) -> str:
    """Why the item cannot be used on this supply, or beside the other equipment; else empty."""
    supply = design.supply
    others = _ac_equipment(design, besides=slot)
    other_voltages = [other.ac_v for other in others]
    other_frequencies = [other.frequency_hz for other in others]
    return (
        _rating_mismatch(item.ac_v, supply.voltage_v, other_voltages, "V")
        or _rating_mismatch(item.frequency_hz, supply.frequency_hz, other_frequencies, "Hz")
        or _phase_mismatch(design, item)
    )


def makes_supply(design: Design, slot: Slot) -> bool:
    """Whether this equipment forms the a.c. supply itself, so that it must feed every phase."""
    is_grid_following = slot == "pv_inverter" and design.battery_coupling != "hybrid"
    return design.system == "off-grid" and not is_grid_following


def check_supply(
    sheet: CalculationSheet,
    design: Design,
    slot: Slot,
    item: AcEquipment,
    count: int,
    rated_w: float | None,
) -> None:
    """Checks `count` units of `rated_w` each against the supply's ratings and its balance."""
    kind = "generator" if slot == "generator" else "inverter"
    device = DEVICE_NAMES[kind]
    reason = mismatch(design, item, slot)
    if reason:
        message = _("The {device} {reason}. Choose another.").format(device=device, reason=reason)
        sheet.report(slot, "supply-match", "error", message)

    supply = AcSupply(phases=design.supply.phases)
    if supply.leaves_a_phase_unfed(item.phases, count) and makes_supply(design, slot):
        units = count_of(count, f"single-phase {kind}")
        finding = _("{units} cannot feed all three phases.").format(units=units)
    elif rated_w and supply.is_unbalanced_by(item.phases, rated_w, count):
        words = _("Single-phase units leave {rated_w} W more on one phase than on another.")
        finding = fill(words, rated_w=rated_w)
    else:
        return
    words = _("{message} Use a three-phase {device}, or one on each phase.")
    sheet.report(slot, "phase-balance", "warning", words.format(message=finding, device=device))


def utility_size_limit_kw(design: Design) -> float | None:
    """The most that the inverters may be rated. Off the grid there is no utility to set one."""
    return None if design.system == "off-grid" else design.supply.size_limit_kw


def check_utility_limits(
    sheet: CalculationSheet, design: Design, slot: Slot, rated_w: float
) -> None:
    """`rated_w` is that of all the inverters that turn the array's power into a.c."""
    size_limit_kw = utility_size_limit_kw(design)
    if size_limit_kw:
        sheet.limit(
            slot,
            "utility-size",
            rated_w / 1000,
            size_limit_kw,
            finding=_("The inverters are rated {value} kW; the utility allows {limit} kW."),
            mend=_("Make the system smaller."),
        )
    export_limit_kw = design.supply.export_limit_kw
    can_export = design.system != "off-grid" and not design.stores_surplus
    if export_limit_kw is not None and can_export:
        mend = _(
            "Fit export control and set it to that. The yield does not allow for what it curtails."
        )
        sheet.limit(
            "system",
            "utility-export",
            rated_w / 1000,
            export_limit_kw,
            level="warning",
            finding=_("The inverters can export {value} kW; the utility allows {limit} kW."),
            mend=mend,
        )


def _ac_equipment(design: Design, besides: Slot | None) -> list[AcEquipment]:
    slots = (slot for slot in design.slots if slot in AC_SLOTS and slot != besides)
    return [getattr(design, slot) for slot in slots if getattr(design, slot)]


def _rating_mismatch(
    own: int | None, of_supply: int | None, of_others: Sequence[int | None], unit: str
) -> str:
    wanted = of_supply or next(filter(None, of_others), None)
    if not (own and wanted) or own == wanted:
        return ""
    if of_supply:
        reason = _("is for {own} {unit}, but the supply is {wanted} {unit}")
    else:
        reason = _("is for {own} {unit}, but other equipment is for {wanted} {unit}")
    return reason.format(own=own, wanted=wanted, unit=unit)


def _phase_mismatch(design: Design, item: AcEquipment) -> str:
    if AcSupply(phases=design.supply.phases).takes_phases(item.phases):
        return ""
    return _("is three-phase, but the supply is single-phase")
