"""The columns of a meter's record or a list of bills, and the unit of their values."""

import re
from collections.abc import Iterable

import numpy as np

from peaksun.engine.language import gettext as _
from peaksun.engine.quantities.series import Floats
from peaksun.tabular.columns import Column, names
from peaksun.tabular.measures import DAYS, WATT_HOURS, WATTS, size_of, tidy_unit
from peaksun.tabular.problems import Question, quoted
from peaksun.tabular.table import Table

from .notes import listed

UNIT = "unit"
_ENERGY = {
    **{
        name + span: size
        for name, size in WATT_HOURS.items()
        for span in ("", "/month", "/mo", "/h", "/interval")
    },
    **dict.fromkeys(("kilowatt-hours", "kilowatthours"), 1000),
    **dict.fromkeys(("watt-hours", "watthours"), 1),
}
ENERGY_OR_POWER = {**WATTS, **_ENERGY}
ADDED_KEYS = ("off_peak", "shoulder", "controlled")
_NOT_ADDED = names("cost, price, charge, charges, rate, amount, tariff, export, previous, reading")
NOT_TAKEN = names(
    "export, exported, generation, generated, solar, pv, production, feed, received, reactive, "
    "cost, price, charge, charges, rate, amount, factor, date, time, type, quality, status, max, "
    "maximum, min, previous, prev, number, no, id, daily, day, hour, period, peak, offpeak, "
    "shoulder, night, teruglevering, controlled, battery, m2, irradiance, radiation, temperature"
)


def usage_columns() -> list[Column]:
    return [
        Column(
            "date",
            _("Date, or date and time"),
            names(
                "timestamp, date time, date per time, date and time, start date time, interval "
                "start, start date, period start, start, from date, from, date from, local time, "
                "read date, reading date, bill date, time period, billing period, usage date, "
                "fecha, horodate, datum, day"
            ),
            unless=names("end, ending, to, due, time, kwh, per"),
        ),
        Column(
            "time",
            _("Time of day"),
            names(
                "start time, time from, hour, hour ending, hour beginning, hour of day, heure, "
                "hora, zeit, hr, he, interval, interval number, trading period, period, time utc, "
                "time local, usage start time, interval start time, local start time, tijd, energy "
                "consumption time period start"
            ),
            whole_heading=True,
        ),
        Column(
            "end",
            _("End of the period"),
            names(
                "end date, end time, end date time, interval end, period end, interval ending, "
                "period ending, time ending, to date, date to, to, until, to date time, usage end "
                "time, interval end time, read date and end time, energy consumption time "
                "period end"
            ),
            whole_heading=True,
        ),
        Column(
            "month",
            _("Month"),
            names(
                "billing month, bill month, month per year, year month, months, mois, mes, maand"
            ),
            whole_heading=True,
        ),
        Column("year", _("Year"), ("annee", "ano", "jaar"), whole_heading=True),
        Column("day", _("Day of the month"), ("dy",), whole_heading=True),
        Column(
            "days",
            _("Days billed"),
            ("billing days", "number of days", "no of days"),
            DAYS,
            whole_heading=True,
        ),
        Column(
            "import",
            _("Energy or power taken"),
            names(
                "imported, grid import, usage, consumption, consumed, energy used, kwh used, units "
                "used, units consumed, delivered, from grid, total kwh, energy, kwh, wh, mwh, use, "
                "electricity, consommation, consumo, verbrauch, energie, load, demand, active "
                "power, power, puissance, kw, w, watts, net, value, quantity, meter reading, "
                "current reading, present reading, cumulative, reading, register, index, amount "
                "used, read value, profile read value, total power, total active power, total "
                "usage, total consumption, peak kwh, peak usage, on peak kwh, day kwh, daily usage "
                "kwh, verbruik, levering, valeur"
            ),
            ENERGY_OR_POWER,
            unless=NOT_TAKEN,
        ),
        Column(
            "off_peak",
            _("Off-peak energy, to add"),
            names("off peak, offpeak, night kwh, night usage"),
            _ENERGY,
            unless=_NOT_ADDED,
        ),
        Column("shoulder", _("Shoulder energy, to add"), ("mid peak",), _ENERGY, unless=_NOT_ADDED),
        Column("controlled", _("Controlled load, to add"), (), _ENERGY, unless=_NOT_ADDED),
        Column(
            "export",
            _("Energy or power exported"),
            names(
                "exported, grid export, feed in, to grid, received, injection, returned, "
                "generation, teruglevering"
            ),
            ENERGY_OR_POWER,
            unless=names("cost, credit, rate, tariff, price, reactive, pv, solar"),
        ),
        Column(
            "previous",
            _("Previous reading"),
            ("prev reading", "last reading", "opening reading"),
            ENERGY_OR_POWER,
            whole_heading=True,
        ),
        Column(
            UNIT,
            _("Unit"),
            names("units, uom, unit of measure, unit of measurement, unite"),
            whole_heading=True,
        ),
        Column(
            "direction",
            _("Kind of reading"),
            names(
                "type, flow direction, flow, usage type, channel, rate type description, read "
                "type, consumption surplus generation"
            ),
            whole_heading=True,
        ),
    ]


def value_column() -> Column:
    return Column("import", _("Energy or power taken"), units=ENERGY_OR_POWER)


def is_power(unit: str) -> bool:
    return size_of(unit, WATTS) is not None


def read_values(table: Table, key: str, other_units: Iterable[str] = ()) -> tuple[Floats, str]:
    """The values in W or Wh, with NaN for a blank, and `W` or `Wh`; or as they stand, and nothing,
    without a unit.

    `other_units` are taken where the column has none of its own. Other tariffs' columns are added
    to the import.
    """
    values, unit = _read_column(table, key, other_units)
    for added in filter(table.__contains__, ADDED_KEYS if key == "import" else ()):
        more, its_unit = _read_column(table, added, table.units_in(key) or other_units)
        if its_unit != unit:
            table.problem(None, added, _("cannot be added to a column in another unit"))
        values = np.where(np.isnan(values), more, values + np.nan_to_num(more))
    return values, unit


def column_notes(table: Table) -> list[str]:
    """What was made of the columns that could mislead."""
    notes = []
    if added := [table.heading(key) for key in ADDED_KEYS if key in table]:
        notes.append(
            _("Added to “{column}”: {others}.").format(
                column=table.heading("import"), others=listed(added)
            )
        )
    if passed := [
        heading
        for heading in table.unused
        if size_of(value_column().unit_in(heading), ENERGY_OR_POWER)
    ]:
        notes.append(
            _("Not counted: {columns}.").format(
                columns=listed([quoted(heading) for heading in passed])
            )
        )
    if "generation" in table.heading("export").lower():
        notes.append(
            _(
                "“Generation” is taken as export. If it is all that the array made, leave that "
                "column out."
            )
        )
    return notes


def _read_column(table: Table, key: str, other_units: Iterable[str]) -> tuple[Floats, str]:
    values = np.array(table.numbers(key), dtype=float)
    heading_unit = table.columns[key].unit_in(table.heading(key))
    units = {unit for unit in table.units_in(key) if size_of(unit, ENERGY_OR_POWER)}
    if not heading_unit:
        stated = {tidy_unit(unit).lower() for unit in units} or {
            unit for unit in other_units if size_of(unit, ENERGY_OR_POWER)
        }
        beside = (
            table.cells(UNIT)
            if any(table.cells(UNIT))
            else [stated.pop() if len(stated) == 1 else ""] * len(table)
        )
        sizes = {unit: size_of(unit, ENERGY_OR_POWER) for unit in set(beside)}
        is_bare = np.array([not re.search(r"[wW]", cell) for cell in table.cells(key)], dtype=bool)
        units |= {unit for unit, size in sizes.items() if size}
        for index in np.flatnonzero(is_bare & np.isfinite(values)) if units or any(beside) else ():
            if size := sizes[beside[index]]:
                values[index] *= float(size)
            else:
                reason = (
                    _("is in “{unit}”, not in kWh, Wh, kW or W")
                    if beside[index]
                    else _("has no unit, unlike others")
                )
                table.problem(int(index), key, reason.format(unit=quoted(beside[index])))
    if len({is_power(unit) for unit in units}) > 1:
        table.problem(None, key, _("mixes energy and power"))
    for index in np.flatnonzero(np.abs(values) > 1e15):
        table.problem(int(index), key, _("is far too large"))
    return values, "" if not units else "W" if is_power(next(iter(units))) else "Wh"


def ask_unit(table: Table, values: Floats, step_minutes: int) -> tuple[Floats, str, list[str]]:
    """For values that came without a unit: the same as `read_values`, and a note."""
    options = (
        ("kWh", _("kWh: the energy in each interval")),
        ("Wh", _("Wh: the energy in each interval")),
        ("kW", _("kW: the mean power")),
        ("W", _("W: the mean power")),
    )
    question = table.choices.answered(
        Question(UNIT, _("The file does not give its unit. Which is it?"), options)
    )
    known = values[np.isfinite(values)]
    # By the hour kW and kWh are the same, and in watts this would be less than a lamp.
    if question.answer is None and step_minutes == 60 and len(known) and np.abs(known).mean() < 10:
        question = Question(question.key, question.text, options, "kWh")
    unit = table.questions.setdefault(UNIT, question).answer or "kWh"
    note = _("The file gives no unit, and is read as {unit}.").format(unit=unit)
    return (
        values * float(size_of(unit, ENERGY_OR_POWER) or 1),
        "W" if is_power(unit) else "Wh",
        [note],
    )


def is_running_total(table: Table, key: str, values: Floats) -> bool:
    """Whether the values, in order of time, are a register's readings and not each interval's use."""
    known = values[np.isfinite(values) & (values != 0)]
    rises, falls = int((np.diff(known) > 0).sum()), int((np.diff(known) < 0).sum())
    if re.search(
        r"cumul|register|index|counter|odometer|reading", table.heading(key), re.IGNORECASE
    ):
        return rises > 4 * falls
    return rises >= 20 and rises > 50 * falls
