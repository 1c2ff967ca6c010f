"""The losses between a design's array and its loads."""

from peaksun.engine.design import Design
from peaksun.engine.guidelines.energy_paths import EnergyPaths
from peaksun.engine.guidelines.rules import Rules
from peaksun.engine.sizing.rules import pv_inverter_efficiency


def paths_of(design: Design, rules: Rules) -> EnergyPaths:
    """As its guideline counts them, for its coupling and its PV inverter."""
    return design.guideline.energy_paths(design, rules, pv_inverter_efficiency(design))
