"""Items of one type with their ratings as columns, so that thousands can be compared at once."""

from collections.abc import Callable, Hashable, Iterator
from dataclasses import dataclass, field, replace
from functools import cached_property, lru_cache
from operator import attrgetter
from typing import Any, Self

import numpy as np

from peaksun.engine.working import Column


@dataclass(frozen=True, eq=False)
class _Table:
    """Works each column out once.

    Tables are equal when they hold the very same tuple, which is quick to tell.
    """

    items: tuple[Any, ...]
    columns: dict[Hashable, Any] = field(default_factory=dict)

    def __hash__(self) -> int:
        return id(self.items)

    def __eq__(self, other: object) -> bool:
        return isinstance(other, _Table) and other.items is self.items

    def column(self, read: str | Callable[..., Any], *settings: Hashable) -> Column:
        if (column := self.columns.get((read, settings))) is None:
            reader = attrgetter(read) if isinstance(read, str) else read
            column = np.array(
                [reader(item, *settings) for item in self.items], dtype=float
            ).T.copy()
            self.columns[read, settings] = column
        return column

    def groups(self, traits: tuple[str, ...]) -> tuple[Column, list[Any]]:
        """Each item's group, and one item of each group."""
        if traits not in self.columns:
            keys = list(map(attrgetter(*traits), self.items))
            examples = dict(zip(keys, self.items, strict=True))
            numbers = {key: number for number, key in enumerate(examples)}
            self.columns[traits] = (
                np.array([numbers[key] for key in keys], dtype=int),
                list(examples.values()),
            )
        groups: tuple[Column, list[Any]] = self.columns[traits]
        return groups

    @cached_property
    def rows_by_name(self) -> dict[tuple[str, str], int]:
        return {(item.make, item.model): row for row, item in reversed(list(enumerate(self.items)))}


@lru_cache(maxsize=16)
def _first_seen(table: _Table) -> _Table:
    return table


@lru_cache(maxsize=128)
def _table_of_one(item: Any) -> _Table:
    return _Table((item,))


@dataclass(frozen=True)
class ProductTable:
    """Some rows of a table. In a column, a rating that is not given is NaN."""

    table: _Table
    rows: Column
    wishes: Any = None
    """The installer's choices for this slot, which each item takes as it leaves the shelf."""
    most_efficiency_pct: float | None = None

    @classmethod
    def of(cls, items: tuple[Any, ...]) -> Self:
        return cls(_first_seen(_Table(items)), np.arange(len(items)))

    @classmethod
    def holding(cls, item: Any) -> Self:
        table = _table_of_one(item)
        return cls(_Table((item,), table.columns), np.arange(1), wishes=item)

    def __len__(self) -> int:
        return len(self.rows)

    def __iter__(self) -> Iterator[Any]:
        return map(self.item, range(len(self)))

    def item(self, index: int) -> Any:
        return self._as_wished(self.table.items[self.rows[index]])

    def named(self, make: str | None, model: str | None) -> Any:
        row = self.table.rows_by_name.get((make, model))  # type: ignore[arg-type]
        return (
            self._as_wished(self.table.items[row]) if row is not None and row in self.rows else None
        )

    def names(self) -> list[str]:
        """In lower case, for searching."""
        return [self.table.items[row].name.casefold() for row in self.rows]

    def column(self, read: str | Callable[..., Any], *settings: Hashable) -> Column:
        """An attribute, or a pure function of an item and the settings.

        One that gives a tuple makes several.
        """
        column = self.table.column(read, *settings)
        return (
            column if len(self.rows) == len(self.table.items) else column.take(self.rows, axis=-1)
        )

    def by_group(self, traits: tuple[str, ...], read: Callable[[Any], Any]) -> Column:
        """A column that follows from a few traits, so that one item can answer for all that share
        them.
        """
        groups, examples = self.table.groups(traits)
        return np.array([read(item) for item in examples], dtype=float)[groups[self.rows]]

    def where(self, traits: tuple[str, ...], test: Callable[[Any], Any]) -> Self:
        return self.only(self.by_group(traits, test) > 0)

    def only(self, kept: Column) -> Self:
        return replace(self, rows=self.rows[kept])

    def _as_wished(self, item: Any) -> Any:
        if self.most_efficiency_pct:
            item = item.but(
                efficiency_pct=min(self.most_efficiency_pct, item.efficiency_pct or 100)
            )
        return (
            item
            if self.wishes is None or self.wishes is item
            else item.with_choices_of(self.wishes)
        )
