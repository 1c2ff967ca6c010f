"""Adopting one of the search's options, and going back to the design by the guideline."""

from peaksun.engine.design import SLOTS, Array, Design, InstallerChoices, Option, Slot, Slots
from peaksun.engine.selection import reopen
from peaksun.engine.sizing import Sizing
from peaksun.engine.sizing.parts import parts_of

from .designer import Designer, Evaluation

_IN_ANY_COUPLING: tuple[Slot, ...] = ("module", "battery")


def adopted(design: Design, option: Option) -> Design | None:
    """The design with the option's equipment, or None when the option does not fit it.

    It remembers the installer's own choices, so that they can go back to them.
    """
    asked = _before_adoption(design)
    choices = InstallerChoices(
        equipment=Slots(**{slot: getattr(asked, slot) for slot in SLOTS}),
        modules=tuple(array.modules for array in asked.arrays),
        system_v=asked.assumptions.system_v,
        adopted=option,
    )
    return design.but(wishes=choices).with_option(option)


def by_the_guideline(design: Design, designer: Designer) -> Evaluation:
    """The design as it would be if no option had been adopted."""
    if design.sized_by:
        return designer.complete(_before_adoption(design))
    return designer.evaluate(design)


def is_same_system(one: Sizing | None, other: Sizing | None) -> bool:
    """Whether both have the same products, in the same numbers and arrangement."""
    if one is None or other is None:
        return False
    return _equipment_list(one) == _equipment_list(other)


def _equipment_list(sizing: Sizing) -> list[tuple[str, int, str]]:
    return [(part.name, part.quantity, part.arrangement) for part in parts_of(sizing)]


def _before_adoption(design: Design) -> Design:
    """What the installer asked for before adopting an option, with any model chosen since."""
    asked = reopen(design)
    if not design.sized_by:
        return asked
    choices = design.wishes or InstallerChoices()
    return asked.but(
        **_equipment_before(design, asked, choices),
        arrays=_arrays_before(design, choices),
        assumptions=design.assumptions.but(system_v=choices.system_v),
        sized_by=None,
        wishes=None,
    )


def _equipment_before(
    design: Design, asked: Design, choices: InstallerChoices
) -> dict[str, object]:
    """For each slot that still holds the option's product: the earlier choice, or None."""
    option = choices.adopted
    is_same_kind = option is None or design.with_option(option) is not None
    equipment: dict[str, object] = {}
    for slot in SLOTS:
        if slot in design.existing_slots or (option and not _is_from_option(asked, option, slot)):
            continue
        still_suits = slot in design.slots and (is_same_kind or slot in _IN_ANY_COUPLING)
        equipment[slot] = getattr(choices.equipment, slot) if still_suits else None
    return equipment


def _is_from_option(design: Design, option: Option, slot: Slot) -> bool:
    held = getattr(design, slot)
    offered = getattr(option.equipment, slot)
    return bool(held and offered and held.name == offered.name)


def _arrays_before(design: Design, choices: InstallerChoices) -> tuple[Array, ...]:
    """The arrays with their earlier counts, or with open ones if roofs were added or removed."""
    if design.retrofit:
        return design.arrays
    if len(choices.modules) != len(design.arrays):
        return tuple(array.but(modules=None) for array in design.arrays)
    pairs = zip(design.arrays, choices.modules, strict=True)
    return tuple(array.but(modules=count) for array, count in pairs)
