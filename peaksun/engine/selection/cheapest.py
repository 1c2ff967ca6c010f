"""Choosing the cheapest equipment in stock that passes every check.

The module and what its strings plug into are searched together, with the real checks as the judge.
Each such pair sets what the battery and its inverter must do; those are then chosen one by one.
`bounds` says what is worth trying.
"""

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Any

import numpy as np

from peaksun.engine.design import SLOTS, Design, Slot, Slots
from peaksun.engine.equipment.ratings import Stock
from peaksun.engine.language import remembering_translations
from peaksun.engine.sizing.array.demands import ArrayNeed
from peaksun.engine.sizing.array.harvest import Harvest
from peaksun.engine.sizing.array.paths import paths_of
from peaksun.engine.sizing.backup.generator import assess_generator, check_generator
from peaksun.engine.sizing.basis import DesignBasis, assess_basis
from peaksun.engine.sizing.battery.bank import build_bank
from peaksun.engine.sizing.battery.inverter import assess_inverter
from peaksun.engine.sizing.battery.inverter_checks import check_inverter
from peaksun.engine.sizing.battery.needs import assess_battery
from peaksun.engine.sizing.generation import Generation, load_voltage, size_generation
from peaksun.engine.sizing.strings.limits import limit_strings
from peaksun.engine.sizing.system import ENERGY_CHECKS
from peaksun.engine.sizing.system_voltage import STANDARD_VOLTAGES, equipment_voltage
from peaksun.engine.sun.library import BUNDLED, SiteLibrary
from peaksun.engine.working import CalculationSheet, Column

from .bounds.score import ERROR, GAP, REJECTED, WARNING, CostWeighting, Fitting, cost_of
from .bounds.storage import BankScores, InverterScores, PvSide, generator_scores, scores_of
from .bounds.systems import SystemBounds
from .candidates import SLOT_TYPES, candidate_products, is_open, with_enough_units
from .product_table import ProductTable

_SMALL_MODULE_W, _MOST_SMALL_MODULES = 250, 8
_FILLING_POWER = 10
"""To fill an area, 1% more watts is worth a tenth more cost."""
_MOST_TRIALS_IN_VAIN = 2000
"""Of systems that promise fewer faults than the best so far.

Only a fault that no bound foresees gets this far.
"""


@dataclass(frozen=True, order=True)
class Choice:
    """Equipment by slot; a lower choice is better.

    A gap is worse than a fault that the installer insists on.
    """

    gaps: int = 0
    errors: int = 0
    warnings: int = 0
    cost: float = 0
    """Installed. It only ranks the candidates: no price is made from it."""
    equipment: dict[str, Any] = field(default_factory=dict, compare=False)

    def __add__(self, other: "Choice") -> "Choice":
        faults = self.gaps + other.gaps, self.errors + other.errors, self.warnings + other.warnings
        return Choice(*faults, self.cost + other.cost, self.equipment | other.equipment)

    @property
    def failures(self) -> tuple[int, int]:
        return self.gaps, self.errors

    @property
    def fault_score(self) -> float:
        return self.gaps * GAP + self.errors * ERROR + self.warnings * WARNING

    @property
    def bar(self) -> float:
        """The score to get under in order to beat it. A tie, within the noise of floats, does not."""
        return (self.fault_score + self.cost) * (1 - 1e-15) - 1e-6


def reopen(design: Design) -> Design:
    """The design as the installer asked for it, before any selection."""
    asked = {slot: item for slot in SLOTS if (item := getattr(design.automatic, slot)) is not None}
    bare = {slot: None for slot, item in asked.items() if not item.as_data()}
    return design.but(
        **(asked | bare), automatic=Slots(), goal=design.goal.but(affordable_kwp=None)
    )


@remembering_translations()
@np.errstate(
    all="ignore"
)  # In the bounds, NaN stands for a missing rating and infinity for what cannot be built.
def select(design: Design, stock: Stock, library: SiteLibrary = BUNDLED) -> Design:
    """Fill in the equipment and counts that the design leaves open.

    What nothing in stock fits stays open.
    """
    basis = assess_basis(CalculationSheet(), design, library)
    system_v = load_voltage(design, basis, equipment_voltage(design))[0]
    search = _Search(design, stock, basis, system_v)
    best = search.best()
    for higher_v in STANDARD_VOLTAGES:
        is_split = any(
            _count_of(best.equipment.get(slot)) > _count_of(getattr(design, slot)) for slot in SLOTS
        )
        if (
            (any(best.failures) or is_split)
            and higher_v > system_v > 0
            and not design.assumptions.system_v
        ):
            other = _Search(design, stock, basis, higher_v).best()
            is_better = other.failures < best.failures or (is_split and other < best)
            # Only the equipment itself can hold the design at a higher voltage than the rule's.
            if is_better and equipment_voltage(design.but(**other.equipment)) == higher_v:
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


def _count_of(item: Any) -> int:
    return getattr(item, "count", None) or 1


def _first_to_pass(bounds: Column, judge: Callable[[int], Choice | None]) -> Choice:
    best, bounds = Choice(gaps=1), bounds.copy()
    while len(bounds) and bounds[index := int(bounds.argmin())] < best.bar:
        best, bounds[index] = min(best, judge(index) or best), np.inf
    return best


class _Search:
    def __init__(self, design: Design, stock: Stock, basis: DesignBasis, equipment_v: int) -> None:
        self.design, self.basis, self.equipment_v = design, basis, equipment_v
        self.products_by_slot = {
            slot: candidate_products(design, stock, slot) for slot in design.slots
        }
        self.open = {slot for slot in design.slots if is_open(design, slot)}
        if design.has_measured_area:
            # A module of unknown size would escape the area's limit, and so always win.
            modules = self.products_by_slot["module"]
            self.products_by_slot["module"] = (
                modules.only(modules.column("length_m") * modules.column("width_m") > 0) or modules
            )
        self.fitting, self.weighting = Fitting(design, stock), CostWeighting()
        self.storage_scores: dict[tuple[Slot, int], BankScores | InverterScores] = {}
        self.storage_found: dict[tuple[Any, ...], Choice] = {}

    def best(self) -> Choice:
        if (
            self.products_by_slot["module"]
            and self.products_by_slot[self.design.pv_slot]
            and (best := self._best_of(self.products_by_slot))
        ):
            return best
        # Size the rest all the same, so that the gap can be described.
        options = [
            Choice(gaps=2) + self._storage(self.design, self._generate(CalculationSheet())[1])
        ]
        no_unit = ProductTable.holding(
            getattr(self.design, self.design.pv_slot) or SLOT_TYPES[self.design.pv_slot]()
        )
        if self.products_by_slot["module"] and (
            best := self._best_of(self.products_by_slot | {self.design.pv_slot: no_unit})
        ):
            options.append(Choice(gaps=1) + best)
        return min(options)

    def generator_for(self, design: Design) -> Choice:
        """Last, because it follows from the battery and its charger and changes neither."""
        generation = size_generation(
            CalculationSheet(), design, self.basis, equipment_voltage(design)
        )
        bank = build_bank(
            CalculationSheet(),
            design,
            self.basis,
            assess_battery(CalculationSheet(), design, self.basis, generation),
        )
        needs = assess_generator(CalculationSheet(), design, self.basis, generation.system_v, bank)

        def judge(index: int) -> Choice | None:
            generator = self.products_by_slot["generator"].item(index)
            check_generator(sheet := CalculationSheet(), design.but(generator=generator), needs)
            return self._judge(
                sheet, self.fitting.converters(cost_of(generator)), {"generator": generator}
            )

        return _first_to_pass(
            generator_scores(design, self.products_by_slot["generator"], self.fitting, needs), judge
        )

    def _best_of(self, products_by_slot: dict[Slot, ProductTable]) -> Choice | None:
        design, least_v = self.design, load_voltage(self.design, self.basis, self.equipment_v)[0]
        may_rise = design.array_sets_voltage and not design.assumptions.system_v
        voltages = [
            least_v,
            *(volts for volts in STANDARD_VOLTAGES if may_rise and volts > least_v),
        ]
        every = [
            SystemBounds(design, self.basis, products_by_slot, self.fitting, self._bare(v), least_v)
            for v in voltages
        ]
        for bounds in every:
            self.storage_scores |= {
                (slot, bounds.bare.system_v): scores for slot, scores in bounds.storage.items()
            }
        if not (is_countable := every[0].is_countable).any():
            return None
        is_usual = is_countable & ~self._are_too_small(every[0])
        self.weighting = self._weighting_of(every[0], is_usual if is_usual.any() else is_countable)
        best = self._best_among(is_usual, every, products_by_slot)
        # Under a utility's limit, small modules would fit only by filling an inverter to its last
        # watt.
        if (
            best is None
            and (is_usual != is_countable).any()
            and not (design.supply.size_limit_kw and is_usual.any())
        ):
            return self._best_among(is_countable, every, products_by_slot)
        return best

    def _best_among(
        self, offered: Column, every: list[SystemBounds], products_by_slot: dict[Slot, ProductTable]
    ) -> Choice | None:
        best, tried, in_vain = Choice(gaps=int(REJECTED / GAP)), set(), 0
        for bounds in every:
            for trial in bounds.trials(
                offered & bounds.is_countable, self.weighting, lambda: best.bar
            ):  # noqa: B023
                if (system := (trial.module, trial.unit, trial.count)) in tried:
                    continue
                tried.add(system)
                unit = products_by_slot[self.design.pv_slot].item(trial.unit)
                unit = unit.but(count=trial.count) if unit.is_specified else None
                if (
                    choice := self._try(products_by_slot["module"].item(trial.module), unit, best)
                ) and choice < best:
                    best = choice
                elif best.equipment and trial.bound < best.fault_score:
                    in_vain += 1
                if in_vain > _MOST_TRIALS_IN_VAIN:
                    return best
        return best if best.equipment else None

    def _are_too_small(self, bounds: SystemBounds) -> Column:
        """Nobody builds a large array of small modules, though it may fit a limit or a corner more
        closely.
        """
        if self.design.has_fixed_counts or self.design.battery_coupling == "dc-pwm":
            return np.zeros(len(bounds.pmax_w), dtype=bool)
        is_small = bounds.pmax_w < min(_SMALL_MODULE_W, np.nanmax(bounds.pmax_w) / 2)
        return np.asarray(is_small & (bounds.least_modules > _MOST_SMALL_MODULES))

    def _weighting_of(self, bounds: SystemBounds, offered: Column) -> CostWeighting:
        design, largest_wp = self.design, bounds.array_wp[offered].max()
        if design.has_goal and design.goal.is_ceiling:
            return CostWeighting(
                _FILLING_POWER if design.goal.fill_areas or design.goal.area_m2 else 1, largest_wp
            )
        # With a fixed count and nothing that it can reach, the cheapest array would be the
        # smallest.
        has_target = self.basis.loads.uses_energy or design.has_goal
        falls_short = (
            design.has_fixed_counts and (bounds.fewest.needed > bounds.least_modules).all()
        )
        return (
            CostWeighting(1, largest_wp)
            if "module" in self.open and (not has_target or falls_short)
            else CostWeighting()
        )

    def _bare(self, system_v: int) -> Generation:
        """A system with no PV side."""
        design, rules = self.design, self.basis.rules
        limits = limit_strings(CalculationSheet(), design, self.basis, system_v)
        harvest, paths = Harvest.of(design, rules, system_v), paths_of(design, rules)
        return Generation(system_v, harvest, paths, ArrayNeed(None, None), limits, ())

    def _generate(self, sheet: CalculationSheet, **changes: Any) -> tuple[Design, Generation]:
        design = self.design.but(**changes)
        return design, size_generation(sheet, design, self.basis, self.equipment_v)

    def _try(self, module: Any, unit: Any, best: Choice) -> Choice | None:
        sheet, equipment = (
            CalculationSheet(),
            {"module": module} | ({self.design.pv_slot: unit} if unit else {}),
        )
        design, generation = self._generate(sheet, **equipment)
        if not generation.arrangement:
            return None
        if unit and design.battery_coupling == "hybrid":
            check_inverter(
                sheet,
                design,
                assess_inverter(sheet, design, self.basis, generation),
                generation.system_v,
            )
        cost = self.fitting.modules(cost_of(module), module.pmax_w) * generation.arrangement.modules
        cost += self.fitting.converters(cost_of(unit)) * unit.count if unit else 0
        if (
            not (array := self._judge(sheet, cost, equipment))
            or array.fault_score > best.fault_score
        ):
            return None
        system = array + self._storage(design, generation)
        is_credited = generation.need.is_ceiling or design.has_fixed_counts
        return replace(
            system,
            cost=float(
                self.weighting.cost(system.cost, generation.array_wp if is_credited else np.inf)
            ),
        )

    def _judge(
        self, sheet: CalculationSheet, cost: float, equipment: dict[str, Any]
    ) -> Choice | None:
        """None when an item that the search itself offers fails a check."""
        checks = [check for check in sheet.checks if check.subject != "system"]
        faults = [check for check in checks if check.level in ("error", "warning")]
        excused = ENERGY_CHECKS if self.design.sized_by else ()
        errors = [check for check in faults if check.level == "error" and check.code not in excused]
        if any(check.subject in self.open and check.subject in equipment for check in errors):
            return None
        return Choice(0, len(errors), len(faults) - len(errors), cost, equipment)

    def _storage(self, design: Design, generation: Generation) -> Choice:
        if not design.has_battery:
            return Choice()
        needs = assess_inverter(CalculationSheet(), design, self.basis, generation)
        side = PvSide(
            generation.array_wp or 0,
            generation.output_w or 0,
            generation.excess_wh or 0,
            needs.export_w,
        )

        def bank_of(index: int) -> Choice | None:
            battery = self.products_by_slot["battery"].item(index)
            sheet, trial = CalculationSheet(), design.but(battery=battery)
            if not (
                bank := build_bank(
                    sheet, trial, self.basis, assess_battery(sheet, trial, self.basis, generation)
                )
            ):
                return None
            cost = self.fitting.battery_strings(
                cost_of(battery), bank.series, bank.rated_wh / bank.strings
            )
            return self._judge(sheet, cost * bank.strings, {"battery": battery})

        def inverters_of(index: int) -> Choice | None:
            inverter = with_enough_units(
                design, self.products_by_slot["battery_inverter"].item(index), needs
            )
            check_inverter(
                sheet := CalculationSheet(),
                design.but(battery_inverter=inverter),
                needs,
                generation.system_v,
            )
            cost = self.fitting.converters(cost_of(inverter)) * (inverter.count or 1)
            return self._judge(sheet, cost, {"battery_inverter": inverter})

        total = self._cheapest(
            "battery", (side.output_w, side.excess_wh), side, generation.system_v, bank_of
        )
        if "battery_inverter" in design.slots:
            total += self._cheapest(
                "battery_inverter", needs, side, generation.system_v, inverters_of
            )
        return total

    def _cheapest(
        self,
        slot: Slot,
        needs: object,
        side: PvSide,
        system_v: int,
        judge: Callable[[int], Choice | None],
    ) -> Choice:
        if (key := (slot, system_v, needs)) not in self.storage_found:
            products = self.products_by_slot[slot]
            if len(products) > 1 and (slot, system_v) not in self.storage_scores:
                bare = self._bare(system_v)
                self.storage_scores[slot, system_v] = scores_of(
                    slot, self.design, self.basis, products, self.fitting, bare
                )
            bounds = (
                self.storage_scores[slot, system_v].of(side)
                if len(products) > 1
                else np.zeros(len(products))
            )
            self.storage_found[key] = _first_to_pass(bounds, judge)
        return self.storage_found[key]
