"""The released calls whose form has changed give what they gave."""

from copy import deepcopy
from dataclasses import replace
from importlib import import_module

import numpy as np
from pytest import approx

from peaksun.engine.design import Design
from peaksun.engine.equipment.ratings import Battery, Controller, Generator, Inverter, Module

from ..engine.sizing.round_numbers import GENERATOR, MODULE, OFF_GRID, ROOF, changed, sized


def released(path):
    module, name = path.split(":")
    return getattr(import_module(f"peaksun.designs.{module}"), name)


def test_derating_takes_a_yes_or_no_for_jica():
    derating = released("sizing.derating:Derating")
    module = Module(pmax_coeff_pct=0, tolerance_pct=10)
    jica = derating(module, 0.5, True)
    assert derating(module, dirt=0.5, is_jica=False).power("ground", 25) == approx(0.45)
    assert replace(jica, dirt=1).power("ground", 25) == approx(0.8)
    assert deepcopy(jica).is_jica
    assert not replace(jica, is_jica=False).is_jica
    assert sized(ROOF).generation.harvest.derating == derating(Module(**MODULE), 1, False)


def test_a_sizing_still_tells_its_method():
    jica = sized(ROOF | {"method": "jica"}).generation.harvest
    paho = sized(OFF_GRID | {"method": "paho"}).generation.harvest
    assert (jica.derating.is_jica, jica.is_paho) == (True, False)
    assert (paho.derating.is_jica, paho.is_paho) == (False, True)
    assert released("sizing.sun:SELF_CLEANING_TILT") == {"seiapi": 10, "jica": 10, "paho": 5}


def test_the_rules_of_a_design():
    assert released("sizing.rules:Rules").of(Design.parse(OFF_GRID)).inverter == 0.8


def test_a_controllers_input():
    controller_input = released("sizing.strings:controller_input")
    assert controller_input(Controller(), 24, is_pwm=True, is_paho=True).current_margin == 1.3
    assert controller_input(Controller(), 24, is_pwm=False, is_paho=False).min_v == 30
    assert released("sizing.strings:least_cells_for_mppt")(24) == 90
    assert released("sizing.harvest:pwm_series")(Module(cells=36), 24) == 2


def test_a_batterys_rates_are_a_list():
    needs = released("sizing.battery_needs:BatteryNeeds")(12, 0.5, 0, 120, 240, 60, 120, 240)
    rates = released("sizing.bank:rate_criteria")(Battery(voltage_v=12, c1_ah=100), needs, 1)
    assert isinstance(rates, list)
    assert [rate.needed for rate in rates] == [10, 20, 5]


def test_the_supplys_arithmetic():
    design = Design.parse(changed(GENERATOR, supply={"voltage_v": 120, "phases": 3}))
    assert released("sizing.circuits:supply_v")(design) == 120
    assert released("sizing.circuits:phases_of")(design, Generator()) == 3
    assert released("sizing.circuits:line_current_a")(design, Inverter(ac_w=1200)) == 10


def test_a_generators_charger_is_given_at_the_nominal_voltage():
    sizing = sized(GENERATOR)
    model = released("simulation.plant:with_generator")(
        machine=released("simulation.plant:machine_of")(sizing),
        design=sizing.design,
        generator=Generator(rated_w=2000),
        charger_w=1000,
    )
    assert model.plant.mains_charger_w == approx(1150)


def test_the_inverter_is_poor_at_part_load_and_clips():
    inverter_output_w = released("simulation.solar:inverter_output_w")
    # At a tenth of its rating: 0.96 ÷ 0.9637 × (0.9858 − 0.00162 − 0.059) = 0.9216.
    found = inverter_output_w(np.array([0, 2, 100, 1000, 1500, 100_000.0]), 960, 0.96)
    assert found == approx([0, 0, 92.16, 960, 960, 960], abs=0.01)
    assert inverter_output_w(np.array([600.0]), 1000, 1.0)[0] <= 600
