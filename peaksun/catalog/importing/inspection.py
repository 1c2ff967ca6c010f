"""What `peaksun inspect` shows of a table of items, a price list or SAM's module list."""

from collections.abc import Sequence
from dataclasses import replace
from decimal import Decimal
from typing import Any

from peaksun.engine.language import gettext as _
from peaksun.tabular.cells import Worksheet
from peaksun.tabular.columns import squeezed, words_of
from peaksun.tabular.problems import Choices
from peaksun.tabular.table import Table

from .cec import is_sam_list, read_listing
from .currencies import code_of, currencies_named, currency_marks, discount_notes
from .entries import (
    ask_for_lacking_choices,
    faults,
    find_items,
    read_entries,
    report_faults,
    require_rows,
)
from .kinds import KINDS, ItemKind
from .prices import NAMING_COLUMNS, find_prices, leave_out_unpriced, names_in, names_items

_ROWS_TO_RECOGNISE = 70
_OF_ANY_ITEM = {
    "make",
    "model",
    "name",
    "sku",
    "cost",
    "currency",
    "notes",
    "active",
    "price_is_sample",
    "kind",
}
_OF_ANY_ITEM |= {"certifications", "warranty_years"}
_OF_A_LOAD_SHEET = {
    "hours",
    "hrs",
    "hour",
    "heures",
    "horas",
    "uren",
    "uur",
    "appliance",
    "appliances",
}
_OF_A_METER = {"starttime", "endtime", "timestamp"}


def inspect_sheets(sheets: Sequence[Worksheet], choices: Choices) -> dict[str, Any] | None:
    if is_sam_list(sheets):
        listing = read_listing(sheets)
        return {"kind": "module_list", "modules": len(listing), "left_out": listing.left_out}
    tops = [replace(sheet, rows=sheet.rows[:_ROWS_TO_RECOGNISE]) for sheet in sheets]
    if kind := likeliest_kind(tops, choices):
        return _catalog(find_items(kind, sheets, choices), kind)
    top = find_prices(tops, choices)
    if (
        "cost" in top
        and names_items(top)
        and not _is_load_sheet(top)
        and _OF_A_METER.isdisjoint(map(squeezed, top.unused))
    ):
        return _price_list(find_prices(sheets, choices))
    return None


def likeliest_kind(sheets: Sequence[Worksheet], choices: Choices) -> ItemKind | None:
    """By the columns that only its items have.

    A price list may well give one or two, such as the watts.
    """
    fits = []
    for kind in KINDS.values():
        table = find_items(kind, sheets, choices)
        own = table.matched.keys() - _OF_ANY_ITEM
        lacking = [
            name
            for name in kind.required
            if name not in table and name not in ("make", "kind", "chemistry")
        ]
        is_whole = not lacking and len(own) + ("kind" in table) > 1
        if (is_whole or len(own) > 2) and not table.missing and not _is_load_sheet(table):
            fits.append((len(own) - len(lacking), kind))
    return max(fits, key=lambda fit: fit[0])[1] if fits else None


def _is_load_sheet(table: Table) -> bool:
    words = {word for heading in table.unused[:100] for word in words_of(heading[:100])}
    return bool(words & _OF_A_LOAD_SHEET) or any(
        name.lower().endswith(("h/day", "h/d)", "h/day)")) for name in table.unused
    )


def _prices(table: Table) -> list[dict[str, Any]]:
    """Each row's cost as the file has it, with its currency or the sign that stands for one."""
    if "cost" not in table:
        return [{}] * len(table)
    costs, marks = table.decimals("cost"), currency_marks(table)
    named = currencies_named(table, marks)
    remarked = named.pop() if len(named) == 1 else None
    for index, cost in enumerate(costs):
        if cost and cost < 0:
            table.problem(index, "cost", _("must be at least 0"))
    return [
        {
            "cost": cost,
            "currency": (code_of(mark) or remarked or mark or None) if cost is not None else None,
        }
        for cost, mark in zip(costs, marks, strict=True)
    ]


def _shown(values: dict[str, Any]) -> dict[str, Any]:
    given = ((name, value) for name, value in values.items() if value not in (None, ""))
    return {
        name: f"{value.normalize():f}" if isinstance(value, Decimal) else value
        for name, value in given
    }


def _catalog(table: Table, kind: ItemKind) -> dict[str, Any]:
    require_rows(table)
    entries, prices, for_all = (
        read_entries(table, kind),
        _prices(table),
        ask_for_lacking_choices(table, kind),
    )
    if lacking := [
        kind.headings[n]
        for n in kind.required
        if entries and n not in entries[0] and n not in for_all
    ]:
        table.problem(
            None, None, _("has no column for: {labels}").format(labels=", ".join(lacking))
        )
    table.check()
    items = [
        for_all | {name: value for name, value in entry.items() if value is not None}
        for entry in entries
    ]
    for index, item in enumerate(items):
        report_faults(table, index, kind, faults(kind, item))
    table.check()
    shown = [_shown(item | price) for item, price in zip(items, prices, strict=True)]
    return {"kind": "catalog", "item_type": kind.slug, "items": shown, "notes": _notes(table)}


def _price_list(table: Table) -> dict[str, Any]:
    leave_out_unpriced(table)
    require_rows(table)
    rows = zip(names_in(table), _prices(table), strict=True)
    prices = [
        _shown(dict(zip(NAMING_COLUMNS, names, strict=True)) | price) for names, price in rows
    ]
    table.check()
    return {"kind": "price_list", "prices": prices, "notes": _notes(table)}


def _notes(table: Table) -> list[str]:
    notes = [
        _("Row {row} is left out: {text}").format(row=row, text=text)
        for row, text in table.skipped[:20]
    ]
    if table.unused:
        notes.append(
            _("Columns that are not read: {names}.").format(names=", ".join(table.unused[:30]))
        )
    return notes + (discount_notes(table) if "cost" in table else [])
