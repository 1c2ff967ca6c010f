"""One number that orders systems: by gaps, then errors, then warnings, then cost."""

from dataclasses import dataclass
from typing import Any

import numpy as np

from peaksun.engine.design import Design, Slot
from peaksun.engine.equipment.ratings import Stock
from peaksun.engine.equipment.supply import MOST_IMBALANCE_W
from peaksun.engine.selection.candidates import is_open
from peaksun.engine.selection.product_table import ProductTable
from peaksun.engine.sizing.certifications import lacks_certification
from peaksun.engine.sizing.inverters.supply import makes_supply
from peaksun.engine.working import Column

WARNING = 2.0**36
"""More than any system costs. With a gap or two in it, a float still holds the cost to a few cents.
"""
ERROR = 32 * WARNING
GAP = 32 * ERROR
REJECTED = 1024 * GAP
"""An item that the search itself offers must pass."""

_SLACK = 1e-7  # Wider than the checks' own, so that noise can only lower a bound.


@dataclass(frozen=True)
class CostWeighting:
    """With a `power`, the size is not given and watts count: the cost is divided by the array's
    size to that power.
    """

    power: int = 0
    largest_wp: float = 0

    def cost(self, cost: Any, array_wp: Any) -> Any:
        return np.minimum(
            cost * np.maximum(1, self.largest_wp / array_wp) ** self.power, WARNING / 2
        )

    def score(self, scores: Column, array_wp: Any) -> Column:
        if not self.power:
            return scores
        faults = np.floor(scores / WARNING) * WARNING
        return np.asarray(faults + self.cost(scores - faults, array_wp))


def round_each_up(values: Column) -> Column:
    rounded: Column = np.ceil(values - _SLACK)
    return rounded


def round_each_down(values: Column) -> Column:
    rounded: Column = np.floor(values + _SLACK)
    return rounded


def exceeds(values: Any, limits: Any) -> Column:
    """False where either is not known."""
    return np.asarray(values > limits * (1 + _SLACK))


def known(values: Column, otherwise: Any) -> Column:
    return np.where(np.isnan(values), otherwise, values)


def error_score(design: Design, slot: Slot) -> float:
    return REJECTED if is_open(design, slot) else ERROR


def shortfall_score(design: Design, score: float) -> float:
    """For an array or a battery below the guideline's energy."""
    return WARNING if design.sized_by == "simulation" else score


def certification_scores(design: Design, slot: Slot, products: ProductTable) -> Column:
    return products.column(lacks_certification, slot) * (
        WARNING * (slot not in design.existing_slots)
    )


class Fitting:
    """What installing adds to the cost of each thing, for one kind of system."""

    def __init__(self, design: Design, stock: Stock) -> None:
        def cost_of(basis: str) -> float:
            return sum(
                rate.cost
                for rate in stock.fitting
                if rate.basis == basis and rate.applies_to(design.system)
            )

        self.module, self.wp, self.converter = (
            cost_of("module"),
            cost_of("kwp") / 1000,
            cost_of("converter"),
        )
        self.battery_string, self.battery_wh = (
            cost_of("battery-string"),
            cost_of("battery-kwh") / 1000,
        )

    def modules(self, cost: Any, pmax_w: Any) -> Any:
        return cost + self.module + self.wp * pmax_w

    def converters(self, cost: Any) -> Any:
        return cost + self.converter

    def battery_strings(self, cost: Any, series: Any, string_wh: Any) -> Any:
        return cost * series + self.battery_string + self.battery_wh * string_wh


def cost_of(item: Any) -> float:
    return float(item.cost or 0)


def phase_scores(design: Design, slot: Slot, phases: Column, rated_w: Column, count: Any) -> Any:
    if design.supply.phases != 3:
        return 0.0
    is_unbalanced = (makes_supply(design, slot) & (count < 3)) | (
        (count % 3 > 0) & (rated_w > MOST_IMBALANCE_W)
    )
    return WARNING * ((phases == 1) & is_unbalanced)
