"""Prices and tariffs for the simulation and the search. They lie above designs, so the quotes app hands them down."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import ClassVar

from .bill import Bill
from .document import Design
from .simulation.cash_flow import Economics, Outlay


@dataclass(frozen=True)
class Costing:
    economics_of: Callable[[Design], Economics]
    outlay_of: Callable[[Design, Bill], Outlay]

    current: ClassVar[Callable[[], "Costing"]]
    """At the company's present rates. Set by the quotes app."""
