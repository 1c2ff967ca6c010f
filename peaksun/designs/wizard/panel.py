"""The figures of the side panel."""

from dataclasses import dataclass

from ..labels import array_size, energy
from ..parts import inverter_rating
from ..sizing import Sizing
from ..sizing.candidates import slot_name
from ..sizing.working import count_of
from ..workbench import Evaluation


@dataclass(frozen=True)
class Row:
    label: str
    value: str = "–"
    detail: str = ""


def panel_rows(evaluation: Evaluation) -> dict[str, Row]:
    design, sizing = evaluation.design, evaluation.sizing
    if sizing is None:
        labels = ("Daily energy", "Array", *(("Battery",) if design.has_battery else ()), "Inverter")
        return {label.lower(): Row(label) for label in labels}
    rows = {"daily energy": _daily_energy(sizing), "array": _array(sizing)}
    if design.has_battery:
        rows["battery"] = _battery(sizing)
    return rows | {"inverter": _inverter(sizing)}


def _daily_energy(sizing: Sizing) -> Row:
    if sizing.basis.loads.uses_energy:
        daily_wh = sizing.basis.loads.total_wh
        return Row("Daily energy", energy(max(daily_wh)), "used" if len(set(daily_wh)) == 1 else "in the highest month")
    if sizing.production:
        return Row("Daily energy", energy(sizing.production.mean_daily_wh), "generated, on average")
    return Row("Daily energy")


def _array(sizing: Sizing) -> Row:
    if array_wp := sizing.generation.array_wp:
        return Row("Array", array_size(array_wp), count_of(sizing.quantity("module"), "module"))
    return Row("Array")


def _battery(sizing: Sizing) -> Row:
    if sizing.bank is None or sizing.design.battery is None:
        return Row("Battery")
    chemistry = sizing.design.battery.chemistry or "lead-acid"
    return Row("Battery", energy(sizing.bank.rated_wh), f"{sizing.generation.system_v} V {chemistry}")


def _inverter(sizing: Sizing) -> Row:
    design = sizing.design
    slot = next((slot for slot in ("battery_inverter", "pv_inverter") if slot in design.slots), None)
    if slot is None:
        return Row("Inverter", "None", "d.c. loads only")
    if not (count := sizing.quantity(slot)):
        return Row("Inverter")
    rating = inverter_rating(getattr(design, slot), count)
    return Row("Inverter", rating, count_of(count, slot_name(design, slot)))
