"""What the inverter on the battery, or a hybrid's battery side, must deliver."""

from dataclasses import dataclass

from peaksun.engine.derivation import Derivation, largest
from peaksun.engine.design import Design
from peaksun.engine.equipment.ratings import Inverter
from peaksun.engine.guidelines.sources import STORAGE
from peaksun.engine.language import gettext as _
from peaksun.engine.quantities.months import annual_mean
from peaksun.engine.sizing.basis import DesignBasis
from peaksun.engine.sizing.generation import Generation
from peaksun.engine.sizing.loads.assessment import demand_va, running_va, starting_va
from peaksun.engine.working import CalculationSheet, fill, round_up


@dataclass(frozen=True)
class InverterNeeds:
    """Of all the inverters on the battery together."""

    min_va: float
    min_surge_va: float
    largest_va: float
    largest_surge_va: float
    """These two are the two above, or more where a load that runs alone needs more."""
    min_w: float
    export_w: float
    """What a d.c.-coupled array sends through the inverter once the battery is full."""

    def units_of(self, inverter: Inverter) -> int:
        """How many of this inverter meet every need for which it has a rating."""
        needs_and_ratings = (
            (self.largest_va, inverter.rated_va),
            (self.largest_surge_va, inverter.surge_va),
            (max(self.min_w, self.export_w), inverter.rated_w),
        )
        return max([1, *(round_up(need / rating) for need, rating in needs_and_ratings if rating)])


def carries_whole_array(design: Design) -> bool:
    """Whether it must be rated for the array, which feeds it with no controller between.

    This is the 1 : 1 rule of SEIAPI 2020, §11.1.
    """
    return design.battery_carries_loads and not design.has_controller


def assess_inverter(
    sheet: CalculationSheet, design: Design, basis: DesignBasis, generation: Generation
) -> InverterNeeds:
    """Finds and records the continuous and the surge rating: each the largest that a rule asks."""
    min_va = min_surge_va = 0.0
    continuous = _continuous_ratings(design, basis, generation)
    if continuous:
        label = _("Continuous rating needed")
        min_va = largest(continuous).record(sheet, "battery_inverter.min_va", label, "VA")

    min_w = 0.0
    alone = []
    if design.battery_carries_loads:
        surge = largest(_surge_ratings(design, basis))
        label = _("Surge rating needed")
        min_surge_va = surge.record(sheet, "battery_inverter.min_surge_va", label, "VA")
        min_w = basis.loads.max_demand_w * design.guideline.inverter_margin
        alone = [load for load in basis.loads.alone if load.supply == "ac"]

    motor_factor = design.guideline.motor_factor
    alone_va = [running_va(load) * (motor_factor if load.motor else 1) for load in alone]
    return InverterNeeds(
        min_va=min_va,
        min_surge_va=min_surge_va,
        largest_va=max([min_va, *alone_va]),
        largest_surge_va=max([min_surge_va, *map(starting_va, alone)]),
        min_w=max([min_w, *(load.total_w for load in alone)]),
        export_w=_export_w(design, basis, generation),
    )


def _continuous_ratings(
    design: Design, basis: DesignBasis, generation: Generation
) -> list[Derivation]:
    ratings = []
    if design.battery_carries_loads:
        motors = (load for load in design.loads if load.motor and load.supply == "ac")
        motor_va = sum(map(demand_va, motors))
        ratings.append(design.guideline.inverter_continuous_va(basis.loads.max_demand_va, motor_va))
    array_wp = generation.array_wp
    if array_wp and carries_whole_array(design):
        formula = _("the array's rating, which is more than the loads need")
        ratings.append(Derivation(array_wp, formula, fill("{}", array_wp), f"{STORAGE}, §11.1"))
    output_w = generation.output_w
    if output_w and design.stores_surplus:
        formula = _("the most that the PV side gives")
        ratings.append(Derivation(output_w, formula, fill("{}", output_w), f"{STORAGE}, §13.1"))
    return ratings


def _surge_ratings(design: Design, basis: DesignBasis) -> list[Derivation]:
    loads = basis.loads
    source = design.guideline.citations.battery_inverter

    def product(load_va: float, factor: float, formula: str) -> Derivation:
        return Derivation(load_va * factor, formula, fill("{} × {}", load_va, factor), source)

    margin = design.guideline.inverter_surge_margin
    ratings = [product(loads.surge_va, margin, _("design surge × safety margin"))]
    multiple = basis.rules.surge_multiple
    if multiple:
        ratings.append(product(loads.max_demand_va, multiple, _("maximum demand × surge multiple")))
    return ratings


def _export_w(design: Design, basis: DesignBasis, generation: Generation) -> float:
    if design.system == "off-grid" or not (design.has_controller and generation.arrangement):
        return 0.0
    air_temp_c = annual_mean(basis.sun.day_temp_c)
    module_w = generation.harvest.module_w(design.arrays[0].mounting, air_temp_c) or 0
    return generation.arrangement.modules * module_w * generation.paths.direct_efficiency
