"""What a system costs to buy, and what each part that wears out costs to buy again."""

from decimal import Decimal
from typing import NamedTuple

from peaksun.engine.design import Slot

from .bill_of_materials import CONVERTER_SLOTS
from .price import Price, sum_of_amounts


class CapitalCost(NamedTuple):
    """What the customer pays for a design, and for those parts of it that wear out."""

    price: float
    battery: float = 0
    converters: float = 0
    generator: float = 0


def capital_cost_of(price: Price) -> CapitalCost:
    """The total, and each part's amount × total ÷ subtotal.

    So each part bears its share of the discount and the tax, but no labour.
    """
    paid_share = price.total / price.subtotal if price.subtotal else Decimal(0)

    def paid_for(*slots: Slot) -> float:
        return float(paid_share * sum_of_amounts(line for line in price.lines if line.key in slots))

    return CapitalCost(
        price=float(price.total),
        battery=paid_for("battery"),
        converters=paid_for(*CONVERTER_SLOTS),
        generator=paid_for("generator"),
    )
