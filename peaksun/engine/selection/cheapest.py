"""Filling a design's open slots with the cheapest stock that passes the checks, and undoing it."""

import numpy as np

from peaksun.engine.design import SLOTS, Design, Slots
from peaksun.engine.equipment.ratings import Equipment, Stock
from peaksun.engine.language import remembering_translations
from peaksun.engine.sizing.basis import assess_basis
from peaksun.engine.sizing.generation import load_voltage
from peaksun.engine.sizing.system_voltage import STANDARD_VOLTAGES, equipment_voltage
from peaksun.engine.sun.library import BUNDLED, SiteLibrary
from peaksun.engine.working import CalculationSheet

from .candidates import asked_for
from .search import SystemSearch
from .trials import ScoredEquipment


def reopen(design: Design) -> Design:
    """The design as the installer asked for it, before any selection."""
    asked = {}
    for slot in SLOTS:
        item = getattr(design.automatic, slot)
        if item is not None:
            asked[slot] = item if item.as_data() else None
    return design.but(**asked, automatic=Slots(), goal=design.goal.but(affordable_kwp=None))


@remembering_translations()
# In the bounds, NaN stands for a missing rating and infinity for what cannot be built.
@np.errstate(all="ignore")
def select(design: Design, stock: Stock, library: SiteLibrary = BUNDLED) -> Design:
    """Fills in the equipment and the counts that the design leaves open.

    A slot that nothing in stock fits stays open, and `report_gaps` says why.
    """
    basis = assess_basis(CalculationSheet(), design, library)
    system_v, _reasons = load_voltage(design, basis, equipment_voltage(design))
    search = SystemSearch(design, stock, basis, system_v)
    best = search.best()
    if design.has_battery and not design.assumptions.system_v:
        best = _at_best_voltage(best, search, stock)
    if design.has_generator:
        best += search.generator_for(design.but(**best.equipment))
    return _with_equipment(design, best)


def _at_best_voltage(best: ScoredEquipment, search: SystemSearch, stock: Stock) -> ScoredEquipment:
    """Tries the higher system voltages, while the best fails or takes several units of a kind."""
    design = search.design
    for higher_v in (volts for volts in STANDARD_VOLTAGES if volts > search.equipment_v):
        is_split = _adds_units(design, best)
        if not (any(best.failures) or is_split):
            break
        other = SystemSearch(design, stock, search.basis, higher_v).best()
        is_better = other.failures < best.failures or (is_split and other < best)
        # Only the equipment itself can hold the design at a higher voltage than the rule's.
        if is_better and equipment_voltage(design.but(**other.equipment)) == higher_v:
            best = other
    return best


def _adds_units(design: Design, picked: ScoredEquipment) -> bool:
    return any(
        _count_of(item) > _count_of(getattr(design, slot))
        for slot, item in picked.equipment.items()
    )


def _count_of(item: Equipment | None) -> int:
    return getattr(item, "count", None) or 1


def _with_equipment(design: Design, picked: ScoredEquipment) -> Design:
    """What the installer had asked for is kept in `automatic`, for `reopen`."""
    changed = {
        slot: item for slot, item in picked.equipment.items() if item != getattr(design, slot)
    }
    asked: dict[str, Equipment] = {
        slot: getattr(design.automatic, slot) or asked_for(design, slot)
        for slot in SLOTS
        if slot in changed
    }
    return design.but(**changed, automatic=design.automatic.but(**asked))
