"""Prices and tariffs for the simulation and the search.

They lie above designs, so the quotes app hands them down.
"""

from collections.abc import Callable
from dataclasses import dataclass
from typing import ClassVar

from peaksun.engine.design import Design
from peaksun.engine.money.bill_of_materials import BillOfMaterials
from peaksun.engine.money.cash_flow import CapitalCost, Economics


@dataclass(frozen=True)
class Costing:
    economics_of: Callable[[Design], Economics]
    capital_cost_of: Callable[[Design, BillOfMaterials], CapitalCost]

    current: ClassVar[Callable[[], "Costing"]]
    """At the company's present rates. Set by the quotes app."""
