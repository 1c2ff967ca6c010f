"""The designs that the search tries: arrays, banks and generators around the guideline's, in every
sound combination.

Each part is chosen, checked and priced once, and not once for each design that it is in.
"""

from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import islice
from typing import Any, TypeVar

import numpy as np

from peaksun.engine.design import MAX_MODULES, SLOTS, Design, Option, Slots
from peaksun.engine.equipment.ratings import Battery, Generator, Module, Stock
from peaksun.engine.money.bill_of_materials import BillOfMaterials
from peaksun.engine.money.capital_cost import CapitalCost
from peaksun.engine.quantities.series import Floats
from peaksun.engine.selection import reopen
from peaksun.engine.selection.candidates import candidates
from peaksun.engine.simulation.plant.system import (
    SystemModel,
    array_model,
    with_bank,
    with_generator,
)
from peaksun.engine.sizing import Sizing
from peaksun.engine.sizing.backup.generator import assess_generator, check_generator
from peaksun.engine.sizing.battery.bank import LEAD_ACID_MOST_STRINGS, BatteryBank, build_bank
from peaksun.engine.sizing.battery.needs import assess_battery
from peaksun.engine.sizing.system import ENERGY_CHECKS
from peaksun.engine.working import CalculationSheet, Check

T = TypeVar("T")

ARRAY_FACTORS = tuple(1.1**step for step in range(-9, 11))
"""Of the guideline's array: from 0.42 to 2.6 times."""
BANK_FACTORS = (0.15, 2.5)
"""The least and most of the guideline's usable storage."""
_OTHER_MODULES, _COUNTS_TRIED, _GENERATORS, _MOST_STRINGS = 2, 3, 2, 16
_STORAGE = ("battery", "generator", "charger")


@dataclass(frozen=True)
class SearchContext:
    """How this installation completes, sizes and prices a design."""

    stock: Stock
    select: Callable[[Design], Design]
    size: Callable[[Design], Sizing]
    capital_cost_of: Callable[[Design, BillOfMaterials], CapitalCost]


@dataclass(frozen=True)
class Candidate:
    array: Sizing
    """For its modules and converters only."""
    battery: Battery | None
    generator: Generator | None
    model: SystemModel
    capital_cost: Floats
    """The sum of its parts' outlays."""

    def option(self, title: str) -> Option:
        design = self.array.design.but(battery=self.battery, generator=self.generator)
        equipment = Slots(**{slot: getattr(design, slot) for slot in SLOTS if slot in design.slots})
        system_v = self.array.generation.system_v or None
        modules, coupling = self.model.modules, design.battery_coupling
        return Option(
            title=title, equipment=equipment, modules=modules, coupling=coupling, system_v=system_v
        )


@dataclass(frozen=True)
class _Array:
    sizing: Sizing
    model: SystemModel
    capital_cost: Floats


@dataclass(frozen=True)
class _Bank:
    design: Design
    bank: BatteryBank
    model: SystemModel


def thinned(items: Sequence[T], most: int) -> list[T]:
    """Evenly spaced, with the first and the last."""
    return [
        items[index]
        for index in np.unique(
            np.linspace(0, len(items) - 1, min(most, len(items))).round().astype(int)
        )
    ]


class Space:
    def __init__(self, guideline: Sizing, context: SearchContext) -> None:
        self.guideline, self.context, self.design = guideline, context, guideline.design
        system_v = guideline.generation.system_v or None
        self.asked = reopen(self.design).but(
            assumptions=self.design.assumptions.but(system_v=system_v)
        )
        self.tolerated = {check.code for check in guideline.sheet.at_level("warning")}
        self.bare_bill = _without_storage(BillOfMaterials.of(guideline))
        self.bare_cost = self._capital_cost(self.design, self.bare_bill)
        self._generators: dict[tuple[Any, ...], list[tuple[Generator, float, Floats]]] = {}
        self._generator_costs: dict[Generator, Floats] = {}

    def is_sound(self, checks: Sequence[Check]) -> bool:
        """No error, and no warning that the guideline's design is free of.

        The simulation judges the energy.
        """
        faults = (
            check
            for check in checks
            if check.level in ("error", "warning") and check.code not in ENERGY_CHECKS
        )
        return all(check.level == "warning" and check.code in self.tolerated for check in faults)

    def candidates(self, most: int) -> list[Candidate]:
        arrays = sorted(self._arrays(), key=lambda array: array.sizing.generation.output_w or 0)
        if not (self.design.has_battery and arrays):
            return thinned(
                [Candidate(a.sizing, None, None, a.model, a.capital_cost) for a in arrays], most
            )
        found: list[Candidate] = []
        # About half the pairs fail, by charging too fast.
        for bank in thinned(self._banks(arrays[0].sizing), max(2, 2 * most // len(arrays))):
            capital_cost = self._bank_cost(bank)
            too_large = bisect_left(
                arrays, True, key=lambda array: not self._bank_for(bank.design, array.sizing)
            )
            for array in arrays[:too_large]:
                found += self._combined(array, bank, array.capital_cost + capital_cost)
        return thinned(found, most)

    def _capital_cost(self, design: Design, bill: BillOfMaterials) -> Floats:
        return np.array(self.context.capital_cost_of(design, bill))

    def _arrays(self) -> Iterator[_Array]:
        guideline, design = self.guideline, self.design
        assert guideline.generation.arrangement and guideline.generation.array_wp and design.module
        sizings = [guideline]
        shares = (
            np.array(guideline.generation.arrangement.counts)
            / guideline.generation.arrangement.modules
        )
        tried: set[tuple[Module, tuple[int, ...]]] = {
            (design.module, guideline.generation.arrangement.counts)
        }
        for module in () if design.retrofit else self._modules():
            for factor in ARRAY_FACTORS:
                counts = np.maximum(
                    np.rint(shares * factor * guideline.generation.array_wp / (module.pmax_w or 1)),
                    1,
                )
                # Not every count makes equal strings.
                for spare in range(_COUNTS_TRIED):
                    if (key := (module, tuple(int(count) + spare for count in counts))) in tried:
                        break
                    tried.add(key)
                    if sizing := self._array(*key):
                        sizings.append(sizing)
                        break
        for sizing in filter(self._has_sound_array, sizings):
            capital_cost = self._capital_cost(
                sizing.design, _without_storage(BillOfMaterials.of(sizing))
            )
            yield _Array(sizing, array_model(sizing), capital_cost)

    def _modules(self) -> list[Module]:
        """The guideline's, and the cheapest for each watt among those no larger than its whole
        array.
        """
        own, array_wp = self.design.module, self.guideline.generation.array_wp or 0
        assert own
        others = [
            module
            for module in candidates(self.asked, self.context.stock, "module")
            if module.name != own.name and module.pmax_w <= array_wp and self._could_suit(module)
        ]
        others.sort(key=lambda module: float(module.cost or 0) / module.pmax_w)
        return [own, *others[:_OTHER_MODULES]]

    def _could_suit(self, module: Module) -> bool:
        if self.design.has_measured_area and not (module.length_m and module.width_m):
            return False
        wanted_cells = 3 * self.guideline.generation.system_v
        return self.design.battery_coupling != "dc-pwm" or bool(
            module.cells and wanted_cells % module.cells == 0
        )

    def _array(self, module: Module, counts: tuple[int, ...]) -> Sizing | None:
        if sum(counts) > MAX_MODULES:
            return None
        arrays = tuple(
            array.but(modules=count) for array, count in zip(self.asked.arrays, counts, strict=True)
        )
        held = {"battery": self.design.battery, "generator": self.design.generator}
        sizing = self.context.size(
            self.context.select(self.asked.but(module=module, arrays=arrays, **held))
        )
        return sizing if self._has_sound_array(sizing) else None

    def _has_sound_array(self, sizing: Sizing) -> bool:
        own = [check for check in sizing.sheet.checks if check.subject not in _STORAGE]
        is_larger = (sizing.generation.array_wp or 0) > (self.guideline.generation.array_wp or 0)
        if not is_larger and sizing.quantity("pv_inverter") > self.guideline.quantity(
            "pv_inverter"
        ):
            return False  # Nobody would split a smaller array over more inverters.
        return BillOfMaterials.of(sizing).is_complete and self.is_sound(own)

    def _bank_for(self, design: Design, array: Sizing) -> BatteryBank | None:
        sheet, basis = CalculationSheet(), self.guideline.basis
        bank = build_bank(
            sheet, design, basis, assess_battery(sheet, design, basis, array.generation)
        )
        return bank if self.is_sound(sheet.checks) else None

    def _banks(self, smallest: Sizing) -> list[_Bank]:
        """By size. A bank that another beats in price and in every rating is left out."""
        assert self.guideline.bank
        least_wh, most_wh = (factor * self.guideline.bank.usable_wh for factor in BANK_FACTORS)
        sized: list[tuple[float, _Bank]] = []
        system_v, basis, nothing = (
            self.guideline.generation.system_v,
            self.guideline.basis,
            array_model(smallest),
        )
        for battery in candidates(self.asked, self.context.stock, "battery"):
            if (
                not 0.98
                <= system_v / battery.nominal_v / max(1, round(system_v / battery.nominal_v))
                <= 1.02
            ):
                continue
            design = self.design.but(battery=battery.but(strings=1))
            one = build_bank(
                CalculationSheet(),
                design,
                basis,
                assess_battery(CalculationSheet(), design, basis, smallest.generation),
            )
            assert one
            most_strings = battery.max_strings or (
                _MOST_STRINGS if battery.is_lithium else LEAD_ACID_MOST_STRINGS
            )
            for strings in range(1, most_strings + 1):
                if least_wh <= strings * one.usable_wh <= most_wh:
                    bank = replace(one, strings=strings, rated_wh=strings * one.rated_wh)
                    design = self.design.but(battery=battery.but(strings=strings))
                    model = with_bank(nothing, design, basis.rules, battery, bank)
                    sized.append(
                        (float(battery.cost or 0) * bank.units, _Bank(design, bank, model))
                    )
        kept: list[_Bank] = []
        merits = np.zeros((0, len(_merits(nothing))))
        for _cost, each in sorted(sized, key=lambda pair: pair[0]):
            own = _merits(each.model)
            if not (merits >= own).all(axis=1).any() and (
                checked := self._bank_for(each.design, smallest)
            ):
                kept.append(replace(each, bank=checked))
                merits = np.vstack([merits, own])
        return sorted(kept, key=lambda each: each.bank.usable_wh)

    def _bank_cost(self, bank: _Bank) -> Floats:
        quantities = self.bare_bill.quantities | {"battery": bank.bank.units}
        bill = self.bare_bill.but(
            quantities=quantities, battery_wh=bank.bank.rated_wh, battery_strings=bank.bank.strings
        )
        return self._capital_cost(bank.design, bill) - self.bare_cost

    def _combined(self, array: _Array, bank: _Bank, capital_cost: Floats) -> Iterator[Candidate]:
        design, battery = self.design, bank.design.battery
        assert battery
        model = with_bank(array.model, design, self.guideline.basis.rules, battery, bank.bank)
        if not design.has_generator:
            yield Candidate(array.sizing, battery, None, model, capital_cost)
            return
        inverter = array.sizing.design.battery_side
        if (
            key := (battery, inverter and (inverter.charger_a, inverter.count))
        ) not in self._generators:
            self._generators[key] = list(
                islice(self._generators_for(array.sizing, bank), _GENERATORS)
            )
        for generator, charger_w, price in self._generators[key]:
            backed = with_generator(model, design, generator, charger_w)
            yield Candidate(array.sizing, battery, generator, backed, capital_cost + price)

    def _generators_for(
        self, array: Sizing, bank: _Bank
    ) -> Iterator[tuple[Generator, float, Floats]]:
        """Cheapest first. A dearer one counts only if it could burn less."""
        design, system_v = array.design.but(battery=bank.design.battery), array.generation.system_v
        needs = assess_generator(
            sheet := CalculationSheet(), design, array.basis, system_v, bank.bank
        )
        if not self.is_sound(sheet.checks):
            return
        thirstiest = np.array([np.inf, np.inf])
        for generator in sorted(
            candidates(self.asked, self.context.stock, "generator"), key=lambda g: g.cost or 0
        ):
            burner = with_generator(bank.model, design, generator, 0)
            if (
                generator.rated_w < needs.min_w
                or (thirstiest <= (burner.idle_l_per_h, burner.l_per_kwh)).all()
            ):
                continue
            check_generator(sheet := CalculationSheet(), design.but(generator=generator), needs)
            if self.is_sound(sheet.checks):
                thirstiest = np.array([burner.idle_l_per_h, burner.l_per_kwh])
                yield generator, needs.charge_a * system_v, self._generator_cost(generator)

    def _generator_cost(self, generator: Generator) -> Floats:
        if generator not in self._generator_costs:
            bill = self.bare_bill.but(quantities=self.bare_bill.quantities | {"generator": 1})
            capital_cost = (
                self._capital_cost(self.design.but(generator=generator), bill) - self.bare_cost
            )
            self._generator_costs[generator] = capital_cost
        return self._generator_costs[generator]


def _without_storage(bill: BillOfMaterials) -> BillOfMaterials:
    quantities = {slot: count for slot, count in bill.quantities.items() if slot not in _STORAGE}
    return bill.but(quantities=quantities, battery_wh=0, battery_strings=0)


def _merits(model: SystemModel) -> Floats:
    """Of a bank.

    More is better in each; a lead-acid bank's size also sets how fast it may be charged.
    """
    plant = model.plant
    limits = (
        plant.usable_wh,
        plant.charge_limit_w,
        plant.discharge_limit_w,
        plant.battery_efficiency,
    )
    return np.array([*limits, model.life_wh, model.life_years])
