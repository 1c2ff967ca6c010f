"""The simulation in four pictures, each with its figures as text."""

import numpy as np

from peaksun.engine.design.labels import energy
from peaksun.engine.language import gettext as _
from peaksun.engine.quantities.months import DAYS_IN_MONTH, short_month_name
from peaksun.engine.quantities.series import Floats
from peaksun.engine.quantities.year import FIRST_DAYS, MONTH_OF_DAY, short_weekday_name
from peaksun.engine.simulation import Simulation
from peaksun.engine.simulation.site_use import by_month

from .plot import Plot, chart, ticks_over
from .sheets import Drawing
from .svg import INK, MUTED, PANEL, SUN, WHITE, Table

_PALE_SUN, _BATTERY, _SHORT = "#fbe3ae", "#6f9fc4", "#b3261e"
_PERCENT = (0, 50, 100)
_WEEK_H = 168


def hourly_drawings(simulation: Simulation) -> list[Drawing]:
    charge = [charge_over_the_year(simulation)] if _battery_works(simulation) else []
    return [typical_day(simulation), worst_week(simulation), *charge, monthly_flows(simulation)]


def _battery_works(simulation: Simulation) -> bool:
    return bool(simulation.flows.discharged_wh.any())


def _month_names() -> list[str]:
    return [short_month_name(month) for month in range(12)]


def _date(day: int) -> str:
    month = MONTH_OF_DAY[day]
    return f"{day - FIRST_DAYS[month] + 1} {short_month_name(month)}"


def _table(corner: str, heads: list[str], rows: dict[str, Floats]) -> Table:
    def cells(values: Floats) -> list[str]:
        largest = np.abs(values).max()
        return [
            f"{value:,.{0 if largest >= 100 else 1 if largest >= 10 else 2}f}" for value in values
        ]

    return ((corner, *heads), *((name, *cells(values)) for name, values in rows.items()))


def _hourly_w(simulation: Simulation) -> dict[str, Floats]:
    """Sun and use, then whichever other flows there are, by year and hour."""
    flows = simulation.flows
    use_w = np.broadcast_to(simulation.use.hours.load_w, flows.unmet_wh.shape)
    others = {
        _("Generator"): flows.generated_wh,
        _("Grid"): flows.imported_wh,
        _("Short"): flows.unmet_wh,
    }
    return {_("Solar"): flows.solar_wh, _("Use"): use_w} | {
        name: w for name, w in others.items() if w.any()
    }


def _power_plot(series_w: dict[str, Floats], bottom: float) -> Plot:
    highest_w = max(float(watts.max()) for watts in series_w.values())
    unit, per_unit = ("kW", 1000) if highest_w >= 1000 else ("W", 1)
    (solar, solar_values), (use, use_values), *others = (
        (name, (watts / per_unit).tolist()) for name, watts in series_w.items()
    )
    plot = Plot((0, len(use_values)), ticks_over(0, highest_w / per_unit), unit, bottom=bottom)
    plot.area(solar, solar_values, SUN)
    for name, values in others:
        if name == _("Short") and max(values) > 0.01 * max(use_values):
            plot.area(name, values, _SHORT)
        elif name != _("Short") and any(values):
            plot.curve(name, plot.points(values), PANEL, "4 3")
    plot.curve(use, plot.points(use_values))
    return plot


def _with_charge(
    simulation: Simulation, series_w: dict[str, Floats], charge_pct: Floats
) -> list[Plot]:
    if not _battery_works(simulation):
        return [_power_plot(series_w, 196)]
    plot = Plot((0, len(charge_pct)), _PERCENT, _("Battery charge, %"), top=210, bottom=266)
    plot.area("", charge_pct.tolist(), _BATTERY)
    _mark_floor(plot, simulation)
    return [_power_plot(series_w, 156), plot]


def _mark_floor(plot: Plot, simulation: Simulation) -> None:
    floor = [(plot.x(x), plot.y(simulation.model.floor_pct)) for x in plot.x_range]
    plot.curve(_("Lowest allowed"), floor, INK, "2 3")


def typical_day(simulation: Simulation) -> Drawing:
    def mean_day(hourly: Floats) -> Floats:
        day: Floats = hourly.reshape(-1, 24).mean(axis=0)
        return day

    series_w = {name: mean_day(watts) for name, watts in _hourly_w(simulation).items()}
    charge_pct = mean_day(simulation.charge_pct)
    plots = _with_charge(simulation, series_w, charge_pct)
    plots[-1].label_x((hour, f"{hour}:00") for hour in range(3, 24, 3))
    solar_wh, use_wh, *_others = (energy(float(watts.sum())) for watts in series_w.values())
    caption = _("The mean of all days: {solar} of solar energy, and {use} of use.").format(
        solar=solar_wh, use=use_wh
    )
    rows = {f"{name} (W)": watts for name, watts in series_w.items()}
    rows |= {_("Charge (%)"): charge_pct} if _battery_works(simulation) else {}
    table = _table(_("Hour from"), [f"{hour}:00" for hour in range(24)], rows)
    return Drawing(
        title=_("A typical day"),
        svg=chart(_("Power in a typical day"), *plots),
        caption=caption,
        table=table,
    )


def _worst(simulation: Simulation) -> tuple[int, int, int]:
    """The hardest year, and the year and first day of the hardest week: by shortage, fuel or
    import, else by charge.
    """
    flows = simulation.flows
    for hardship in (flows.unmet_wh, flows.generated_wh, flows.imported_wh):
        if hardship.any():
            daily = hardship.reshape(-1, 365, 24).sum(axis=2)
            weekly = np.lib.stride_tricks.sliding_window_view(daily, 7, axis=1).sum(axis=2)
            year, day = divmod(int(weekly.argmax()), weekly.shape[1])
            return int(daily.sum(axis=1).argmax()), year, day
    year, day = divmod(int(simulation.charge_pct.argmin()) // 24, 365)
    return year, year, min(max(day - 5, 0), 365 - 7)


def worst_week(simulation: Simulation) -> Drawing:
    _hardest, year, first_day = _worst(simulation)
    week = np.s_[year, 24 * first_day : 24 * first_day + _WEEK_H]
    series_w, charge_pct = (
        {name: w[week] for name, w in _hourly_w(simulation).items()},
        simulation.charge_pct[week],
    )
    plots = _with_charge(simulation, series_w, charge_pct)
    days = [short_weekday_name(first_day + day) for day in range(7)]
    plots[-1].label_x((24 * day + 12, name) for day, name in enumerate(days))

    caption = _("From {date}: {solar} of solar energy, and {use} of use.")
    solar_wh, use_wh, *_others = (energy(float(watts.sum())) for watts in series_w.values())
    sentences = [caption.format(date=_date(first_day), solar=solar_wh, use=use_wh)]
    if short_h := np.count_nonzero(simulation.flows.unmet_wh[week]):
        sentences.append(_("Hours in which some load goes without: {hours}.").format(hours=short_h))
    rows = {
        f"{name} (kWh)": watts.reshape(7, 24).sum(axis=1) / 1000 for name, watts in series_w.items()
    }
    if _battery_works(simulation):
        sentences.append(_("The battery falls to {pct:.0f}%.").format(pct=charge_pct.min()))
        rows[_("Lowest charge (%)")] = charge_pct.reshape(7, 24).min(axis=1)
    svg, table = chart(_("Power in the worst week"), *plots), _table(_("Day"), days, rows)
    return Drawing(title=_("The worst week"), svg=svg, caption=" ".join(sentences), table=table)


def charge_over_the_year(simulation: Simulation) -> Drawing:
    days = simulation.charge_pct[_worst(simulation)[0]].reshape(365, 24)
    lowest, highest = days.min(axis=1), days.max(axis=1)
    plot = Plot((0, 365), range(0, 101, 20), "%")
    plot.area(_("Each day's range"), highest.round().tolist(), _BATTERY, lowest.round().tolist())
    _mark_floor(plot, simulation)
    plot.label_x((day + 15, name) for day, name in zip(FIRST_DAYS, _month_names(), strict=True))
    caption = _("The lowest charge is {pct:.0f}%, on {date}.").format(
        pct=lowest.min(), date=_date(int(lowest.argmin()))
    )
    if (years := simulation.scenario.years) > 1:
        caption = _("The hardest of {years} years.").format(years=years) + f" {caption}"
    rows = {
        _("Lowest"): np.minimum.reduceat(lowest, FIRST_DAYS),
        _("Mean"): np.add.reduceat(days.mean(axis=1), FIRST_DAYS) / np.array(DAYS_IN_MONTH),
    }
    title = _("Battery charge over the year")
    return Drawing(
        title=title,
        svg=chart(title, plot),
        caption=caption,
        table=_table("%", _month_names(), rows),
    )


def monthly_flows(simulation: Simulation) -> Drawing:
    """Above the line, what serves the load. Below it, the solar energy that the site does not use."""
    flows, load_w = simulation.flows, simulation.use.hours.load_w

    def kwh(hourly_wh: Floats) -> Floats:
        return by_month(hourly_wh.mean(axis=0)) / 1000

    served_w = load_w - flows.unmet_wh
    outside_w = np.minimum(flows.imported_wh + flows.generated_wh - flows.dumped_wh, served_w)
    battery_w = np.minimum(
        flows.discharged_wh * simulation.model.plant.inverter_efficiency, served_w - outside_w
    )
    layers = (
        (_("Solar"), kwh(served_w - outside_w - battery_w), SUN, "none"),
        (_("Battery"), kwh(battery_w), _BATTERY, "none"),
        (
            _("Grid") if simulation.scenario.on_grid else _("Generator"),
            kwh(outside_w),
            PANEL,
            "none",
        ),
        (_("Short"), kwh(flows.unmet_wh), WHITE, _SHORT),
        (_("Exported"), -kwh(flows.exported_wh), _PALE_SUN, MUTED),
        (_("Unused"), -kwh(flows.curtailed_wh), "#e9edec", "none"),
    )
    shown = [layer for layer in layers if abs(layer[1].sum()) > 1e-7 * load_w.sum()]
    above, below = (
        sum((v for _n, v, *_c in shown if sign * v.sum() > 0), np.zeros(12)) for sign in (1, -1)
    )
    plot = Plot((0, 12), ticks_over(float(below.min()), float(above.max())), "kWh")
    ends = {True: np.zeros(12), False: np.zeros(12)}
    for name, values, fill, edge in shown:
        is_above = bool(values.sum() > 0)
        plot.bars(name, values.tolist(), ends[is_above].tolist(), fill, edge)
        ends[is_above] = ends[is_above] + values
    plot.label_x((month + 0.5, name) for month, name in enumerate(_month_names()))
    rows = {name: np.abs(np.append(values, values.sum())) for name, values, *_colours in shown}
    totals = "; ".join(f"{name} {energy(1000 * values[-1])}" for name, values in rows.items())
    caption = _(
        "Above zero, what serves your use. Below it, the solar energy left over. In a year: "
        "{totals}."
    )
    title, table = _("Energy by month"), _table("kWh", [*_month_names(), _("Year")], rows)
    return Drawing(
        title=title, svg=chart(title, plot), caption=caption.format(totals=totals), table=table
    )
