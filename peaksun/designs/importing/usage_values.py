"""A column of readings as energy or power, wherever the file gives their unit."""

import re
from collections.abc import Iterable
from dataclasses import replace
from itertools import chain

import numpy as np

from peaksun.engine.language import gettext as _
from peaksun.engine.quantities.series import Floats
from peaksun.tabular.columns import unit_candidates
from peaksun.tabular.measures import WATTS, size_of, tidy_unit
from peaksun.tabular.problems import Question, quoted
from peaksun.tabular.table import Table

from .notes import listed
from .usage_columns import ADDED_KEYS, ENERGY_OR_POWER, UNIT, value_column

_LARGEST_READING = 1e15
_LEAST_LIKELY_MEAN_W = 10
_LONGEST_TITLE = 120
_HAS_OWN_UNIT = re.compile(r"[wW]")
_RATING_IN_TITLE = re.compile(r"\d ?k?w", re.IGNORECASE)
_REGISTER_HEADING = re.compile(r"cumul|register|index|counter|odometer|reading", re.IGNORECASE)


def is_power(unit: str) -> bool:
    return size_of(unit, WATTS) is not None


def read_values(table: Table, key: str, other_units: Iterable[str] = ()) -> tuple[Floats, str]:
    """Returns a column's values, with NaN for a blank, and their unit: `W`, `Wh` or nothing.

    Without a unit the values are as they stand. `other_units` are those from elsewhere in the file,
    for a column that has none of its own. Other tariffs' columns are added to the import.
    """
    values, unit = _read_column(table, key, other_units)
    if key != "import":
        return values, unit
    for added_key in table.present(ADDED_KEYS):
        added, added_unit = _read_column(table, added_key, table.units_in(key) or other_units)
        if added_unit != unit:
            table.problem(None, added_key, _("cannot be added to a column in another unit"))
        values = np.where(np.isnan(values), added, values + np.nan_to_num(added))
    return values, unit


def read_interval_values(
    table: Table, key: str, other_units: Iterable[str], step_minutes: int, notes: list[str]
) -> tuple[Floats, str]:
    """Returns what `read_values` does, and asks for the unit where the file gives none."""
    values, unit = read_values(table, key, other_units)
    if not unit:
        values, unit, unit_notes = ask_unit(table, values, step_minutes)
        notes += unit_notes
    return values, unit


def _read_column(table: Table, key: str, other_units: Iterable[str]) -> tuple[Floats, str]:
    values = np.array(table.numbers(key), dtype=float)
    units = _energy_or_power(table.units_in(key))
    if not table.heading_unit(key):
        row_units = _row_units(table, units, other_units)
        if units or any(row_units):
            _convert_bare_values(table, key, values, row_units)
            units |= _energy_or_power(set(row_units))
    if len(set(map(is_power, units))) > 1:
        table.problem(None, key, _("mixes energy and power"))
    for index in np.flatnonzero(np.abs(values) > _LARGEST_READING):
        table.problem(int(index), key, _("is far too large"))
    if not units:
        return values, ""
    return values, _base_unit(next(iter(units)))


def _energy_or_power(units: Iterable[str]) -> set[str]:
    return {unit for unit in units if size_of(unit, ENERGY_OR_POWER)}


def _base_unit(unit: str) -> str:
    return "W" if is_power(unit) else "Wh"


def _row_units(table: Table, own_units: set[str], other_units: Iterable[str]) -> list[str]:
    """Returns each row's unit: from a column of units, or else the only one that is stated."""
    in_column = table.cells(UNIT)
    if any(in_column):
        return in_column
    stated = {tidy_unit(unit).lower() for unit in own_units} or _energy_or_power(other_units)
    only_unit = stated.pop() if len(stated) == 1 else ""
    return [only_unit] * len(table)


def _convert_bare_values(table: Table, key: str, values: Floats, row_units: list[str]) -> None:
    """Converts, in place, each value whose cell has no unit of its own."""
    sizes = {unit: float(size_of(unit, ENERGY_OR_POWER) or 0) for unit in set(row_units)}
    is_bare = np.array([not _HAS_OWN_UNIT.search(cell) for cell in table.cells(key)], dtype=bool)
    for index in np.flatnonzero(is_bare & np.isfinite(values)):
        unit = row_units[index]
        if sizes[unit]:
            values[index] *= sizes[unit]
        elif unit:
            reason = _("is in “{unit}”, not in kWh, Wh, kW or W")
            table.problem(int(index), key, reason.format(unit=quoted(unit)))
        else:
            table.problem(int(index), key, _("has no unit, unlike others"))


def units_above(table: Table) -> set[str]:
    """Returns what could be a unit in the titles: `Consumption in kWh`, but not `5 kW system`."""
    units: set[str] = set()
    title_rows = table.sheet.rows[: max(table.heading_row - 1, 0)]
    for cell in chain.from_iterable(title_rows):
        if len(cell) < _LONGEST_TITLE and not _RATING_IN_TITLE.search(cell):
            bracketed, loose = unit_candidates(cell)
            units.update(bracketed, loose)
    return units


def ask_unit(table: Table, values: Floats, step_minutes: int) -> tuple[Floats, str, list[str]]:
    """Asks for the unit of bare values. Returns them converted, `W` or `Wh`, and a note."""
    options = (
        ("kWh", _("kWh: the energy in each interval")),
        ("Wh", _("Wh: the energy in each interval")),
        ("kW", _("kW: the mean power")),
        ("W", _("W: the mean power")),
    )
    text = _("The file does not give its unit. Which is it?")
    question = table.choices.answered(Question(UNIT, text, options))
    if question.answer is None and _can_only_be_kwh(values, step_minutes):
        question = replace(question, answer="kWh")
    unit = table.questions.setdefault(UNIT, question).answer or "kWh"
    size = float(size_of(unit, ENERGY_OR_POWER) or 1)
    note = _("The file gives no unit, and is read as {unit}.").format(unit=unit)
    return values * size, _base_unit(unit), [note]


def _can_only_be_kwh(values: Floats, step_minutes: int) -> bool:
    """By the hour kW and kWh are the same, and in watts such values would be less than a lamp."""
    known = values[np.isfinite(values)]
    if step_minutes != 60 or not len(known):
        return False
    return bool(np.abs(known).mean() < _LEAST_LIKELY_MEAN_W)


def is_running_total(table: Table, key: str, values: Floats) -> bool:
    """Tells whether the values, in order of time, are a register's readings and not amounts used.

    A register hardly ever falls. Less proof is needed where the heading suggests one.
    """
    steps = np.diff(values[np.isfinite(values) & (values != 0)])
    rises = int((steps > 0).sum())
    falls = int((steps < 0).sum())
    if _REGISTER_HEADING.search(table.heading(key)):
        return rises > 4 * falls
    return rises >= 20 and rises > 50 * falls


def column_notes(table: Table) -> list[str]:
    """Returns notes on the columns of energy that were added, left out or could mislead."""
    notes = []
    added = [table.heading(key) for key in table.present(ADDED_KEYS)]
    if added:
        note = _("Added to “{column}”: {others}.")
        notes.append(note.format(column=table.heading("import"), others=listed(added)))
    column = value_column()
    left_out = [quoted(name) for name in table.unused if column.size_of(column.unit_in(name))]
    if left_out:
        notes.append(_("Not counted: {columns}.").format(columns=listed(left_out)))
    if "generation" in table.heading("export").lower():
        note = _(
            "“Generation” is taken as export. If it is all that the array made, leave that column "
            "out."
        )
        notes.append(note)
    return notes
