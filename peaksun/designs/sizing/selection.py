"""Choosing the cheapest equipment in stock that passes every check.

The module and what its strings plug into are searched together, cheapest first, with the real checks as
the judge. Each such pair sets what the battery and its inverter must do; those are then chosen one by one.
"""

import heapq
from collections.abc import Iterable, Iterator
from dataclasses import astuple, dataclass, field, replace
from decimal import Decimal
from itertools import product
from typing import Any

from peaksun.catalog.ratings import Inverter, Stock
from peaksun.irradiation.library import BUNDLED, SiteLibrary

from ..document import SLOTS, Design, Slot, Slots
from .arrangement import MAX_UNITS
from .bank import build_bank
from .basis import Basis, establish
from .battery_inverter import assess_inverter, check_inverter
from .battery_needs import assess_battery
from .candidates import SLOT_TYPES, candidates, fewest_pv_units, is_open, with_enough_units
from .generation import Generation, load_voltage, size_generation
from .generator import assess_generator, check_generator
from .voltage import STANDARD_VOLTAGES, equipment_voltage
from .working import Sheet

_SPARE_UNITS_TRIED = 4
"""More controllers or inverters than the fewest can save modules, or be needed to wire a fixed count."""


@dataclass(frozen=True, order=True)
class Choice:
    """Equipment by slot; a lower choice is better. A gap is worse than a fault that the installer insists on."""

    gaps: int = 0
    errors: int = 0
    warnings: int = 0
    cost: Decimal = Decimal(0)
    equipment: dict[str, Any] = field(default_factory=dict, compare=False)

    def __add__(self, other: "Choice") -> "Choice":
        faults = self.gaps + other.gaps, self.errors + other.errors, self.warnings + other.warnings
        return Choice(*faults, self.cost + other.cost, self.equipment | other.equipment)

    @property
    def failures(self) -> tuple[int, int]:
        return self.gaps, self.errors


def reopen(design: Design) -> Design:
    """The design as the installer asked for it, before any selection."""
    asked = {slot: item for slot in SLOTS if (item := getattr(design.automatic, slot)) is not None}
    bare = {slot: None for slot, item in asked.items() if not item.as_data()}
    return design.but(**(asked | bare), automatic=Slots(), goal=design.goal.but(affordable_kwp=None))


def select(design: Design, stock: Stock, library: SiteLibrary = BUNDLED) -> Design:
    """Fill in the equipment and counts that the design leaves open. What nothing in stock fits stays open."""
    basis = establish(Sheet(), design, library)
    system_v = load_voltage(design, basis, equipment_voltage(design))[0]
    search = _Search(design, stock, basis, system_v)
    best = search.best()
    for higher_v in STANDARD_VOLTAGES:
        if any(best.failures) and higher_v > system_v > 0 and not design.assumptions.system_v:
            other = _Search(design, stock, basis, higher_v).best()
            # Only the equipment itself can hold the design at a higher voltage than the rule's.
            if other.failures < best.failures and equipment_voltage(design.but(**other.equipment)) == higher_v:
                best = other

    if design.has_generator:
        best += search.generator_for(design.but(**best.equipment))

    changed = {slot: item for slot, item in best.equipment.items() if item != getattr(design, slot)}
    asked = {
        slot: getattr(design.automatic, slot) or getattr(design, slot) or SLOT_TYPES[slot]()
        for slot in SLOTS
        if slot in changed
    }
    return design.but(**changed, automatic=design.automatic.but(**asked))


@dataclass(frozen=True)
class _Module:
    """A module, with lower bounds on how many it takes and on the storage that goes with them."""

    item: Any
    least_count: int
    least_storage: Choice


@dataclass(order=True)
class _Pair:
    """A module on some controllers or inverters, under a lower bound on the whole system."""

    bound: Choice
    order: int
    module: _Module = field(compare=False)
    unit: Any = field(compare=False)
    count: int = field(compare=False)
    spare: int = field(compare=False)


class _Search:
    def __init__(self, design: Design, stock: Stock, basis: Basis, equipment_v: int) -> None:
        self.design, self.basis, self.equipment_v = design, basis, equipment_v
        self.candidates = {slot: candidates(design, stock, slot) for slot in design.slots}
        self.open = {slot for slot in design.slots if is_open(design, slot)}
        if design.has_measured_area:
            # A module of unknown size would escape the area's limit, and so always win.
            measured = [module for module in self.candidates["module"] if module.length_m and module.width_m]
            self.candidates["module"] = measured or self.candidates["module"]
        has_target = basis.loads.uses_energy or design.has_goal
        # With a ceiling, or a fixed count and nothing that it can reach, the cheapest array would be the smallest.
        is_aimless = "module" in self.open and (not has_target or self._falls_short_with_any_module())
        self.by_watt = is_aimless or (design.has_goal and design.goal.is_ceiling)
        self.storage_found: dict[tuple[Any, ...], Choice] = {}

    def best(self) -> Choice:
        best = Choice(gaps=len(SLOTS) + 1)
        pairs = enumerate(product(self._modules(), self.candidates[self.design.pv_slot]))
        queue = sorted(self._pair(order, module, unit, unit.count or 1) for order, (module, unit) in pairs)
        while queue and queue[0].bound < best:
            pair = heapq.heappop(queue)
            sheet, unit, may_add = Sheet(), pair.unit.but(count=pair.count), pair.unit.count is None
            design, generation = self._generate(sheet, module=pair.module.item, **{self.design.pv_slot: unit})
            if may_add and (fewest := fewest_pv_units(design, self.basis, generation)) > pair.count:
                heapq.heappush(queue, self._pair(pair.order, pair.module, pair.unit, fewest))
                continue
            array = self._judge_array(sheet, design, generation)
            at_best = array and array + pair.module.least_storage
            if array and at_best and at_best < best:
                best = min(best, array + self._storage(design, generation))
            could_improve = not at_best or at_best > pair.bound
            if may_add and could_improve and pair.spare < _SPARE_UNITS_TRIED and pair.count < MAX_UNITS:
                heapq.heappush(queue, self._pair(pair.order, pair.module, pair.unit, pair.count + 1, pair.spare + 1))
        return best if best.equipment else min(self._without_pv_unit())

    def generator_for(self, design: Design) -> Choice:
        """Last, because it follows from the battery and its charger and changes neither."""
        generation = size_generation(Sheet(), design, self.basis, equipment_voltage(design))
        bank = build_bank(Sheet(), design, self.basis, assess_battery(Sheet(), design, self.basis, generation))
        needs, options = assess_generator(Sheet(), design, self.basis, generation.system_v, bank), []
        for generator in self.candidates["generator"]:
            check_generator(sheet := Sheet(), design.but(generator=generator), needs)
            options.append(self._judge(sheet, _cost(generator, 1), {"generator": generator}))
        return min(filter(None, options), default=Choice(gaps=1))

    def _generate(self, sheet: Sheet, **changes: Any) -> tuple[Design, Generation]:
        design = self.design.but(**changes)
        return design, size_generation(sheet, design, self.basis, self.equipment_v)

    def _falls_short_with_any_module(self) -> bool:
        counts = [array.modules or 0 for array in self.design.arrays]
        needs = (self._generate(Sheet(), module=module)[1].need for module in self.candidates["module"])
        return all(counts) and all((need.min_modules or 0) > sum(counts) for need in needs)

    def _modules(self) -> Iterator[_Module]:
        for module in self.candidates["module"]:
            # A perfect inverter needs the fewest modules, whichever is chosen.
            ideal = {"module": module, "controller": None, "pv_inverter": Inverter(efficiency_pct=100)}
            if counts := self._generate(Sheet(), **ideal)[1].need.counts:
                arrays = tuple(array.but(modules=n) for array, n in zip(self.design.arrays, counts, strict=True))
                yield _Module(
                    module, sum(counts), self._least_storage(*self._generate(Sheet(), arrays=arrays, **ideal))
                )

    def _least_storage(self, design: Design, generation: Generation) -> Choice:
        voltage_may_rise = design.array_sets_voltage and generation.system_v < 48 and not design.assumptions.system_v
        if voltage_may_rise or self.by_watt:
            return Choice()
        # A PV inverter can be smaller than its array.
        return self._storage(design, replace(generation, output_w=None) if design.coupling == "ac" else generation)

    def _pair(self, order: int, module: _Module, unit: Any, count: int, spare: int = 0) -> _Pair:
        bound = module.least_storage + Choice(cost=self._array_cost(module.item, module.least_count, unit, count))
        return _Pair(bound, order, module, unit, count, spare)

    def _array_cost(self, module: Any, modules: int, unit: Any, count: int) -> Decimal:
        cost = _cost(module, modules) + _cost(unit, count)
        return cost / Decimal(modules * module.pmax_w) if self.by_watt else cost

    def _judge(self, sheet: Sheet, cost: Decimal, equipment: dict[str, Any]) -> Choice | None:
        """None when an item that the search itself offers fails a check."""
        checks = [check for check in sheet.checks if check.subject != "system"]
        errors = [check for check in checks if check.level == "error"]
        if any(check.subject in self.open and check.subject in equipment for check in errors):
            return None
        return Choice(0, len(errors), sum(check.level == "warning" for check in checks), cost, equipment)

    def _judge_array(self, sheet: Sheet, design: Design, generation: Generation) -> Choice | None:
        assert generation.arrangement
        if design.battery_coupling == "hybrid":
            check_inverter(sheet, design, assess_inverter(sheet, design, self.basis, generation), generation.system_v)
        unit = getattr(design, design.pv_slot)
        cost = self._array_cost(design.module, generation.arrangement.modules, unit, unit.count)
        return self._judge(sheet, cost, {"module": design.module, design.pv_slot: unit})

    def _without_pv_unit(self) -> Iterator[Choice]:
        """Size the rest all the same, so that the gap can be described."""
        yield Choice(gaps=2) + self._storage(*self._generate(Sheet()))
        for module in self.candidates["module"]:
            sheet = Sheet()
            design, generation = self._generate(sheet, module=module)
            if arrangement := generation.arrangement:
                array = self._judge(sheet, self._array_cost(module, arrangement.modules, None, 0), {"module": module})
                if array:
                    yield Choice(gaps=1) + array + self._storage(design, generation)

    def _storage(self, design: Design, generation: Generation) -> Choice:
        if not design.has_battery:
            return Choice()
        total = self._cheapest("battery", (generation.output_w, generation.excess_wh), design, generation)
        if "battery_inverter" in design.slots:
            needs = assess_inverter(Sheet(), design, self.basis, generation)
            total += self._cheapest("battery_inverter", astuple(needs), design, generation)
        if self.by_watt:
            return replace(total, cost=total.cost / Decimal(generation.array_wp or 1))
        return total

    def _cheapest(self, slot: Slot, needs: tuple[Any, ...], design: Design, generation: Generation) -> Choice:
        key = slot, generation.system_v, *needs
        if key not in self.storage_found:
            options = self._banks(design, generation) if slot == "battery" else self._inverters(design, generation)
            self.storage_found[key] = min(filter(None, options), default=Choice(gaps=1))
        return self.storage_found[key]

    def _banks(self, design: Design, generation: Generation) -> Iterable[Choice | None]:
        for battery in self.candidates["battery"]:
            sheet, trial = Sheet(), design.but(battery=battery)
            if bank := build_bank(sheet, trial, self.basis, assess_battery(sheet, trial, self.basis, generation)):
                yield self._judge(sheet, _cost(battery, bank.units), {"battery": battery})

    def _inverters(self, design: Design, generation: Generation) -> Iterable[Choice | None]:
        needs = assess_inverter(Sheet(), design, self.basis, generation)
        for candidate in self.candidates["battery_inverter"]:
            sheet, inverter = Sheet(), with_enough_units(design, candidate, needs)
            check_inverter(sheet, design.but(battery_inverter=inverter), needs, generation.system_v)
            yield self._judge(sheet, _cost(inverter, inverter.count or 1), {"battery_inverter": inverter})


def _cost(item: Any, count: int) -> Decimal:
    return Decimal(item.cost or 0) * count if item else Decimal(0)
