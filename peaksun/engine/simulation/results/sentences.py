"""The simulation's results in plain words, for the customer."""

from collections.abc import Iterator, Mapping

from peaksun.engine.design import Design
from peaksun.engine.language import gettext as _
from peaksun.engine.simulation.balance.outage import LONGEST_CUT_H

Figures = Mapping[str, float]
"""The simulation's single values, by their names."""

_ROUNDS_TO_TWO = 1.5
"""From here up, a rounded number is a plural."""
_ABOUT_ONE_DAY = 0.6
_ROUNDING_SHARE = 1.001
_ROUNDING_KW = 0.001
"""Single precision can leave a peak that was held this far above its limit."""


def sentences_of(design: Design, figures: Figures, use_is_known: bool) -> Iterator[str]:
    """What to expect of the system, with the most important first."""
    if design.system == "off-grid":
        yield from _off_grid(figures)
    else:
        yield from _on_grid(design, figures, use_is_known)
    if "generator_h" in figures:
        yield _generator(figures["generator_h"], figures["fuel_l"])
    if "battery_life_years" in figures:
        years = design.savings.battery_life_years or figures["battery_life_years"]
        yield _("The battery should last about {time}.").format(time=_years(years))


def how_often(days: float) -> str:
    """Days a year in words. They are never rounded down to nothing."""
    if days >= _ROUNDS_TO_TWO:
        return _("about {days:.0f} days a year").format(days=days)
    if days > _ABOUT_ONE_DAY:
        return _("about 1 day a year")
    return _("about 1 day in {years:.0f} years").format(years=1 / days)


def duration(hours: float) -> str:
    """Hours of backup in words. They are rounded down, since the customer will rely on them."""
    if hours >= LONGEST_CUT_H:
        return _("a week or more")
    if hours >= 48:
        return _("{days} days").format(days=int(hours / 24))
    if hours >= 2:
        return _("{hours} hours").format(hours=int(hours))
    return _("an hour") if hours >= 1 else _("less than an hour")


def _off_grid(figures: Figures) -> Iterator[str]:
    days = figures["days_short"]
    critical_days = figures.get("critical_days_short")  # None where no load is critical.
    if days and critical_days == 0:
        words = _(
            "Expect the critical appliances to stay on, and the others to be off for a time on "
            "{how_often}."
        )
        yield words.format(how_often=how_often(days))
    else:
        yield _shortage(days, figures["worst_days_short"], figures["years"])
    if critical_days:
        words = _("The critical appliances lose power on {how_often}.")
        yield words.format(how_often=how_often(critical_days))


def _shortage(days: float, worst_days: float, years: float) -> str:
    if not days and years == 1:
        return _(
            "In a typical year the system never runs short, but a very dull spell could still "
            "empty it."
        )
    if not days:
        return _("In {years:.0f} simulated years the system never ran short.").format(years=years)
    if years == 1:
        words = _("Expect to run short on {how_often}, and on more in a dull year.")
    elif worst_days <= max(1, round(days)):
        words = _("Expect to run short on {how_often}.")
    else:
        words = _(
            "Expect to run short on {how_often}, and on {worst:.0f} days in the worst of "
            "{years:.0f} years."
        )
    return words.format(how_often=how_often(days), worst=worst_days, years=years)


def _on_grid(design: Design, figures: Figures, use_is_known: bool) -> Iterator[str]:
    if "backup_h" in figures and "backup" in design.battery_functions:
        yield _backup(figures["backup_h"], figures["least_backup_h"])
    if design.savings.self_consumed_pct is None or design.retrofit:
        yield _solar_share(figures, use_is_known)
    else:
        # The installer's own share stands in the quotation.
        words = _("Expect about {kwh:,.0f} kWh of solar energy a year.")
        yield words.format(kwh=figures["pv_ac_kwh"])
    limit_kw = design.control.peak_limit_kw
    if limit_kw is not None and design.has_battery:
        yield _peak(figures["peak_import_kw"], limit_kw)


def _backup(typical_h: float, least_h: float) -> str:
    typical = duration(typical_h)
    least = duration(least_h)
    if typical == least:
        return _("In a power cut, expect backup for {typical}.").format(typical=typical)
    words = _(
        "In a power cut, expect backup for {typical} with the usual sun, and for {least} at the "
        "worst time."
    )
    return words.format(typical=typical, least=least)


def _solar_share(figures: Figures, use_is_known: bool) -> str:
    if use_is_known:
        words = _(
            "Expect the sun to supply about {share:.0f}% of your use. You use {own:.0f}% of the "
            "solar energy yourself."
        )
    else:
        words = _(
            "If you use {kwh:,.0f} kWh a year, the sun supplies about {share:.0f}% of it, "
            "and you use {own:.0f}% of the solar energy yourself."
        )
    return words.format(
        kwh=figures["load_kwh"], share=figures["solar_share_pct"], own=figures["self_consumed_pct"]
    )


def _peak(highest_kw: float, limit_kw: float) -> str:
    if highest_kw <= limit_kw * _ROUNDING_SHARE + _ROUNDING_KW:
        return _("The battery holds your hourly demand to {limit:g} kW.").format(limit=limit_kw)
    words = _(
        "The battery cannot always hold your hourly demand to {limit:g} kW: it reaches "
        "{highest:.1f} kW."
    )
    return words.format(limit=limit_kw, highest=highest_kw)


def _generator(run_h: float, fuel_l: float) -> str:
    if run_h < _ROUNDS_TO_TWO:
        return _(
            "The generator is hardly ever needed. Run it monthly all the same, so that it starts."
        )
    words = _(
        "Expect the generator to run about {hours:,.0f} hours a year, and to burn {litres:,.0f} "
        "litres."
    )
    return words.format(hours=run_h, litres=max(fuel_l, 2))  # The words are for a plural.


def _years(years: float) -> str:
    if years >= _ROUNDS_TO_TWO:
        return _("{years:.0f} years").format(years=years)
    return _("a year, or less")
