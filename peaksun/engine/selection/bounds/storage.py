"""The score of each battery, battery inverter and generator. It never falls as the PV side grows."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np

from peaksun.engine.design import Design, Slot
from peaksun.engine.equipment.ratings import Battery
from peaksun.engine.equipment.supply import MOST_IMBALANCE_W
from peaksun.engine.selection.product_table import ProductTable
from peaksun.engine.sizing.backup.generator import (
    LEAST_LOADING_PCT,
    STARTING_PER_RATED,
    GeneratorNeeds,
)
from peaksun.engine.sizing.basis import DesignBasis
from peaksun.engine.sizing.battery.bank import (
    LEAD_ACID_ADVISED_STRINGS,
    LEAD_ACID_MOST_STRINGS,
    bank_series,
)
from peaksun.engine.sizing.battery.cold import cold_allowance
from peaksun.engine.sizing.battery.criteria import discharge_hours, string_capacity_wh, string_rates
from peaksun.engine.sizing.battery.inverter import InverterNeeds, assess_inverter
from peaksun.engine.sizing.battery.inverter_checks import report_kind
from peaksun.engine.sizing.battery.needs import BatteryNeeds, assess_battery
from peaksun.engine.sizing.generation import Generation
from peaksun.engine.sizing.inverters.supply import mismatch
from peaksun.engine.sizing.rules import depth_of_discharge
from peaksun.engine.working import CalculationSheet, Column

from .score import (
    ERROR,
    GAP,
    WARNING,
    Fitting,
    certification_scores,
    cost_of,
    error_score,
    exceeds,
    known,
    phase_scores,
    round_each_up,
    shortfall_score,
)

EVERY = slice(None)
Rows = Column | slice
_SHORTLISTED = 16


@dataclass(frozen=True)
class PvSide:
    """What the PV side asks of the storage: numbers, or a column of them for many systems."""

    array_wp: Any
    output_w: Any
    excess_wh: Any
    export_w: Any

    def upright(self, systems: Column) -> "PvSide":
        """Some of the systems, to be set against a row of items."""
        return PvSide(*(column[systems, None] for column in vars(self).values()))

    def least(self) -> "PvSide":
        return PvSide(*map(np.min, vars(self).values()))


def _string_terms(battery: Battery, system_v: int, hours: int) -> tuple[Any, ...]:
    """After the first three, for discharge, surge and charge: strings for each watt; is it binding;
    is it a guess.
    """
    sheet = CalculationSheet()
    series = bank_series(sheet, battery, battery.nominal_v or system_v, system_v)
    rates = string_rates(battery, BatteryNeeds(system_v, 1, None, 1, 1, 1, 1, 1), series)
    return (
        series,
        string_capacity_wh(battery, series, hours) or None,
        len(sheet.checks) + (series > (battery.max_series or series)),
        *(rate.strings for rate in rates),
        *(rate.level == "error" for rate in rates),
        *(bool(rate.lacking) for rate in rates),
    )


def _usual_depth(design: Design, battery: Battery) -> float:
    return depth_of_discharge(
        design, battery if battery.max_dod_pct is None else battery.but(max_dod_pct=None)
    )


class BankScores:
    def __init__(
        self,
        design: Design,
        basis: DesignBasis,
        products: ProductTable,
        fitting: Fitting,
        bare: Generation,
    ) -> None:
        """`bare` has the system voltage, and no PV side."""
        terms = products.column(_string_terms, bare.system_v, discharge_hours(design, basis))
        series, string_wh, errors = terms[:3]
        is_lithium, self.error = products.column("is_lithium") > 0, error_score(design, "battery")
        wishes, self.stated = products.wishes, products.wishes.strings

        by_chemistry = np.zeros((2, 5))
        for row, chemistry in enumerate(("lead-acid", "lithium")):
            if (is_lithium == row).any():
                sheet, trial = (
                    CalculationSheet(),
                    design.but(battery=wishes.but(chemistry=chemistry, max_dod_pct=100)),
                )
                needs = assess_battery(sheet, trial, basis, bare)
                loads_w = (needs.peak_w if row else needs.discharge_w), needs.peak_surge_w
                allowance = cold_allowance(CalculationSheet(), trial)
                by_chemistry[row] = (
                    needs.min_wh or 0,
                    allowance,
                    len(sheet.at_level("error")),
                    *loads_w,
                )
        load_wh, allowance, too_cold, *loads = by_chemistry.T.take(is_lithium.astype(int), axis=1)

        if wishes.max_dod_pct is None:
            depth = products.by_group(("chemistry", "rated_dod_pct"), partial(_usual_depth, design))
        else:
            depth = np.full(len(products), wishes.max_dod_pct / 100)
        errors = errors + too_cold + exceeds(depth * 100, products.column("rated_dod_pct"))
        self.static = self.error * errors + certification_scores(design, "battery", products)
        self.string_cost = fitting.battery_strings(products.column(cost_of), series, string_wh)
        self.for_energy, self.per_excess_wh = (
            load_wh / depth / string_wh,
            allowance / depth / string_wh,
        )
        self.for_loads, self.per_output_w = terms[3:5] * loads, terms[5]
        self.levels, self.short = (
            np.where(terms[6:9] > 0, self.error, WARNING),
            shortfall_score(design, self.error),
        )
        # PAHO lets only the ratings that the maker states enlarge the bank.
        self.binds = (terms[9:12] == 0) | (design.method != "paho")
        self.least = np.maximum(self.for_energy, (self.for_loads * self.binds[:2]).max(axis=0))
        self.counts_rates = bool(self.stated) or not self.binds.all()
        self.max_strings, self.is_lead = products.column("max_strings"), ~is_lithium

    def of(self, side: PvSide, rows: Rows = EVERY) -> Column:
        for_charge, for_excess = (
            side.output_w * self.per_output_w[rows],
            side.excess_wh * self.per_excess_wh[rows],
        )
        needed = np.maximum(
            np.maximum(self.least[rows], for_excess), for_charge * self.binds[2, rows]
        )
        strings = (
            np.full_like(needed, self.stated)
            if self.stated
            else np.maximum(1, round_each_up(needed))
        )
        scores = (
            self.static[rows]
            + strings * self.string_cost[rows]
            + self.error * (strings > self.max_strings[rows])
        )
        too_many = np.where(strings > LEAD_ACID_MOST_STRINGS, self.error, WARNING)
        scores += too_many * ((strings > LEAD_ACID_ADVISED_STRINGS) & self.is_lead[rows])
        if self.counts_rates:
            # A string added for the charging current could mend a shortfall in another rate.
            is_final = ~self.binds[2, rows] | bool(self.stated)
            for level, wanted in zip(
                self.levels[:, rows], (*self.for_loads[:, rows], for_charge), strict=True
            ):
                scores += level * (exceeds(wanted, strings) & is_final)
            scores += self.short * exceeds(np.maximum(self.for_energy[rows], for_excess), strings)
        return known(scores, np.inf)


class BatterySides:
    """Battery inverters, or the battery sides of hybrids."""

    def __init__(
        self, design: Design, products: ProductTable, loads: InverterNeeds, system_v: int
    ) -> None:
        self.design, self.loads, self.error = (
            design,
            loads,
            error_score(design, design.battery_side_slot),
        )
        self.rated_va, self.rated_w = products.column("rated_va"), products.column("rated_w")
        self.max_parallel, battery_v = products.column("max_parallel"), products.column("battery_v")
        self.static = self.error * (known(battery_v, system_v) != system_v)
        self.for_surge = loads.largest_surge_va / products.column("surge_va")
        self.for_watts = loads.min_w / products.column("ac_w") + 0 * products.column(
            "continuous_va"
        )  # Needs both.
        self.for_loads = np.fmax(np.fmax(self.for_surge, loads.min_w / self.rated_w), 1)

    def needed_va(self, side: PvSide) -> Any:
        needed_va, design = self.loads.largest_va, self.design
        if design.battery_carries_loads and not design.has_controller:
            needed_va = np.maximum(needed_va, side.array_wp)
        return np.maximum(needed_va, side.output_w * design.stores_surplus)

    def units(self, side: PvSide, rows: Rows) -> Column:
        for_pv = np.fmax(
            self.needed_va(side) / self.rated_va[rows], side.export_w / self.rated_w[rows]
        )
        return round_each_up(np.fmax(self.for_loads[rows], for_pv))

    def faults(self, side: PvSide, rows: Rows, count: Column) -> Column:
        errors = exceeds(self.needed_va(side), self.rated_va[rows] * count) * 1 + (
            count > self.max_parallel[rows]
        )
        errors = (
            errors + exceeds(self.for_surge[rows], count) + exceeds(self.for_watts[rows], count)
        )
        scores: Column = self.static[rows] + self.error * errors
        return scores + WARNING * exceeds(side.export_w, self.rated_w[rows] * count)


class InverterScores(BatterySides):
    def __init__(
        self,
        design: Design,
        products: ProductTable,
        fitting: Fitting,
        loads: InverterNeeds,
        system_v: int,
    ) -> None:
        super().__init__(design, products, loads, system_v)
        self.static += certification_scores(design, "battery_inverter", products)
        self.cost, self.stated = fitting.converters(products.column(cost_of)), products.wishes.count
        self.most, phases = known(self.max_parallel, 1), products.column("phases")
        is_three_phase = design.supply.phases == 3
        self.in_threes = (phases != 3) & (is_three_phase and design.system == "off-grid")
        self.unbalances = (phases == 1) & is_three_phase & (self.rated_w > MOST_IMBALANCE_W)
        if self.stated:
            self.static += phase_scores(
                design, "battery_inverter", phases, self.rated_w, self.stated
            )
        if products.wishes.is_specified:  # The stock that is offered has none of these faults.
            report_kind(sheet := CalculationSheet(), design, products.wishes.kind)
            errors = len(sheet.at_level("error")) + bool(
                mismatch(design, products.wishes, "battery_inverter")
            )
            self.static += ERROR * errors + WARNING * len(sheet.at_level("warning"))
        self.limit_w = np.inf
        if design.system != "off-grid" and design.has_controller:
            self.limit_w = (design.supply.size_limit_kw or np.inf) * 1000

    def of(self, side: PvSide, rows: Rows = EVERY) -> Column:
        count = np.minimum(self.units(side, rows), self.most[rows])
        paid_for = count = np.full_like(count, self.stated) if self.stated else count
        if self.design.supply.phases == 3 and not self.stated:
            threes = 3 * np.ceil(count / 3)
            count = np.where(self.in_threes[rows], threes, count)
            paid_for = np.where(
                self.unbalances[rows], threes, count
            )  # Or else it has a warning, which is worse.
        over_limit = exceeds(self.rated_w[rows] * count, self.limit_w)
        scores: Column = (
            self.faults(side, rows, count) + self.error * over_limit + paid_for * self.cost[rows]
        )
        return scores


def scores_of(
    slot: Slot,
    design: Design,
    basis: DesignBasis,
    products: ProductTable,
    fitting: Fitting,
    bare: Generation,
) -> BankScores | InverterScores:
    if slot == "battery":
        return BankScores(design, basis, products, fitting, bare)
    return InverterScores(
        design,
        products,
        fitting,
        assess_inverter(CalculationSheet(), design, basis, bare),
        bare.system_v,
    )


class Shortlist:
    """Each slot's items, ranked for the least PV side.

    No item can ever do better than it does there.
    """

    def __init__(
        self, slots: list[BankScores | InverterScores], least: PvSide, gaps: float
    ) -> None:
        self.gaps, self.slots = gaps, []
        for slot in slots:
            floors = slot.of(least)
            ranked = np.flatnonzero(floors < GAP)
            ranked = ranked[np.argsort(floors[ranked])]
            self.slots.append((slot, ranked, np.append(floors[ranked], GAP)))
        self.floor = gaps + sum(floors[0] for _, _, floors in self.slots)

    def of(self, sides: PvSide, is_hopeful: Callable[[Column], Column] | None = None) -> Column:
        """From the first few of each ranking; and from more of it, for as long as a side is
        hopeful.
        """
        total = np.full(len(sides.array_wp), self.floor)
        for slot, ranked, floors in self.slots:
            others, best = total - floors[0], np.full(len(total), GAP)
            unsure, start, stop = np.arange(len(total)), 0, _SHORTLISTED
            while len(unsure) and start < len(ranked):
                best[unsure] = np.minimum(
                    best[unsure], slot.of(sides.upright(unsure), ranked[start:stop]).min(axis=1)
                )
                rest = floors[min(stop, len(ranked))]
                total[unsure] = others[unsure] + np.minimum(best[unsure], rest)
                unsure = (
                    np.flatnonzero((best > rest) & is_hopeful(total)) if is_hopeful else unsure[:0]
                )
                start, stop = stop, 3 * stop
        return total


def generator_scores(
    design: Design, products: ProductTable, fitting: Fitting, needs: GeneratorNeeds
) -> Column:
    rated_w = products.column("rated_w")
    rated_va = known(products.column("rated_va"), rated_w)
    errors = exceeds(needs.min_va, rated_va) * 1 + exceeds(needs.min_w, rated_w)
    warnings = exceeds(needs.starting_va, STARTING_PER_RATED * rated_va) * 1
    warnings += exceeds(LEAST_LOADING_PCT * rated_w, 100 * needs.running_w)
    scores: Column = error_score(design, "generator") * errors + WARNING * warnings
    return np.asarray(scores + fitting.converters(products.column(cost_of)))
