"""What a design will do and save: from the hourly simulation, or where that cannot be run, the
simple estimate.
"""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace

from django.utils.translation import gettext as _

from peaksun.accounts.models import Company
from peaksun.engine.drawings.hourly import hourly_drawings
from peaksun.engine.money.capital_cost import capital_cost_of
from peaksun.engine.money.economics import Economics
from peaksun.engine.money.price import Price
from peaksun.engine.schema import InputError
from peaksun.engine.simulation import Simulation, simulate
from peaksun.engine.simulation.sentences import duration, how_often
from peaksun.engine.simulation.targets import max_unmet_pct
from peaksun.engine.sizing import Sizing
from peaksun.engine.sizing.performance import Performance
from peaksun.quotes.economics import economics_of

from ..savings import (
    DIESEL_CO2_KG_PER_LITRE,
    YearlySavings,
    estimate_savings,
    is_too_small_for_a_generator,
)
from .assumptions import grid_assumptions, lifetime_assumptions, off_grid_assumptions, replacements
from .records import Outlook, Returns
from .returns import Case, returns_of


@dataclass(frozen=True)
class Forecast:
    outlook: Outlook | None = None
    savings: YearlySavings | None = None
    returns: Returns | None = None
    performance: Performance | None = None
    later_costs: tuple[str, ...] = ()


def forecasts(systems: Sequence[tuple[Sizing, Price]], company: Company) -> list[Forecast]:
    """For a quotation's options, which share a site and its assumptions."""
    economics = economics_of(systems[0][0].design, company)
    found, first = [], None
    for sizing, price in systems:
        try:
            simulation = simulate(sizing, economics.tariff) if price.is_complete else None
        except InputError:
            simulation = None
        if simulation and first:
            # A use that is not known is guessed from the array. Options must be compared for one
            # customer.
            simulation = replace(
                simulation,
                use=first.use,
                scenario=replace(simulation.scenario, hours=first.scenario.hours),
            )
        first = first or simulation
        found.append(_forecast(sizing, simulation, economics, price, company))
    return found


def _forecast(
    sizing: Sizing,
    simulation: Simulation | None,
    economics: Economics,
    price: Price,
    company: Company,
) -> Forecast:
    design, performance = sizing.design, Performance.of(sizing)
    if simulation is None:
        estimate = (
            estimate_savings(design, performance, company, price.total, economics)
            if performance
            else None
        )
        return Forecast(savings=estimate, performance=performance)
    if (
        performance
        and simulation.use.is_known
        and (design.usage.import_wh or not economics.is_off_grid)
    ):
        # The load list can be a small part of the use that the bills are for.
        performance = performance.but(
            use_kwh=tuple(round(kwh, 2) for kwh in simulation.monthly_use_kwh)
        )
    outlook = _outlook(simulation, performance)
    if is_too_small_for_a_generator(design):
        later_costs = replacements(_case(simulation, economics, price), company.money)
        return Forecast(outlook, performance=performance, later_costs=tuple(later_costs))
    return Forecast(outlook, *_money(simulation, economics, price, company), performance)


def _money(
    simulation: Simulation, economics: Economics, price: Price, company: Company
) -> tuple[YearlySavings | None, Returns | None]:
    # Off the grid, nobody has said what the existing panels were doing without this battery.
    if simulation.design.retrofit and (economics.is_off_grid or not economics.is_priced):
        return None, None
    case = _case(simulation, economics, price)
    savings = _avoided(simulation, case, company)
    if not economics.is_priced:
        return savings, None
    flows = case.flows()
    returns, payback_years = returns_of(case, flows, company.money), flows.payback_years()
    savings = savings.but(
        money=returns.years[1].saving,
        payback_years=payback_years and max(round(payback_years, 1), 0.1),
        assumptions=(*savings.assumptions, *lifetime_assumptions(case, company.money)),
    )
    return savings, returns


def _case(simulation: Simulation, economics: Economics, price: Price) -> Case:
    output = economics.final_output
    return Case(
        economics,
        capital_cost_of(price),
        new=simulation.operation,
        aged=simulation.aged(output) if economics.is_priced else simulation.operation,
        baseline=simulation.baseline,
        aged_baseline=simulation.aged_baseline(output) if simulation.design.retrofit else None,
        use_is_known=simulation.use.is_known,
    )


def _outlook(simulation: Simulation, performance: Performance | None) -> Outlook:
    figures, note = simulation.figures, list(simulation.sources)
    if performance:
        words = _(
            "Followed hour by hour, new panels make {simulated:,.0f} kWh a year available. The "
            "{guideline:,.0f} kWh given elsewhere is the guideline's figure, which allows fixed "
            "losses instead."
        )
        note.append(words.format(simulated=figures["pv_ac_kwh"], guideline=performance.annual_kwh))
        if not is_too_small_for_a_generator(simulation.design):
            note.append(_("The savings rest on the hourly figure."))
    unmet_pct, most_pct = figures["unmet_pct"], max_unmet_pct(simulation.design)
    shortfall = _(
        "The simulation leaves {unmet:.3g}% of the energy unsupplied, against a target of "
        "{most:g}%."
    )
    is_short = simulation.design.system == "off-grid" and unmet_pct > most_pct
    return Outlook(
        sentences=simulation.sentences,
        on_cover=_on_cover(simulation),
        basis=" ".join(note),
        comparable=tuple(_comparable(simulation)),
        shortfall=shortfall.format(unmet=unmet_pct, most=most_pct) if is_short else "",
        figures=tuple(simulation.sheet.figures.values()),
        drawings=tuple(hourly_drawings(simulation)),
    )


def _on_cover(simulation: Simulation) -> int:
    design, figures = simulation.design, simulation.figures
    if (
        design.system == "off-grid"
    ):  # Days short mean little to a clinic without what happens to its critical loads.
        return 2 if "critical_days_short" in figures and figures["days_short"] else 1
    has_backup = "backup_h" in figures and "backup" in design.battery_functions
    # With the installer's own share it is only a yearly energy, and the cover has the guideline's.
    return int(has_backup or design.savings.self_consumed_pct is None or design.retrofit)


def _comparable(simulation: Simulation) -> Iterator[tuple[str, str]]:
    figures, design = simulation.figures, simulation.design
    if design.system == "off-grid":
        days = figures["days_short"]
        yield _("Runs short"), how_often(days) if days else _("Never, in the years simulated")
    else:
        yield _("Use met by the sun"), f"{figures['solar_share_pct']:.0f}%"
    if "least_backup_h" in figures and "backup" in design.battery_functions:
        yield _("Backup at the worst time"), duration(figures["least_backup_h"])
    if "fuel_l" in figures:
        yield (
            _("Generator's fuel"),
            _("{litres:,.0f} litres a year").format(litres=figures["fuel_l"]),
        )


def _avoided(simulation: Simulation, case: Case, company: Company) -> YearlySavings:
    """In the first year."""
    if case.economics.is_off_grid:
        litres = case.fuel_before_l - float(case.new.fuel_l[0])
        return YearlySavings(
            fuel_litres=max(round(litres), 0),
            co2_kg=round(litres * DIESEL_CO2_KG_PER_LITRE),
            assumptions=tuple(off_grid_assumptions(simulation, case, company)),
        )
    before_kwh, after_kwh = (
        float((each.import_kwh - each.export_kwh).sum()) for each in (case.baseline, case.billed)
    )
    return YearlySavings(
        co2_kg=round((before_kwh - after_kwh) * company.grid_co2_kg_per_kwh),
        assumptions=tuple(grid_assumptions(simulation, case, company)),
    )
