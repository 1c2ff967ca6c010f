"""The battery banks that the search tries."""

from collections.abc import Iterator
from dataclasses import dataclass, replace

import numpy as np

from peaksun.engine.design import Design
from peaksun.engine.equipment.ratings import Battery
from peaksun.engine.quantities.series import Floats
from peaksun.engine.selection.candidates import candidates
from peaksun.engine.simulation.plant.battery import with_bank
from peaksun.engine.simulation.plant.model import SystemModel
from peaksun.engine.sizing import Sizing
from peaksun.engine.sizing.battery.bank import LEAD_ACID_MOST_STRINGS, BatteryBank, build_bank
from peaksun.engine.sizing.battery.needs import assess_battery
from peaksun.engine.working import CalculationSheet

from .arrays import PricedArray
from .basis import SearchBasis

BANK_FACTORS = (0.15, 2.5)
"""The least and the most to try, for each Wh of the guideline's usable storage."""
_LITHIUM_MOST_STRINGS = 16
"""For a battery whose maker states no limit."""


@dataclass(frozen=True)
class BankToTry:
    """A battery, in a fixed number of strings."""

    battery: Battery
    design: Design
    """The guideline's, with this battery."""
    bank: BatteryBank
    model: SystemModel
    """With the smallest array."""


def banks_to_try(basis: SearchBasis, smallest: PricedArray) -> list[BankToTry]:
    """The banks that are sound with the smallest array, from the least usable storage to the most.

    A bank is left out when a cheaper one is as good in every rating.
    """
    voltage = basis.guideline.generation.voltage
    in_range: list[BankToTry] = []
    for battery in candidates(basis.asked, basis.context.stock, "battery"):
        if voltage.is_made_of(battery.nominal_v):
            in_range += _banks_of(basis, battery, smallest)
    in_range.sort(key=lambda each: float(each.battery.cost or 0) * each.bank.units)

    kept = []
    kept_ratings = np.zeros((0, len(_ratings(smallest.model))))
    for each in in_range:
        ratings = _ratings(each.model)
        if (kept_ratings >= ratings).all(axis=1).any():
            continue
        checked = sound_bank(basis, each.design, smallest.sizing)
        if checked:
            kept.append(replace(each, bank=checked))
            kept_ratings = np.vstack([kept_ratings, ratings])
    return sorted(kept, key=lambda each: each.bank.usable_wh)


def sound_bank(basis: SearchBasis, design: Design, array: Sizing) -> BatteryBank | None:
    """The design's bank as this array charges it. None when it fails a check."""
    sheet = CalculationSheet()
    bank = _built_bank(sheet, basis, design, array)
    return bank if basis.is_sound(sheet.checks) else None


def bank_cost(basis: SearchBasis, tried: BankToTry) -> Floats:
    """What the bank adds to a design's capital cost."""
    bill = basis.bare_bill.but(
        quantities=basis.bare_bill.quantities | {"battery": tried.bank.units},
        battery_wh=tried.bank.rated_wh,
        battery_strings=tried.bank.strings,
    )
    return basis.added_cost(tried.design, bill)


def _banks_of(basis: SearchBasis, battery: Battery, smallest: PricedArray) -> Iterator[BankToTry]:
    """Each number of strings that gives storage within the range. They are not checked yet."""
    guideline = basis.guideline
    assert guideline.bank
    least_wh, most_wh = (factor * guideline.bank.usable_wh for factor in BANK_FACTORS)
    with_one_string = basis.design.but(battery=battery.but(strings=1))
    string = _built_bank(CalculationSheet(), basis, with_one_string, smallest.sizing)
    assert string
    usual_most = _LITHIUM_MOST_STRINGS if battery.is_lithium else LEAD_ACID_MOST_STRINGS
    for strings in range(1, (battery.max_strings or usual_most) + 1):
        if least_wh <= strings * string.usable_wh <= most_wh:
            counted = battery.but(strings=strings)
            design = basis.design.but(battery=counted)
            bank = replace(string, strings=strings, rated_wh=strings * string.rated_wh)
            model = with_bank(smallest.model, design, guideline.basis.rules, battery, bank)
            yield BankToTry(counted, design, bank, model)


def _built_bank(
    sheet: CalculationSheet, basis: SearchBasis, design: Design, array: Sizing
) -> BatteryBank | None:
    design_basis = basis.guideline.basis
    needs = assess_battery(sheet, design, design_basis, array.generation)
    return build_bank(sheet, design, design_basis, needs)


def _ratings(model: SystemModel) -> Floats:
    """What a bank is compared by. More is better in each."""
    plant = model.plant
    rates = (plant.charge_limit_w, plant.discharge_limit_w, plant.battery_efficiency)
    return np.array([plant.usable_wh, *rates, model.life_wh, model.life_years])
