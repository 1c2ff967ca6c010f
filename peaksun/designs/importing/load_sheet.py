"""A load sheet, read into loads."""

import math
from collections.abc import Sequence
from dataclasses import dataclass

from peaksun.engine.design import Load
from peaksun.engine.design.design import MAX_LOADS
from peaksun.engine.language import gettext as _
from peaksun.engine.quantities.months import Months
from peaksun.engine.schema import InputError
from peaksun.engine.sizing.loads.assessment import daily_wh
from peaksun.tabular.amounts import amount_in
from peaksun.tabular.table import Table

from .load_columns import HORSEPOWER, HOURS_KEYS, MONTH_KEYS, POWER_KEYS
from .load_layout import filled_cells, free_places, season_places
from .load_rows import LoadValues, read_rows, skip_sections
from .notes import listed, skipped_rows

_ENERGY_TOLERANCE = 0.05


@dataclass(frozen=True)
class ImportedLoads:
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


def read_loads(table: Table) -> ImportedLoads:
    """Raises InputError."""
    for label, keys in (("watts", POWER_KEYS), ("hours", HOURS_KEYS)):
        if not any(key in table for key in keys):
            table.report(
                0, "", _("has no column for “{label}”").format(label=table.columns[label].label)
            )
    table.check()
    sections = skip_sections(table)
    if not 0 < len(table) <= MAX_LOADS:
        reason = _("has {count:,} appliances, and a design holds from 1 to {most}")
        raise InputError.at("", reason.format(count=len(table), most=MAX_LOADS))
    rows, notes = read_rows(table)
    loads = []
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
                table.problem(
                    index,
                    None,
                    _("looks like a total of the rows above: delete it, or name its appliance"),
                )
    table.check()
    return ImportedLoads(tuple(loads), (*skipped_rows(table), *notes, *_advice(table)))


def _is_sum_of_others(loads: Sequence[Load]) -> bool:
    """Of all the rows above it or, where its name says total, of the last few."""
    *others, last = loads
    is_named_so = "tota" in last.name.lower()
    if len(others) < 2 or not others[-1].name or (last.name and not is_named_so):
        return False
    runs = (others[start:] for start in range(len(others) if is_named_so else 1))
    sums = (
        each
        for run in runs
        for each in (sum(load.watts for load in run), sum(load.total_w for load in run))
    )
    return any(math.isclose(last.watts, each, rel_tol=0.001) for each in sums)


def _load_data(row: LoadValues) -> LoadValues:
    data = {key: value for key, value in row.items() if key in Load.model_fields}
    if (watts := _watts(row)) is not None:
        data["watts"] = watts
    if (hours := _usual_hours(row, watts)) is not None:
        data["hours"] = hours
    by_month = row.get("seasons", {}) | {
        month: row[key] for month, key in enumerate(MONTH_KEYS) if key in row
    }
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


def _watts(row: LoadValues) -> float | None:
    power_factor = 1 if row.get("supply") == "dc" else row.get("power_factor", 1)
    if "watts" in row:
        return float(row["watts"])
    if "total_watts" in row:
        return float(round(row["total_watts"] / (row.get("count") or 1), 4))
    volt_amps = (
        row["volts"] * row["amps"] if "volts" in row and "amps" in row else row.get("volt_amps")
    )
    return None if volt_amps is None else float(round(volt_amps * power_factor, 4))


def _usual_hours(row: LoadValues, watts: float | None) -> float | None:
    if "minutes" in row:
        hours, more = row.get("hours", 0), row["minutes"] / 60
        is_same_time = hours and math.isclose(
            hours, more, abs_tol=0.006, rel_tol=0.02
        )  # 1.5 beside 90.
        row = row | {"hours": round(more if is_same_time else hours + more, 6)}
    if "hours" in row:
        # Beside a column for the night, `Hours a day` may be the daytime's or the whole day's.
        if row.get("night_hours") and "day_hours" not in row:
            raise InputError.at(
                "night_hours", _("needs a column “Hours by day” beside it, or else leave it out")
            )
        return float(row["hours"])
    if "day_hours" in row or "night_hours" in row:
        return float(row.get("day_hours", 0) + row.get("night_hours", 0))
    if "weekly_hours" in row:
        return float(round(row["weekly_hours"] / (row.get("days") or 7), 6))
    if "energy" in row and watts and row.get("count", 1):
        return float(
            round(row["energy"] / (watts * row.get("count", 1) * (row.get("duty") or 1)), 6)
        )
    if "times" in row:
        return float(sum((until - start) % 24 or 24 for start, until in row["times"]))
    return None


def _disagreement(number: int, row: LoadValues, load: Load) -> list[str]:
    """The sheet's own sums are a check on how it was read."""
    daily_wh, notes = load.total_w * max(load.hours), []
    stated_w, stated_wh = row.get("total_watts"), row.get("energy")
    if (
        stated_w is not None
        and abs(stated_w - load.total_w) > _ENERGY_TOLERANCE * load.total_w + 0.5
    ):
        note = _(
            "Row {row} states {stated:,.0f} W in all, but count × watts is {worked:,.0f} W, which "
            "is used."
        )
        notes.append(note.format(row=number, stated=stated_w, worked=load.total_w))
    if stated_wh is not None and abs(stated_wh - daily_wh) > _ENERGY_TOLERANCE * daily_wh + 5:
        note = _(
            "Row {row} states {stated:,.0f} Wh a day, but count × watts × hours is {worked:,.0f} "
            "Wh, which is used."
        )
        notes.append(note.format(row=number, stated=stated_wh, worked=daily_wh))
    return notes


def _holds_hours(table: Table, place: int) -> bool:
    return bool(table.columns["hours"].score(table.headings[place])) and any(
        map(amount_in, filled_cells(table, place))
    )


def _advice(table: Table) -> list[str]:
    notes = []
    if season_places(table):
        note = _(
            "The sheet has hours for several seasons, and does not name their months. “{column}” "
            "is used all year. Give other months their own hours in the Loads step."
        )
        notes.append(note.format(column=table.heading("hours")))
    elif rivals := [
        table.headings[place] for place in free_places(table) if _holds_hours(table, place)
    ]:
        notes.append(
            _("These columns also look like hours, and are not counted: {columns}.").format(
                columns=listed(rivals)
            )
        )
    if any(
        unit.lower() in HORSEPOWER
        for key in ("watts", "total_watts")
        for unit in table.units_in(key)
    ):
        notes.append(
            _(
                "A horsepower is taken as 746 W, or 736 W if metric. That is a motor's output, "
                "and it draws more: see its nameplate."
            )
        )
    if "times" in table and not all(table.cells("hours")):
        notes.append(
            _("Where a row gives no hours, they follow from its times of use on the 24-hour clock.")
        )
    if "days" in table:
        notes.append(
            _(
                "The system is sized for a day on which everything runs. Days a week count only in "
                "the simulation."
            )
        )
    elif "weekly_hours" in table and "hours" not in table:
        notes.append(_("Hours a week are spread evenly over seven days."))
    return notes
