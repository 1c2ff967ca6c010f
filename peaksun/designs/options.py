"""Searching this installation's catalog for a design's options, and adopting one."""

from peaksun.engine.design import SLOTS, Design, InstallerChoices, Option, Slots
from peaksun.engine.schema import InputError
from peaksun.engine.selection import reopen, select
from peaksun.engine.simulation.search import Search, search
from peaksun.engine.simulation.space import SearchContext
from peaksun.engine.sizing import Sizing, size
from peaksun.engine.sizing.parts import parts_of

from .costing import Costing
from .designer import Designer, Evaluation


def adopted(design: Design, option: Option) -> Design | None:
    """None when the option no longer fits the design."""
    asked = _as_wished(design)
    wishes = InstallerChoices(
        equipment=Slots(**{slot: getattr(asked, slot) for slot in SLOTS}),
        modules=tuple(array.modules for array in asked.arrays),
        system_v=asked.assumptions.system_v,
        adopted=option,
    )
    return design.but(wishes=wishes).with_option(option)


def _as_wished(design: Design) -> Design:
    """What the installer asked for before adopting an option, with any model that they have chosen
    since.
    """
    asked, wishes = reopen(design), design.wishes or InstallerChoices()
    if not design.sized_by:
        return asked
    option, equipment = wishes.adopted, {}
    is_same_kind = option is None or design.with_option(option) is not None
    for slot in set(SLOTS) - set(design.existing_slots):
        now, given = getattr(asked, slot), option and getattr(option.equipment, slot)
        if option is None or (now and given and now.name == given.name):
            is_apt = slot in design.slots and (is_same_kind or slot in ("module", "battery"))
            equipment[slot] = getattr(wishes.equipment, slot) if is_apt else None
    counts = (
        wishes.modules
        if len(wishes.modules) == len(design.arrays)
        else (None,) * len(design.arrays)
    )
    arrays = tuple(
        array.but(modules=count) for array, count in zip(design.arrays, counts, strict=True)
    )
    return asked.but(
        **equipment,
        arrays=design.arrays if design.retrofit else arrays,
        assumptions=design.assumptions.but(system_v=wishes.system_v),
        sized_by=None,
        wishes=None,
    )


def is_same_system(one: Sizing | None, other: Sizing | None) -> bool:
    return bool(one and other) and _make_up(one) == _make_up(other)


def _make_up(sizing: Sizing | None) -> object:
    return sizing and [(part.name, part.quantity, part.arrangement) for part in parts_of(sizing)]


def by_the_guideline(design: Design, designer: Designer) -> Evaluation:
    """The design as it would be if no option had been adopted."""
    return designer.complete(_as_wished(design)) if design.sized_by else designer.evaluate(design)


def search_catalog(design: Design, designer: Designer, costing: Costing) -> Search:
    """Raises InputError."""
    evaluation = by_the_guideline(design, designer)
    if evaluation.sizing is None:
        raise InputError(*evaluation.lacking)

    def sized(candidate: Design) -> Sizing:
        return size(
            candidate, designer.library, designer.parts if design.cables or design.backup else ()
        )

    context = SearchContext(
        designer.stock,
        lambda asked: select(asked, designer.stock, designer.library),
        sized,
        costing.capital_cost_of,
    )
    return search(evaluation.sizing, context, costing.economics_of(design))
