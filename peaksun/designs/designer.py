"""Sizing against this installation's catalog and sites."""

from collections.abc import Callable
from dataclasses import dataclass
from decimal import Decimal
from functools import cached_property
from typing import ClassVar

from peaksun.accounts.models import Company
from peaksun.catalog.stock import active_parts, active_stock
from peaksun.engine.design import SLOTS, Design
from peaksun.engine.design.labels import slot_name
from peaksun.engine.equipment.ratings import Stock
from peaksun.engine.language import gettext as _
from peaksun.engine.money.bill_of_materials import BillOfMaterials
from peaksun.engine.schema import InputError, Problem
from peaksun.engine.selection import reopen, report_gaps, select
from peaksun.engine.selection.budget import is_sized_by_budget, largest_affordable
from peaksun.engine.selection.candidates import is_open
from peaksun.engine.selection.copies import catalog_version, chosen_slots, with_copy, with_costs
from peaksun.engine.selection.gaps import open_slots
from peaksun.engine.sizing import Sizing, size
from peaksun.engine.wiring.parts import WiringPart
from peaksun.engine.working import Check
from peaksun.irradiation.models import StoredLibrary

Pricer = Callable[[Design, BillOfMaterials], Decimal]
_LIMITS = ("over-budget", "array-ceiling", "layout-fit", "utility-size")


@dataclass(frozen=True)
class Evaluation:
    design: Design
    sizing: Sizing | None
    lacking: tuple[Problem, ...] = ()
    """Why there is no sizing."""

    @property
    def bill(self) -> BillOfMaterials | None:
        return BillOfMaterials.of(self.sizing) if self.sizing else None

    @property
    def errors(self) -> list[Check]:
        return self.sizing.sheet.at_level("error") if self.sizing else []

    @property
    def problems(self) -> list[Check]:
        return self.sizing.sheet.at_level("error", "warning") if self.sizing else []


def _supplies_of_equipment(design: Design) -> list[dict[str, int | None]]:
    items = filter(None, (design.pv_inverter, design.battery_inverter, design.generator))
    return [{"voltage_v": item.ac_v, "frequency_hz": item.frequency_hz} for item in items]


def _outcome(evaluation: Evaluation) -> object:
    """Every figure, and which of them the installer fixed."""
    design, sizing = evaluation.design, evaluation.sizing
    fixed = (
        design.slots,
        design.assumptions.system_v,
        [(array.modules, array.series) for array in design.arrays],
    )
    return sizing and (fixed, {key: figure.value for key, figure in sizing.sheet.figures.items()})


class Designer:
    """Reads the catalog once, and only if it is needed. Make one for each request."""

    make_pricer: ClassVar[Callable[[], Pricer]]
    """Set by the quotes app."""

    def __init__(self) -> None:
        self.library = StoredLibrary()

    @cached_property
    def stock(self) -> Stock:
        return active_stock()

    @cached_property
    def parts(self) -> tuple[WiringPart, ...]:
        return active_parts()

    @cached_property
    def company(self) -> Company:
        return Company.current()

    @cached_property
    def _total_price(self) -> Pricer:
        return Designer.make_pricer()

    def with_local_supply(self, design: Design) -> Design:
        """Where the design does not say: as its a.c. equipment, or else as the company's setting."""
        sources = (design.supply.model_dump(), *_supplies_of_equipment(design))
        usual = {"voltage_v": self.company.supply_v, "frequency_hz": self.company.supply_hz}
        local = {
            name: next((s[name] for s in sources if s[name]), value)
            for name, value in usual.items()
        }
        return design.but(supply=design.supply.but(**local))

    def evaluate(self, design: Design) -> Evaluation:
        """The design as it stands."""
        try:
            sizing = size(
                design, self.library, self.parts if design.cables or design.backup else ()
            )
        except InputError as error:
            return Evaluation(design, None, error.problems)
        if open_slots(design):
            report_gaps(sizing, self.stock)
        if (budget := design.goal.budget) and (
            total := self._total_price(design, BillOfMaterials.of(sizing))
        ) > budget:
            money = self.company.money
            message = _("The price, {total}, is over the budget of {budget}.").format(
                total=money.format(total), budget=money.format(budget)
            )
            sizing.sheet.report("goal", "over-budget", "warning", message)
        return Evaluation(design, sizing)

    def complete(self, design: Design) -> Evaluation:
        """The design with its site copied in, and whatever it leaves open picked from the catalog."""
        if design.site and design.site.location and not design.site.record:
            design = self._with_current_site(design)
        design = with_costs(
            self.with_local_supply(design) if open_slots(design) else design, self.stock
        )
        return self._within_budget(design) if is_sized_by_budget(design) else self._selected(design)

    def _within_budget(self, design: Design) -> Evaluation:
        def design_at(kwp: float) -> Evaluation:
            return self._selected(design.but(goal=design.goal.but(affordable_kwp=kwp)))

        return largest_affordable(design_at, self._price_per_wp, design)

    def _price_per_wp(self, evaluation: Evaluation) -> float | None:
        """None for a system that is incomplete, or over the budget or another limit."""
        bill = evaluation.bill
        if not (bill and bill.is_complete) or any(
            check.code in _LIMITS for check in evaluation.problems
        ):
            return None
        return float(self._total_price(evaluation.design, bill)) / bill.array_wp

    def _selected(self, design: Design) -> Evaluation:
        try:
            design = select(design, self.stock, self.library)
        except InputError as error:
            return Evaluation(design, None, error.problems)
        return self.evaluate(design)

    def revise(self, saved: Design, asked: Design) -> Evaluation:
        """Apply an edit of `reopen(saved)`. The picks stand unless the edit changes a figure."""
        wishes = reopen(saved)
        same_wishes = all(
            getattr(wishes, name) == getattr(asked, name) for name in (*SLOTS, "goal", "supply")
        )
        if same_wishes and not open_slots(saved):
            kept = self.evaluate(
                asked.but(**{name: getattr(saved, name) for name in (*SLOTS, "automatic", "goal")})
            )
            if kept.sizing and _outcome(kept) == _outcome(self.evaluate(saved)):
                return kept
        return self.complete(asked)

    def rerated(self, design: Design) -> list[str]:
        """The items whose ratings, and not just whose price, the catalog has changed."""
        pairs = ((slot, catalog_version(design, self.stock, slot)) for slot in chosen_slots(design))
        return [
            slot_name(design, slot)
            for slot, now in pairs
            if now and not now.is_rated_as(getattr(design, slot))
        ]

    def outdated(self, design: Design) -> list[str]:
        """The parts whose copy differs from the catalog or the site list."""
        names = []
        for slot in chosen_slots(design):
            current = catalog_version(design, self.stock, slot)
            if current != getattr(design, slot) and (current or is_open(reopen(design), slot)):
                names.append(slot_name(design, slot))
        return names + [_("site")] * (self._with_current_site(design) != design)

    def update_copies(self, design: Design) -> Evaluation:
        """Take the current ratings, prices and site data.

        Pick again only if the picks no longer do.
        """
        design, withdrawn = self._with_current_site(design), False
        for slot in chosen_slots(design):
            if current := catalog_version(design, self.stock, slot):
                design = with_copy(design, slot, current)
            else:
                withdrawn |= is_open(reopen(design), slot)
        evaluation = self.evaluate(design)
        return self.complete(reopen(design)) if withdrawn or evaluation.errors else evaluation

    def _with_current_site(self, design: Design) -> Design:
        site = design.site
        record = site and site.location and self.library.site(site.location.strip().lower())
        return design.but(site=site.but(record=record)) if site and record else design
