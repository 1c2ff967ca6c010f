"""The figures of the side panel."""

from dataclasses import dataclass

from django.utils.translation import gettext as _
from django.utils.translation import ngettext

from peaksun.designs.designer import Evaluation
from peaksun.engine.design.labels import array_size, energy
from peaksun.engine.sizing import Sizing
from peaksun.engine.sizing.parts import inverter_rating


@dataclass(frozen=True)
class Row:
    label: str
    value: str = "–"
    detail: str = ""


def panel_rows(evaluation: Evaluation) -> dict[str, Row]:
    design, sizing = evaluation.design, evaluation.sizing
    if sizing is None:
        battery = {"battery": Row(_("Battery"))} if design.has_battery else {}
        return {
            "daily energy": Row(_("Daily energy")),
            "array": Row(_("Array")),
            **battery,
            "inverter": Row(_("Inverter")),
        }
    rows = {"daily energy": _daily_energy(sizing), "array": _array(sizing)}
    if design.has_battery:
        rows["battery"] = _battery(sizing)
    return rows | {"inverter": _inverter(sizing)}


def _daily_energy(sizing: Sizing) -> Row:
    if sizing.basis.loads.uses_energy:
        daily_wh = sizing.basis.loads.total_wh
        return Row(
            _("Daily energy"),
            energy(max(daily_wh)),
            _("used") if len(set(daily_wh)) == 1 else _("in the highest month"),
        )
    if sizing.production:
        return Row(
            _("Daily energy"), energy(sizing.production.mean_daily_wh), _("generated, on average")
        )
    return Row(_("Daily energy"))


def _array(sizing: Sizing) -> Row:
    if array_wp := sizing.generation.array_wp:
        count = sizing.quantity("module")
        modules = ngettext("{count} module", "{count} modules", count).format(count=f"{count:,}")
        return Row(_("Array"), array_size(array_wp), modules)
    return Row(_("Array"))


def _battery(sizing: Sizing) -> Row:
    if sizing.bank is None or sizing.design.battery is None:
        return Row(_("Battery"))
    chemistry = _("lithium") if sizing.design.battery.chemistry == "lithium" else _("lead-acid")
    return Row(
        _("Battery"), energy(sizing.bank.rated_wh), f"{sizing.generation.system_v} V {chemistry}"
    )


def _inverter(sizing: Sizing) -> Row:
    design = sizing.design
    slot = next(
        (slot for slot in ("battery_inverter", "pv_inverter") if slot in design.slots), None
    )
    if slot is None:
        return Row(_("Inverter"), _("None"), _("d.c. loads only"))
    if not (count := sizing.quantity(slot)):
        return Row(_("Inverter"))
    rating = inverter_rating(getattr(design, slot), count)
    if slot == "battery_inverter":
        kind = ngettext("{count} battery inverter", "{count} battery inverters", count)
    elif design.battery_coupling == "hybrid":
        kind = ngettext("{count} hybrid inverter", "{count} hybrid inverters", count)
    else:
        kind = ngettext("{count} PV inverter", "{count} PV inverters", count)
    return Row(_("Inverter"), rating, kind.format(count=f"{count:,}"))
