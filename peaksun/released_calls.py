"""The few released names whose form has changed, for `moved.py` to point at.

Peaksun's own code never imports this module.
"""

from typing import TYPE_CHECKING

from peaksun.engine.guidelines import published_titles

# What needs Django is imported where it is called, since this module must load without it.
if TYPE_CHECKING:
    from peaksun.designs.designer import Pricer
    from peaksun.quotes.costing import Costing

TITLES = published_titles()


def current_pricer() -> "Pricer":
    from peaksun.designs.designer import Designer

    return Designer.make_pricer()


def current_costing() -> "Costing":
    from peaksun.quotes.costing import Costing

    return Costing.current()
