"""What a simulated saving assumes, in words for the customer."""

from collections.abc import Iterator

from django.utils.translation import gettext as _

from peaksun.accounts.models import Company
from peaksun.engine.money.currency import Currency, whole
from peaksun.engine.money.replacements import lives
from peaksun.engine.phrases import plain
from peaksun.engine.simulation import Simulation

from ..savings import fuel_assumptions, grid_co2_assumption
from ..tariff_words import describe
from .returns import Case


def off_grid_assumptions(simulation: Simulation, case: Case, company: Company) -> Iterator[str]:
    economics, money = case.economics, company.money
    yield _(
        "Without the system, a diesel generator would supply the same {kwh:,.0f} kWh a year, "
        "burning {litres:,.0f} litres. Buying that generator is not counted."
    ).format(kwh=case.new.served_kwh[0], litres=case.fuel_before_l)
    if simulation.design.has_generator:
        yield _("The fuel of the system's own generator is taken off the saving.")
    if service := economics.generator_service_per_h:
        yield _("Servicing a generator costs {price} for each hour that it runs.").format(
            price=money.format_rate(service)
        )
    yield from fuel_assumptions(economics.fuel_per_litre, company)


def grid_assumptions(simulation: Simulation, case: Case, company: Company) -> Iterator[str]:
    economics = case.economics
    yield simulation.use.source
    if not case.use_is_known:
        yield _("If your bills show less use than that, the saving may be less.")
    if simulation.design.retrofit:
        yield _(
            "Only what the battery adds is counted: the existing panels keep the credit for their "
            "own saving."
        )
    if economics.self_consumed_pct is not None:
        yield _(
            "In place of the simulated share, the saving assumes that you use {pct}% of the solar "
            "energy yourself, up to each month's use."
        ).format(pct=plain(economics.self_consumed_pct))
    if tariff := economics.tariff:
        if tariff.name:
            yield _("The tariff is “{name}”.").format(name=tariff.name)
        yield from describe(tariff, company.money)
    if "backup" in simulation.design.battery_functions:
        yield _("No value is put on having power in a cut.")
    yield grid_co2_assumption(company)


def lifetime_assumptions(case: Case, money: Currency) -> list[str]:
    economics = case.economics
    if not economics.escalation_pct:
        trend = _("Amounts are in today's money, and energy prices keep pace with inflation.")
    elif economics.escalation_pct > 0:
        trend = _(
            "Amounts are in today's money, and energy prices rise {pct}% a year on top of "
            "inflation."
        )
    else:
        trend = _(
            "Amounts are in today's money, and energy prices fall {pct}% a year behind inflation."
        )
    sentences = [
        trend.format(pct=plain(abs(economics.escalation_pct))),
        _(
            "The panels lose {ageing}% of their output a year, and maintenance costs {upkeep}% of "
            "the price a year."
        ).format(
            ageing=plain(economics.module_ageing_pct), upkeep=plain(economics.maintenance_pct)
        ),
    ]
    return [*sentences, *replacements(case, money)]


def replacements(case: Case, money: Currency) -> Iterator[str]:
    wording = (
        _("The battery lasts about {years} years, and costs {price} to replace."),
        _("Inverters and controllers last about {years} years, and cost {price} to replace."),
        _("The generator lasts about {years} years, and costs {price} to replace."),
    )
    for words, price, life in zip(
        wording, case.capital_cost[1:], lives(case.economics, case.new, case.aged), strict=True
    ):
        if price:
            yield words.format(
                years=plain(round(float(life[0]), 1)), price=money.format_estimate(whole(price))
            )
