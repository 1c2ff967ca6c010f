"""A table of items against the catalog: which are new, which change, and which cannot be taken."""

import math
from collections import defaultdict
from collections.abc import Callable, Iterable
from decimal import Decimal
from typing import Any

from peaksun.engine.language import gettext as _
from peaksun.tabular.cells import visible
from peaksun.tabular.table import MAX_PROBLEMS, Table

from .currencies import read_costs
from .entries import (
    FieldValues,
    ask_for_lacking_choices,
    faults,
    read_entries,
    report_faults,
    require_rows,
)
from .kinds import ItemKind, comparable_name
from .plans import Edit, Plan

EMPTY_CELLS = "empty-cells"
CLEAR = "clear"
_ROWS_BETWEEN_REPORTS = 1000


class StoredItems:
    def __init__(self, kind: ItemKind, items: Iterable[FieldValues]) -> None:
        self.kind = kind
        self._by_key: dict[tuple[str, ...], list[FieldValues]] = defaultdict(list)
        for item in items:
            for key in self._keys(item, with_make=False) + self._keys(item, with_make=True):
                self._by_key[key].append(item)

    def _keys(self, values: FieldValues, *, with_make: bool) -> list[tuple[str, ...]]:
        if not with_make:
            return [("model", comparable_name(values.get(self.kind.identity[-1]) or ""))]
        label = self.kind.label(values)
        by_sku = (
            [("sku", comparable_name(values.get("make") or ""), comparable_name(values["sku"]))]
            if values.get("sku")
            else []
        )
        return [
            ("exactly", *(values.get(name) or "" for name in self.kind.identity)),
            ("label", comparable_name(label)),
            *by_sku,
        ]

    def like(self, values: FieldValues) -> tuple[list[FieldValues], bool]:
        """The items that these values may stand for, and whether only their SKU says so."""
        for key in self._keys(
            values, with_make=all(values.get(name) for name in self.kind.identity)
        ):
            if found := self._by_key.get(key):
                return found, key[0] == "sku"
        return [], False


def plan_items(
    table: Table,
    kind: ItemKind,
    stored: Iterable[FieldValues],
    currency: str,
    progress: Callable[[int], None],
    *,
    check: bool,
) -> Plan:
    """Problems are left on the table.

    Without `check`, the plan is only good for comparing with a checked one.
    """
    entries = read_entries(table, kind)
    costs, exchange = read_costs(table, currency, range(len(table)))
    plan = Plan(exchange)
    if table.missing:
        return plan
    require_rows(table)
    for entry, cost in zip(entries, costs, strict=True):
        entry["cost"] = cost
    matches = _match(table, kind, entries, StoredItems(kind, stored))
    for_new = _ask_about_new(
        table, kind, [entries[index] for index, item in matches.items() if not item]
    )
    if (
        for_new is None
        or exchange.is_open
        or any(question.answer is None for question in table.questions.values())
    ):
        return plan
    faulty_rows = {getattr(problem, "row", 0) for problem in table.problems}
    clears = table.choices.answers.get(EMPTY_CELLS) == CLEAR
    for count, (index, before) in enumerate(matches.items()):
        if count % _ROWS_BETWEEN_REPORTS == 0:
            progress(index)
        if table.problem_count > 10 * MAX_PROBLEMS:
            break
        if (row := table.row_numbers[index]) in faulty_rows:
            continue
        entry = entries[index]
        changes = (
            changes_to(kind, before, entry, clears=clears) if before else _new_item(for_new | entry)
        )
        if not changes:
            plan.unchanged += 1
        elif check and (found := faults(kind, before | changes)):
            report_faults(table, index, kind, found)
        else:
            plan.edits.append(Edit(kind, row, before, changes))
    plan.notes = _notes(plan, table, entries)
    return plan


def _match(
    table: Table, kind: ItemKind, entries: list[FieldValues], stored: StoredItems
) -> dict[int, FieldValues]:
    """The stored item of each row that is to be read, or nothing for a new one."""
    matches: dict[int, FieldValues] = {}
    first_rows: dict[object, int] = {}
    likes = [stored.like(entry) for entry in entries]
    named = {item["id"] for found, by_sku in likes if not by_sku for item in found}
    for index, (entry, (found, by_sku)) in enumerate(zip(entries, likes, strict=True)):
        if not entry[kind.identity[-1]]:
            table.problem(index, kind.identity[-1], _("is empty, and every item needs it"))
            continue
        if by_sku:  # It renames an item, unless another row still has the item's name.
            found = [item for item in found if item["id"] not in named]
        if len(found) > 1:
            names = ", ".join(kind.label(item) for item in found[:3])
            table.problem(
                index,
                None,
                _("could be more than one item of the catalog: {names}").format(names=names),
            )
            continue
        keys = [found[0]["id"]] if found else []
        keys += [comparable_name(kind.label(entry))] if by_sku or not found else []
        first = min(first_rows.setdefault(key, index) for key in keys)
        if first == index:
            matches[index] = found[0] if found else {}
        elif entries[first] != entry:
            reason = _("is the same item as row {row}, with other values: keep one of them")
            table.problem(index, None, reason.format(row=table.row_numbers[first]))
    return matches


def _ask_about_new(table: Table, kind: ItemKind, new: list[FieldValues]) -> FieldValues | None:
    """What holds for every new item. None if the file lacks a column that they need."""
    if not new:
        return {}
    answers = ask_for_lacking_choices(table, kind)
    if lacking := [
        kind.headings[name] for name in kind.required if name not in new[0] and name not in answers
    ]:
        reason = _("{item} is new to the catalog, and new items need a column for: {labels}")
        table.problem(
            None, None, reason.format(item=kind.label(new[0])[:80], labels=", ".join(lacking))
        )
        return None
    return answers


def _new_item(entry: FieldValues) -> FieldValues:
    values = {name: value for name, value in entry.items() if value is not None}
    # At no cost it would win every automatic selection.
    return (
        values
        if "cost" in values
        else values | {"cost": Decimal("0.00"), "price_is_sample": True, "active": False}
    )


def changes_to(
    kind: ItemKind, before: FieldValues, entry: FieldValues, *, clears: bool = False
) -> FieldValues:
    changes = {}
    is_renamed = all(entry.get(name) for name in kind.identity) and (
        comparable_name(kind.label(entry)) != comparable_name(kind.label(before))
    )
    for name, value in entry.items():
        field = kind.fields[name]
        if name in kind.identity and not is_renamed:
            continue
        if value is None:
            if not (clears and field.blank):
                continue
            value = None if field.null else ""
        if not _is_same(before[name], value):
            changes[name] = value
    if "cost" in changes and before["price_is_sample"] and entry.get("price_is_sample") is None:
        changes["price_is_sample"] = False
    return changes


def _is_same(stored: Any, read: Any) -> bool:
    """But for what a spreadsheet does to spaces and to a number's last digits."""
    if stored == read:
        return True
    if isinstance(stored, str) and isinstance(read, str):
        return visible(stored).split() == read.split()
    return (
        isinstance(stored, float)
        and isinstance(read, float)
        and math.isclose(stored, read, rel_tol=1e-12)
    )


def _notes(plan: Plan, table: Table, entries: list[FieldValues]) -> list[str]:
    costs = dict(zip(table.row_numbers, (entry["cost"] for entry in entries), strict=True))
    listed_cells = zip(table.cells("cells"), entries, strict=True)
    counts = {
        _(
            "New items without a price: {count}. They stay inactive until you price and activate "
            "them."
        ): sum(costs[edit.row] is None for edit in plan.added),
        _(
            "Changed prices that the file still marks as samples: {count}. Write “no” in that "
            "column to confirm them."
        ): sum("cost" in edit.changes and edit.after["price_is_sample"] for edit in plan.updated),
        _(
            "Modules whose cut cells were counted one by one: {count}. The number in series is "
            "taken."
        ): sum(cell.isdecimal() and cell != str(entry["cells"]) for cell, entry in listed_cells),
    }
    return [note.format(count=count) for note, count in counts.items() if count]
