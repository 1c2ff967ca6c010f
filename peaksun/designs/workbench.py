"""Sizing against this installation's catalog and sites."""

from dataclasses import dataclass
from functools import cached_property

from peaksun.catalog.ratings import Stock
from peaksun.catalog.stock import active_stock
from peaksun.irradiation.models import StoredLibrary
from peaksun.schema import InputError, Problem

from .bill import Bill
from .copies import catalog_version, chosen_slots, with_copy, with_costs
from .document import SLOTS, Design
from .sizing import Sizing, reopen, report_gaps, select, size
from .sizing.candidates import is_open, slot_name
from .sizing.gaps import open_slots
from .sizing.working import Check


@dataclass(frozen=True)
class Evaluation:
    design: Design
    sizing: Sizing | None
    lacking: tuple[Problem, ...] = ()
    """Why there is no sizing."""

    @property
    def bill(self) -> Bill | None:
        return Bill.of(self.sizing) if self.sizing else None

    @property
    def errors(self) -> list[Check]:
        return self.sizing.sheet.at_level("error") if self.sizing else []

    @property
    def problems(self) -> list[Check]:
        return self.sizing.sheet.at_level("error", "warning") if self.sizing else []


def _outcome(evaluation: Evaluation) -> object:
    """Every figure, and which of them the installer fixed."""
    design, sizing = evaluation.design, evaluation.sizing
    fixed = design.slots, design.assumptions.system_v, [(array.modules, array.series) for array in design.arrays]
    return sizing and (fixed, {key: figure.value for key, figure in sizing.sheet.figures.items()})


class Workbench:
    """Reads the catalog once, and only if it is needed. Make one for each request."""

    def __init__(self) -> None:
        self.library = StoredLibrary()

    @cached_property
    def stock(self) -> Stock:
        return active_stock()

    def evaluate(self, design: Design) -> Evaluation:
        """The design as it stands."""
        try:
            sizing = size(design, self.library)
        except InputError as error:
            return Evaluation(design, None, error.problems)
        if open_slots(design):
            report_gaps(sizing, self.stock)
        return Evaluation(design, sizing)

    def complete(self, design: Design) -> Evaluation:
        """The design with its site copied in, and whatever it leaves open picked from the catalog."""
        if design.site and design.site.location and not design.site.record:
            design = self._with_current_site(design)
        try:
            design = select(with_costs(design, self.stock), self.stock, self.library)
        except InputError as error:
            return Evaluation(design, None, error.problems)
        return self.evaluate(design)

    def revise(self, saved: Design, asked: Design) -> Evaluation:
        """Apply an edit of `reopen(saved)`. The picks stand unless the edit changes a figure."""
        wishes = reopen(saved)
        if not open_slots(saved) and all(getattr(wishes, slot) == getattr(asked, slot) for slot in SLOTS):
            kept = self.evaluate(asked.but(automatic=saved.automatic, **{slot: getattr(saved, slot) for slot in SLOTS}))
            if kept.sizing and _outcome(kept) == _outcome(self.evaluate(saved)):
                return kept
        return self.complete(asked)

    def rerated(self, design: Design) -> list[str]:
        """The items whose ratings, and not just whose price, the catalog has changed."""
        pairs = ((slot, catalog_version(design, self.stock, slot)) for slot in chosen_slots(design))
        return [slot_name(design, slot) for slot, now in pairs if now and not now.is_rated_as(getattr(design, slot))]

    def outdated(self, design: Design) -> list[str]:
        """The parts whose copy differs from the catalog or the site list."""
        names = []
        for slot in chosen_slots(design):
            current = catalog_version(design, self.stock, slot)
            if current != getattr(design, slot) and (current or is_open(reopen(design), slot)):
                names.append(slot_name(design, slot))
        return names + ["site"] * (self._with_current_site(design) != design)

    def update_copies(self, design: Design) -> Evaluation:
        """Take the current ratings, prices and site data. Pick again only if the picks no longer do."""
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
