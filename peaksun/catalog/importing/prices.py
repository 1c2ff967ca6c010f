"""A supplier's price list against the whole catalog. It changes prices, and adds no item."""

from collections import defaultdict
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass
from typing import Any

from peaksun.engine.language import gettext as _
from peaksun.tabular.amounts import amount_in
from peaksun.tabular.cells import Uncalculated, Worksheet
from peaksun.tabular.columns import words_of
from peaksun.tabular.finding import find_table
from peaksun.tabular.measures import is_currency
from peaksun.tabular.problems import NO_CHOICES, Choices, quoted
from peaksun.tabular.table import Table

from .columns import price_columns
from .currencies import read_costs
from .entries import FieldValues, require_rows
from .exporting import unescape_formula
from .kinds import ItemKind, comparable_name
from .plans import Edit, Plan

NAMING_COLUMNS = ("sku", "make", "model", "description")
_ROWS_BETWEEN_REPORTS = 2000


@dataclass(frozen=True, eq=False)
class PricedItem:
    kind: ItemKind
    values: FieldValues


class ItemFinder:
    def __init__(self, stored: Iterable[tuple[ItemKind, FieldValues]]) -> None:
        self._by_sku: dict[str, list[PricedItem]] = defaultdict(list)
        self._by_label: dict[str, list[PricedItem]] = defaultdict(list)
        self._by_model: dict[str, list[PricedItem]] = defaultdict(list)
        for kind, values in stored:
            item = PricedItem(kind, values)
            self._by_label[comparable_name(kind.label(values))].append(item)
            self._by_model[comparable_name(values[kind.identity[-1]])].append(item)
            if values["sku"]:
                self._by_sku[_sku_key(values["sku"])].append(item)

    def find(self, sku: str, make: str, model: str, description: str) -> list[PricedItem]:
        """More than one where the row could be either, or where its SKU and its name disagree."""
        by_sku = [
            item for item in self._by_sku.get(_sku_key(sku), ()) if _may_be_made_by(item, make)
        ]
        by_name = self._named(make, model) or self._named(make, description)
        if by_sku:
            return [item for item in by_sku if item in by_name] or by_sku + by_name
        return by_name or self._named(make, sku)  # A maker's part number is often the model.

    def _named(self, make: str, name: str) -> list[PricedItem]:
        if not name:
            return []
        exact = self._by_label.get(comparable_name(make + name)) or self._by_label.get(
            comparable_name(name)
        )
        return exact or [
            item
            for item in self._by_model.get(comparable_name(name), ())
            if _may_be_made_by(item, make)
        ]


def _sku_key(sku: str) -> str:
    """A spreadsheet drops the leading zeros of a number."""
    return (sku.lstrip("0") or sku) if sku.isdecimal() else comparable_name(sku)


def _may_be_made_by(item: PricedItem, make: str) -> bool:
    """`Jinko` is `JinkoSolar Co., Ltd.`."""
    theirs, ours = "".join(words_of(make)[:1]), "".join(words_of(item.values.get("make", ""))[:1])
    return theirs.startswith(ours) or ours.startswith(theirs)


def find_prices(sheets: Sequence[Worksheet], choices: Choices = NO_CHOICES) -> Table:
    table = find_table(sheets, price_columns(), choices)
    if not names_items(table):
        table.problem(
            None, None, _("has no column for the model, the SKU or a description: choose one")
        )
    table.skip(lambda row: sum(map(bool, row)) == 1)  # The name of a section, or a footnote.
    return table


def names_items(table: Table) -> bool:
    return any(key in table for key in NAMING_COLUMNS if key != "make")


def names_in(table: Table) -> list[tuple[str, ...]]:
    return list(
        zip(*(map(unescape_formula, table.texts(key)) for key in NAMING_COLUMNS), strict=True)
    )


def leave_out_unpriced(
    table: Table, is_wanted: Callable[[list[str]], bool] = lambda row: True
) -> None:
    """Rows priced `POA` or not at all; and those that are not wanted, where their price would be a
    problem.
    """
    place = table.matched.get("cost", len(table.headings))

    def is_unpriced(row: list[str]) -> bool:
        cell = row[place] if place < len(row) else ""
        if not isinstance(cell, Uncalculated) and not any(map(str.isdigit, cell)):
            return True
        return not is_wanted(row) and not _is_money(cell)

    table.skip(is_unpriced)


def _is_money(cell: str) -> bool:
    amount = amount_in(cell)
    return amount is not None and (not amount.unit or is_currency(amount.unit))


def plan_prices(
    table: Table,
    stored: Iterable[tuple[ItemKind, FieldValues]],
    currency: str,
    progress: Callable[[int], None],
) -> Plan:
    """Problems are left on the table.

    Rows that the catalog does not have are listed, and hold nothing up.
    """
    finder = ItemFinder(stored)
    found_in = {}
    for index, (row, row_names) in enumerate(zip(table.rows, names_in(table), strict=True)):
        if index % _ROWS_BETWEEN_REPORTS == 0:
            progress(index)
        found_in[id(row)] = finder.find(*row_names)
    if "cost" in table:
        leave_out_unpriced(table, lambda row: bool(found_in[id(row)]))
    require_rows(table)
    found = {index: items for index, row in enumerate(table.rows) if (items := found_in[id(row)])}
    costs, exchange = read_costs(table, currency, found)
    plan, names = Plan(exchange), names_in(table)
    plan.unmatched = [
        (number, quoted(" ".join(filter(None, names[index]))))
        for index, number in enumerate(table.row_numbers)
        if index not in found
    ]
    first_rows: dict[PricedItem, int] = {}
    for index, items in found.items():
        item, cost = items[0], costs[index]
        if len(items) > 1:
            labels = ", ".join(each.kind.label(each.values) for each in items[:3])
            table.problem(
                index,
                None,
                _("could be more than one item of the catalog: {names}").format(names=labels),
            )
        elif cost is None:
            continue
        elif not cost and item.values["cost"]:
            table.problem(
                index,
                "cost",
                _("is 0, which would make the item free: empty the cell to keep its price"),
            )
        elif (first := first_rows.setdefault(item, index)) != index:
            if costs[first] != cost:
                reason = _("is the same item as row {row}, at another price: keep one of them")
                table.problem(index, None, reason.format(row=table.row_numbers[first]))
        elif changes := _changes(item, cost, sku=names[index][0]):
            plan.edits.append(Edit(item.kind, table.row_numbers[index], item.values, changes))
        else:
            plan.unchanged += 1
    if inactive := sum(not edit.before["active"] for edit in plan.edits):
        note = _(
            "Inactive items among these: {count}. Activate them in the catalog to use them in "
            "designs."
        )
        plan.notes.append(note.format(count=inactive))
    return plan


def _changes(item: PricedItem, cost: Any, sku: str) -> FieldValues:
    """A listed price is the company's own, even where it equals the sample.

    An item without a SKU learns it.
    """
    wanted = {"cost": cost, "price_is_sample": item.values["price_is_sample"] and not cost}
    if sku and not item.values["sku"] and len(sku) <= item.kind.fields["sku"].max_length:
        wanted["sku"] = sku
    return {name: value for name, value in wanted.items() if value != item.values[name]}
