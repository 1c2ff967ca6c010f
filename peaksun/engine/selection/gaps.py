"""Saying which rating is missing when nothing in stock fits."""

from typing import Any

import numpy as np

from peaksun.engine.design import Design, Slot
from peaksun.engine.design.labels import slot_name
from peaksun.engine.equipment.ratings import Stock
from peaksun.engine.language import gettext as _
from peaksun.engine.language import gettext_noop, remembering_translations
from peaksun.engine.sizing.backup.generator import assess_generator, check_generator
from peaksun.engine.sizing.battery.bank import build_bank
from peaksun.engine.sizing.battery.inverter import assess_inverter
from peaksun.engine.sizing.battery.inverter_checks import check_inverter
from peaksun.engine.sizing.battery.needs import assess_battery
from peaksun.engine.sizing.generation import size_generation
from peaksun.engine.sizing.system import Sizing
from peaksun.engine.working import CalculationSheet, Check, show

from .bounds.score import cost_of, known, round_each_down
from .candidates import candidate_products, fewest_pv_units, is_open, with_enough_units

_MOST_TRIED = 40
_NEEDS: dict[Slot, dict[str, str]] = {
    "module": {
        "array.min_wp": gettext_noop("{} of array"),
        "array.min_a": gettext_noop("{} from the array"),
    },
    "controller": {
        "battery.system_v": gettext_noop("a {} battery"),
        "controller.min_a": gettext_noop("{} in all"),
    },
    "pv_inverter": {"pv_inverter.min_w": gettext_noop("{} of output")},
    "generator": {"generator.min_va": ""},
    "battery": {"battery.system_v": "", "battery.min_wh": gettext_noop("{} of capacity")},
    "battery_inverter": {
        "battery.system_v": gettext_noop("a {} battery"),
        "battery_inverter.min_va": gettext_noop("{} continuous"),
        "battery_inverter.min_surge_va": gettext_noop("{} of surge"),
    },
}


def open_slots(design: Design) -> list[Slot]:
    return [slot for slot in design.slots if is_open(design, slot)]


@remembering_translations()
def report_gaps(sizing: Sizing, stock: Stock) -> None:
    """Add an error to the sheet for each item that the design still lacks."""
    design, sheet = sizing.design, sizing.sheet
    for slot in open_slots(design):
        name = slot_name(design, slot)
        if slot == "battery" and design.battery and design.battery.chemistry:
            name = _("lithium battery") if design.battery.is_lithium else _("lead-acid battery")
        if slot == design.pv_slot and sizing.generation.arrangement is None:
            message = _("The {name} cannot be chosen until the module's ratings are known.").format(
                name=name
            )
        else:
            sentences = (
                _("No {name} is chosen.").format(name=name),
                _needs(sizing, slot),
                _nearest(sizing, stock, slot, name),
            )
            message = " ".join(filter(None, sentences))
        sheet.report(slot, f"no-{slot.replace('_', '-')}", "error", message)


def _needs(sizing: Sizing, slot: Slot) -> str:
    is_hybrid = slot == "pv_inverter" and sizing.design.battery_coupling == "hybrid"
    wanted, figures = _NEEDS["battery_inverter" if is_hybrid else slot], sizing.sheet.figures
    needs = [
        _(words).format(figures[key].text) if words else figures[key].text
        for key, words in wanted.items()
        if key in figures
    ]
    if "inverter" in slot and (limit_kw := sizing.design.supply.size_limit_kw):
        needs.append(
            _("within the utility's limit of {limit_kw} kW").format(limit_kw=f"{limit_kw:g}")
        )
    return _("The design needs one for {needs}.").format(needs=", ".join(needs)) if needs else ""


def _nearest(sizing: Sizing, stock: Stock, slot: Slot, name: str) -> str:
    trials = [(item, _errors(sizing, slot, item)) for item in _spread(sizing, stock, slot)]
    if not trials:
        supply = sizing.design.supply
        if supply.voltage_v and (slot == "generator" or "inverter" in slot):
            ratings = f"{supply.voltage_v} V" + f", {supply.frequency_hz} Hz" * bool(
                supply.frequency_hz
            )
            return _(
                "The catalog has no active {name} for {ratings}: ask an admin to add one."
            ).format(name=name, ratings=ratings)
        return _("The catalog has no active {name}: ask an admin to add one.").format(name=name)
    if slot == "pv_inverter" and (most_wp := _most_within_limit_wp(sizing, stock)) < (
        sizing.generation.array_wp or 0
    ):
        message = _(
            "Within that limit, the catalog's inverters take at most {kwp} kWp. Make the array "
            "smaller."
        )
        return message.format(kwp=show(most_wp / 1000))
    item, errors = min(trials, key=lambda trial: _distance(*trial))
    if not errors and slot == "module" and "site.shade_loss_pct" in sizing.sheet.figures:
        return _("If that is far too much, check the shade. Otherwise choose a module yourself.")
    if not errors:
        return _(
            "{name} may fit: update the equipment from the catalog, or choose it yourself."
        ).format(name=item.name)
    return _("The nearest in the catalog is {name}. {fault}").format(
        name=item.name, fault=errors[0].message
    )


def _most_within_limit_wp(sizing: Sizing, stock: Stock) -> float:
    """Out of reach where the utility sets no limit, or a maker states no largest array."""
    if sizing.design.system == "off-grid" or not (limit_kw := sizing.design.supply.size_limit_kw):
        return np.inf
    products = candidate_products(sizing.design, stock, "pv_inverter")
    counts = round_each_down(limit_kw * 1000 / products.column("rated_w"))
    array_wp = (counts * known(products.column("max_array_w"), 1e12))[counts > 0]
    return float(array_wp.max()) if len(array_wp) else np.inf


def _spread(sizing: Sizing, stock: Stock, slot: Slot) -> list[Any]:
    """The candidates; of a large catalog, some from the cheapest to the dearest, for the right
    battery voltage.
    """
    products, system_v = candidate_products(sizing.design, stock, slot), sizing.generation.system_v
    if len(products) > _MOST_TRIED and slot == sizing.design.battery_side_slot:
        products = (
            products.where(("battery_v",), lambda item: item.battery_v == system_v) or products
        )
    if len(products) > _MOST_TRIED:
        by_cost = np.argsort(products.column(cost_of), kind="stable")
        products = products.only(
            by_cost[np.linspace(0, len(products) - 1, _MOST_TRIED).astype(int)]
        )
    return list(products)


def _distance(item: Any, errors: list[Check]) -> tuple[int, bool, Any]:
    """Fewest faults first. Then the smallest if the strings are too short for it, else the largest."""
    is_too_large = bool(errors) and all(
        check.code in ("string-min-voltage", "string-layout") for check in errors
    )
    is_too_large |= any(check.code == "utility-size" for check in errors)
    return len(errors), not is_too_large, (item.cost or 0) * (1 if is_too_large else -1)


def _errors(sizing: Sizing, slot: Slot, item: Any) -> list[Check]:
    sheet, basis, system_v = CalculationSheet(), sizing.basis, sizing.generation.system_v
    design = sizing.design.but(**{slot: item})
    if slot == design.pv_slot and item.count is None:
        count = fewest_pv_units(
            design, basis, size_generation(CalculationSheet(), design, basis, system_v)
        )
        design = design.but(**{slot: item.but(count=count)})
    generation = size_generation(sheet, design, basis, system_v)
    if slot == "battery":
        build_bank(sheet, design, basis, assess_battery(sheet, design, basis, generation))
    elif slot == "generator":
        check_generator(
            sheet, design, assess_generator(sheet, design, basis, system_v, sizing.bank)
        )
    elif design.needs_battery_inverter:
        needs = assess_inverter(sheet, design, basis, generation)
        if slot == "battery_inverter":
            design = design.but(battery_inverter=with_enough_units(design, item, needs))
        check_inverter(sheet, design, needs, generation.system_v)
    return [check for check in sheet.at_level("error") if check.subject == slot]
