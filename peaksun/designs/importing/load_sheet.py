"""A load sheet, read into loads."""

import math
import re
from collections.abc import Sequence
from dataclasses import dataclass
from typing import Any

from peaksun.irradiation.months import Months
from peaksun.language import gettext as _
from peaksun.schema import InputError
from peaksun.tabular.cells import Sheet
from peaksun.tabular.columns import squeezed
from peaksun.tabular.finding import find_table
from peaksun.tabular.problems import NO_CHOICES, Choices
from peaksun.tabular.table import Table

from ..document import Load
from ..document.design import MAX_LOADS
from ..seasons import parse_seasons
from ..sizing.loads import daily_wh
from ..times_of_use import parse_times
from .load_columns import CATEGORIES, MONTH_KEYS, SUPPLIES, load_columns
from .notes import skipped_rows

_FLAGS = ("coincident", "starts_together", "critical", "motor")
_POWER_KEYS = ("watts", "total_watts", "volt_amps", "amps")
_HOURS_KEYS = ("hours", "day_hours", "night_hours", "weekly_hours", "energy", "times", *MONTH_KEYS)
_SECTION = re.compile(r"\b([ad])\.?c\b", re.IGNORECASE)
_ENERGY_TOLERANCE = 0.05

Row = dict[str, Any]


@dataclass(frozen=True)
class LoadSheet:
    loads: tuple[Load, ...]
    """Each knows which of its fields the file gave."""
    notes: tuple[str, ...]

    @property
    def monthly_wh(self) -> Months:
        return daily_wh(self.loads)

    @property
    def daily_wh(self) -> float:
        """In the highest month."""
        return max(self.monthly_wh)


def find_load_table(sheets: Sequence[Sheet], choices: Choices = NO_CHOICES) -> Table:
    table = find_table(sheets, load_columns(), choices)
    # Beside a column of quantities, `No.` loses. Alone and first, it may be the rows' own numbers.
    if "count" in table and "count" not in choices.columns and _numbers_the_rows(table):
        del table.matched["count"]
    if "supply" not in table and "supply" not in choices.columns:  # Under a heading such as `Type`.
        for place in set(range(len(table.headings))) - set(table.matched.values()):
            if (
                words := {squeezed("".join(row[place : place + 1])) for row in table.rows[:MAX_LOADS]} - {""}
            ) and words <= {"ac", "dc"}:
                table.matched["supply"] = place
    return table


def _numbers_the_rows(table: Table) -> bool:
    cells = [cell.rstrip(".") for cell in table.cells("count") if cell]
    is_first = table.matched["count"] < table.matched.get("name", 0)
    is_named_so = squeezed(table.heading("count")) in ("no", "nr", "n", "num", "number")
    return is_first and is_named_so and len(cells) > 1 and cells == [str(n) for n in range(1, len(cells) + 1)]


def is_load_sheet(table: Table) -> bool:
    has_power, has_hours = (any(key in table for key in keys) for keys in (_POWER_KEYS, _HOURS_KEYS))
    return ("name" in table or "count" in table) and (has_power or has_hours)


def read_loads(table: Table) -> LoadSheet:
    """Raises InputError."""
    for label, keys in (("watts", _POWER_KEYS), ("hours", _HOURS_KEYS)):
        if not any(key in table for key in keys):
            table.report(0, "", _("has no column for “{label}”").format(label=table.columns[label].label))
    table.check()
    sections = _skip_sections(table)
    if not 0 < len(table) <= MAX_LOADS:
        reason = _("has {count:,} appliances, and a design holds from 1 to {most}")
        raise InputError.at("", reason.format(count=len(table), most=MAX_LOADS))
    rows, loads, notes = _rows(table), [], skipped_rows(table)
    faulty = {getattr(problem, "row", 0) for problem in table.problems}
    is_waiting = any(question.answer is None for question in table.questions.values())
    for index, (number, row) in enumerate(zip(table.row_numbers, rows, strict=True)):
        if number in faulty or is_waiting:
            continue
        if supply := next((supply for start, supply in reversed(sections) if start < number), None):
            row.setdefault("supply", supply)
        try:
            loads.append(Load.parse(_load_data(row)))
        except InputError as error:
            for problem in {problem.location[0]: problem for problem in error.problems}.values():
                key = str(problem.location[0])
                label = "" if key in table else f"“{table.columns[key].label}” "
                table.problem(index, key, label + problem.reason)
        else:
            notes += _disagreement(number, row, loads[-1])
            if _is_sum_of_others(loads):
                table.problem(index, None, _("looks like a total of the rows above: delete it, or name its appliance"))
    table.check()
    return LoadSheet(tuple(loads), (*notes, *_advice(table)))


def _is_sum_of_others(loads: Sequence[Load]) -> bool:
    *others, last = loads
    if len(others) < 2 or not others[-1].name or (last.name and "total" not in last.name.lower()):
        return False
    sums = (sum(load.watts for load in others), sum(load.total_w for load in others))
    return any(math.isclose(last.watts, each, rel_tol=0.001) for each in sums)


def _skip_sections(table: Table) -> list[tuple[int, str]]:
    """Leaves out titles such as `Kitchen`, and the blank lines of a form. Returns those that say a.c. or d.c."""
    telling = [place for key, place in table.matched.items() if key not in ("name", "total_watts", "energy")]
    sums = [place for key, place in table.matched.items() if key in ("total_watts", "energy")]
    name_place = table.matched.get("name", -1)

    def holds_no_load(row: list[str]) -> bool:
        cells = dict(enumerate(row))
        if any(cells.get(place) for place in telling if place or len(row) > 1):
            return False
        return not (cells.get(name_place) and any(cells.get(place, "").strip("0.,-") for place in sums))

    table.skip(holds_no_load)
    above = [(number, " ".join(row)) for number, row in enumerate(table.sheet.rows[: table.heading_row], 1) if row]
    titles = [*above[-2:], *((number, text) for number, text in table.skipped if "total" not in text.lower())]
    kinds = ((number, {letter.lower() for letter in _SECTION.findall(text)}) for number, text in titles)
    return [(number, f"{letters.pop()}c") for number, letters in kinds if len(letters) == 1]


def _rows(table: Table) -> list[Row]:
    """Each row's cells that have a value."""
    columns: dict[str, Sequence[Any]] = {
        "name": [name or None for name in table.texts("name")],
        "supply": table.words("supply", SUPPLIES),
        "seasons": table.parsed("seasons", parse_seasons),
        **{key: table.parsed(key, lambda cell: parse_times(cell) or None) for key in ("times", "weekend_times")},
        **{key: table.flags(key) for key in _FLAGS},
    }
    # `Category` is as often a room or a trade, which says nothing that sizing uses.
    known = {squeezed(word): kind for word, kind in CATEGORIES.items()}
    columns["category"] = [known.get(squeezed(cell)) for cell in table.cells("category")]
    has_watts = "watts" in table and all(table.cells("watts"))
    for key in table.matched:
        is_needless = has_watts and key in ("volts", "amps", "volt_amps")
        if table.columns[key].units is not None and not is_needless:
            columns[key] = table.numbers(key)
    for index, cell in enumerate(table.cells("volts")):
        if "dc" in squeezed(cell) and not columns["supply"][index]:
            columns["supply"] = [*columns["supply"][:index], "dc", *columns["supply"][index + 1 :]]
    return [
        {key: cells[index] for key, cells in columns.items() if cells[index] is not None} for index in range(len(table))
    ]


def _load_data(row: Row) -> Row:
    data = {key: value for key, value in row.items() if key in Load.model_fields}
    if (watts := _watts(row)) is not None:
        data["watts"] = watts
    if (hours := _usual_hours(row, watts)) is not None:
        data["hours"] = hours
    by_month = row.get("seasons", {}) | {month: row[key] for month, key in enumerate(MONTH_KEYS) if key in row}
    if by_month and (hours is not None or len(by_month) == 12):
        data["hours"] = [by_month.get(month, hours) for month in range(12)]
    if "duty" in row and "hours" in data:
        if not 0 <= row["duty"] <= 1:
            raise InputError.at("duty", _("must be from 0 to 1, or a percentage with its % sign"))
        months = data["hours"] if isinstance(data["hours"], list) else [data["hours"]] * 12
        data["hours"] = [round(each * row["duty"], 6) for each in months]
    if "surge_watts" in row and watts and "surge_factor" not in row:
        data["surge_factor"] = max(1, round(row["surge_watts"] / watts, 4))
    if (days := row.get("days", 7)) != 7:
        if not 0 <= days < 7:
            raise InputError.at("days", _("must be from 0 to 7"))
        data = {"weekday_pct": min(days, 5) * 20, "weekend_pct": max(days - 5, 0) * 50} | data
    return data


def _watts(row: Row) -> float | None:
    power_factor = 1 if row.get("supply") == "dc" else row.get("power_factor", 1)
    if "watts" in row:
        return float(row["watts"])
    if "total_watts" in row:
        return float(round(row["total_watts"] / (row.get("count") or 1), 4))
    volt_amps = row["volts"] * row["amps"] if "volts" in row and "amps" in row else row.get("volt_amps")
    return None if volt_amps is None else float(round(volt_amps * power_factor, 4))


def _usual_hours(row: Row, watts: float | None) -> float | None:
    if "hours" in row:
        # Beside a column for the night, `Hours a day` may be the daytime's or the whole day's.
        if row.get("night_hours") and "day_hours" not in row:
            raise InputError.at("night_hours", _("needs a column “Hours by day” beside it, or else leave it out"))
        return float(row["hours"])
    if "day_hours" in row or "night_hours" in row:
        return float(row.get("day_hours", 0) + row.get("night_hours", 0))
    if "weekly_hours" in row:
        return float(round(row["weekly_hours"] / (row.get("days") or 7), 6))
    if "energy" in row and watts and row.get("count", 1):
        return float(round(row["energy"] / (watts * row.get("count", 1) * (row.get("duty") or 1)), 6))
    if "times" in row:
        return float(sum((until - start) % 24 or 24 for start, until in row["times"]))
    return None


def _disagreement(number: int, row: Row, load: Load) -> list[str]:
    """The sheet's own sums are a check on how it was read."""
    daily_wh, notes = load.total_w * max(load.hours), []
    stated_w, stated_wh = row.get("total_watts"), row.get("energy")
    if stated_w is not None and abs(stated_w - load.total_w) > _ENERGY_TOLERANCE * load.total_w + 0.5:
        note = _("Row {row} states {stated:,.0f} W in all, but count × watts is {worked:,.0f} W, which is used.")
        notes.append(note.format(row=number, stated=stated_w, worked=load.total_w))
    if stated_wh is not None and abs(stated_wh - daily_wh) > _ENERGY_TOLERANCE * daily_wh + 5:
        note = _(
            "Row {row} states {stated:,.0f} Wh a day, but count × watts × hours is {worked:,.0f} Wh, which is used."
        )
        notes.append(note.format(row=number, stated=stated_wh, worked=daily_wh))
    return notes


def _advice(table: Table) -> list[str]:
    notes = []
    if "count" not in table:
        notes.append(_("No column gives a count, so there is one of each."))
    if any(unit.lower() == "hp" for key in ("watts", "total_watts") for unit in table.units_in(key)):
        notes.append(
            _("A horsepower is taken as 746 W. That is a motor's output, and it draws more: see its nameplate.")
        )
    if "times" in table and not all(table.cells("hours")):
        notes.append(_("Where a row gives no hours, they follow from its times of use on the 24-hour clock."))
    if "days" in table:
        notes.append(
            _("The system is sized for a day on which everything runs. Days a week count only in the simulation.")
        )
    elif "weekly_hours" in table and "hours" not in table:
        notes.append(_("Hours a week are spread evenly over seven days."))
    return notes
