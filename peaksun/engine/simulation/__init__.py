"""Runs a sized design through every hour of its years of weather, and searches for better ones.

`solar` gives a module's output, `use` the site's load, and `plant` the equipment's ratings.
`balance` runs the hours, `results` reports on them, and `search` compares many designs.
`simulate` puts them together. docs/simulation.md gives the method.
"""

from .service import Simulation, simulate, warm_up

__all__ = ["Simulation", "simulate", "warm_up"]
