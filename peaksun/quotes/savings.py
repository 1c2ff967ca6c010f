"""What the system saves in its first year: money, fuel and CO₂, with the assumptions stated."""

import math
from collections.abc import Iterator
from decimal import Decimal

from django.utils.translation import gettext as _

from peaksun.accounts.models import Company
from peaksun.engine.design import Design
from peaksun.engine.design.metered import annual_use_kwh
from peaksun.engine.money.economics import Economics
from peaksun.engine.phrases import plain
from peaksun.engine.quantities.months import annual_total
from peaksun.engine.schema import Record
from peaksun.engine.simulation.service import GENERATOR_LITRES_PER_KWH
from peaksun.engine.sizing.loads.assessment import daily_wh
from peaksun.engine.sizing.performance import Performance

DIESEL_CO2_KG_PER_LITRE = 2.68
LEAST_GENERATOR_WH = 1000


class YearlySavings(Record):
    money: Decimal | None = None
    """None when the tariff or the fuel price is not known."""
    fuel_litres: float | None = None
    co2_kg: float
    payback_years: float | None = None
    assumptions: tuple[str, ...]


def usual_self_consumed_pct(design: Design) -> float:
    return 100 if design.stores_surplus else 80 if design.has_battery else 50


def known_use_kwh(design: Design) -> float | None:
    """The whole site's use in a year. A battery's load list is only a part of it."""
    if design.savings.annual_use_kwh is not None:
        return design.savings.annual_use_kwh
    if (metered_kwh := annual_use_kwh(design.usage)) is not None:
        return metered_kwh
    listed_kwh = (
        0 if design.battery_carries_loads else round(annual_total(daily_wh(design.loads)) / 1000)
    )
    return design.goal.annual_kwh or listed_kwh or None


def is_too_small_for_a_generator(design: Design) -> bool:
    """A few d.c. lamps replace kerosene or nothing, unless the installer gives the fuel's figures
    for this project.
    """
    stated = design.savings
    if (
        design.system != "off-grid"
        or stated.fuel_per_litre is not None
        or stated.generator_litres_per_kwh
    ):
        return False
    is_all_dc = all(load.supply == "dc" for load in design.loads if load.count)
    return (
        is_all_dc and not design.has_generator and max(daily_wh(design.loads)) < LEAST_GENERATOR_WH
    )


def estimate_savings(
    design: Design,
    performance: Performance,
    company: Company,
    total: Decimal,
    economics: Economics | None = None,
) -> YearlySavings | None:
    """For a design that cannot be simulated.

    Of the tariff in `economics`, it takes the lowest price.
    """
    if (
        design.retrofit
    ):  # The panels were already saving this, and the battery must not take the credit.
        return None
    if economics and (tariff := economics.tariff):
        lowest = min((*tariff.prices, *(tier.per_kwh for tier in tariff.tiers)))
        rates = {"tariff_per_kwh": lowest, "export_per_kwh": tariff.export_per_kwh or Decimal(0)}
        design = design.but(savings=design.savings.but(**rates))
    savings = (_fuel_displaced if design.system == "off-grid" else _bill_avoided)(
        design, performance, company
    )
    if not savings.money:
        return savings
    method = (
        _("Simple payback is the price divided by the first year's saving.")
        + " "
        + (
            _("It leaves out changes in prices, ageing, replacement batteries and upkeep.")
            if design.has_battery
            else _("It leaves out changes in prices, ageing and upkeep.")
        )
    )
    return savings.but(
        payback_years=float(total / savings.money), assumptions=(*savings.assumptions, method)
    )


def _first_given(*rates: Decimal | None) -> Decimal | None:
    return next((rate for rate in rates if rate is not None), None)


def _bill_avoided(design: Design, performance: Performance, company: Company) -> YearlySavings:
    stated, money, generated_kwh = design.savings, company.money, performance.annual_kwh
    share_pct = (
        usual_self_consumed_pct(design)
        if stated.self_consumed_pct is None
        else stated.self_consumed_pct
    )
    use_kwh = known_use_kwh(design)
    used_kwh = min(generated_kwh * share_pct / 100, math.inf if use_kwh is None else use_kwh)
    limit_kw = design.supply.export_limit_kw
    exported_kwh = 0 if design.stores_surplus or limit_kw == 0 else generated_kwh - used_kwh
    tariff = _first_given(stated.tariff_per_kwh, company.tariff_per_kwh)
    export_rate = _first_given(stated.export_per_kwh, company.export_per_kwh) or Decimal(0)

    assumptions, saved = [], None
    if tariff is not None:
        saved = money.round(Decimal(used_kwh) * tariff + Decimal(exported_kwh) * export_rate)
        words = _(
            "You use {share:.0%} of the solar energy yourself ({kwh:,.0f} kWh a year), "
            "in place of electricity at {price} a kWh."
        )
        assumptions.append(
            words.format(
                share=used_kwh / generated_kwh, kwh=used_kwh, price=money.format_rate(tariff)
            )
        )
        if use_kwh is None:
            assumptions.append(_("If your bills show less use than that, the saving will be less."))
        if exported_kwh:
            paid = _("The other {kwh:,.0f} kWh goes to the grid, for {price} a kWh.")
            words = (
                paid
                if export_rate
                else _("The other {kwh:,.0f} kWh goes to the grid, for no payment.")
            )
            assumptions.append(words.format(kwh=exported_kwh, price=money.format_rate(export_rate)))
            if limit_kw:
                words = _("The utility takes {kw} kW at most, which may make that less.")
                assumptions.append(words.format(kw=plain(limit_kw)))
        elif limit_kw == 0 and used_kwh < generated_kwh:
            assumptions.append(_("The utility allows no export, so the rest is not generated."))
    assumptions.append(grid_co2_assumption(company))
    co2_kg = (used_kwh + exported_kwh) * company.grid_co2_kg_per_kwh
    return YearlySavings(money=saved, co2_kg=co2_kg, assumptions=tuple(assumptions))


def _fuel_displaced(design: Design, performance: Performance, company: Company) -> YearlySavings:
    litres_per_kwh = design.savings.generator_litres_per_kwh or GENERATOR_LITRES_PER_KWH
    litres = performance.covered_kwh * litres_per_kwh
    fuel_price = _first_given(design.savings.fuel_per_litre, company.fuel_per_litre)
    burning = _(
        "Without the system, a diesel generator would supply the same {kwh:,.0f} kWh a year, "
        "burning {litres} litres for each kWh."
    ).format(kwh=performance.covered_kwh, litres=plain(litres_per_kwh))
    return YearlySavings(
        money=None if fuel_price is None else company.money.round(Decimal(litres) * fuel_price),
        fuel_litres=litres,
        co2_kg=litres * DIESEL_CO2_KG_PER_LITRE,
        assumptions=(burning, *fuel_assumptions(fuel_price, company)),
    )


def fuel_assumptions(per_litre: Decimal | None, company: Company) -> Iterator[str]:
    if per_litre is not None:
        yield _("Fuel costs {price} a litre.").format(price=company.money.format_rate(per_litre))
    yield _("Each litre of diesel releases {kg} kg of CO₂.").format(kg=DIESEL_CO2_KG_PER_LITRE)


def grid_co2_assumption(company: Company) -> str:
    return _("Each kWh from the grid would have released {kg} kg of CO₂.").format(
        kg=plain(company.grid_co2_kg_per_kwh)
    )
