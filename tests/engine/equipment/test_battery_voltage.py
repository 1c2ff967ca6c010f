import pytest
from pytest import approx

from peaksun.engine.equipment.battery_voltage import BatteryVoltage, least_system_v
from peaksun.engine.equipment.ratings import Battery, Controller, Inverter, Module

TWELVE = BatteryVoltage(12)


def test_the_range_of_a_twelve_volt_bank():
    # Six cells at 1.75, 2.4 and 2.5 V.
    assert (TWELVE.lowest_v, TWELVE.absorption_v, TWELVE.highest_v) == approx((10.5, 14.4, 15))
    assert TWELVE.pwm_array_v == approx(14)


def test_power_and_current_at_each_voltage():
    assert (TWELVE.current_a(1260), TWELVE.highest_current_a(1260)) == approx((105, 120))
    assert (TWELVE.power_w(10), TWELVE.bulk_power_w(10)) == approx((120, 138))
    assert TWELVE.absorption_power_w(10) == approx(144)
    assert TWELVE.capacity_ah(1200) == 100


@pytest.mark.parametrize(("system_v", "pwm", "mppt"), [(12, 36, 54), (24, 72, 90), (48, 144, 162)])
def test_cells_in_a_string_by_table_6_of_seiapi_2020(system_v, pwm, mppt):
    voltage = BatteryVoltage(system_v)
    assert (voltage.pwm_cells, voltage.least_mppt_cells) == (pwm, mppt)


@pytest.mark.parametrize(("cells", "series"), [(36, 4), (60, 3), (72, 2), (None, None)])
def test_modules_in_a_string_on_a_pwm_controller(cells, series):
    assert BatteryVoltage(48).pwm_series(Module(cells=cells)) == series


@pytest.mark.parametrize(
    ("battery_v", "series", "fits"), [(2, 24, True), (48, 1, True), (36, 1, False), (120, 1, False)]
)
def test_batteries_that_make_48_volts(battery_v, series, fits):
    voltage = BatteryVoltage(48)
    assert (voltage.batteries_in_series(battery_v), voltage.is_made_of(battery_v)) == (series, fits)


def test_the_equipment_that_needs_the_highest_voltage_sets_the_least():
    controller = Controller(battery_voltages_v=(24, 48))
    assert least_system_v(None, None, None) == 0
    assert least_system_v(Battery(voltage_v=2), Controller(), Inverter()) == 0
    assert least_system_v(Battery(voltage_v=12), controller, None) == 24
    assert least_system_v(Battery(chemistry="lithium", voltage_v=51.2), controller, None) == 48
    assert least_system_v(None, controller, Inverter(battery_v=48)) == 48
