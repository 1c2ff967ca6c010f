"""The systems worth a real trial, most promising first.

Modules and converters are each ranked alone. Blocks of the best are then paired, and a pair is
estimated more closely only while it could still beat the best system that the checks have passed.
"""

from collections.abc import Callable, Iterator
from dataclasses import dataclass, replace
from typing import Any

import numpy as np

from peaksun.engine.design import Design, Slot
from peaksun.engine.equipment.ratings import Module
from peaksun.engine.guidelines import DEFAULT_GUIDELINE
from peaksun.engine.selection.product_table import ProductTable
from peaksun.engine.sizing.array.derating import Derating
from peaksun.engine.sizing.array.harvest import Harvest
from peaksun.engine.sizing.basis import DesignBasis
from peaksun.engine.sizing.battery.inverter import assess_inverter
from peaksun.engine.sizing.generation import Generation, record_excess
from peaksun.engine.sizing.strings.arrangement import MAX_UNITS, Arrangement
from peaksun.engine.sizing.system_voltage import MAX_CONTINUOUS_A, MOST_DAILY_WH
from peaksun.engine.working import CalculationSheet, Column

from .converters import Converters, Limits
from .modules import ModuleCounts
from .score import GAP, REJECTED, CostWeighting, Fitting, cost_of, exceeds, known
from .storage import BatterySides, PvSide, Shortlist, scores_of

SPARE_UNITS_TRIED = 4
"""More controllers or inverters than the fewest can save modules, or be needed to wire a fixed
count.
"""

_FIRST_MODULES, _FIRST_UNITS, _FIRST_SYSTEMS = 24, 48, 96
_LEAST_AFTER_ROUNDING_DOWN = 0.8
_WATT = Module(pmax_w=1)


@dataclass(frozen=True)
class BoundedSystem:
    bound: float
    module: int
    unit: int
    count: int


def _blocks(bounds: Column, size: int, bar: Callable[[], float]) -> Iterator[Column]:
    """Indexes, lowest bound first, in growing blocks. The bar falls as the search goes on."""
    waiting = np.flatnonzero(bounds < bar())
    while len(waiting) > size:
        is_next = bounds[waiting] <= np.partition(bounds[waiting], size)[size]
        yield waiting[is_next]
        waiting, size = waiting[~is_next & (bounds[waiting] < bar())], min(4 * size, 2048)
    if len(waiting):
        yield waiting


class SystemBounds:
    """For systems that come out at one battery voltage."""

    def __init__(
        self,
        design: Design,
        basis: DesignBasis,
        products_by_slot: dict[Slot, ProductTable],
        fitting: Fitting,
        bare: Generation,
        least_v: int,
    ) -> None:
        """`bare` has that voltage and no PV side.

        `least_v` is the voltage before the array has its say.
        """
        modules, units, system_v = (
            products_by_slot["module"],
            products_by_slot[design.pv_slot],
            bare.system_v,
        )
        self.design, self.basis, self.bare, self.least_v = design, basis, bare, least_v
        self.converters = Converters(design, basis, modules, units, system_v)
        self.counts = ModuleCounts(design, basis, modules, system_v)
        self.pmax_w, self.stated_count = self.converters.pmax_w, units.item(0).count
        self.module_cost = fitting.modules(modules.column(cost_of), self.pmax_w)
        self.unit_cost = fitting.converters(units.column(cost_of)) * (not self.converters.is_blank)

        slots = [slot for slot in products_by_slot if slot in ("battery", "battery_inverter")]
        self.storage = {
            s: scores_of(s, design, basis, products_by_slot[s], fitting, bare)
            for s in slots
            if products_by_slot[s]
        }
        self.gaps, self.hybrids = GAP * (len(slots) - len(self.storage)), None
        if design.battery_coupling == "hybrid" and not self.converters.is_blank:
            self.hybrids = BatterySides(
                design, units, assess_inverter(CalculationSheet(), design, basis, bare), system_v
            )

        every = np.arange(len(modules))
        self.fewest = self.counts.of(every, self.converters.efficiency_pct.max())
        self.least_modules = self.fewest.by_array.sum(axis=0)
        self.is_countable = (self.fewest.by_array > 0).all(axis=0) & np.isfinite(self.least_modules)
        self.array_wp = self.least_modules * self.pmax_w
        self.is_credited = self.fewest.rounds_down | design.has_fixed_counts
        self.array_scores = self._array_scores(every, self.fewest, self.fewest.by_array)
        self._read_outputs(modules)

    def trials(
        self, offered: Column, weighting: CostWeighting, bar: Callable[[], float]
    ) -> Iterator[BoundedSystem]:
        """Every system of the offered modules whose bound is below the bar at the time."""
        modules = np.flatnonzero(offered & (self.array_scores < REJECTED))
        if self.design.array_sets_voltage:
            modules = modules[~self._outgrows(self._least_side(modules), self.bare.system_v)]
        if not len(modules):
            return
        least_side = self._least_side(modules).least()
        storage, units = self._shortlist(least_side), self._unit_scores(least_side)
        bounds = weighting.score(
            self.array_scores[modules] + storage.floor + units.min(), self._credited_wp(modules)
        )
        for chosen in _blocks(bounds, _FIRST_MODULES, bar):
            block, sides = modules[chosen], self._least_side(modules[chosen])
            if weighting.power and len(block) < len(
                modules
            ):  # The arrays differ in size, so the floors above are loose.
                storage, units = self._shortlist(sides.least()), self._unit_scores(sides.least())
            scores = self.array_scores[block] + storage.of(sides)
            is_hopeful = weighting.score(scores + units.min(), self._credited_wp(block)) < bar()
            if is_hopeful.any():
                yield from self._with_units(
                    block[is_hopeful], scores[is_hopeful], units, storage, weighting, bar
                )

    def _with_units(
        self,
        block: Column,
        scores: Column,
        floors: Column,
        storage: Shortlist,
        weighting: CostWeighting,
        bar: Callable[[], float],
    ) -> Iterator[BoundedSystem]:
        credited_wp = self._credited_wp(block)
        for chosen in _blocks(
            weighting.score(scores.min() + floors, credited_wp.max()), _FIRST_UNITS, bar
        ):
            rows, columns = np.nonzero(
                weighting.score(scores[:, None] + floors[chosen], credited_wp[:, None]) < bar()
            )
            modules, units = block[rows], chosen[columns]
            limits = self.converters.limits(modules, units)
            pairs, count = self._unit_counts(modules, units, limits)
            rows, modules, units = rows[pairs], modules[pairs], units[pairs]
            own = np.maximum(floors[units], self._own_scores(modules, units, count))
            for some in _blocks(
                weighting.score(scores[rows] + own, credited_wp[rows]), _FIRST_SYSTEMS, bar
            ):
                system = modules[some], units[some], count[some]
                bounds = self._close_bounds(
                    *system, limits.take(pairs[some]), storage, weighting, bar()
                )
                for index in np.argsort(bounds, kind="stable"):
                    if not bounds[index] < bar():
                        break
                    yield BoundedSystem(bounds[index], *(int(column[index]) for column in system))

    def _unit_counts(self, modules: Column, units: Column, limits: Limits) -> tuple[Column, Column]:
        """The numbers of units to try, each with the index of its pair."""
        pairs = np.arange(len(modules))
        if self.stated_count or self.converters.is_blank:
            return pairs, np.full(len(pairs), self.stated_count or MAX_UNITS, dtype=float)
        fewest = self.converters.fewest_units(units, limits, self.fewest.by_array[:, modules])
        if self.converters.error == REJECTED:
            pairs = pairs[np.isfinite(fewest)]
        fewest = np.where(np.isfinite(fewest), fewest, 1)[pairs]
        if self.hybrids:
            array_wp = self.array_wp[modules[pairs]]
            fewest = np.maximum(
                fewest, self.hybrids.units(PvSide(array_wp, array_wp, 0, 0), units[pairs])
            )
            fewest = np.fmin(fewest, self.hybrids.max_parallel[units[pairs]])
        counts = np.minimum(fewest, MAX_UNITS)[:, None] + np.arange(SPARE_UNITS_TRIED + 1)
        kept, spare = np.nonzero(counts <= MAX_UNITS)
        return pairs[kept], counts[kept, spare]

    def _own_scores(self, modules: Column, units: Column, count: Column) -> Column:
        """The converters' part, before the modules are put in strings."""
        converters = self.converters
        derated_w = self.least_modules[modules] * converters.derated_w.min(axis=0)[modules]
        derated_w *= ~self.fewest.rounds_down[modules]
        scores: Column = count * self.unit_cost[units] + converters.size_faults(units, count)
        return scores + converters.power_faults(units, count, derated_w / count)

    def _close_bounds(
        self,
        modules: Column,
        units: Column,
        count: Column,
        limits: Limits,
        storage: Shortlist,
        weighting: CostWeighting,
        bar: float,
    ) -> Column:
        converters = self.converters
        counts = self.counts.of(modules, converters.efficiency_pct[units])
        wired, busiest, scores = converters.wired(units, count, limits, counts)
        total, side = wired.sum(axis=0), self._side(modules, wired, units, count)
        each_w = (wired * converters.derated_w[:, modules]).sum(axis=0) * busiest / total
        scores += self._array_scores(modules, counts, wired) + count * self.unit_cost[units]
        scores += converters.size_faults(units, count) + converters.power_faults(
            units, count, each_w
        )
        if self.hybrids:
            scores += self.hybrids.faults(side, units, count)
        if self.bare.system_v > self.least_v:
            # The voltage is set by a first sizing, at `least_v`, whose strings may round otherwise.
            most = self._side(modules, wired + limits.shortest, units, count)
            scores[~self._outgrows(most, self.bare.system_v // 2)] = np.inf
        if self.design.array_sets_voltage:
            least = np.minimum(counts.by_array, wired) - converters.is_pwm * limits.shortest
            scores[self._outgrows(self._side(modules, least, units, count), self.bare.system_v)] = (
                np.inf
            )
        credited_wp = np.where(
            counts.rounds_down | self.design.has_fixed_counts, side.array_wp, np.inf
        )
        scores += storage.of(
            side, lambda stored: weighting.score(scores + stored, credited_wp) < bar
        )
        return weighting.score(scores, credited_wp)

    def _array_scores(self, modules: Column, counts: Any, wired: Column) -> Column:
        scores = (
            wired.sum(axis=0) * self.module_cost[modules] + self.converters.module_faults[modules]
        )
        return known(scores + self.counts.faults(modules, counts, wired), np.inf)

    def _unit_scores(self, side: PvSide) -> Column:
        """With any module whose array asks at least this much."""
        converters, units = self.converters, np.arange(len(self.unit_cost))
        by_inputs = np.ceil(len(self.design.arrays) / converters.inputs)
        count = np.fmax(converters.fewest_for_power(side.array_wp), by_inputs)
        if self.hybrids:
            count = np.maximum(count, self.hybrids.units(side, units))
        most = np.fmin(
            self.stated_count or MAX_UNITS, self.hybrids.max_parallel if self.hybrids else np.nan
        )
        is_short = (count > most) & (not self.fewest.rounds_down.any()) & (not converters.is_blank)
        count = (
            np.full_like(count, self.stated_count) if self.stated_count else np.minimum(count, most)
        )
        scores: Column = (
            count * self.unit_cost
            + converters.size_faults(units, count)
            + converters.error * is_short
        )
        return scores + self.hybrids.static if self.hybrids else scores

    def _shortlist(self, least: PvSide) -> Shortlist:
        return Shortlist(list(self.storage.values()), least, self.gaps)

    def _credited_wp(self, modules: Column) -> Column:
        return np.where(self.is_credited[modules], self.array_wp[modules], np.inf)

    def _outgrows(self, side: PvSide, system_v: int) -> Column:
        """Whether the array would raise the system above this voltage."""
        standard_v = max((volts for volts in MOST_DAILY_WH if volts <= system_v), default=12)
        if system_v >= 48 or self.design.assumptions.system_v:
            return np.zeros(len(side.array_wp), dtype=bool)
        return exceeds(side.excess_wh, MOST_DAILY_WH[standard_v]) | exceeds(
            side.output_w, MAX_CONTINUOUS_A * standard_v
        )

    def _read_outputs(self, modules: ProductTable) -> None:
        design, system_v = self.design, self.bare.system_v
        self.output_w, self.export_w = self.pmax_w, np.zeros(len(modules))
        if self.converters.is_pwm:
            self.output_w = known(
                modules.column("isc_a") * system_v / self.converters.pwm_series, 0
            )
        if design.has_controller and design.system != "off-grid":
            module_w = self.converters.derated_w[0]
            if self.converters.is_pwm:
                module_w = modules.column(_pwm_w, system_v) * self.basis.rules.dirt
            self.export_w = known(module_w * self.bare.paths.direct_efficiency, 0)
        self.excess_wh, self.excess_per_wp = 0.0, np.zeros(len(design.arrays))
        if design.stores_surplus and self.is_countable.any():
            typical = np.where(
                self.is_countable, self.array_scores / self.array_wp**self.is_credited, np.inf
            ).argmin()
            self._fit_excess(np.round(self.fewest.by_array[:, typical] * self.pmax_w[typical]))

    def _fit_excess(self, array_wp: Column) -> None:
        """The surplus is convex in the arrays' sizes, so a plane that touches it at one size is
        below it at all.
        """

        def excess_wh(sizes: Column) -> float:
            arrangement = Arrangement(tuple(map(int, sizes)), 1, None)
            return (
                record_excess(
                    CalculationSheet(), self.design.but(module=_WATT), self.basis, arrangement
                )
                or 0.0
            )

        here_wh = excess_wh(array_wp)
        self.excess_per_wp = np.array(
            [excess_wh(array_wp + step) - here_wh for step in np.eye(len(array_wp))]
        )
        self.excess_wh = here_wh - float(self.excess_per_wp @ array_wp)

    def _least_side(self, modules: Column) -> PvSide:
        kept = np.where(self.fewest.rounds_down[modules], _LEAST_AFTER_ROUNDING_DOWN, 1)
        side = self._side(modules, self.fewest.by_array[:, modules] * kept)
        if self.design.battery_coupling == "ac" and not self.converters.is_blank:
            # A PV inverter can be smaller than its array.
            share = known(self.converters.rated_w / self.converters.max_array_w, 0).min()
            least_w = self.converters.rated_w.min() * (self.stated_count or 1)
            return replace(
                side,
                output_w=np.maximum(
                    side.array_wp * share * (self.converters.error == REJECTED), least_w
                ),
            )
        return side

    def _side(
        self, modules: Column, wired: Column, units: Column | None = None, count: Any = 0
    ) -> PvSide:
        total, coupling = wired.sum(axis=0), self.design.battery_coupling
        output_w = total * self.output_w[modules]
        if units is not None and coupling in ("ac", "hybrid") and not self.converters.is_blank:
            rated_w = self.converters.rated_w[units] * count
            output_w = (
                rated_w
                if coupling == "ac"
                else np.maximum(output_w, rated_w * self.design.stores_surplus)
            )
        excess_wh = np.maximum(
            0, self.excess_wh + self.excess_per_wp @ wired * self.pmax_w[modules]
        )
        return PvSide(
            total * self.pmax_w[modules], output_w, excess_wh, total * self.export_w[modules]
        )


def _pwm_w(module: Module, system_v: int) -> float | None:
    return Harvest.for_current(
        Derating(module, dirt=1, guideline=DEFAULT_GUIDELINE), system_v
    ).module_w("ground", 0)
