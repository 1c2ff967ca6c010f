"""Dividing modules into strings, and strings among the inputs of controllers or inverters.

The strings on one input are equally long and come from one array.
"""

import heapq
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import islice, product

from peaksun.engine.language import gettext as _
from peaksun.engine.phrases import all_of, count_of, strings_of

_OPTIONS_TRIED = 200


@dataclass(frozen=True, order=True)
class Group:
    """Equal strings of one array."""

    array: int
    series: int
    strings: int

    @property
    def modules(self) -> int:
        return self.series * self.strings


@dataclass(frozen=True)
class StringLayout:
    units: tuple[tuple[Group, ...], ...]
    """For each controller or inverter, the group on each input in use."""

    @property
    def inputs(self) -> list[Group]:
        return [group for unit in self.units for group in unit]

    @property
    def strings(self) -> int:
        return sum(group.strings for group in self.inputs)

    @property
    def longest(self) -> int:
        return max(group.series for group in self.inputs)

    @property
    def shortest(self) -> int:
        return min(group.series for group in self.inputs)

    @property
    def most_parallel(self) -> int:
        return max(group.strings for group in self.inputs)

    @property
    def most_modules_on_a_unit(self) -> int:
        return max(sum(group.modules for group in unit) for unit in self.units)

    def counts(self, arrays: int) -> tuple[int, ...]:
        return tuple(
            sum(g.modules for g in self.inputs if g.array == array) for array in range(arrays)
        )

    def describe(self) -> str:
        """Such as `2 strings of 8`."""
        by_length: Counter[int] = Counter()
        for group in self.inputs:
            by_length[group.series] += group.strings
        lengths = sorted(by_length.items(), reverse=True)
        return all_of(strings_of(strings, series) for series, strings in lengths)

    def describe_units(self, device: str) -> str:
        """Such as `2 controllers, each with 3 × 2`: strings × modules on each input."""
        layouts = Counter(
            " + ".join(f"{g.strings} × {g.series}" for g in sorted(unit)) for unit in self.units
        )
        return "; ".join(
            (
                _("{devices} with {layout} each") if units > 1 else _("{devices} with {layout}")
            ).format(devices=count_of(units, device), layout=layout or _("nothing"))
            for layout, units in layouts.items()
        )


@dataclass(frozen=True)
class Room:
    """What the controllers or inverters can take. None stands for no known limit."""

    units: int
    inputs_per_unit: int
    lengths: Sequence[int]
    """The string lengths allowed, the preferred one first."""
    max_parallel: int | None = None
    max_modules_per_unit: int | None = None


@dataclass(frozen=True)
class Wanted:
    modules: int
    is_exact: bool
    """Otherwise it is a minimum, to be rounded up to equal strings."""
    series: int | None = None
    is_ceiling: bool = False
    """A count that is not exact is then a maximum, to be rounded down."""


def wire(arrays: Sequence[Wanted], room: Room) -> StringLayout | None:
    """The wiring with the fewest modules that fits, preferring equal strings."""
    if room.max_parallel == 0 or room.max_modules_per_unit == 0:
        return None
    options = [_stringings(index, wanted, room) for index, wanted in enumerate(arrays)]
    for choice in _combinations(options):
        wiring = _place([group for groups in choice for group in groups], room)
        if wiring:
            return wiring
    return None


def _stringings(array: int, wanted: Wanted, room: Room) -> list[tuple[Group, ...]]:
    lengths = [wanted.series] if wanted.series else room.lengths
    if wanted.is_ceiling and not wanted.is_exact:
        within = (Group(array, n, wanted.modules // n) for n in lengths if n <= wanted.modules)
        return [(group,) for group in sorted(within, key=lambda group: -group.modules)]
    equal = sorted(
        (Group(array, n, -(-wanted.modules // n)) for n in lengths), key=lambda group: group.modules
    )
    if not wanted.is_exact:
        return [(group,) for group in equal]
    options: list[tuple[Group, ...]] = [
        (group,) for group in equal if group.modules == wanted.modules
    ]
    # Two lengths, one module apart, on separate inputs.
    for short in (n for n in lengths if n + 1 in lengths):
        first = -(-wanted.modules // (short + 1))
        for strings in range(first, min(wanted.modules // short, first + _OPTIONS_TRIED) + 1):
            longer = wanted.modules - strings * short
            if 0 < longer < strings:
                options.append(
                    (Group(array, short + 1, longer), Group(array, short, strings - longer))
                )
    return options


def _combinations(
    options: list[list[tuple[Group, ...]]],
) -> Iterator[tuple[tuple[Group, ...], ...]]:
    yield from islice(product(*options), _OPTIONS_TRIED)
    if len(options) > 1 and all(
        options
    ):  # The search was cut short: end with the one that needs fewest inputs.
        yield tuple(
            min(each, key=lambda groups: (len(groups), sum(g.strings for g in groups)))
            for each in options
        )


def _overfills(groups: list[Group], room: Room) -> bool:
    """A quick test that spares most of the placings that would fail."""
    if not (most := room.max_modules_per_unit):
        return False
    shortest = min(group.series for group in groups)
    on_the_busiest = -(-sum(group.strings for group in groups) // room.units) * shortest
    return on_the_busiest > most or sum(group.modules for group in groups) > most * room.units


def _place(groups: list[Group], room: Room) -> StringLayout | None:
    """Spread the strings over every input, and the inputs evenly over the units."""
    available = room.units * room.inputs_per_unit
    shares = [-(-group.strings // (room.max_parallel or group.strings)) for group in groups]
    if sum(shares) > available or _overfills(groups, room):
        return None
    for _spare in range(min(available, sum(group.strings for group in groups)) - sum(shares)):
        crowded = (i for i, group in enumerate(groups) if shares[i] < group.strings)
        shares[max(crowded, key=lambda i: groups[i].modules / shares[i])] += 1

    inputs = [
        Group(group.array, group.series, group.strings // share + (index < group.strings % share))
        for group, share in zip(groups, shares, strict=True)
        for index in range(share)
    ]
    units: list[list[Group]] = [[] for _ in range(room.units)]
    lightest = [(0, index) for index in range(room.units)]
    for group in sorted(inputs, key=lambda group: -group.modules):
        modules, index = heapq.heappop(lightest)
        modules += group.modules
        if room.max_modules_per_unit and modules > room.max_modules_per_unit:
            return None
        units[index].append(group)
        if len(units[index]) < room.inputs_per_unit:
            heapq.heappush(lightest, (modules, index))
    return StringLayout(tuple(map(tuple, units)))
