"""The largest array that a budget buys."""

from collections.abc import Callable
from typing import TypeVar

from .document import Design

T = TypeVar("T")

SMALLEST_KWP, LARGEST_KWP = 0.05, 5000
_CLOSE_ENOUGH = 1.015


def is_sized_by_budget(design: Design) -> bool:
    """Otherwise a budget is only a limit to check."""
    goal = design.goal
    is_set = goal.array_kwp or goal.annual_kwh or goal.bill_share_pct or goal.affordable_kwp
    is_fixed = all(array.modules for array in design.arrays)
    return bool(goal.budget) and design.system != "off-grid" and not (is_set or is_fixed or design.retrofit)


def largest_affordable(design_at: Callable[[float], T], fits: Callable[[T], bool]) -> T:
    """By bisection, since the price rises in steps with the size. The smallest system when even that is too dear."""
    low, high = SMALLEST_KWP, float(LARGEST_KWP)
    best = design_at(low)
    if not fits(best):
        return best
    while high / low > _CLOSE_ENOUGH and high - low > 0.02:
        middle = round(min((low * high) ** 0.5, max(4 * low, 3)), 3)  # Large trials are slow, so climb to them.
        if fits(trial := design_at(middle)):
            low, best = middle, trial
        else:
            high = middle
    return best
