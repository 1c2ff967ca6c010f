"""The search: the lowest lifetime cost at a reliability target, or on the grid the best net present
value.
"""

from collections.abc import Callable, Sequence
from concurrent.futures import ThreadPoolExecutor
from dataclasses import dataclass, fields, is_dataclass, replace
from typing import Any, Literal

import numpy as np

from peaksun.engine.design import Design, Option
from peaksun.engine.equipment.ratings import Module
from peaksun.engine.language import gettext as _
from peaksun.engine.money.bill_of_materials import BillOfMaterials
from peaksun.engine.money.cash_flow import CashFlows, cash_flows
from peaksun.engine.money.economics import Economics
from peaksun.engine.quantities.series import Floats
from peaksun.engine.schema import InputError
from peaksun.engine.simulation.scenario import Outcome
from peaksun.engine.simulation.service import Simulation, simulate
from peaksun.engine.simulation.solar.output import solar_of
from peaksun.engine.sizing import Sizing
from peaksun.engine.working import is_within

from .space import ARRAY_FACTORS, Candidate, SearchContext, Space
from .targets import USUAL_SEARCH_SIZE, max_unmet_pct

Objective = Literal["lowest-price", "recommended", "most-resilient"]
Measure = Literal["unmet_pct", "generator_h", "reserve_h", "solar_share_pct"]

RESILIENCE_PREMIUM = 0.5
"""What the most resilient option may cost over its life beyond the recommended one, as a share of
that one's price.
"""


@dataclass(frozen=True)
class Pick:
    objectives: tuple[Objective, ...]
    """Several when one design is best for each."""
    index: int
    option: Option
    sizing: Sizing


@dataclass(frozen=True)
class Search:
    """Each array has an entry for each candidate. The first is the guideline's design."""

    candidates: Sequence[Candidate]
    outcome: Outcome
    money: CashFlows
    measure: Measure
    reliability: Floats
    is_sound: Any
    meets_target: Any
    picks: tuple[Pick, ...]

    @property
    def recommends(self) -> Pick | None:
        return next((pick for pick in self.picks if "recommended" in pick.objectives), None)

    @property
    def never_pays(self) -> bool:
        return not self.money.economics.is_off_grid and bool(self.money.npv.max() < 0)

    @property
    def wants_more(self) -> bool:
        """Whether only the search's own range kept the recommended array from growing."""
        guideline_wp, best = self.candidates[0].array.generation.array_wp or 0, self.recommends
        best_wp = best.sizing.generation.array_wp or 0 if best else 0
        return not self.money.economics.is_off_grid and best_wp >= ARRAY_FACTORS[-2] * guideline_wp


def title_of(objective: Objective, design: Design) -> str:
    if (
        objective == "most-resilient" and not design.has_battery
    ):  # It stops in a power cut like any other.
        return _("Most self-sufficient")
    titles = {
        "lowest-price": _("Lowest price"),
        "recommended": _("Recommended"),
        "most-resilient": _("Most resilient"),
    }
    return titles[objective]


def search(guideline: Sizing, context: SearchContext, economics: Economics) -> Search:
    """Raises InputError, naming what to give, when designs cannot be compared."""
    _require_prices(guideline, economics)
    simulation = simulate(guideline, economics.tariff)
    if not simulation.use.is_known:
        raise InputError.at(
            "usage", _("The best size depends on the site's use. Give its bills or its yearly use.")
        )
    design, space = guideline.design, Space(guideline, context)
    capital_cost = np.array(context.capital_cost_of(design, BillOfMaterials.of(guideline)))
    first = Candidate(guideline, design.battery, design.generator, simulation.model, capital_cost)
    others = space.candidates((design.control.search_size or USUAL_SEARCH_SIZE) - 1)
    others = [each for each in others if each.array is not guideline or each.model != first.model]
    return _Chooser([first, *others], space, simulation, economics).finish()


def _require_prices(guideline: Sizing, economics: Economics) -> None:
    design = guideline.design
    if not BillOfMaterials.of(guideline).is_complete:
        raise InputError.at(
            "module", _("The search starts from a complete design. Choose the missing equipment.")
        )
    if design.system != "off-grid" and economics.tariff is None:
        raise InputError.at(
            "savings.tariff",
            _("The best size depends on the price of electricity. Give the tariff."),
        )
    if design.has_generator and economics.fuel_per_litre is None:
        raise InputError.at(
            "savings.fuel_per_litre", _("The best size depends on the price of fuel. Give it.")
        )


def _outcomes(candidates: Sequence[Candidate], simulation: Simulation, output: float) -> Outcome:
    """Designs with the same module run side by side."""
    groups: dict[Module | None, list[int]] = {}
    for index, candidate in enumerate(candidates):
        groups.setdefault(candidate.array.design.module, []).append(index)
    parts = []
    for indexes in groups.values():
        scenario, array = simulation.scenario, candidates[indexes[0]].array
        if array.design.module != simulation.design.module:
            scenario = replace(
                scenario,
                module_w=solar_of(array.design, array.basis, array.generation.system_v).module_w,
            )
        parts.append(scenario.outcome([candidates[index].model for index in indexes], output))
    joined: Outcome = _joined(parts, np.argsort(np.concatenate(list(groups.values()))))
    return joined


def _joined(parts: Sequence[Any], order: Any) -> Any:
    if not is_dataclass(parts[0]):
        return np.concatenate(parts)[order]
    kind: Any = type(parts[0])
    return kind(
        *(_joined([getattr(part, f.name) for part in parts], order) for f in fields(parts[0]))
    )


class _Chooser:
    def __init__(
        self,
        candidates: list[Candidate],
        space: Space,
        simulation: Simulation,
        economics: Economics,
    ) -> None:
        self.candidates, self.space, self.simulation, self.economics = (
            candidates,
            space,
            simulation,
            economics,
        )
        self.design, ageing = simulation.design, economics.final_output
        with ThreadPoolExecutor(1) as other_core:  # The kernel releases the interpreter's lock.
            aged = other_core.submit(_outcomes, candidates, simulation, ageing)
            self.new = _outcomes(candidates, simulation, 1)
            self.aged = aged.result()
        self.baselines = (
            simulation.baseline,
            simulation.aged_baseline(ageing) if self.design.retrofit else None,
        )
        self.capital_costs = np.array([candidate.capital_cost for candidate in candidates])
        self.money = self._money()
        self.is_sound = np.ones(len(candidates), bool)
        self.is_sound[0] = not simulation.sizing.sheet.at_level("error")
        self.sizings = {0: simulation.sizing}

    def _money(self) -> CashFlows:
        return cash_flows(
            self.economics,
            self.capital_costs,
            self.new.operation,
            self.aged.operation,
            *self.baselines,
        )

    def _reliability(self) -> tuple[Measure, Floats]:
        operation = self.new.operation
        if self.design.has_generator:
            return "generator_h", operation.generator_h
        if self.design.system == "off-grid":
            return "unmet_pct", self.new.unmet_pct
        if "backup" in self.design.battery_functions:
            plants = [candidate.model.plant for candidate in self.candidates]
            load_w = max(self.simulation.sizing.basis.loads.battery_wh) / 24
            return "reserve_h", np.array(
                [plant.usable_wh / (load_w + plant.standby_w) for plant in plants]
            )
        own_kwh = np.maximum(operation.served_kwh - operation.import_kwh.sum(axis=(1, 2)), 0)
        return "solar_share_pct", 100 * own_kwh / np.maximum(operation.served_kwh, 1e-9)

    def _holds_backup(self) -> Any:
        basis = self.simulation.sizing.basis
        needed_wh = max(basis.loads.battery_wh) * basis.rules.autonomy_days
        return np.array(
            [is_within(needed_wh, candidate.model.plant.usable_wh) for candidate in self.candidates]
        )

    def finish(self) -> Search:
        (measure, reliability), design = self._reliability(), self.design
        meets = self.new.unmet_pct <= max_unmet_pct(design)
        # On the grid, the hours of backup are the customer's own wish, and money would always
        # choose the fewest.
        advisable = (
            self._holds_backup()
            if measure == "reserve_h"
            else self.aged.unmet_pct <= max_unmet_pct(design)
        )
        advisable = advisable if advisable.any() else meets
        found: dict[Objective, int | None] = {}
        # Off the grid the NPV would also reward energy served beyond the target, so the cost alone
        # decides.
        found["recommended"] = best = self._best(
            lambda: advisable, lambda: [self.money.lifetime_cost]
        )
        found["lowest-price"] = self._best(
            lambda: meets, lambda: [self.money.price, self.money.lifetime_cost]
        )
        most = (
            np.inf
            if best is None
            else self.money.lifetime_cost[best] + RESILIENCE_PREMIUM * self.money.price[best]
        )
        lacks = [-reliability.round(1)]
        if design.system == "off-grid":
            # Among designs that never ran short, storage is what meets a spell worse than any
            # simulated.
            lacks = [
                np.ceil(self.new.worst_unmet_pct * 100),
                np.ceil(self.new.operation.generator_h / 10),
            ]
            lacks.append(
                -np.array([candidate.model.plant.usable_wh for candidate in self.candidates])
            )
        found["most-resilient"] = self._best(
            lambda: (self.money.lifetime_cost <= most) & (advisable | (best is None)),
            lambda: [*lacks, self.money.lifetime_cost],
        )
        return Search(
            self.candidates,
            self.new,
            self.money,
            measure,
            reliability,
            self.is_sound,
            meets,
            self._picks(found),
        )

    def _best(self, allowed: Callable[[], Any], keys: Callable[[], list[Floats]]) -> int | None:
        """The winner is sized and priced as a whole. If that unseats it, so is the next."""
        budget = float(self.design.goal.budget or np.inf)
        while len(
            indexes := np.flatnonzero(allowed() & self.is_sound & (self.money.price <= budget))
        ):
            index = int(indexes[np.lexsort([key[indexes] for key in reversed(keys())])[0]])
            if index in self.sizings:
                return index
            self._verify(index)
        return None

    def _verify(self, index: int) -> None:
        design, context = (
            self.design.with_option(self.candidates[index].option("-")),
            self.space.context,
        )
        assert design
        self.sizings[index] = sizing = context.size(design)
        self.is_sound[index] = self.space.is_sound(sizing.sheet.checks)
        self.capital_costs[index] = context.capital_cost_of(design, BillOfMaterials.of(sizing))
        self.money = self._money()

    def _picks(self, found: dict[Objective, int | None]) -> tuple[Pick, ...]:
        objectives: dict[int, list[Objective]] = {}
        for objective, index in found.items():
            if index is not None:
                objectives.setdefault(index, []).append(objective)
        picks = (
            Pick(
                tuple(own),
                index,
                self.candidates[index].option(title_of(own[0], self.design)),
                self.sizings[index],
            )
            for index, own in objectives.items()
        )
        return tuple(sorted(picks, key=lambda pick: self.money.price[pick.index]))
