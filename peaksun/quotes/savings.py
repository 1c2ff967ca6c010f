"""What the system saves in its first year: money, fuel and CO₂, with the assumptions stated."""

import math
from decimal import Decimal

from peaksun.accounts.models import Company
from peaksun.designs.document import Design
from peaksun.designs.performance import Performance
from peaksun.designs.simulation.cash_flow import Economics
from peaksun.designs.simulation.service import GENERATOR_LITRES_PER_KWH
from peaksun.designs.sizing.loads import daily_wh
from peaksun.designs.sizing.metered import annual_use_kwh
from peaksun.irradiation.months import annual_total
from peaksun.schema import Record
from peaksun.tabular.numbers import plain

DIESEL_CO2_KG_PER_LITRE = 2.68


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
    listed_kwh = 0 if design.battery_carries_loads else round(annual_total(daily_wh(design.loads)) / 1000)
    return design.goal.annual_kwh or listed_kwh or None


def estimate_savings(
    design: Design, performance: Performance, company: Company, total: Decimal, economics: Economics | None = None
) -> YearlySavings | None:
    """For a design that cannot be simulated. Of the tariff in `economics`, it takes the lowest price."""
    if design.retrofit:  # The panels were already saving this, and the battery must not take the credit.
        return None
    if economics and (tariff := economics.tariff):
        lowest = min((*tariff.prices, *(tier.per_kwh for tier in tariff.tiers)))
        rates = {"tariff_per_kwh": lowest, "export_per_kwh": tariff.export_per_kwh or Decimal(0)}
        design = design.but(savings=design.savings.but(**rates))
    savings = (_fuel_displaced if design.system == "off-grid" else _bill_avoided)(design, performance, company)
    if not savings.money:
        return savings
    method = (
        "Simple payback is the price divided by the first year's saving. It leaves out changes in prices, "
        f"ageing{', replacement batteries' if design.has_battery else ''} and upkeep."
    )
    return savings.but(payback_years=float(total / savings.money), assumptions=(*savings.assumptions, method))


def _first_given(*rates: Decimal | None) -> Decimal | None:
    return next((rate for rate in rates if rate is not None), None)


def _bill_avoided(design: Design, performance: Performance, company: Company) -> YearlySavings:
    stated, money, generated_kwh = design.savings, company.money, performance.annual_kwh
    share_pct = usual_self_consumed_pct(design) if stated.self_consumed_pct is None else stated.self_consumed_pct
    use_kwh = known_use_kwh(design)
    used_kwh = min(generated_kwh * share_pct / 100, math.inf if use_kwh is None else use_kwh)
    limit_kw = design.supply.export_limit_kw
    exported_kwh = 0 if design.stores_surplus or limit_kw == 0 else generated_kwh - used_kwh
    tariff = _first_given(stated.tariff_per_kwh, company.tariff_per_kwh)
    export_rate = _first_given(stated.export_per_kwh, company.export_per_kwh) or Decimal(0)

    assumptions, saved = [], None
    if tariff is not None:
        saved = money.round(Decimal(used_kwh) * tariff + Decimal(exported_kwh) * export_rate)
        assumptions.append(
            f"You use {used_kwh / generated_kwh:.0%} of the solar energy yourself ({used_kwh:,.0f} kWh a year), "
            f"in place of electricity at {money.format_rate(tariff)} a kWh."
        )
        if use_kwh is None:
            assumptions.append("If your bills show less use than that, the saving will be less.")
        if exported_kwh:
            pay = f"{money.format_rate(export_rate)} a kWh" if export_rate else "no payment"
            assumptions.append(f"The other {exported_kwh:,.0f} kWh goes to the grid, for {pay}.")
            if limit_kw:
                assumptions.append(f"The utility takes {plain(limit_kw)} kW at most, which may make that less.")
        elif limit_kw == 0 and used_kwh < generated_kwh:
            assumptions.append("The utility allows no export, so the rest is not generated.")
    assumptions.append(f"Each kWh from the grid would have released {plain(company.grid_co2_kg_per_kwh)} kg of CO₂.")
    co2_kg = (used_kwh + exported_kwh) * company.grid_co2_kg_per_kwh
    return YearlySavings(money=saved, co2_kg=co2_kg, assumptions=tuple(assumptions))


def _fuel_displaced(design: Design, performance: Performance, company: Company) -> YearlySavings:
    litres_per_kwh = design.savings.generator_litres_per_kwh or GENERATOR_LITRES_PER_KWH
    litres = performance.covered_kwh * litres_per_kwh
    fuel_price = _first_given(design.savings.fuel_per_litre, company.fuel_per_litre)
    at_price = "" if fuel_price is None else f", at {company.money.format_rate(fuel_price)} a litre"
    return YearlySavings(
        money=None if fuel_price is None else company.money.round(Decimal(litres) * fuel_price),
        fuel_litres=litres,
        co2_kg=litres * DIESEL_CO2_KG_PER_LITRE,
        assumptions=(
            f"Without the system, a diesel generator would supply the same {performance.covered_kwh:,.0f} kWh a year, "
            f"burning {plain(litres_per_kwh)} litres for each kWh{at_price}.",
            f"Each litre of diesel releases {DIESEL_CO2_KG_PER_LITRE} kg of CO₂.",
        ),
    )
