"""The columns of a meter's record or a list of bills, under the names that utilities give them."""

from peaksun.engine.language import gettext as _
from peaksun.tabular.columns import Column, names
from peaksun.tabular.measures import DAYS, WATT_HOURS, WATTS

UNIT = "unit"
"""The key of the column that gives each row's unit, and of the question that asks for one."""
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
"""The columns of other tariffs, whose energy is added to the import."""
_NOT_ADDED = names("cost, price, charge, charges, rate, amount, tariff, export, previous, reading")
NOT_TAKEN = names(
    "export, exported, generation, generated, solar, pv, production, feed, received, reactive, "
    "cost, price, charge, charges, rate, amount, factor, date, time, type, quality, status, max, "
    "maximum, min, previous, prev, number, no, id, daily, day, hour, period, peak, offpeak, "
    "shoulder, night, teruglevering, controlled, battery, m2, irradiance, radiation, temperature"
)
"""A heading with one of these words is not the energy that is taken from the grid."""


def usage_columns() -> list[Column]:
    """Returns every column that bills or a meter's record may have."""
    return [*_time_columns(), *_reading_columns()]


def _time_columns() -> list[Column]:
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
    ]


def _reading_columns() -> list[Column]:
    return [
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
    """Returns the column for readings that run across a sheet."""
    return Column("import", _("Energy or power taken"), units=ENERGY_OR_POWER)
