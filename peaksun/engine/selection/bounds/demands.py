"""What one of each module gives towards the sizing's demands and ceilings.

Running the sizing for each module would be too slow, and copying its formulas would let the two
part. But whatever the guideline, a module's share of a demand is a weighted sum of a few *terms*:
its rated power, its power after the fixed losses, and that × its temperature coefficient. So a few
made-up *probe* modules go through the real sizing, and the weights are solved from its answers.
"""

from collections.abc import Callable
from dataclasses import dataclass, replace

import numpy as np

from peaksun.engine.design import Design
from peaksun.engine.equipment.ratings import Inverter, Module
from peaksun.engine.selection.product_table import ProductTable
from peaksun.engine.sizing.array.demands import Demand
from peaksun.engine.sizing.array.derating import power_coeff_pct
from peaksun.engine.sizing.array.goals import goal_ceilings
from peaksun.engine.sizing.array.harvest import Harvest
from peaksun.engine.sizing.array.modules import array_demands
from peaksun.engine.sizing.array.paths import paths_of
from peaksun.engine.sizing.basis import DesignBasis
from peaksun.engine.working import Column

from .columns import Values, or_default
from .module_output import after_fixed_losses_w, by_current_w

_PROBE = Module(
    pmax_w=100,
    charge_current_a=5,
    cells=36,
    tolerance_pct=0,
    pmax_coeff_pct=0,
    length_m=1,
    width_m=1,
)
_WEAK_PROBE = _PROBE.but(tolerance_pct=20)
_CURRENT_PROBES = ProductTable.of((_PROBE, _WEAK_PROBE))
_POWER_PROBES = ProductTable.of((_PROBE, _WEAK_PROBE, _PROBE.but(pmax_coeff_pct=-0.5)))
_SIZE_PROBES = ProductTable.of((_PROBE, _PROBE.but(length_m=2)))
_LOSSLESS_INVERTER = Inverter(efficiency_pct=100)
_HALF_EFFICIENT_INVERTER = Inverter(efficiency_pct=50)
_ROUNDING_ERROR = 1e-9
"""Terms that differ by no more than this are taken as one, as when tolerance does not count."""


@dataclass(frozen=True)
class DemandColumns:
    """The sizing's list of `Demand`, for every module at once."""

    amounts: Column
    """(demand, 1), with a lossless PV inverter."""
    weights: Column
    """(demand, array, term)."""
    terms: Column
    """(term, module)."""
    share_through_inverter: Column | None = None
    """(demand, 1): how much of it the PV inverter's loss bears on. None with a controller."""

    def amounts_at(self, efficiency_pct: Values) -> Column:
        """(demand, candidate). Energy passes the inverter once, so it is ÷ its efficiency."""
        if self.share_through_inverter is None:
            return self.amounts
        growth = self.share_through_inverter * (100 / efficiency_pct - 1)
        amounts: Column = self.amounts * (1 + growth)
        return amounts

    def per_module(self, modules: Column) -> Column:
        """(demand, array, candidate): what one module gives."""
        demands, arrays, terms = self.weights.shape
        each: Column = self.weights.reshape(-1, terms) @ self.terms.take(modules, axis=1)
        return each.reshape(demands, arrays, -1)


def demand_columns(
    design: Design, basis: DesignBasis, modules: ProductTable, harvest: Harvest
) -> DemandColumns | None:
    """What the arrays must add up to. None where the design asks for nothing."""

    def demands_of(module: Module, inverter: Inverter = _LOSSLESS_INVERTER) -> list[Demand]:
        probed = design.but(module=module, pv_inverter=inverter)
        its_harvest = Harvest.of(probed, basis.rules, harvest.system_v)
        return array_demands(probed, basis, its_harvest, paths_of(probed, basis.rules))

    def terms_of(table: ProductTable) -> list[Column]:
        rated_w = table.column("pmax_w")
        if harvest.counts_current:
            return [rated_w, by_current_w(design, basis, table, harvest.system_v)]
        cool_w = after_fixed_losses_w(design, basis, table)
        return [rated_w, cool_w, cool_w * table.column(power_coeff_pct)]

    probes = _probes(modules, _CURRENT_PROBES if harvest.counts_current else _POWER_PROBES)
    answers = [demands_of(module) for module in probes]
    columns = _solved(modules, probes, answers, terms_of)
    if columns is None or design.has_controller:
        return columns
    lossy = demands_of(probes.item(0), _HALF_EFFICIENT_INVERTER)
    growth = _modules_needed(lossy) / _modules_needed(answers[0]) - 1
    return replace(columns, share_through_inverter=or_default(growth, 0)[:, None])


def ceiling_columns(
    design: Design, basis: DesignBasis, modules: ProductTable
) -> DemandColumns | None:
    """What the arrays must stay within. None where nothing limits them."""

    def terms_of(table: ProductTable) -> list[Column]:
        return [table.column("pmax_w"), table.column("length_m") * table.column("width_m")]

    probes = _probes(modules, _SIZE_PROBES)
    answers = [goal_ceilings(design.but(module=module), basis) for module in probes]
    return _solved(modules, probes, answers, terms_of)


def _probes(modules: ProductTable, made_up: ProductTable) -> ProductTable:
    """A lone module goes through the sizing itself."""
    return modules if len(modules) == 1 else made_up


def _solved(
    modules: ProductTable,
    probes: ProductTable,
    answers: list[list[Demand]],
    terms_of: Callable[[ProductTable], list[Column]],
) -> DemandColumns | None:
    """`answers` has the sizing's demands for each probe."""
    if not answers[0]:
        return None
    amounts = np.array([[demand.amount] for demand in answers[0]])
    by_probe = np.array([[demand.per_module for demand in demands] for demands in answers])
    given = np.moveaxis(by_probe, 0, -1)  # (demand, array, probe)
    if probes is modules:
        return DemandColumns(amounts, given, terms=np.ones((1, 1)))
    weights = given @ np.linalg.pinv(np.array(terms_of(probes)), rcond=_ROUNDING_ERROR)
    return DemandColumns(amounts, weights, or_default(np.array(terms_of(modules)), 0))


def _modules_needed(demands: list[Demand]) -> Column:
    """For each demand, were they all on the first array."""
    return np.array([demand.amount / demand.per_module[0] for demand in demands])
