"""The largest array that a budget buys."""

import math
from collections.abc import Callable
from typing import TypeVar

from peaksun.engine.design import Design

T = TypeVar("T")

SMALLEST_KWP, LARGEST_KWP = 0.05, 5000
_CLOSE_ENOUGH = 1.015
_MOST_RISE_ON_A_ROOF = 1.25


def is_sized_by_budget(design: Design) -> bool:
    """Otherwise a budget is only a limit to check."""
    is_sized_otherwise = design.goal.has_floor or design.has_fixed_counts or design.retrofit
    return bool(design.goal.budget) and design.system != "off-grid" and not is_sized_otherwise


def largest_affordable(
    design_at: Callable[[float], T], price_per_wp: Callable[[T], float | None], design: Design
) -> T:
    """By bisection, since the price rises in steps with the size.

    The smallest system when even that is too dear.
    """
    low, high = SMALLEST_KWP, float(design.supply.size_limit_kw or LARGEST_KWP)
    # Many tiny modules can fill the last corner of a roof, at a price that nobody would pay for it.
    most_rise = _MOST_RISE_ON_A_ROOF if design.has_measured_area else math.inf
    best = design_at(low)
    if (best_rate := price_per_wp(best)) is None:
        return best
    while high / low > _CLOSE_ENOUGH and high - low > 0.02:
        middle = round(
            min((low * high) ** 0.5, max(4 * low, 3)), 3
        )  # Large trials are slow, so climb to them.
        rate = price_per_wp(trial := design_at(middle))
        if rate is not None and rate <= best_rate * most_rise:
            low, best, best_rate = middle, trial, rate
        else:
            high = middle
    return best
