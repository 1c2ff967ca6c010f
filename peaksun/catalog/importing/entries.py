"""The rows of a table as values of the catalog's fields, and whether they make a sound item.

No database is used.
"""

import re
from collections.abc import Mapping, Sequence
from typing import Any

from django.core.exceptions import ValidationError

from peaksun.engine.language import gettext as _
from peaksun.tabular.amounts import parse_amount
from peaksun.tabular.cells import Worksheet
from peaksun.tabular.finding import find_table
from peaksun.tabular.measures import HERTZ, PERCENT, VOLTS, Units, size_of
from peaksun.tabular.problems import NO_CHOICES, Choices, Question, quoted
from peaksun.tabular.table import Table

from .columns import ABSOLUTE_COEFFICIENTS, item_columns
from .datasheets import cells_in_series, coefficient_pct, supply_class_v
from .exporting import unescape_formula
from .kinds import ItemKind

FieldValues = dict[str, Any]
"""By field name. An empty cell is None."""

MAKE = "make"
_WORDS: dict[str, dict[Any, str]] = {
    "chemistry": {
        "lead-acid": "agm, gel, vrla, sla, flooded, opzv, opzs, lead, lead carbon, pb, plomb",
        "lithium": "lifepo4, lfp, li-ion, lithium-ion, lithium iron phosphate, nmc",
    },
    "kind": {
        "pv": "grid-tie, grid-tied, on-grid, grid-connect, string, micro, microinverter",
        "stand-alone": "off-grid",
        "inverter-charger": "inverter/charger",
        "conductor": "cable, wire",
        "breaker": "circuit breaker, mcb",
    },
    "section": {"materials": "material", "labour": "labor", "freight": "shipping"},
    "phases": {1: "single, 1ph, 1 phase, 1p, mono", 3: "three, 3ph, 3 phase, 3p, tri"},
}
_EITHER_FREQUENCY = re.compile(r"50\s*(hz)?\s*(/|-|–|or)\s*60\s*(hz)?", re.IGNORECASE)
_EITHER_WAY = re.compile(r"^(±|\+/?-)\s*")
_UPPER_TOLERANCE = re.compile(r"\s*(%|W)?\s*(~|/|\.\.\.?|…|to|-|–)\s*\+\s*[\d.,]+\s*(%|Wp?)?$")


def find_items(kind: ItemKind, sheets: Sequence[Worksheet], choices: Choices = NO_CHOICES) -> Table:
    table = find_table(sheets, item_columns(kind), choices)
    _take_back_whole_items(table, kind)
    if len(table.matched) > 1:
        table.skip(lambda row: sum(map(bool, row)) == 1)  # The name of a section, or a footnote.
    return table


def _take_back_whole_items(table: Table, kind: ItemKind) -> None:
    """A maker may be called Total. A row with all that an item needs is no sum."""
    places = [table.matched.get(name) for name in kind.required]
    whole = {
        number
        for number, _words in table.skipped
        if all(
            place is not None and any(table.sheet.rows[number - 1][place : place + 1])
            for place in places
        )
    }
    table.skipped = [each for each in table.skipped if each[0] not in whole]
    table.row_numbers = sorted((*table.row_numbers, *whole))
    table.rows = [table.sheet.rows[number - 1] for number in table.row_numbers]


def require_rows(table: Table) -> None:
    if not table.rows:
        table.problem(None, None, _("has headings, but no rows to read under them"))


def read_entries(table: Table, kind: ItemKind) -> list[FieldValues]:
    """Everything but the cost, which needs its currency. Problems are left on the table."""
    columns = {
        name: _read(table, kind.fields[name])
        for name in kind.fields
        if name in table and name != "cost"
    }
    if (
        MAKE in kind.fields
        and MAKE not in table
        and (make := table.choices.answers.get(MAKE, "").strip())
    ):
        columns[MAKE] = [make] * len(table)
    entries = [
        {name: column[index] for name, column in columns.items()} for index in range(len(table))
    ]
    _relate_coefficients(table, entries)
    for entry in entries:
        if entry.get("cells") and entry.get("voc_v"):
            entry["cells"] = cells_in_series(entry["cells"], entry["voc_v"])
    return entries


def ask_for_lacking_choices(table: Table, kind: ItemKind) -> FieldValues:
    """A list of one kind of inverter or battery seldom has a column that says so."""
    answers = {}
    for name in kind.required:
        if name not in table and (choices := kind.fields[name].choices):
            text = _("The file has no column for “{label}”. Which is it, for every new item?")
            options = tuple((str(value), str(label)) for value, label in choices)
            answers[name] = table.ask(
                Question(f"every-{name}", text.format(label=kind.headings[name]), options)
            )
    return answers


def _read(table: Table, field: Any) -> list[Any]:
    name, type_name = field.name, field.get_internal_type()
    if parse := {
        "tolerance_pct": _shortfall_pct,
        "ac_v": _supply_v,
        "frequency_hz": _frequency_hz,
    }.get(name):
        return table.parsed(name, parse)
    if field.choices:
        return table.words(name, _meanings(field))
    if type_name == "BooleanField":
        return table.flags(name)
    if type_name == "TextField":
        return table.parsed(name, lambda cell: unescape_formula(str(cell)), blanks=("",))
    if type_name == "CharField":
        return [unescape_formula(text) or None for text in table.texts(name)]
    if type_name == "DecimalField":
        return table.decimals(name)
    numbers = table.numbers(name)
    if type_name == "FloatField":
        return numbers
    for index, number in enumerate(numbers):
        if number is not None and number != int(number):
            table.problem(
                index, name, _("must be a whole number, not {number:g}").format(number=number)
            )
    return [None if number is None else int(number) for number in numbers]


def _meanings(field: Any) -> dict[str, Any]:
    meanings = {str(value): value for value, _label in field.choices if value}
    for value, label in field.choices:
        synonyms = _WORDS.get(field.name, {}).get(value, "").split(", ")
        meanings |= dict.fromkeys(filter(None, (str(label), *synonyms)), value)
    return meanings


def _number(cell: str, units: Units) -> float:
    amount = parse_amount(cell)
    if amount.value is None or (amount.unit and size_of(amount.unit, units) != 1):
        raise ValueError(
            _("“{text}” is not a plain number in this column's unit").format(text=quoted(cell))
        )
    return float(amount.value)


def _shortfall_pct(cell: str) -> float:
    """`±3%` and `-3/+3` are 3. `0~+5` is 0."""
    if (upper := _UPPER_TOLERANCE.search(cell)) and upper.start():
        unit = upper[1] or upper[3] or ""
        lower = cell[: upper.start()]
        return abs(_number(lower if lower.strip("-+0") == "" else lower + unit, PERCENT))
    return abs(_number(_EITHER_WAY.sub("", cell) if _EITHER_WAY.match(cell) else cell, PERCENT))


def _supply_v(cell: str) -> int:
    classes = {supply_class_v(_number(part, VOLTS)) for part in re.split(r"\s*[/–-]\s*", cell)}
    if len(classes) > 1 or not (supply_v := classes.pop()):
        raise ValueError(
            _("must be 110 to 127 V or 220 to 240 V, line to neutral, or empty if it can be either")
        )
    return supply_v


def _frequency_hz(cell: str) -> int | None:
    if _EITHER_FREQUENCY.fullmatch(cell):
        return None
    if (hertz := _number(cell, HERTZ)) not in (50, 60):
        raise ValueError(_("must be 50 or 60 Hz, or empty if it can be either"))
    return int(hertz)


def _relate_coefficients(table: Table, entries: list[FieldValues]) -> None:
    for name, (rating, units) in ABSOLUTE_COEFFICIENTS.items():
        absolute = (
            {size_of(unit, units) is not None for unit in table.units_in(name)}
            if name in table
            else set()
        )
        if True not in absolute:
            continue
        if False in absolute or rating not in table:
            table.problem(None, name, _("give this coefficient in %/°C in every row"))
            continue
        for entry in entries:
            entry[name] = (
                entry[name] and entry[rating] and coefficient_pct(entry[name], entry[rating])
            )


def faults(kind: ItemKind, values: Mapping[str, Any]) -> dict[str, str]:
    """What the catalog's own form would say, by field."""
    if lacking := [name for name in kind.required if values.get(name) in (None, "")]:
        return dict.fromkeys(lacking, _("is empty, and every item needs it"))
    item = kind.model(**values)
    try:
        item.clean_fields(exclude=kind.fields.keys() - (values.keys() & kind.texts_and_amounts))
        item.clean()
    except ValidationError as error:
        return {name: messages[0] for name, messages in error.message_dict.items()}
    return {}


def report_faults(table: Table, index: int, kind: ItemKind, found: Mapping[str, str]) -> None:
    for name, reason in found.items():
        # A fault can lie in a rating that the file does not have.
        table.problem(
            index, name, reason if name in table else f"{kind.headings.get(name, name)}: {reason}"
        )
