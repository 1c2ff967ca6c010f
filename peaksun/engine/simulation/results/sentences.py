"""The simulation's results in plain words, for the customer."""

from collections.abc import Iterator, Mapping

from peaksun.engine.design import Design
from peaksun.engine.language import gettext as _
from peaksun.engine.simulation.balance.outage import LONGEST_CUT_H

Figures = Mapping[str, float]


def sentences_of(design: Design, figures: Figures, use_is_known: bool) -> Iterator[str]:
    if design.system == "off-grid":
        days, critical_days = figures["days_short"], figures.get("critical_days_short")
        if days and critical_days == 0:
            sentence = _(
                "Expect the critical appliances to stay on, and the others to be off for a time on "
                "{how_often}."
            )
            yield sentence.format(how_often=how_often(days))
        else:
            yield _shortage(figures)
        if critical_days:
            yield _("The critical appliances lose power on {how_often}.").format(
                how_often=how_often(critical_days)
            )
    else:
        if "backup_h" in figures and "backup" in design.battery_functions:
            yield _backup(figures["backup_h"], figures["least_backup_h"])
        if design.savings.self_consumed_pct is None or design.retrofit:
            yield _solar_share(figures, use_is_known)
        else:  # The installer's own share stands in the quotation.
            yield _("Expect about {kwh:,.0f} kWh of solar energy a year.").format(
                kwh=figures["pv_ac_kwh"]
            )
        if (limit_kw := design.control.peak_limit_kw) is not None and design.has_battery:
            yield _peak(figures["peak_import_kw"], limit_kw)
    if "generator_h" in figures:
        yield _generator(figures["generator_h"], figures["fuel_l"])
    if "battery_life_years" in figures:
        years = design.savings.battery_life_years or figures["battery_life_years"]
        yield _("The battery should last about {time}.").format(time=_years(years))


def how_often(days: float) -> str:
    """Never rounded down to nothing."""
    if days >= 1.5:
        return _("about {days:.0f} days a year").format(days=days)
    return (
        _("about 1 day a year")
        if days > 0.6
        else _("about 1 day in {years:.0f} years").format(years=1 / days)
    )


def _shortage(figures: Figures) -> str:
    days, worst, years = figures["days_short"], figures["worst_days_short"], figures["years"]
    if not days:
        if years == 1:
            return _(
                "In a typical year the system never runs short, but a very dull spell could still "
                "empty it."
            )
        return _("In {years:.0f} simulated years the system never ran short.").format(years=years)
    if years == 1:
        return _("Expect to run short on {how_often}, and on more in a dull year.").format(
            how_often=how_often(days)
        )
    if worst <= max(1, round(days)):
        return _("Expect to run short on {how_often}.").format(how_often=how_often(days))
    sentence = _(
        "Expect to run short on {how_often}, and on {worst:.0f} days in the worst of {years:.0f} "
        "years."
    )
    return sentence.format(how_often=how_often(days), worst=worst, years=years)


def _solar_share(figures: Figures, use_is_known: bool) -> str:
    known = _(
        "Expect the sun to supply about {share:.0f}% of your use. You use {own:.0f}% of the solar "
        "energy yourself."
    )
    guessed = _(
        "If you use {kwh:,.0f} kWh a year, the sun supplies about {share:.0f}% of it, "
        "and you use {own:.0f}% of the solar energy yourself."
    )
    shares = {"share": figures["solar_share_pct"], "own": figures["self_consumed_pct"]}
    return (known if use_is_known else guessed).format(kwh=figures["load_kwh"], **shares)


def _peak(highest_kw: float, limit_kw: float) -> str:
    held = _("The battery holds your hourly demand to {limit:g} kW.")
    missed = _(
        "The battery cannot always hold your hourly demand to {limit:g} kW: it reaches "
        "{highest:.1f} kW."
    )
    return (held if highest_kw <= limit_kw * 1.001 + 0.001 else missed).format(
        limit=limit_kw, highest=highest_kw
    )


def duration(hours: float) -> str:
    """Rounded down: the customer will hold us to it."""
    if hours >= LONGEST_CUT_H:
        return _("a week or more")
    if hours >= 48:
        return _("{days} days").format(days=int(hours / 24))
    if hours >= 2:
        return _("{hours} hours").format(hours=int(hours))
    return _("an hour") if hours >= 1 else _("less than an hour")


def _backup(typical_h: float, least_h: float) -> str:
    if duration(typical_h) == duration(least_h):
        return _("In a power cut, expect backup for {typical}.").format(typical=duration(typical_h))
    sentence = _(
        "In a power cut, expect backup for {typical} with the usual sun, and for {least} at the "
        "worst time."
    )
    return sentence.format(typical=duration(typical_h), least=duration(least_h))


def _generator(run_h: float, fuel_l: float) -> str:
    if run_h < 1.5:
        return _(
            "The generator is hardly ever needed. Run it monthly all the same, so that it starts."
        )
    sentence = _(
        "Expect the generator to run about {hours:,.0f} hours a year, and to burn {litres:,.0f} "
        "litres."
    )
    return sentence.format(hours=run_h, litres=max(fuel_l, 2))


def _years(years: float) -> str:
    return _("{years:.0f} years").format(years=years) if years >= 1.5 else _("a year, or less")
