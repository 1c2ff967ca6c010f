"""Bringing a load sheet into a list that may hold its appliances already."""

from collections import defaultdict
from collections.abc import Sequence
from dataclasses import dataclass

from peaksun.engine.design import Load
from peaksun.tabular.columns import squeezed


@dataclass(frozen=True)
class MergedLoads:
    loads: tuple[Load, ...]
    """The whole list, once the sheet is in."""
    outcomes: tuple[tuple[Load, str], ...]
    """Each load of the sheet as it will stand, and whether it is `new`, `changed` or `same`."""
    others: tuple[Load, ...]
    """In the design and not in the sheet."""

    @property
    def sheet_loads(self) -> tuple[Load, ...]:
        return tuple(load for load, _outcome in self.outcomes)


def merge_loads(held: Sequence[Load], brought: Sequence[Load]) -> MergedLoads:
    """A load of the same name is updated in the fields that the sheet gives.

    Namesakes pair up in their order.
    """
    places: dict[str, list[int]] = defaultdict(list)
    for place, load in enumerate(held):
        places[squeezed(load.name)].append(place)
    merged, outcomes = list(held), []
    for load in brought:
        if namesakes := places[squeezed(load.name)]:
            place = namesakes.pop(0)
            merged[place] = held[place].but(
                **{name: getattr(load, name) for name in load.model_fields_set}
            )
            outcomes.append(
                (
                    merged[place],
                    "same" if merged[place].as_data() == held[place].as_data() else "changed",
                )
            )
        else:
            merged.append(load)
            outcomes.append((load, "new"))
    others = tuple(
        held[place] for place in sorted(place for left in places.values() for place in left)
    )
    return MergedLoads(tuple(merged), tuple(outcomes), others)
