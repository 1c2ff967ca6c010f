"""How many of each module an array takes.

It follows `Sharing` and `lay_out`, for a whole shelf at once.

Counts are laid out as (array, candidate). The demands themselves come from the real calculation.
"""

import math
from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from peaksun.engine.design import MAX_MODULES, Area, Design
from peaksun.engine.equipment.ratings import Inverter, Module
from peaksun.engine.guidelines import DEFAULT_GUIDELINE
from peaksun.engine.selection.product_table import ProductTable
from peaksun.engine.sizing.array.demands import Demand
from peaksun.engine.sizing.array.derating import Derating
from peaksun.engine.sizing.array.goals import goal_ceilings
from peaksun.engine.sizing.array.harvest import Harvest
from peaksun.engine.sizing.array.layout import CLAMP_GAP_M, IN_ROWS, run_m, shadow_gap_m
from peaksun.engine.sizing.array.modules import array_demands
from peaksun.engine.sizing.array.paths import paths_of
from peaksun.engine.sizing.basis import DesignBasis
from peaksun.engine.sizing.site.sun import Plane
from peaksun.engine.working import Column

from .score import ERROR, WARNING, known, round_each_down, round_each_up, shortfall_score

_PROBE = Module(
    pmax_w=100,
    charge_current_a=5,
    cells=36,
    tolerance_pct=0,
    pmax_coeff_pct=0,
    length_m=1,
    width_m=1,
)
_PROBES = (_PROBE, _PROBE.but(tolerance_pct=20), _PROBE.but(pmax_coeff_pct=-0.5))
_PROBE_EFFICIENCY_PCT = 50


def _output_terms(module: Module, pwm_v: int, counts_tolerance: bool) -> tuple[float, float, float]:
    """What one module gives towards any demand is a weighted sum of these.

    `pwm_v` is set where current counts.
    """
    derating, pmax_w = Derating(module, dirt=1, guideline=DEFAULT_GUIDELINE), module.pmax_w or 0
    if pwm_v:
        return pmax_w, Harvest.for_current(derating, pwm_v).module_w("ground", 0) or 0, 0
    output_w = pmax_w * (derating.tolerance if counts_tolerance else 1)
    return pmax_w, output_w, output_w * derating.pmax_coeff_pct


def _size_terms(module: Module) -> tuple[float, float]:
    return module.pmax_w or 0, (module.length_m or 0) * (module.width_m or 0)


@dataclass(frozen=True)
class _Demands:
    amounts: Column
    weights: Column
    """(demand, array, term)."""
    terms: Column
    """(term, module)."""

    @classmethod
    def fitted(
        cls,
        products: ProductTable,
        demands_of: Callable[[Module], list[Demand]],
        probes: tuple[Module, ...],
        terms_of: Callable[..., tuple[float, ...]],
        *settings: int,
    ) -> "_Demands | None":
        """The weights are found by putting a few made-up modules through the real calculation."""
        found = [demands_of(products.item(0) if len(products) == 1 else probes[0])]
        if not found[0]:
            return None
        amounts = np.array([demand.amount for demand in found[0]])
        if len(products) == 1:
            return cls(
                amounts,
                np.array([demand.per_module for demand in found[0]])[..., None],
                np.ones((1, 1)),
            )
        found += map(demands_of, probes[1:])
        given = np.array([[demand.per_module for demand in demands] for demands in found])
        inverse = np.linalg.pinv(
            np.array([terms_of(probe, *settings) for probe in probes]), rcond=1e-9
        )
        return cls(
            amounts, np.moveaxis(given, 0, -1) @ inverse.T, products.column(terms_of, *settings)
        )

    def per_module(self, modules: Column) -> Column:
        """(demand, array, candidate)."""
        demands, arrays, terms = self.weights.shape
        each: Column = self.weights.reshape(-1, terms) @ self.terms.take(modules, axis=1)
        return each.reshape(demands, arrays, -1)


@dataclass(frozen=True)
class Counts:
    by_array: Column
    needed: Column
    """The fewest modules that meet the demands; 0 where there are none."""
    allowed: Column
    rounds_down: Column


class ModuleCounts:
    def __init__(
        self, design: Design, basis: DesignBasis, products: ProductTable, system_v: int
    ) -> None:
        self.design, self.fixed = (
            design,
            np.array([[array.modules or 0.0] for array in design.arrays]),
        )
        self.has_area = any(array.area for array in design.arrays)
        self.room = np.array(
            [
                _room(array.area, products, plane, basis.sun.latitude)
                if array.area
                else np.full(len(products), np.inf)
                for array, plane in zip(design.arrays, basis.sun.planes, strict=True)
            ]
        )
        pwm_v = system_v if Harvest.of(design, basis.rules, system_v).counts_current else 0
        self.to_nearest = bool(pwm_v) and basis.rules.round_strings == "nearest"
        self.step = known(products.column(_pwm_step, pwm_v), 1)

        def demands_of(module: Module, efficiency_pct: float = 100) -> list[Demand]:
            trial = design.but(module=module, pv_inverter=Inverter(efficiency_pct=efficiency_pct))
            return array_demands(
                trial, basis, Harvest.of(trial, basis.rules, system_v), paths_of(trial, basis.rules)
            )

        self.demands = _Demands.fitted(
            products, demands_of, _PROBES, _output_terms, pwm_v, design.method == "seiapi"
        )
        self.loss_share: Column | None = None
        """How much each demand grows as 100 ÷ the PV inverter's efficiency goes from 1 to 2."""
        if self.demands and not design.has_controller:
            lossy = demands_of(
                products.item(0) if len(products) == 1 else _PROBE, _PROBE_EFFICIENCY_PCT
            )
            first = (
                self.demands.terms[:, 0]
                if len(products) == 1
                else _output_terms(_PROBE, pwm_v, True)
            )
            ideal = self.demands.amounts / (self.demands.weights[:, 0] @ np.array(first))
            self.loss_share = (
                np.array([each.amount / each.per_module[0] for each in lossy]) / ideal - 1
            )
            self.loss_share = known(self.loss_share, 0)

        self.ceilings = None
        if design.system != "off-grid":
            probes = (_PROBE, _PROBE.but(length_m=2))
            self.ceilings = _Demands.fitted(
                products,
                lambda module: goal_ceilings(design.but(module=module), basis),
                probes,
                _size_terms,
            )

    def of(self, modules: Column, efficiency_pct: Column | float) -> Counts:
        """A count of 0 or infinity means that the module's ratings do not say."""
        room = self.room.take(modules, axis=1)
        counts, needed = self.fixed + np.zeros_like(room), np.zeros(len(modules))
        if self.demands:
            amounts = self.demands.amounts[:, None]
            if self.loss_share is not None:
                amounts = amounts * (1 + self.loss_share[:, None] * (100 / efficiency_pct - 1))
            counts, needed = self._at_least(
                amounts, self.demands.per_module(modules), room, self.step[modules]
            )
        allowed, rounds_down = np.full(len(modules), np.inf), np.zeros(len(modules), dtype=bool)
        if self.design.system != "off-grid" and (self.ceilings or self.design.goal.is_ceiling):
            most, allowed, grows = self._within(modules, room)
            rounds_down = grows & (counts.sum(axis=0) <= most.sum(axis=0))
            counts = np.where(rounds_down, most, counts)
        return Counts(counts, needed, allowed, rounds_down)

    def faults(self, modules: Column, counts: Counts, wired: Column) -> Column:
        """With `wired` modules on each array."""
        short = shortfall_score(self.design, ERROR if self.design.system == "off-grid" else WARNING)
        total = wired.sum(axis=0)
        scores: Column = short * (counts.needed > total) + WARNING * (total > counts.allowed)
        if self.has_area:
            scores += ERROR * (wired > self.room.take(modules, axis=1)).sum(axis=0)
        return np.asarray(scores + ERROR * (total > MAX_MODULES))

    def _at_least(
        self, amounts: Column, each: Column, room: Column, step: Column
    ) -> tuple[Column, Column]:
        def rounded(exact: Column) -> Column:
            strings = round_each_up(exact / step - 0.5 * self.to_nearest)
            whole: Column = step * np.maximum(1, strings)
            return whole

        if self.design.has_fixed_counts:
            exact = (amounts / (self.fixed * each).sum(axis=1)).max(axis=0) * self.fixed.sum()
            return self.fixed + np.zeros_like(room), rounded(exact)
        fixed, shares = self.fixed, self._shares(room)
        for _ in self.design.arrays:
            left = amounts - (fixed * each).sum(axis=1) if fixed.any() else amounts
            exact = (left / np.einsum("dam,am->dm", each, shares)).max(axis=0)
            counts = np.where(fixed > 0, fixed, rounded(exact * shares))
            if not self.has_area:
                break
            # What overflows an area goes to the open arrays that have none.
            is_full = (
                (fixed == 0)
                & (step <= room)
                & (room < counts)
                & ((fixed == 0) & np.isinf(room)).any(axis=0)
            )
            if not is_full.any():
                break
            fixed, shares = np.where(is_full, room // step * step, fixed), shares * ~is_full
        return counts, counts.sum(axis=0)

    def _shares(self, room: Column) -> Column:
        is_open = self.fixed == 0
        if not self.has_area:
            return np.asarray(is_open + np.zeros_like(room))
        by_room = (~is_open | ((room > 0) & np.isfinite(room))).all(axis=0)
        open_room = np.where(is_open, room, 0)
        return np.asarray(np.where(by_room, open_room / open_room.max(axis=0), is_open))

    def _within(self, modules: Column, room: Column) -> tuple[Column, Column, Column]:
        """The most on each array, the most that the check of the ceilings allows, and whether the
        arrays grow.
        """
        most = rooms = np.where(self.fixed > 0, self.fixed, room)
        allowed = np.full(len(modules), np.inf)
        if self.ceilings:
            amounts, each = self.ceilings.amounts[:, None], self.ceilings.per_module(modules)
            for amount, per_module in zip(amounts, each, strict=True):
                most = np.minimum(most, self._filled(amount, per_module, rooms))
            from_fixed = (self.fixed * each).sum(axis=1)
            if self.design.has_fixed_counts:
                allowed = (amounts / from_fixed).min(axis=0) * self.fixed.sum()
            else:
                shares = self._shares(room)
                exact = ((amounts - from_fixed) / (shares * each).sum(axis=1)).min(axis=0)
                allowed = self.fixed.sum() + exact * shares.sum(axis=0)
        grows = np.isfinite(most).all(axis=0) & (
            self.design.goal.is_ceiling and not self.design.has_fixed_counts
        )
        allowed = np.where(grows, np.maximum(allowed, most.sum(axis=0)), allowed)
        return np.maximum(1, most), round_each_down(allowed), np.asarray(grows)

    def _filled(self, amount: Column, each: Column, rooms: Column) -> Column:
        counts: Column = self.fixed + np.zeros_like(rooms)
        columns = np.arange(rooms.shape[1])
        waiting = np.flatnonzero(self.fixed[:, 0] == 0)
        order = waiting[np.argsort(rooms[waiting], axis=0, kind="stable")]
        for place, arrays in enumerate(order):
            share = (amount - (counts * each).sum(axis=0)) / each[order[place:], columns].sum(
                axis=0
            )
            counts[arrays, columns] = np.maximum(
                0, np.minimum(round_each_down(share), rooms[arrays, columns])
            )
        return counts


def _pwm_step(module: Module, pwm_v: int) -> int | None:
    return (
        Harvest.for_current(Derating(module, dirt=1, guideline=DEFAULT_GUIDELINE), pwm_v).pwm_series
        if pwm_v
        else 1
    )


def _room(area: Area, products: ProductTable, plane: Plane, latitude: float | None) -> Column:
    """Infinite for a module of unknown size."""
    sides = products.column("length_m"), products.column("width_m")
    short_m, long_m = np.minimum(*sides), np.maximum(*sides)
    ways = {"portrait": (short_m, long_m), "landscape": (long_m, short_m)}
    fits = [
        _fit(area, *ways[name], plane, latitude)
        for name in ways
        if area.orientation in (None, name)
    ]
    return known(np.maximum(fits[0], fits[-1]), np.inf)


def _fit(
    area: Area, across_m: Column, slope_m: Column, plane: Plane, latitude: float | None
) -> Column:
    up_m, gap_m = slope_m, np.array(CLAMP_GAP_M)
    if plane.mounting in IN_ROWS:
        up_m = slope_m * math.cos(math.radians(plane.tilt))
        per_m = (
            0 if latitude is None else shadow_gap_m(1, plane, latitude, area.shade_free_from_hour)
        )
        gap_m = np.maximum(slope_m * per_m, max(area.min_row_gap_m, CLAMP_GAP_M))
    width_m, depth_m = area.width_m - 2 * area.setback_m, area.depth_m - 2 * area.setback_m
    least_gap_m = min(CLAMP_GAP_M, area.walkway_m) if area.walkway_every else CLAMP_GAP_M
    columns = np.maximum(0, round_each_down((width_m + least_gap_m) / (across_m + least_gap_m)))
    while (too_long := (columns > 0) & (run_m(area, across_m, columns) > width_m + 1e-9)).any():
        columns -= too_long
    capacity: Column = (
        columns * np.maximum(0, round_each_down((depth_m + gap_m) / (up_m + gap_m))) * (depth_m > 0)
    )
    return capacity
