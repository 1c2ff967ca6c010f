"""What holds for every sized system: its working adds up, and any rating may be missing."""

import re

import pytest
from pytest import approx

from .round_numbers import (
    AC_COUPLED,
    BACKUP,
    GENERATOR,
    HYBRID,
    LITHIUM,
    OFF_GRID,
    PWM,
    ROOF,
    changed,
    sized,
)

MIXED_LOADS = [
    *OFF_GRID["loads"],
    {"watts": 50, "hours": [2] * 11 + [6], "supply": "dc", "critical": True},
    {"watts": 100, "hours": 1, "motor": True},
]
COLD = {"battery_temp_c": 12, "battery_allowance_pct": 15, "charger_efficiency_pct": 90}
OPEN_ARRAY = [{"mounting": "ground"}]
SYSTEMS = {
    "roof": changed(ROOF, goal={"array_kwp": 8}),
    "jica": changed(ROOF, method="jica", goal={"array_kwp": 8}),
    "lithium": changed(LITHIUM, loads=MIXED_LOADS, assumptions=COLD),
    "generator": changed(GENERATOR, loads=MIXED_LOADS, assumptions=COLD),
    "shedding": changed(OFF_GRID, loads=MIXED_LOADS, assumptions=COLD, backup="load-shedding"),
    "pwm": changed(PWM, module={"isc_coeff_pct": 0.1}),
    "paho": changed(OFF_GRID, method="paho", loads=MIXED_LOADS, arrays=OPEN_ARRAY),
    "paho pwm": changed(PWM, method="paho", arrays=OPEN_ARRAY),
    "backup": BACKUP,
    "zero export": changed(HYBRID, functions=["backup", "zero-export"]),
    "store only": changed(AC_COUPLED, functions=["zero-export"]),
}
EQUIPMENT = ("module", "battery", "controller", "pv_inverter", "battery_inverter", "generator")
AS_PYTHON = str.maketrans({"×": "*", "÷": "/", "−": "-", ",": "", "%": "/100"})


@pytest.mark.parametrize("design", SYSTEMS.values(), ids=SYSTEMS)
def test_the_values_in_the_working_give_the_figure(design):
    figures = sized(design).sheet.figures.values()
    sums = [each for each in figures if re.fullmatch(r"[\d.,%()×÷+− ]+", each.values)]
    assert len(sums) >= 8
    for figure in sums:
        result = eval(figure.values.translate(AS_PYTHON))
        if figure.unit == "%":
            result *= 100
        if figure.formula.endswith("rounded down"):
            result = int(result)
        if figure.key == "battery.series":
            result = round(result)
        assert result == approx(figure.value, rel=0.002), figure.key  # Values show four digits.


@pytest.mark.parametrize("design", SYSTEMS.values(), ids=SYSTEMS)
def test_no_figure_or_message_shows_a_rating_that_is_missing(design):
    slots = [slot for slot in EQUIPMENT if slot in design]
    lacking = [{slot: None} for slot in slots]
    lacking += [{slot: {rating: None}} for slot in slots for rating in design[slot]]
    for change in lacking:
        for arrays in (design["arrays"], OPEN_ARRAY):
            sheet = sized(changed(design, arrays=arrays, **change)).sheet
            shown = [check.message for check in sheet.checks]
            shown += [f"{figure.value} {figure.values}" for figure in sheet.figures.values()]
            assert not re.search(r"\b(None|nan)\b", " ".join(shown)), change
