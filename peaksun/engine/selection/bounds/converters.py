"""Modules on controllers or PV inverters: the strings that they allow, and the faults that they
must have.
"""

from dataclasses import dataclass
from typing import Any

import numpy as np

from peaksun.engine.design import Design
from peaksun.engine.equipment.battery_voltage import CELLS_PER_NOMINAL_VOLT, BatteryVoltage
from peaksun.engine.equipment.ratings import Controller, Inverter, Module
from peaksun.engine.guidelines import DEFAULT_GUIDELINE, Guideline
from peaksun.engine.quantities.months import annual_mean
from peaksun.engine.selection.product_table import ProductTable
from peaksun.engine.sizing.array.derating import Derating, at_temperature
from peaksun.engine.sizing.basis import DesignBasis
from peaksun.engine.sizing.inverters.pv_inverter import FAR_SHORT
from peaksun.engine.sizing.inverters.supply import mismatch
from peaksun.engine.sizing.rules import pv_inverter_efficiency
from peaksun.engine.sizing.strings.arrangement import LONGEST_STRING
from peaksun.engine.sizing.strings.limits import code_limit_v
from peaksun.engine.sizing.strings.pv_input import controller_pv_input, inverter_input
from peaksun.engine.working import Column

from .modules import Counts
from .score import (
    ERROR,
    WARNING,
    certification_scores,
    error_score,
    exceeds,
    known,
    phase_scores,
    round_each_down,
    round_each_up,
)

_UNLIMITED = 1e9


@dataclass(frozen=True)
class Limits:
    """For each pair, as `StringLimits` and `Room`."""

    least_safe: Column
    """Below `shortest` a string has a warning; below this, an error."""
    shortest: Column
    longest: Column
    parallel: Column
    per_unit: Column
    is_exact: Column
    """Otherwise a rating is missing, and the real strings may be shorter."""

    def take(self, pairs: Column) -> "Limits":
        return Limits(*(column[pairs] for column in vars(self).values()))


def _controller_terms(
    unit: Controller, system_v: int, is_pwm: bool, guideline: Guideline
) -> tuple[Any, ...]:
    pv_input, kind = (
        controller_pv_input(unit, BatteryVoltage(system_v), is_pwm, guideline),
        "pwm" if is_pwm else "mppt",
    )
    errors = (unit.kind not in (None, kind)) + (
        system_v not in (unit.battery_voltages_v or (system_v,))
    )
    max_a = pv_input.max_a and pv_input.max_a / pv_input.current_margin
    max_w = None if is_pwm else unit.max_array_w(system_v)
    return pv_input.max_v, None, pv_input.min_v, pv_input.min_cells, max_a, max_w, 1, errors


def _inverter_terms(unit: Inverter, kind: str) -> tuple[Any, ...]:
    pv_input, errors = inverter_input(unit), unit.kind not in (None, kind, "hybrid")
    window = pv_input.max_v, pv_input.max_tracking_v, pv_input.min_v
    return *window, None, pv_input.max_a, unit.max_array_w, unit.mppt_inputs, errors


def _module_terms(module: Module) -> tuple[Any, ...]:
    vmp_coeff_pct = module.pmax_coeff_pct if module.vmp_coeff_pct is None else module.vmp_coeff_pct
    derating = Derating(module, dirt=1, guideline=DEFAULT_GUIDELINE)
    return vmp_coeff_pct, module.isc_coeff_pct or 0, derating.tolerance, derating.pmax_coeff_pct


def _doubts(module: Module) -> int:
    return len(module.inconsistencies())


class Converters:
    """Methods take parallel columns: indexes into the two shelves, and how many units there are."""

    def __init__(
        self,
        design: Design,
        basis: DesignBasis,
        modules: ProductTable,
        units: ProductTable,
        system_v: int,
    ) -> None:
        self.is_blank = not units.item(0).is_specified
        """Nothing in stock fits, and the array is sized without."""
        self.design, self.error = (
            design,
            ERROR if self.is_blank else error_score(design, design.pv_slot),
        )
        self.is_pwm = design.battery_coupling == "dc-pwm"
        self._read_modules(basis, modules, system_v)
        if design.has_controller:
            terms = units.column(_controller_terms, system_v, self.is_pwm, design.guideline)
            self.efficiency_pct, errors = np.full(len(units), 100.0), terms[7]
        else:
            terms = units.column(
                _inverter_terms, "hybrid" if design.battery_coupling == "hybrid" else "pv"
            )
            usual_pct = units.most_efficiency_pct or 100 * pv_inverter_efficiency(design)
            self.efficiency_pct = known(units.column("efficiency_pct"), usual_pct)
            self.efficiency_pct = np.minimum(self.efficiency_pct, units.most_efficiency_pct or 100)
            self.rated_w, self.phases = units.column("rated_w"), units.column("phases")
            errors = terms[7] + (
                len(units) == 1 and bool(mismatch(design, units.item(0), "pv_inverter"))
            )
        (
            self.max_v,
            self.max_tracking_v,
            self.min_v,
            self.min_cells,
            self.max_a,
            self.max_array_w,
        ) = terms[:6]
        self.inputs = known(terms[6], len(design.arrays))
        self.unit_faults = self.error * errors + certification_scores(design, design.pv_slot, units)

    def _read_modules(self, basis: DesignBasis, modules: ProductTable, system_v: int) -> None:
        design, cold_c, hot_c = self.design, basis.sun.min_temp_c, basis.sun.max_cell_temp_c
        vmp_coeff_pct, isc_coeff_pct, tolerance, pmax_coeff_pct = modules.column(_module_terms)
        self.pmax_w, self.cells, vmp_v = (
            modules.column("pmax_w"),
            modules.column("cells"),
            modules.column("vmp_v"),
        )
        self.cold_voc_v = at_temperature(
            modules.column("voc_v"), modules.column("voc_coeff_pct"), cold_c
        )
        self.cold_vmp_v = at_temperature(vmp_v, vmp_coeff_pct, cold_c)
        self.hot_vmp_v = at_temperature(vmp_v, vmp_coeff_pct, hot_c) * basis.rules.dc_cable
        self.hot_isc_a = at_temperature(modules.column("isc_a"), isc_coeff_pct, hot_c)
        self.insulation_v = np.fmin(modules.column("max_system_v"), code_limit_v(design) or np.nan)

        derating, air_c = Derating.of(design, basis.rules), annual_mean(basis.sun.day_temp_c)
        cell_c = [air_c + derating.rise_c(array.mounting) for array in design.arrays]
        self.derated_w = np.array(
            [at_temperature(self.pmax_w, pmax_coeff_pct, each) for each in cell_c]
        )
        """For each array."""
        self.derated_w *= tolerance * basis.rules.dirt
        if not design.guideline.derates_pv_inverter:
            self.derated_w[:] = self.pmax_w

        self.module_faults = certification_scores(design, "module", modules)
        self.module_faults += WARNING * (design.method != "paho") * modules.column(_doubts)
        if self.is_pwm:
            wanted_cells = system_v * CELLS_PER_NOMINAL_VOLT
            self.pwm_series = round_each_up(wanted_cells / self.cells)
            stated: list[Any] = [array.series for array in design.arrays if array.series]
            misfits = np.any(
                [abs(n * self.cells - wanted_cells) > 0 for n in stated or [self.pwm_series]],
                axis=0,
            )
            self.module_faults += error_score(design, "module") * misfits

    def limits(self, modules: Column, units: Column) -> Limits:
        by_voltage = (
            np.fmin(self.max_v[units], self.insulation_v[modules]) / self.cold_voc_v[modules]
        )
        by_voltage = np.fmin(by_voltage, self.max_tracking_v[units] / self.cold_vmp_v[modules])
        least_safe = round_each_up(np.fmax(self.min_v[units] / self.hot_vmp_v[modules], 1))
        if self.is_pwm:
            shortest = np.fmax(self.pwm_series[modules], 1)
        else:
            shortest = np.fmax(
                least_safe, round_each_up(self.min_cells[units] / self.cells[modules])
            )
        return Limits(
            least_safe,
            shortest,
            round_each_down(np.fmin(by_voltage, LONGEST_STRING)),
            round_each_down(np.fmin(self.max_a[units] / self.hot_isc_a[modules], _UNLIMITED)),
            round_each_down(np.fmin(self.max_array_w[units] / self.pmax_w[modules], _UNLIMITED)),
            self.max_v[units] / self.cold_voc_v[modules] > 0,
        )

    def fewest_units(self, units: Column, limits: Limits, by_array: Column) -> Column:
        """Infinite where no number will do."""
        longest = limits.shortest if self.is_pwm else limits.longest
        lengths = np.array(
            [np.full_like(longest, a.series) if a.series else longest for a in self.design.arrays]
        )
        on_an_input = np.minimum(limits.parallel * lengths, limits.per_unit)
        inputs = np.ceil(by_array / on_an_input).sum(axis=0)
        fewest = np.ceil(
            np.maximum(by_array.sum(axis=0) / limits.per_unit, inputs / self.inputs[units])
        )
        return np.where(
            limits.least_safe > np.minimum(limits.longest, limits.per_unit), np.inf, fewest
        )

    def wired(
        self, units: Column, count: Column, limits: Limits, counts: Counts
    ) -> tuple[Column, Column, Column]:
        """The modules on each array once they are in whole strings; those on the busiest unit; and
        the faults.
        """
        fails, is_short, options = (
            np.zeros(len(units), dtype=bool),
            np.zeros(len(units), dtype=bool),
            [],
        )
        for array, modules in zip(self.design.arrays, counts.by_array, strict=True):
            shortest = np.full_like(modules, array.series) if array.series else limits.shortest
            if not array.series:
                shortest = np.where(
                    counts.rounds_down | bool(array.modules),
                    np.minimum(shortest, modules),
                    shortest,
                )
            has_one_length = bool(array.series) or self.is_pwm or self.is_blank
            longest = shortest if has_one_length else np.maximum(shortest, modules)
            fails |= shortest < limits.least_safe
            is_short |= shortest < limits.shortest
            longest = np.minimum(longest, limits.longest)
            options.append(
                self._stringings(
                    modules, bool(array.modules), counts, shortest, longest, count, limits
                )
            )

        spare = count * self.inputs[units] - sum(inputs.min(axis=1) for _, inputs, _ in options)
        wired, sign = np.empty_like(counts.by_array), np.where(counts.rounds_down, -1, 1)
        for index, (modules, inputs, _) in enumerate(options):
            fits = inputs - inputs.min(axis=1, keepdims=True) <= spare[:, None]
            wired[index] = sign * np.where(fits, modules * sign[:, None], np.inf).min(axis=1)
        is_unwired = ~np.isfinite(wired).all(axis=0)
        wired = np.where(is_unwired, counts.by_array, wired)
        fails |= is_unwired | ((wired.sum(axis=0) > count * limits.per_unit) & ~counts.rounds_down)
        busiest, warnings = wired.sum(axis=0) / count, 1 * (is_short & (not self.is_pwm))
        busiest = np.where(limits.is_exact, np.ceil(busiest), busiest)
        if len(options) == 1 and not self.is_blank:
            # One array takes the longest of its equal strings, which is the fewest, and spreads
            # them evenly.
            strings = np.where(fits & (modules == wired.T), options[0][2], np.inf).min(axis=1)
            strings[~limits.is_exact] = np.inf
            busiest = np.fmax(busiest, np.ceil(strings / count) * wired[0] / strings)
            warnings += (strings < count) & (self.design.battery_coupling != "hybrid")
        return wired, busiest, np.where(fails & (not self.is_blank), self.error, WARNING * warnings)

    def _stringings(
        self,
        wanted: Column,
        is_exact: bool,
        counts: Counts,
        low: Column,
        high: Column,
        count: Column,
        limits: Limits,
    ) -> tuple[Column, Column, Column]:
        """(pair, string length): the modules, the inputs and the equal strings; infinite where
        there is no way.
        """
        lengths = low[:, None] + np.arange(max(0, (high - low).max()) + 1)
        wanted, per_unit = wanted[:, None], limits.per_unit[:, None]
        strings = np.ceil(wanted / lengths)
        if not is_exact:
            strings = np.where(counts.rounds_down[:, None], np.floor(wanted / lengths), strings)
        modules, fits = strings * lengths, (lengths <= high[:, None]) & (strings > 0)
        is_mixed = (
            modules > wanted
        ) & is_exact  # Some strings are one shorter, on an input of their own.
        fits &= ~is_mixed | ((lengths > low[:, None]) & (modules - wanted < strings))
        lengths = lengths - is_mixed
        fits &= np.ceil(strings / count[:, None]) * lengths <= per_unit
        inputs = np.maximum(
            np.ceil(strings / np.minimum(limits.parallel[:, None], per_unit // lengths)),
            1 + is_mixed,
        )
        return (
            np.where(is_mixed, wanted, modules),
            np.where(fits, inputs, np.inf),
            np.where(is_mixed, np.inf, strings),
        )

    def fewest_for_power(self, array_wp: float) -> Column:
        """Of each unit, with any module. Fewer would be an error."""
        most_wp = self.max_array_w
        if not self.design.has_controller and self.design.method != "jica":
            most_wp = known(
                most_wp, FAR_SHORT * self.rated_w / np.nanmin(self.derated_w / self.pmax_w)
            )
        return round_each_up(array_wp / most_wp)

    def size_faults(self, units: Column, count: Column) -> Column:
        """Those that more units cannot mend."""
        limit_kw = self.design.supply.size_limit_kw
        if self.design.has_controller or self.design.system == "off-grid" or not limit_kw:
            return np.asarray(self.unit_faults.take(units))
        scores: Column = self.unit_faults[units] + self.error * exceeds(
            self.rated_w[units] * count, limit_kw * 1000
        )
        return scores

    def power_faults(self, units: Column, count: Column, each_w: Column) -> Column | float:
        """`each_w` is what the modules on the busiest unit call for."""
        if self.design.has_controller:
            return 0.0
        rated_w, has_limit = self.rated_w[units], self.max_array_w[units] > 0
        is_short, is_far_short = exceeds(each_w, rated_w), exceeds(each_w, FAR_SHORT * rated_w)
        if self.design.method == "jica":
            scores = WARNING * is_short
        else:
            scores = np.where(
                has_limit,
                WARNING * is_far_short,
                np.where(is_far_short, self.error, WARNING * is_short),
            )
        return np.asarray(
            scores + phase_scores(self.design, "pv_inverter", self.phases[units], rated_w, count)
        )
