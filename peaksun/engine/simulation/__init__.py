"""The hourly simulation, the search and money over time. Nothing here knows of Django."""

from .service import Simulation, simulate, warm_up

__all__ = ["Simulation", "simulate", "warm_up"]
