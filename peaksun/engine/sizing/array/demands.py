"""Turning what an array must add up to, or stay within, into a number of modules."""

import math
from collections.abc import Callable, Sequence
from dataclasses import dataclass

from peaksun.engine.design import Design
from peaksun.engine.language import gettext as _
from peaksun.engine.working import CalculationSheet, fill, round_down, round_up

from .layout import Layout


@dataclass(frozen=True)
class Demand:
    """Something that the modules must add up to, and what one module of each array gives."""

    amount: float
    per_module: tuple[float, ...]
    formula: str
    values: str | Callable[[], str]
    """A function where there are many demands, as only the one that governs is put in words."""
    source: str

    @property
    def values_text(self) -> str:
        return self.values() if callable(self.values) else self.values


@dataclass(frozen=True)
class ArrayNeed:
    min_modules: int | None
    counts: tuple[int, ...] | None
    """For each array: its fixed count, or its share. None when the module is not known."""
    is_ceiling: bool = False
    """Whether the open counts are rounded down to whole strings, and not up."""
    max_modules: int | None = None


def across_arrays(design: Design, values: Sequence[float]) -> float:
    """A mean weighted by the arrays' module counts, where all are fixed."""
    if len(values) == 1:
        return values[0]
    counts = [array.modules or 0 for array in design.arrays]
    weights = counts if all(counts) else [1] * len(counts)
    return sum(value * weight for value, weight in zip(values, weights, strict=True)) / sum(weights)


class Sharing:
    """Open arrays share a need equally, or by their room where each has an area."""

    def __init__(self, design: Design, layouts: Sequence[Layout | None]) -> None:
        self.design, self.fixed = design, tuple(array.modules or 0 for array in design.arrays)
        self.layouts = layouts
        self.room = [layout.capacity if layout else None for layout in layouts]
        open_room = [
            room or 0 for room, count in zip(self.room, self.fixed, strict=True) if not count
        ]
        most = max(open_room) if open_room and all(open_room) else 0
        self.shares = [
            0 if count else (room or 0) / most if most else 1
            for room, count in zip(self.room, self.fixed, strict=True)
        ]

    def exact(self, demand: Demand) -> float:
        """Unrounded: the modules in the largest open array, or in all when every count is fixed."""
        if all(self.fixed):
            return demand.amount / across_arrays(self.design, demand.per_module)
        from_fixed, from_shares = (
            sum(weight * each for weight, each in zip(weights, demand.per_module, strict=True))
            for weights in (self.fixed, self.shares)
        )
        return (demand.amount - from_fixed) / from_shares

    def at_least(
        self, sheet: CalculationSheet, demands: Sequence[Demand], step: int, to_nearest: bool
    ) -> ArrayNeed:
        if not demands:
            return ArrayNeed(None, self.fixed if all(self.fixed) else None)
        demand = max(demands, key=self.exact)
        exact = self.exact(demand)

        def rounded(modules: float) -> int:
            return step * max(
                1, math.floor(modules / step + 0.5) if to_nearest else round_up(modules / step)
            )

        counts = tuple(
            count or rounded(exact * share)
            for count, share in zip(self.fixed, self.shares, strict=True)
        )
        if rest := self._with_full_areas_fixed(counts, step):
            return rest.at_least(sheet, demands, step, to_nearest)
        rounding = (
            _("rounded to the nearest string")
            if to_nearest
            else _("rounded up to whole strings")
            if step > 1
            else _("rounded up")
        )
        if exact <= 0:
            rounding = _("{rounding}, and never to none").format(rounding=rounding)
        min_modules = self._record_least(
            sheet, rounded(exact) if all(self.fixed) else sum(counts), demand, rounding
        )
        return ArrayNeed(min_modules, counts)

    def _with_full_areas_fixed(self, counts: Sequence[int], step: int) -> "Sharing | None":
        """What overflows an area goes to the open arrays that have none.

        None when nothing can be moved.
        """
        if all(
            count or room is not None for count, room in zip(self.fixed, self.room, strict=True)
        ):
            return None
        arrays = tuple(
            array.but(modules=room // step * step)
            if not array.modules and room and step <= room < count
            else array
            for array, room, count in zip(self.design.arrays, self.room, counts, strict=True)
        )
        return (
            None
            if arrays == self.design.arrays
            else Sharing(self.design.but(arrays=arrays), self.layouts)
        )

    def within(
        self, sheet: CalculationSheet, need: ArrayNeed, ceilings: Sequence[Demand]
    ) -> ArrayNeed:
        """Grow the open arrays to the lowest ceiling when that is the size wanted; else only note
        the ceiling.
        """
        rooms = [
            count or (math.inf if room is None else room)
            for count, room in zip(self.fixed, self.room, strict=True)
        ]
        fills = [self._filled(ceiling, rooms) for ceiling in ceilings]
        most = [min(limits) for limits in zip(rooms, *fills, strict=True)]
        grows = self.design.goal.is_ceiling and math.inf not in most and not all(self.fixed)
        max_modules = None
        if ceilings:
            demand = min(ceilings, key=self.exact)
            total = self.exact(demand)
            if not all(self.fixed):
                total = sum(self.fixed) + total * sum(self.shares)
            if (
                grows and self.exact(demand) > 0
            ):  # Filling can favour the arrays that yield less, and so fit more.
                total = max(total, sum(most))
            max_modules = self._record_most(sheet, demand, max(0.0, total))
        counts = tuple(max(1, int(limit)) for limit in most) if grows else None
        # The loads come first, and the ceiling's check will say so.
        if counts is None or sum(need.counts or ()) > sum(counts):
            return ArrayNeed(need.min_modules, need.counts, max_modules=max_modules)
        return ArrayNeed(need.min_modules, counts, is_ceiling=True, max_modules=max_modules)

    def _filled(self, ceiling: Demand, rooms: Sequence[float]) -> list[float]:
        """Equal shares as far as the room goes.

        Shares by room would leave a small roof less than a string.
        """
        counts: list[float] = list(self.fixed)
        waiting = sorted(
            (index for index, count in enumerate(self.fixed) if not count), key=rooms.__getitem__
        )
        for place, index in enumerate(waiting):
            left = ceiling.amount - sum(
                count * each for count, each in zip(counts, ceiling.per_module, strict=True)
            )
            share = left / sum(ceiling.per_module[other] for other in waiting[place:])
            counts[index] = max(0, min(round_down(share), rooms[index]))
        return counts

    def _record_most(self, sheet: CalculationSheet, demand: Demand, modules: float) -> int:
        return sheet.record(
            "array.max_modules",
            _("Most modules allowed"),
            round_down(modules),
            "",
            formula=demand.formula,
            values=fill(
                _("{working} gives {modules}, rounded down"),
                working=demand.values_text,
                modules=modules,
            ),
            source=demand.source,
        )

    def _record_least(
        self, sheet: CalculationSheet, modules: int, demand: Demand, rounding: str
    ) -> int:
        several = len(self.fixed) > 1 and not all(self.fixed)
        formula, values = demand.formula, _("{working} gives {modules}, {rounding}")
        if several and set(self.shares) <= {0, 1}:
            values = _("{working} gives {modules} in each open array, {rounding}")
        elif several:
            values = _("{working} gives {modules} in the roomiest array, {rounding}")
        if several and any(self.fixed):
            formula = _("{formula}, less what the fixed arrays give").format(formula=formula)
        return sheet.record(
            "array.min_modules",
            _("Modules needed"),
            modules,
            "",
            formula=formula,
            values=fill(
                values,
                working=demand.values_text,
                modules=max(self.exact(demand), 0),
                rounding=rounding,
            ),
            source=demand.source,
        )
