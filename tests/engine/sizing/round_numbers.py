"""Systems whose every figure can be worked out in the head.

The module's cold Voc is 50 × 1.04 = 52 V, its cold Vmp 41.6 V, and its hot Vmp 40 × 0.8 = 32 V.
At 25 °C on the ground it gives 400 × 0.9 = 360 W, and 1,800 Wh in the five hours of sun.
"""

from peaksun.engine.design import Design
from peaksun.engine.sizing import size

SITE = {"latitude": -18, "plane_psh": 5, "day_temp_c": 25, "min_temp_c": 15}
MODULE = {
    "pmax_w": 400,
    "voc_v": 50,
    "vmp_v": 40,
    "isc_a": 10,
    "imp_a": 10,
    "cells": 72,
    "voc_coeff_pct": -0.4,
    "pmax_coeff_pct": -0.4,
    "tolerance_pct": 0,
}
NO_LOSSES = {
    "dirt_loss_pct": 0,
    "dc_cable_loss_pct": 0,
    "mppt_efficiency_pct": 100,
    "battery_wh_efficiency_pct": 100,
    "charger_efficiency_pct": 100,
    "oversize_pct": 0,
}


def changed(design, **changes):
    """A dict is merged into the dict that it replaces, and None takes a field away."""
    merged = dict(design)
    for field, value in changes.items():
        is_merged = isinstance(value, dict) and isinstance(design.get(field), dict)
        merged[field] = changed(design[field], **value) if is_merged else value
    return {field: value for field, value in merged.items() if value is not None}


def array(modules, series):
    return [{"mounting": "ground", "modules": modules, "series": series}]


ROOF = {
    "system": "grid-tied",
    "site": SITE,
    "module": MODULE,
    "assumptions": NO_LOSSES,
    # Two strings of 10: 520 V and 416 V when cold, 320 V when hot, 20 A, 8,000 Wp and 7,200 W.
    "arrays": array(20, 10),
    "pv_inverter": {
        "kind": "pv",
        "ac_w": 8000,
        "max_dc_v": 600,
        "mppt_min_v": 200,
        "mppt_max_v": 500,
        "max_input_a": 30,
        "mppt_inputs": 1,
    },
}

OFF_GRID = {
    "system": "off-grid",
    "coupling": "dc-mppt",
    "site": SITE,
    "module": MODULE,
    "assumptions": NO_LOSSES | {"system_v": 48, "autonomy_days": 1, "inverter_efficiency_pct": 80},
    # 960 W at a power factor of 0.5 is 1,920 VA, and 5,760 VA as it starts. From the battery that
    # is 2,400 W (50 A) and 7,200 W (150 A). It takes 960 × 4 ÷ 0.8 = 4,800 Wh a day.
    "loads": [{"watts": 960, "hours": 4, "power_factor": 0.5, "surge_factor": 3, "critical": True}],
    # Two strings of 3: 156 V when cold, 96 V when hot, 20 A, and 2,400 Wp, which charge at 50 A.
    "arrays": array(6, 3),
    "controller": {
        "kind": "mppt",
        "rated_a": 60,
        "max_pv_v": 200,
        "max_input_a": 30,
        "battery_voltages_v": [24, 48],
        "count": 1,
    },
    # Four in series, in two strings: 48 × 400 × 2 = 38,400 Wh at C20.
    "battery": {
        "voltage_v": 12,
        "c1_ah": 100,
        "c5_ah": 200,
        "c10_ah": 300,
        "c20_ah": 400,
        "strings": 2,
    },
    "battery_inverter": {
        "kind": "inverter-charger",
        "battery_v": 48,
        "continuous_va": 3000,
        "surge_va": 9000,
    },
}

# Two 24 V packs in series, in two strings, so each of the four packs bears a quarter of the power.
LITHIUM = OFF_GRID | {
    "battery": {
        "chemistry": "lithium",
        "voltage_v": 25.6,
        "capacity_ah": 100,
        "max_discharge_w": 1000,
        "surge_w": 2000,
        "max_charge_w": 1000,
        "max_series": 2,
        "max_strings": 4,
        "strings": 2,
    }
}

# The charger draws 25 × 48 × 1.2 = 1,440 W. With the load that is 2,400 W and 3,360 VA, 7,200 VA
# as the load starts, and 3,840 ÷ 24 + 1,440 = 1,600 W on average.
GENERATOR = changed(
    OFF_GRID,
    backup="generator-all",
    assumptions={"charger_a": 25},
    battery_inverter={"charger_a": 40},
    generator={"rated_w": 3000, "rated_va": 4000},
)

# Three strings of 2, since 2 × 72 cells suit 48 V: 104 V when cold, and 30 A.
PWM = changed(
    OFF_GRID,
    coupling="dc-pwm",
    arrays=array(6, 2),
    controller={"kind": "pwm", "max_input_a": None},
)

BACKUP = changed(OFF_GRID, system="grid-battery", battery_inverter={"kind": "battery"})

HYBRID = changed(
    BACKUP,
    coupling="hybrid",
    controller=None,
    battery_inverter=None,
    arrays=array(10, 10),
    pv_inverter=ROOF["pv_inverter"] | {"kind": "hybrid", "battery_v": 48, "surge_va": 16000},
)

AC_COUPLED = changed(
    BACKUP, coupling="ac", controller=None, arrays=array(10, 10), pv_inverter=ROOF["pv_inverter"]
)


def sized(design):
    return size(Design.parse(design))


def found(design, code):
    """The checks with this code."""
    return [check for check in sized(design).sheet.checks if check.code == code]


def levels(design, code):
    return [check.level for check in found(design, code)]
