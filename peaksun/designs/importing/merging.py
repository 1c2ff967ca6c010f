"""Bringing a load sheet into a list that may hold its appliances already."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from peaksun.engine.design import Load
from peaksun.tabular.columns import squeezed


@dataclass(frozen=True)
class MergedLoads:
    """A design's loads with those of a sheet merged in."""

    loads: tuple[Load, ...]
    """The whole list, once the sheet is in."""
    outcomes: tuple[tuple[Load, str], ...]
    """Each load of the sheet as it will stand, and whether it is `new`, `changed` or `same`."""
    others: tuple[Load, ...]
    """The loads that are in the design and not in the sheet."""

    @property
    def sheet_loads(self) -> tuple[Load, ...]:
        """The list without the others."""
        return tuple(load for load, _outcome in self.outcomes)


def merge_loads(held: Sequence[Load], brought: Sequence[Load]) -> MergedLoads:
    """Adds the loads that a sheet has `brought` to those that the design has `held`.

    A load of the same name is updated in the fields that the sheet gives. Several of one name pair
    up in their order.
    """
    unpaired: dict[str, list[int]] = defaultdict(list)
    for place, load in enumerate(held):
        unpaired[squeezed(load.name)].append(place)
    merged = list(held)
    outcomes = []
    for load in brought:
        namesakes = unpaired[squeezed(load.name)]
        if not namesakes:
            merged.append(load)
            outcomes.append((load, "new"))
            continue
        place = namesakes.pop(0)
        given = {name: getattr(load, name) for name in load.model_fields_set}
        merged[place] = held[place].but(**given)
        is_same = merged[place].as_data() == held[place].as_data()
        outcomes.append((merged[place], "same" if is_same else "changed"))
    other_places = sorted(place for places in unpaired.values() for place in places)
    others = tuple(held[place] for place in other_places)
    return MergedLoads(tuple(merged), tuple(outcomes), others)
