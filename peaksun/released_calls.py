"""The few released names whose form has changed, for `moved.py` to point at.

Peaksun's own code never imports this module.
"""

from typing import TYPE_CHECKING

from peaksun.engine.design import Design
from peaksun.engine.equipment.ratings import AcEquipment, Generator, Inverter
from peaksun.engine.guidelines import published_titles
from peaksun.engine.sizing.circuits import rated_current_a
from peaksun.engine.sizing.inverters.supply import ac_supply_of

# What needs Django is imported where it is called, since this module must load without it.
if TYPE_CHECKING:
    from peaksun.designs.designer import Pricer
    from peaksun.quotes.costing import Costing

TITLES = published_titles()


def supply_v(design: Design) -> int:
    return ac_supply_of(design).voltage_v


def phases_of(design: Design, item: AcEquipment) -> int:
    return ac_supply_of(design).phases_of(item)


def line_current_a(design: Design, item: Inverter | Generator) -> float:
    return rated_current_a(ac_supply_of(design), item)


def current_pricer() -> "Pricer":
    from peaksun.designs.designer import Designer

    return Designer.make_pricer()


def current_costing() -> "Costing":
    from peaksun.quotes.costing import Costing

    return Costing.current()
