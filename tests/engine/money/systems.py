"""Designs and quantities written by hand, so that a price can be checked on paper."""

from peaksun.engine.design import Design
from peaksun.engine.money.bill_of_materials import BillOfMaterials
from peaksun.engine.money.pricing import price_design
from peaksun.engine.money.rates import InstallationRate, PlainRates, SalesTerms


def product(model, cost, **ratings):
    return {"make": "Generic", "model": model, "cost": cost, **ratings}


# An off-grid system with every kind of equipment but a PV inverter. No two counts are the same.
VILLAGE = {
    "system": "off-grid",
    "backup": "generator-all",
    "loads": [{"watts": 500, "hours": 4}],
    "module": product("M", 100, pmax_w=400),
    "controller": product("C", 200),
    "battery": product("B", 300, chemistry="lead-acid", voltage_v=12, capacity_ah=100),
    "battery_inverter": product("I", 500),
    "generator": product("G", 700),
}
VILLAGE_BILL = BillOfMaterials(
    quantities={
        "module": 12,
        "controller": 2,
        "battery": 16,
        "battery_inverter": 3,
        "generator": 1,
    },
    array_wp=4800,
    strings=5,
    battery_wh=19_200,
    battery_strings=4,
)

ROOF = {
    "system": "grid-tied",
    "module": product("M", 100, pmax_w=400),
    "pv_inverter": product("P", 600, ac_w=3000),
}
ROOF_BILL = BillOfMaterials(quantities={"module": 8, "pv_inverter": 1}, array_wp=3200, strings=2)

RETROFIT = ROOF | {
    "system": "grid-battery",
    "coupling": "ac",
    "retrofit": True,
    "battery": VILLAGE["battery"],
    "battery_inverter": VILLAGE["battery_inverter"],
}
RETROFIT_BILL = ROOF_BILL.but(
    quantities=ROOF_BILL.quantities | {"battery": 4, "battery_inverter": 1},
    battery_wh=4800,
    battery_strings=1,
)


def rate(basis, cost=10, name="Work", section="labour", **fields):
    return InstallationRate(name=name, section=section, basis=basis, cost=cost, **fields)


def price(design=ROOF, bill=ROOF_BILL, rates=(), parts=None, pricing=None, **terms):
    design = Design.parse(design | {"pricing": pricing or {}})
    return price_design(design, bill, PlainRates(SalesTerms(**terms), rates, parts or {}))


def line(price, key):
    return next((line for line in price.lines if line.key == key), None)
